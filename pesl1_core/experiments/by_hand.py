"""The projections of a short vector with every intermediate value kept, as one would work them on paper."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import validation
from ..projections import Projection, project_epigraph, project_l1_ball
from ..validation import Array, Flags

_ROUNDING = 1e-12  # relative; a difference below this is a tie


@dataclass(frozen=True, eq=False)
class Lifted:
    """A point (u, z) in the space of the epigraph, and its distance from (w, 0)."""

    point: Array
    height: float
    distance: float


@dataclass(frozen=True, eq=False)
class Construction:
    """The note's two steps towards the cone z ≥ slope·‖u‖₁, beside the exact projection.

    Attributes
    ----------
    signs : ndarray
        sign(w), with sign(0) = +1. The hyperplane is slope·Σ signs·u = z.
    shift : float
        How far the first step moves every entry.
    flipped : ndarray of bool
        The entries that this carries past zero.
    on_hyperplane, on_cone, nearest : Lifted
        The results of the first step, of both steps, and of the exact projection.
    two_step, exact : Projection
        The last two again, with their thresholds and radii.
    """

    w: Array
    slope: float
    signs: Array
    shift: float
    flipped: Flags
    on_hyperplane: Lifted
    on_cone: Lifted
    nearest: Lifted
    two_step: Projection
    exact: Projection


def construct(w: ArrayLike, slope: float = 1.0) -> Construction:
    """Work the two steps. The first gives d = ‖w‖₁ / (α²K + 1), which is the note's for the slope α = 1."""
    band, slope = validation.vector(w, "w"), validation.non_negative(slope, "slope")
    signs = np.where(band < 0, -1.0, 1.0)
    radius = l1_norm(band) / (slope**2 * band.size + 1)
    shift = slope**2 * radius
    flipped = np.abs(band) < shift * (1 - _ROUNDING)
    moved = np.where(np.abs(np.abs(band) - shift) <= _ROUNDING * shift, 0.0, band - shift * signs)
    two_step, exact = project_l1_ball(band, radius), project_epigraph(band, slope)
    on_hyperplane, on_cone = (_lift(band, point, slope * radius) for point in (moved, two_step.point))
    nearest = _lift(band, exact.point, slope * exact.radius)
    return Construction(band, slope, signs, shift, flipped, on_hyperplane, on_cone, nearest, two_step, exact)


def scaled_to_radius(w: ArrayLike, radius: float) -> Array:
    """The pair on the ray through `w` whose two steps have this `radius`, to two decimals."""
    direction = np.asarray(w, float) if np.any(w) else np.ones(2)
    norm = (direction.size + 1) * radius
    first = round(norm * abs(direction[0]) / l1_norm(direction), 2)
    return np.copysign([first, round(norm - first, 2)], direction) + 0.0


def slope_for_radius(w: ArrayLike, radius: float) -> float:
    """The slope α at which the two steps have this `radius`; the note's own, if every slope has it."""
    return float(np.sqrt((l1_norm(w) / radius - 1) / np.size(w))) if radius else 1.0


def l1_norm(w: ArrayLike) -> float:
    """‖w‖₁, the note's d_max: the radius of the ball whose surface passes through `w`."""
    return float(np.abs(w).sum())


def nearest_at_height(w: ArrayLike, height: float) -> Lifted:
    """The point of the cone z ≥ ‖u‖₁ that is nearest to (`w`, 0) among those with z = `height`."""
    band = validation.vector(w, "w")
    return _lift(band, project_l1_ball(band, height).point, height)


def _lift(w: Array, point: Array, height: float) -> Lifted:
    return Lifted(point, height, float(np.hypot(np.linalg.norm(w - point), height)))


@dataclass(frozen=True, eq=False)
class Algorithm1:
    """The note's Algorithm 1, with entry j − 1 of each array for its row j.

    Attributes
    ----------
    magnitudes, sums : ndarray
        μⱼ in falling order, and μ₁ + … + μⱼ.
    candidates : ndarray
        (μ₁ + … + μⱼ − d) / j: the threshold if exactly j entries were to survive.
    rho : int
        The last row whose magnitude is above its candidate; 0 if there is none, as for d = 0.
    inside : bool
        Whether the vector is in the ball already. The algorithm does not apply then, and θ = 0.
    """

    w: Array
    radius: float
    magnitudes: Array
    sums: Array
    candidates: Array
    rho: int
    inside: bool
    threshold: float
    point: Array


def algorithm_1(w: ArrayLike, radius: float) -> Algorithm1:
    """Project `w` onto the ball of `radius` by sorting, exactly as the note states it."""
    band, radius = validation.vector(w, "w"), validation.non_negative(radius, "radius")
    magnitudes = np.sort(np.abs(band))[::-1]
    sums = magnitudes.cumsum()
    candidates = (sums - radius) / np.arange(1, band.size + 1)
    above = magnitudes - candidates > _ROUNDING * magnitudes
    rho = max(int(np.count_nonzero(above)), 1) if radius else 0
    inside = bool(sums[-1] * (1 - _ROUNDING) <= radius)
    threshold = 0.0 if inside else float(candidates[max(rho, 1) - 1])
    left = np.abs(band) - threshold
    point = np.where(left > _ROUNDING * threshold, np.copysign(left, band), 0.0)
    return Algorithm1(band, radius, magnitudes, sums, candidates, rho, inside, threshold, point)
