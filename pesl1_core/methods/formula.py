"""The method whose threshold is a formula of the caller's, and formulas to start from."""

from typing import NamedTuple

from ..validation import Array
from .base import OWN, Method, Output, Trace
from .rules import apply_rule
from .threshold_rule import formula_rule


class StartingPoint(NamedTuple):
    """A known rule as a formula, with the kind of thresholding that it is meant for."""

    rule: str
    mode: str = "soft"


STARTING_POINTS = {
    "Two sigma": StartingPoint("2*sigma"),
    "The note's ball": StartingPoint("ball(sum(abs(w))/(K+1))"),
    "A larger ball": StartingPoint("ball(sum(abs(w))/10)"),
    "Universal": StartingPoint("sigma*sqrt(2*log(K))"),
    "Minimax": StartingPoint("sigma*(0.3936+0.1829*log2(N))"),
    "SURE": StartingPoint("sure(sigma)"),
    "Three sigma, hard": StartingPoint("3*sigma", "hard"),
    "BayesShrink": StartingPoint("sigma^2/sqrt(max(mean(w^2)-sigma^2, 0))"),
    "Keep the largest 5 %": StartingPoint("quantile(abs(w), 0.95)", "hard"),
}


def formula(
    x: Array,
    trace: Trace | None,
    units: Array,
    *,
    rule: str = STARTING_POINTS["Two sigma"].rule,
    level: int | None = None,
    wavelet: str = "farras",
    shifts: int = 10,
    sigma: float | None = None,
    boundary: str = "symmetric",
    mode: str = "soft",
    noise: str = "white",
) -> Output:
    """Threshold each band at the value of the formula `rule`, by default in the transform of `pes-wavelet`."""
    return apply_rule(
        formula_rule(rule),
        x,
        trace,
        units,
        level=level,
        wavelet=wavelet,
        shifts=shifts,
        sigma=sigma,
        boundary=boundary,
        mode=mode,
        noise=noise,
    )


METHOD = Method(
    "formula",
    "Your formula",
    "Each detail band is thresholded at the θ that your formula gives.",
    formula,
    OWN,
)
