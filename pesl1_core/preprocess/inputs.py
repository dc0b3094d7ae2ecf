"""Take the caller's samples in, with their gaps and labels, and give the result back in the same form."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import validation
from ..numerics.scaling import power_of_two_below
from ..results import Labels
from ..validation import MIN_LENGTH, Array

NAN_POLICIES = ("raise", "omit", "fill")
SHORTEST_NOISE_SAMPLE = 64


@dataclass(frozen=True, eq=False)
class Signal:
    """`samples` run along the last axis, with NaN in the gaps. `shortest` counts a signal's real ones."""

    samples: np.ndarray
    shortest: int
    masked: bool
    labels: Labels | None

    @property
    def has_gaps(self) -> bool:
        return self.shortest < self.samples.shape[-1]

    def like_input(self, signal: np.ndarray, axis: int) -> np.ndarray:
        signal = np.moveaxis(signal, -1, axis)
        return np.ma.masked_invalid(signal, copy=False) if self.masked else signal


def _labels(x: Any) -> Labels | None:
    if not hasattr(x, "iloc"):
        return None
    names = {"columns": x.columns} if x.ndim == 2 else {"name": x.name}
    return Labels(type(x), {"index": x.index, **names})


def _has_masks(x: Any) -> bool:
    """NumPy drops the masks of arrays that come in a list, so they are looked for at any depth."""
    if isinstance(x, list | tuple):
        return any(_has_masks(item) for item in x if not isinstance(item, float | int))
    return np.ma.isMaskedArray(x)


def _unmask(x: Any) -> tuple[Any, Any]:
    """The values and the masks, nested as `x` is."""
    if isinstance(x, list | tuple):
        pairs = [_unmask(item) for item in x]
        return [values for values, _ in pairs], [mask for _, mask in pairs]
    return np.ma.getdata(x), np.ma.getmaskarray(x)


def as_signal(x: ArrayLike, axis: int, nan_policy: str) -> Signal:
    omit = validation.choice(nan_policy, "nan_policy", NAN_POLICIES) != "raise"
    labels, masked = _labels(x), _has_masks(x)
    values, mask = _unmask(x) if masked else (x, False)
    if labels and np.asarray(x).dtype == object:  # pandas has its own mark for a missing value
        values = np.where(x.isna(), np.nan, np.asarray(x))  # type: ignore[union-attr]
    samples = validation.numbers(values, "x")
    gaps = np.asarray(mask) | (np.isnan(samples) if omit else False)
    hint = 'pass nan_policy="omit" to treat NaN as a gap, or "fill" to estimate it too'
    validation.require_finite(np.where(gaps, 0, samples) if gaps.any() else samples, "x", hint)
    if gaps.any():
        samples = np.where(gaps, complex(np.nan, np.nan) if np.iscomplexobj(samples) else np.nan, samples)
    samples = validation.along(samples, axis)
    return Signal(samples, _fewest_real(samples) if gaps.any() else samples.shape[-1], masked, labels)


def _fewest_real(samples: np.ndarray) -> int:
    counts = np.count_nonzero(~np.isnan(samples), axis=-1)
    if np.min(counts) < MIN_LENGTH:
        which = "The signal" if samples.ndim == 1 else f"Signal {np.argmin(counts)} of the batch"
        raise ValueError(
            f"{which} has {np.min(counts)} samples outside its gaps, and at least {MIN_LENGTH} are needed."
        )
    return int(np.min(counts))


