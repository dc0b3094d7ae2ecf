"""Dates and times that are written as plain numbers: a column a part, or packed as in 20240131."""

from dataclasses import replace
from itertools import takewhile

import numpy as np

from ..array_types import Array
from ..model import Field, Kind
from . import trend, vocabulary
from .months import month_readings
from .timestamps import DAY, days_since_1970

# Each part's names, and its least and greatest value.
DATE_PARTS = (
    (rf"yy|{vocabulary.YEAR_WORDS}", 1600, 2200),
    (r"month|mon?|mn|monat", 1, 12),
    (r"day|dd|dy|tag", 1, 31),
    (r"hour|hr|hh", 0, 24),
    (r"minute|min", 0, 59),
    (r"second|sec|ss", 0, 61),
)
# Hours, days, weeks and minutes start over after so many, and packet numbers after a power of two.
CYCLE_LENGTHS = (24, 30, 31, 52, 53, 60, 365, 366, 16, 32, 64, 128, 256, 2**16)
DIGITS_OF_A_YEAR = 4
# The parts of a date are complete once this share of the rows have a time of their own. A few lines may repeat.
MIN_DISTINCT_TIME_SHARE = 0.95


def parts_among(fields: list[Field]) -> list[Field]:
    """Return the fewest of year, month, day … that tell the rows apart; nothing if there are no such columns."""
    leading = [field for field in fields[: 2 * len(DATE_PARTS)] if np.isrealobj(field.values)]
    named = (
        [field for field in leading if vocabulary.is_called(field.name, names)] for names, _, _ in DATE_PARTS
    )
    by_name = [each[0] for each in takewhile(bool, named)]
    orders = [by_name, *(leading[start:] for start in range(len(leading)))]
    return next((parts for order in orders if 1 < len(parts := _enough_parts(order)) < len(fields)), [])


def with_month_numbers(field: Field) -> Field:
    """Return a column of words as numbers if they are months, and any other column as it is."""
    if field.kind != "text" or not field.example or field.cells is None or field.number > 2 * len(DATE_PARTS):
        return field
    words = field.written().dictionary_encode()
    if len(words.dictionary) != 12 and not vocabulary.is_called(field.name, DATE_PARTS[1][0]):
        return field  # which spares other words the search through the languages
    names = words.dictionary.to_pylist()
    months = next(iter(month_readings(set(names)).values()), {}) if len(names) <= 12 else {}
    if len(months) < len(names):
        return field
    values = np.array([months[name] for name in names], float)[words.indices.to_numpy()]
    return replace(field, kind="number", values=values, cells=None)


def _enough_parts(fields: list[Field]) -> list[Field]:
    """Return as many of the columns, taken as year, month, day and so on, as give each row a time of its own."""
    for count, (field, (_, low, high)) in enumerate(zip(fields, DATE_PARTS, strict=False), start=1):
        if not (low <= field.extremes[0] <= field.extremes[1] <= high and field.is_multiple_of(1)):
            break
        steps = trend.steps_of(seconds_of([part.values for part in fields[:count]]))
        if trend.share(steps != 0) > MIN_DISTINCT_TIME_SHARE and trend.direction(steps):
            return fields[:count]
    return []


def seconds_of(parts: list[Array]) -> Array:
    """Count the seconds since 1970 from the year and as many further parts as there are."""
    least = [np.full_like(parts[0], low) for _, low, _ in DATE_PARTS[len(parts) :]]
    year, month, day, *clock = parts + least
    return DAY * days_since_1970(year, month, day) + _clock_seconds(clock)


def _clock_seconds(parts: list[Array]) -> Array:
    return np.array([3600.0, 60.0, 1.0][: len(parts)]) @ np.array(parts)


def unpacked(field: Field) -> tuple[Kind, Array]:
    """Return an axis column's kind and values, reading 20240131 as a date and 0959 as a time.

    As plain numbers they would seem to jump at the end of each month or hour.
    """
    if field.kind != "number" or not field.number or not field.count or field.extremes[0] < 0:
        return field.kind, field.values
    pairs, odd = divmod(len(f"{field.extremes[1]:.0f}") - DIGITS_OF_A_YEAR, 2)
    if not odd and 0 < pairs < len(DATE_PARTS) and field.is_multiple_of(1):
        parts = _pairs_of_digits(field.values, pairs, DATE_PARTS)
        if parts and np.count_nonzero(np.isfinite(seconds := seconds_of(parts))) == field.count:
            return "timestamp", seconds
    for pairs in (1, 2) if _carries_like_a_clock(field) else ():
        if parts := _pairs_of_digits(field.values, pairs, DATE_PARTS[3:]):
            return "duration", _clock_seconds(parts)
    return field.kind, field.values


def _carries_like_a_clock(field: Field) -> bool:
    """Tell whether a column of times has the step from 0959 to 1000, which is 40 more than the others."""
    step = trend.typical_step(field.steps)
    return bool(step and vocabulary.is_time_name(field.name) and np.isclose(field.steps, step + 40).any())


def _pairs_of_digits(
    values: Array, pairs: int, kinds: tuple[tuple[str, int, int], ...]
) -> list[Array] | None:
    """Split pairs of digits off the right; None as soon as a part is out of its range."""
    parts: list[Array] = []
    for place in range(pairs + 1):
        part = values / 100 ** (pairs - place)
        part = np.floor(part) if place < pairs else part
        part = part % 100 if place else part
        if np.nanmin(part) < kinds[place][1] or np.nanmax(part) >= kinds[place][2] + 1:
            return None
        parts.append(part)
    return parts


def is_cycle(field: Field) -> bool:
    """Tell whether a column is the hour of the day, the day of the year or a packet's number, which start over."""
    low, high = field.extremes
    never_repeats = vocabulary.is_called(field.name, f"time|date|timestamp|{vocabulary.YEAR_WORDS}")
    if field.kind != "number" or never_repeats:
        return False
    counts_a_cycle = (
        low in (0, 1) and high - low + 1 in CYCLE_LENGTHS and trend.typical_step(field.steps) == 1
    )
    return counts_a_cycle or vocabulary.is_calendar_name(field.name)
