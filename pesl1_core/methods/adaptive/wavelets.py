"""Candidates from undecimated wavelet transforms, for signals with local detail."""

from functools import lru_cache

import numpy as np
import pywt
from scipy import fft

from ...noise.model import Colour
from ...numerics.filters import extend
from ...validation import Floats
from .candidate import Candidate, keep_above, wiener

MAX_LEVELS = 8
_LARGEST_CACHED = 1 << 15
NAMES = {wavelet: f"Wavelets, {wavelet}" for wavelet in ("haar", "sym4")}
THRESHOLDS = {"haar": 3.6, "coif1": 3.2, "sym4": 3.7}
"""In units of each band's σ. They differ so that the candidates do not all make the same mistakes."""


def level_count(n: int) -> int:
    """The depth of the transforms for a signal of `n` samples."""
    return min(MAX_LEVELS, n.bit_length() - 3)


def _responses(wavelet: str, size: int, levels: int, dtype: np.dtype) -> np.ndarray:
    """Frequency responses of the detail bands, finest first, each centred in time.

    Their squared magnitudes and the low band's sum to 1, so the conjugates invert the transform.
    """
    bank = pywt.Wavelet(wavelet)
    low, high = (fft.fft(taps, size) / np.sqrt(2) for taps in (bank.dec_lo, bank.dec_hi))
    bins = np.arange(size // 2 + 1)
    responses, cascade = [], np.ones(bins.size, complex)
    for level in range(levels):
        stretched = (bins << level) % size
        response = cascade * high[stretched]
        centre = np.angle(fft.rfft(fft.irfft(response, size) ** 2)[1]) * size / (2 * np.pi)
        responses.append(response * np.exp(-2j * np.pi * bins * np.round(centre + 0.01) / size))
        cascade = cascade * low[stretched]
    return np.array(responses, np.result_type(dtype, np.complex64))


@lru_cache(maxsize=3)
def _bank(wavelet: str, size: int, levels: int, dtype: np.dtype, colour: Colour) -> tuple[np.ndarray, ...]:
    """Each band's noise variance, and the analysis and synthesis responses that bring it to 1 and back."""
    responses = _responses(wavelet, size, levels, dtype)
    power = colour.power(responses.shape[1]).astype(dtype)
    variance = np.abs(responses) ** 2 @ power / power.size
    deviation = np.sqrt(variance)[:, None]
    return variance, responses * (1 / deviation), responses.conj() * deviation


class Undecimated:
    """The detail bands of one signal in one wavelet, in units of each band's noise."""

    def __init__(self, samples: Floats, wavelet: str, colour: Colour) -> None:
        self.threshold = THRESHOLDS[wavelet]
        n, levels = samples.size, level_count(samples.size)
        self.size = fft.next_fast_len(n + min(n, 1024), real=True)
        self.inside = slice((self.size - n) // 2, (self.size + n) // 2)
        # The cache serves the blocks of a signal; the bank of a whole long signal is too large to keep.
        bank = _bank if self.size <= _LARGEST_CACHED else _bank.__wrapped__
        self.variance, self._analysis, self._synthesis = bank(
            wavelet, self.size, levels, samples.dtype, colour
        )
        self.spectrum = fft.rfft(self.extend(samples))
        self.bands = self.analyse(self.spectrum)

    def extend(self, samples: Floats) -> Floats:
        """Mirror the samples at both ends, out to the transform's length."""
        return extend(samples, self.inside.start, self.size - self.inside.stop, "symmetric")

    def analyse(self, spectrum: np.ndarray) -> Floats:
        """The bands of the signal that has this spectrum."""
        return fft.irfft(self._analysis * spectrum, self.size)

    def removed(self, gain: Floats) -> np.ndarray:
        """The spectrum of what `gain` takes out of the bands."""
        return (fft.rfft(self.bands * (1 - gain)) * self._synthesis).sum(axis=0)

    def candidate(self, name: str, gain: Floats, slope: Floats) -> Candidate:
        """Apply `gain`; `slope` is the derivative of each output coefficient by its input."""
        leverage = self.variance @ slope[:, self.inside] + self.variance[-1]
        return Candidate(name, fft.irfft(self.removed(gain), self.size)[self.inside], leverage)


def sparse_candidate(name: str, transform: Undecimated, noise: Floats | None = None) -> Candidate:
    """Threshold, then use that as the pilot of an empirical Wiener filter.

    `noise` is the noise's variance at each sample, if that is not 1.
    """
    precision = None if noise is None else 1 / transform.extend(noise)

    def energy(bands: Floats) -> Floats:
        return bands * bands if precision is None else bands * bands * precision

    keep = keep_above(energy(transform.bands), transform.threshold**2)
    pilot = transform.analyse(transform.spectrum - transform.removed(keep))
    gain = wiener(energy(pilot))
    return transform.candidate(name, gain, gain * (3 - 2 * gain))


def wavelet_candidate(samples: Floats, wavelet: str, colour: Colour) -> Candidate:
    return sparse_candidate(NAMES[wavelet], Undecimated(samples, wavelet, colour))
