"""A table's shape: one series wrapped over several columns, or signals along the rows.

*Roughness* is the mean size of the differences between neighbouring values. A signal changes least from one
sample to the next, so the order in which the numbers are least rough is likely the order in which they were
measured. That is only a guess: if the columns' names say otherwise, the names hold and the user gets a notice.
"""

import re
from dataclasses import replace

import numpy as np

from ..array_types import Array
from ..model import MIN_SAMPLES, Field, ReadError, Table
from ..phrases import listed, quoted
from ..request import Limits
from . import trend, vocabulary
from .axis import counts_rows
from .metadata import Metadata

CELLS_SAMPLED = 50_000  # this many give a roughness to within 1 %
# Each ratio below is the roughness along the rows over that down the columns. For noise it is 1, with a
# standard error near 0.9 / √cells. So a ratio counts only with enough cells to put it two standard errors from
# 1.
MIN_CELLS_TO_UNWRAP = 64
MAX_RATIO_TO_UNWRAP = 0.7
MIN_CELLS_FOR_A_WEAK_HINT = 500
MAX_RATIO_TO_HINT_AT_WRAPPING = 0.9
MAX_RATIO_OF_NOISE = 1.2  # up to this, the rows are no rougher than the columns
# Transposing asks for more than unwrapping does, because neighbouring channels are often alike.
MAX_RATIO_TO_TRANSPOSE = 1 / 3
MAX_RATIO_TO_HINT_AT_TRANSPOSING = 0.7
MIN_WRAPPED_LINES = 8  # fewer lines do not show whether each one runs on into the next
MIN_WRAPPED_COLUMNS = 3  # two columns are x and y
LINE_WIDTHS = range(5, 17)  # how many numbers fit on a line of text
# The rows share a shape if the columns' means spread by this share of the spread of all cells. A trend along a
# wrapped series moves those means far less.
MIN_PROFILE_SPREAD_RATIO = 0.3


def _numbers(table: Table) -> list[Field]:
    return [field for field in table.fields if field.kind == "number" and field.count and field.number]


def _beside_the_axis(table: Table) -> list[Field]:
    return [field for field in _numbers(table) if field.number not in table.axis]


