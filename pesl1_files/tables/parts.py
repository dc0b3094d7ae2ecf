"""Divide a table that is several: side by side, mixed row by row, or one after another with nothing between."""

import re
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from ..array_types import Array
from ..model import MIN_SAMPLES, Field, Found, Table
from ..phrases import quoted
from . import calendar, trend, vocabulary
from .axis import counts_rows, find_axis
from .long_format import by_key
from .metadata import Metadata

CLOCK_NAME = r"(?<![a-zA-Z])(?i:time|zeit|temps|tiempo)|^t(?![a-z])"
# Two columns are the same axis if they differ by less than this share of a step, as their last digits may.
SAME_AXIS_TOLERANCE = 0.05
# A new scan starts where the axis goes back by this share of the last scan's span. A clock that is set back, or
# the next detector of a spectrometer, overlaps by less.
MIN_RETURN_FOR_A_NEW_SCAN = 0.25
# The same for dates and times, which start again only for another station.
MIN_RETURN_FOR_NEW_DATES = 0.75


def parts_of(table: Table, stated: Metadata, axis_is_given: bool) -> list[Found]:
    """Return the tables that a table holds; nothing if it is one."""
    if not table.axis:
        return by_key(table) or _by_count(table, stated)
    if table.axis == (0,):
        return []
    return ([] if axis_is_given else _side_by_side(table)) or by_key(table) or _by_restart(table)


def _side_by_side(table: Table) -> list[Found]:
    """Return the tables that stand side by side, each with an axis of its own.

    An axis takes the columns to its right. Axes with the same values share a table.
    """
    columns = [field for field in table.fields if field.count]
    if len(columns) < 2:
        return []
    if table.axis_fields[0] in columns[1:2] and counts_rows(columns[0]):
        del columns[0]
    first = columns[0]
    if first not in table.axis_fields and first.kind == "number":  # a date may stand before the elapsed time
        return []
    further = [field for field, right in pairwise(columns[2:]) if _is_own_axis(field, right, first)]
    starts = [table.fields.index(axis) for axis in (first, *further)]
    margin = SAME_AXIS_TOLERANCE * trend.typical_step(first.steps) if further else 0
    # By their axis's values. A group without a signal, or with a copy of the first axis, joins the first.
    groups: dict[bytes, list[Field]] = {}
    for start, stop in pairwise([*starts, len(table.fields)]) if further else ():
        group = table.fields[start:stop]
        axis = _axis_values(group)
        has_signal = any(field.kind == "number" and field.count for field in group[1:])
        is_copy = np.allclose(axis, _axis_values(table.fields[starts[0] :]), 0, margin, equal_nan=True)
        groups.setdefault(axis.tobytes() if has_signal and not is_copy else b"", []).extend(group)
    if len(groups) < 2 or any(sum(bool(field.count) for field in group) < 2 for group in groups.values()):
        return []
    return [_column_group(table, group) for group in groups.values()]


def _axis_values(group: list[Field]) -> Array:
    """Return the first column's values, with the time of day if it stands beside a date."""
    has_clock = [field.kind for field in group[:2]] == ["timestamp", "duration"]
    return group[0].values + group[1].values if has_clock else group[0].values


def _is_own_axis(field: Field, right: Field, first: Field) -> bool:
    """Tell whether a column is the axis of a further table, beside the one whose axis is `first`.

    It must run one way. It must also be named like `first`, or end where its `right` neighbour ends, or cover
    the range of `first` at a like pace.
    """
    if field.kind != first.kind or np.iscomplexobj(field.values):
        return False
    is_named_alike = field.is_named and _stem(field.name) == _stem(first.name)
    if is_named_alike or not trend.direction(field.steps, tolerance=0):  # a short run's dates hardly move
        return is_named_alike and bool(field.kind != "number" or trend.direction(field.steps))
    may_be_axis = not field.is_named or vocabulary.is_axis_name(field.name) or "" != field.unit == first.unit
    ends_with_neighbour = np.array_equal(np.isnan(field.values), np.isnan(right.values))
    if may_be_axis and field.count != first.count and ends_with_neighbour:
        return True
    overlaps = max(field.extremes[0], first.extremes[0]) < min(field.extremes[1], first.extremes[1])
    slow, fast = sorted(trend.typical_step(each.steps) for each in (field, first))
    # The names state two clocks, as "time_left" and "time_right" do. With no names, even steps must show it.
    are_clocks = all(re.search(CLOCK_NAME, each.name) for each in (field, first))
    keeps_pace = overlaps and fast < trend.JUMP_STEPS * slow
    return keeps_pace and (are_clocks if field.is_named else trend.is_sweep(field.steps))


