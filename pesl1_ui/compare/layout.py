"""The controls of the Compare page, and how its sections are laid out."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import streamlit as st

from ..figures.sections import Section
from ..view import state
from ..widgets import controls, folds, panels, render
from .settings import COMPARED, FOLDED, GROUPED, SAME_SHIFTS, SHIFTS


def toolbar() -> None:
    render.style(Path(__file__).with_name("page.css"))
    with st.container(horizontal=True, vertical_alignment="bottom", key="toolbar"):
        panels.signal()
        panels.noise()
        panels.new_noise()


def contestants() -> tuple[tuple[str, ...], int | None]:
    """The methods to compare, and the number of shifts that all get; None leaves each its own."""
    help = (
        "Averaging over shifted copies helps any wavelet method. By default, as in the note's table, "
        "PES-ℓ1 wavelet gets 10 shifts and the classic rules get one."
    )
    fold = folds.more_settings(FOLDED, "Choose the methods, and more settings")
    with fold, st.container(horizontal=True, vertical_alignment="bottom", gap="medium", key="contestants"):
        groups = {group: panels.contestants(names, state.get(COMPARED)) for group, names in GROUPED.items()}
        methods = controls.grouped_pills(COMPARED, groups, format_func=panels.method_label)
        panels.noise_kind(width=200)
        panels.seed_field(width=160)
        if not controls.toggle(SAME_SHIFTS, "The same number of shifts for all", help):
            return methods, None
        return methods, controls.slider(SHIFTS, "Shifts", "How many shifted copies are averaged.", width=220)


def ranking(section: Section) -> None:
    """The table first, then the charts beside it, and the words last."""
    numbers, picture = st.columns([2, 3], gap="large")
    with numbers:
        st.header(section.title, anchor=False)
        render.table(section.table)
        st.markdown(section.text)
    with picture:
        for chart in section.charts:
            render.chart(chart)


def table_beside_chart(section: Section, controls: Callable[[], object] | None = None) -> None:
    words, picture = st.columns([2, 3], gap="large")
    with words:
        render.section(replace(section, charts=()), controls=controls)
    with picture:
        for chart in section.charts:
            render.chart(chart)
