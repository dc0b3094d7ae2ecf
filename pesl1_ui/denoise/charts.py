"""The charts of the first screen, with the handles that set L and θ."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pesl1_core.experiments.notation import number
from pesl1_core.results import Band
from pesl1_core.transform import max_level

from ..figures import theme
from ..figures.bands import reach
from ..figures.base import (
    GRIP_MARGIN,
    Figure,
    Handle,
    Panel,
    Spec,
    error_band,
    line,
    points,
    range_of,
    stack,
    steady,
)
from ..figures.plane import BALL_FILL, START
from ..figures.sections import Chart, Section, blend_section, cut_level, spectrum_section, threshold_section
from ..figures.spectrum import pi_over
from . import ball, by_hand, interval
from .ball import Ball
from .kept import can_overlay, legend_entry
from .settings import KEPT
from .variant import Variant

# At 1366×768. page.css stretches them with the window.
SIGNAL_HEIGHT, SPECTRUM_HEIGHT, BANDS_HEIGHT, BALL_HEIGHT = 290, 200, 500, 330

_DEEPEST_CUT = 10
_MARGIN = {"l": 56, "r": 8, "t": 26, "b": 40, "pad": 2}
_THETA_STOPS = 250  # a θ has between a tenth of this many and this many, as round numbers allow
_KEPT_COLOURS = (theme.VERMILION, theme.GREEN, theme.VIOLET, theme.ORANGE)
_KEPT_DASHES = ("solid", "dash", "dashdot", "longdash")
_RIVAL_MARKS = {
    "Projection": (theme.BLUE, "triangle-left", 0.995),
    "Best possible": (theme.GREEN, "star", 0.955),
}


class Bench(NamedTuple):
    """The charts of the first screen, and the sections that explain them, with what other charts they have."""

    signal: Chart
    spectrum: Chart
    bands: Chart
    ball: Ball | None
    details: list[Section]


def bench(variant: Variant, kept: dict[str, Variant]) -> Bench:
    return with_ball(without_ball(variant, kept), variant)


def without_ball(variant: Variant, kept: dict[str, Variant]) -> Bench:
    """All that stays the same when another band is chosen."""
    scene, result = variant.scene, variant.result
    view, deepest = _view(variant), min(max_level(scene.length), _DEEPEST_CUT)
    level = spectrum_section(result, scene.bandwidth_seen(**variant.preprocessing), view, octaves=deepest)
    thresholds = threshold_section(result, view, BANDS_HEIGHT - _MARGIN["t"] - _MARGIN["b"])
    details = [replace(level, charts=()), replace(thresholds, charts=thresholds.charts[:-1])]
    return Bench(
        _signal(variant, kept, view),
        _spectrum(variant, level.charts[0], deepest),
        _bands(variant, thresholds.charts[-1]),
        None,
        details + ([blend_section(result, view)] if result.blend else []),
    )


def with_ball(rest: Bench, variant: Variant, place: int | None = None) -> Bench:
    """Add the ball of the band at `place`, or else of the band in the address, if the method has one."""
    if (chosen := ball.of(variant, _view(variant), place)) is None:
        return rest
    chart = replace(chosen.chart, figure=_fitted(chosen.chart.figure, "", BALL_HEIGHT))
    return rest._replace(bands=_marked(rest.bands, chosen), ball=chosen._replace(chart=chart))


def _view(variant: Variant) -> str:
    """The name under which the charts keep their zoom."""
    return f"{variant.scene.signal} {variant.scene.length}"


def _fitted(figure: Figure, title: str, height: int, right: int = _MARGIN["r"]) -> Figure:
    """The figure with fixed margins: plots that are stacked line up, and none jumps as its ticks change."""
    layout = figure["layout"]
    axes = {
        name: {**axis, "automargin": False, "title": {"text": axis["title"]["text"], "font": theme.FONT}}
        for name, axis in layout.items()
        if name[1:5] == "axis"
    }
    legend = {**layout["legend"], "title": {"text": title and f"<b>{title}</b>"}}
    frame = {"height": height, "margin": {**_MARGIN, "r": right}, "legend": legend}
    return steady({**figure, "layout": {**layout, **axes, **frame}})


def _signal(variant: Variant, kept: dict[str, Variant], view: str) -> Chart:
    scene, denoised, colour = variant.scene, variant.result.signal, theme.method_style(variant.method).colour
    above = [
        line(None, scene.noisy, "Noisy", theme.FAINT, width=1),
        line(None, scene.clean, "Clean", theme.INK, width=1.3, dash="dot"),
    ]
    below = []
    drawn = {letter: each for letter, each in kept.items() if can_overlay(each, variant)}
    for letter, each in drawn.items():
        place, name = list(KEPT).index(letter), legend_entry(letter, each, variant)
        own = theme.BLUE if _KEPT_COLOURS[place] == colour else _KEPT_COLOURS[place]
        look: Spec = {"dash": _KEPT_DASHES[place], "legendgroup": letter, "legendrank": 2000}
        above.append(line(None, each.result.signal, name, own, width=1.4, **look))
        below.append(
            line(None, each.result.signal - scene.clean, name, own, width=1, showlegend=False, **look)
        )
    if edges := interval.edges(variant):
        above.append(error_band(np.arange(scene.length), *edges))
        # A narrow band is easier to see around the error, which leaves it wherever the clean signal does.
        low, high = edges
        below.append(
            error_band(np.arange(scene.length), denoised - high, denoised - low) | {"showlegend": False}
        )
    above.append(line(None, denoised, "Denoised", colour, width=2.2))
    below.append(line(None, denoised - scene.clean, "Error", colour, width=1, showlegend=False))
    panels = [
        Panel(above, theme.axis("Amplitude", range=range_of(above)), 190),
        Panel(below, theme.axis("Error", range=range_of(below), nticks=3), 50),
    ]
    figure = stack(panels, theme.axis("Sample n", range=[0, scene.length - 1], showgrid=False))
    overlaid = f" Kept variants {', '.join(drawn)} are drawn too." if drawn else ""
    alt = f"The clean, noisy and denoised {scene.signal} signal, with the remaining error below.{overlaid}"
    return Chart(f"signal {view}", _fitted(figure, "" if drawn else "Signal", SIGNAL_HEIGHT), alt)


def _spectrum(variant: Variant, chart: Chart, deepest: int) -> Chart:
    has_gain = "yaxis2" in chart.figure["layout"]
    figure = _fitted(chart.figure, "Spectrum", SPECTRUM_HEIGHT, _MARGIN["l" if has_gain else "r"])
    xaxis = figure["layout"]["xaxis"]
    xaxis.update(tickvals=xaxis["tickvals"][::2], ticktext=xaxis["ticktext"][::2], showgrid=False)
    if not (level := cut_level(variant.result)):
        return replace(chart, figure=figure)
    stops, colour = [2.0**-j for j in range(deepest, 0, -1)], theme.method_style(variant.method).colour
    cut = Handle("cut", "Cut, which sets the levels L", f"L = {level}", "x", "y", 2.0**-level, stops, colour)
    return replace(chart, figure=figure, handles=[cut])


def level_of(cut: float) -> int:
    """The L of one of the cut's stops."""
    return round(-np.log2(cut))