def _matrix(fields: list[Field], sampled: bool = False) -> Array:
    rows = slice(max(MIN_SAMPLES, CELLS_SAMPLED // len(fields)) if sampled else None)
    return np.array([field.values[rows] for field in fields]).T


def unwrapped(table: Table, stated: Metadata, limits: Limits, is_asked: bool) -> Table:
    """Read the columns as one series if the caller or the numbers say so."""
    fields, beside = _numbers(table), _beside_the_axis(table)
    if is_asked:
        own_axis = len(beside) > 1 and not _wrapped_roughness(fields) < min(1, _wrapped_roughness(beside))
        return _as_one_series(table, beside if own_axis else fields, limits)
    if len(fields) < MIN_WRAPPED_COLUMNS or len(fields) * table.rows < MIN_CELLS_TO_UNWRAP:
        return table
    if pairs := _wrapped_pairs(table, fields, limits):
        return pairs
    for series in [fields, beside] if MIN_WRAPPED_COLUMNS <= len(beside) < len(fields) else [fields]:
        roughness, width = _wrapped_roughness(series), f"{len(series)} to a line"
        if _is_counted(series, stated) or (roughness < MAX_RATIO_TO_UNWRAP and not series[-1].is_named):
            notice = f"The numbers were read as one series, {width}. If they are columns, set wrapped to no."
            return _as_one_series(table, series, limits).noting(notice)
        if roughness < _ratio_worth_a_notice(series):
            return table.noting(f"The columns may be one series, {width}. If so, set wrapped.")
    return table


def _is_counted(series: list[Field], stated: Metadata) -> bool:
    """Tell whether the file states as many samples as all the columns hold together."""
    cells, rows = sum(field.count for field in series), len(series[0].values)
    return stated.counts() == [cells] or bool(stated.bare_range(cells) and not stated.bare_range(rows))


def _ratio_worth_a_notice(series: list[Field]) -> float:
    """Return the ratio of roughnesses below which the user is told that the columns may be one series.

    Wrapped noise is equally rough both ways. So nameless columns get the notice even then, if they fill a line
    of text or only the last is short.
    """
    last, cells = series[-1], sum(field.count for field in series)
    ends_short = np.isnan(last.values[-1]) and cells > len(series) * (len(last.values) - 1)
    if not last.is_named and (ends_short or (series[0].number == 1 and len(series) in LINE_WIDTHS)):
        return MAX_RATIO_OF_NOISE
    return MAX_RATIO_TO_HINT_AT_WRAPPING if cells >= MIN_CELLS_FOR_A_WEAK_HINT else MAX_RATIO_TO_UNWRAP


def _wrapped_roughness(fields: list[Field]) -> float:
    """Compare the steps along a line, and from its end to the next line, with the steps down the columns."""
    cells = _matrix(fields, sampled=True)[:-1]  # the last line may be an end mark
    if len(cells) < MIN_WRAPPED_LINES or _has_a_profile(cells):
        return np.inf
    along, seam = trend.roughness(cells, axis=1), trend.roughness(np.array([cells[1:, 0], cells[:-1, -1]]))
    return float(np.divide(np.maximum(along, seam), trend.roughness(cells)))


def _has_a_profile(cells: Array) -> bool:
    """Tell whether the rows share a shape, as spectra do. A wrapped series has the same mean in every column."""
    whole = cells[np.isfinite(cells).all(axis=1)]
    if len(whole) < 2:
        return True
    return bool(whole.mean(axis=0).std() > max(MIN_PROFILE_SPREAD_RATIO, 2 / len(whole) ** 0.5) * whole.std())


def _flat(fields: list[Field]) -> Array:
    values = _matrix(fields).ravel()
    return values[: np.flatnonzero(~np.isnan(values)).max(initial=0) + 1]


def _as_one_series(table: Table, series: list[Field], limits: Limits) -> Table:
    """Join columns into one series, line by line. An axis beside them gives the place of each line's first value."""
    if not series:
        raise ReadError("The file holds no column of numbers.")
    limits.check_shape(sum(field.count for field in series), 1)
    values, width = _flat(series), len(series)
    number = series[0].number
    fields = [Field(number, f"column_{number}", values, series[0].unit)]
    starts = [field for field in table.axis_fields if field not in series and field.kind != "text"]
    if len(starts) == 1 and table.rows > 1:
        steps = np.diff(starts[0].values)
        places = starts[0].values[:, None] + np.append(steps, steps[-1])[:, None] * np.arange(width) / width
        fields.insert(0, replace(starts[0], values=places.ravel()[: len(values)], cells=None))
    return replace(table, fields=fields, axis=tuple(field.number for field in fields[:-1]), lines=None)


def _wrapped_pairs(table: Table, fields: list[Field], limits: Limits) -> Table | None:
    """Return the table as x and y if it has several such pairs to a line; otherwise None.

    In such a table no column has a name, and every other number carries one even axis on.
    """
    if len(fields) % 2 or table.axis != (fields[0].number,) or fields[-1].is_named:
        return None
    steps = trend.steps_of(_matrix(fields[::2], sampled=True).ravel())
    if not (trend.direction(steps, tolerance=0) and trend.is_sweep(steps)):
        return None
    limits.check_shape(table.rows * len(fields) // 2, 2)
    x = _flat(fields[::2])
    y = _matrix(fields[1::2]).ravel()[: len(x)]
    pair = [replace(fields[0], values=x, cells=None), replace(fields[1], values=y, cells=None)]
    notice = f"The numbers were read as {len(fields) // 2} pairs to a line. If they are columns, set wrapped to no."
    return replace(table, fields=pair, lines=None).noting(notice)


def oriented(table: Table, limits: Limits) -> Table:
    """Transpose a wide table whose rows are the signals, as in a table of spectra."""
    fields = _beside_the_axis(table)
    if len(fields) < MIN_SAMPLES or table.rows < 3:
        return table
    spectrum, places = _numbered_columns(fields)
    cells = _matrix(spectrum, sampled=True)
    ratio = np.divide(trend.roughness(cells, 2, axis=1), trend.roughness(cells, 2))
    has_axis = any(field.kind != "text" and not counts_rows(field) for field in table.axis_fields)
    is_wider = len(fields) > table.rows
    if _is_scale(places):  # wavelengths over the columns speak for it, and an axis down the rows against
        counts_pixels = any(vocabulary.is_called(field.name, "pixel|channel") for field in table.axis_fields)
        enough = MAX_RATIO_TO_TRANSPOSE if has_axis or counts_pixels else MAX_RATIO_OF_NOISE
    else:  # names make signals of the columns, unless they only count more columns than there are rows
        is_open = places is not None and (is_wider or not spectrum[0].is_named)
        enough = MAX_RATIO_TO_TRANSPOSE if is_open and not has_axis else 0
    plain, other = ("yes", "no") if table.is_transposed else ("no", "yes")
    if ratio < enough and (is_wider or _has_a_shape(cells)) and table.rows < limits.columns:
        notice = (
            f"The signals seem to run across the table, and were read so. If not, set transpose to {plain}."
        )
        return transposed(table.noting(notice), limits)
    if ratio < MAX_RATIO_TO_HINT_AT_TRANSPOSING or (ratio < MAX_RATIO_OF_NOISE and is_wider and not has_axis):
        return table.noting(
            f"The signals may run across the table, as spectra do. If so, set transpose to {other}."
        )
    return table


def _has_a_shape(cells: Array) -> bool:
    """Tell spectra, which vary far more along a row than from cell to cell, from repeats that differ by noise."""
    means = np.nansum(cells, axis=1) / np.isfinite(cells).sum(axis=1)
    spread = np.nanmean(np.abs(cells - means[:, None]))
    return bool(spread > trend.roughness(cells, axis=1))  # of noise, the spread is 0.7 of the roughness


def _numbered_columns(fields: list[Field]) -> tuple[list[Field], Array | None]:
    """Return the columns whose names differ only in a rising or falling number, and those numbers."""
    families: dict[tuple[str, str], list[tuple[Field, float]]] = {}
    for field in fields:
        if found := re.fullmatch(r"(\D*?)(-?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?)(\D*)", field.name):
            families.setdefault((found[1], found[3]), []).append((field, float(found[2].replace(",", "."))))
    family = max(families.values(), key=len, default=[])
    places = np.array([place for _, place in family])
    is_most = len(family) >= max(MIN_SAMPLES, len(fields) / 2)
    if not is_most or not trend.direction(np.diff(places), tolerance=0):
        return fields, None
    spectrum = [field for field, _ in family]
    return spectrum, places if spectrum[0].is_named else np.arange(len(places), dtype=float)


def _is_scale(places: Array | None) -> bool:
    """Tell wavelengths and the like from a count of the columns."""
    return places is not None and not (places[0] in (0, 1) and (np.diff(places) == 1).all())


def transposed(table: Table, limits: Limits) -> Table:
    """Make a column of each row. The numbers in the names become the axis, and the rows' labels the names."""
    spectrum, places = _numbered_columns(_beside_the_axis(table))
    if not spectrum:
        raise ReadError("The file holds no column of numbers.")
    limits.check_shape(len(spectrum), table.rows)
    label = next(iter(table.axis_fields), None)
    names = label.written().to_pylist() if label and label.cells is not None else [""] * table.rows
    fields = [Field(1, "x", places)] if places is not None and _is_scale(places) else []
    for name, values in zip(names, _matrix(spectrum), strict=True):
        fields.append(Field(len(fields) + 1, name, values))
    used = {*spectrum, label}
    if others := [quoted(field.name) for field in table.fields if field not in used and field.is_named]:
        table = table.noting(f"Columns that describe the rows were left out: {listed(others)}.")
    return replace(table, fields=fields, axis=(), lines=None)
