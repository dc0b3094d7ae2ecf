"""The controls of the Compare page, and how its sections are laid out."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import streamlit as st

from pesl1_core.experiments.contest import Terms
from pesl1_core.methods.base import OWN, Method
from pesl1_core.methods.rules import RuleError

from ..figures.notation import escaped, named
from ..figures.sections import Section
from ..view import entrants, state
from ..view.scene import Scene
from ..view.settings import COMPARED, CONTEST
from ..widgets import controls, folds, formula_editor, panels, render
from .one_draw import result_on
from .settings import FOLDED, GROUPED, SAME_LEVEL, SAME_SHIFTS, SHIFTS


def toolbar() -> None:
    render.style(Path(__file__).with_name("page.css"))
    with st.container(horizontal=True, vertical_alignment="bottom", key="toolbar"):
        panels.signal()
        panels.noise()
        panels.new_noise()


def contestants() -> tuple[list[str], Terms]:
    """The methods to compare, with the note's first, and what is made equal for all."""
    help = (
        "Averaging over shifted copies helps any wavelet method. By default, as in the note's table, "
        "PES-ℓ1 wavelet gets 10 shifts and the classic rules get one."
    )
    # A link to a contest sets the methods, yet it is the contest that should be in sight.
    fold = folds.more_settings(() if state.get(CONTEST) else FOLDED, "Choose the methods, and more settings")
    with fold, st.container(horizontal=True, vertical_alignment="bottom", gap="medium", key="contestants"):
        groups = {group: panels.contestants(names, state.get(COMPARED)) for group, names in GROUPED.items()}
        chosen = controls.grouped_pills(COMPARED, groups, format_func=named)
        panels.noise_kind(width=200)
        panels.seed_field(width=160)
        level_help = "Each method that has an L gets the one that the note's method reads off the spectrum."
        same_level, shifts = controls.toggle(SAME_LEVEL, "The same L for all", level_help), None
        if controls.toggle(SAME_SHIFTS, "The same number of shifts for all", help):
            shifts = controls.slider(SHIFTS, "Shifts", "How many shifted copies are averaged.", width=220)
    return [name for names in GROUPED.values() for name in names if name in chosen], Terms(shifts, same_level)


def runnable(names: Sequence[str], scene: Scene, terms: Terms) -> dict[str, Method]:
    """The methods of these names, less any rule that fails on this signal. Draws the editor if one needs it."""
    if any(map(entrants.takes_formula, names)) and not formula_editor.show():
        names = [name for name in names if not entrants.takes_formula(name)]
        st.markdown("The formula is left out until that is mended.")
    methods = {}
    for method in map(entrants.entrant, names):
        with reporting_failure("It is left out."):
            if method.group == OWN:
                result_on(scene, method, terms)
            methods[method.name] = method
    return methods


@contextmanager
def reporting_failure(consequence: str = "So this part of the page is left out.") -> Iterator[None]:
    """A visitor's rule may fail at any one setting of a sweep. Say so, and go on with the page."""
    try:
        yield
    except RuleError as error:
        st.error(f"{escaped(str(error))} {consequence}")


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
