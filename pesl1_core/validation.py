"""Checks of what callers pass in. Each failure is a ValueError that says what is wrong and what to do."""

import math
import reprlib
from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Floats = NDArray[np.floating[Any]]  # of either precision
Integers = NDArray[np.int64]
Flags = NDArray[np.bool]

MIN_LENGTH = 16


def _is_complex(array: np.ndarray) -> bool:
    if array.dtype == object:
        return any(isinstance(value, complex | np.complexfloating) for value in array.flat)
    return array.dtype.kind == "c"


def is_array(value: Any) -> bool:
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0


def _shown(value: Any) -> str:
    """A value as an error message quotes it: on one short line."""
    return "an array" if is_array(value) else reprlib.repr(value)


def numbers(values: ArrayLike, name: str) -> np.ndarray:
    """Return `values` as float64 or complex128. The result may share memory with `values`."""
    try:
        array = np.asarray(values)
        if array.dtype.kind in "biufOc":
            array = array.astype(np.complex128 if _is_complex(array) else np.float64, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be a rectangular array of real numbers ({error}).") from None
    if array.dtype.kind not in "fc":
        raise ValueError(f"{name} must hold real numbers, not values of type {array.dtype}.")
    if array.ndim == 0:
        raise ValueError(f"{name} must be a sequence of numbers, not a single value.")
    if array.size == 0:
        raise ValueError(f"{name} is empty; it needs samples.")
    return array


def real_array(values: ArrayLike, name: str) -> Array:
    """Return `values` as finite float64 numbers. The result may share memory with `values`."""
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked samples; fill or interpolate them first.")
    array = numbers(values, name)
    if array.dtype.kind == "c":
        raise ValueError(f"{name} is complex; pass its real and imaginary parts one at a time.")
    require_finite(array, name)
    return array


def require_finite(array: np.ndarray, name: str, remedy_for_nan: str | None = None) -> None:
    finite = np.isfinite(array)
    if finite.all():
        return
    first = tuple(int(i) for i in np.unravel_index(np.argmin(finite), array.shape))
    kind = "NaN" if np.isnan(array[first]) else "infinity"
    remedy = remedy_for_nan if remedy_for_nan and kind == "NaN" else "remove or interpolate such samples"
    raise ValueError(
        f"{name} must be finite but has {kind} at index {first[0] if array.ndim == 1 else first} "
        f"({array.size - np.count_nonzero(finite)} non-finite in all); {remedy}."
    )


def vector(values: ArrayLike, name: str) -> Array:
    """Return `values` as a one-dimensional array of finite numbers."""
    array = real_array(values, name)
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, but its shape is {array.shape}.")
    return array


def along(array: np.ndarray, axis: int) -> np.ndarray:
    """Return the signals in `array` with their samples along the last axis."""
    array = np.moveaxis(array, whole_number(axis, "axis", -array.ndim, array.ndim - 1), -1)
    if array.shape[-1] < MIN_LENGTH:
        hint = " If the samples run along another axis, set `axis`." if array.ndim > 1 else ""
        raise ValueError(
            f"The signal is too short: {array.shape[-1]} samples, and at least {MIN_LENGTH} are needed.{hint}"
        )
    return array


def whole_number(value: Any, name: str, low: int, high: int | None = None, context: str = "") -> int:
    """Return `value` as an int between `low` and `high`, both included."""
    is_whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not is_whole or value < low or (high is not None and value > high):
        span = f"of at least {low}" if high is None else f"from {low} to {high}"
        raise ValueError(f"{name} must be a whole number {span}{context}, not {_shown(value)}.")
    return int(value)


def non_negative(value: Any, name: str) -> float:
    """Return `value` as a finite float of at least 0."""
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) < math.inf:
        raise ValueError(f"{name} must be a finite number of at least 0, not {_shown(value)}.")
    return float(value)


def positive(value: Any, name: str) -> float:
    """Return `value` as a finite float above 0."""
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise ValueError(f"{name} must be a finite number above 0, not {_shown(value)}.")
    return float(value)


def probability(value: Any, name: str) -> float:
    """Return `value` as a float between 0 and 1, both excluded."""
    if not isinstance(value, Real) or not 0 < float(value) < 1:
        raise ValueError(f"{name} must lie between 0 and 1, such as 0.95, not {_shown(value)}.")
    return float(value)


def choice(value: Any, name: str, choices: Iterable[str]) -> str:
    """Return `value` if it is one of `choices`."""
    valid = list(choices)
    if not isinstance(value, str) or value not in valid:
        raise ValueError(f"Unknown {name} {value!r}; choose one of: {', '.join(valid)}.")
    return value


def generator(rng: Any) -> np.random.Generator:
    """Return a random generator for a seed, a generator or None."""
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise ValueError(
            f"rng must be a seed (a whole number of at least 0), a NumPy Generator or None, not {rng!r}."
        ) from None
