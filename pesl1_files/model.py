"""What the reader returns, and the error that it raises."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, Literal

import numpy as np

from .array_types import Array, Flags, Integers
from .phrases import counted, listed, quoted, ranges, with_unit
from .tables import trend, vocabulary

Kind = Literal["number", "timestamp", "duration", "text"]

MAX_BRIDGED_SAMPLES = 8  # `Column.bridged` says why a gap is shortened to this
# Fewer rows than this could not be denoised, so they do not count as a table.
MIN_SAMPLES = 16
# Examining a table takes some 20 ms. If a file has more than this many, only the chosen one is examined.
MAX_EXAMINED_TABLES = 20
# A number in this range may count seconds since 1970: it is a time between 1989 and 2096.
UNIX_TIME_RANGE = (6e8, 4e9)


class ReadError(ValueError):
    """A file cannot be read as measurements.

    It is a `ValueError`. Its message names the cause, and says what to do about it.

    Examples
    --------
    >>> from pesl1_core import ReadError, read_measurements
    >>> try:
    ...     read_measurements(b"")
    ... except ReadError as error:
    ...     print(error)
    The file is empty. Save or export it again, and check that it then has a size.
    """


@dataclass(frozen=True, eq=False)
class Column:
    """A numeric column of a file.

    Attributes
    ----------
    number : int
        Its place among the file's columns, from 1.
    name : str
        Its name, made unique within the file.
    unit : str
        From the units row or the cells; empty if there is none.
    values : ndarray
        One value for each data row, NaN where the cell is missing. Complex if the file's array is.
    """

    number: int
    name: str
    unit: str
    values: Array

    @property
    def label(self) -> str:
        """The name with the unit."""
        return with_unit(self.name, self.unit)

    @property
    def missing(self) -> int:
        """How many cells are missing."""
        return int(np.isnan(self.values).sum())

    def bridged_rows(self) -> Integers:
        """Return the rows that the samples of `bridged` stand for."""
        absent = np.isnan(self.values)
        present = np.flatnonzero(~absent)
        if len(present) < 2 or np.median(np.diff(present)) > 1:
            return present
        span = np.arange(present[0], present[-1] + 1)
        last_present = np.maximum.accumulate(np.where(absent[span], 0, span))
        return span[span - last_present <= MAX_BRIDGED_SAMPLES]

    def bridged(self) -> Array:
        """Return the values without gaps, ready for `denoise`.

        A straight line of at most eight samples bridges each gap: a longer one would pass for a
        noise-free stretch and lower the estimate of σ. For the same reason, missing ends are left off
        and a column that is logged only every few rows is closed up.
        """
        samples = self.values[self.bridged_rows()]
        gaps = np.isnan(samples)
        if gaps.any():
            samples[gaps] = np.interp(np.flatnonzero(gaps), np.flatnonzero(~gaps), samples[~gaps])
        return samples

    def check_length(self) -> None:
        """Refuse a column that is too short to denoise."""
        count = len(self.values) - self.missing
        if count < MIN_SAMPLES:
            raise ValueError(
                f"Denoising needs at least {MIN_SAMPLES} samples; {quoted(self.name)} has {count}."
            )

    def restore(self, signal: Array) -> Array:
        """Put a signal computed from `bridged` back on the file's rows, with NaN where cells are missing."""
        restored = np.full(len(self.values), np.nan, np.result_type(signal, float))
        restored[self.bridged_rows()] = signal
        restored[np.isnan(self.values)] = np.nan
        return restored


