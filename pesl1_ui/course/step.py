"""What a step of the lesson is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from pesl1_core.experiments.questions.forms import Goal, Pose

from ..figures.sections import Chart
from ..view.kinds import Param
from ..view.scene import Scene


@dataclass(frozen=True)
class Outcome:
    """What an experiment shows.

    Attributes
    ----------
    charts : sequence of groups of Chart
        One group stands side by side. Of several, each is a row on the page and a column on a projector.
    result : str
        Markdown with the numbers of the scene at hand; at most two lines on a projector.
    widths : sequence of float
        Those of the columns on a projector, if they are not equal.
    on_drag : callable, optional
        Follows the charts' handles, as in `render.chart`.
    """

    charts: Sequence[Sequence[Chart]]
    result: str
    widths: Sequence[float] = ()
    on_drag: Callable[[str, Any], None] | None = None


class Prediction(NamedTuple):
    """A `question` to vote on, and the right one of its `options` for a scene.

    The reveal replaces the step's `point`, and continues its `text`. The point must make sense on its own.
    """

    question: str
    options: Sequence[str]
    outcome: Callable[[Scene], str]
    point: str
    text: str


@dataclass(frozen=True)
class Step:
    """One idea. The texts are Markdown, and hold for every seed, and for all shared settings that it does not own.

    A text never holds a step's number. It writes `[[ball]]`, which `Lesson.worded` turns into "step 8", or into
    that step's title if the lesson leaves it out.

    Attributes
    ----------
    key : str
        The step's name in links and in students' progress. It never changes.
    source : str
        Where the note says it.
    point : str
        The idea in two lines, which a projector shows in place of the text.
    try_it : str
        What to try with the controls.
    experiment : callable
        Draws the controls, and returns what they lead to.
    question : callable, optional
        From a random generator to a question to work out by hand; see `experiments.questions`.
    minutes : int
        The time that it takes in a lecture.
    cue : str, optional
        What a lecturer does and asks, in plain text. Without it, the run sheet has `try_it`.
    needs : tuple of str
        The keys of the steps that it builds on directly.
    settings : tuple of Param
        The settings of its controls, unless `settings.EXPERIMENT` lists them.
    goal : callable, optional
        For a seed, something to achieve with the controls, judged as they stand.
    shared : tuple of Param
        The shared settings among those controls.
    owns : tuple of Param
        The shared settings that its text depends on. Coming from another step puts them back to their defaults.
    below_text : callable, optional
        Draws something under the text.
    """

    key: str
    title: str
    source: str
    point: str
    text: str
    try_it: str
    experiment: Callable[[Scene], Outcome]
    question: Pose | None = None
    minutes: int = 3
    cue: str = ""
    needs: tuple[str, ...] = ()
    settings: tuple[Param, ...] = ()
    goal: Callable[[int, Scene], Goal] | None = None
    prediction: Prediction | None = None
    shared: tuple[Param, ...] = ()
    owns: tuple[Param, ...] = ()
    below_text: Callable[[], None] | None = None

    @property
    def tasks(self) -> tuple[str, ...]:
        """The names under which its question and its goal are recorded as done. It may have neither."""
        return (self.key,) * bool(self.question) + (f"{self.key}-goal",) * bool(self.goal)
