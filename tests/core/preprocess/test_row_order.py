"""Rows whose positions repeat or go back: they keep their order only where the samples follow it."""

import numpy as np
import pytest
from numpy.random import default_rng
from numpy.testing import assert_allclose

from pesl1_core import denoise, snr
from pesl1_core.preprocess.row_order import ROW_ORDER_KEPT, in_row_order

pytestmark = pytest.mark.filterwarnings("error")

T = np.arange(900)
NOISE = default_rng(11).standard_normal(T.size)
SWEEP = np.abs(T - 450)
IN_ORDER = {
    "two rows a second": (50 * np.sin(T / 25), T // 2),
    "five rows in two seconds": (50 * np.sin(T / 25), T // 2.5),
    "minutes only, from the middle of one": (6 * np.sin(T / 4), (T + 23) // 60),
    "newest first": (20 * np.sin(T / 25), -(T // 7)),
    "a clock set back": (15 * np.sin(T / 70), T - 60 * (T > 500)),
    "a coarse clock set back": (15 * np.sin(T / 70), (T - 240 * (T >= 500)) // 4),
    "a loop of hysteresis": (20 * np.tanh((SWEEP - 225 + 50 * np.sign(T - 450)) / 40), SWEEP),
}


@pytest.mark.parametrize("name", IN_ORDER)
def test_rows_that_carry_the_signal_do_as_well_as_without_positions(name):
    clean, positions = IN_ORDER[name]
    result = denoise(clean + NOISE, positions=positions)
    assert snr(clean, result.signal) > snr(clean, denoise(clean + NOISE).signal) - 0.5
    assert ROW_ORDER_KEPT in result.noise.text


def test_one_event_within_a_stamp_is_kept():
    clean = 40 * np.exp(-0.5 * ((T - 606) / 2) ** 2)
    assert np.abs(denoise(clean + NOISE, positions=T // 12).signal - clean).max() < 3


def test_a_coarse_clock_keeps_its_pauses_and_its_missing_rows():
    """Ten rows a stamp, with a pause of five stamps after row 299."""
    x = np.where(T == 77, np.nan, 50 * np.sin(T / 25) + NOISE)
    steps = np.diff(in_row_order(x, T // 10 + 5.0 * (T >= 300)))
    assert_allclose(steps, np.where(T[1:] == 300, 5.1, 0.1))


@pytest.mark.parametrize(
    ("positions", "grows"),
    [
        (T // 3, False),
        (T // 6, True),
        (T % 150, False),
        (SWEEP, False),
        (default_rng(1).permutation(T) // 5, False),
    ],
    ids=["repeats", "repeats in growing noise", "scans", "there and back", "shuffled"],
)
def test_true_repeats_are_left_to_be_merged(positions, grows):
    clean = np.exp(positions / 30) if grows else 9 * np.sin(positions / 8)
    for noise in default_rng(12).standard_normal((20, T.size)):
        assert in_row_order(clean + noise * (clean / 10 if grows else 1), 1.0 * positions) is None
