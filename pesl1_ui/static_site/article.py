"""The lesson as one article: the text of each step, its precomputed experiment, and its question."""

from collections.abc import Callable
from html import escape
from typing import Any

from pesl1_core.experiments import questions
from pesl1_core.experiments.questions.forms import MultipleChoice

from ..course import ending
from ..course.address import link_to
from ..course.lesson import Lesson
from ..course.settings import REVEAL, VARIANT
from ..course.step import Prediction, Step
from . import frame, markup
from .packs import Packs
from .plan import Plan
from .recorder import Recorder, Recording
from .views import Control, Node, Option, branch, drawn, leaf, option

NOTEBOOK = "pesl1-exercises.ipynb"

# A prediction's fold is this control.
_REVEAL = Control(REVEAL.key, "Reveal", "hidden", [option(REVEAL.key, on, on) for on in "01"], "0")

_STEP = """
<section class="step explorer" id="{key}">
<h2>{number}. {title}</h2>
<div class="prose">{prerequisites}{text}<div data-text="below">{below}</div>{prediction}</div>
<div class="experiment">
<p><strong>Try it.</strong> {try_it}</p>
<div class="dock"><div class="controls" data-controls></div>
<div data-view><div data-text="result" class="result">{result}</div></div></div>
<div data-view><div data-text="remarks">{remarks}</div>
<div data-charts="charts" style="min-height: {height}px"></div></div>
{only_live}{live}
</div>
<div class="after">{question}<p class="caption">{source}</p></div>
</section>
"""


def page(plan: Plan, packs: Packs, progress: Callable[[float], object]) -> frame.Page:
    lesson, sections, explorers = Lesson(plan.steps), [], []
    for number, step in enumerate((lesson.worded(each, with_anchors=True) for each in plan.steps), 1):
        tree = _Tree(step, plan, packs)
        root = tree.grow({}, lambda done, before=number - 1: progress((before + done) / len(plan.steps)))
        sections.append(_section(number, step, tree.opening, plan))
        live = _live_address(step, plan)
        explorer = {"id": step.key, "prefix": f"{step.key}.", "keys": sorted(tree.keys), "live": live}
        explorers.append(explorer | {"root": root if "file" in root else packs.store(root)})
    contents = "".join(f'<li><a href="#{step.key}">{escape(step.title)}</a></li>' for step in plan.steps)
    end = f"<h2>{ending.TITLE}</h2>{markup.blocks(ending.text(lesson))}"
    notebook = f'<p><a href="{NOTEBOOK}" download>Download the notebook of exercises.</a></p>'
    return frame.Page(
        "lesson.html",
        "Denoising, step by step",
        "A lesson on wavelet denoising and projections onto the ℓ1-ball, with figures to move and questions with "
        "worked answers.",
        f'<nav aria-label="Steps"><ol class="contents">{contents}</ol></nav>{"".join(sections)}{end}{notebook}'
        '<p><a href="table.html">Next: the note\'s Table 1, recomputed.</a></p>',
        explorers=explorers,
    )


class _Tree:
    """All views of a step. `opening` is the one without a choice, and `keys` are those of the controls."""

    def __init__(self, step: Step, plan: Plan, packs: Packs) -> None:
        self.step, self.plan, self.packs = step, plan, packs
        self.recorder = Recorder(step)
        self.opening = self.recorder.record({})
        self.keys: set[str] = set()

    def grow(self, chosen: dict[str, Option], progress: Callable[..., object]) -> Node:
        """Branch on the first control that is still open. Which ones follow may depend on the choice."""
        query = {key: text for each in chosen.values() for key, text in each.query.items()}
        recording = self.recorder.record(query)
        self._check(recording, chosen)
        controls = [_REVEAL, *recording.controls] if self.step.prediction else recording.controls
        control = next((each for each in controls if each.key not in chosen), None)
        if control is None:
            return self._view(recording)
        self.keys.add(control.key)
        children, count = [], len(control.options)
        for place, each in enumerate(control.options):
            part = lambda done, place=place: progress((place + done) / count)  # noqa: E731
            children.append(self.grow(chosen | {control.key: each}, part))
            part(1.0)
        # The views along the last control share a file, so that a drag needs no request.
        is_last = any("texts" in child for child in children)
        return self.packs.store(branch(control, children)) if is_last else branch(control, children)

    def _check(self, recording: Recording, chosen: dict[str, Option]) -> None:
        """A view must never be filed under a position that its control did not show."""
        for control in recording.controls:
            if control.key in chosen and control.default != chosen[control.key].value:
                raise ValueError(
                    f"The step {self.step.key!r} shows {control.key}={control.default} when its address says "
                    f"{chosen[control.key].value}, so it cannot be precomputed."
                )

    def _view(self, recording: Recording) -> Node:
        movable = [name for control in recording.controls for name in control.handles]
        charts = [
            drawn(chart, movable) | {"beside": len(row) > 1}
            for row in recording.outcome.charts
            for chart in row
        ]
        return leaf(_texts(recording), {"charts": charts})


