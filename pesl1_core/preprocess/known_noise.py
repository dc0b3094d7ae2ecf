"""Error bars and a quiet stretch as they stand in a table, made ready for `denoise`.

The command and the page share these. Their users see rows and not arguments, so messages count rows from 1.
"""

import numpy as np

from ..validation import Array
from .inputs import SHORTEST_NOISE_SAMPLE


def lacking_error_bars(values: np.ndarray, bars: Array) -> int:
    """How many of `values` have an error bar that is missing, infinite or 0."""
    return int(np.count_nonzero(~_is_usable(bars) & ~np.isnan(values)))


def complete_error_bars(values: np.ndarray, bars: Array) -> Array:
    """The error bars of `values`, with those that are lacking interpolated from the rows around them."""
    if np.iscomplexobj(bars):
        raise ValueError("Error bars are real numbers, but these are complex.")
    if (negative := np.flatnonzero((bars < 0) & ~np.isnan(values))).size:
        row = negative[0]
        raise ValueError(f"An error bar cannot be negative, but that in row {row + 1:,} is {bars[row]:g}.")
    lacking, count = lacking_error_bars(values, bars), np.count_nonzero(~np.isnan(values))
    if 2 * lacking > count:
        raise ValueError(f"{lacking:,} of the {count:,} values have no error bar above 0.")
    known = np.flatnonzero(_is_usable(bars))
    return np.interp(np.arange(len(bars)), known, bars[known]) if lacking else bars


def quiet_stretch(values: np.ndarray, first: int, last: int) -> np.ndarray:
    """The values in the rows from `first` to `last`, without gaps."""
    quiet = values[first - 1 : last]
    quiet, rows = quiet[~np.isnan(quiet)], f"Rows {first:,} to {last:,}"
    if len(quiet) < SHORTEST_NOISE_SAMPLE:
        raise ValueError(
            f"{rows} are too short to measure the noise: they hold {len(quiet):,} values, and at least "
            f"{SHORTEST_NOISE_SAMPLE} are needed. Choose more rows."
        )
    if (quiet == quiet[0]).all():
        raise ValueError(f"{rows} are constant, so they show no noise. Choose rows in which it is seen.")
    return quiet


def _is_usable(bars: Array) -> np.ndarray:
    return np.isfinite(bars) & (bars.real > 0)
