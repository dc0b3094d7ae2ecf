"""Experiments that know the clean signal: the output SNR as one setting varies."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..denoising import denoise
from ..methods.base import Method
from ..methods.classic import BASELINES
from ..methods.registry import resolve
from ..methods.rules import NoisyBand
from ..projections import project_epigraph, project_two_step
from ..sigma import median_sigma
from ..signals import add_noise, snr
from ..thresholds import shrink
from ..transform import decompose, max_level
from ..validation import Array
from .contest import Terms

_ITERATIONS = (1, 2, 3, 5, 8, 13, 20, 35, 60, 100, 170, 300, 550, 1000)
_THRESHOLD_STEPS = 200


@dataclass(frozen=True, eq=False)
class Sweep:
    """The SNR in dB at each of the rising `values` of a setting, and some values by name."""

    setting: str
    values: Array
    snr: Array
    marks: dict[str, float]

    @property
    def best(self) -> float:
        return float(self.values[self.snr.argmax()])

    def snr_at(self, value: float) -> float:
        return float(np.interp(value, self.values, self.snr))


def noise_sweep(
    clean: Array,
    fractions: Array,
    method: str | Method | None,
    seed: int,
    kind: str = "white",
    terms: Terms | None = None,
    **options: Any,
) -> Array:
    """The SNR at each noise level, with one draw of noise scaled to all of them. No method: the input SNR."""
    noisy = np.array([add_noise(clean, fraction, seed, kind=kind) for fraction in fractions])
    return snr(clean, (terms or Terms()).denoise(noisy, resolve(method), **options)[0] if method else noisy)


def depth_setting(method: str | Method) -> str | None:
    """The option that sets how much of the spectrum `method` treats, if it has one."""
    return next((name for name in ("level", "iterations") if name in resolve(method).options), None)


def depth_sweep(clean: Array, noisy: Array, method: str | Method, **options: Any) -> Sweep:
    """The SNR against L or the iteration count; the mark "automatic" is the method's own choice."""
    setting = depth_setting(method)
    if setting is None:
        raise ValueError(f"{resolve(method).name} has neither a level nor an iteration count to vary.")
    automatic = getattr(denoise(noisy, method, **options), setting)
    grid = range(1, max_level(noisy.size) - 1) if setting == "level" else _ITERATIONS
    values = sorted({*grid, automatic})
    scores = [snr(clean, denoise(noisy, method, **options, **{setting: value}).signal) for value in values]
    return Sweep(setting, np.array(values), np.array(scores), {"automatic": automatic})


def wavelet_map(
    clean: Array,
    draws: Array,
    method: str | Method,
    wavelets: Sequence[str],
    levels: Sequence[int],
    **options: Any,
) -> Array:
    """The mean SNR over the noisy rows of `draws`, for each wavelet (rows) and level (columns)."""

    def score(wavelet: str, level: int) -> float:
        return float(
            np.mean(snr(clean, denoise(draws, method, wavelet=wavelet, level=level, **options).signal))
        )

    return np.array([[score(wavelet, level) for level in levels] for wavelet in wavelets])


def threshold_sweep(clean: Array, noisy: Array, band: int, level: int) -> Sweep:
    """The SNR against the soft threshold of detail band `band`, with every other band at its own best.

    The transform is orthogonal (Farras, periodic; the length must be a multiple of 2^level), so the bands'
    errors add up. The marks are the thresholds of the projections and of the classic rules.
    """
    bands = decompose(np.array([clean, noisy]), "farras", level, 1, "periodic")
    pairs = [detail[:, 0] for detail in bands.details]
    others = sum(_errors(v, w, _grid(w)).min() for j, (v, w) in enumerate(pairs, 1) if j != band)
    truth, w = pairs[band - 1]
    sigma = median_sigma(pairs[0][1:])
    marks = {"two-step": project_two_step(w).threshold, "exact": project_epigraph(w).threshold}
    shown = NoisyBand(w, sigma, w.size, band, level, noisy.size, noisy.size)
    marks |= {rule.name: rule(shown).item() for rule in BASELINES}
    values = np.unique([*_grid(w), *marks.values()])
    error = _errors(truth, w, values) + others + np.sum((bands.low[0] - bands.low[1]) ** 2)
    return Sweep("threshold", values, 10 * np.log10(np.sum(clean**2) / error), marks)


def _grid(w: Array) -> Array:
    """Thresholds from 0 to past the largest coefficient, closest together where the best one tends to be."""
    return 1.05 * np.abs(w).max() * np.linspace(0, 1, _THRESHOLD_STEPS) ** 2


def _errors(truth: Array, w: Array, thresholds: Array) -> Array:
    return np.sum((shrink(w, thresholds[:, None]) - truth) ** 2, axis=1)
