"""Three classic rules that the note's table lacks: `bayes`, `block-js` and `fdr`. Each follows its own paper.

MATLAB's `wdenoise` offers rules of the same names, and these take their default wavelet and depth from it. Their
results were not compared with MATLAB's, and `fdr` is known to differ: it tests all detail bands together and so
has one threshold, where MATLAB finds one for each level.
"""

from collections.abc import Callable
from functools import partial

from ..transform import decompose
from ..validation import Array
from .bandwise import Shrinker, shrink_bands
from .base import CLASSIC, Method, Output, Trace, deepest_useful_level
from .bayes import posterior_medians
from .block_js import block_james_stein
from .fdr import false_discovery


def _by_rule(
    rule_for: Callable[[int], Shrinker],
    x: Array,
    trace: Trace | None,
    *,
    level: int | None = None,
    wavelet: str = "sym4",
    shifts: int = 1,
    sigma: float | None = None,
    boundary: str = "symmetric",
    noise: str = "white",
) -> Output:
    """Denoise each row of `x`. `rule_for` takes the number of samples, and returns the rule for the bands."""
    bands = decompose(x, wavelet, level or deepest_useful_level(x.shape[1], wavelet), shifts, boundary)
    return shrink_bands(x, trace, bands, rule_for(x.shape[1]), sigma, noise)


def _method(name: str, label: str, summary: str, rule_for: Callable[[int], Shrinker]) -> Method:
    """Make a method. Results hold their method and can be pickled, so `rule_for` cannot be a lambda or closure."""
    return Method(name, label, summary, partial(_by_rule, rule_for), CLASSIC)


def _bayes(_length: int) -> Shrinker:
    return posterior_medians


def _block_js(length: int) -> Shrinker:
    return partial(block_james_stein, length=length)


def _fdr(_length: int) -> Shrinker:
    return false_discovery


METHODS = (
    _method(
        "bayes",
        "Empirical Bayes",
        "Each band learns how rare its signal is, and each coefficient becomes its posterior median.",
        _bayes,
    ),
    _method(
        "block-js",
        "Block James–Stein",
        "Neighbouring coefficients are shrunk together, by how far their energy stands above the noise's.",
        _block_js,
    ),
    _method(
        "fdr",
        "False discovery rate",
        "One hard threshold for all bands, the lowest at which about 5 % of the survivors are expected to be noise.",
        _fdr,
    ),
)
