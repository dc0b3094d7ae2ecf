"""From the tables that a format's reader found to the one that is read.

Every choice here follows one order of evidence: the caller's override; what the file states (names, units, a
rate, a count); its layout; and last the look of the values. Where the values disagree with the rest, the rest
holds and the user gets a notice.
"""

from dataclasses import replace

from ..model import MAX_EXAMINED_TABLES, Field, Found, Measurements, ReadError, Table, TableEntry
from ..phrases import counted, listed
from ..request import LimitError, Limits, Overrides
from . import settings, shape
from .axis import find_axis
from .calendar import with_month_numbers
from .metadata import Metadata
from .parts import parts_of
from .roles import assign_roles


def measurements(found: list[Found], overrides: Overrides, limits: Limits) -> Measurements:
    """Check each table against its numbers, divide those that are several, and read the chosen one."""
    if len(found) <= MAX_EXAMINED_TABLES:
        found = [part for each in found for part in _divided(each, overrides, limits, alone=len(found) == 1)]
    else:
        found = [each.then(lambda table: _checked(table, overrides, limits)) for each in found]
    entries = tuple(TableEntry(number, each.title, each.rows) for number, each in enumerate(found, start=1))
    chosen = _chosen(entries, overrides)
    table = settings.with_stated_axis(found[chosen.number - 1].read(), may_add_axis=overrides.axis is None)
    if len(entries) == 1:
        return assign_roles(table, ())
    others = listed([str(entry) for entry in entries if entry is not chosen], most=4, glue="; ")
    notice = (
        f"The file holds {len(entries):,} tables, and this is table {chosen}. To read another, set the table "
        f"to its number, or to 0 for the rows undivided: {others}."
    )
    layout = replace(table.layout, table=chosen.number)
    notices = table.notices if overrides.table else [notice, *table.notices]
    return assign_roles(replace(table, layout=layout, notices=notices), entries)


def _chosen(entries: tuple[TableEntry, ...], overrides: Overrides) -> TableEntry:
    """The table that is asked for, or the first below a given line, or else the longest."""
    if not overrides.table:
        longest = max(entries, key=lambda entry: entry.rows)
        return entries[0] if overrides.skip or overrides.header else longest
    if overrides.table > len(entries):
        choices = listed([str(entry) for entry in entries], glue="; ") if len(entries) > 1 else "1"
        raise ReadError(
            f"The file has {counted(len(entries), 'table')}, and no table {overrides.table}. Choose from: {choices}."
        )
    return entries[overrides.table - 1]


def _divided(found: Found, overrides: Overrides, limits: Limits, alone: bool) -> list[Found]:
    """Return the tables that one found table turns out to hold. `alone` says that the file has no other."""
    try:
        table = _checked(found.read(), overrides, limits)
    except ReadError as error:
        if alone or isinstance(error, LimitError):
            raise
        return [found.then(lambda table: _checked(table, overrides, limits))]  # an error only if it is chosen
    parts = [] if overrides.table == 0 else parts_of(table, Metadata(table), overrides.axis is not None)
    if not table.axis and overrides.axis is None:  # each station's dates show only now
        parts = [part.then(lambda table: _with_axis(table, None)) for part in parts]
    if not alone:
        parts = [replace(part, title=f"{found.title}, {part.title}") for part in parts]
    return parts or [Found.of(table, found.title)]


def _checked(table: Table, overrides: Overrides, limits: Limits) -> Table:
    """Settle the table's missing cells, shape and axis."""
    stated = Metadata(table)
    if codes := stated.null_codes():
        table = settings.without_null_codes(table, codes, _with_axis(table, overrides.axis).axis)
    table = _with_axis(table, overrides.axis)
    if table.axis == (0,) or table.rate:
        return table  # a recording's format leaves no doubt
    if not table.axis and overrides.skip is None:
        table = settings.without_bare_settings(table)
    if overrides.wrapped or (overrides.wrapped is None and not overrides.axis):
        table = shape.unwrapped(table, stated, limits, is_asked=bool(overrides.wrapped))
    oriented = shape.oriented(table, limits) if overrides.transpose is None and not overrides.axis else table
    return oriented if oriented.fields is table.fields else _with_axis(oriented, overrides.axis)


def _with_axis(table: Table, wanted: int | str | None) -> Table:
    """Take the caller's axis, or else the one that the format states, or else look for one."""
    fields = _with_unique_names(table.fields)
    if wanted is None and not table.axis and (dated := list(map(with_month_numbers, fields))) != fields:
        axis = find_axis(dated, None)
        if len(axis) > 1 and all(field.number in axis for field in dated if field not in fields):
            return replace(table, fields=dated, axis=axis)  # the months' names are a part of the date
    return replace(table, fields=fields, axis=(wanted is None and table.axis) or find_axis(fields, wanted))


def _with_unique_names(fields: list[Field]) -> list[Field]:
    """Name the nameless, and number the repeats of a name."""
    written = {field.name for field in fields}
    taken: dict[str, int] = {}
    renamed = []
    for field in fields:
        name = base = field.name or f"column_{field.number}"
        while name in taken or (name != field.name and name in written):
            taken[base] = taken.get(base, 1) + 1
            name = f"{base}_{taken[base]}"
        taken[name] = 1
        renamed.append(field if name == field.name else replace(field, name=name))
    return renamed
