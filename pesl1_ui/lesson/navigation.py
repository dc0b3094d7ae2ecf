"""The way through the lesson: which steps it has, which is open, and the buttons that move on.

A link may open a step that the lesson leaves out. That is a detour: it has no number, and leads back to where it began.
"""

import streamlit as st

from ..course import ending
from ..course.address import DONE, EXPERIMENT, ORIGIN, SELECTION, STEP
from ..course.lesson import WHOLE, Lesson
from ..course.settings import PRESENT, REVEAL, VARIANT
from ..course.step import Step
from ..course.steps import BY_KEY
from ..view import state
from ..view.settings import NOISE, SIGNAL
from ..widgets import frame, panels
from . import prediction, progress

_SKIPPED = "the step whose conclusion was skipped"


def lesson() -> Lesson:
    """The steps that the address names, or else all."""
    chosen = Lesson.of(state.get(SELECTION))
    return chosen if chosen.steps else WHOLE


def current() -> Step:
    return lesson().worded(BY_KEY.get(state.get(STEP), lesson().steps[0]))


def neighbour(offset: int) -> Step | None:
    """The step before (−1) or after (+1) the open one, if there is one. From a detour both ways lead back."""
    steps, number = lesson().steps, lesson().number(current())
    if number is None:
        return next((step for step in steps if step.key == state.get(ORIGIN)), steps[0])
    return steps[number + offset - 1] if 1 <= number + offset <= len(steps) else None


def position(step: Step) -> str:
    number = lesson().number(step)
    return f"Step {number} of {len(lesson().steps)}" if number else "Extra step"


def heading(step: Step) -> None:
    """The step's title. It takes the focus when the step opens, so keys and screen readers go on from there."""
    number = lesson().number(step)
    st.header(f"{number}. {step.title}" if number else step.title, anchor=f"step-{step.key}", width="content")
    frame.arrive_at(f"h2#step-{step.key}", f"present={state.get(PRESENT)}", scroll=False)


def previous_button(place: str, label: str = "Previous") -> None:
    st.button(label, key=f"previous-{place}", on_click=_move, args=[-1], disabled=not neighbour(-1))


def next_button(place: str, label: str = "Next") -> None:
    at_the_end = not neighbour(+1) and not _must_reveal()
    st.button(label, key=f"next-{place}", on_click=_advance, disabled=at_the_end, type="primary")


def contents(shown: Step, label: str) -> None:
    """The list of the lesson's steps. A new key for each step closes it once one is chosen."""
    finished, steps = progress.done(), lesson().steps
    with st.popover(label, key=f"contents-{shown.key}"), st.container(gap=None, key="all-steps"):
        for number, step in enumerate(steps, 1):
            name = f"{number}\\. {step.title}"
            name = f"**{name}**" if step.key == shown.key else name
            name += progress.mark(step, finished)
            st.button(name, key=f"open-{step.key}", on_click=_go, args=[step], type="tertiary")
        if any(task in finished for step in steps for task in step.tasks) and not state.get(PRESENT):
            st.caption(f"{progress.summary(steps, finished)} This browser remembers that.")
            st.button("Clear my progress", on_click=lambda: progress.forget(lesson()))


def prerequisites(step: Step) -> None:
    """A line with a link for each step that this one builds on, and that the lesson has not come to."""
    if lesson().number(step) is None:
        st.caption("This step is not part of your lesson. **Next** leads back to it.")
        return
    if not (missing := lesson().missing_before(step)):
        return
    kept = {each.key: each.format(state.get(each)) for each in (SELECTION, VARIANT, PRESENT)}
    with st.container(key="builds-on"):
        for needed in missing:
            later = lesson().number(needed)
            where = f"comes later, as step\u00a0{later}" if later else "this lesson leaves out"
            query = kept | {STEP.key: needed.key} | ({} if later else {ORIGIN.key: step.key})
            frame.link("Lesson", f"This step builds on :primary[“{needed.title}”], which {where}.", **query)


def skipped_conclusion() -> None:
    """After Next has passed a prediction that was still hidden: its answer, since this step builds on it."""
    before = neighbour(-1)
    if (
        before
        and st.session_state.get(_SKIPPED) == before.key
        and (vote := lesson().worded(before).prediction)
    ):
        title = f"You passed step {lesson().number(before)} before its conclusion was revealed"
        st.info(f"{vote.point} **Previous** leads back to the whole of it.", title=title)


def the_end() -> None:
    """After the lesson's last step: where to go from here."""
    if neighbour(+1):
        return
    st.subheader(ending.TITLE, anchor=False)
    st.markdown(ending.text(lesson()))
    with st.container(gap="xxsmall"):
        if not lesson().is_whole:
            label = f":primary[Take the full lesson, of {len(WHOLE.steps)} steps →]"
            frame.link("Lesson", label, step=WHOLE.keys[0])
        frame.link("Denoise", ":primary[See the adaptive blend at work →]", method="adaptive")
        frame.link("Compare", ":primary[Compare the methods on the same noise →]")
        frame.link("Your data", ":primary[Denoise your own data →]")


def scene_controls(step: Step) -> None:
    """The shared settings that the step has no control for."""
    if SIGNAL not in step.shared:
        panels.signal()
    if NOISE not in step.shared:
        panels.noise()
    panels.seed()


def _go(step: Step) -> None:
    """Open a step with its controls and the settings that it owns at their defaults, as its own link would."""
    state.reset([*EXPERIMENT, ORIGIN, *step.owns])
    state.put(SELECTION, Lesson.of(state.get(SELECTION)).keys)  # unknown names have had their notice
    state.put(STEP, STEP.default if lesson().number(step) == 1 else step.key)
    st.session_state.pop(_SKIPPED, None)
    progress.adopt_bookmark()
    state.reset([DONE])


def _move(offset: int) -> None:
    _go(neighbour(offset) or current())


def _must_reveal() -> bool:
    """On a projector an open prediction is revealed first, so that a clicker alone gives the whole lecture."""
    return state.get(PRESENT) and prediction.is_open(current())


def _advance() -> None:
    if _must_reveal():
        state.put(REVEAL, True)
        return
    skipped = current().key if prediction.is_open(current()) else None
    _move(+1)
    st.session_state[_SKIPPED] = skipped
