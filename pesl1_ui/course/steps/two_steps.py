"""How the note computes the projection."""

from functools import partial
from typing import Any

import numpy as np

from pesl1_core.experiments.by_hand import construct, scaled_to_radius
from pesl1_core.experiments.notation import number, written
from pesl1_core.experiments.questions import QUESTIONS, goals
from pesl1_core.experiments.questions.forms import Goal

from ...figures import theme
from ...view import state
from ...view.scene import Scene
from ...view.settings import POINT
from ...widgets import frame, point, vectors
from ..plots import REAL_BAND, along_signal, band_panel, real_band
from ..settings import W
from ..step import Outcome, Step

_BAND_HEIGHT = 130
_RADII = (0.3, POINT.limit // 3)  # ‖w‖₁ is 3d, so these keep w off the origin and within its limit

TEXT = r"""
The cone has flat faces, and projecting onto something flat is plain linear algebra. The face nearest to $w$
lies in the **hyperplane** $\sum_n \operatorname{sign}(w[n])\, u[n] = z$. A zero counts as positive:
$\operatorname{sign}(0) = +1$.

**First**, project $(w, 0)$ onto that hyperplane. Its normal has $K + 1$ entries, each $\pm 1$, so every
coordinate moves by the same amount, $d$:

$$
d = \frac{\lVert w\rVert_1}{K + 1}, \quad u = w - d \operatorname{sign}(w).
$$

The new height is $d$ as well, and that is our radius. If no entry has changed sign, $u$ lies on the cone and
we are done.

**Second**, if a small entry was pushed past zero, $u$ has missed the face. Keep $d$, and project $w$ onto
the ball of radius $d$ with Algorithm 1.

After such a flip the result is on the cone, but it is not quite the nearest point. The picture shows both:
the note's **two-step** result and the **exact** projection. In a real band $d$ is about the mean magnitude, so
there are always flips.
"""


def _w() -> tuple[float, ...]:
    return state.get(W) or POINT.default


def _drag(direction: tuple[float, ...], handle: str, at: Any) -> None:
    """Here w sets the radius, so the corner takes w along, in the `direction` that it had before the drag."""
    vectors.put(W, at if handle == "w" else tuple(scaled_to_radius(direction, at[1]).tolist()))


def goal(seed: int, _: Scene) -> Goal:
    return goals.reach_a_radius(seed, construct(_w()))


def to_geometry() -> None:
    frame.link("Geometry", ":primary[See this point in three dimensions →]", w=POINT.format(_w()))


def experiment(scene: Scene) -> Outcome:
    steps = construct(point.field(W))
    point.presets(W, _w())
    real = construct(real_band(scene))
    plot = band_panel(
        scene, real.w, real.two_step.threshold, f"Real band w<sub>{REAL_BAND}</sub>", theme.BLUE
    )
    band = along_signal(
        scene, "two steps", [plot._replace(height=_BAND_HEIGHT)], "The real band and its survivors."
    )
    outcome = (
        f"A sign flips, so the second step gives **{written(steps.two_step.point)}**; the exact projection is "
        f"{written(steps.exact.point)}."
        if steps.flipped.any()
        else f"No sign flips, so the first step gives **{written(steps.two_step.point)}**, which is exact."
    )
    return Outcome(
        [[point.plane_chart(steps, _RADII)], [band]],
        f"Here d = {number(steps.two_step.radius)}. {outcome} In the real band $w_{REAL_BAND}$, "
        f"{real.flipped.sum()} signs flip, θ\u00a0=\u00a0{number(real.two_step.threshold)}, and "
        f"**{np.count_nonzero(real.two_step.point)} of {real.w.size}** coefficients survive.",
        on_drag=partial(_drag, state.at_rest("direction of w", _w())),
    )


STEP = Step(
    key="two-steps",
    title="The projection in two steps",
    source="In the note: Eqs. 8 to 11 and Fig. 4.",
    point=r"First project onto the plane of the cone's nearest face, which gives $d = \lVert w\rVert_1/(K + 1)$. "
    "If that flips a sign, project w onto the ball of radius d instead.",
    text=TEXT,
    below_text=to_geometry,
    try_it="Drag w towards an axis and away, or scale it by the corner d. The dashed line is the hyperplane.",
    experiment=experiment,
    question=QUESTIONS["two-steps"],
    minutes=4,
    cue="Press No flip, then drag w towards an axis. When does a sign flip?",
    needs=("epigraph",),
    goal=goal,
)