def _bands(variant: Variant, chart: Chart) -> Chart:
    if not by_hand.can_drag(variant):
        return replace(chart, figure=_fitted(chart.figure, "Bands", BANDS_HEIGHT))
    figure = _fitted(chart.figure, "Bands", BANDS_HEIGHT, GRIP_MARGIN)
    colour = theme.method_style(variant.method).colour
    handles = [_theta_handle(j, band, colour) for j, band in enumerate(variant.result.bands, 1)]
    # The counts of survivors go to the handles, because a heading that changes makes Plotly redraw the axes.
    for j, heading in enumerate(figure["layout"]["annotations"], 1):
        heading["text"] = f"<b>w{j}</b>: {pi_over(j)} to {pi_over(j - 1)}"
    if variant.method == by_hand.MANUAL:
        figure["data"] = figure["data"] + _rival_marks(variant, handles)
    return replace(chart, figure=figure, handles=handles)


def _marked(chart: Chart, chosen: Ball) -> Chart:
    """The bands' chart, with the chosen band shaded and the pair of its ball marked."""
    axis, places = f"y{chosen.place}" if chosen.place > 1 else "y", chosen.cut.places
    x, y = (places / max(chosen.band.size - 1, 1)).tolist(), chosen.cut.pair[: places.size].tolist()
    pair = points(
        x, y, "The ball's pair", START.colour, size=8, yaxis=axis, showlegend=False, cliponaxis=False
    )
    shade = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "yref": f"{axis} domain", "y0": 0, "y1": 1}
    shade |= {"layer": "below", "line": {"width": 0}, "fillcolor": BALL_FILL, "opacity": 0.5}
    layout = chart.figure["layout"] | {"shapes": [shade]}
    return replace(chart, figure={"data": [*chart.figure["data"], pair], "layout": layout})


def _theta_handle(j: int, band: Band, colour: str) -> Handle:
    """Its stops are round numbers from 0 to just past the largest coefficient."""
    largest = float(np.abs(band.before).max()) or reach(band)
    digits = -int(np.ceil(np.log10(largest / _THETA_STOPS)))
    stops = (np.arange(int(largest * 10.0**digits) + 2) / 10.0**digits).round(max(digits, 0)).tolist()
    label, text = f"Threshold θ of band w{j}", f"θ {number(float(f'{band.threshold:.3g}'))}"
    axis, note = f"y{j}" if j > 1 else "y", f"{band.survivors:,} of {band.size:,} survive"
    return Handle(
        f"theta{j}", label, text, axis, "x", band.threshold, stops, colour, mirrored=True, note=note
    )


def band_of(handle: str) -> int:
    """The index of the band that a θ handle belongs to."""
    return int(handle.removeprefix("theta")) - 1


def _rival_marks(variant: Variant, handles: list[Handle]) -> list[Spec]:
    """The text beside the chart names these marks; a longer legend would move the plots during a drag."""
    marks = []
    for name, rival in by_hand.rivals(variant).items():
        colour, symbol, place = _RIVAL_MARKS[name]
        for handle, theta in zip(handles, rival.thresholds, strict=True):
            look: Spec = {"symbol": symbol, "size": 11, "cliponaxis": False, "showlegend": False}
            hover = f"{name}: θ = %{{y:.3g}}<extra></extra>"
            marks.append(
                points([place], [theta], name, colour, yaxis=handle.axis, hovertemplate=hover, **look)
            )
    return marks
