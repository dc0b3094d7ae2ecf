"""Which columns make the axis."""

import numpy as np

from ..array_types import Array, Flags
from ..model import MIN_SAMPLES, Axis, Field, ReadError
from ..phrases import listed, quoted
from . import calendar, trend, vocabulary
from .timestamps import DAY

# A column is coarse if more than this share of its rows repeat the row before. Each value then lasts for more
# than two rows on average.
MIN_REPEAT_SHARE_IF_COARSE = 0.6
# A column is a count, or another column's whole part, if this share of its rows agree. A few may be misprinted.
MIN_AGREEING_SHARE = 0.95
LABELS_SAMPLED = 200
# A column of text labels the rows if this share of its cells differ. If fewer do, it holds categories.
MIN_DISTINCT_LABEL_SHARE = 0.8


def find_axis(fields: list[Field], wanted: int | str | None) -> tuple[int, ...]:
    """Return the numbers of the axis's columns: the one that the caller wants, or those that the file shows."""
    if wanted is None:
        return tuple(field.number for field in _axis_fields(fields))
    if wanted == 0:
        return ()
    for field in fields:
        if wanted in (field.name, field.number) and np.isrealobj(field.values):
            return (field.number,)
    names = listed([f"{field.number} {quoted(field.name)}" for field in fields if field.number], most=12)
    raise ReadError(
        f"There is no column {wanted!r} to take as the axis. Choose 0 for none, or from: {names}."
    )


def _axis_fields(fields: list[Field]) -> list[Field]:
    """Find the axis by going from what the file states to how the values move.

    The kinds of evidence are tried in order, and the first that is there decides.
    """
    filled = [field for field in fields if field.kind == "number" and field.is_filled]
    moving = [field for field in filled if np.isrealobj(field.values) and field.moves]
    counter = [field for field in moving[:1] if len(filled) > 1 and is_counter(field)]
    return (
        [field for field in fields if not field.number]  # 0 is an axis with no column, such as a sound's
        or _dates_or_times(fields, moving)
        or _named_beside_empty_columns(fields, filled)
        or _decimal_date(moving)
        or calendar.parts_among(filled)
        or [field for field in counter if _names_a_quantity(field)]  # years or wavelengths may go up by one
        or (_moving_like_an_axis(moving[len(counter) :]) if len(filled) - len(counter) > 1 else [])
        or counter
        or _labels(fields[0])
    )


def _dates_or_times(fields: list[Field], moving: list[Field]) -> list[Field]:
    """Return a date and the time of day beside it, or else the first column of times that changes.

    If those times are so coarse that most rows repeat them, a column of elapsed time is taken instead.
    """
    times = [field for field in fields if field.kind in ("timestamp", "duration") and field.is_filled]
    dates = [field for field in times if field.kind == "timestamp" and field.is_multiple_of(DAY)]
    clocks = [field for field in times if field.kind == "duration"]
    if dates and clocks and abs(dates[0].number - clocks[0].number) == 1:
        return sorted([dates[0], clocks[0]], key=lambda field: field.number)
    found = [field for field in times if field.moves][:1]
    if found and _mostly_repeats(found[0]):
        elapsed = (field for field in moving if vocabulary.is_time_name(field.name))
        return [field for field in elapsed if (field.steps > 0).all()][:1] or found
    return found


def _named_beside_empty_columns(fields: list[Field], filled: list[Field]) -> list[Field]:
    """Return a first column that is named as an axis, if all the columns beside it are nearly empty.

    Being the only full column would otherwise make it the signal.
    """
    first, *others = fields
    alone = filled == [first] and np.isrealobj(first.values) and any(field.is_named for field in others)
    return [first] if alone and vocabulary.is_axis_name(first.name) and trend.direction(first.steps) else []


def _decimal_date(moving: list[Field]) -> list[Field]:
    """Return a column of decimal dates such as 2003.125, if the first column holds just their years."""
    if len(moving) < 3 or not _mostly_repeats(moving[0]):
        return []
    finer = (field for field in moving[1:] if is_whole_part(moving[0], field.values))
    return [field for field in finer if field.steps.all() and trend.direction(field.steps)][:1]


def _moving_like_an_axis(fields: list[Field]) -> list[Field]:
    """Return the first column that moves like an axis. The leftmost needs less evidence than the others."""
    if fields and _is_axis_in_first_place(fields[0]):
        return fields[:1]
    return next(([field] for field in fields[1:] if _is_axis_further_right(field)), [])


def _labels(first: Field) -> list[Field]:
    """Return the first column if it holds text that differs from row to row."""
    sample = first.written()[:LABELS_SAMPLED].to_pylist() if first.kind == "text" else []
    return [first] if len(set(sample)) > MIN_DISTINCT_LABEL_SHARE * len(sample) > 1 else []


