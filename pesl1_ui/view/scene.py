"""Cached calls into the core. All visitors share the results, so nothing may change them."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from pesl1_core import add_noise, estimate_bandwidth, make_signal, snr
from pesl1_core.bandwidth import Bandwidth
from pesl1_core.denoising import denoise_traced
from pesl1_core.methods.base import Method
from pesl1_core.results import Result
from pesl1_core.validation import Array

_clean = lru_cache(maxsize=16)(make_signal)


@dataclass(frozen=True)
class Scene:
    """A test signal with noise; `noise` is in percent."""

    signal: str
    noise: float
    seed: int
    length: int = 1024
    kind: str = "white"

    @property
    def clean(self) -> Array:
        return _clean(self.signal, self.length)

    @property
    def noisy(self) -> Array:
        return _noisy(self)

    @property
    def bandwidth(self) -> Bandwidth:
        return _bandwidth(self)

    def seen(self, **preprocessing: Any) -> Array:
        """The noisy signal as a method gets it, after this preprocessing by `denoise`. A θ of 0 changes nothing."""
        return (
            self.denoise("manual", thresholds=(0.0,), **preprocessing).signal if preprocessing else self.noisy
        )

    def bandwidth_seen(self, **preprocessing: Any) -> Bandwidth:
        return _bandwidth(self, **preprocessing)

    def denoise(self, method: str | Method, **options: Any) -> Result:
        return _denoise(self, method, **options)

    def snr(self, estimate: Array) -> float:
        return snr(self.clean, estimate)

    def share_between(self, low: Array, high: Array) -> float:
        """The share of the clean samples that lie between two curves."""
        return float(((low <= self.clean) & (self.clean <= high)).mean())

    def describe(self) -> str:
        return f"{self.signal}, {self.length} samples, {self.noise:g} % {self.kind} noise, seed {self.seed}"


@lru_cache(maxsize=64)
def _noisy(scene: Scene) -> Array:
    return add_noise(scene.clean, scene.noise / 100, scene.seed, kind=scene.kind)


@lru_cache(maxsize=64)
def _bandwidth(scene: Scene, **preprocessing: Any) -> Bandwidth:
    return estimate_bandwidth(scene.seen(**preprocessing))


@lru_cache(maxsize=128)
def _denoise(scene: Scene, method: str | Method, **options: Any) -> Result:
    return denoise_traced(scene.noisy, method, **options)
