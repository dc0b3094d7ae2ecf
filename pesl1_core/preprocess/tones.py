"""Steady tones, such as a pump's whine, which a noise sample or the signal shows. They are removed as hum is."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from ..numerics.filters import hann
from ..numerics.scaling import normalise_one, root_mean_square
from ..sigma import estimate_sigma
from ..validation import Array
from .hum import MIN_STEADINESS, Harmonic, find_hum, steadiness

MAX_TONES = 16
FALSE_ALARM_RATE = 1e-3
"""The chance that noise with a smooth spectrum shows a tone."""
MAX_STRENGTH_RATIO = 3.0
"""A tone that is this many times as strong in the signal as in the noise sample belongs to the signal."""
MAX_MACHINE_WANDER = 0.002
"""A machine keeps its frequency to this share. The mains do so to about 0.001, and a pulse only to 0.01."""
MAX_OTHER_TONE_SHARE = 0.2
"""Beside an unrelated tone with this share of its amplitude, a tone is taken for part of the signal."""
MAX_SECOND_HARMONIC_SHARE = 0.35
"""Hum's two half-waves are alike, so its even harmonics are weak. A stronger one marks a train of pulses."""
_BLOCKS_TIMED = 10  # the blocks, each of about one cycle, over which a tone's frequency is measured
_WANDER = 0.005  # how far a tone's frequency may move between the two recordings
_GUARD, _SIDE = 3, 16  # bins beside a peak that are skipped, and that then measure the noise around it
_MIN_CYCLES = 8  # a slower tone cannot be told from a trend
_MIN_CYCLES_UNAIDED = 40  # the same where no noise sample vouches for the tone


def _peaks(sample: Array) -> list[float]:
    """The frequencies in rad/sample at which the spectrum stands clear of both its sides, strongest first."""
    scaled, _, _ = normalise_one(sample)
    power = np.abs(fft.rfft((scaled - scaled.mean()) * hann(sample.size))) ** 2
    sides = np.median(sliding_window_view(np.pad(power, _GUARD + _SIDE, "reflect"), _SIDE), axis=1)
    floor = np.maximum(sides[: power.size], sides[-power.size :]) + 1e-12 * power.max()
    # Noise passes t times its median with chance 2^−t. The median is itself uncertain, which the 1.6 allows for.
    clear = power > 1.6 * np.log2(power.size / FALSE_ALARM_RATE) * floor
    around = np.pad(power, 1)
    bins = np.flatnonzero(clear & (power > around[:-2]) & (power >= around[2:]))
    bins = bins[bins >= _MIN_CYCLES]
    return (2 * np.pi * bins[np.argsort(-power[bins])] / sample.size).tolist()


def without_tones(
    samples: Array, times: Array, noise_sample: Array
) -> tuple[Array, Array, tuple[float, ...]]:
    """The samples and the noise sample without the latter's tones, and the frequencies that left the samples."""
    own_times, removed = np.arange(noise_sample.size, dtype=np.float64), []
    for omega in _peaks(noise_sample)[:MAX_TONES]:
        wander = _WANDER + np.pi / noise_sample.size / omega  # a peak is known to half a bin
        if not (shown := find_hum(noise_sample, own_times, omega, 1, wander).get(1)):
            continue
        noise_sample = noise_sample - shown.wave
        line = find_hum(samples, times, omega, 1, wander).get(1)
        if line and root_mean_square(line.wave) < MAX_STRENGTH_RATIO * root_mean_square(shown.wave):
            samples = samples - line.wave
            removed.append(omega)
    return samples, noise_sample, tuple(sorted(removed))


def lone_tone(samples: Array, times: Array) -> tuple[float, Harmonic] | None:
    """The frequency in rad/sample and the line of a machine's steady tone that lies on top of another signal.

    There is none if the signal itself is made of tones: if other lines than the tone's harmonics stand in the
    spectrum, or if only white noise is left without them.
    """
    # The spectrum is taken on an even grid, unless most of that grid would be empty.
    if not 2 * _MIN_CYCLES_UNAIDED <= times[-1] <= 2 * samples.size:
        return None
    grid = np.arange(round(times[-1]) + 1)
    resolution = 2 * np.pi / grid.size
    peaks = [
        peak for peak in _peaks(np.interp(grid, times, samples)) if peak >= _MIN_CYCLES_UNAIDED * resolution
    ]
    line = (
        find_hum(samples, times, peaks[0], 1, _WANDER + resolution / 2 / peaks[0]).get(1) if peaks else None
    )
    if not line or steadiness(line) < MIN_STEADINESS:
        return None
    # The line's phase drifts by as much as its frequency differs from the peak's, which is only known to a bin.
    phase, block = np.unwrap(np.angle(line.amplitude)), times[-1] / line.amplitude.size
    offsets = (phase[_BLOCKS_TIMED:] - phase[:-_BLOCKS_TIMED]) / (_BLOCKS_TIMED * block)
    omega = peaks[0] + float(offsets.mean())
    if offsets.std() > MAX_MACHINE_WANDER * omega:
        return None
    harmonics = find_hum(samples, times, omega)
    rest = samples - sum(each.wave for each in harmonics.values())
    own, left = (
        np.abs(fft.rfft(np.interp(grid, times, each) * hann(grid.size))) for each in (line.wave, rest)
    )
    is_chord = any(left[round(peak / resolution)] > MAX_OTHER_TONE_SHARE * own.max() for peak in peaks[1:])
    is_pulse = 2 in harmonics and harmonics[2].wave.std() > MAX_SECOND_HARMONIC_SHARE * line.wave.std()
    has_signal = rest.std() > max(1.5 * estimate_sigma(rest[None]).item(), 0.05 * line.wave.std())
    return (omega, line) if has_signal and not (is_chord or is_pulse) else None
