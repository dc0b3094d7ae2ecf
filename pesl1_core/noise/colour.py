"""The spectrum of coloured noise: how much of the noise floor is noise.

At low frequencies the floor is mostly signal, and in a rough signal it is signal much higher up. So each band
offers a candidate spectrum, "the floor is noise down to here, and flat below", beside the candidate "white".
A small network, the spectrum selector, weighs them. `make train` fits it on simulated signals and noise.
"""

from dataclasses import replace

import numpy as np
from scipy import fft, ndimage

from ..numerics import network
from ..sigma import GAUSSIAN_MEDIAN
from ..validation import Array, Floats
from .floor import BANDS, EDGES, Floor
from .model import DYNAMIC_RANGE, NoiseModel, with_spectrum
from .pilot import pilot
from .stft import FIRST_BIN, spectrogram

ALL_NOISE_ABOVE = np.pi / 4
"""If the noise is coloured at all, the whole floor above this frequency is noise."""
MIN_COLOUR_CHI_SQUARE = 14.0
"""The χ² by which a spectrum must differ from white noise, with 5 % added to each band's standard error."""
_USUAL_LOG_STEP = 0.35
"""The change of the log power from band to band that is expected of noise."""
_PAUSE_WIDTH, _MIN_FRAMES = 256, 12  # samples in a frame that may be a pause, and frames needed to find some
_MAX_PAUSE_FACTOR = 3.0  # the factor by which the pauses may raise the variance


def _smoothed(log_power: Floats, error: Floats) -> Floats:
    """Each band leans on its neighbours as far as its own error calls for, unless a filter's edge lies between."""
    stiffness = 1 / (_USUAL_LOG_STEP**2 + np.diff(log_power) ** 2 / 4)
    steps, precision = np.diff(np.eye(log_power.size), axis=0), error**-2
    return np.linalg.solve(np.diag(precision) + steps.T @ (stiffness[:, None] * steps), precision * log_power)


def candidate_spectra(floor: Floor) -> Floats:
    """The noise's log power as [candidate, band]. Candidate k takes the floor for noise down to band k."""
    log = _smoothed(np.log(floor.power), floor.error)
    below = np.arange(log.size) < np.arange(log.size)[:, None]
    return np.where(below, np.minimum(log, log[:, None]), log)


