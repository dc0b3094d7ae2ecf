"""Apply what a file states to its table, and keep bare settings out of the samples."""

import re
from dataclasses import replace

import numpy as np

from ..array_types import Array
from ..model import MIN_SAMPLES, UNIX_TIME_RANGE, Field, Table
from ..phrases import counted, listed, ranges
from . import trend, vocabulary
from .axis import counts_on, counts_rows
from .metadata import MIN_LARGE_CODE, Metadata

# Up to this many lines of bare numbers may be settings. A longer list would need names.
MAX_SETTING_LINES = 32
# A whole number stands out if less than this share of the samples are whole.
MAX_WHOLE_SHARE_OF_SAMPLES = 1 / 32
# Two settings may be the ends of an axis if neither is this many times the other.
MAX_RATIO_OF_AXIS_ENDS = 16
# A first value may be a setting if it is this many times the samples' range away from them. No spike goes so
# far, and no sensor that is warming up.
MIN_SETTING_DISTANCE = 100


def without_null_codes(table: Table, codes: dict[float, bool], axis: tuple[int, ...]) -> Table:
    """Make missing the cells that hold a declared code, and point out the cells that were kept in doubt.

    `codes` comes from `Metadata.null_codes`, and `axis` holds the numbers of the axis's columns.
    """
    fields, notices = table.fields, []
    for code in sorted(codes, key=abs, reverse=True):
        # A time of 0 is a time, whatever the file says of its readings.
        is_common = abs(code) < MIN_LARGE_CODE
        holding = [
            field
            for field in fields
            if field.kind == "number"
            and (field.values == code).any()
            and not (is_common and _gives_places(field, axis))
        ]
        emptied = [field for field in holding if codes[code] and _is_code_in(field, code)]
        if cells := sum(int((field.values == code).sum()) for field in emptied):
            notices.append(
                f"The file declares {code:g} to mean no reading, which makes {counted(cells, 'cell')} missing. "
                "If they are readings, remove that line from the file."
            )
        if kept := [str(field.number) for field in holding if field not in emptied]:
            notices.append(
                f"The header may declare {code:g} to mean no reading, but it was kept as a value in column "
                f"{listed(kept)}. Empty those cells to have them left out."
            )
        fields = [_without(field, code) if field in emptied else field for field in fields]
    return replace(table, fields=fields).noting(*notices)


def _gives_places(field: Field, axis: tuple[int, ...]) -> bool:
    """Tell an axis, a counter or a part of the date from a column of readings."""
    return field.number in axis or vocabulary.is_calendar_name(field.name) or trend.is_sweep(field.steps)


def _is_code_in(field: Field, code: float) -> bool:
    """Tell whether a declared code means no reading in this column.

    A code such as −1 or 99 may be a true value in another column, so it must be the column's least or greatest
    value. That is not asked of −999, which no reading hits by chance, or of 0, which lies amid any signal with
    a sign.
    """
    return code == 0 or code in field.extremes or bool(re.match(r"-9\.?9\.?9", f"{code:g}"))


def _without(field: Field, code: float) -> Field:
    return replace(field, values=np.where(field.values == code, np.nan, field.values))


def without_bare_settings(table: Table) -> Table:
    """Leave out the first lines of a table without an axis if they are settings; point them out if they may be."""
    first = next((field for field in table.fields if field.kind == "number" and field.is_filled), None)
    if first is None or table.lines is None or first.count < MIN_SAMPLES + 2:
        return table
    count, meaning, settings = _start_and_rate(first.values) or _counted_settings(first.values) or (0, "", [])
    if not count:
        return table.noting(*_far_value_notices(first.values, table))
    span = (int(table.lines[0]), int(table.lines[count - 1]))
    numbers = listed([f"{value:.10g}" for value in first.values[:count]])
    notice = f"The numbers on {ranges([span])} ({numbers}) were taken for {meaning}."
    return replace(
        table.select(slice(count, None)),
        layout=replace(table.layout, skipped=(*(table.layout.skipped or ()), span)),
        notices=[*table.notices, f"{notice} If they are samples, set skip to 0."],
        preamble=(*table.preamble, *settings),
    )


