"""The page's own figures."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from pesl1_core import METHODS, NoiseEstimate
from pesl1_core.noise.residual import Whiteness
from pesl1_core.validation import Array

from ..figures import theme
from ..figures.base import Figure, Panel, Spec, bars, error_band, figure, limits, line, plain, points, stack
from ..figures.sections import Chart
from ..figures.spectrum import frequency_axis

_MOST_MARKS, _SIGMA_POINTS, _NOISE_OCTAVES = 1000, 1024, 7
_FLAT = 0.01  # a σ that varies by less than this share of itself makes no chart worth a look
_STRETCH_COLOUR = "rgba(217, 148, 0, 0.2)"


@dataclass(frozen=True)
class Curves:
    """What the signal's chart shows, in the order of `x`. `original` is there only if noise was added to it."""

    x: Any
    noisy: Array
    denoised: Array
    residual: Array
    is_spike: np.ndarray
    original: Array | None
    interval: tuple[Array, Array] | None


def signal_figure(curves: Curves, x_title: str, y_title: str) -> Figure:
    """The signal before and after, above its residual."""
    x, is_filled = curves.x, np.isnan(curves.noisy) & ~np.isnan(curves.denoised)
    traces = [line(x, curves.noisy, "Noisy", theme.FAINT, width=1)]
    if curves.original is not None:
        traces.append(line(x, curves.original, "Original", theme.INK, width=1.3, dash="dot"))
    if curves.interval is not None:
        traces.append(error_band(x, *curves.interval))
    traces.append(line(x, curves.denoised, "Denoised", theme.BLUE, width=2.2))
    if len(at := _some_of(curves.is_spike)):
        traces.append(points(x[at], curves.noisy[at], "Removed spikes", theme.INK, symbol="x"))
    if len(at := _some_of(is_filled)):
        traces.append(points(x[at], curves.denoised[at], "Filled", theme.VERMILION, size=5))
    below = line(x, curves.residual, "Residual", theme.BLUE, width=1, showlegend=False)
    panels = [
        Panel(traces, theme.axis(plain(y_title)), 230),
        Panel([below], theme.axis("Residual", nticks=4), 65),
    ]
    return stack(panels, theme.axis(plain(x_title)))


def _some_of(is_marked: np.ndarray) -> np.ndarray:
    """The indices of the marked samples; an even selection if there are too many to draw."""
    marked = np.flatnonzero(is_marked)
    return marked[:: 1 + marked.size // _MOST_MARKS]


def noise_stretch(start: Any, end: Any) -> Spec:
    """A shape that shades the noise sample, over the whole height of a figure."""
    place = {"type": "rect", "x0": start, "x1": end, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    look = {"fillcolor": _STRETCH_COLOUR, "line": {"width": 0}}
    return {**place, **look, "name": "Noise alone", "showlegend": True}


def noise_charts(noise: NoiseEstimate, rows: np.ndarray, view: str) -> list[Chart]:
    """The noise's σ along the measured `rows`, and over frequency; each only if it varies."""
    charts = []
    places = np.linspace(0, 1, min(rows.size, _SIGMA_POINTS))
    sigmas = noise.sigma[rows[np.round(places * (rows.size - 1)).astype(int)]]
    if _varies(sigmas):
        along = _sigma_figure(places, sigmas, theme.axis("Position in the signal"), "σ along the signal")
        alt = f"The noise's σ along the signal, from {sigmas.min():.3g} to {sigmas.max():.3g}."
        charts.append(Chart(f"noise along {view}", along, alt))
    if _varies(noise.spectrum):
        xaxis = frequency_axis(_NOISE_OCTAVES)
        over = _sigma_figure(noise.frequencies / np.pi, noise.spectrum, xaxis, "σ over frequency")
        charts.append(Chart(f"noise spectrum {view}", over, f"The noise's σ over frequency. {noise.text}"))
    return charts


def _varies(sigmas: Array) -> bool:
    return bool(np.ptp(sigmas) > _FLAT * sigmas.max())


def _sigma_figure(x: Array, sigmas: Array, xaxis: Spec, title: str) -> Figure:
    trace = line(x, sigmas, "σ", theme.BLUE, fill="tozeroy", fillcolor=theme.SHADE)
    return figure([trace], xaxis, theme.axis(title, range=[0, 1.15 * sigmas.max()]), height=220)


def correlation_figure(residual: Whiteness) -> Figure:
    """The residual's autocorrelation, and the band within which it counts as white."""
    lags, edge = np.arange(1, len(residual.correlation) + 1), residual.tolerance
    found = bars(lags, residual.correlation, "Residual", theme.BLUE)
    white = limits(0.5, len(lags) + 0.5, edge, "Limits for white")
    reach = 1.15 * max(0.4, edge, float(np.abs(residual.correlation).max()))
    yaxis = theme.axis("Correlation", range=[-reach, reach])
    return figure([found, white], theme.axis("Lag (samples)"), yaxis, height=230, bargap=0.5)


def thumbnail_figure(x: Any, noisy: Array, estimate: Array) -> Figure:
    """An estimate over the noisy signal, small and without axes."""
    traces = [
        line(x, noisy, "Noisy", theme.FAINT, width=1),
        line(x, estimate, "Denoised", theme.BLUE, width=1.4),
    ]
    bare, margin = theme.axis(visible=False, fixedrange=True), {"l": 0, "r": 0, "t": 4, "b": 4}
    return figure(traces, bare, dict(bare), height=120, showlegend=False, hovermode=False, margin=margin)


def methods_figure(x: Any, noisy: Array, estimates: Mapping[str, Array], x_title: str) -> Figure:
    """A small plot for each method, over the noisy signal, with linked zoom."""
    behind = line(x, noisy, "Noisy", theme.FAINT, width=1)
    panels = []
    for method, estimate in estimates.items():
        label = METHODS[method].label
        trace = line(x, estimate, label, theme.method_style(method).colour, width=1.6)
        panels.append(Panel([behind, trace], theme.axis("Value"), 110, f"<b>{label}</b>"))
    return stack(panels, theme.axis(plain(x_title)), linked_y=True, showlegend=False)
