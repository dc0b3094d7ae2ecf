"""Mains hum: a line near 50 or 60 Hz and its harmonics, whose strength and frequency wander.

Each harmonic is moved down to frequency 0 and averaged, over as long a time as predicts it best. Stretches
where the signal is loud count for little. A harmonic goes only if it behaves like the fundamental, since
the signal may have a rhythm of its own at that frequency.

A *line* is a tone, which is a narrow peak in the spectrum. `times` holds each sample's time in sampling
periods, so it skips values where samples are missing.
"""

from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage

from ..validation import Array

MAX_ORDER = 30
"""The highest harmonic that is sought. The fundamental has order 1."""
MAX_ALIASED_ORDER = 7
"""The highest that is sought above half the rate, where a harmonic appears at a lower frequency, its alias."""
MAX_WANDER = 0.02
"""How far the frequency may be from the nominal one, as a share of it."""
FALSE_ALARM_EXPONENT = 4.0
"""Noise alone passes for a line with a probability of about e to the minus this power, or 2 %."""
MIN_COHERENCE = 0.75
"""A harmonic behaves like the fundamental if a multiple of the fundamental's strength
explains this share of its energy."""
MIN_STEADINESS = 0.95
"""A line is steady if a constant strength explains this share of its energy."""
# The σ of each Gaussian average that is tried, in blocks of one mains cycle.
_SPANS = (1.7 ** np.arange(13)).astype(np.float64)
_JUDGED_OVER = 12.0  # the σ, in blocks, of the window in which those averages are compared


class Harmonic(NamedTuple):
    """A harmonic as found.

    `wave` and `phase` have a value for each sample. `contrast` is its energy over that of the frequencies around
    it. `amplitude` has a complex value for each block, which is constant if the line keeps to the phase at which
    it was sought. A block is one mains cycle, or 4 samples if that is longer. In the results of `find_hum`,
    `phase` is empty.
    """

    wave: Array
    phase: Array
    contrast: float
    amplitude: np.ndarray


def alias(omega: float) -> float:
    """The frequency from 0 to π at which a tone appears in the samples."""
    return abs((omega + np.pi) % (2 * np.pi) - np.pi)