def _start_and_rate(values: Array) -> tuple[int, str, list[str]] | None:
    """Recognise two opening numbers as a time since 1970, far above every sample, and a whole sampling rate.

    Returns how many lines are settings, what they mean, and the same settings with their names.
    """
    start, rate = values[:2].tolist()
    if not (
        UNIX_TIME_RANGE[0] < start < UNIX_TIME_RANGE[1]
        and start > MIN_SETTING_DISTANCE * np.nanmax(np.abs(values[1:]))
    ):
        return None
    if rate < 1 or not rate.is_integer():
        return None
    return 2, "the time of the start and the sampling rate", [f"start: {start!r}", f"sample rate: {rate!r}"]


def _counted_settings(values: Array) -> tuple[int, str, list[str]] | None:
    """Recognise opening numbers as settings if one of them counts the lines below them all.

    That number must be unlike the samples, and so must most of those beside it. Returns what `_start_and_rate`
    does.
    """
    for place, value in enumerate(values[:MAX_SETTING_LINES].tolist()):
        count = len(values) - value
        if not (value.is_integer() and value >= MIN_SAMPLES and place < count <= MAX_SETTING_LINES):
            continue
        lines, samples = int(count), values[int(count) :]
        unlike = [_is_unlike(each, samples) for each in values[:lines]]
        if unlike[place] and 2 * sum(unlike) > lines:
            ends = values[place + 1 : lines][:2].tolist() if all(unlike[place:][:3]) else []
            return lines, "settings, as one of them counts the rest", _stated_range(value, ends)
    return None


def _stated_range(count: float, ends: list[float]) -> list[str]:
    """Name two numbers after the count as the ends of the axis, if they are of like size. A step is far smaller."""
    if len(ends) < 2 or not 0 < max(ends) < MAX_RATIO_OF_AXIS_ENDS * min(ends):
        return []
    return [f"points: {count}", f"start: {ends[0]!r}", f"stop: {ends[1]!r}"]


def _is_unlike(value: float, samples: Array) -> bool:
    """Tell whether a value is a whole number among fractions, or lies well outside the samples' range."""
    among_fractions = value % 1 == 0 and (samples % 1 == 0).mean() < MAX_WHOLE_SHARE_OF_SAMPLES
    return bool(among_fractions or trend.is_outside(value, samples))


def _far_value_notices(values: Array, table: Table) -> list[str]:
    assert table.lines is not None
    head = min(MAX_SETTING_LINES, len(values) // 4)
    low, high = np.fmin.reduce(values[head:]), np.fmax.reduce(values[head:])
    far = np.flatnonzero(np.abs(values[:head] - low) > MIN_SETTING_DISTANCE * (high - low))
    if not len(far) or low == high:
        return []
    line = table.lines[far[-1]]
    return [
        f"The value on line {line}, {values[far[-1]]:g}, is far from those below it. If the lines up to there "
        f"are settings, set skip to {line}."
    ]


def with_stated_axis(table: Table, may_add_axis: bool) -> Table:
    """Note a stated rate, and put a stated axis in the place of none or of a row counter."""
    stated = Metadata(table)
    table = replace(table, rate=table.rate or stated.rate())
    if stated.is_timed:
        fields = [replace(each, unit="s") if each.name == "X_Value" else each for each in table.fields]
        table = replace(table, fields=fields)
    only_counts = all(counts_rows(field) and counts_on(field).all() for field in table.axis_fields)
    if not (may_add_axis and only_counts and (even := stated.even_axis(table.rows))):
        return table
    values = _even_values(even.start, even.step, table.rows)
    is_date = even.is_time and UNIX_TIME_RANGE[0] < even.start < UNIX_TIME_RANGE[1]
    name = "time" if even.is_time else "x"
    name = f"stated_{name}" if any(field.name == name for field in table.fields) else name
    axis = Field(0, name, values, even.unit, "timestamp" if is_date else "number")
    unit = f" {even.unit}".rstrip()
    notice = (
        f"The axis comes from the file's settings: from {even.start:.12g} in steps of {even.step:.6g}{unit}. "
        "If that is wrong, set the axis to 0."
    )
    return replace(table, fields=[axis, *table.fields], axis=(0,)).noting(notice)


def _even_values(start: float, step: float, count: int) -> Array:
    """Round the products' last bits away, so that the output shows 10.15 and not 10.150000000000002."""
    values = start + step * np.arange(count)
    largest = np.abs(values[[0, -1]]).max()
    return values.round(14 - int(np.log10(largest))) if 1e-100 < largest < 1e14 else values  # 15 digits hold
