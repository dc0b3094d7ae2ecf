"""What the student has answered, and how much help they have had. It is in their browser's record of this page."""

from collections.abc import Sequence
from hashlib import sha256

from ..course.address import DONE
from ..course.lesson import Lesson
from ..course.step import Step
from ..view import record, state

_MOST_HELPED = 100  # the questions whose help is remembered, since the record goes with every request


def done() -> tuple[str, ...]:
    earned = [*_stored(), *state.get(DONE)]
    return tuple(task for task in DONE.choices if task in earned)


def add(*tasks: str) -> None:
    """Tasks that this lesson does not know are kept, as another release of it may."""
    stored = _stored()
    record.write(done=stored + [task for task in dict.fromkeys([*done(), *tasks]) if task not in stored])


def adopt_bookmark() -> None:
    """Store what an address from an earlier release says is done."""
    if any(task not in _stored() for task in state.get(DONE)):
        add()


def forget(lesson: Lesson) -> None:
    """Clear what was done in this lesson. What was done in the steps that it leaves out stays."""
    tasks = [task for step in lesson.steps for task in step.tasks]
    record.write(done=[] if lesson.is_whole else [task for task in _stored() if task not in tasks], help={})
    state.put(DONE, ())


def _stored() -> list[object]:
    stored = record.read().get("done")
    return stored if isinstance(stored, list) else []


def help_with(question: str) -> int:
    """How many wrong answers and hints the student has had on the question with this text."""
    count = _helped().get(_digest(question))
    return count if isinstance(count, int) else 0


def set_help(question: str, count: int) -> None:
    others = [entry for entry in _helped().items() if entry[0] != _digest(question)]
    record.write(help=dict([*others, (_digest(question), count)][-_MOST_HELPED:]))


def _helped() -> dict[str, object]:
    helped = record.read().get("help")
    return helped if isinstance(helped, dict) else {}


def _digest(question: str) -> str:
    """It starts with a letter, because a browser would sort keys that are numbers."""
    return "q" + sha256(question.encode()).hexdigest()[:7]


def summary(steps: Sequence[Step], finished: tuple[str, ...]) -> str:
    """How many of the steps are done. One with neither a question nor a goal does not count."""
    are_done = [set(step.tasks) <= set(finished) for step in steps if step.tasks]
    return f"{sum(are_done)} of {len(are_done)} done."


def mark(step: Step, finished: tuple[str, ...]) -> str:
    """What the list of steps shows after the step's title, when the tasks `finished` are done."""
    count = len(set(step.tasks) & set(finished))
    if count and count == len(step.tasks):
        return " :green-badge[✓ done]"
    return f" :gray-badge[{count} of {len(step.tasks)} done]" if count else ""
