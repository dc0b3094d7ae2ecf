"""Projections onto the ℓ1-ball and onto the epigraph of the ℓ1 norm.

Each is a soft threshold, at the θ that solves Σ max(|w| − θ, 0) = d + θ/α²: a ball has no second term,
and the epigraph's cone of slope α has no first.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import validation
from .numerics.scaling import power_of_two_below
from .validation import Array, Integers

PROJECTIONS = ("two-step", "exact", "none")


@dataclass(frozen=True, eq=False)
class Projection:
    """A projected vector.

    Attributes
    ----------
    point : ndarray
        The projection: `w` soft-thresholded at `threshold`.
    threshold : float
        The soft threshold θ.
    radius : float
        The radius d of the ℓ1-ball onto which `w` was projected.

    Examples
    --------
    >>> from pesl1_core import project_l1_ball
    >>> projection = project_l1_ball([5, -3, 1], radius=4)
    >>> projection.point, projection.threshold, projection.radius
    (array([ 3., -1.,  0.]), 2.0, 4.0)
    """

    point: Array
    threshold: float
    radius: float


class Survivors(NamedTuple):
    """A matrix of projected rows in sparse form: zero except at (`row`, `column`)."""

    row: Integers
    column: Integers
    value: Array
    threshold: Array


def project_l1_ball(w: ArrayLike, radius: float) -> Projection:
    """Project `w` onto the ball ‖u‖₁ ≤ `radius` (the note's Algorithm 1).

    Only entries above max|w| − radius are sorted, so a small radius costs linear time.
    A vector inside the ball comes back unchanged, with threshold 0.

    Parameters
    ----------
    w : array_like
        A vector of real, finite numbers, such as the K coefficients of one wavelet band.
    radius : float
        The ball's radius d, which is 0 or more.

    Returns
    -------
    Projection
        The nearest point of the ball, and the soft threshold θ that takes `w` there.

    Examples
    --------
    Shrinking 3 and 1 by θ = 0.5 leaves an ℓ1 norm of 2.5 + 0.5 = 3.

    >>> from pesl1_core import project_l1_ball
    >>> projection = project_l1_ball([3, -1], radius=3)
    >>> projection.point, projection.threshold
    (array([ 2.5, -0.5]), 0.5)
    """
    band, radius = validation.vector(w, "w"), validation.non_negative(radius, "radius")
    return Projection(*_project_vector(band, radius, 0.0), radius)


def project_two_step(w: ArrayLike) -> Projection:
    """Project `w` by the note's two steps: onto the ball of radius d = ‖w‖₁ / (K + 1).

    The first step, onto the hyperplane Σ sign(w)·u = z, gives d. If it flips no sign it is itself the
    projection onto that ball, so one formula covers both of the note's cases.

    Parameters
    ----------
    w : array_like
        A vector of real, finite numbers, such as the K coefficients of one wavelet band.

    Returns
    -------
    Projection
        The projected vector, its soft threshold θ, and the radius d.

    Examples
    --------
    Here ‖w‖₁ = 12 and K = 3, so d = 3.

    >>> from pesl1_core import project_two_step
    >>> projection = project_two_step([6, -5, 1])
    >>> projection.point, projection.threshold, projection.radius
    (array([ 2., -1.,  0.]), 4.0, 3.0)
    """
    band = validation.vector(w, "w")
    return project_l1_ball(band, float(np.sum(np.abs(band) / (band.size + 1))))


def project_epigraph(w: ArrayLike, slope: float = 1.0) -> Projection:
    """Project (`w`, 0) orthogonally onto the cone z ≥ slope·‖u‖₁.

    The threshold solves θ = slope²·‖soft(w, θ)‖₁, and the projected height is z = slope·radius.

    Parameters
    ----------
    w : array_like
        A vector of real, finite numbers, such as the K coefficients of one wavelet band.
    slope : float
        The slope of the cone, which is 0 or more. A steeper cone gives a larger threshold.

    Returns
    -------
    Projection
        The projected vector without its height, its soft threshold θ, and its ℓ1 norm as the radius.

    Examples
    --------
    At slope 1 the threshold equals the ℓ1 norm that is left: 3 = (5 − 3) + (4 − 3).

    >>> from pesl1_core import project_epigraph
    >>> projection = project_epigraph([5, -4, 1])
    >>> projection.point, projection.threshold, projection.radius
    (array([ 2., -1.,  0.]), 3.0, 3.0)
    """
    band, slope = validation.vector(w, "w"), validation.non_negative(slope, "slope")
    point, threshold = _project_vector(band, 0.0, 1 / max(slope * slope, 1e-300))
    return Projection(point, threshold if slope else 0.0, float(np.abs(point).sum()))


def _project_vector(band: Array, radius: float, cone_term: float) -> tuple[Array, float]:
    scale = float(power_of_two_below(np.abs(band).max()))
    rows = band[None] / scale
    reach = min(radius / scale, 2.0 * band.size)  # a larger ball holds any scaled band too
    kept = _survivors(rows, np.abs(rows), np.array([reach]), cone_term)
    point = np.zeros(band.size)
    point[kept.column] = kept.value * scale
    return point, float(kept.threshold[0]) * scale


def project_rows(rows: Array, projection: str) -> Survivors:
    """Project each row by one of `PROJECTIONS`; "none" keeps nothing, like a ball of radius 0."""
    magnitudes = np.abs(rows)
    if projection == "two-step":
        return _survivors(rows, magnitudes, magnitudes.sum(axis=1) / (rows.shape[1] + 1), 0.0)
    return _survivors(rows, magnitudes, np.zeros(len(rows)), 1.0 if projection == "exact" else 0.0)


def ball_thresholds(bands: Array, radius: Array) -> Array:
    """The θ that projects each band of shape (…, K) onto the ball of its `radius`, as (…, 1)."""
    rows, shape = bands.reshape(-1, bands.shape[-1]), (*bands.shape[:-1], 1)
    return _survivors(rows, np.abs(rows), np.broadcast_to(radius, shape).ravel(), 0.0).threshold.reshape(
        shape
    )


def _survivors(rows: Array, magnitudes: Array, radius: Array, cone_term: float) -> Survivors:
    """Solve Σ max(|w| − θ, 0) = radius + cone_term·θ for each row. `cone_term` is 1/α², and 0 for a ball.

    With magnitudes μ in falling order, θ is the largest of (μ₁ + … + μⱼ − radius) / (j + cone_term). Its
    first term is a floor under θ, so only the magnitudes above that floor are gathered and sorted.
    """
    floor = np.maximum((magnitudes.max(axis=1) - radius) / (1 + cone_term), 0.0)
    index = np.flatnonzero(magnitudes > floor[:, None])
    row, column = np.divmod(index, rows.shape[1])
    signed = rows[row, column]
    large = np.abs(signed)

    rank = np.arange(row.size) - np.searchsorted(row, np.arange(len(rows)))[row]
    gathered = np.zeros((len(rows), rank.max(initial=0) + 1))
    gathered[row, rank] = large
    gathered.sort(axis=1)
    excess = gathered[:, ::-1].cumsum(axis=1) - radius[:, None]
    threshold = np.maximum((excess / (np.arange(1, gathered.shape[1] + 1) + cone_term)).max(axis=1), floor)
    return Survivors(row, column, np.copysign(np.maximum(large - threshold[row], 0.0), signed), threshold)
