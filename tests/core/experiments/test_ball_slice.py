"""The slice of a band's ball through its two largest coefficients, against a general convex solver."""

import numpy as np
import pytest

from pesl1_core import add_noise, denoise, make_signal
from pesl1_core.experiments.ball_slice import ball_slice

cp = pytest.importorskip("cvxpy")

NOISY = add_noise(make_signal("piece-regular"), 0.1, rng=0)


def nearest_in_ball(point, radius):
    found = cp.Variable(len(point))
    cp.Problem(cp.Minimize(cp.sum_squares(found - point)), [cp.norm1(found) <= radius]).solve()
    return found.value


@pytest.mark.parametrize("method", ["pes-wavelet", "pes-pyramid", "pes-multistage", "rigrsure", "pes-sure"])
def test_the_pairs_projection_onto_the_diamond_is_the_bands_onto_its_ball(method):
    for band in denoise(NOISY, method).bands:
        cut = ball_slice(band.before, band.threshold)
        np.testing.assert_array_equal(np.abs(cut.pair), np.sort(np.abs(band.before))[:-3:-1])
        whole = nearest_in_ball(band.before, band.radius)
        left_for_the_pair = band.radius - np.abs(np.delete(whole, cut.places)).sum()
        assert cut.radius == pytest.approx(left_for_the_pair, abs=1e-2)
        np.testing.assert_allclose(cut.projection, whole[cut.places], atol=1e-2)
        np.testing.assert_allclose(cut.projection, nearest_in_ball(cut.pair, cut.radius), atol=1e-3)


@pytest.mark.parametrize(("radius", "theta"), [(0, 5), (1, 4), (2, 3), (4, 2), (8, 0), (9, 0)])
def test_the_threshold_for_a_radius(radius, theta):
    """For the pair (−5, 3), the radius is 5 − θ while θ ≥ 3, and 8 − 2θ below that."""
    assert ball_slice(np.array([1.0, 3.0, -5.0]), 1.0).threshold_for(radius) == pytest.approx(theta)