@dataclass(frozen=True, eq=False)
class Field:
    """A column of any kind, before its role is known. Times are in seconds.

    `cells` holds the column as it was written: an Arrow array, a function that returns one, or None.
    `date_guess` says what was guessed in reading its dates, if anything was. `example` is a cell of a
    column of text.
    """

    number: int
    name: str
    values: Array
    unit: str = ""
    kind: Kind = "number"
    cells: Any = None
    date_guess: str | None = None
    example: str = ""

    @cached_property
    def count(self) -> int:
        """How many values the column has."""
        return len(self.values) - int(np.count_nonzero(np.isnan(self.values)))

    @cached_property
    def extremes(self) -> tuple[float, float]:
        """The least and the greatest value, or real part."""
        return float(np.fmin.reduce(self.values.real)), float(np.fmax.reduce(self.values.real))

    @cached_property
    def steps(self) -> Array:
        """The differences between successive values: of a long column, a sample."""
        return trend.steps_of(self.values.real)

    @property
    def is_named(self) -> bool:
        """Whether the file gives the column a name."""
        return self.name not in ("", f"column_{self.number}")

    @property
    def is_filled(self) -> bool:
        """Whether the column has more than a few values."""
        return self.count >= min(MIN_SAMPLES, len(self.values) / 2)

    @property
    def moves(self) -> bool:
        """Whether the values differ."""
        return self.extremes[0] < self.extremes[1]

    def is_multiple_of(self, unit: float) -> bool:
        """Tell whether the values are whole multiples of `unit`. An odd stride samples even and odd rows."""
        return not (self.values.real[:: 1 + 2 * (len(self.values) // trend.STRETCH_ROWS)] % unit > 0).any()

    def leaps_at(self, rows: Integers) -> Flags:
        """Tell which of some rows are much further from the row before than is usual."""
        return np.abs(self.values[rows] - self.values[rows - 1]) > trend.JUMP_STEPS * trend.typical_step(
            self.steps
        )

    def select(self, rows: slice | Integers) -> Field:
        """Return some of the rows."""
        cells = None if self.cells is None else partial(self.written, rows)
        return replace(self, values=self.values[rows], cells=cells)

    def written(self, rows: slice | Integers = slice(None)) -> Any:
        """Return the cells as an Arrow array, or None if the format has no text."""
        cells = self.cells() if callable(self.cells) else self.cells
        if cells is None:
            return None
        return cells[rows] if isinstance(rows, slice) else cells.take(rows)


@dataclass(frozen=True, eq=False)
class Axis:
    """What the samples are measured against.

    Attributes
    ----------
    name, unit : str
        As for a column.
    kind : {"number", "timestamp", "duration", "text"}
        What the file's cells hold.
    values : ndarray
        Numbers; seconds for a duration; seconds since 1970 for a timestamp; row numbers for text.
    """

    name: str
    unit: str
    kind: Kind
    values: Array
    _fields: tuple[Field, ...]

    @property
    def label(self) -> str:
        """The name with the unit."""
        return with_unit(self.name, self.unit)

    @property
    def seconds(self) -> float | None:
        """How many seconds one unit of `values` is; None unless the axis is time in a known unit."""
        if self.kind != "number":
            return None if self.kind == "text" else 1.0
        since_1970 = (
            unit
            for unit in (1, 1e-3, 1e-6, 1e-9)
            if UNIX_TIME_RANGE[0] < self.values[0] * unit < UNIX_TIME_RANGE[1]
        )
        stated = vocabulary.seconds_in(self.name, self.unit)
        return stated or (next(since_1970, None) if vocabulary.is_time_name(self.name) else None)

    @property
    def numbers(self) -> tuple[int, ...]:
        """The file's columns that make the axis: several for a date in parts, none if it is only stated."""
        return tuple(field.number for field in self._fields if field.number)


@dataclass(frozen=True)
class Layout:
    """How the file was understood. What does not apply to its format is None.

    Line numbers count from 1, and `skipped` holds (first, last) ranges of them.
    """

    format: str
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header: int | None = None
    skipped: tuple[tuple[int, int], ...] | None = None
    sheet: str | None = None
    rate: int | None = None
    depth: str | None = None
    table: int | None = None
    archive: str | None = None

    def __str__(self) -> str:
        marks = {",": "comma", ".": "point", ";": "semicolon", "\t": "tab", " ": "spaces"}
        parts = [
            f"{self.format} in {self.archive}" if self.archive else self.format,
            self.sheet and quoted(self.sheet),
            self.table and f"table {self.table}",
            self.rate and f"{self.rate} Hz, {self.depth}",
            self.encoding and f"encoding {self.encoding}",
            self.separator and f"separator {marks.get(self.separator, quoted(self.separator))}",
            self.decimal and f"decimal {marks[self.decimal]}",
            f"header on line {self.header}" if self.header else self.header == 0 and "no header",
            f"skipped {ranges(self.skipped)}" if self.skipped else self.skipped == () and "no line skipped",
        ]
        return "; ".join(str(part) for part in parts if part)


@dataclass(frozen=True)
class Table:
    """Columns of one length, on their way from a format's reader to `Measurements`.

    `lines` holds the line of each row, and `preamble` the text above the rows, where the format has them.
    `axis` holds the numbers of the axis's fields once they are known. `is_transposed` tells that an array's rows
    became the columns.
    """

    fields: list[Field]
    layout: Layout
    notices: list[str]
    lines: Integers | None = None
    rate: float | None = None
    preamble: tuple[str, ...] = ()
    axis: tuple[int, ...] = ()
    is_transposed: bool = False

    @property
    def rows(self) -> int:
        """The number of rows."""
        return len(self.fields[0].values)

    @property
    def axis_fields(self) -> list[Field]:
        """The fields that make the axis."""
        return [field for number in self.axis for field in self.fields if field.number == number]

    def select(self, rows: slice | Integers) -> Table:
        """Return some of the rows."""
        lines = None if self.lines is None else self.lines[rows]
        return replace(self, fields=[field.select(rows) for field in self.fields], lines=lines)

    def noting(self, *notices: str) -> Table:
        """Return the table with further notices."""
        return replace(self, notices=[*self.notices, *notices])


@dataclass(frozen=True)
class Found:
    """One of a file's tables, which is read only if it is needed."""

    title: str
    rows: int
    read: Callable[[], Table]

    @staticmethod
    def of(table: Table, title: str = "") -> Found:
        """Wrap a table that is already read."""
        return Found(title, table.rows, lambda: table)

    def then(self, step: Callable[[Table], Table]) -> Found:
        """Add a step to the reading."""
        return replace(self, read=lambda: step(self.read()))

    def noting(self, *notices: str, **layout: Any) -> Found:
        """Add notices, and facts about the layout."""
        noted = self.then(lambda table: table.noting(*notices))
        return noted.then(lambda table: replace(table, layout=replace(table.layout, **layout)))


@dataclass(frozen=True)
class TableEntry:
    """One of a file's tables: its `number` from 1, a `title` that tells it from the others, and its `rows`."""

    number: int
    title: str
    rows: int

    def __str__(self) -> str:
        return f"{self.number} ({self.title}, {counted(self.rows, 'row')})"


@dataclass(frozen=True, eq=False)
class Measurements:
    """The content of a measurement file.

    Attributes
    ----------
    signals : tuple of Column
        The columns that hold measurements.
    columns : tuple of Column
        Every numeric column but the axis: the signals, and also counters and nearly empty columns.
    axis : Axis or None
        Time, wavelength or the like.
    layout : Layout
        The format, separator, decimal mark, header and skipped lines that were found.
    notices : tuple of str
        Whatever was guessed, left out or missing.
    rate : float or None
        Samples a second, if the file states that, or its axis is time in a known unit with a steady step.
    positions : ndarray or None
        For `denoise`: the axis's values, all finite, if they are uneven, repeated or unsorted. None if the
        rows can be taken as evenly spaced.
    tables : tuple of TableEntry
        The tables that the file holds, if it has several. `layout.table` is the number of this one.

    Examples
    --------
    >>> from pesl1_core import read_measurements
    >>> text = "Time,Load\\ns,kN\\n0.0,1.5\\n0.5,\\n1.0,2.5\\n1.5,2.0\\n"
    >>> data = read_measurements(text.encode())
    >>> data.axis.label, [column.label for column in data.signals]
    ('Time (s)', ['Load (kN)'])
    >>> data.column("Load").values
    array([1.5, nan, 2.5, 2. ])
    >>> data.notices
    ("Missing cells: 1 in column 2 'Load'.",)
    """

    signals: tuple[Column, ...]
    columns: tuple[Column, ...]
    axis: Axis | None
    layout: Layout
    notices: tuple[str, ...]
    rate: float | None = None
    positions: Array | None = None
    tables: tuple[TableEntry, ...] = ()

    @property
    def rows(self) -> int:
        """The number of data rows."""
        return len(self.columns[0].values)

    def column(self, key: str | int) -> Column:
        """Return the numeric column with this name, or this number among the file's columns (from 1)."""
        for column in self.columns:
            if key in (column.name, column.number, column.label):
                return column
        folded = key.strip().casefold() if isinstance(key, str) else None
        alike = [each for each in self.columns if folded in (each.name.casefold(), f"column_{each.number}")]
        if len(alike) == 1:
            return alike[0]
        is_axis = self.axis is not None and key in (self.axis.name, *self.axis.numbers)
        cause = (
            "is the axis (set the axis to 0 to have none)"
            if is_axis
            else f"is not a numeric column of {f'table {self.layout.table}' if self.tables else 'this file'}"
        )
        shown = quoted(key) if isinstance(key, str) else key
        raise ReadError(f"Column {shown} {cause}. Choose by number or name from: {_numbered(self.columns)}.")

    def summary(self) -> str:
        """Say in one line what was read."""
        axis = f"axis {quoted(self.axis.label)}" if self.axis else "no axis"
        return f"{self.rows:,} rows; {axis}; signal columns {_numbered(self.signals)}"


def _numbered(columns: tuple[Column, ...]) -> str:
    return listed([f"{column.number} {quoted(column.name)}" for column in columns], most=12)
