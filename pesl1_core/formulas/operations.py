"""All that a formula can name and do, and how its tree is worked out.

A value is an array whose last axis runs over a band's coefficients. It has length K if the value differs from one
coefficient to the next, as `abs(w)` does, and otherwise length 1. The axes before it run over signals and shifts.
"""

from collections.abc import Callable, Mapping
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from ..projections import ball_thresholds
from ..thresholds import least_sure_threshold
from ..validation import Array


class Node(NamedTuple):
    """A number, a variable, or an operation on its `arguments`.

    `name` is "number", or a key of `VARIABLES`, `OPERATORS` or `FUNCTIONS`.
    """

    name: str
    arguments: tuple["Node", ...] = ()
    number: float = 0.0


class Variable(NamedTuple):
    """`read` takes the value from a `NoisyBand`."""

    meaning: str
    latex: str
    read: Callable[[Any], Any]


class Function(NamedTuple):
    """A function, with one of `forms` for each number of arguments that it takes.

    A form is keyed by a letter for each argument: "w" must have a value for each coefficient, "1" must be one
    number for the band, and "x" may be either. A form of only "x" works on each value, and any other form gives
    one number for the band. If it `sees_band`, the function gets the coefficients before its arguments.
    """

    usage: str
    meaning: str
    forms: Mapping[str, Callable[..., Any]]
    sees_band: bool = False

    def form(self, count: int) -> str | None:
        return next((letters for letters in self.forms if len(letters) == count), None)


def _over_the_band(summary: Callable[..., Any]) -> Callable[[Array], Array]:
    return partial(summary, axis=-1, keepdims=True)


def _quantile(values: Array, share: Array) -> Array:
    """As `np.quantile`, but each band may have a share of its own."""
    if not np.all((share >= 0) & (share <= 1)):
        raise ValueError("the second argument of quantile must lie between 0 and 1, such as 0.95")
    place = np.broadcast_to(share * (values.shape[-1] - 1), (*values.shape[:-1], 1))
    ordered = np.sort(values, axis=-1)
    below, above = (np.take_along_axis(ordered, to(place).astype(int), -1) for to in (np.floor, np.ceil))
    return np.where(below == above, below, below + (place % 1) * (above - below))


def _ball(coefficients: Array, radius: Array) -> Array:
    if not np.all(radius >= 0):
        raise ValueError("the radius in ball(d) must be 0 or more")
    return ball_thresholds(coefficients, radius)


def _sure(coefficients: Array, sigma: Array) -> Array:
    if not np.all(np.isfinite(sigma) & (sigma >= 0)):
        raise ValueError("the σ in sure(sigma) must be a finite number of 0 or more")
    return least_sure_threshold(coefficients, sigma)


VARIABLES = {
    "sigma": Variable("the noise's standard deviation in the band", r"\sigma", attrgetter("sigma")),
    "w": Variable("the band's coefficients", "w", attrgetter("coefficients")),
    "K": Variable("how many coefficients the band has", "K", attrgetter("size")),
    "j": Variable("the band's index; 1 is the finest", "j", attrgetter("index")),
    "L": Variable("how many bands are thresholded", "L", attrgetter("level")),
    "N": Variable("how many samples the signal has", "N", attrgetter("signal_size")),
    "pi": Variable("3.14159…", r"\pi", lambda _band: np.pi),
}

OPERATORS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "negative": np.negative,
}

FUNCTIONS = {
    "sqrt": Function("sqrt(x)", "the square root", {"x": np.sqrt}),
    "log": Function("log(x)", "the natural logarithm", {"x": np.log}),
    "log2": Function("log2(x)", "the logarithm to base 2", {"x": np.log2}),
    "log10": Function("log10(x)", "the logarithm to base 10", {"x": np.log10}),
    "exp": Function("exp(x)", "the exponential", {"x": np.exp}),
    "abs": Function("abs(x)", "the magnitude", {"x": np.abs}),
    "max": Function(
        "max(abs(w)) or max(x, y)",
        "the largest value in the band, or the larger of two",
        {"w": _over_the_band(np.max), "xx": np.maximum},
    ),
    "min": Function(
        "min(abs(w)) or min(x, y)",
        "the smallest value in the band, or the smaller of two",
        {"w": _over_the_band(np.min), "xx": np.minimum},
    ),
    "sum": Function("sum(abs(w))", "the sum over the band", {"w": _over_the_band(np.sum)}),
    "mean": Function("mean(abs(w))", "the mean over the band", {"w": _over_the_band(np.mean)}),
    "median": Function("median(abs(w))", "the median over the band", {"w": _over_the_band(np.median)}),
    "std": Function("std(w)", "the standard deviation over the band", {"w": _over_the_band(np.std)}),
    "quantile": Function(
        "quantile(abs(w), 0.95)", "the value under which this share of the band lies", {"w1": _quantile}
    ),
    "ball": Function(
        "ball(d)", "the θ that projects the band onto the ℓ1-ball of radius d", {"1": _ball}, sees_band=True
    ),
    "sure": Function(
        "sure(sigma)", "the soft θ with the least estimated error (SURE)", {"1": _sure}, sees_band=True
    ),
}


def evaluate(tree: Node, band: Any) -> Array:
    """The formula's value for a `NoisyBand`. An overflow gives infinity, and what is undefined gives NaN."""
    with np.errstate(all="ignore"):
        return _value(tree, band)


def _value(node: Node, band: Any) -> Any:
    if node.name == "number":
        return np.float64(node.number)
    if node.name in VARIABLES:
        return np.asarray(VARIABLES[node.name].read(band), np.float64)
    arguments = [_value(each, band) for each in node.arguments]
    if node.name in OPERATORS:
        return OPERATORS[node.name](*arguments)
    function = FUNCTIONS[node.name]
    work = function.forms[function.form(len(arguments)) or ""]
    return work(band.coefficients, *arguments) if function.sees_band else work(*arguments)
