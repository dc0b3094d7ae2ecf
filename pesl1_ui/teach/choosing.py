"""The plans, the steps to tick, and their order.

Each control makes one change to the list in the address, so quick clicks on a slow line all count.
"""

from collections.abc import Sequence
from pathlib import Path

import streamlit as st

from ..course.lesson import WHOLE, Lesson
from ..course.plans import PLANS
from ..course.step import Step
from ..view import state
from ..widgets import render
from . import timeline
from .settings import CHOSEN, lesson

STYLE = Path(__file__).with_name("page.css")


def show(chosen: Lesson) -> None:
    st.header("1. Choose the steps", anchor=False)
    with st.container(horizontal=True, gap="xsmall", key="plans"):
        _plans(chosen)
    st.container(key="result").markdown(_total(chosen))
    render.chart(timeline.chart(chosen))
    ticks, order = st.columns(2, gap="medium")
    with ticks, st.container(gap=None, key="ticks"):
        st.subheader("Tick what you want", anchor=False)
        for step in WHOLE.steps:
            _tick(step, chosen)
    with order, st.container(gap=None, key="order"):
        st.subheader(f"Put them in order: {chosen.minutes} min", anchor=False)
        for step in chosen.steps:
            _row(step, chosen)


def _plans(chosen: Lesson) -> None:
    shown = next((name for name, plan in PLANS.items() if plan.keys == chosen.keys), None)
    for name, plan in PLANS.items():
        st.button(
            name,
            key=f"plan-{name}",
            type="primary" if name == shown else "secondary",
            on_click=_choose,
            args=[plan.keys],
        )


def _total(chosen: Lesson) -> str:
    if not (count := len(chosen.steps)):
        return "**No step is chosen.** Start from a plan, or tick a step."
    return (
        f"**{count} step{'s' * (count > 1)}, {chosen.minutes} minutes** in a lecture. Alone, with the questions, "
        f"roughly {chosen.minutes_alone} minutes."
    )


def _tick(step: Step, chosen: Lesson) -> None:
    key = f"tick-{step.key}"

    def store() -> None:
        keys = list(lesson().keys)
        if st.session_state[key] and step.key not in keys:
            # It goes after the last chosen step that comes before it in the whole lesson.
            earlier = WHOLE.keys[: WHOLE.keys.index(step.key)]
            keys.insert(max((keys.index(each) + 1 for each in earlier if each in keys), default=0), step.key)
        elif not st.session_state[key] and step.key in keys:
            keys.remove(step.key)
        _choose(keys)

    st.session_state[key] = step.key in chosen.keys
    st.checkbox(f"{step.title} ({step.minutes} min)", key=key, on_change=store)


def _row(step: Step, chosen: Lesson) -> None:
    """The buttons are never disabled, since a click that is on its way may be about to move the step."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xxsmall", key=f"row-{step.key}"):
        for offset, way, arrow in ((-1, "up", "↑"), (+1, "down", "↓")):
            # page.css shows the arrow alone, and leaves the words to screen readers.
            label = f"{arrow} *Move “{step.title}” {way}*"
            st.button(label, key=f"{way}-{step.key}", on_click=_move, args=[step.key, offset])
        st.markdown(f"{chosen.number(step)}\\. {step.title}{_gaps(step, chosen)}")


def _gaps(step: Step, chosen: Lesson) -> str:
    """What the step builds on, but the class will not have seen."""
    gaps = [
        f"“{each.title}” ({'comes later' if chosen.number(each) else 'left out'})"
        for each in chosen.missing_before(step)
    ]
    return f"  \n:small[Builds on {' and '.join(gaps)}.]" if gaps else ""


def _move(key: str, offset: int) -> None:
    keys = list(lesson().keys)
    if key in keys:
        place = keys.index(key)
        keys.insert(max(place + offset, 0), keys.pop(place))
        _choose(keys)


def _choose(keys: Sequence[str]) -> None:
    state.put(CHOSEN, tuple(keys))