def _shape_features(rows: Floats, floor: Floor) -> list[float]:
    """How unlike Gaussian noise the signal's bends are at three scales: sparse, lopsided, or repeating."""
    found: list[float] = []
    for lag in (1, 3, 8):
        smooth = ndimage.uniform_filter1d(rows[:4], lag)
        bends = smooth[:, 2 * lag :] - 2 * smooth[:, lag:-lag] + smooth[:, : -2 * lag]
        size = np.sqrt(np.mean(bends**2)) + 1e-30
        bends /= size
        usual = np.partition(np.abs(bends.ravel()), bends.size // 2)[bends.size // 2] / GAUSSIAN_MEDIAN + 1e-3
        expected = np.sqrt(np.interp(0.75 * np.pi / lag, floor.omega, floor.power) * 4 / lag) / size
        padded = fft.next_fast_len(2 * rows.shape[1], real=True)
        echoes = fft.irfft((np.abs(fft.rfft(bends, padded)) ** 2).sum(axis=0), padded)
        found += [-2 * np.log(usual), abs(np.mean(bends * bends * bends)), np.log(usual / expected)]
        found.append(3 * echoes[3 * lag + 4 : rows.shape[1]].max() / (echoes[0] + 1e-30))
    return found


def features(floor: Floor, rows: Array, white: NoiseModel) -> Floats:
    """What the selector is told. Nothing in it depends on the signal's units, offset or sign.

    The divisors and limits only bring each feature to about ±1. Changing any of them needs `make train`.
    """
    log = np.log(floor.power)
    whole = with_spectrum(floor.omega, log)
    other_powers = floor.mean, floor.in_short, floor.in_long
    by_band = [
        np.ones_like(log),
        np.clip(log - 2 * np.log(whole.sigma), -DYNAMIC_RANGE, DYNAMIC_RANGE) / 3,
        np.log1p(floor.power / white.sigma**2).clip(max=DYNAMIC_RANGE) / 3,
        np.append(log[1:] - log[:-1], 0).clip(-3, 3),
        np.minimum(floor.error, 1),
        2 * floor.share - 1,
        *(np.log1p((other / floor.power).clip(max=1e4)) / 2 for other in other_powers),
    ]
    padded = np.zeros((len(by_band), BANDS))
    padded[:, -log.size :] = by_band
    split = pilot(rows[:4] / whole.sigma, whole.colour)
    general = [
        np.log(rows.size / 1000) / 2,
        np.log1p(rows.var(axis=1).mean() / whole.sigma**2) / 2,
        4 * white.standard_error,
        *np.log([split.detail / 4 + 0.1, split.swing / 4 + 0.1]),
        *_shape_features(rows, floor),
    ]
    return np.concatenate([padded.ravel(), np.clip(general, -3, 3)], dtype=np.float32)


def _raised_to_the_pauses(rows: Floats, noise: NoiseModel) -> NoiseModel:
    """Raise the noise to its mean in the signal's pauses. Voices and traffic swell, so the floor is below that."""
    if rows.size < _PAUSE_WIDTH * _MIN_FRAMES:
        return noise
    power = noise.sigma**2 * noise.colour.power(_PAUSE_WIDTH // 2 + 1)[FIRST_BIN:-1]
    relative = spectrogram(rows, _PAUSE_WIDTH) / power
    loudness = np.log(relative + 0.1).mean(axis=1)
    by_bin = relative[loudness <= np.median(loudness)].mean(axis=0)
    return replace(noise, sigma=noise.sigma * float(np.clip(np.median(by_bin), 1, _MAX_PAUSE_FACTOR)) ** 0.5)


def select_spectrum(floor: Floor, rows: Array, white: NoiseModel) -> tuple[NoiseModel, float]:
    """The selector's coloured noise, and the weight that it gives to white noise instead."""
    net = network.load(__package__, "selector.npz")
    scores = network.scores(net, features(floor, rows, white) @ net["w0"] + net["b0"])
    # Keep the candidates that this length has, and "white", which comes last.
    scores = scores[-floor.omega.size - 1 :].astype(np.float64)
    weight_of_white = float(network.softmax(scores)[-1])
    scores[:-1][floor.omega > max(ALL_NOISE_ABOVE, floor.omega[0])] = -np.inf
    # The weights are sharpened: on a steep floor, even a small one for a timid candidate would pull the mean far down.
    log_power = network.softmax(2 * scores[:-1]) @ candidate_spectra(floor)
    if (
        np.sum((log_power - 2 * np.log(white.sigma)) ** 2 / (floor.error**2 + 0.05**2))
        < MIN_COLOUR_CHI_SQUARE
    ):
        weight_of_white = 1.0
    noise = with_spectrum(floor.omega, log_power, white.standard_error)
    return _raised_to_the_pauses(rows, noise), weight_of_white


def from_sample(sample: Array) -> NoiseModel:
    """The noise of which `sample`, with mean 0, is a recording: its mean power in each of the floor's bands.

    The sample is tapered at its ends only, which keeps a steep spectrum from leaking and wastes little of it.
    """
    n, variance = sample.size, float(np.mean(sample**2))
    taper = np.sin(np.pi / 2 * np.minimum(np.minimum(np.arange(n), np.arange(n)[::-1]) * 8 / n, 1)) ** 2
    energy = np.abs(fft.rfft(sample * taper))[1:] ** 2 / (taper @ taper) + 1e-30 * variance + 1e-300
    omega = 2 * np.pi / n * np.arange(1, energy.size + 1)
    # The lowest band takes in all that are narrower than four bins.
    starts = np.r_[0, omega.searchsorted(EDGES[:0:-1])]
    starts = np.unique(starts[(starts == 0) | (starts >= 4)])
    bins = np.diff(starts, append=energy.size)
    log, error = np.log(np.add.reduceat(energy, starts) / bins), np.sqrt(1.1 / bins)
    # The sample is white unless its bands' χ² is over three standard deviations above what chance gives.
    if np.sum(((log - np.log(variance + 1e-300)) / error) ** 2) < bins.size + 3 * np.sqrt(2 * bins.size):
        return NoiseModel(variance**0.5)
    noise = with_spectrum(np.add.reduceat(omega, starts) / bins, _smoothed(log + 0.5 / bins, error))
    return replace(noise, sigma=min(noise.sigma, variance**0.5))
