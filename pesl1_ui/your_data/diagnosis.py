"""What the first screen says about a result: the numbers, the noise in a sentence, and any warning."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pesl1_core import METHODS
from pesl1_core.files.phrases import listed, quoted

from ..figures.notation import options_in_words
from ..figures.sections import depth_headline
from ..widgets import advice, render
from . import stretches
from .analysis import Analysis, ColumnResult
from .choices import Choices

VERDICTS = {"nothing": "zero", "white": "white", "high-pass": "fast noise", "patterned": "patterned"}


def status(choices: Choices, analysis: Analysis) -> DeltaGenerator:
    """Returns the place of the warnings."""
    with st.container(horizontal=True, vertical_alignment="center", key="summary"):
        render.metrics(_numbers(choices, analysis), width=110)
        settings = f" with {options_in_words(choices.options)}" if choices.options else ""
        method = f"**{METHODS[choices.method].label}**{settings}"
        st.markdown(f"{method} on {choices.data.rows:,} rows. {analysis.noise_text}")
    warnings = st.container(key="warnings")
    with warnings:
        if analysis.outcome.is_ambiguous:
            _ambiguity(choices)
        advice.show(analysis.advice, choices.follow)
        warn([*choices.notices, *choices.data.notices])
    return warnings


def other_columns(choices: Choices, outcomes: list[ColumnResult], place: DeltaGenerator) -> None:
    """Warn in `place` about the columns that are in the download but not on show."""
    notices = []
    if choices.noise_rows and len(choices.columns) > 1:
        notices.append("The quiet stretch counts as noise in every column of the download, so look at each.")
    ambiguous = [
        quoted(column.name)
        for column, outcome in zip(choices.columns, outcomes, strict=True)
        if outcome.is_ambiguous and column is not choices.shown
    ]
    if ambiguous:
        notices.append(f"In the download, signal may have been removed from {listed(ambiguous)}.")
    with place:
        warn(notices, key="other-notices")


def warn(notices: list[str], key: str = "notices") -> None:
    """Notices may quote the file, so they are shown as plain text."""
    if notices:
        with st.container(horizontal=True, wrap=False, gap="xsmall", key=key):
            st.markdown(":material/warning:", width="content")
            st.text(" ".join(notices), width="stretch")


def _ambiguity(choices: Choices) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="ambiguity"):
        st.markdown(
            ":material/warning: **Signal may have been removed**: these samples cannot tell it from noise. To "
            "settle that, mark a stretch that holds only noise, or give the noise level σ under More settings."
        )
        st.button("Mark a quiet stretch", on_click=stretches.start_marking, args=(choices,))


def _numbers(choices: Choices, analysis: Analysis) -> dict[str, str]:
    outcome, verdict = analysis.outcome, analysis.outcome.residual.verdict
    numbers = {}
    if outcome.snrs:
        numbers["Input SNR"], numbers["Output SNR"] = (f"{snr:.2f} dB" for snr in outcome.snrs)
    is_given = "sigma" in choices.options or choices.shown.name in choices.error_bars
    numbers["Noise σ" if is_given else "Noise σ̂"] = f"{outcome.sigma:.3g}"
    numbers["Residual RMS"] = f"{outcome.residual.rms:.3g}"
    is_expected = analysis.expects_pattern and verdict == "patterned"
    numbers["Residual"] = "not white" if is_expected else VERDICTS[verdict]
    return numbers | depth_headline(analysis.level, analysis.iterations)
