"""The epigraph of the ℓ1 norm picks the radius."""

from typing import Any

import numpy as np

from pesl1_core import project_l1_ball
from pesl1_core.experiments.by_hand import Lifted, construct, l1_norm, nearest_at_height
from pesl1_core.experiments.notation import number, written
from pesl1_core.experiments.questions import QUESTIONS
from pesl1_core.validation import Array

from ...figures import algorithm, cone, plane, theme
from ...figures.base import GRIP_MARGIN, Handle, figure, line, points
from ...figures.plane import EXACT, TWO_STEP
from ...figures.sections import Chart
from ...view import state
from ...view.scene import Scene
from ...view.settings import PRESETS
from ...widgets import point
from .. import widgets
from ..plots import REAL_BAND, real_band_in_ball
from ..settings import HEIGHT, PRESENT, REVEAL, W
from ..step import Outcome, Prediction, Step

_LOWEST_TOP = 5.0  # of the cone as it is drawn
_VOTES = ("The tip", "One between", "The one that holds w")

TEXT = r"""
Here is the note's idea. Add one more axis, $z$, and stack all the balls along it, each at the height of its
own radius. Together they form a cone, the **epigraph** of the ℓ1 norm:

$$
C = \{(u, z) : \lVert u\rVert_1 \le z\}.
$$

Put the band on the floor, at $(w, 0)$, and project it onto the cone:

$$
(w_p, d) = \operatorname*{arg\,min}_{(u, z) \in C} \; \lVert w - u\rVert^2 + z^2 .
$$

The nearest point gives both the denoised band $w_p$ and the radius $d$, and $\sigma$ appears nowhere. This is
**PES-ℓ1**: **p**rojection onto the **e**pigraph **s**et of the ℓ1 norm.

The pictures show the cone, the distance to one of its slices, and that slice from above. The bars are the real
band $w_3$, in a ball of the same share of its norm.
"""

REVEALED = r"""
The two terms pull against each other. A high slice is a large ball, which comes close to $w$, but it is far
from the floor. A low slice is a small ball, far from $w$. The cone is convex, so exactly one point is
nearest.

A cone looks the same at every scale: make $w$ ten times as large, and $d$ and $\theta$ follow. That is how it does
without $\sigma$. The price is that it cannot know whether a band's size comes from noise or from signal.
"""


def _distance_chart(w: Array, yours: Lifted, nearest: Lifted | None, top: float) -> Chart:
    """Your slice as a line to drag, and its distance. With the `nearest` point of all, that of every slice."""
    heights = np.arange(0, top + 1e-9, plane.step(top)).round(1)
    reach = 1.08 * max(nearest_at_height(w, end).distance for end in (0, top))
    traces = [line([0, reach], [yours.height] * 2, "Slice", TWO_STEP.colour)]
    if nearest:
        distances = [nearest_at_height(w, height).distance for height in heights]
        traces.append(line(distances, heights, "Distance", theme.INK, width=1.5))
    for end, mark in ((yours, TWO_STEP), (nearest, EXACT)):
        if end:
            traces.append(
                points([end.distance], [end.height], "", mark.colour, symbol=mark.symbol, size=mark.size)
            )
    xaxis = theme.axis("Distance from (w, 0)", range=[0, reach], fixedrange=True)
    yaxis = theme.axis("Height z", range=[-0.04 * top, 1.04 * top], fixedrange=True)
    margin = {**theme.LAYOUT["margin"], "r": GRIP_MARGIN}
    drawn = figure(traces, xaxis, yaxis, height=plane.SMALL_HEIGHT, showlegend=False, margin=margin)
    text = f"z = {number(yours.height)}"
    handle = Handle("slice", "Slice", text, "y", "x", yours.height, heights.tolist(), TWO_STEP.colour)
    return Chart(
        "distance", drawn, f"The distance against the height; yours is {number(yours.distance)}.", [handle]
    )


def _drag(handle: str, at: Any) -> None:
    """The ball's corner and the slice are one thing, seen from above and from the side."""
    if handle == "w":
        state.put(W, at)
    else:
        state.put(HEIGHT, at[1] if handle == "corner" else at)


def experiment(scene: Scene) -> Outcome:
    w, height = np.array(state.get(W) or PRESETS["No flip"]), state.get(HEIGHT)
    top = state.at_rest("top of the cone", max(l1_norm(w), height, _LOWEST_TOP))
    widgets.radius(
        HEIGHT, "Height z of the slice", "The slice at height z is the ball of radius z.", height, top
    )
    steps, yours, band = construct(w), nearest_at_height(w, height), real_band_in_ball(scene, w, height)
    nearest = steps.nearest if state.get(REVEAL) else None
    alt = f"The cone over the plane, its slice at height {number(height)}, and (w, 0) on the floor."
    result = (
        f"For w = {written(w)}, your slice comes within **{number(yours.distance)}** of (w, 0). In the real band "
        f"$w_{REAL_BAND}$, {np.count_nonzero(band.point)} of {band.w.size} survive."
    )
    if nearest:
        result += (
            f" The least distance is {number(nearest.distance)}, at the height **d = {number(nearest.height)}** "
            f"and the point {written(nearest.point)}."
        )
    side = [
        Chart("slices", cone.slice_figure(steps, yours, nearest, top), alt),
        _distance_chart(w, yours, nearest, top),
    ]
    above = point.ball_chart(w, project_l1_ball(w, height), top)
    if state.get(PRESENT):
        return Outcome([[*side, above]], result, widths=(10, 6, 7), on_drag=_drag)
    return Outcome(
        [side, [above, algorithm.chart(band, f"sorted band {scene.signal}")]], result, on_drag=_drag
    )


STEP = Step(
    key="epigraph",
    title="The epigraph picks the radius",
    source="In the note: Eq. 6 and Fig. 3.",
    point="Stack all the balls, each at the height of its radius, and they form a cone. Put the band w on "
    "the floor. The cone's nearest point to it picks one ball.",
    text=TEXT,
    try_it="Drag the slice by its grip z until the distance is least. Then drag w, or turn the cone.",
    experiment=experiment,
    question=QUESTIONS["epigraph"],
    minutes=4,
    cue="Take the vote, drag the slice, and reveal. Where is σ?",
    needs=("ball",),
    prediction=Prediction(
        "Which slice of the cone comes nearest to (w, 0)?",
        _VOTES,
        lambda _: _VOTES[1],
        "The nearest slice is neither the tip nor the ball that holds w: a high slice is far from the floor, and a "
        "low one is far from w. Its height is the radius d, found without σ.",
        REVEALED,
    ),
)
