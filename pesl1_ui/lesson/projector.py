"""A step as a slide: its point, controls, figures and result on one screen, in large type."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import streamlit as st

from ..course.settings import PRESENT, REVEAL
from ..course.step import Outcome, Step
from ..figures import theme
from ..figures.sections import Chart
from ..view import state
from ..widgets import live, render, share
from . import navigation, parts, quiz

_STYLE, _KEYS = (Path(__file__).with_name(name) for name in ("projector.css", "clicker.js"))
_LARGE_FONT = {**theme.FONT, "size": 17}


def show(step: Step) -> None:
    _toolbar(step)
    with st.container(key=f"slide-{step.key}", gap="xsmall"):
        revealed = step.prediction if state.get(REVEAL) else None
        st.container(key="point").markdown((revealed or step).point)
        side, stage = st.columns([1, 3], gap="small")
        with side, st.container(key="side", gap="xsmall"):
            parts.tasks(step, with_goal=False)
            outcome = parts.experiment(step, in_a_row=False)
        with stage, st.container(key="stage"):
            _charts(outcome)
        parts.result(outcome)


def _toolbar(step: Step) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xxsmall", key="slide-bar"):
        render.style(_STYLE)
        st.html(f"<script>{live.source(_KEYS)}</script>", width="content", unsafe_allow_javascript=True)
        navigation.heading(step)
        st.space("stretch")
        with st.popover("Notes", key=f"notes-{step.key}"):
            navigation.prerequisites(step)
            parts.text(step)
            navigation.the_end()
        if step.question:
            with st.popover("Question", key=f"question-{step.key}"):
                quiz.question(step)
        with st.popover("Signal"):
            navigation.scene_controls(step)
        share.popover("share-slide", "Lesson", leave_out=PRESENT.key)
        navigation.contents(step, navigation.position(step).removeprefix("Step "))
        navigation.previous_button("top", "Back")
        navigation.next_button("top")
        st.button("Exit", key="exit", on_click=state.put, args=[PRESENT, False])


def _charts(outcome: Outcome) -> None:
    """The style sheet shares out the screen's height among the one or two charts of a column."""
    groups = outcome.charts
    columns: Sequence[Sequence[Chart]] = groups if len(groups) > 1 else [[chart] for chart in groups[0]]
    places = st.columns(outcome.widths or len(columns))
    for place, charts in zip(places, columns, strict=True):
        with place, st.container(gap=None):
            for chart in charts:
                figure = {**chart.figure, "layout": _enlarged(chart.figure["layout"])}
                render.chart(replace(chart, figure=figure), on_drag=outcome.on_drag)


def _enlarged(spec: Any) -> Any:
    """A figure's layout, with the large font wherever it has the theme's."""
    if isinstance(spec, dict):
        return _LARGE_FONT if spec is theme.FONT else {name: _enlarged(each) for name, each in spec.items()}
    return [_enlarged(each) for each in spec] if isinstance(spec, list) else spec
