"""What the first screen says about a result: the numbers, the noise in a sentence, and any warning."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pesl1_core import METHODS
from pesl1_files import Column
from pesl1_files.phrases import listed, quoted

from ..figures.notation import escaped, options_in_words
from ..figures.sections import depth_headline
from ..widgets import advice, render
from . import stretches, toolbar
from .analysis import Analysis, ColumnResult
from .choices import Choices

_OPEN_ADVICE = 2  # more pieces than this would push the chart off the screen

VERDICTS = {"nothing": "zero", "white": "white", "high-pass": "fast noise", "patterned": "patterned"}


def status(choices: Choices, analysis: Analysis) -> DeltaGenerator:
    """Returns the place of the warnings."""
    with st.container(horizontal=True, vertical_alignment="center", key="summary"):
        render.metrics(_numbers(choices, analysis), width=110)
        settings = (
            f" with {escaped(options_in_words(choices.shown_options))}" if choices.shown_options else ""
        )
        method = f"**{METHODS[choices.method].label}**{settings}"
        st.markdown(f"{method} on {choices.data.rows:,} rows. {analysis.noise_text}")
    warnings = st.container(key="warnings")
    with warnings:
        if analysis.outcome.is_ambiguous:
            _ambiguity(choices)
        advice.show(analysis.outcome.advice, choices.follow)
        warn([*choices.notices, *choices.data.notices, *_gaps(choices)])
    return warnings


def _gaps(choices: Choices) -> list[str]:
    if not any(column.missing for column in choices.columns):
        return []
    if choices.preprocessing["nan_policy"] == "fill":
        return ["The gaps are filled with estimates."]
    return ["The gaps stay empty unless you turn on Fill gaps."]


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
        _advice_for_others(choices, outcomes)


def _advice_for_others(choices: Choices, outcomes: list[ColumnResult]) -> None:
    """The advice is to be followed with its column on show. What several columns share is said once."""
    columns_by_text: dict[str, list[Column]] = {}
    for column, outcome in zip(choices.columns, outcomes, strict=True):
        for item in outcome.advice if column is not choices.shown else ():
            columns_by_text.setdefault(item.text, []).append(column)
    if not columns_by_text:
        return
    advised = list(dict.fromkeys(column for columns in columns_by_text.values() for column in columns))
    numbers = listed([str(column.number) for column in advised])
    title = f"There is advice for column{'s' * (len(advised) > 1)} {numbers} of the download"
    with st.expander(
        title, icon=":material/lightbulb:", expanded=len(columns_by_text) <= _OPEN_ADVICE, type="compact"
    ):
        for text, columns in columns_by_text.items():
            st.text(f"{listed([quoted(column.name) for column in columns])}: {text}")
        with st.container(horizontal=True, gap="xsmall"):
            for column in advised:
                st.button(
                    f"Show column {column.number}",
                    on_click=toolbar.show_column,
                    args=(choices.data, column.number),
                )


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
        st.button("Mark a quiet stretch", on_click=stretches.start_marking)


def _numbers(choices: Choices, analysis: Analysis) -> dict[str, str]:
    outcome, verdict = analysis.outcome, analysis.outcome.residual.verdict
    numbers = {}
    if outcome.snrs:
        numbers["Input SNR"], numbers["Output SNR"] = (f"{snr:.2f} dB" for snr in outcome.snrs)
    is_given = "sigma" in choices.shown_options or choices.shown.name in choices.error_bars
    numbers["Noise σ" if is_given else "Noise σ̂"] = f"{outcome.sigma:.3g}"
    numbers["Residual RMS"] = f"{outcome.residual.rms:.3g}"
    is_expected = analysis.expects_pattern and verdict == "patterned"
    numbers["Residual"] = "not white" if is_expected else VERDICTS[verdict]
    return numbers | depth_headline(analysis.level, analysis.iterations)
