"""The Geometry page's settings. Their keys are in people's links, so they never change."""

from typing import Any

from pesl1_core.experiments.by_hand import construct, slope_for_radius

from ..view import state
from ..view.kinds import Choice, Number, Vector
from ..view.settings import POINT
from ..widgets import vectors

SLOPE = Number("slope", 1.0, 0.1, 3.0)
VECTOR = Vector("vector", (5.0, -1.0, 6.0, 0.5, -5.5), 1, 16, 1000.0)
RADIUS = Number("radius", None, 0.0, 20000.0)
SECTION = Choice("section", None, ("algorithm",))  # where the page opens

PARAMS = (POINT, SLOPE, VECTOR, RADIUS, SECTION)


def radii(w: tuple[float, ...]) -> tuple[float, float]:
    """The smallest and the largest ball that a slope gives."""
    return construct(w, SLOPE.high).two_step.radius, construct(w, SLOPE.low).two_step.radius


def drag(handle: str, at: Any) -> None:
    """Move w; or with the ball's corner, tilt the cone until it picks that ball."""
    if handle == "w":
        vectors.put(POINT, at)
    else:
        state.put(SLOPE, round(slope_for_radius(state.get(POINT), at[1]), 9))
