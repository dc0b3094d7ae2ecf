"""A method as it enters a comparison: with its own defaults, and `formula` with the visitor's formula."""

from collections.abc import Iterable
from functools import lru_cache

from pesl1_core import METHODS, threshold_rule
from pesl1_core.formulas import parse
from pesl1_core.methods import formula
from pesl1_core.methods.base import Method
from pesl1_core.methods.formula import StartingPoint

from . import state
from .settings import MODE, RULE


def takes_formula(method: str) -> bool:
    return "rule" in METHODS[method].options


def written_formula() -> StartingPoint:
    """The formula and the thresholding in the address, or else the defaults. The formula may be faulty."""
    defaults = formula.METHOD.options
    return StartingPoint(state.get(RULE) or defaults["rule"], state.get(MODE) or defaults["mode"])


def entrant(method: str) -> Method:
    """Raises a `FormulaError` if it takes a formula that cannot be read."""
    return _as_method(written_formula()) if takes_formula(method) else METHODS[method]


def for_a_job(methods: Iterable[Method]) -> tuple[str | Method, ...]:
    """A job's process has the registry too, so its methods go by name. A rule's function might not pickle."""
    return tuple(method.name if METHODS[method.name] is method else method for method in methods)


@lru_cache(maxsize=128)  # results are cached by method, so one formula must stay one method
def _as_method(written: StartingPoint) -> Method:
    label = f"Formula θ = {parse(written.rule).text}" + f", {written.mode}" * (written.mode != "soft")
    return threshold_rule(written.rule, name=formula.METHOD.name, label=label, mode=written.mode)
