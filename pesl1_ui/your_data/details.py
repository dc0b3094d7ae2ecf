"""The folds under the first screen that explain a result. A closed one sends no charts."""

import streamlit as st

from pesl1_files.phrases import READABLE
from pesl1_files.request import MB

from ..figures.sections import Chart
from ..widgets import render
from . import limits
from .analysis import Analysis
from .choices import Choices
from .figures import correlation_figure

_MEANINGS = {
    "nothing": "**Nothing was removed**: the method found no noise in this column.",
    "white": "**The residual looks like white noise**, so little of the signal went with it.",
    "high-pass": (
        "**The residual is not quite white**: it is mostly fast noise. That is usual where the signal fills "
        "the lower frequencies; some slow noise stays in the result."
    ),
    "patterned": (
        "**The residual does not look like white noise**: its samples follow a pattern. Either some signal "
        "was removed, or the noise itself is not white. Look for the signal's shapes in the residual."
    ),
}


def residual(choices: Choices, analysis: Analysis) -> None:
    fold = st.expander("Was only noise removed?", key="fold-residual", on_change="rerun")
    if not fold.open:
        return
    whiteness = analysis.outcome.residual
    with fold:
        st.markdown(
            "With no clean signal there is no SNR, so judge by the residual: what the method took away. "
            f"White noise has no correlation between one sample and the next. {_meaning(analysis)}"
        )
        alt = f"The residual's correlation at each lag; at lag 1 it is {whiteness.correlation[0]:.2f}."
        render.chart(Chart(f"correlation {choices.view}", correlation_figure(whiteness), alt))
        if analysis.noise_charts:
            st.markdown("The method did not take the noise to be steady and white, but like this:")
        for chart in analysis.noise_charts:
            render.chart(chart)


def _meaning(analysis: Analysis) -> str:
    verdict = analysis.outcome.residual.verdict
    if any("period" in item.options for item in analysis.outcome.advice):
        return (
            "**It says nothing here**: the values seem to wrap around, and the damage at a wrap may not show."
        )
    if analysis.outcome.is_ambiguous:
        return "**It says little here**: this signal itself looks like noise, so its loss would not show."
    if analysis.expects_pattern and verdict != "nothing":
        return "**This noise is not white**, so a pattern is expected. Look for the signal's shapes in it."
    return _MEANINGS[verdict]


def method(analysis: Analysis) -> None:
    fold = st.expander("How the method worked: spectrum and bands", key="fold-method", on_change="rerun")
    if fold.open:
        with fold:
            for section in analysis.sections:
                render.section(section)


def limits_and_privacy() -> None:
    most = limits.in_force()
    with st.expander("Formats, limits and privacy"):
        st.markdown(
            f"- Readable formats are {READABLE}.\n"
            f"- This server takes up to {most.file_bytes // MB} MB ({most.unpacked_bytes // MB} MB unpacked), "
            f"{most.samples:,} samples a column, {most.columns} columns and {most.cells:,} cells. "
            "`pesl1 denoise` on your own computer takes far more.\n"
            "- Your file stays in the server's memory, for you alone, and is gone within two minutes of your "
            "leaving."
        )
