"""The signal before and after, thinned while it is long and in full detail over a chosen range."""

from functools import partial
from typing import Any

import numpy as np

from pesl1_core.noise.residual import residual_of

from ..figures.base import MAX_POINTS
from ..figures.sections import Chart
from ..widgets import render
from . import axes, stretches
from .analysis import Analysis
from .choices import Choices
from .figures import Curves, noise_stretch, signal_figure


def draw(choices: Choices, analysis: Analysis) -> None:
    axis, rows = choices.data.axis, stretches.rows_on_show(choices)
    figure = signal_figure(
        _curves(choices, analysis, rows), axes.title(axis), axes.short(choices.shown.label)
    )
    alt = "Your signal before and after denoising, with the residual below."
    if choices.noise_rows:
        first, last = choices.noise_rows
        alt += f" Rows {first} to {last} are marked as noise alone."
        quiet = axes.positions(axis, slice(max(first - 1, rows.start), min(last, rows.stop)))
        if quiet.size:
            figure["layout"]["shapes"] = [noise_stretch(np.nanmin(quiet), np.nanmax(quiet))]
    # The browser zooms by itself, unless the curves were thinned and the server must send the detail.
    if stretches.is_marking() or rows.stop - rows.start > MAX_POINTS:
        figure["layout"].update(dragmode="select", selectdirection="h")
    chart = Chart(f"signal {choices.view} {rows.start} {rows.stop}", figure, alt)
    render.chart(chart, place="signal", on_select=partial(stretches.take_drag, choices))


def along_the_axis(choices: Choices, rows: slice) -> tuple[Any, Any]:
    """The x values of some rows in the order in which they were denoised, and an index that gives this order."""
    positions = choices.data.positions
    order = slice(None) if positions is None else np.argsort(positions[rows], kind="stable")
    return axes.positions(choices.data.axis, rows)[order], order


def _curves(choices: Choices, analysis: Analysis, rows: slice) -> Curves:
    outcome, own = analysis.outcome, choices.shown.values
    x, order = along_the_axis(choices, rows)

    def drawn(values: np.ndarray) -> np.ndarray:
        on_show = values[rows][order]
        # A gap in complex samples may be NaN in one part only.
        return np.where(np.isnan(on_show), np.nan, choices.drawn(on_show))

    noisy, denoised = drawn(own if outcome.noisy is None else outcome.noisy), drawn(outcome.denoised)
    is_spike = np.zeros(len(own), bool)
    is_spike[analysis.spikes] = True
    return Curves(
        x=x,
        noisy=noisy,
        denoised=denoised,
        residual=residual_of(noisy, denoised, choices.periods.get(choices.shown.name)),
        is_spike=is_spike[rows][order],
        original=None if outcome.noisy is None else drawn(own),
        interval=outcome.interval and (drawn(outcome.interval[0]), drawn(outcome.interval[1])),
    )
