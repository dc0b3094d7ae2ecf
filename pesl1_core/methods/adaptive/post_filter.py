"""Corrections after the blend: what was removed must look like the noise, and smooth stretches come out smooth."""

import numpy as np
from scipy import ndimage

from ...noise.model import Colour, NoiseModel
from ...validation import Floats
from .candidate import keep_above

OCTAVES = 4
MAX_RIPPLE_ENERGY = 0.01
"""Detail with less than this share of the noise's energy in its octave is a ripple."""
_RIPPLE_SPAN = 12  # samples over which the finest octave's energy is averaged
_OCTAVE_SPREAD = 1.3  # octaves from its middle over which the detail of one octave spreads
THRESHOLD_MARGIN = 1.2
"""A feature must pass the universal threshold √(2 ln n) by this many σ, which noise does in one of 1,000 blocks."""
_ENERGY_SPAN = 384  # samples over which the removed energy is averaged
_FILTER_RADIUS = 10  # samples on each side of a matched filter, which is a Gaussian of one of three widths
_SHAPES = np.exp(
    -0.5 * (np.arange(-_FILTER_RADIUS, _FILTER_RADIUS + 1) / np.array([[1.0], [2.0], [3.5]])) ** 2
)
_SHAPES /= np.linalg.norm(_SHAPES, axis=1, keepdims=True)


def _half_band(values: Floats, step: int) -> Floats:
    """The 7-tap low-pass filter that passes any cubic, with its taps `step` apart."""
    n, reach = values.size, 3 * step  # The ends are continued by a point reflection, which keeps their slope.
    padded = np.concatenate(
        [2 * values[0] - values[reach:0:-1], values, 2 * values[-1] - values[-2 : -reach - 2 : -1]]
    )
    inner, outer = padded[2 * step :][:n] + padded[4 * step :][:n], padded[:n] + padded[6 * step :]
    return values / 2 + (9 * inner - outer) / 32


def ripples(estimate: Floats, colour: Colour, sinusoids: Floats) -> Floats:
    """The faint detail of `estimate`, which is in units of σ.

    Changing weights leave such ripples. They hardly count in the error, but make false maxima and spoil a derivative.
    A steady tone can be found far below the noise, so an octave with a frequency of `sinusoids` is left alone.
    """
    total = np.zeros(estimate.size)
    for octave in range(min(OCTAVES, estimate.size.bit_length() - 5)):
        smoother = _half_band(estimate, 2**octave)
        detail, estimate = estimate - smoother, smoother
        noise = float(colour.at(np.array(0.75 * np.pi / 2**octave))) / 2 ** (octave + 1)
        energy = ndimage.uniform_filter1d(detail * detail, _RIPPLE_SPAN * 2**octave)
        if not np.any(np.abs(np.log2(sinusoids / np.pi) + octave + 0.5) < _OCTAVE_SPREAD):
            total += detail * (1 - keep_above(energy, MAX_RIPPLE_ENERGY * noise))
    return total


def within_the_noise(removed: Floats, noise: NoiseModel) -> Floats:
    """Scale back where far more is removed than the noise can account for.

    The gate has learnt that σ is sometimes too low. But the caller may know better, and of a removal with
    energy E only the share 1/E is noise. Four standard errors of the energy are put down to chance.
    """
    span = min(_ENERGY_SPAN, removed.size)
    independent = span / np.mean(noise.colour.power(257) ** 2)
    allowed = 1 + 4 * np.sqrt(2 / independent) + 2 * noise.standard_error
    energy = ndimage.uniform_filter1d(removed * removed, span)
    return removed * (allowed / np.maximum(energy, allowed)) ** 1.25


def lost_features(removed: Floats) -> Floats:
    """Narrow peaks and dips in what was removed that white noise cannot explain, found by matched filters.

    A candidate that suits everything around such a feature, as a sinusoid may, can outweigh those that keep it.
    """
    scores = np.array(
        [np.convolve(removed, shape)[_FILTER_RADIUS : _FILTER_RADIUS + removed.size] for shape in _SHAPES]
    )
    best, lost = np.abs(scores).max(axis=0), np.zeros(removed.size + 2 * _FILTER_RADIUS)
    for place in np.flatnonzero(best > np.sqrt(2 * np.log(max(removed.size, 256))) + THRESHOLD_MARGIN):
        if best[place] == best[max(place - _FILTER_RADIUS, 0) : place + _FILTER_RADIUS + 1].max():
            width = np.abs(scores[:, place]).argmax()
            lost[place : place + 2 * _FILTER_RADIUS + 1] += scores[width, place] * _SHAPES[width]
    return lost[_FILTER_RADIUS:-_FILTER_RADIUS]
