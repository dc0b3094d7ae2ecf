"""Sort the columns beside the axis into signals and the rest, and say why each is left out."""

import re

import numpy as np

from ..model import MIN_SAMPLES, Axis, Column, Field, Measurements, ReadError, Table, TableEntry
from ..phrases import counted, listed, quoted
from . import trend, vocabulary
from .axis import axis_of, is_counter, is_named_wrapping_counter, is_whole_part
from .calendar import unpacked
from .long_format import MAX_INTERLEAVED_CHANNELS
from .spacing import spacing_of

# Nines, the ends of a 16-bit integer, and the overflow of a bench meter.
USUAL_NULL_CODE = r"-?9{2,}(?:\.9+|\.25)?|-10{3,}|-3276[78]|32767|65535|-?(?:9\.9\d*|1)e\+3\d"
# One column may give another's positions if sorting by it cuts the other's roughness to this share. Sorting by
# an unrelated column makes a signal no smoother.
MAX_SORTED_ROUGHNESS_RATIO = 0.5
# A part of a date goes backwards in at most this share of its steps. The day of the month in weekly rows does
# so in a quarter, and a wandering reading in half.
MAX_BACKWARD_SHARE_OF_DATE_PART = 1 / 3
CLOCK_RATE_TOLERANCE = 0.02  # two clocks agree this well, even a microcontroller's and a computer's


def assign_roles(table: Table, tables: tuple[TableEntry, ...]) -> Measurements:
    """Make the axis and the columns, and check them."""
    sources = table.axis_fields
    numeric = [field for field in table.fields if field.kind == "number" and field.count]
    if not numeric:
        raise ReadError("The file holds no column of numbers.")
    axis = axis_of(sources) if sources else None
    rest = [field for field in numeric if field not in sources and field.number]
    if not rest:
        raise ReadError(
            f"The file holds an axis, but no column of numbers beside it. {' '.join(_unread(table))}".strip()
        )
    reasons = {field: _why_not_signal(field, axis, rest[0]) for field in rest}
    signals = [field for field in rest if not reasons[field]] or [f for f in rest if f.is_filled] or rest
    spacing = spacing_of(axis, table.rate)
    notices = table.notices + spacing.notices + _unread(table)
    for guess in {field.date_guess for field in sources} - {None}:
        notices.append(f"{guess} The output keeps them as written.")
    chosen = set(signals)
    if aside := [f"{_title(field)} ({reasons[field]})" for field in rest if field not in chosen]:
        notices.append(f"Not counted as signals: {listed(aside)}.")
    notices += _missing_notices(signals) + ([] if axis else _axis_hints(signals))
    notices += _interleaving_hints(signals) if table.lines is not None else []
    columns = {field: Column(field.number, field.name, field.unit, field.values) for field in rest}
    return Measurements(
        signals=tuple(columns[field] for field in signals),
        columns=tuple(columns.values()),
        axis=axis,
        layout=table.layout,
        notices=tuple(notices),
        rate=spacing.rate,
        positions=spacing.positions,
        tables=tables,
    )


def _title(field: Field) -> str:
    return f"column {field.number} {quoted(field.name)}"


def _unread(table: Table) -> list[str]:
    """Name the columns that are neither numbers nor the axis, unless they are nameless and empty."""
    unread = []
    for field in table.fields:
        if field.number and field.number not in table.axis and not (field.kind == "number" and field.count):
            content = "times" if field.count else field.example and quoted(field.example, most=24)
            if content or field.is_named:
                unread.append(f"{_title(field)} ({content or 'empty'})")
    return [f"Left out, as they hold no readable numbers: {listed(unread)}."] if unread else []


def _why_not_signal(field: Field, axis: Axis | None, first: Field) -> str:
    """Return the reason why a numeric column is no measurement; empty if it is one."""
    if not field.is_filled:
        return f"only {counted(field.count, 'value')}"
    if np.iscomplexobj(field.values):
        return ""
    if axis and np.count_nonzero(field.values == axis.values) == field.count:
        return "a copy of the axis"
    if _is_part_of_the_time(field, axis, first):
        return "a part of the time"
    if axis and (field is first or vocabulary.is_counter_name(field.name)) and is_counter(field):
        return "a row counter"
    if axis and is_named_wrapping_counter(field):
        return "a counter that starts over"
    return "another axis, which the output does not use" if axis and _is_another_axis(field, axis) else ""


