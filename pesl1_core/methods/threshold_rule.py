"""`threshold_rule`, which turns a function or a formula into a method."""

import inspect
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NoReturn, overload

from .. import formulas
from ..options import check_option
from .base import OWN, Method
from .rules import NoisyBand, Rule, apply_rule

RuleFunction = Callable[[NoisyBand], Any]

_SETTABLE_DEFAULTS = ("level", "wavelet", "shifts", "boundary", "mode")
_ANY_LENGTH = 2**40  # for checking a default before any signal is known


@dataclass(frozen=True)
class ThresholdRule(Method):
    """The method that `threshold_rule` makes. Calling it calls the rule, so one rule can build on another."""

    rule: Rule = field(kw_only=True)

    def __call__(self, band: NoisyBand) -> Any:
        return self.rule.function(band)

    def __repr__(self) -> str:
        return f"<Threshold rule {self.name}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle finds a function by its name, but after decoration that name belongs to this object."""
        source, keywords = self.rule.function, self.function.keywords  # type: ignore[attr-defined]
        place = getattr(source, "__module__", ""), getattr(source, "__qualname__", "")
        if inspect.isfunction(source):
            named = getattr(sys.modules.get(place[0]), place[1], None)
            if getattr(named, "rule", None) is self.rule:
                return _imported, (*place, self.group)
            if named is not source:  # a result that holds it has its thresholds, and can do without
                source = _left_behind
        rule = Rule(source, self.rule.title, self.rule.is_vectorised, self.rule.usual_level)
        return _method, (rule, self.name, self.label, self.summary, self.group, keywords)


def _imported(module: str, name: str, group: str) -> ThresholdRule:
    __import__(module)
    found = getattr(sys.modules[module], name)
    return found if found.group == group else replace(found, group=group)


def _left_behind(_band: NoisyBand) -> NoReturn:
    raise ValueError("it was lost in pickling. Define it at the top level of a module")


def _method(
    rule: Rule, name: str, label: str, summary: str, group: str, defaults: dict[str, Any]
) -> ThresholdRule:
    return ThresholdRule(name, label, summary, partial(apply_rule, rule, **defaults), group, rule=rule)


@overload
def threshold_rule(function: RuleFunction | str, /, **settings: Any) -> ThresholdRule: ...
@overload
def threshold_rule(**settings: Any) -> Callable[[RuleFunction], ThresholdRule]: ...
def threshold_rule(
    function: RuleFunction | str | None = None,
    /,
    *,
    name: str | None = None,
    label: str | None = None,
    vectorised: bool = False,
    **defaults: Any,
) -> Any:
    """Make a method from a rule that chooses the threshold θ of each band.

    The method goes wherever a method's name goes. It has the options `level`, `wavelet`, `shifts`, `sigma`, `gamma`,
    `boundary`, `mode` and `noise`. Unless you say otherwise, it gets the transform of the note's method: Farras
    filters, 10 shifts, and L read off the spectrum.

    Parameters
    ----------
    function : callable or str
        Takes a `NoisyBand`, and returns one θ or one for each coefficient, in the units of the samples. The first
        paragraph of its docstring is the method's summary. It may also be a formula, such as "2*sigma".
    name : str, optional
        The name in links, flags and tables. It is the function's own by default.
    label : str, optional
        The name that people read.
    vectorised : bool
        Whether the function can take many bands at once, along the last axis, which is quicker for large batches.
    **defaults
        Any of `level`, `wavelet`, `shifts`, `boundary` and `mode`, for the calls that do not give them.

    Returns
    -------
    ThresholdRule
        The method; or, without `function`, a decorator that makes it.

    Raises
    ------
    ValueError
        For a bad setting or formula. Later, `denoise` raises one that names the rule and the band if the rule
        raises an error, or if its θ is negative, NaN or of the wrong shape.

    Examples
    --------
    >>> from pesl1_core import add_noise, denoise, make_signal, threshold_rule
    >>> @threshold_rule
    ... def two_sigma(band):
    ...     return 2 * band.sigma
    >>> noisy = add_noise(make_signal("heavy-sine"), 0.1, rng=0)
    >>> [band.threshold for band in denoise(noisy, two_sigma, sigma=0.4, level=3).bands]
    [0.8, 0.8, 0.8]
    """
    defaults = _checked_defaults(defaults)
    if function is None:
        return partial(threshold_rule, name=name, label=label, vectorised=vectorised, **defaults)
    level = defaults.pop("level", None)
    if isinstance(function, str):
        rule, text = formula_rule(function, level), formulas.parse(function).text
        name, label, summary = name or "formula", label or f"Formula θ = {text}", f"Threshold at θ = {text}."
    elif callable(function):
        name = name or re.sub(r"[<>]", "", getattr(function, "__name__", "rule"))
        rule = Rule(function, f"the rule {name}", bool(vectorised), level)
        written = inspect.getdoc(function) if inspect.isfunction(function) else None
        summary = " ".join((written or "A threshold rule of your own.").split("\n\n")[0].split())
    else:
        raise ValueError(f"threshold_rule takes a function of a band or a formula, not {function!r}.")
    if not isinstance(name, str) or not re.fullmatch(r"[\w-]+", name):
        raise ValueError(
            f"A rule's name may hold letters, digits, _ and -, but it is {name!r}. Use label for more."
        )
    label = label or re.sub("[_-]", " ", name).strip().capitalize() or name
    return _method(rule, name, " ".join(str(label).split()), summary, OWN, defaults)


def formula_rule(text: str, level: int | None = None) -> Rule:
    formula = formulas.parse(text)
    return Rule(partial(formulas.evaluate, formula.tree), f"the formula {formula.text}", True, level)


def _checked_defaults(defaults: dict[str, Any]) -> dict[str, Any]:
    for option in defaults.keys() - set(_SETTABLE_DEFAULTS):
        known = ", ".join(("name", "label", "vectorised", *_SETTABLE_DEFAULTS))
        raise ValueError(f"threshold_rule has no setting {option!r}; its settings are: {known}.")
    return {
        key: check_option(key, value, _ANY_LENGTH) for key, value in defaults.items() if value is not None
    }
