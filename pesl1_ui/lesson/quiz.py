"""A step's question and its goal, each with a Check button. Every wrong answer brings more help."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import streamlit as st

from pesl1_core.experiments import questions
from pesl1_core.experiments.questions.forms import (
    Calculation,
    Goal,
    MultipleChoice,
    NoAnswer,
    Question,
    Verdict,
)

from ..course.settings import GOAL, VARIANT
from ..course.step import Step
from ..view import state
from ..view.kinds import Number
from ..widgets import panels
from . import progress

_HINT, _WORKED = 2, 3  # the wrong answers after which each is shown


@dataclass
class _Attempt:
    """The reply to the last answer to the question `text`. `notice` says why Check marked nothing."""

    text: str
    verdict: Verdict | None = None
    notice: str = ""
    view: dict[str, str] | None = None  # the address at the last Check

    @property
    def help(self) -> int:
        return progress.help_with(self.text)

    @property
    def solved(self) -> bool:
        return self.verdict is not None and self.verdict.right


@dataclass(frozen=True)
class _Exercise:
    """`pose` makes the question of a seed, and `next_seed` gives the seed of another."""

    name: str
    seed: Number
    pose: Callable[[int], Question | Goal]
    next_seed: Callable[[int], int]

    @property
    def question(self) -> Question | Goal:
        return self.pose(state.get(self.seed))

    @property
    def field(self) -> str:
        """The key of the answer's widget. Each seed has its own, so new numbers start with it empty."""
        return f"answer-{self.name}-{state.get(self.seed)}"

    def attempt(self, question: Question | Goal) -> _Attempt:
        attempts = st.session_state.setdefault("attempts", {})
        # The worked answer tells apart questions that differ only in their options or their figure.
        text = f"{self.name} {question.text} {question.worked}"
        if self.name not in attempts or attempts[self.name].text != text:
            attempts[self.name] = _Attempt(text)
        return attempts[self.name]


def question(step: Step) -> None:
    """The question to work out by hand."""
    pose = partial(questions.question, step.key, pose=step.question)
    next_seed = partial(questions.another_seed, step.key, pose=step.question)
    with st.container(key="question", gap="xsmall"):
        _show(_Exercise(step.key, VARIANT, pose, next_seed))


def goal(step: Step) -> None:
    """What there is to achieve in the figure. It is posed anew at each Check, for the figure as it then stands."""
    if pose := step.goal:
        exercise = _Exercise(
            step.tasks[-1], GOAL, lambda seed: pose(seed, panels.scene()), lambda seed: seed + 1
        )
        with st.container(key="goal", gap="xsmall"):
            _show(exercise, "**Goal.** ")


def _show(exercise: _Exercise, lead: str = "") -> None:
    question = exercise.question
    attempt = exercise.attempt(question)
    # A goal's verdict is on the figure as it stood. It stays during a drag, or the figure would move under the hand.
    if isinstance(question, Goal) and state.at_rest("view of the goal", state.address()) != attempt.view:
        attempt.verdict, attempt.notice = None, ""
    done = " :green-badge[✓ done]" if exercise.name in progress.done() else ""
    with st.form(f"form-{exercise.name}", border=False), st.container(gap="xsmall"):
        _fields(exercise, question, attempt, lead + question.text + done)
    with st.container(gap="xsmall", key=f"feedback-{exercise.name}"):
        _feedback(question, attempt)


def _fields(exercise: _Exercise, question: Question | Goal, attempt: _Attempt, text: str) -> None:
    """The text, the place for the answer, and the buttons. A goal's text shares the buttons' row."""
    if not isinstance(question, Goal):
        st.markdown(text)
    if isinstance(question, MultipleChoice):
        st.radio(
            "Your answer", list(question.options), None, key=exercise.field, label_visibility="collapsed"
        )
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        if isinstance(question, Goal):
            st.markdown(text)
        elif isinstance(question, Calculation):
            label = f"{question.name}, in {question.unit}" if question.unit else question.name
            st.text_input(label, key=exercise.field, width=190, autocomplete="off")
        _buttons(exercise, attempt)


def _buttons(exercise: _Exercise, attempt: _Attempt) -> None:
    """Check comes first, since Enter presses a form's first button."""
    with st.container(horizontal=True, gap="xsmall", width="content"):
        st.form_submit_button(
            "Check", on_click=_check, args=[exercise], type="primary", key=f"check-{exercise.name}"
        )
        st.form_submit_button("Another", on_click=_another, args=[exercise], key=f"another-{exercise.name}")
        if attempt.help < _WORKED and not attempt.solved:
            label = "Hint" if attempt.help < _HINT else "Show the answer"
            st.form_submit_button(label, on_click=_help, args=[exercise], key=f"help-{exercise.name}")


def _feedback(question: Question | Goal, attempt: _Attempt) -> None:
    if attempt.solved and attempt.help < _WORKED:
        st.success(f"**Right.** {question.worked}")
        return
    if attempt.notice:
        st.info(attempt.notice)
    elif attempt.solved:
        st.success("**Right.** The answer was showing, so press Another and do one on your own.")
    elif attempt.verdict:
        st.warning(
            f"**Not yet.** {attempt.verdict.feedback or 'Go through your working again, or ask for help.'}"
        )
    if attempt.help >= _HINT:
        st.info(f"**Hint.** {question.hint}")
    if attempt.help >= _WORKED:
        st.info(f"**Worked answer.** {question.worked} Press Another to try it with new numbers.")


def _check(exercise: _Exercise) -> None:
    question = exercise.question
    attempt = exercise.attempt(question)
    attempt.view = state.address()
    try:
        attempt.verdict, attempt.notice = question.mark(st.session_state.get(exercise.field) or ""), ""
    except NoAnswer as refusal:
        attempt.verdict, attempt.notice = None, str(refusal)
        return
    if not attempt.solved:
        progress.set_help(attempt.text, attempt.help + 1)
    elif attempt.help < _WORKED:
        progress.add(exercise.name)


def _help(exercise: _Exercise) -> None:
    attempt = exercise.attempt(exercise.question)
    attempt.notice = ""
    progress.set_help(attempt.text, max(attempt.help + 1, _HINT))


def _another(exercise: _Exercise) -> None:
    state.put(exercise.seed, exercise.next_seed(state.get(exercise.seed)) % (exercise.seed.high + 1))
