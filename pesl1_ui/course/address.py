"""The parameters in the Lesson's address that depend on which steps there are."""

from dataclasses import dataclass
from urllib.parse import urlencode

from ..view import links
from ..view.kinds import Choice, MultiChoice, Param
from . import settings
from .lesson import WHOLE, Lesson
from .steps import BY_KEY, STEPS


@dataclass(frozen=True)
class StepNames(Param):
    """Names with commas between them. Unknown ones are kept, so that a page can use the rest and name them."""

    def parse(self, text: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, map(str.strip, text.split(",")))))

    def format(self, value: tuple[str, ...]) -> str:
        return ",".join(value)


SELECTION = StepNames("steps", ())  # none is the whole lesson
STEP = Choice("step", "first", tuple(BY_KEY))
# In a step that the lesson leaves out: the step whose link led there, and to which Next returns.
ORIGIN = Choice("from", "first", tuple(BY_KEY))
# Earlier releases kept progress in the address, so bookmarks may hold it.
DONE = MultiChoice("done", (), tuple(task for step in STEPS for task in step.tasks))

# Each step starts with these at their defaults.
EXPERIMENT = tuple(dict.fromkeys([*settings.EXPERIMENT, *(each for step in STEPS for each in step.settings)]))

PARAMS = (SELECTION, STEP, ORIGIN, *EXPERIMENT, settings.VARIANT, settings.PRESENT, DONE)


def link_to(lesson: Lesson, app_address: str, **more: str) -> str:
    """The whole address of a lesson, with `more` parameters. `app_address` ends in a slash."""
    if not lesson.steps:
        raise ValueError("No step is chosen. Tick one first.")
    chosen = {} if lesson.keys == WHOLE.keys else {SELECTION.key: SELECTION.format(lesson.keys)}
    return f"{app_address}{links.route('Lesson')}?{urlencode(chosen | more, safe=',')}".removesuffix("?")
