"""Which axes give the denoiser positions, and which a sampling rate."""

import numpy as np
import pytest

from pesl1_core import read_measurements

RNG = np.random.default_rng(2)
ROW = np.arange(400)
NOISE = RNG.normal(size=400).round(3)


def read(axis, name="time (s)"):
    cells = ["" if np.isnan(x) else repr(float(x)) for x in axis]
    lines = (f"{cell};{value:.4f}\n" for cell, value in zip(cells, NOISE, strict=False))
    return read_measurements(f"{name};v\n{''.join(lines)}".encode())


@pytest.mark.parametrize(
    ("axis", "rate"),
    [
        (ROW / 250, 250),
        (100 - ROW / 4, 4),
        ((ROW / 360).round(3), 360),
        (ROW / 10 + RNG.uniform(-0.01, 0.01, 400), 10),
        (ROW // 10, 10),
        (np.floor(ROW / 2.5), 2.5),
    ],
    ids=["even", "falling", "rounded", "jittered", "coarse", "coarse and fractional"],
)
def test_an_even_sampling_has_a_rate_and_no_positions(axis, rate):
    data = read(axis)
    assert (data.positions, data.notices) == (None, ())
    assert data.rate == pytest.approx(rate, rel=0.003)


@pytest.mark.parametrize(
    ("name", "rate"),
    [("t (ms)", 500), ("time_us", 500_000), ("Minutes", 1 / 120), ("time", None), ("Wavelength (nm)", None)],
)
def test_the_rate_needs_a_unit_of_time(name, rate):
    assert read(2.0 * ROW, name).rate == pytest.approx(rate)


@pytest.mark.parametrize(
    "axis",
    [1e7 / (700 + 0.3 * ROW), 1.02**ROW, np.cumsum(np.linspace(0.3, 0.2, 400)).round(1)],
    ids=["wavenumbers", "logarithmic", "rounded"],
)
def test_a_gently_varying_step_needs_no_positions(axis):
    data = read(axis, "Wavelength")
    assert (data.positions, data.notices) == (None, ())


@pytest.mark.parametrize(
    ("axis", "finding", "rate"),
    [
        (np.delete(ROW, [50, 200, 201]) / 100, "uneven, with steps from 0.01 to 0.03", 100),
        (np.sort(RNG.uniform(0, 100, 400)), "uneven", None),
        (np.sort(RNG.integers(0, 200, 400)), "uneven, with steps from 0 to", None),
        (RNG.permutation(400), "unsorted", 1),
        (np.roll(ROW, 10), "unsorted", 1),
    ],
    ids=["dropped rows", "random", "repeats", "shuffled", "a piece out of place"],
)
def test_positions_that_matter_are_given_and_announced(axis, finding, rate):
    data = read(axis)
    np.testing.assert_array_equal(data.positions, axis)
    assert data.rate == pytest.approx(rate)
    (notice,) = data.notices
    assert finding in notice
    assert "at their own positions" in notice


@pytest.mark.parametrize(
    ("axis", "finding"),
    [
        (np.abs(ROW % 200 - 100) / 100, "turns back"),
        (ROW - 30 * (ROW > 200), "turns back in 1 step"),
        (ROW // 10 + 5 * (ROW >= 200), "too coarse to place each row, and has 1 gap"),
    ],
    ids=["sweep", "clock set back", "coarse with a pause"],
)
def test_rows_that_positions_would_pile_up_keep_their_order(axis, finding):
    data = read(axis)
    assert data.positions is None
    assert finding in data.notices[0]


def test_a_row_without_an_axis_value_gets_a_position():
    axis = np.delete(ROW, range(100, 120)).astype(float)
    holed = np.where(np.isin(np.arange(len(axis)), [7, 8, len(axis) - 1]), np.nan, axis)
    np.testing.assert_array_equal(read(holed).positions, axis)


def test_stamps_that_come_in_bursts_are_no_positions():
    bursts = np.cumsum(np.random.default_rng(0).integers(1, 13, 400))
    data = read(bursts[np.searchsorted(bursts, ROW)] / 100 + ROW / 1e6)
    assert (data.positions, data.rate) == (None, pytest.approx(100, rel=0.02))
    assert "times of arrival" in data.notices[0]


def test_dropped_rows_keep_their_positions_under_a_stated_rate():
    axis = np.delete(ROW, range(100, 120)) / 100
    data = read(axis, "Sample rate: 100 Hz\ntime (s)")
    np.testing.assert_array_equal(data.positions, axis)
    assert data.rate == 100


def test_a_unit_that_is_a_sampling_interval():
    assert read(1.0 * ROW, "sample interval;ABP\n0.008 sec").rate == 125


def test_a_stated_rate_outranks_bunched_stamps_in_an_unknown_unit():
    data = read(4.0 * (ROW - ROW % (2 + ROW // 100)), "Sample rate: 250 Hz\ntimestamp")
    assert (data.positions, data.rate) == (None, 250)
