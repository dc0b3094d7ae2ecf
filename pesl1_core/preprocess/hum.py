"""Mains hum: a line near 50 or 60 Hz and its harmonics, whose strength and frequency wander.

Each harmonic is moved down to frequency 0 and averaged, over as long a time as predicts it best. Stretches
where the signal is loud count for little. Times are in samples, so they may have gaps.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage

from ..results import Advice
from ..validation import Array

HARMONICS = 30  # the highest that is sought
ALIASED_HARMONICS = 7  # and the highest that is sought above half the rate
WANDER = 0.02
"""How far the frequency may be from the nominal one."""
CLEAR = 4.0
"""A line's energy must pass the largest that chance is likely to reach by this much."""
MAINS = (50.0, 60.0)
OBVIOUS_LINE = 30.0
"""Advice asks for this contrast, which is more than a removal that the caller wanted does."""
_LONGEST_LOOK = 1 << 18
_SPANS = 1.7 ** np.arange(13)  # σ of the averages, in blocks of one mains cycle
_JUDGED_OVER = 12.0  # blocks


class Harmonic(NamedTuple):
    """A harmonic as found: its waveform, its phase, and its energy over that of the frequencies around it."""

    wave: Array
    phase: Array
    contrast: float


def alias(omega: float) -> float:
    """The frequency from 0 to π at which a tone appears in the samples."""
    return abs((omega + np.pi) % (2 * np.pi) - np.pi)


def is_separable(omega: float, length: float) -> bool:
    """A line that appears too close to frequency 0 cannot be told from the signal's trend."""
    return alias(omega) > max(2 * WANDER * omega, 8 * np.pi / length)


def _gaussian(span: float) -> Array:
    return np.exp(-0.5 * (np.arange(-np.ceil(4 * span), np.ceil(4 * span) + 1) / span) ** 2)


def _smooth(values: np.ndarray, kernel: Array) -> np.ndarray:
    from scipy.signal import oaconvolve

    return oaconvolve(values, kernel.reshape((1,) * (values.ndim - 1) + (-1,)), "same", axes=-1)