def _as_numbers(positions: Any) -> np.ndarray:
    """Count from the first position, since nanoseconds since 1970 have more digits than a float."""
    dtype = getattr(positions, "dtype", None)
    if str(dtype).startswith("period"):  # pandas' months or quarters, which are equal steps
        periods = getattr(positions, "array", positions)
        return np.where(periods.isna(), np.nan, periods.asi8)
    if getattr(dtype, "tz", None) is not None:
        positions = positions.to_numpy("datetime64[ns]")
    array, missing = np.asarray(positions), np.ma.getmask(positions)
    if array.dtype == object and array.size and hasattr(array.flat[0], "isoformat"):
        missing = missing | np.array([moment is None or moment != moment for moment in array.flat])
        start = array.flat[np.argmin(missing)]
        array = np.array([moment - start for moment in np.where(missing, start, array)], "timedelta64[us]")
    if array.dtype.kind in "mM":
        missing, array = missing | np.isnat(array), array.astype(np.int64)
    if array.dtype.kind in "iu" and array.size:
        least = np.where(missing, array.max(), array).min()
        array = array.astype(np.uint64) - least.astype(np.uint64)  # exact for any integers, since it wraps
    return np.where(missing, np.nan, array) if np.any(missing) else array


def as_positions(values: Any, samples: np.ndarray) -> Array:
    """The positions as numbers of about 1, since their unit does not matter. One may be missing only in a gap."""
    array = validation.numbers(_as_numbers(values), "positions")
    if array.shape != samples.shape[-1:] or np.iscomplexobj(array):
        raise ValueError(
            f"positions must be {samples.shape[-1]} real numbers, one a sample, but its shape is {array.shape}."
        )
    unused = np.isnan(samples).reshape(-1, array.size).all(axis=0)
    validation.require_finite(np.where(unused, 0, array), "positions")
    return array / power_of_two_below(np.abs(array[~unused]).max())


def _beside(values: Any, name: str, samples: np.ndarray, axis: int) -> np.ndarray:
    """`values` with a row for each signal of `samples`. They hold one row for all, or are laid out as `x` is."""
    unmasked = np.ma.filled(values * 1.0, np.nan) if np.ma.is_masked(values) else values
    array = validation.numbers(unmasked, name)
    if array.ndim == samples.ndim:
        array = np.moveaxis(array, axis, -1)
    if array.shape[:-1] not in ((), samples.shape[:-1]):
        raise ValueError(
            f"{name} must be one-dimensional, or hold a row for each signal and be laid out as x is, "
            f"but its shape is {np.shape(values)}."
        )
    return np.broadcast_to(array.copy(), (*samples.shape[:-1], array.shape[-1])).reshape(-1, array.shape[-1])


def as_noise_sample(values: ArrayLike, samples: np.ndarray, axis: int) -> np.ndarray:
    """A recording of the noise alone, with a row for each signal of `samples`."""
    rows = _beside(values, "noise_sample", samples, axis)
    if rows.shape[1] < SHORTEST_NOISE_SAMPLE:
        raise ValueError(
            f"noise_sample is too short: {rows.shape[1]} samples, and at least {SHORTEST_NOISE_SAMPLE} are needed."
        )
    validation.require_finite(rows[0] if samples.ndim == 1 else rows, "noise_sample")
    if np.iscomplexobj(rows) and not np.iscomplexobj(samples):
        raise ValueError("noise_sample is complex, but x is real.")
    parts = (rows.real, rows.imag) if np.iscomplexobj(rows) else (rows,)
    if any((part == part[:, :1]).all(axis=1).any() for part in parts):
        raise ValueError(
            "noise_sample is constant, so it shows no noise. Choose a stretch in which the noise is seen."
        )
    return rows


def as_error_bars(values: ArrayLike, samples: np.ndarray, axis: int) -> Array:
    """A σ for each sample, with a row for each signal. Those of gaps may be anything."""
    rows, length = _beside(values, "sigma", samples, axis), samples.shape[-1]
    if rows.shape[1] != length or np.iscomplexobj(rows):
        raise ValueError(
            f"sigma must be one number, or {length} real ones, one a sample, but its shape is {np.shape(values)}."
        )
    bad = ~(np.isfinite(rows) & (rows > 0)) & ~np.isnan(samples).reshape(rows.shape)
    if bad.any():
        row, index = np.argwhere(bad)[0]
        where = f"index {index}" + (f" of signal {row}" if samples.ndim > 1 else "")
        raise ValueError(
            f"Each error bar in sigma must be finite and above 0, but that at {where} is {rows[row, index]:g} "
            f"({np.count_nonzero(bad)} such in all)."
        )
    return rows
