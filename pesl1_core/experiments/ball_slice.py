"""A band's ℓ1-ball, cut down to a picture: its slice through the two largest coefficients.

A soft threshold projects the band onto the ball whose radius d is the ℓ1 norm that it leaves. Hold all but two
coefficients at their projected values. They use up a part of d, and the rest is the radius of a diamond in the
plane of the two. The projection of the pair onto that diamond is the same soft threshold.
"""

from dataclasses import dataclass

import numpy as np

from ..projections import project_l1_ball
from ..thresholds import shrink
from ..validation import Array, Integers


@dataclass(frozen=True, eq=False)
class BallSlice:
    """The `pair` at the `places` of a band, the larger first, and its `projection` onto the diamond."""

    places: Integers
    pair: Array
    projection: Array

    @property
    def radius(self) -> float:
        """The diamond's."""
        return float(np.abs(self.projection).sum())

    @property
    def largest_radius(self) -> float:
        """That of the diamond whose edge passes through the pair, where θ is 0."""
        return float(np.abs(self.pair).sum())

    def threshold_for(self, radius: float) -> float:
        """The least θ at which the diamond has this radius."""
        return project_l1_ball(self.pair, radius).threshold


def ball_slice(band: Array, threshold: float) -> BallSlice:
    """The slice of the ball onto which a soft `threshold` projects `band`. A lone coefficient is paired with 0."""
    places = np.argsort(-np.abs(band), kind="stable")[:2]
    pair = np.pad(band[places], (0, 2 - places.size))
    return BallSlice(places, pair, shrink(pair, threshold))