def _is_axis_in_first_place(field: Field) -> bool:
    moves = field.steps[field.steps != 0]  # many stations may share each time
    if _has_axis_name(field) and (
        trend.direction(moves, trend.MAX_BACKWARD_SHARE_IF_NAMED) or vocabulary.is_time_name(field.name)
    ):
        return True
    if field.is_named and not vocabulary.is_axis_name(field.name) and _mostly_repeats(field):
        return False  # a reading that rises in rare steps
    return bool(trend.direction(field.steps)) or trend.is_sweep(field.steps) or _repeats_its_sweep(field)


def _is_axis_further_right(field: Field) -> bool:
    if vocabulary.is_time_name(field.name) and trend.direction(field.steps[field.steps != 0]):
        return True
    if not trend.direction(field.steps, trend.MAX_BACKWARD_SHARE_IF_NAMED):
        return False
    named = _has_axis_name(field) and trend.direction(field.steps)
    even = trend.direction(field.steps, tolerance=0) and trend.is_sweep(field.steps)
    return bool(named or even or (_repeats_its_sweep(field) and not calendar.is_cycle(field)))


def _names_a_quantity(field: Field) -> bool:
    return vocabulary.is_axis_name(field.name) and not vocabulary.is_counter_name(field.name)


def _has_axis_name(field: Field) -> bool:
    """Tell whether a column's name is enough to suggest an axis.

    The only single letter that is enough is t. An x may be the first of x, y and z, and T may be a temperature.
    """
    return (len(field.name) > 1 or field.name == "t") and vocabulary.is_axis_name(field.name)


def _mostly_repeats(field: Field) -> bool:
    """Tell whether most rows repeat the value of the row before."""
    return trend.share(field.steps == 0) > MIN_REPEAT_SHARE_IF_COARSE


def _repeats_its_sweep(field: Field) -> bool:
    """Tell whether a column goes through the very same values twice, as the axis of stacked spectra does."""
    values = field.values
    period = 1 + int(np.argmax(values[1:] == values[0]))
    sweeps = period >= MIN_SAMPLES and trend.direction(np.diff(values[:period]), tolerance=0)
    return bool(sweeps) and np.array_equal(values[:period], values[period : 2 * period])


def is_counter(field: Field) -> bool:
    """Tell whether a column counts up by one, perhaps starting over."""
    return (
        len(field.steps) > 1
        and trend.share(counts_on(field)) > MIN_AGREEING_SHARE
        and field.is_multiple_of(1)
    )


def counts_on(field: Field) -> Flags:
    """Mark the steps that go up by one, or from the top of a long count back to its start."""
    low, high = field.extremes
    return (field.steps == 1) | ((field.steps == low - high) & (high - low + 1 >= MIN_SAMPLES))


def wraps_around(field: Field) -> bool:
    """Tell whether a column counts up or down in equal steps and starts over, in rounds of any length."""
    if field.kind != "number" or np.iscomplexobj(field.values) or not field.is_multiple_of(1):
        return False
    values, (low, high), step = (
        field.values[: trend.STRETCH_ROWS],
        field.extremes,
        trend.typical_step(field.steps),
    )
    if not step or (step > 1 and low not in (0, 1)):
        return False  # stations 44 and 73 in turn are no counter
    steps = np.diff(values)
    rounds = ((steps == step) | (values[1:] == low), (steps == -step) | (values[1:] == high))
    return any(trend.share(fits & (steps != 0)) > trend.LARGE_MAJORITY for fits in rounds)


def is_named_wrapping_counter(field: Field) -> bool:
    """Tell a column that is named as a packet's or a sub-frame's number, and whose values bear that out."""
    return vocabulary.is_called(field.name, vocabulary.WRAPPING_COUNTER_WORDS) and wraps_around(field)


def counts_rows(field: Field) -> bool:
    """Tell a count of the rows from times or wavelengths that go up by one."""
    if vocabulary.seconds_in("", field.unit):
        return False
    says_so = vocabulary.is_counter_name(field.name) if _has_axis_name(field) else field.extremes[0] in (0, 1)
    return says_so and is_counter(field)


def is_whole_part(coarse: Field, values: Array) -> bool:
    """Tell whether a column holds the whole part of other values."""
    starts_alike = coarse.values[0] == np.floor(values[0])
    return bool(starts_alike and (coarse.values == np.floor(values)).mean() > MIN_AGREEING_SHARE)


def axis_of(sources: list[Field]) -> Axis:
    """Make the axis from its columns."""
    first, name, fields = sources[0], " ".join(field.name for field in sources), tuple(sources)
    if first.kind == "text":
        return Axis(name, "", "text", np.arange(1.0, len(first.values) + 1), fields)
    if len(sources) > 1 and first.kind == "number":
        return Axis(name, "", "timestamp", calendar.seconds_of([field.values for field in sources]), fields)
    if len(sources) > 1:
        date, clock = sorted(sources, key=lambda field: field.kind != "timestamp")
        return Axis(name, "", "timestamp", date.values + clock.values % DAY, fields)
    kind, values = calendar.unpacked(first)
    return Axis(name, {"timestamp": "", "duration": "s"}.get(kind, first.unit), kind, values, fields)
