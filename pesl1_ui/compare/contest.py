"""The fair contest on the page: its controls, its two jobs, and the way to equal terms."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from pesl1_core.experiments.contest import Contest, Terms, note_signals, run_contest, to_csv
from pesl1_core.methods.base import Method

from ..figures import verdicts
from ..figures.notation import escaped
from ..figures.sections import Section
from ..server import costs, jobs
from ..view import entrants, state
from ..view.scene import Scene
from ..view.settings import CONTEST
from ..widgets import controls, downloads, panels, render
from .settings import DRAWS, RIVAL, SAME_LEVEL, SAME_SHIFTS


def ask(methods: Sequence[Method]) -> str | None:
    """Draw the controls. Returns the method that the others are measured against, if there is to be a contest."""
    names = [method.name for method in methods]
    with st.container(horizontal=True, vertical_alignment="bottom", key="contest-controls"):
        help = "Every method gets the same draws of noise, many of them, so that no lead is luck."
        if not controls.toggle(CONTEST, "Fair contest, over many draws", help):
            return None
        if len(names) < 2:
            st.info("A contest needs two methods. Add one under “Choose the methods”.")
            return None
        look = {"format_func": panels.method_label, "width": 200}
        rival = controls.select(RIVAL, "Measured against", "", shown=names[0], among=names, **look)
        controls.segments(DRAWS, "Draws", "More draws give narrower intervals.")
    return rival


def show(scene: Scene, methods: Sequence[Method], rival: str, terms: Terms) -> list[Section]:
    """Run and draw the contest: first on the chosen signal, which is quick, then on the note's six.

    Returns its sections for the report. It waits for the end of a drag.
    """
    scene, terms = state.at_rest("contest", (scene, terms))
    with st.container(horizontal=True, gap="medium", key="verdicts"):
        first, second = st.container(gap="xsmall"), st.container(gap="xsmall")
    with first:
        if not (here := _run(scene, methods, terms, (scene.signal,), f"The contest on {scene.signal}")):
            return []
        sections = [verdicts.on_one_signal(here, rival)]
        render.section(sections[0])
        _terms(here, terms)
    with second:
        if not (six := _run(scene, methods, terms, note_signals(), "The contest on the note's six signals")):
            return sections
        sections.append(verdicts.across_signals(six, rival))
        render.section(sections[1])
    contests = [six] if scene.signal in six.signals else [here, six]
    with first:
        downloads.button(
            "Download the contest as CSV", partial(to_csv, contests, rival), "contest.csv", "text/csv"
        )
    return sections


def _run(
    scene: Scene, methods: Sequence[Method], terms: Terms, signals: tuple[str, ...], label: str
) -> Contest | None:
    settings = {"kind": scene.kind, "draws": state.get(DRAWS), "seed": scene.seed, **vars(terms)}
    job = partial(run_contest, entrants.for_a_job(methods), signals, scene.noise / 100, **settings)
    lane = costs.lane_for(state.get(DRAWS) * len(signals), (method.name for method in methods))
    try:
        return jobs.run(job, label, lane, progress=True, share_as=("contest", *job.args, *settings.values()))
    except ValueError as error:
        st.error(f"{label} could not be held. {escaped(str(error))}")
        return None


def _terms(contest: Contest, terms: Terms) -> None:
    """Say what is unequal. One button makes all equal, and the same place then has one that undoes it."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="terms"):
        st.markdown(verdicts.about_the_terms(contest))
        if not (contest.has_equal_shifts() and contest.has_equal_levels()):
            st.button("Make them equal", type="primary", on_click=_set_equal, args=[True])
        elif terms != Terms():
            st.button("Give each its own", on_click=_set_equal, args=[False])


def _set_equal(is_equal: bool) -> None:
    state.put_all({SAME_SHIFTS: is_equal, SAME_LEVEL: is_equal})
