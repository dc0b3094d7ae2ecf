"""What the decision is told about the samples, and about each model of their noise.

A model is tried with a cheap pilot estimate. If it is right, what the pilot removes looks like its noise: as strong as
it says everywhere, with the correlation that it says, and unrelated to what is kept. Signal that is taken for noise
leaves quiet gaps, repeats itself, or follows the estimate's edges.

No feature depends on the samples' units or sign. Changing one needs `make train`, and a test fails until then.
"""

import numpy as np
import pywt
from numpy.typing import ArrayLike
from scipy import fft, ndimage

from ..sigma import GAUSSIAN_MEDIAN
from ..validation import Array, Floats, Integers
from .model import NoiseModel
from .pilot import WAVELET, band_sigmas, pilot
from .proposals import PROPOSERS, Survey
from .stft import excerpt_places, frequencies, spectrogram

MAX_EXCERPTS, EXCERPT_SIZE = 6, 2048
"""The evidence comes from at most this many excerpts of this many samples."""
BANDS = 6
"""The finest wavelet bands, whose strengths are compared with the model's."""
MAX_LEVELS_COUNTED = 48
"""More distinct values than this say nothing about the noise, only about the digits that were stored."""
_TINY = 1e-30


def _places(samples: Array) -> Integers:
    places = excerpt_places(samples)
    if places.size <= MAX_EXCERPTS * EXCERPT_SIZE:
        return places
    pieces = places.ravel()[: places.size // EXCERPT_SIZE * EXCERPT_SIZE].reshape(-1, EXCERPT_SIZE)
    return pieces[np.linspace(0, len(pieces) - 1, MAX_EXCERPTS).round().astype(int)]


def _log(ratio: ArrayLike) -> Floats:
    """A logarithm that is plain near a ratio of 1, and flattens out far from it."""
    return np.arcsinh(np.log(np.asarray(ratio) + _TINY).clip(-14, 14))


def _standardised(values: Floats) -> Floats:
    """Each row with mean 0 and variance 1."""
    values = values - values.sum(axis=-1, keepdims=True) / values.shape[-1]
    return values / np.sqrt(np.vecdot(values, values)[..., None] / values.shape[-1] + _TINY)


def _quantiles(values: Floats, shares: list[float]) -> Floats:
    return np.sort(values)[..., (np.array(shares) * values.shape[-1]).astype(int)]


def _distribution(values: Floats) -> Floats:
    """For each row: its skew and kurtosis without the far tail, and four quantiles of its size beside a Gaussian's."""
    z = _standardised(values)
    inner = _standardised(z.clip(-3.5, 3.5))
    squares, n = inner * inner, z.shape[1]
    sizes = _quantiles(np.abs(z), [0.15, 0.5, 0.98, 1 - 0.5 / n]) / [0.189, GAUSSIAN_MEDIAN, 2.33, 3.3]
    moments = [np.abs(np.vecdot(squares, inner)) / n, np.log(np.vecdot(squares, squares) / (3 * n) + 0.01)]
    return np.concatenate([*moments, np.log(sizes + 0.05).ravel()])


def _autocorrelations(values: Floats) -> Floats:
    """Of each standardised row, at the lags up to half its length, and at least up to 40."""
    n = values.shape[1]
    size = fft.next_fast_len(max(n + n // 2, n + 41), real=True)
    spectra = fft.rfft(values.astype(np.float32), size)
    return fft.irfft(spectra.real**2 + spectra.imag**2, size)[:, : max(n // 2, 41)] / n


def about_the_samples(survey: Survey, hold: float) -> Floats:
    """What holds whatever the noise is: the length, the distribution of the values and their steps, and the floor."""
    rows = survey.samples[_places(survey.samples)]
    values, n = rows.ravel(), rows.size
    steps, bends = np.diff(rows).ravel(), np.diff(rows, 2).ravel()
    by_order = [values.var(), *(np.mean(np.diff(rows, k) ** 2) / c for k, c in ((1, 2), (2, 6), (4, 70)))]
    ordered = np.sort(values)
    gaps = np.diff(ordered)
    levels = min(1 + int(np.count_nonzero(gaps)), MAX_LEVELS_COUNTED)
    return np.concatenate([
        [np.log(n / 500), 8 / n**0.5, hold > 1, survey.rounding is not None, survey.weight_of_white],
        [np.mean(steps == 0), np.log(levels / min(n, MAX_LEVELS_COUNTED)), gaps.max() / (gaps.sum() + _TINY)],
        [4 * survey.white.standard_error, np.mean(steps[1:] * steps[:-1] < 0), abs(np.mean(np.sign(steps)))],
        np.arcsinh([survey.envelope.evidence / 4 if survey.envelope else 0.0]),
        _log(np.array(by_order) / survey.white.sigma**2),
        _log(np.array(by_order[1:]) / (np.array(by_order[:-1]) + _TINY)),
        _distribution(np.array([values[: bends.size], steps[: bends.size], bends])),
    ])  # fmt: skip


def _by_band(rows: Floats, model: NoiseModel) -> Floats:
    """The lower quartile, median and root mean square of each band over the model's, and how the median grows."""
    levels = min(BANDS, rows.shape[1].bit_length() - 3)
    found, low = np.zeros((3, BANDS)), rows
    for level, sigma in enumerate(band_sigmas(model.colour)[:levels]):
        low, detail = pywt.dwt(low, WAVELET)
        sizes = np.sort(np.abs(detail), axis=None) / sigma
        n = sizes.size
        found[:, level:] = np.array(
            [sizes[n // 4] / 0.319, sizes[n // 2] / GAUSSIAN_MEDIAN, np.sqrt(sizes @ sizes / n)]
        )[:, None]
    return np.concatenate([2 * _log(found).ravel(), 2 * _log(found[1, 1:4] / (found[1, :3] + _TINY))])


def _in_frames(rows: Floats, model: NoiseModel, width: int) -> Floats:
    """How much of the time-frequency plane is quieter than the model says, and its level in four ranges of frequency.

    Noise fills the whole plane, whereas a signal leaves gaps between its knocks or its sinusoids.
    """
    power = model.colour.at(frequencies(width))
    relative = spectrogram(rows, width) / power + 1e-3
    quiet = np.exp(-5 * np.minimum(relative, 9)).mean(axis=0)  # 1/6 on average, for the model's noise
    log = np.log(relative) + np.euler_gamma
    by_bin, by_frame = log.mean(axis=0), log @ power / power.sum()
    starts = np.arange(4) * by_bin.size // 4
    by_range = np.add.reduceat(by_bin, starts) / np.diff(starts, append=by_bin.size)
    spread = [
        np.log(6 * quiet @ power / power.sum() + 0.01) * 3,
        by_frame.min(),
        by_frame.std(),
        by_bin.min(),
    ]
    return np.arcsinh(np.concatenate([by_range, spread]))


def _about_the_residual(removed: Floats, kept: Floats, model: NoiseModel) -> Floats:
    """Whether what the pilot removed is as the model says, and has nothing to do with what it kept."""
    n, sizes = removed.size, np.abs(removed)
    slope = np.gradient(kept)
    series = [
        removed,
        np.sign(removed),
        sizes,
        kept,
        np.sqrt(np.abs(slope)),
        np.sqrt(np.abs(np.gradient(slope))),
    ]
    z = _standardised(np.array(series))
    of_values, of_signs, of_sizes = _autocorrelations(z[:3])
    expected = fft.irfft(model.colour.power(129))[:5]
    with_kept = z[3:] @ z[2] / n
    # A sawtooth or a relaxation rises and falls at different speeds, and independent noise does not.
    rises = _standardised(np.diff(z[0])).clip(-4, 4)
    loudness = [ndimage.uniform_filter1d(removed * removed, min(span, n // 2)) for span in (12, 96)]
    return np.concatenate([
        3 * (of_values[1:5] - expected[1:]),
        3 * (of_signs[1:3] - 2 / np.pi * np.arcsin(expected[1:3].clip(-1, 1))),
        4 * np.array([of_sizes[1], of_sizes[2], of_sizes[3:8].mean(), of_sizes[8:40].mean(), of_sizes[2:12].min()]),
        [3 * of_values[5:].max(), 3 * of_sizes[5:].max(), 4 * abs(with_kept[0]), *(4 * with_kept[1:])],
        [2 * abs(rises * rises @ rises) / n, 3 * abs(z[0, 1:] @ z[2, :-1] - z[0, :-1] @ z[2, 1:]) / n],
        _log(np.array([removed @ removed / n, np.var(kept)])),
        _log(np.maximum(_quantiles(np.array(loudness), [0, 0.1, 0.95]), 0)).ravel(),
        _distribution(removed[None]),
    ])  # fmt: skip


def about_a_model(name: str, model: NoiseModel, survey: Survey) -> Floats:
    """The evidence on the `model` that the proposer of this `name` made of the survey's samples."""
    samples, places = survey.samples, _places(survey.samples)
    rows = model.stabilise(samples)[places] / model.sigma
    rows = (rows - rows.mean(axis=1, keepdims=True)).clip(-1e12, 1e12)
    split = pilot(rows, model.colour)
    sigmas = model.sigmas_at(samples)
    sigmas = sigmas if sigmas.size == 1 else sigmas[places].ravel()
    variance, tail = sigmas @ sigmas / sigmas.size, np.zeros(1) if model.tail is None else model.tail
    relative_tail = np.abs(tail) / (model.sigma * (1 if model.envelope is None else model.envelope))
    longest = rows.shape[1] // 2 * 2
    return np.concatenate([
        [name == each for each in PROPOSERS],
        [model.discrete == "rounded", model.envelope is not None, 4 * model.standard_error],
        _log([variance / survey.white.sigma**2, variance / samples.var()]),
        _log(_quantiles(sigmas, [0.05, 0.5, 0.99]) / (variance**0.5 + _TINY)),
        _log(model.colour.at(np.pi * np.array([0.02, 0.1, 0.3, 0.6, 0.95]))),
        [np.log1p(10 * np.mean(relative_tail**2)), np.log1p(relative_tail.max())],
        [np.log(split.cost + 0.01), *np.log(split.costs + 0.01)],
        _log([split.detail / 4, split.swing / 4]),
        _log(split.slowest),
        _by_band(rows, model),
        *(_in_frames(rows, model, min(width, longest)) for width in (32, 256)),
        _about_the_residual(split.removed.ravel(), (rows - split.removed).ravel(), model),
    ])  # fmt: skip


def gather_evidence(survey: Survey, proposals: dict[str, NoiseModel], hold: float) -> Floats:
    """A row for each proposal: the evidence on it, on the plain model, and on the samples."""
    own = np.array([about_a_model(name, model, survey) for name, model in proposals.items()])
    shared = np.concatenate(
        [own[0], about_the_samples(survey, hold), [name in proposals for name in PROPOSERS]]
    )
    return np.hstack([own, np.tile(shared, (len(own), 1))]).clip(-6, 6).astype(np.float32)
