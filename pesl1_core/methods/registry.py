"""Every method, by name. Pages, the command line and the tests list methods from here."""

from collections.abc import Iterable

from .. import validation
from . import adaptive, classic, formula, manual, pes_sure, pes_wavelet, pyramid, wdenoise
from .base import Ability, Method


class _Registry(dict[str, Method]):
    """Every method that `denoise` knows, as a dict from its name to the method.

    Notes
    -----
    A method has its `name`, a `label` for people to read, and a `summary` of what it does. Its `options` are the
    arguments of `denoise` that it takes beyond those that all methods share, each with its default.

    Examples
    --------
    >>> from pesl1_core import METHODS
    >>> list(METHODS)[:2]
    ['pes-wavelet', 'pes-pyramid']
    >>> "level" in METHODS["pes-wavelet"].options
    True
    """


METHODS = _Registry(
    {
        method.name: method
        for method in (
            pes_wavelet.METHOD,
            pyramid.PYRAMID,
            pyramid.MULTISTAGE,
            *classic.BASELINES,
            *wdenoise.METHODS,
            pes_sure.METHOD,
            adaptive.METHOD,
            manual.METHOD,
            formula.METHOD,
        )
    }
)

DEFAULT_METHOD = "adaptive"


def all_choices(option: str) -> tuple[str, ...]:
    """The values of `option` that any method takes."""
    return tuple(dict.fromkeys(value for method in METHODS.values() for value in method.choices(option)))


def able_to(ability: Ability) -> list[Method]:
    return [method for method in METHODS.values() if method.can(ability)]


def resolve(method: str | Method) -> Method:
    """The method of this name; or the method itself, such as a rule from outside the registry."""
    if isinstance(method, Method):
        return method
    if callable(method):
        name = getattr(method, "__name__", "The function")
        raise ValueError(f"{name} is a plain function. Put @threshold_rule above it, to make it a method.")
    return METHODS[validation.choice(method, "method", METHODS)]


def distinct_methods(methods: Iterable[str | Method]) -> list[Method]:
    """`resolve` for the methods of a comparison, whose results go by their names."""
    if isinstance(methods, str | Method):
        raise ValueError('methods must be a list, such as ["pes-wavelet", "universal"].')
    resolved = [resolve(method) for method in methods]
    for method in resolved:
        if method.name == "input" or any(
            other.name == method.name and other is not method for other in resolved
        ):
            raise ValueError(
                f'The name {method.name} is taken. Give the rule another with threshold_rule(name="…").'
            )
    return resolved
