"""The way through the lesson: which step is open, whether its answer is out, and the buttons that move on."""

import streamlit as st

from ..view import state
from ..view.kinds import Choice
from ..view.settings import NOISE, SIGNAL
from ..widgets import frame, panels
from . import prediction, progress
from .settings import EXPERIMENT, PRESENT, REVEAL, VARIANT
from .step import Step
from .steps import STEPS

STEP = Choice("step", STEPS[0].key, tuple(step.key for step in STEPS))
PARAMS = (STEP, *EXPERIMENT, VARIANT, PRESENT, progress.DONE)

_SKIPPED = "the step whose conclusion was skipped"


def current() -> Step:
    return STEPS[STEP.choices.index(state.get(STEP))]


def number(step: Step) -> int:
    return STEPS.index(step) + 1


def heading(step: Step) -> None:
    """The step's title. It takes the focus when the step opens, so keys and screen readers go on from there."""
    st.header(f"{number(step)}. {step.title}", anchor=f"step-{step.key}", width="content")
    frame.arrive_at(f"h2#step-{step.key}", f"present={state.get(PRESENT)}", scroll=False)


def previous_button(place: str, label: str = "Previous") -> None:
    st.button(label, key=f"previous-{place}", on_click=_move, args=[-1], disabled=current() is STEPS[0])


def next_button(place: str, label: str = "Next") -> None:
    at_the_end = current() is STEPS[-1] and not _must_reveal()
    st.button(label, key=f"next-{place}", on_click=_advance, disabled=at_the_end, type="primary")


def contents(shown: Step, label: str) -> None:
    """The list of all steps. A new key for each step closes it once one is chosen."""
    finished = progress.done()
    with st.popover(label, key=f"contents-{shown.key}"), st.container(gap=None, key="all-steps"):
        for step in STEPS:
            name = f"{number(step)}\\. {step.title}"
            name = f"**{name}**" if step is shown else name
            name += progress.mark(step, finished)
            st.button(name, key=f"open-{step.key}", on_click=_go, args=[step], type="tertiary")
        if finished and not state.get(PRESENT):
            st.caption(f"{progress.steps_done(finished)} of {len(STEPS)} done. This browser remembers that.")
            st.button("Clear my progress", on_click=progress.forget)


def skipped_conclusion(shown: Step) -> None:
    """After Next has passed a prediction that was still hidden: its answer, since this step builds on it."""
    before = STEPS[STEPS.index(shown) - 1]
    if before.prediction and st.session_state.get(_SKIPPED) == before.key:
        title = f"You passed step {number(before)} before its conclusion was revealed"
        st.info(f"{before.prediction.point} **Previous** leads back to the whole of it.", title=title)


def scene_controls(step: Step) -> None:
    """The shared settings that the step has no control for."""
    if SIGNAL not in step.shared:
        panels.signal()
    if NOISE not in step.shared:
        panels.noise()
    panels.seed()


def _go(step: Step) -> None:
    """Open a step with its controls and the settings that it owns at their defaults, as its own link would."""
    state.reset([*EXPERIMENT, *step.owns])
    state.put(STEP, step.key)
    st.session_state.pop(_SKIPPED, None)
    progress.adopt_bookmark()
    state.reset([progress.DONE])


def _move(offset: int) -> None:
    _go(STEPS[min(max(STEPS.index(current()) + offset, 0), len(STEPS) - 1)])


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
