"""Settings that are allowed but cannot work well, each with its reason and the options that mend it."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

import numpy as np

from ..bandwidth import estimate_bandwidth
from ..numerics.filter_banks import filter_bank
from ..results import Advice
from ..validation import Array
from .base import Method, deepest_useful_level

ORTHOGONAL_WAVELET = "sym4"
"""The wavelet that is offered in place of one that is far from orthogonal."""
MAX_MAGNIFICATION_FOR_SIGMA_RULES = 1.25
"""Warn if a filter bank magnifies a change to a band by more than this, and the rule's threshold follows from σ."""
MAX_MAGNIFICATION = 2.5
"""The same for every other rule."""
MAX_BAND_SIGMA_RATIO = 1.4
"""Warn if white noise is this many times as strong in a coarse band as in the finest, since one σ no longer serves."""
SPARE_LEVELS = 1
"""A projection may go this many levels deeper than the spectrum's L without a warning, as that L is a close call."""

_USUAL_LEVEL = 5  # stands for an automatic L
_DEEPEST_MEASURED = 7  # deeper filters are long, and tell nothing new


def cautions(method: Method, options: Mapping[str, Any], samples: Array) -> list[Advice]:
    """What is unwise in the checked `options` for one signal, in any units. Defaults never are."""
    level = options.get("level") or len(options.get("thresholds") or ())
    found = list(_about_the_wavelet(method, options, level or _USUAL_LEVEL))
    if level:
        cut = _about_the_cut(level, samples) if _projects(method, options) else []
        found += cut or _about_the_ends(method, options, level, samples.size)
    return found


def _projects(method: Method, options: Mapping[str, Any]) -> bool:
    """Whether the method projects its bands, as `manual` does until it is given thresholds."""
    return "projection" in method.options or (
        "thresholds" in method.options and not options.get("thresholds")
    )


def _about_the_wavelet(method: Method, options: Mapping[str, Any], level: int) -> Iterator[Advice]:
    if not (wavelet := options.get("wavelet")):
        return
    analysis, synthesis = _filter_norms(wavelet, min(level, _DEEPEST_MEASURED))
    magnification, spread = (analysis * synthesis).max(), analysis.max() / analysis[0]
    uses_sigma = "noise" in method.options
    if magnification > (MAX_MAGNIFICATION_FOR_SIGMA_RULES if uses_sigma else MAX_MAGNIFICATION):
        reason = (
            f"it magnifies what thresholding does to a band up to {magnification:.1f} times, "
            "which can spoil the result"
        )
    elif uses_sigma and spread > MAX_BAND_SIGMA_RATIO and options.get("noise") != "coloured":
        reason = f"noise is up to {spread:.1f} times as strong in its coarse bands as this method assumes"
    else:
        return
    yield Advice(f"The wavelet {wavelet} is far from orthogonal: {reason}.", {"wavelet": ORTHOGONAL_WAVELET})


@cache
def _filter_norms(wavelet: str, level: int) -> tuple[Array, Array]:
    """The norms of the filters that lead to each detail band, and back. All are 1 for an orthogonal wavelet."""

    def norms(low: Array, high: Array) -> Iterator[float]:
        cascade = np.ones(1)
        for j in range(level):
            stretch = np.eye(1, 2**j)[0]
            yield float(np.linalg.norm(np.convolve(cascade, np.kron(high, stretch))))
            cascade = np.convolve(cascade, np.kron(low, stretch))

    bank = filter_bank(wavelet)
    return (
        np.fromiter(norms(bank.analysis_low, bank.analysis_high), float),
        np.fromiter(norms(bank.synthesis_low, bank.synthesis_high), float),
    )


def _about_the_cut(level: int, samples: Array) -> list[Advice]:
    """Warn if L is too deep. A projection leaves next to nothing of a band, whether that holds noise or signal."""
    best = estimate_bandwidth(samples).level
    if level <= best + SPARE_LEVELS:
        return []
    text = (
        f"L = {level} cuts into the signal: the projection all but empties each band above π/{2**level}, "
        f"and the spectrum shows signal up to about π/{2**best}."
    )
    return [Advice(text, {"level": best})]


def _about_the_ends(method: Method, options: Mapping[str, Any], level: int, length: int) -> list[Advice]:
    wavelet = options.get("wavelet") or method.options.get("wavelet")
    if not wavelet or level <= (deepest := deepest_useful_level(length, wavelet)):
        return []
    text = (
        f"L = {level} is too deep for {wavelet} on {length:,} samples: past L = {deepest} the wavelet is longer "
        "than the signal, so every coefficient depends on how the ends are extended."
    )
    mended = {"level": deepest, "thresholds": (options.get("thresholds") or ())[:deepest]}
    return [Advice(text, {name: value for name, value in mended.items() if options.get(name)})]