def _stem(name: str) -> str:
    """Keep a name's letters, less a run's title such as Logger Pro's "Latest:"."""
    return re.sub(r"^[^(]*:(?=.*\()|[\W_\d]", "", name).casefold()


def _column_group(table: Table, fields: list[Field]) -> Found:
    axis = (fields[0].kind != "number" and find_axis(fields, None)) or (fields[0].number,)
    filled = np.flatnonzero(np.logical_or.reduce([~np.isnan(field.values) for field in fields]))
    signal = next((field for field in fields[1:] if field.count and field.number > axis[-1]), fields[-1])
    title = f"column {signal.number} {quoted(signal.name)} against column {axis[0]}"
    rows = slice(int(filled[0]), int(filled[-1]) + 1)
    part = replace(table, fields=fields, axis=axis)
    return Found(title, rows.stop - rows.start, partial(part.select, rows))


def _by_restart(table: Table) -> list[Found]:
    """Return the tables between the places where the axis jumps far back, as for each new spectrum or run."""
    axis = table.axis_fields[0]
    back = trend.restarts(axis.values, axis.steps)
    if len(table.axis) > 1 or not len(back) or calendar.is_cycle(axis):
        return []
    values, starts = (
        axis.values * trend.direction(axis.steps, trend.MAX_BACKWARD_SHARE_WITH_RESTARTS),
        np.append(0, back),
    )
    lengths = np.diff(starts, append=table.rows)
    ends, least = (
        values[back - 1],
        MIN_RETURN_FOR_A_NEW_SCAN if axis.kind == "number" else MIN_RETURN_FOR_NEW_DATES,
    )
    goes_far_back = ends - values[back] >= least * (ends - values[starts[:-1]])
    is_wild = (values[back + (lengths[1:] > 1)] > ends) | (values[back - 2] < values[back])  # just one value
    # A ring buffer holds one sweep, with its end before its start.
    is_ring = len(back) == 1 and 0 < values[0] - values[-1] < 2 * trend.typical_step(axis.steps)
    if lengths[:-1].min() < MIN_SAMPLES or not goes_far_back.all() or is_wild.any() or is_ring:
        return []
    return _stretches(table, lengths.tolist())


def _by_count(table: Table, stated: Metadata) -> list[Found]:
    """Return the channels of a lone column that holds its stated number of samples several times over.

    The file must also state that many channels, or the values must leap from each to the next.
    """
    signals = [field for field in table.fields if field.count]
    if len(signals) != 1 or not table.preamble:
        return []
    counts, bare = stated.counts(), stated.bare_range(table.rows)
    if len(counts) > 1:
        return _stretches(table, counts) if sum(counts) == table.rows else []
    count = bare.count if bare and bare.count else counts[0] if counts else 0
    if count < MIN_SAMPLES or count == table.rows or table.rows % count:
        return []
    channels = table.rows // count
    leaps = signals[0].leaps_at(np.arange(count, table.rows, count)).all()
    is_shown = bare or stated.channels() == channels or leaps
    return _stretches(table, [count] * channels) if is_shown else []


def _stretches(table: Table, lengths: list[int]) -> list[Found]:
    found, start = [], 0
    for length in lengths:
        title = f"from row {start + 1}" if table.lines is None else f"from line {table.lines[start]}"
        found.append(Found(title, length, partial(table.select, slice(start, start + length))))
        start += length
    return found
