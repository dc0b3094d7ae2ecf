"""Every method, by name. Pages, the command line and the tests list methods from here."""

from . import adaptive, classic, manual, pes_sure, pes_wavelet, pyramid, wdenoise
from .base import Method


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
        )
    }
)

DEFAULT_METHOD = "adaptive"


def all_choices(option: str) -> tuple[str, ...]:
    """The values of `option` that any method takes."""
    return tuple(dict.fromkeys(value for method in METHODS.values() for value in method.choices(option)))
