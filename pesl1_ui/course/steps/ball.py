"""Projecting onto an ℓ1-ball is soft thresholding."""

from typing import Any

import numpy as np

from pesl1_core import project_l1_ball
from pesl1_core.experiments.by_hand import l1_norm
from pesl1_core.experiments.notation import number, written
from pesl1_core.experiments.questions import QUESTIONS, goals
from pesl1_core.experiments.questions.forms import Goal
from pesl1_core.validation import Array

from ...figures import algorithm
from ...view import state
from ...view.scene import Scene
from ...view.settings import PRESETS
from ...widgets import frame, point
from .. import widgets
from ..plots import REAL_BAND, real_band_in_ball
from ..settings import RADIUS, SHARE, W
from ..step import Outcome, Step

TEXT = r"""
Can a band itself tell us its $\theta$?

Think of a band $w$ with $K$ coefficients as one point in $K$ dimensions. Its **ℓ1 norm** is the sum of its
magnitudes, $\lVert w\rVert_1 = \sum_n |w[n]|$. The points with norm at most $d$ form the **ℓ1-ball** of
radius $d$. In the plane it is a diamond.

To **project** $w$ onto the ball is to find the ball's nearest point:

$$
w_p = \operatorname*{arg\,min}_{\lVert u\rVert_1 \le d} \lVert w - u\rVert .
$$

The way there takes the same amount off every magnitude, and stops an entry once it reaches zero. That is
soft thresholding, at the $\theta$ that leaves a total of $d$:

$$
\sum_n \max(|w[n]| - \theta,\, 0) = d .
$$

The note's **Algorithm 1** finds this $\theta$ by sorting the magnitudes. So a radius is a threshold by
another name. At $d = \lVert w\rVert_1$ nothing changes, and at $d = 0$ nothing is left. We still have to
pick $d$.

Corners lie on the axes, and many points go to one. That is why an ℓ1-ball makes vectors sparse.

Beside the plane is a real band, the $w_3$ of the Denoise page. Its ball is the same share of its norm as
yours is of $\lVert w\rVert_1$. It has $K = 136$ values, not the filter bank's 128, because the method mirrors
the signal past its ends instead of wrapping it round.
"""


def to_geometry() -> None:
    frame.link("Geometry", ":primary[Algorithm 1 row by row →]", section="algorithm")


def _w_and_radius() -> tuple[Array, float]:
    w, radius = np.array(state.get(W) or PRESETS["No flip"]), state.get(RADIUS)
    return w, round(state.get(SHARE) / 100 * l1_norm(w), 9) if radius is None else radius


def _drag(handle: str, at: Any) -> None:
    """The ball stays as it is while w moves, even if a link gave it as a share of ‖w‖₁."""
    state.put_all({RADIUS: _w_and_radius()[1], W: at} if handle == "w" else {RADIUS: at[1]})


def goal(seed: int, _: Scene) -> Goal:
    return goals.leave_one_entry(seed, *_w_and_radius())


def experiment(scene: Scene) -> Outcome:
    w, radius = _w_and_radius()
    largest = max(l1_norm(w), radius)
    widgets.radius(RADIUS, "Radius d", "At d = ‖w‖₁ the ball just holds w.", radius, largest)
    ball, band = project_l1_ball(w, radius), real_band_in_ball(scene, w, radius)
    return Outcome(
        [[point.ball_chart(w, ball, largest), algorithm.chart(band, f"sorted band {scene.signal}")]],
        f"With d = {number(radius)}, w = {written(w)} goes to **{written(ball.point)}**: a soft threshold "
        f"at θ = {number(ball.threshold)}. The bars are the real band $w_{REAL_BAND}$, sorted. Their parts above "
        f"θ = {number(band.threshold)} add up to its d = {number(band.radius)}, and "
        f"**{np.count_nonzero(band.point)} of {band.w.size}** survive.",
        on_drag=_drag,
    )


STEP = Step(
    key="ball",
    title="A ball's radius is a threshold",
    source="In the note: Eqs. 3 to 5 and Algorithm 1.",
    point="The nearest point of an ℓ1-ball, where the magnitudes add up to at most d, is found by soft "
    "thresholding. So choosing θ is the same as choosing the radius d.",
    text=TEXT,
    below_text=to_geometry,
    try_it="Drag the ball by its corner d, and drag w round it. Which points go to a corner?",
    experiment=experiment,
    question=QUESTIONS["ball"],
    minutes=3,
    cue="Drag w round the ball. Which points reach a corner?",
    needs=("threshold",),
    goal=goal,
)