def _texts(recording: Recording) -> dict[str, str]:
    return {
        "result": markup.blocks(recording.outcome.result),
        "answer": escape(f"The answer is “{recording.answer}”.") if recording.answer else "",
        "remarks": recording.texts["remarks"],
        "below": recording.texts["below"],
    }


def _section(number: int, step: Step, opening: Recording, plan: Plan) -> str:
    texts: dict[str, Any] = _texts(opening)
    only_live = f"Only the live app can change: {'; '.join(opening.only_live)}." if opening.only_live else ""
    return _STEP.format(
        **texts,
        key=step.key,
        number=number,
        title=escape(step.title),
        prerequisites=_prerequisites(step, Lesson(plan.steps), plan),
        text=markup.blocks(step.text),
        prediction=_prediction(step.prediction, texts["answer"]) if step.prediction else "",
        try_it=markup.inline(step.try_it),
        height=sum(max(chart.figure["layout"]["height"] for chart in row) for row in opening.outcome.charts),
        only_live=only_live and f'<p class="caption">{escape(only_live)}</p>',
        live=frame.live_link(plan),
        question=_question(step) if step.question else "",
        source=markup.inline(step.source),
    )


def _prediction(prediction: Prediction, answer: str) -> str:
    votes = ", ".join(f"“{vote}”" for vote in prediction.options)
    asked = markup.blocks(f"**Predict.** {prediction.question} Choose from {votes}.")
    revealed = f'<p><strong data-text="answer">{answer}</strong> {markup.inline(prediction.point)}</p>'
    fold = markup.folded("Reveal", revealed + markup.blocks(prediction.text), f'data-fold="{REVEAL.key}"')
    return f'<div class="prediction">{asked}{fold}</div>'


def _question(step: Step) -> str:
    """The question with which the app opens."""
    question = questions.question(step.key, VARIANT.default, step.question)
    options = markup.listed(question.options) if isinstance(question, MultipleChoice) else ""
    hint = markup.folded("Hint", markup.blocks(question.hint))
    worked = markup.folded("Worked answer", markup.blocks(f"**{question.solution}**\n\n{question.worked}"))
    return f'<div class="question"><h3>Check yourself</h3>{markup.blocks(question.text)}{options}{hint}{worked}</div>'


def _prerequisites(step: Step, lesson: Lesson, plan: Plan) -> str:
    """A line for each step that this one builds on, and that the article has not come to."""
    lines = []
    for needed in lesson.missing_before(step):
        title = f"“{escape(needed.title)}”"
        if later := lesson.number(needed):
            lines.append(f'<a href="#{needed.key}">{title}</a>, which comes later, as step {later}')
        else:
            linked = f'<a href="{escape(_live_address(needed, plan))}">{title}</a>' if plan.app_url else title
            lines.append(f"{linked}, which this lesson leaves out")
    return "".join(f'<p class="caption">This step builds on {line}.</p>' for line in lines)


def _live_address(step: Step, plan: Plan) -> str:
    """The step in the live app, in a lesson of the same steps."""
    return plan.app_url and link_to(Lesson(plan.steps), plan.app_url, step=step.key)
