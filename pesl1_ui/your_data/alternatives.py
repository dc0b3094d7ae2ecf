"""Where the result is ambiguous: the other readings of the noise, as small pictures to choose from.

A choice only sets the assumed noise, so it is in the address like any other setting.
"""

import streamlit as st

from pesl1_core import METHODS
from pesl1_core.methods.base import Ability
from pesl1_core.noise.report import READINGS

from ..figures.sections import Chart
from ..widgets import render
from . import results, stretches
from .analysis import Analysis, ColumnResult
from .choices import Choices
from .figures import thumbnail_figure
from .signal_view import along_the_axis

MAX_PICTURES = 3
"""Beside that of the result on show."""


def draw(choices: Choices, analysis: Analysis) -> None:
    if analysis.alternatives:
        _pictures(choices, analysis)
    elif (
        METHODS[choices.method].can(Ability.FINDS_THE_NOISE)
        and (chosen := choices.shown_options.get("noise")) in READINGS
    ):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**Your reading of the noise:** {READINGS[chosen]}", width="content")
            st.button(
                "Let the method decide", key="reading-auto", on_click=choices.follow, args=({"noise": None},)
            )


def _pictures(choices: Choices, analysis: Analysis) -> None:
    offered = analysis.alternatives[:MAX_PICTURES]
    outcomes = results.of_alternatives(choices, offered)
    scope = " It then holds for every column of the download." if len(choices.columns) > 1 else ""
    st.markdown(f"**Which is your signal?** Choose the picture that fits what you know of it.{scope}")
    with st.container(horizontal=True, key="readings"):
        with st.container(border=True, gap="xsmall", height="stretch"):
            _picture(choices, "shown", analysis.outcome, "The result on show.")
            st.markdown("The result on show, which is the method's own choice.")
        for alternative, outcome in zip(offered, outcomes, strict=True):
            name = alternative.options["noise"]
            with st.container(border=True, gap="xsmall", height="stretch"):
                _picture(choices, name, outcome, alternative.text)
                st.markdown(f"{alternative.text} About {max(100 * alternative.probability, 1):.0f} % likely.")
                # Its key says what it does, so a click that was on its way cannot choose another reading.
                st.button(
                    f"Use “{name}”",
                    key=f"reading-{name}",
                    on_click=choices.follow,
                    args=(alternative.options,),
                )


def _picture(choices: Choices, name: str, outcome: ColumnResult, text: str) -> None:
    rows = stretches.rows_on_show(choices)
    x, order = along_the_axis(choices, rows)
    noisy = choices.shown.values if outcome.noisy is None else outcome.noisy
    figure = thumbnail_figure(
        x, *(choices.drawn(values[rows][order]) for values in (noisy, outcome.denoised))
    )
    key = f"reading {name} {choices.view} {rows.start} {rows.stop}"
    render.chart(Chart(key, figure, f"Your signal, denoised. {text}"))
