"""Divide a table in long format, in which a key column names each row's source, such as a station or a stock."""

from dataclasses import replace
from functools import partial

import numpy as np

from ..array_types import Array, Flags, Integers
from ..model import MIN_SAMPLES, Field, Found, Table
from ..phrases import quoted
from . import calendar, trend, vocabulary
from .axis import axis_of, is_named_wrapping_counter, wraps_around

SOURCE_WORDS = (
    r"(?:station|site|sensor|device|node|channel|probe|ticker|location|city|country)(?: ?(?:id|name|code))?"
)
# A column of numbers needs a clearer name to be a key, because one called "sensor" usually holds the readings.
NUMBERED_SOURCE_WORDS = r"(?:stations?|site|sensor|device|node) ?id|station|stn"
# Beside a date, a column with such a name continues one series, and is no key.
PERIOD_WORDS = r"quarter|qtr|season|month|week|day|hour|hh"
# Up to this many channels that take turns are recognised from their values alone.
MAX_INTERLEAVED_CHANNELS = 4
# Rows share their times if more than this share of the axis's steps are zero. With two channels half are, or
# fewer if rows were lost.
MIN_SHARED_TIME_SHARE = 0.3
# The values alone show a key if the mean step within its groups is under this share of the mean step from row
# to row. Grouping by an unrelated column makes the steps no smaller.
MAX_STEP_RATIO = 0.3
# Where rows share their times, less is asked. For white noise the ratio is 1, with a standard error near
# 0.9 / √rows, so this is two standard errors away in the shortest table that is divided.
MAX_STEP_RATIO_AT_SHARED_TIMES = 0.7
# The mean step where a counter starts over, in mean steps within its rounds. For one signal it is 1, with a
# standard error near 0.2 after 16 rounds.
MIN_LEAP_BETWEEN_ROUNDS = 2


def by_key(table: Table) -> list[Found]:
    """Return a table for each value of a key column, or an empty list if there is no key.

    If a column only looks like a key, the list may hold the undivided table, with a notice that says why.

    A column is a key if its name says so, or if its values take turns and each one's signal is far smoother than
    their mixture, or if it tells apart the rows that share a time. A counter that wraps, such as a
    packet's or a sub-frame's number, also tells apart the rows that share a time. So numbers that count round
    and round are a key only if their name or the readings show that the parts are different signals.
    """
    others = [field for field in table.fields if field.number not in table.axis]
    if table.rows < 2 * MIN_SAMPLES or len(others) < 2:
        return []
    times = _repeating_axis(table)
    numbers = [field for field in others if field.kind == "number" and field.count]
    zigzagging = [field for field in numbers if len(numbers) < MIN_SAMPLES and _zigzags(field.values)]
    is_dated = any(_is_date(field) for field in table.axis_fields)
    notices = []
    for key in (
        field for field in others if not (is_dated and vocabulary.is_called(field.name, PERIOD_WORDS))
    ):
        is_named = vocabulary.is_called(
            key.name, SOURCE_WORDS if key.kind == "text" else NUMBERED_SOURCE_WORDS
        )
        groups = _groups(key) if is_named or times is not None or zigzagging else {}
        if not groups or numbers in ([], [key]) or is_named_wrapping_counter(key):
            continue
        rows, signals = list(groups.values()), [field for field in numbers if field is not key]
        if is_named and _carries_on(table, rows, signals):
            notice = f"{quoted(key.name)} changes, but the axis and the values carry on, so the rows stay together."
            return [Found.of(table.noting(notice))]
        smoother = (_is_smoother_apart(field.values, rows) for field in zigzagging if field is not key)
        if is_named or any(smoother):
            return _parts(table, key, groups)
        if times is not None and _has_an_axis_each(times, rows, key):
            if not wraps_around(key) or _counts_sources(key, rows, signals):
                return _parts(table, key, groups)
            notices.append(
                f"{quoted(key.name)} counts round and round, and nothing shows that its values mark different "
                "signals, so the rows stay together. If they do, name that column 'sensor id'."
            )
    return [Found.of(table.noting(*notices))] if notices else []


def _parts(table: Table, key: Field, groups: dict[str, Integers]) -> list[Found]:
    part = replace(table, fields=[field for field in table.fields if field is not key])
    title = f"the rows where {quoted(key.name)} is "
    return [Found(title + quoted(name), len(own), partial(part.select, own)) for name, own in groups.items()]


def _counts_sources(counter: Field, groups: list[Integers], signals: list[Field]) -> bool:
    """Tell whether a counter numbers sensors rather than rows: by its name, or by most of the readings."""
    if vocabulary.is_called(counter.name, rf"{SOURCE_WORDS}|ch|id"):
        return True
    starts_over = np.diff(counter.values) * np.sign(np.median(counter.steps) or 1) < 0
    votes = [_differs_by_group(field.values, groups, starts_over) for field in signals if field.moves]
    return 2 * sum(votes) > len(votes)


