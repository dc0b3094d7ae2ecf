"""The bandwidth ω₀ and the level L, read from the spectrum of the noisy signal.

Dropping a DCT coefficient X loses its signal power, estimated by X² − σ², and saves σ² of noise. The best
cut is therefore the one above which Σ (X² − 2σ²) is least.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.fft import dct

from . import validation
from .numerics.scaling import normalise
from .sigma import estimate_sigma, given_or_estimated
from .transform import max_level
from .validation import Array, Integers


@dataclass(frozen=True, eq=False)
class Bandwidth:
    """What the spectrum says about a noisy signal.

    Attributes
    ----------
    omega0 : float
        The bandwidth ω₀ in rad/sample. It is below π/2^level unless the signal reaches beyond π/2.
    level : int
        The number of wavelet levels L.
    sigma : float
        The noise floor: white noise has this RMS magnitude at every frequency.
    frequencies, magnitudes : ndarray
        The spectrum: the orthonormal DCT of the signal less its mean, from 0 up to π.

    Examples
    --------
    >>> from pesl1_core import add_noise, estimate_bandwidth, make_signal
    >>> found = estimate_bandwidth(add_noise(make_signal("heavy-sine"), 0.1, rng=0))
    >>> round(found.sigma, 1)  # a tenth of the signal's peak, which is 4
    0.4
    >>> found.frequencies.shape, found.magnitudes.shape
    ((1024,), (1024,))
    """

    omega0: float
    level: int
    sigma: float
    frequencies: Array
    magnitudes: Array


def estimate_bandwidth(x: ArrayLike) -> Bandwidth:
    """Find the level L and the bandwidth ω₀ of one noisy signal.

    L gives the best of the cuts π/2, π/4, …, and ω₀ is the best cut in the octave below π/2^L.

    Parameters
    ----------
    x : array_like
        One signal of 16 or more real, finite samples.

    Returns
    -------
    Bandwidth
        The level and the bandwidth, with the spectrum and the noise floor that they were read from.

    Examples
    --------
    A tone at 0.1π lies between the cuts π/16 and π/8, so three levels leave it in the low band.

    >>> import numpy as np
    >>> from pesl1_core import add_noise, estimate_bandwidth
    >>> found = estimate_bandwidth(add_noise(np.cos(0.1 * np.pi * np.arange(1000)), 0.2, rng=0))
    >>> found.level, round(found.omega0 / np.pi, 1)
    (3, 0.1)
    """
    rows, _, scale = normalise(validation.along(validation.vector(x, "x"), -1)[None])
    sigma, power, n = estimate_sigma(rows), power_spectrum(rows), rows.shape[1]
    level = int(_best_levels(power, sigma)[0])
    first = 1 if level == _deepest_level(n) else n // 2 ** (level + 1) + 1
    stop = n if level == 1 else _first_bin_above(n, level)
    cost_above = np.cumsum(power[0, first:stop][::-1] - 2 * sigma**2)[::-1]
    frequencies = np.pi * np.arange(n) / n
    omega0 = float(frequencies[first + cost_above.argmin()])
    return Bandwidth(omega0, level, (sigma * scale).item(), frequencies, np.sqrt(power[0]) * scale[0])


def power_spectrum(x: Array) -> Array:
    """Each row's squared DCT, without its mean. Unlike the DFT, the DCT sees no jump from end to start."""
    power = dct(x, norm="ortho")
    power[:, 0] = 0.0
    return np.square(power, out=power)


def choose_levels(x: Array, level: int | None, sigma: float | None) -> tuple[Integers, Array | None]:
    """The caller's level for every row or else each row's own, and σ if that took one."""
    if level is not None:
        return np.full(len(x), level), None
    sigmas = given_or_estimated(x, sigma)
    return _best_levels(power_spectrum(x), sigmas), sigmas


def _best_levels(power: Array, sigma: Array) -> Integers:
    n = power.shape[1]
    edges = np.array([_first_bin_above(n, level) for level in range(_deepest_level(n), 0, -1)])
    octaves = np.add.reduceat(power, edges, axis=1) - 2 * sigma[:, None] ** 2 * np.diff(edges, append=n)
    return octaves[:, ::-1].cumsum(axis=1).argmin(axis=1) + 1


def _first_bin_above(n: int, level: int) -> int:
    return -(-n // 2**level)


def _deepest_level(n: int) -> int:
    """The deepest level that is chosen unasked; it leaves the low band at least 8 coefficients."""
    return max_level(n) - 3
