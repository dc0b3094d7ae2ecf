"""The spectrum of a noisy signal, with the bands of a wavelet transform."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pesl1_core.bandwidth import Bandwidth
from pesl1_core.results import NoiseEstimate
from pesl1_core.validation import Array

from . import theme
from .base import Figure, Spec, figure, label, line


def pi_over(level: int) -> str:
    """π/2^level as text."""
    return f"π/{2**level}" if level else "π"


def frequency_axis(octaves: int) -> Spec:
    """A log axis in units of π, with a tick at each of the top `octaves`."""
    ticks = {"tickvals": [2.0**-j for j in range(octaves)], "ticktext": [pi_over(j) for j in range(octaves)]}
    return theme.axis("Frequency ω (rad/sample)", type="log", range=[-octaves * np.log10(2), 0], **ticks)


def spectrum_figure(
    bandwidth: Bandwidth,
    level: int | None,
    method: str,
    response: Callable[[Array], Array] | None = None,
    *,
    octaves: int | None = None,
    noise: NoiseEstimate | None = None,
) -> Figure:
    """The spectrum on log axes, where all bands are equally wide, with the cut of `level` if there is one.

    `response` is a filter's gain at ω. `octaves` fixes the width, which otherwise follows the level. The floor
    is flat, unless `noise` was found not to be white.
    """
    octaves = octaves or max((level or 0) + 2, bandwidth.level + 2, 7)
    colour, fractions = theme.method_style(method).colour, bandwidth.frequencies / np.pi
    x, outline = _outline(fractions, bandwidth.magnitudes)
    peak = max(outline[x >= 2.0**-octaves].max(), bandwidth.sigma) or 1.0
    span = [max(bandwidth.sigma / 12, peak * 1e-9), peak * 4]
    ends = [span[0] / 10, span[1] * 10]  # past both ends, since a steady chart may show more
    floor: tuple[Any, Any] = [x[0], 1], [bandwidth.sigma] * 2
    if noise and noise.kind not in ("white", "none"):
        floor = noise.frequencies / np.pi, noise.spectrum
    average = _local_rms(fractions, bandwidth.magnitudes)
    traces = [
        line(x, outline, "Spectrum", theme.FAINT, width=1, showlegend=False),
        line(*average, "Local average", theme.INK, width=1.6, showlegend=False),
        line(*floor, "Noise floor", theme.GREY, dash="dash"),
    ]
    layout = _bands(level, octaves) if level else {}
    if level:
        traces.append(line([2.0**-level] * 2, ends, f"Cut {pi_over(level)}", colour, width=3))
    if level and level != bandwidth.level:
        best = [2.0**-bandwidth.level] * 2
        traces.append(line(best, ends, "Least error", theme.INK, width=1.5, dash="dot"))
    if response:
        grid = np.geomspace(2.0**-octaves, 1, 200)
        traces.append(line(grid, response(np.pi * grid), "Filter's gain", colour, dash="dashdot", yaxis="y2"))
        scale: Spec = {"range": [-0.03, 1.15], "tickvals": [0, 0.5, 1], "showgrid": False}
        layout["yaxis2"] = theme.axis("Gain", overlaying="y", side="right", **scale)
    yaxis = theme.axis("Magnitude", type="log", range=np.log10(span).tolist(), dtick=1)
    return figure(traces, frequency_axis(octaves), yaxis, height=380, **layout)


def _bands(level: int, octaves: int) -> Spec:
    """Every other detail band shaded, and each band's name along the top."""
    strip = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below", "line": {"width": 0}}
    shapes = [
        {**strip, "x0": 2.0**-j, "x1": 2.0 ** (1 - j), "fillcolor": theme.SHADE} for j in range(level, 0, -2)
    ]
    names = {f"w<sub>{j}</sub>": j - 0.5 for j in range(1, level + 1)}
    if octaves - level >= 2:
        names["low band"] = (level + octaves) / 2
    labels = [label(name, -octave * np.log10(2), 1, yanchor="top") for name, octave in names.items()]
    return {"shapes": shapes, "annotations": labels}


def _edges(size: int, count: int, offset: int = 0) -> NDArray[np.int64]:
    """Where up to `count` groups of bins start, evenly spread on a log axis. Bin 0 is left out."""
    return np.unique(np.geomspace(1 + offset, size + offset, count)[:-1].round().astype(np.int64) - offset)


def _outline(x: Array, y: Array) -> tuple[Array, Array]:
    """The spectrum itself if it is short, or else the least and greatest value of each group of bins."""
    if x.size <= 2048:
        return x[1:], y[1:]
    starts = _edges(x.size, 1500)
    extremes = np.column_stack([np.minimum.reduceat(y, starts), np.maximum.reduceat(y, starts)])
    return x[starts].repeat(2), extremes.ravel()


def _local_rms(x: Array, y: Array) -> tuple[Array, Array]:
    starts = _edges(x.size - 1, 3 * x.size.bit_length(), offset=16)
    counts = np.diff(starts, append=x.size)
    return np.add.reduceat(x, starts) / counts, np.hypot.reduceat(y, starts) / np.sqrt(counts)
