"""Test signals, the noise that is added to them, and the SNR that measures the outcome."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pywt.data
from numpy.typing import ArrayLike

from . import validation
from .numerics.scaling import power_of_two_below
from .validation import Array

NOISE_KINDS = ("white", "coloured", "impulsive", "counts", "band-limited", "hum")
RATE, MAINS = 500.0, 50.0
"""The test signals' samples a second, and their hum's frequency, in Hz."""
RECORDED_LENGTHS = {"ecg": 1024}

_PLACES = (0.10, 0.13, 0.15, 0.23, 0.25, 0.40, 0.44, 0.65, 0.76, 0.78, 0.81)
_AR_COEFFICIENT = 0.7
_AMPLIFIER = (4, 0.2)  # a Butterworth filter's order and cut-off
_HUM = {1: 1.3, 3: 0.45}  # amplitudes by harmonic; white noise makes up the rest
_BACKGROUND = 0.02
_IMPULSE_SHARE, _IMPULSE_SIZE = 0.02, 10.0


def _blocks(n: int) -> Array:
    """MATLAB's variant, which the note's table uses: the tenth step is 5.1, not the textbook's 2.1."""
    heights = (4, -5, 3, -4, 5, -4.2, 2.1, 4.3, -3.1, 5.1, -4.2)
    t, signal = np.linspace(0, 1, n), np.zeros(n)
    for place, height in zip(_PLACES, heights, strict=True):
        signal += height * (1 + np.sign(t - place)) / 2
    return signal


def _heavy_sine(n: int) -> Array:
    t = np.linspace(0, 1, n)
    return 4 * np.sin(4 * np.pi * t) - np.sign(t - 0.3) - np.sign(0.72 - t)


def _piece_regular(n: int) -> Array:
    """WaveLab's signal. PyWavelets fails at some lengths; those are cut from the next one that works."""
    for length in range(n, n + 10):
        try:
            return pywt.data.demo_signal("Piece-Regular", length)[:n]
        except ValueError:
            continue
    raise ValueError(f"PyWavelets cannot make piece-regular with {n} samples; try another length.")


def _times(n: int) -> Array:
    return np.arange(1, n + 1) / n


def _bumps(n: int) -> Array:
    """Donoho and Johnstone (1994)."""
    heights = (4, 5, 3, 4, 5, 4.2, 2.1, 4.3, 3.1, 5.1, 4.2)
    widths = (0.005, 0.005, 0.006, 0.01, 0.01, 0.03, 0.01, 0.01, 0.005, 0.008, 0.005)
    t, signal = _times(n), np.zeros(n)
    for place, height, width in zip(_PLACES, heights, widths, strict=True):
        signal += height / (1 + np.abs(t - place) / width) ** 4
    return signal


def _doppler(n: int) -> Array:
    """Donoho and Johnstone (1994)."""
    t = _times(n)
    return np.sqrt(t * (1 - t)) * np.sin(2 * np.pi * 1.05 / (t + 0.05))


def _ecg(n: int) -> Array:
    """The first `n` samples of PyWavelets' recording."""
    validation.whole_number(n, "n", validation.MIN_LENGTH, RECORDED_LENGTHS["ecg"], " for the recorded ecg")
    return pywt.data.ecg()[:n].astype(np.float64)


_MAKERS: dict[str, Callable[[int], Array]] = {
    "blocks": _blocks,
    "heavy-sine": _heavy_sine,
    "piece-regular": _piece_regular,
    "cusp": lambda n: np.sqrt(np.abs(_times(n) - 0.37)),
    "signal-1": lambda n: _blocks(n) + _heavy_sine(n),
    "signal-2": lambda n: _blocks(n) - _heavy_sine(n),
    "bumps": _bumps,
    "doppler": _doppler,
    "ecg": _ecg,
}


class _SignalNames(tuple[str, ...]):
    """The names that `make_signal` takes, as a tuple.

    Notes
    -----
    The first six are the signals of the note's Table 1. "blocks" is flat between jumps, "heavy-sine" is a sine
    with two jumps, "piece-regular" joins smooth pieces, and "cusp" has one sharp point. "signal-1" and "signal-2"
    are the sum and the difference of the first two. "bumps" has narrow peaks and "doppler" a falling frequency,
    both after Donoho and Johnstone (1994). "ecg" is PyWavelets' recorded electrocardiogram.

    Examples
    --------
    >>> from pesl1_core import SIGNALS, make_signal
    >>> SIGNALS[:4]
    ('blocks', 'heavy-sine', 'piece-regular', 'cusp')
    >>> {len(make_signal(name, 256)) for name in SIGNALS}
    {256}
    """


SIGNALS: tuple[str, ...] = _SignalNames(_MAKERS)


def make_signal(name: str, n: int = 1024) -> Array:
    """Return `n` samples of the clean test signal `name`, one of `SIGNALS`.

    Parameters
    ----------
    name : str
        The signal's name. `help(SIGNALS)` describes each.
    n : int
        The number of samples. The recorded "ecg" allows 16 to 1024.

    Returns
    -------
    ndarray
        The samples, as float64.

    Examples
    --------
    The cusp is √|t − 0.37|, for t = 1/n, 2/n, … 1.

    >>> from pesl1_core import make_signal
    >>> cusp = make_signal("cusp", 100)
    >>> cusp.shape, cusp[[36, 61]]
    ((100,), array([0. , 0.5]))
    """
    return _MAKERS[validation.choice(name, "signal", SIGNALS)](validation.whole_number(n, "n", 1))


