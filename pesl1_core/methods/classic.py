"""The baselines of the note's Table 1, with that table's settings. They are also examples of `threshold_rule`."""

from dataclasses import replace

from ..thresholds import least_sure_threshold, minimax_factor, universal_factor
from ..validation import Array
from .base import CLASSIC
from .rules import NoisyBand
from .threshold_rule import threshold_rule


@threshold_rule(label="Universal threshold", wavelet="sym4", level=5, shifts=1, vectorised=True)
def universal(band: NoisyBand) -> Array:
    """Soft threshold at σ√(2 ln K), about the largest value that noise alone reaches in a band."""
    return band.sigma * universal_factor(band.size)


@threshold_rule(label="Minimax threshold", wavelet="sym8", level=5, shifts=1, vectorised=True)
def minimaxi(band: NoisyBand) -> Array:
    """Soft threshold with the least error in the worst case; it is lower than the universal one."""
    return band.sigma * minimax_factor(band.transform_size)


@threshold_rule(label="SURE threshold", wavelet="sym8", level=5, shifts=1, vectorised=True)
def rigrsure(band: NoisyBand) -> Array:
    """In each band, the soft threshold with the least estimated error, by Stein's unbiased estimate."""
    return least_sure_threshold(band.coefficients, band.sigma)


@threshold_rule(name="three-sigma", wavelet="bior4.4", level=6, shifts=1, mode="hard", vectorised=True)
def three_sigma(band: NoisyBand) -> Array:
    """Hard threshold at 3σ: a coefficient is kept whole or dropped."""
    return 3 * band.sigma


BASELINES = tuple(replace(rule, group=CLASSIC) for rule in (universal, minimaxi, rigrsure, three_sigma))
