"""The noise floor by minimum statistics: the power that is there at all times, band by band.

Short frames leave events out and long ones leave sinusoids out, so the lowest of several spectrograms counts.
"""

from typing import NamedTuple

import numpy as np

from ..validation import Floats
from .stft import FIRST_BIN, MAX_NOISE_ENERGY, MAX_QUIET_ENERGY, frequencies, lowest, neighbours, spectrogram

WIDTHS = (32, 128, 512, 2048)
FIT_ROUNDS = 3
MIN_BAND_BINS = 5
"""The lowest band holds this many of the whole signal's frequencies."""
EDGES = np.pi * np.r_[1, 0.9, 0.77, 0.63, 0.5 * 2 ** -np.arange(0, 7.5, 0.5)]
BANDS = EDGES.size - 1
_LEAKING_POWER_RATIO = 1e5
"""A signal this much stronger than the floor leaks into it through the window, unless it is differenced."""
_TINY = 1e-60


class Floor(NamedTuple):
    """Arrays with one value a band, lowest first. The bands are the highest of the `BANDS` that fit the length."""

    omega: Floats  # the band's middle, in rad/sample
    power: Floats
    error: Floats  # the relative standard error of the power
    share: Floats  # of the bins, those that are no louder than the floor
    mean: Floats  # the mean power of all bins
    in_short: Floats  # the floor in the shortest frames that resolve the band
    in_long: Floats  # and in the longest


def _middles(edges: Floats) -> Floats:
    return np.sqrt(edges[1:] * edges[:-1])


def _in_frames(rows: Floats, width: int, edges: Floats, order: int) -> Floats:
    """Each band's floor as frames of `width` show it, its counts of quiet and of all bins, and its mean.

    The energies are divided by the floor found so far, so that a steep slope does not pass for a quiet side.
    The samples are differenced `order` times on the way, which is undone bin by bin.
    """
    omega = frequencies(width)
    energy = (spectrogram(np.diff(rows, order), width) + _TINY) / (2 * np.sin(omega / 2)) ** (2 * order)
    first = omega.searchsorted(edges[0])
    energy, omega = energy[:, first:], omega[first:]
    bins = np.bincount(edges.searchsorted(omega, "right") - 1)
    (bands,) = bins.nonzero()
    bins = bins[bands]
    starts = bins.cumsum() - bins

    def by_band(values: Floats) -> Floats:
        return np.add.reduceat(values.sum(axis=0), starts)

    middles, total = by_band(omega[None]) / bins, bins * len(energy)
    # The mean log of noise's energies lies below the log of their mean by Euler's constant.
    log = by_band(np.log(energy)) / total + np.euler_gamma
    for _ in range(FIT_ROUNDS):
        relative = energy / np.exp(np.interp(omega, middles, log))
        quiet = (neighbours(relative) < MAX_QUIET_ENERGY) & (relative < MAX_NOISE_ENERGY)
        count = by_band(quiet)
        log += np.log((by_band(relative * quiet) + 1) / (count + 1))
    found = np.zeros((4, edges.size - 1))
    power = np.exp(np.interp(_middles(edges)[bands], middles, log))
    found[:, bands] = power, count, total, by_band(energy) / total
    return found


def measure_floor(rows: Floats) -> Floor:
    """The floor of excerpts that are at least twice as long as the shortest of `WIDTHS`."""
    widths = sorted({min(width, rows.shape[1] // 4 * 2) for width in WIDTHS})
    lowest_edge = max(2 * np.pi * FIRST_BIN / widths[-1], 4 * np.pi * MIN_BAND_BINS / rows.size)
    edges = EDGES[0.99 * lowest_edge <= EDGES][::-1]
    by_width = np.array([_in_frames(rows, width, edges, 0) for width in widths])
    if rows.var() > _LEAKING_POWER_RATIO * by_width[0, 0, -3]:
        sharper = np.array([_in_frames(rows, width, edges, 3) for width in widths])
        by_width = np.where(sharper[:, :1] < by_width[:, :1] / 2, sharper, by_width)
    power, quiet, bins, mean = by_width.transpose(1, 0, 2)
    resolved, omega = bins > 0, _middles(edges)
    weights = lowest(np.where(resolved, power, np.inf), np.sqrt(1.6 / np.maximum(quiet, 0.5)))
    every, shortest = np.arange(omega.size), resolved.argmax(axis=0)
    longest = len(widths) - 1 - resolved[::-1].argmax(axis=0)
    columns = (
        (power * weights).sum(axis=0) / weights.sum(axis=0),
        weights.max(axis=0) ** -0.5,
        (quiet / np.maximum(bins, 1) * weights).sum(axis=0) / weights.sum(axis=0),
        mean[longest, every],
        power[shortest, every],
        power[longest, every],
    )
    # A band that is narrower than the longest frames' bins may hold none of them.
    seen = resolved.any(axis=0)
    return Floor(omega, *(np.interp(omega, omega[seen], column[seen]) for column in columns))