def noise_sigma(clean: Array, fraction: float) -> Array:
    """σ = fraction × max(v), as in the note. A signal that never rises above 0 takes max|v| instead."""
    peak = clean.max(axis=-1, keepdims=True)
    return fraction * np.where(peak > 0, peak, -clean.min(axis=-1, keepdims=True))


def add_noise(clean: ArrayLike, fraction: float, rng: Any = None, *, kind: str = "white") -> Array:
    """Return `clean` plus noise with σ = `fraction` × max(clean), along the last axis.

    Parameters
    ----------
    clean : array_like
        One signal, or one in each row.
    fraction : float
        0.1 is the note's "10 %".
    rng : int, Generator or None
        A seed or generator; None gives new noise every time.
    kind : {"white", "coloured", "impulsive", "counts", "band-limited", "hum"}
        Independent Gaussian samples; AR(1) noise with coefficient 0.7; Gaussian noise in which 2 % of the
        samples are ten times as large; scaled Poisson counts; noise behind a low-pass filter at 0.2π; or
        50 Hz at 500 samples a second, with its third harmonic and a little white noise. All have the same σ.

    Returns
    -------
    ndarray
        The noisy samples, in the shape of `clean`.

    Examples
    --------
    >>> import numpy as np
    >>> from pesl1_core import add_noise
    >>> noisy = add_noise(np.full(10_000, 5.0), 0.1, rng=0)
    >>> print(f"{noisy.mean():.1f} ± {noisy.std():.1f}")
    5.0 ± 0.5
    """
    signal = validation.real_array(clean, "clean")
    sigma = noise_sigma(signal, validation.non_negative(fraction, "fraction"))
    kind = validation.choice(kind, "noise kind", NOISE_KINDS)
    if kind == "counts":
        return _counted(signal, sigma, validation.generator(rng))
    return signal + sigma * _unit_noise(signal.shape, kind, validation.generator(rng))


def _counted(signal: Array, sigma: Array, rng: np.random.Generator) -> Array:
    """Counts of a size that gives this σ on average. A signal that goes below 0 is counted from below its minimum."""
    low, span = signal.min(axis=-1, keepdims=True), np.ptp(signal, axis=-1, keepdims=True)
    base = np.where(low >= 0, 0, low - _BACKGROUND * np.maximum(span, -low))
    mean = (signal - base).mean(axis=-1, keepdims=True)
    countable = sigma > 1e-8 * mean  # fainter noise would need more counts than can be drawn
    unit = np.where(countable, sigma * (sigma / np.where(countable, mean, 1)), np.inf)
    counts = rng.poisson((signal - base) / unit)
    return np.where(countable, base + np.where(countable, unit, 0) * counts, signal)


def _band_limited(shape: tuple[int, ...], rng: np.random.Generator) -> Array:
    from scipy.signal import butter, lfilter

    taps, run_in = butter(*_AMPLIFIER), 200
    noise = lfilter(*taps, rng.standard_normal((*shape[:-1], shape[-1] + run_in)))[..., run_in:]
    return noise / np.linalg.norm(lfilter(*taps, np.eye(run_in)[0]))


def _hum(shape: tuple[int, ...], rng: np.random.Generator) -> Array:
    phase = 2 * np.pi * (MAINS / RATE * np.arange(shape[-1]) + rng.random((*shape[:-1], 1)))
    hiss = np.sqrt(1 - sum(size**2 for size in _HUM.values()) / 2) * rng.standard_normal(shape)
    return sum((size * np.sin(order * phase) for order, size in _HUM.items()), hiss)


def _unit_noise(shape: tuple[int, ...], kind: str, rng: np.random.Generator) -> Array:
    if kind in ("band-limited", "hum"):
        return (_hum if kind == "hum" else _band_limited)(shape, rng)
    noise = rng.standard_normal(shape)
    if kind == "coloured":
        from scipy.signal import lfilter

        noise[..., 1:] *= np.sqrt(1 - _AR_COEFFICIENT**2)
        return lfilter([1.0], [1.0, -_AR_COEFFICIENT], noise)
    if kind == "impulsive":
        noise[rng.random(shape) < _IMPULSE_SHARE] *= _IMPULSE_SIZE
        return noise / np.sqrt(1 + _IMPULSE_SHARE * (_IMPULSE_SIZE**2 - 1))
    return noise


def snr(clean: ArrayLike, estimate: ArrayLike) -> Any:
    """Return the signal-to-noise ratio of an estimate in dB: 20 log10(‖clean‖ / ‖clean − estimate‖).

    Parameters
    ----------
    clean : array_like
        The true signal, along the last axis.
    estimate : array_like
        A noisy or denoised version of it, or one such version in each row.

    Returns
    -------
    float or ndarray
        The ratio, or one for each row. It is infinite where the estimate equals the clean signal.

    Examples
    --------
    An error a tenth the size of the signal gives 20 dB.

    >>> from pesl1_core import snr
    >>> snr([6, 8], [6, 9])
    20.0
    """
    signal, guess = validation.real_array(clean, "clean"), validation.real_array(estimate, "estimate")
    if signal.shape != guess.shape[-signal.ndim :]:
        raise ValueError(f"clean has shape {signal.shape} but estimate has {guess.shape}; they must match.")
    scale = power_of_two_below(np.abs(signal).max(axis=-1, keepdims=True))
    size, error = (np.linalg.norm(part / scale, axis=-1) for part in (signal, signal - guess))
    with np.errstate(divide="ignore", invalid="ignore"):
        decibels = np.where(error == 0, np.inf, 20 * np.log10(size / error))
    return decibels if decibels.ndim else float(decibels)
