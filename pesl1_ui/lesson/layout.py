"""A step as a page to read: the text beside the experiment, or below it on a phone, and then the question."""

from pathlib import Path

import streamlit as st

from ..course import notebook
from ..course.settings import PRESENT
from ..course.step import Step
from ..view import state
from ..widgets import frame, panels, render
from . import navigation, parts, prediction, quiz

STYLE = Path(__file__).with_name("lesson.css")


def show(step: Step) -> None:
    _toolbar(step)
    with st.container(key=f"step-{step.key}"):
        with st.container(key="lesson"):  # lesson.css lays these out
            with st.container():
                navigation.heading(step)
            with st.container():
                with st.container():  # always there, so that a notice does not redraw all that follows
                    navigation.skipped_conclusion()
                    navigation.prerequisites(step)
                parts.text(step)
            with st.container(border=True, gap="xsmall", key="experiment"):
                _experiment(step)
        if step.question:
            with st.container(border=True, width=900, gap="xsmall"):
                st.subheader("Check yourself", anchor=False)
                quiz.question(step)
        navigation.the_end()
    _footer(step)


def _toolbar(step: Step) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="lesson-bar"):
        navigation.previous_button("top")
        navigation.contents(step, navigation.position(step))
        navigation.next_button("top")
        with st.popover("Signal and noise", icon=":material/tune:"):
            navigation.scene_controls(step)
        st.button("Present", icon=":material/co_present:", on_click=state.put, args=[PRESENT, True])
        scene = panels.scene()
        st.caption(f"{scene.signal}, {scene.noise:g} % noise, seed {scene.seed}", width="content")


def _experiment(step: Step) -> None:
    """The result stands with the controls, so that it stays in their sight."""
    parts.tasks(step, with_goal=True)
    with st.container(gap="xsmall", key="dock"):
        outcome = parts.experiment(step, in_a_row=True)
        parts.result(outcome)
    for row in outcome.charts:
        for column, chart in zip(st.columns(len(row)), row, strict=True):
            with column:
                render.chart(chart, on_drag=outcome.on_drag)


def _footer(step: Step) -> None:
    if prediction.is_open(step):
        st.markdown(f":material/lock: {prediction.WAITING}")
    with st.container(horizontal=True, gap="xsmall"):
        if navigation.neighbour(-1):
            navigation.previous_button("bottom")
        if following := navigation.neighbour(+1):
            navigation.next_button("bottom", f"Next: {following.title}")
        notebook.download_button()
    st.caption(
        f"{step.source} “The note” is A. E. Cetin and M. Tofighi's lecture note on denoising with wavelets "
        f"and projections onto the ℓ1-ball, {frame.ARXIV}."
    )