def is_separable(omega: float, length: float) -> bool:
    """A line that appears too close to frequency 0 cannot be told from the signal's trend."""
    return alias(omega) > max(2 * MAX_WANDER * omega, 8 * np.pi / length)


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
    """Return how much each block's energy falls when the hum that the other blocks predict is subtracted."""
    kernel = _gaussian(span)
    kernel[kernel.size // 2] = 0
    guess = _amplitude(_smooth(sums, kernel)).conj()
    own = np.abs(guess) ** 2 * sums[1] + guess**2 * sums[2]
    return (2 * guess * sums[0] - own / 2).real


def _envelope(sums: np.ndarray, spans: Array) -> np.ndarray | None:
    """The amplitude in each block, or None if no average predicts the line.

    The span that does best overall gives way to another where that does clearly better.
    """
    spans = spans[max(2 * sums.shape[1], spans[0]) >= spans]
    gains = np.array([_cross_validated_gain(sums, span) for span in spans])
    best = int(gains.sum(axis=1).argmax())
    if gains[best].sum() <= 0:
        return None
    kernel = _gaussian(_JUDGED_OVER)
    left = np.median(np.abs(2 * np.abs(sums[0]) ** 2 / (sums[1].real + 1e-9) - gains[best])) + 1e-300
    scores = _smooth(gains, kernel) / (4 * left)
    scores[best] += FALSE_ALARM_EXPONENT  # the scores are log likelihoods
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
        return (
            (offsets[best], contrast) if contrast > np.log(near.size / 4 + 1) + FALSE_ALARM_EXPONENT else None
        )

    def line(
        self, rest: Array, weights: Array, phase: Array, reach: float, strength: Array | None = None
    ) -> Harmonic | None:
        """The line in `rest` that follows `phase`, give or take `reach` rad/sample.

        If the fundamental's `strength` in each block is known, only the line's ratio to it is averaged. That ratio
        changes slowly, so the shortest averages are left out, which would let a neighbouring line in.
        """
        peak = self._peak(self._sum(weights * rest * np.exp(-1j * phase)), min(reach, 1 / self.length))
        if peak is None:
            return None
        phase = phase + peak[0] * self.times
        turn = np.exp(-1j * phase)
        swell = np.ones(self.middles.size) if strength is None else strength / strength.mean()
        along = np.interp(self.times, self.middles, swell)
        terms = (weights * along * rest * turn, weights * along**2, weights * (along * turn) ** 2)
        ratio = _envelope(
            np.array([self._sum(term) for term in terms]), _SPANS if strength is None else _SPANS[2:]
        )
        if ratio is None:
            return None
        amplitude = ratio * swell
        wave = (np.interp(self.times, self.middles, amplitude) * turn.conj()).real
        wandering = np.interp(self.times, self.middles, np.unwrap(np.angle(amplitude)))
        return Harmonic(wave, phase + wandering, peak[1], amplitude * np.exp(1j * peak[0] * self.middles))

    def follower(self, line: Harmonic, phase: Array, strength: Array, is_aliased: bool) -> Harmonic | None:
        """As much of `line` as behaves like the fundamental, whose amplitude in each block is `strength`.

        A true harmonic swells and fades with the fundamental. An aliased one lies among the signal's own
        frequencies, so it must also keep to `phase`, which is the fundamental's times its order.
        """
        if _coherence(line.amplitude if is_aliased else np.abs(line.amplitude), strength) >= MIN_COHERENCE:
            return line
        # The signal comes and goes at this frequency. A harmonic under it shows in the quietest third of the time.
        quiet = np.argsort(np.abs(line.amplitude) / (strength + 1e-300))[: strength.size // 3 + 1]
        if _coherence(line.amplitude[quiet], strength[quiet]) < MIN_COHERENCE:
            return None
        amplitude = strength * (line.amplitude[quiet] @ strength[quiet]) / (strength[quiet] @ strength[quiet])
        contrast = line.contrast * np.sum(np.abs(amplitude[quiet]) ** 2) / np.sum(np.abs(line.amplitude) ** 2)
        wave = (np.interp(self.times, self.middles, amplitude) * np.exp(1j * phase)).real
        return Harmonic(wave, phase, contrast, amplitude) if contrast > 2 * FALSE_ALARM_EXPONENT else None

    def steady_follower(
        self, rest: Array, weights: Array, phase: Array, order: int, reach: float
    ) -> Harmonic | None:
        """Find a steady harmonic of this order, even if the fundamental is too faint for its `phase` to be exact.

        The error in a faint fundamental's phase grows with the order. So the line is found on its own, and its phase
        is divided by the order before the two are compared.
        """
        line = self.line(rest, weights, order * np.polyfit(self.times, phase, 1)[0] * self.times, reach)
        if not line or steadiness(line) < MIN_STEADINESS:
            return None
        return (
            line if np.abs(np.mean(np.exp(1j * (line.phase / order - phase)))) ** 2 >= MIN_COHERENCE else None
        )


def _coherence(amplitude: np.ndarray, strength: Array) -> float:
    """The share of the energy of `amplitude` that a constant multiple of `strength` explains."""
    return float(
        np.abs(amplitude @ strength) ** 2 / (np.sum(np.abs(amplitude) ** 2) * (strength @ strength) + 1e-300)
    )


def steadiness(line: Harmonic) -> float:
    """1 for a line of constant strength, and π/4 for a narrow band of noise, such as a rhythm of the brain."""
    return _coherence(np.abs(line.amplitude), np.ones(line.amplitude.size))


def find_hum(
    samples: Array, times: Array, omega: float, harmonics: int = MAX_ORDER, wander: float = MAX_WANDER
) -> dict[int, Harmonic]:
    """The harmonics of `omega` rad/sample that are in the samples, by their order."""
    orders = [k for k in range(1, harmonics + 1) if k <= MAX_ALIASED_ORDER or k * omega < np.pi]
    orders = [k for k in orders if is_separable(k * omega, times[-1])]
    if not orders or not np.ptp(samples):
        return {}
    rest = _high_passed(samples, times, min(alias(k * omega) for k in orders))
    size = np.abs(rest).max() or 1.0
    rest, demodulator, lines = rest / size, _Demodulator(times, omega), dict[int, Harmonic]()
    weights, phase = _weights(rest, 2 * np.pi / omega), omega * times
    strength = None  # the amplitude of the first line that is found, which stands for the fundamental
    for k in orders:
        is_aliased = k > 1 and k * omega > np.pi
        if strength is not None:  # The first line has given the mains' phase, and the others must follow it.
            reach = k * omega * wander / 20
            line = demodulator.line(rest, weights, k * phase, reach, strength if is_aliased else None)
            line = line and demodulator.follower(line, k * phase, strength, is_aliased)
            if is_aliased:
                line = demodulator.steady_follower(rest, weights, phase, k, reach) or line
        elif line := demodulator.line(rest, weights, k * phase, k * omega * wander):
            # Only lamps and rectifiers hum without a fundamental, and they do so steadily, at twice its frequency.
            if is_aliased and (k > 2 or steadiness(line) < MIN_STEADINESS):
                continue
            # Fit it again, now that its phase and the signal's loudness are known.
            weights, phase = _weights(rest - line.wave, 2 * np.pi / omega), line.phase / k
            line = demodulator.line(rest, weights, k * omega * times, k * omega * wander) or line
            strength = np.abs(line.amplitude)
        if line:
            rest, lines[k] = rest - line.wave, line._replace(wave=size * line.wave, phase=np.zeros(0))
    return lines
