"""Building blocks for figures.

Figures are plain dicts. Plotly's objects and their validation would cost more than the denoising.
So spell properties out in full (`{"title": {"text": …}}`, no `line_color`).
"""

import base64
import html
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import theme

Spec = dict[str, Any]
Figure = dict[str, Any]  # a Plotly figure in its dict form: {"data": traces, "layout": layout}

MAX_POINTS = 8192
GRIP_MARGIN = 76

_ROOM = 0.04
_PIXELS_ACROSS = 1000
_BAND_COLOUR = "rgba(19, 128, 204, 0.25)"


def plain(text: str) -> str:
    """`text` from a user, safe to show in a figure: Plotly reads tags and entities in any label."""
    return html.escape(text, quote=False)


def thin(y: NDArray[Any], limit: int = MAX_POINTS) -> NDArray[np.intp]:
    """The indices of about `limit` samples that keep the outline: each stretch's least and greatest."""
    if y.size <= limit:
        return np.arange(y.size)
    width = -(-2 * y.size // limit)
    stretches = np.pad(y, (0, -y.size % width), "edge").reshape(-1, width)
    gaps, starts = np.isnan(stretches), np.arange(0, y.size, width)
    least = np.where(gaps, np.inf, stretches).argmin(axis=1)
    greatest = np.where(gaps, -np.inf, stretches).argmax(axis=1)
    return np.unique(np.concatenate([[0, y.size - 1], starts + least, starts + greatest]))


def line(
    x: Any, y: Any, name: str, colour: str, *, width: float = 2, dash: str = "solid", **extra: Any
) -> Spec:
    """A line, thinned if it is long. With `x` None it runs over the sample index."""
    if len(y) > MAX_POINTS:
        kept = thin(np.asarray(y), MAX_POINTS // 2)
        x, y = kept if x is None else np.asarray(x)[kept], np.asarray(y)[kept]
    style = {"color": colour, "width": width, "dash": dash}
    trace = {"type": "scatter", "mode": "lines", "y": y, "name": name, "line": style, **extra}
    return trace if x is None else {**trace, "x": x}


def limits(start: float, end: float, size: float, name: str) -> Spec:
    """A pair of dashed lines at ±`size`, from `start` to `end`."""
    x, y = [start, end, None, start, end], [size, size, None, -size, -size]
    return line(x, y, name, theme.INK, width=1.2, dash="dash")


def error_band(x: Any, low: NDArray[Any], high: NDArray[Any]) -> Spec:
    """The area between two curves: an outline along the upper edge and back along the lower, broken at gaps."""
    known = np.flatnonzero(np.isfinite(low) & np.isfinite(high))
    is_visible_gap = np.diff(known) > 1 + low.size // _PIXELS_ACROSS
    rows: list[Any] = []
    edges: list[Any] = []
    for piece in np.split(known, np.flatnonzero(is_visible_gap) + 1):
        limit = 2 + MAX_POINTS * piece.size // max(known.size, 1)
        upper, lower = piece[thin(high[piece], limit)], piece[thin(low[piece], limit)][::-1]
        rows += [upper, lower, piece[:1]]
        edges += [high[upper], low[lower], [np.nan]]  # NaN ends an outline
    outline = {"x": x[np.concatenate(rows[:-1])], "y": np.concatenate(edges[:-1])}
    look = {"mode": "none", "fill": "toself", "fillcolor": _BAND_COLOUR, "hoverinfo": "skip"}
    return {"type": "scatter", "name": "95 % band", **outline, **look}


def points(
    x: Any, y: Any, name: str, colour: str, *, symbol: str = "circle", size: float = 8, **extra: Any
) -> Spec:
    """Markers."""
    marker = {"color": colour, "symbol": symbol, "size": size}
    return {"type": "scatter", "mode": "markers", "x": x, "y": y, "name": name, "marker": marker, **extra}


def bars(x: Any, y: Any, name: str, colour: str, **extra: Any) -> Spec:
    marker = {"color": colour, "line": {"width": 0}}
    return {"type": "bar", "x": x, "y": y, "name": name, "marker": marker, **extra}


def figure(traces: Sequence[Spec], xaxis: Spec, yaxis: Spec, *, height: int = 340, **layout: Any) -> Figure:
    """A figure with one pair of axes, each from `theme.axis`."""
    layout = {**theme.LAYOUT, "xaxis": xaxis, "yaxis": yaxis, "height": height, **layout}
    return {"data": list(traces), "layout": layout}


class Handle(NamedTuple):
    """A line that the visitor can move along `axis` ("x", "y2", …), from one of the rising `stops` to another.

    It spans the axis `across`. Its grip shows `text`, and is called `label` by a screen reader. The grip of a
    level line needs `GRIP_MARGIN` pixels right of the plot. A `mirrored` line can also be taken at −`value`.
    A `note` is written above the plot, on the right. The figure draws the line itself, so that a report has it too.
    """

    name: str
    label: str
    text: str
    axis: str
    across: str
    value: float
    stops: Sequence[float]
    colour: str
    mirrored: bool = False
    note: str = ""

    def nearest(self, at: float) -> float:
        return min(self.stops, key=lambda stop: abs(stop - at))


class Pin(NamedTuple):
    """A point that the visitor can move in `step`s, within the box from `low` to `high`. The figure draws it.

    `symbol` stands beside its grip, and a screen reader says `label` and `text`. In a box of no width the pin moves
    only up and down. Any other pin also comes to a click.
    """

    name: str
    label: str
    text: str
    symbol: str
    value: tuple[float, float]
    step: float
    low: tuple[float, float]
    high: tuple[float, float]
    colour: str

    def nearest(self, at: Sequence[float]) -> tuple[float, ...]:
        on_grid = np.round(np.divide(at, self.step)) * self.step
        return tuple((np.clip(on_grid, self.low, self.high).round(9) + 0.0).tolist())


class Panel(NamedTuple):
    """One plot of a stack: its traces, its y axis, its height in pixels and a heading."""

    traces: Sequence[Spec]
    yaxis: Spec
    height: int = 110
    title: str = ""


def stack(
    panels: Sequence[Panel], xaxis: Spec, *, linked_y: bool = False, heading: int = 28, **layout: Any
) -> Figure:
    """Plots one above the other, which share the x axis and its zoom. A title gets `heading` pixels."""
    gaps = [heading if panel.title else 14 for panel in panels]
    total = sum(gaps) + sum(panel.height for panel in panels)
    traces, titles, axes, top = [], [], {}, 1.0
    for number, (panel, gap) in enumerate(zip(panels, gaps, strict=True), 1):
        suffix = str(number) if number > 1 else ""
        top -= gap / total
        bottom = max(top - panel.height / total, 0.0)
        link = {"matches": "y"} if linked_y and suffix else {}
        axes[f"yaxis{suffix}"] = {**panel.yaxis, "domain": [bottom, top], **link}
        traces += [{**trace, "yaxis": f"y{suffix}"} for trace in panel.traces]
        if panel.title:
            titles.append(label(panel.title, 0, top, xref="paper", xanchor="left", yanchor="bottom"))
        top = bottom
    xaxis = {**xaxis, "anchor": f"y{suffix}"}
    return figure(traces, xaxis, axes.pop("yaxis"), height=total + 90, annotations=titles, **axes, **layout)


def label(text: str, x: float, y: float, **extra: Any) -> Spec:
    """Text at `x` on the axis and at the fraction `y` of the plot's height."""
    return {"text": text, "x": x, "y": y, "yref": "paper", "showarrow": False, "font": theme.FONT, **extra}


def steady(figure: Figure) -> Figure:
    """Mark a figure whose axes may hold still while its curves change, which is far quicker to redraw.

    It must have only lines and markers, and a `range` on each axis. A y range is then the least that is shown.
    """
    return {**figure, "layout": {**figure["layout"], "meta": {"steady": True}}}


def range_of(traces: Sequence[Spec]) -> list[float]:
    """A y range that holds the traces, with a little room."""
    low, high = min(np.min(trace["y"]) for trace in traces), max(np.max(trace["y"]) for trace in traces)
    room = _ROOM * (high - low) or 1.0
    return [float(low - room), float(high + room)]


def packed(figure: Figure) -> Figure:
    """The figure as it is sent, with its curves in Plotly's binary form."""

    def pack(value: Any) -> Any:
        if not (isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype.str in ("<f4", "<f8")):
            return value
        return {"dtype": value.dtype.str[1:], "bdata": base64.b64encode(value.tobytes()).decode()}

    traces = [{key: pack(value) for key, value in trace.items()} for trace in figure["data"]]
    return {"data": traces, "layout": figure["layout"]}
