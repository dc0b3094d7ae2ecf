"""The baselines of the note's Table 1: a threshold from the noise level, applied to each detail band."""

from collections.abc import Callable
from functools import partial

from ..thresholds import least_sure, minimax_factor, universal_factor
from ..transform import decompose, max_level
from ..validation import Array
from .bandwise import Noisy, Shrunk, shrink_bands, thresholded
from .base import CLASSIC, Method, Output, Trace

# (bands, σ of each, the number of coefficients in the whole transform) → θ of each band
Rule = Callable[[Array, Array, int], Array]

RULES: dict[str, Rule] = {
    "universal": lambda bands, sigma, total: sigma * universal_factor(bands.shape[1]),
    "minimaxi": lambda bands, sigma, total: sigma * minimax_factor(total),
    "rigrsure": lambda bands, sigma, total: least_sure(bands, sigma)[0],
    "three-sigma": lambda bands, sigma, total: 3 * sigma,
}


def _baseline(
    name: str, label: str, summary: str, table_wavelet: str, table_level: int = 5, table_mode: str = "soft"
) -> Method:
    """The method for one of `RULES`, with the settings of the note's table as its defaults."""

    def function(
        x: Array,
        trace: Trace | None,
        *,
        level: int | None = None,
        wavelet: str = table_wavelet,
        shifts: int = 1,
        sigma: float | None = None,
        gamma: float = 1.0,
        boundary: str = "symmetric",
        mode: str = table_mode,
        noise: str = "white",
    ) -> Output:
        level = level or min(table_level, max_level(x.shape[1]))
        bands = decompose(x, wavelet, level, shifts, boundary)
        total = sum(band.shape[-1] for band in [bands.low, *bands.details])

        def apply(band: Noisy) -> Shrunk:
            signals, phases, size = band.coefficients.shape
            threshold = RULES[name](band.coefficients.reshape(-1, size), band.sigma.repeat(phases), total)
            return thresholded(band.coefficients, gamma * threshold.reshape(signals, phases, 1), mode)

        return shrink_bands(x, trace, bands, partial(map, apply), sigma, noise)

    return Method(name, label, summary, function, CLASSIC)


BASELINES = (
    _baseline(
        "universal",
        "Universal threshold",
        "Soft threshold at σ√(2 ln K), about the largest value that noise alone reaches in a band.",
        table_wavelet="sym4",
    ),
    _baseline(
        "minimaxi",
        "Minimax threshold",
        "Soft threshold with the least error in the worst case; it is lower than the universal one.",
        table_wavelet="sym8",
    ),
    _baseline(
        "rigrsure",
        "SURE threshold",
        "In each band, the soft threshold with the least estimated error, by Stein's unbiased estimate.",
        table_wavelet="sym8",
    ),
    _baseline(
        "three-sigma",
        "Three sigma",
        "Hard threshold at 3σ: a coefficient is kept whole or dropped.",
        table_wavelet="bior4.4",
        table_level=6,
        table_mode="hard",
    ),
)