def _is_part_of_the_time(field: Field, axis: Axis | None, first: Field) -> bool:
    """Tell whether a column is a part of the date or time.

    Either it is named so and its values bear that out, or it is the year or month before a decimal date.
    """
    if vocabulary.is_called(field.name, "hr|hh|mo") and field.extremes[1] > 24:
        return False  # no hour or month, but a heart rate, a radar's polarisation, molybdenum or the like
    if vocabulary.is_calendar_name(field.name):
        if field.is_multiple_of(1):
            return (
                min(trend.share(field.steps > 0), trend.share(field.steps < 0))
                <= MAX_BACKWARD_SHARE_OF_DATE_PART
            )
        return bool(axis and trend.direction(field.steps, trend.MAX_BACKWARD_SHARE_IF_NAMED))
    if axis is None or field.number >= max(axis.numbers, default=0):
        return False
    return field.is_multiple_of(1) and is_whole_part(first, axis.values)


def _is_another_axis(field: Field, axis: Axis) -> bool:
    """Tell whether a column is a second axis, such as another clock.

    It must run one way. It must also have the axis's own name, or an axis's name and even steps, or span the
    same time as the axis in some unit.
    """
    if axis.kind == "timestamp" and trend.direction(field.steps, 0) and unpacked(field)[0] == "timestamp":
        return True  # such as the end of each period, beside its start
    name = field.name.rstrip("_0123456789")
    has_axis_name = len(name) > 1 and vocabulary.is_axis_name(name)
    if (field.is_named and not has_axis_name and name != axis.name) or not trend.direction(field.steps, 0):
        return False
    if name == axis.name or (has_axis_name and trend.is_sweep(field.steps)):
        return True
    seconds = (axis.seconds or 0) * (np.fmax.reduce(axis.values) - np.fmin.reduce(axis.values))
    spans = seconds * np.array([1, 1e3, 1e6, 1e9])  # in seconds, milliseconds and so on
    return bool(np.isclose(np.ptp(field.extremes), spans, rtol=CLOCK_RATE_TOLERANCE, atol=0).any())


def _axis_hints(signals: list[Field]) -> list[str]:
    """Point out a lone column that moves like an axis, and a first column that may be an unsorted one."""
    first = signals[0]
    if first.count < MIN_SAMPLES or np.iscomplexobj(first.values):
        return []
    if len(signals) == 1 and trend.direction(first.steps) and trend.is_sweep(first.steps):
        return ["The only column of numbers moves in equal steps, like an axis. Is a column missing?"]
    x, y = (field.values[: trend.STRETCH_ROWS] for field in (first, signals[-1]))
    if len(signals) == 2 and trend.roughness(y[np.argsort(x)]) < MAX_SORTED_ROUGHNESS_RATIO * trend.roughness(
        y
    ):
        return [
            f"Sorted by {_title(first)}, {_title(signals[1])} is much smoother. If the first gives the positions "
            f"of the second, set the axis to {first.number}."
        ]
    return []


def _interleaving_hints(signals: list[Field]) -> list[str]:
    """Point out a lone column whose values are far nearer to those a few rows back than to their neighbours."""
    values = signals[0].values[: trend.STRETCH_ROWS]
    if len(signals) > 1 or len(values) < 2 * MIN_SAMPLES or np.isnan(values).any():
        return []
    for lag in range(2, MAX_INTERLEAVED_CHANNELS + 1):
        if trend.JUMP_STEPS * trend.roughness(np.array([values[lag:], values[:-lag]])) < trend.roughness(
            values
        ):
            return [
                f"The values come round every {lag} rows. If they are {lag} quantities in turn, give each a label "
                "or a column of its own."
            ]
    return []


def _missing_notices(signals: list[Field]) -> list[str]:
    notices = []
    counts = {field: len(field.values) - field.count for field in signals}
    if gaps := [f"{count:,} in {_title(field)}" for field, count in counts.items() if count]:
        notices.append(f"Missing cells: {listed(gaps)}.")
    codes = [
        f"{code:g} in {_title(field)}"
        for field in signals
        for code in field.extremes
        if _is_code(code, field)
    ]
    if codes:
        notices.append(
            f"What looks like a code for a missing reading was kept as a value: {listed(codes)}. Empty those "
            f"cells, or add a first line such as '# missing: {codes[0].split()[0]}', to have them left out."
        )
    return notices


def _is_code(value: float, field: Field) -> bool:
    """Tell whether a value looks like a code for no reading, and lies far outside the column's other values."""
    if not re.fullmatch(USUAL_NULL_CODE, f"{value:.7g}"):
        return False
    others = field.values.real[np.isfinite(field.values) & (field.values != value)]
    return len(others) > 0 and trend.is_outside(value, others)
