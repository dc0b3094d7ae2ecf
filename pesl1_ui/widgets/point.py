"""The point w: the ways to set it, its two views, and what the projections make of it."""

from functools import partial

import numpy as np
import streamlit as st

from pesl1_core.experiments.by_hand import Construction
from pesl1_core.experiments.notation import number, written
from pesl1_core.projections import Projection
from pesl1_core.validation import Array

from ..figures import cone, plane
from ..figures.base import Pin
from ..figures.sections import Chart
from ..view import state
from ..view.kinds import Vector
from ..view.settings import POINT, PRESETS
from . import vectors


def presets(param: Vector, shown: tuple[float, ...]) -> None:
    """A button for each preset; the one that is `shown` stands out."""
    with st.container(horizontal=True, gap="xsmall", width="content"):
        for name, w in PRESETS.items():
            st.button(
                name, on_click=partial(vectors.put, param, w), type="primary" if w == shown else "secondary"
            )


def field(param: Vector) -> tuple[float, ...]:
    return vectors.field(
        param, "Point w", "Two numbers, such as 3, -0.5. Or drag w in the plane.", POINT.default
    )


def plane_chart(steps: Construction, radii: tuple[float, float]) -> Chart:
    """The two steps from above. Its handles are "w", and "corner", which moves between the two `radii`."""
    size, radius = state.at_rest("plane", plane.extent(steps)), steps.two_step.radius
    alt = (
        f"The ℓ1-ball of radius {number(radius)} from above, with w = {written(steps.w)}, the "
        f"two-step result {written(steps.two_step.point)} and the exact one {written(steps.exact.point)}."
    )
    return Chart("plane", plane.construction_figure(steps, size), alt, _pins(steps.w, radius, radii, size))


def ball_chart(w: Array, ball: Projection, largest: float) -> Chart:
    """A ball and the projection onto it, with the same two handles. The radius goes up to `largest`."""
    size = state.at_rest("plane", plane.half_width(max(*np.abs(w), ball.radius)))
    alt = f"The ball of radius {number(ball.radius)}; its nearest point to w = {written(w)} is {written(ball.point)}."
    return Chart("ball", plane.ball_figure(w, ball, size), alt, _pins(w, ball.radius, (0.0, largest), size))


def _pins(w: Array, radius: float, radii: tuple[float, float], size: float) -> list[Pin]:
    """w comes last, so that it lies on top."""
    step, limit = plane.step(size), POINT.limit
    rail = (0.0, radii[0]), (0.0, radii[1])
    box = (-limit, -limit), (limit, limit)
    text, colour = f"d = {number(radius)}", plane.TWO_STEP.colour
    return [
        Pin("corner", "Corner of the ball", text, "d", (0.0, radius), step, *rail, colour),
        Pin("w", "Point w in the plane", written(w), "w", (w[0], w[1]), step, *box, plane.START.colour),
    ]


def cone_chart(steps: Construction) -> Chart:
    alt = (
        f"The cone of slope {number(steps.slope)} in three dimensions. Its nearest point to (w, 0) is "
        f"{written(steps.exact.point)} at height {number(steps.nearest.height)}."
    )
    return Chart("cone", cone.construction_figure(steps), alt)


def verdict(steps: Construction) -> str:
    """Whether a sign flips, and what follows."""
    if not steps.w.any():
        return "**Nothing to do.** (w, 0) is the tip of the cone, so every projection leaves it there."
    move = f"The hyperplane step moves both entries of w = {written(steps.w)} by {number(steps.shift)}"
    if not steps.flipped.any():
        return (
            f"**No sign flips.** {move} and lands on the cone, at {written(steps.on_hyperplane.point)}. "
            "That is already the nearest point, so all three results coincide."
        )
    which = "first" if steps.flipped[0] else "second"
    zero = " (a zero counts as positive)" if (steps.w == 0).any() else ""
    return (
        f"**A sign flips.** {move}, which carries the {which} past zero{zero} and misses the cone. "
        f"The second step projects w onto the ball of radius d = {number(steps.two_step.radius)}, and gives "
        f"{written(steps.two_step.point)}. The exact projection, {written(steps.exact.point)}, is nearer to "
        "(w, 0) and keeps more of w."
    )


def rows(steps: Construction) -> list[dict[str, str]]:
    """The three results, with their distances from (w, 0)."""
    results = [
        (plane.HYPERPLANE, steps.on_hyperplane, "none"),
        (plane.TWO_STEP, steps.on_cone, number(steps.two_step.threshold)),
        (plane.EXACT, steps.nearest, number(steps.exact.threshold)),
    ]
    return [
        {
            "Result": mark.name,
            "Point u": written(end.point),
            "Height z": number(end.height),
            "θ": threshold,
            "Distance": number(end.distance),
        }
        for mark, end, threshold in results
    ]
