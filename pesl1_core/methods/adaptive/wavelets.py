"""Candidates from undecimated wavelet transforms, for signals with local detail."""

from functools import lru_cache

import numpy as np
import pywt
from scipy import fft, ndimage

from .candidate import Candidate, Floats, keep_above, keep_excess, wiener
from .noise import Colour

MAX_LEVELS = 8
NAMES = {"haar": "Haar wavelets", "db2": "db2 wavelets", "sym4": "sym4 wavelets", "sym8": "sym8 wavelets"}
THRESHOLD = 3.2
"""In units of each band's σ."""


def level_count(n: int) -> int:
    """The depth of the transforms for a signal of `n` samples."""
    return min(MAX_LEVELS, n.bit_length() - 3)


@lru_cache(maxsize=8)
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


class Undecimated:
    """The detail bands of one signal in one wavelet, in units of each band's noise."""

    def __init__(self, samples: Floats, wavelet: str, colour: Colour) -> None:
        n, levels = samples.size, level_count(samples.size)
        self.size = fft.next_fast_len(n + min(n, 1024), real=True)
        self.inside = slice((self.size - n) // 2, (self.size + n) // 2)
        padded = np.pad(samples, (self.inside.start, self.size - self.inside.stop), "symmetric")
        responses = _responses(wavelet, self.size, levels, padded.dtype)
        power = colour.power(responses.shape[1]).astype(padded.dtype)
        self.variance = np.abs(responses) ** 2 @ power / power.size
        deviation = np.sqrt(self.variance)[:, None]
        self._analysis, self._synthesis = responses * (1 / deviation), responses.conj() * deviation
        self.spectrum = fft.rfft(padded)
        self.bands = self.analyse(self.spectrum)
        self.energy = self.bands * self.bands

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


def _sparse(name: str, transform: Undecimated, pilot: np.ndarray) -> Candidate:
    gain = wiener(transform.analyse(pilot) ** 2)
    return transform.candidate(name, gain, gain * (3 - 2 * gain))


def _textured(transform: Undecimated) -> Candidate:
    """Shrink by the energy of each coefficient's neighbourhood, which keeps dense, faint detail."""
    local = [ndimage.uniform_filter1d(band, (12 << j) + 1) for j, band in enumerate(transform.energy)]
    gain = keep_excess(np.array(local), 1.15)
    return transform.candidate("Local Wiener filter", gain, gain)


def wavelet_candidates(samples: Floats, colour: Colour) -> list[Candidate]:
    """For each wavelet: threshold, then use that as the pilot of an empirical Wiener filter."""
    candidates = []
    for wavelet, name in NAMES.items():
        transform = Undecimated(samples, wavelet, colour)
        pilot = transform.spectrum - transform.removed(keep_above(transform.energy, THRESHOLD**2))
        candidates.append(_sparse(name, transform, pilot))
        if wavelet == "sym4":
            candidates.append(_textured(transform))
    return candidates
