"""The ball of a real band: its slice through the two largest coefficients, and what the projection does to them."""

from typing import NamedTuple

import numpy as np

from pesl1_core.experiments.ball_slice import BallSlice, ball_slice
from pesl1_core.experiments.notation import number
from pesl1_core.results import Band, Result

from . import theme
from .base import figure, line, points, steady
from .plane import BALL_FILL, START, TWO_STEP, corners
from .sections import Chart, thresholding_of

HEIGHT = 330

_ROOM, _ROOM_TO_GROW = 1.05, 1.25  # around the pair, and around the diamond
_LEAST_AWAY = 0.45  # of the view on the pair's side
_LENGTHS = np.array(
    [1, 1.2, 1.4, 1.7, 2, 2.4, 2.8, 3.4, 4, 4.8, 5.6, 7, 8.4, 10]
)  # few, so that the view seldom jumps
_NO_BALL = {
    "hard": "A hard threshold leaves its survivors whole, so it is no projection onto a ball.",
    "median": "This rule shrinks large coefficients less than small ones, so it is no projection onto a ball.",
    "block": "This rule shrinks blocks of coefficients together, so it is no projection onto an ℓ1-ball.",
    "varying": "This rule gives each coefficient its own θ, so it is no projection onto one ball.",
}


class Extent(NamedTuple):
    """How far each axis runs from 0, `toward` the pair and `away` from it. The note's ball is small, and needs that."""

    toward: float
    away: float

    def around(self, coefficient: float) -> list[float]:
        return [-self.toward, self.away] if coefficient < 0 else [-self.away, self.toward]


def why_no_ball(result: Result) -> str:
    """A sentence if the method has no ball; empty if it has one."""
    if result.blend:
        return "A blend averages many estimates, so it has no single ball."
    return _NO_BALL.get(thresholding_of(result), "")


def slice_of(band: Band) -> BallSlice:
    return ball_slice(band.before, band.threshold)


def extent(cut: BallSlice) -> Extent:
    """A view that holds the pair and the diamond, with room for the diamond to grow."""
    toward = _rounded_up(max(_ROOM * abs(cut.pair[0]), _ROOM_TO_GROW * cut.radius) or 1.0)
    return Extent(toward, min(toward, _rounded_up(max(_LEAST_AWAY * toward, _ROOM_TO_GROW * cut.radius))))


def _rounded_up(length: float) -> float:
    lengths = _LENGTHS * 10.0 ** np.floor(np.log10(length))
    return float(lengths[lengths >= length][0])


def ball_chart(band: Band, cut: BallSlice, reach: Extent, view: str = "") -> Chart:
    """The diamond, the pair, its projection and the step between them."""
    (x, y), (u, v) = cut.pair.tolist(), cut.projection.tolist()
    traces = [
        line(
            *corners(cut.radius),
            "Ball",
            TWO_STEP.colour,
            fill="toself",
            fillcolor=BALL_FILL,
            showlegend=False,
        ),
        line([x, u], [y, v], "Step", theme.GREY, width=1.5, dash="dot", showlegend=False),
        points([x], [y], "Before", START.colour, size=START.size),
        points([u], [v], "After", TWO_STEP.colour, symbol=TWO_STEP.symbol, size=TWO_STEP.size),
    ]
    axis = {"fixedrange": True, "zeroline": True, "zerolinecolor": theme.FAINT}
    axis |= {"nticks": 5, "showgrid": False}
    xaxis = theme.axis("Largest coefficient", range=reach.around(x), **axis)
    yaxis = theme.axis("Second largest", range=reach.around(y), **axis, scaleanchor="x")
    alt = f"A slice of the ℓ1-ball of {band.name}. {caption(band, cut)}"
    return Chart(f"ball {view}", steady(figure(traces, xaxis, yaxis, height=HEIGHT, hovermode=False)), alt)


def caption(band: Band, cut: BallSlice) -> str:
    """What the picture shows, in the band's own numbers."""
    before, after = (f"({', '.join(map(_short, point))})" for point in (cut.pair, cut.projection))
    sizes = f"The ball has d = {_short(band.radius)}, so θ = {_short(band.threshold)}."
    if not cut.radius:
        return f"{sizes} The pair {before} vanishes with the rest of the band."
    if not cut.projection[1]:
        return f"{sizes} The pair {before} lands on a corner, {after}, so its second coefficient vanishes."
    others = f" The other survivors take up {_short(band.radius - cut.radius)} of d." * (band.survivors > 2)
    return f"{sizes} The pair {before} moves to {after}.{others}"


def _short(value: float) -> str:
    return number(float(f"{value:.3g}"))