def _differs_by_group(values: Array, groups: list[Integers], starts_over: Flags) -> bool:
    """Tell whether a column holds a signal for each value of a counter, rather than one signal.

    A single signal is unrelated to the counter. Dissimilar signals are each smoother than their mixture. Similar
    signals, such as the temperatures of neighbouring stations, change little within a round of the counter, and
    more where it starts over at a new time.
    """
    steps = np.abs(np.diff(values))
    known = np.isfinite(steps)
    within, across = steps[known & ~starts_over], steps[known & starts_over]
    leaps = len(within) and len(across) and across.mean() > MIN_LEAP_BETWEEN_ROUNDS * within.mean()
    return bool(leaps) or _is_smoother_apart(values, groups, MAX_STEP_RATIO_AT_SHARED_TIMES)


def _is_date(field: Field) -> bool:
    is_year = vocabulary.is_called(field.name, vocabulary.YEAR_WORDS)
    return is_year or calendar.unpacked(field)[0] == "timestamp"


def _carries_on(table: Table, groups: list[Integers], signals: list[Field]) -> bool:
    """Tell whether a key changes only because one logger was moved or renamed.

    Then it changes seldom, the axis goes on, and no signal leaps where it changes.
    """
    seams = np.concatenate([rows[np.diff(rows, prepend=-1) > 1] for rows in groups])
    if not table.axis or len(seams) > table.rows / MIN_SAMPLES:
        return False
    axis = axis_of(table.axis_fields)
    steps = np.diff(axis.values[np.isfinite(axis.values)])
    goes_on = axis.kind != "text" and bool((steps > 0).any() != (steps < 0).any())
    return goes_on and not any(field.leaps_at(seams).any() for field in signals)


def _repeating_axis(table: Table) -> Array | None:
    """Return the axis's values if many rows share one, or if they start again."""
    if not table.axis:
        return None
    axis, *more = table.axis_fields
    axis = Field(0, "", axis_of([axis, *more]).values, kind="timestamp") if more else axis
    restarts = len(trend.restarts(axis.values, axis.steps)) and not calendar.is_cycle(axis)
    return axis.values if restarts or trend.share(axis.steps == 0) > MIN_SHARED_TIME_SHARE else None


def _zigzags(values: Array) -> bool:
    """Tell whether a value is much nearer to one of the few before it than to its neighbour."""
    values = values[: trend.STRETCH_ROWS]
    changes = np.abs(
        [
            values[MAX_INTERLEAVED_CHANNELS:] - values[MAX_INTERLEAVED_CHANNELS - lag : -lag]
            for lag in range(1, MAX_INTERLEAVED_CHANNELS + 1)
        ]
    )
    return bool(np.nansum(changes.min(axis=0)) < MAX_STEP_RATIO * np.nansum(changes[0]))


def _groups(key: Field) -> dict[str, Integers]:
    """Return the rows of each value in a column of words or whole numbers; nothing if the groups are too short."""
    if key.kind == "text" and key.example:
        encoded = key.written().dictionary_encode()
        names, codes = encoded.dictionary, encoded.indices.to_numpy()
    elif key.count == len(key.values) and key.is_multiple_of(1):
        names, codes = np.unique(key.values.real, return_inverse=True)
    else:
        return {}
    counts = np.bincount(codes)
    if len(names) < 2 or np.median(counts) < MIN_SAMPLES / 2 or counts.max() < MIN_SAMPLES:
        return {}
    titles = [str(name).removesuffix(".0") for name in names]
    rows = np.split(np.argsort(codes, kind="stable"), np.cumsum(counts)[:-1])
    return {} if "" in titles else dict(zip(titles, rows, strict=True))


def _has_an_axis_each(axis: Array, groups: list[Integers], key: Field) -> bool:
    """Tell whether the axis moves one way within each group.

    A key of words is allowed a few steps back. A key of numbers is allowed none, because it may be a reading.
    """
    signs = [np.sign(trend.steps_of(axis[rows])) for rows in groups]
    onward = sum(abs(each.sum()) for each in signs)
    return bool(onward >= (1 - trend.MAX_BACKWARD_SHARE if key.kind == "text" else 1) * sum(map(len, signs)))


def _is_smoother_apart(values: Array, groups: list[Integers], ratio: float = MAX_STEP_RATIO) -> bool:
    """Tell whether the groups take turns, and the steps within them are under `ratio` of those from row to row."""
    if any(np.diff(rows).max(initial=0) > MIN_SAMPLES * len(groups) for rows in groups):
        return False  # they do not take turns
    apart = np.abs(np.concatenate([trend.steps_of(values[rows]) for rows in groups]))
    return bool(apart.any() and apart.mean() < ratio * np.abs(trend.steps_of(values)).mean())
