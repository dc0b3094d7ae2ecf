"""Candidates from short-time Fourier transforms, for tones, chirps and sound."""

from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage
from scipy.linalg.blas import dtbsv

from ...noise.model import Colour
from ...numerics.blocks import windows
from ...numerics.filters import hann
from ...validation import Floats
from .candidate import Candidate, keep_above, keep_excess, wiener

SHORT_WINDOWS, LONG_WINDOWS = (32, 96), (256, 1024, 4096)
OVERLAP = 4
THRESHOLD = 6.5
"""On a coefficient's energy, in units of the noise's. Noise alone passes it once in 700."""
TEXTURE_WINDOW, TEXTURE_BOX, TEXTURE_FLOOR = 256, (5, 3), 1.5
"""For the gentler candidate: its window, its box of frames and bins, and the floor on the box's energy."""
PREDICTION_ORDER = 24


class Padded(NamedTuple):
    samples: Floats
    inside: slice  # where the real samples lie


def _predictor(samples: Floats) -> Floats:
    """Burg's prediction-error filter, which is stable by construction."""
    forward, backward = samples[1:], samples[:-1]
    order = min(PREDICTION_ORDER, samples.size // 8)
    taps = np.r_[1.0, np.zeros(order)]
    for i in range(1, order + 1):
        reflection = -2 * (forward @ backward) / (forward @ forward + backward @ backward + 1e-3)
        taps[: i + 1] += reflection * taps[i::-1]
        forward, backward = (forward + reflection * backward)[1:], (backward + reflection * forward)[:-1]
    return taps


def _continuation(samples: Floats, length: int) -> Floats:
    """Predict what follows, so that an oscillation runs on past the end with its phase unbroken."""
    recent = samples[-1024:].astype(np.float64)
    mean = recent.mean()
    taps = _predictor(recent - mean)
    past = recent[: -taps.size : -1] - mean
    # The recursion is a banded triangular system. Its faint drive keeps clear of slow subnormal numbers.
    drive = np.full(length, 1e-20)
    drive[: past.size] = -np.correlate(taps[1:], past, "full")[past.size - 1 :]
    return dtbsv(past.size, np.tile(taps, (length, 1)).T, drive, lower=1, diag=1) + mean


class ShortTime:
    """Hann-windowed spectra of one signal, with energies in units of the noise's."""

    def __init__(self, padded: Floats, inside: slice, width: int, colour: Colour) -> None:
        self.width, self.hop, self.length = width, width // OVERLAP, inside.stop - inside.start
        self.lead = width - self.hop
        self.window = hann(width).astype(padded.dtype)
        self.power = colour.power(width // 2 + 1).astype(padded.dtype)
        frames = -(-(self.length + self.lead) // self.hop)
        self.samples = padded[inside.start - self.lead :][: frames * self.hop + self.lead]
        self.spectra = self.analyse(self.samples)
        self.energy = self.energy_of(self.spectra)

    def analyse(self, samples: Floats) -> np.ndarray:
        """One spectrum a frame."""
        return fft.rfft(windows(samples, self.width)[:: self.hop] * self.window)

    def energy_of(self, spectra: np.ndarray) -> Floats:
        """Squared magnitudes, scaled so that those of the noise have mean 1."""
        return np.abs(spectra) ** 2 * (8 / (3 * self.width) / self.power)

    def removed(self, gain: Floats) -> Floats:
        """What `gain` takes out of the samples."""
        frames = fft.irfft(self.spectra * (1 - gain)) * (self.window * (8 / (3 * OVERLAP)))
        total = np.zeros((len(frames) + OVERLAP - 1, self.hop), frames.dtype)
        for part in range(OVERLAP):
            total[part : part + len(frames)] += frames[:, part * self.hop : (part + 1) * self.hop]
        return total.ravel()

    def candidate(self, name: str, gain: Floats, slope: Floats) -> Candidate:
        """Apply `gain`; `slope` is the derivative of each output coefficient by its input."""
        by_frame = slope @ self.power / self.power.size
        by_hop = np.convolve(by_frame, np.array([0.04, 0.46, 0.46, 0.04], by_frame.dtype), "valid")
        leverage = np.repeat(by_hop, self.hop)[: self.length]
        return Candidate(name, self.removed(gain)[self.lead : self.lead + self.length], leverage)


def _sparse(transform: ShortTime) -> Candidate:
    """Threshold, then use that as the pilot of an empirical Wiener filter."""
    pilot = transform.samples - transform.removed(keep_above(transform.energy, THRESHOLD))
    gain = wiener(transform.energy_of(transform.analyse(pilot)))
    return transform.candidate(f"Fourier, {transform.width}-sample windows", gain, gain * (2 - gain))


def _textured(transform: ShortTime) -> Candidate:
    """Shrink by the energy averaged over a box of frames and bins, which keeps dense, faint spectra."""
    gain = keep_excess(ndimage.uniform_filter(transform.energy, TEXTURE_BOX), TEXTURE_FLOOR)
    return transform.candidate("Spectral Wiener filter", gain, gain)


def continued(samples: Floats) -> Padded:
    """The samples with as much predicted on each side as the longest window needs."""
    reach = min(1 << samples.size.bit_length(), LONG_WINDOWS[-1])
    before, after = _continuation(samples[::-1], reach)[::-1], _continuation(samples, reach)
    whole = np.concatenate([before, samples, after], dtype=samples.dtype)
    return Padded(whole, slice(reach, reach + samples.size))


def fourier_candidates(padded: Padded, widths: tuple[int, ...], colour: Colour) -> list[Candidate]:
    """One candidate for each window length, which is cut to about twice the signal's, and the gentler one."""
    candidates = []
    for width in widths:
        transform = ShortTime(*padded, min(width, padded.inside.start), colour)
        candidates.append(_sparse(transform))
        if width == TEXTURE_WINDOW:
            candidates.append(_textured(transform))
    return candidates
