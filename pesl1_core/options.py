"""The options that methods may have, each declared once.

The check of a value, the command's flag, the URL parameter, the page's control and the tables in the docs are all
derived from `OPTIONS`. A method takes an option by having a keyword-only argument of that name.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from . import formulas, validation
from .numerics.filter_banks import WAVELETS, check_wavelet
from .numerics.filters import BOUNDARIES
from .projections import PROJECTIONS
from .thresholds import MODES
from .transform import max_level

MAX_WHOLE_NUMBER = 1_000_000
"""The largest value of an option that counts something."""
MAX_AUTOMATIC_ITERATIONS = 1000
"""The pyramid never chooses more iterations by itself, and a signal of any length is allowed this many."""
MAX_SAMPLE_ITERATIONS = 2**30
"""Beyond that, the iterations times the samples may not exceed this, which is about a minute's work."""


@dataclass(frozen=True)
class Option:
    """All that is known about an option.

    Attributes
    ----------
    kind : type
        int (from 1), float (from 0), str, or tuple for several floats.
    label, help : str
        The name of its control, and a line or two about it.
    phrase : str
        How a value is written in a sentence; `{}` stands for the value.
    choices : tuple of str
        Its values, if they are names.
    page_limit : number, optional
        The largest value that a page offers, which keeps a shared server quick. The library allows more.
    in_signal_units : bool
        Whether it is in the units of the samples, and so belongs to one column of a file.
    url_key : str, optional
        Its URL parameter, if that is not its name.
    check : callable, optional
        `check(value, length)` returns the valid value, where `kind` and `choices` do not say all.
    values : str, optional
        What that check allows, in words.
    """

    kind: type
    label: str
    help: str
    phrase: str
    choices: tuple[str, ...] = ()
    page_limit: float = 0
    in_signal_units: bool = False
    url_key: str = ""
    check: Callable[[Any, int], Any] | None = None
    values: str = ""


def _check_level(value: Any, length: int) -> int:
    return validation.whole_number(value, "level", 1, max_level(length), f" for {length} samples")


def _check_iterations(value: Any, length: int) -> int:
    """Each iteration filters every sample, so a long signal is allowed fewer."""
    most = min(max(MAX_SAMPLE_ITERATIONS // length, MAX_AUTOMATIC_ITERATIONS), MAX_WHOLE_NUMBER)
    reason = f" for {length:,} samples (more would take too long)" if most < MAX_WHOLE_NUMBER else ""
    return validation.whole_number(value, "iterations", 1, most, reason)


def _check_thresholds(value: Any, length: int) -> tuple[float, ...]:
    thresholds = validation.vector(value, "thresholds").tolist()
    if len(thresholds) > max_level(length):
        raise ValueError(
            f"thresholds has {len(thresholds)} entries, but {length} samples allow at most {max_level(length)} bands."
        )
    return tuple(validation.non_negative(each, "each of thresholds") for each in thresholds)


def _check_formula(value: Any, _length: int) -> str:
    if not isinstance(value, str):
        raise ValueError(
            'rule must be a formula as text, such as "2*sigma". For a function, use threshold_rule.'
        )
    return formulas.parse(value).text


OPTIONS = {
    "level": Option(
        int,
        "Levels L",
        "Number of levels L. Everything below π/2^L is left untouched.",
        "L = {}",
        page_limit=10,
        check=_check_level,
        values="1 to log₂ of the length",
    ),
    "iterations": Option(
        int,
        "Iterations",
        "Passes through the 7-tap filter. More passes give a smoother result.",
        "iterations {}",
        page_limit=1000,
        check=_check_iterations,
        values="1 to 2³⁰ over the length, but at least 1,000 and at most a million",
    ),
    "wavelet": Option(
        str,
        "Wavelet",
        "The filter bank. Short filters suit jumps, and long ones suit smooth curves.",
        "wavelet {}",
        WAVELETS,
        check=lambda value, _length: check_wavelet(value),
        values="`farras`, or a discrete PyWavelets wavelet other than `dmey`",
    ),
    "shifts": Option(
        int,
        "Shifts",
        "Number of shifted copies to denoise and average, which evens out ripples.",
        "shifts = {}",
        page_limit=32,
    ),
    "sigma": Option(
        float,
        "Noise level σ",
        "The noise's standard deviation, if it is known.",
        "σ = {}",
        page_limit=1e9,
        in_signal_units=True,
    ),
    "gamma": Option(
        float,
        "Threshold factor γ",
        "A factor on the threshold: above 1 removes more, below 1 keeps more.",
        "γ = {}",
        page_limit=3.0,
    ),
    "boundary": Option(
        str,
        "Ends",
        "Past its ends the signal is mirrored (symmetric) or wraps (periodic).",
        "{} ends",
        BOUNDARIES,
    ),
    "projection": Option(
        str,
        "Projection",
        "The note's two steps, the exact epigraph projection, or none: every band is zeroed.",
        "projection {}",
        PROJECTIONS,
    ),
    "mode": Option(
        str,
        "Thresholding",
        "Soft shrinks the surviving coefficients by θ; hard leaves them as they are.",
        "{} thresholding",
        MODES,
    ),
    "noise": Option(
        str,
        "Assumed noise",
        "White noise is equally strong in all bands, and coloured noise is not. "
        "Adaptive also takes counts, and auto, which works it out.",
        "noise model {}",
        ("white", "coloured"),
        url_key="noise_model",
    ),
    "strength": Option(
        float,
        "Strength",
        "How much is removed: above 1 gives a smoother result, below 1 keeps more.",
        "strength {}",
        page_limit=3.0,
    ),
    "thresholds": Option(
        tuple,
        "Thresholds θ",
        "The threshold θ of each detail band, finest first, such as 12,9.5,4.",
        "θ = {}",
        page_limit=1e12,
        in_signal_units=True,
        check=_check_thresholds,
        values="a number from 0 for each band",
    ),
    "rule": Option(
        str,
        "Formula for θ",
        "A formula for each band's threshold θ, such as 2*sigma or sigma/j.",
        "θ = {}",
        check=_check_formula,
        values=f"a [formula](rules.md#formulas) of up to {formulas.MAX_LENGTH} characters",
    ),
}

IN_SIGNAL_UNITS = tuple(name for name, option in OPTIONS.items() if option.in_signal_units)


def check_option(name: str, value: Any, length: int, choices: tuple[str, ...] = ()) -> Any:
    """Return the valid `value` of an option, for signals of `length` samples and a method's own `choices`."""
    option = OPTIONS[name]
    if option.check:
        return option.check(value, length)
    if option.choices:
        return validation.choice(value, name, choices or option.choices)
    if option.kind is int:
        return validation.whole_number(value, name, 1, MAX_WHOLE_NUMBER)
    return validation.non_negative(value, name)