def _high_passed(samples: Array, times: Array, omega: float) -> Array:
    grid, kernel = np.arange(int(times[-1]) + 2), _gaussian(3.5 / omega)
    padded = np.pad(np.interp(grid, times, samples), kernel.size // 2, "reflect")
    slow = _smooth(padded, kernel / kernel.sum())[kernel.size // 2 :][: grid.size]
    return samples - np.interp(times, grid, slow)


def _weights(rest: Array, cycle: float) -> Array:
    """Weights that fall where the signal is loud."""
    power = ndimage.uniform_filter1d(rest**2, max(round(cycle), 8)).clip(0)
    usual = np.median(power) + 1e-6 * power.mean() + 1e-300
    return usual / (power + usual)


def _amplitude(sums: np.ndarray) -> np.ndarray:
    """The complex amplitude that fits best, by weighted least squares.

    `sums` holds Σ w·x·e^(−iφ), Σ w and Σ w·e^(−2iφ) for each block. The last is the line's image at the negative
    frequency, which matters where it appears near 0 or π.
    """
    product, weight, image = sums[0], sums[1].real, sums[2]
    return 2 * (product * weight - product.conj() * image) / (1.001 * weight**2 - np.abs(image) ** 2 + 1e-9)


def _cross_validated_gain(sums: np.ndarray, span: float) -> Array:
    """How much energy each block loses to the hum that the other blocks predict for it."""
    kernel = _gaussian(span)
    kernel[kernel.size // 2] = 0
    guess = _amplitude(_smooth(sums, kernel)).conj()
    own = np.abs(guess) ** 2 * sums[1] + guess**2 * sums[2]
    return (2 * guess * sums[0] - own / 2).real


def _envelope(sums: np.ndarray) -> np.ndarray | None:
    """The amplitude in each block, or None if no average predicts the line.

    The span that does best overall gives way to another where that does clearly better.
    """
    spans = _SPANS[max(2 * sums.shape[1], 1) >= _SPANS]
    gains = np.array([_cross_validated_gain(sums, span) for span in spans])
    best = int(gains.sum(axis=1).argmax())
    if gains[best].sum() <= 0:
        return None
    kernel = _gaussian(_JUDGED_OVER)
    left = np.median(np.abs(2 * np.abs(sums[0]) ** 2 / (sums[1].real + 1e-9) - gains[best])) + 1e-300
    scores = _smooth(gains, kernel) / (4 * left)
    scores[best] += CLEAR
    weights = np.exp(np.maximum(scores - scores.max(axis=0), -30))
    return np.average([_amplitude(_smooth(sums, _gaussian(span))) for span in spans], axis=0, weights=weights)


class _Demodulator:
    """Moves a line down to frequency 0, and sums it in blocks of one mains cycle."""

    def __init__(self, times: Array, omega: float) -> None:
        self.times, self.length = times, max(2 * np.pi / omega, 4)
        self.block = (times / self.length).astype(np.intp)
        self.middles = (np.arange(self.block[-1] + 1) + 0.5) * self.length

    def _sum(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.block, values.real) + 1j * np.bincount(self.block, values.imag)

    def _peak(self, products: np.ndarray, reach: float) -> tuple[float, float] | None:
        """The offset in rad/sample of a clear line within ±`reach`, and its contrast."""
        energy = np.abs(fft.fft(products, fft.next_fast_len(8 * products.size))) ** 2
        offsets = 2 * np.pi * fft.fftfreq(energy.size, self.length)
        near = np.flatnonzero(np.abs(offsets) <= reach)
        best = near[energy[near].argmax()]
        usual = np.median(energy[np.abs(offsets) < np.pi / 2 / self.length]) / np.log(2)  # the noise's mean
        contrast = energy[best] / (usual + 1e-300)
        return (offsets[best], contrast) if contrast > np.log(near.size / 4 + 1) + CLEAR else None

    def line(self, rest: Array, weights: Array, phase: Array, reach: float) -> Harmonic | None:
        """The line in `rest` that follows `phase`, give or take `reach` rad/sample."""
        peak = self._peak(self._sum(weights * rest * np.exp(-1j * phase)), min(reach, 1 / self.length))
        if peak is None:
            return None
        phase = phase + peak[0] * self.times
        turn = np.exp(-1j * phase)
        sums = np.array([self._sum(v) for v in (weights * rest * turn, weights, weights * turn**2)])
        if (amplitude := _envelope(sums)) is None:
            return None
        wave = (np.interp(self.times, self.middles, amplitude) * turn.conj()).real
        wandering = np.interp(self.times, self.middles, np.unwrap(np.angle(amplitude)))
        return Harmonic(wave, phase + wandering, peak[1])


def find_hum(
    samples: Array, times: Array, omega: float, harmonics: int = HARMONICS, wander: float = WANDER
) -> dict[int, Harmonic]:
    """The harmonics of `omega` rad/sample that are in the samples, by their order."""
    orders = [k for k in range(1, harmonics + 1) if k <= ALIASED_HARMONICS or k * omega < np.pi]
    orders = [k for k in orders if is_separable(k * omega, times[-1])]
    if not orders or not np.ptp(samples):
        return {}
    rest = _high_passed(samples, times, min(alias(k * omega) for k in orders))
    size = np.abs(rest).max() or 1.0
    rest, demodulator, lines = rest / size, _Demodulator(times, omega), dict[int, Harmonic]()
    weights, phase = _weights(rest, 2 * np.pi / omega), omega * times
    for k in orders:
        # Once one line has given the mains' phase, the others must follow it closely.
        line = demodulator.line(rest, weights, k * phase, k * omega * (wander / 20 if lines else wander))
        if line and not lines:  # fit it again, now that its phase and the signal's loudness are known
            weights = _weights(rest - line.wave, 2 * np.pi / omega)
            phase = line.phase / k
            line = demodulator.line(rest, weights, k * omega * times, k * omega * wander) or line
        if line:
            rest, lines[k] = rest - line.wave, line._replace(wave=size * line.wave, phase=np.zeros(0))
    return lines


def about_hum(samples: Array, times: Array, rate: float) -> Iterator[Advice]:
    look = slice(_LONGEST_LOOK)
    contrasts = {}
    for frequency in MAINS:
        line = find_hum(samples[look], times[look], 2 * np.pi * frequency / rate, harmonics=1).get(1)
        contrasts[frequency] = line.contrast if line else 0.0
    mains = max(contrasts, key=lambda frequency: contrasts[frequency])
    if contrasts[mains] > OBVIOUS_LINE:
        text = f"There is a steady line at {mains:g} Hz. It may be the signal, so mains hum is removed only on request."
        yield Advice(text, {"hum": mains, "rate": rate})
