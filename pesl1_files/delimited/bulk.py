"""The fast path for a long, regular text file.

The first and last lines get the full analysis. The lines between go to Arrow's CSV reader, on condition that
each is a plain data row like its neighbours; if one is not, the caller analyses the whole file instead.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from ..model import Field, Table
from ..tables.grid import PADDING, matches, spread
from ..tables.numerals import PLAIN_NUMBER, parse_numbers
from ..tables.timestamps import ISO, parse_aligned_times

# The ends that get the full analysis. Each has room for a long preamble or footer, and hundreds of rows.
HEAD_BYTES, TAIL_BYTES = 2**15, 2**14
MIN_BULK_BYTES = 2**19  # for a smaller file, the full analysis is about as quick
COUNTING_BYTES = 2**19  # lines are counted in pieces of this size, to save memory
MIN_HEAD_LINES = 50  # a head with fewer lines may not reach the table
MISSING_CELLS = ["", "NaN", "nan", "NAN", "NA", "N/A", "#N/A", "null", "NULL"]


@dataclass(frozen=True, eq=False)
class Middle:
    """The `lines` lines of `content[start:stop]`, which follow line `after`."""

    content: bytes
    start: int
    stop: int
    after: int
    lines: int

    def ends(self) -> bytes:
        """Return the file without its middle."""
        return self.content[: self.start] + self.content[self.stop :]

    def seam_in(self, table: Table) -> int | None:
        """Return how many of a table's rows come before the middle, if it has rows on either side."""
        assert table.lines is not None
        seam = int(np.searchsorted(table.lines, self.after, side="right"))
        around = table.lines[max(seam - 1, 0) : seam + 1].tolist()
        return seam if around == [self.after, self.after + self.lines + 1] else None

    def read(self, types: dict[str, pa.DataType], width: int, separator: str, decimal: str) -> pa.Table:
        """Read the columns named in `types`, which count from "1"."""
        return csv.read_csv(
            pa.BufferReader(pa.py_buffer(self.content)[self.start : self.stop]),
            csv.ReadOptions(column_names=[str(number + 1) for number in range(width)]),
            csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            csv.ConvertOptions(
                column_types=types,
                include_columns=list(types),
                null_values=MISSING_CELLS,
                decimal_point=decimal,
            ),
        )


def middle_of(content: bytes) -> Middle | None:
    """Cut a long file at line ends; None if it is short, or not 8-bit text in ordinary lines."""
    if len(content) < MIN_BULK_BYTES or 0 in content[:HEAD_BYTES]:
        return None
    start, stop = content.rfind(b"\n", 0, HEAD_BYTES) + 1, content.find(b"\n", len(content) - TAIL_BYTES) + 1
    after = content.count(b"\n", 0, start)
    if (
        after < MIN_HEAD_LINES
        or not stop
        or content.count(b"\r", 0, start) != content.count(b"\r\n", 0, start)
    ):
        return None
    data = np.frombuffer(content, np.uint8)[start:stop]
    lines = sum(
        np.count_nonzero(data[at : at + COUNTING_BYTES] == ord("\n"))
        for at in range(0, len(data), COUNTING_BYTES)
    )
    return Middle(content, start, stop, after, int(lines))


def splice(ends: Table, middle: Middle, seam: int) -> Table | None:
    """Put the middle's rows into the table that was read from the ends; None if they do not fit."""
    assert ends.lines is not None
    types = {str(field.number): _arrow_type(field) for field in ends.fields}
    dialect = (len(types), ends.layout.separator or "\t", ends.layout.decimal or ".")
    if None in types.values() or dialect[1] == dialect[2]:
        return None
    try:
        body = middle.read(types, *dialect)
    except pa.ArrowInvalid:
        return None
    if len(body) != middle.lines or not _are_data_rows(body, ends.fields[0]):
        return None
    fields = []
    for field, column in zip(ends.fields, body.columns, strict=True):
        written = partial(_written, field.cells, seam, middle, str(field.number), dialect)
        whole = _whole_field(field, seam, column)
        if whole is None:
            return None
        fields.append(replace(whole, cells=written))
    lines = np.arange(first := middle.after + 1 - seam, first + len(fields[0].values))
    lines[:seam], lines[seam + middle.lines :] = ends.lines[:seam], ends.lines[seam:]
    return replace(ends, fields=fields, lines=lines)


def _arrow_type(field: Field) -> pa.DataType | None:
    """Return the type by which Arrow reads a column just as the full analysis does; None if there is none."""
    if field.kind == "text":
        return pa.string() if pc.max(pc.binary_length(field.cells)).as_py() else pa.null()
    if field.kind == "number":
        is_plain = np.array_equal(parse_numbers(field.cells), field.values, equal_nan=True)
        return pa.float64() if is_plain else None
    return pa.timestamp("us") if matches(field.cells, ISO).all() else pa.string()


def _are_data_rows(body: pa.Table, lead: Field) -> bool:
    """Refuse rows without a value, comments, and text columns that turn out to hold numbers."""
    texts = [column for column in body.columns if column.type == pa.string()]
    if any(matches(column.take(spread(len(body))).combine_chunks(), PLAIN_NUMBER).any() for column in texts):
        return False
    starts_with_text = lead.kind == "text" and body[0].type == pa.string()
    if starts_with_text and pc.any(pc.match_substring_regex(body[0], "^[#%/!;]")).as_py():
        return False
    full = (not column.null_count for column in body.columns if column.type != pa.string())
    return any(full) or (lead.kind != "text" and not body[0].null_count)


def _whole_field(field: Field, seam: int, column: pa.ChunkedArray) -> Field | None:
    if field.kind == "text":
        return replace(field, values=np.full(len(field.values) + len(column), np.nan))
    if column.type == pa.string():
        cells = pa.concat_arrays([field.cells[:seam], *column.chunks, field.cells[seam:]])
        if not (times := parse_aligned_times(cells)) or np.isnan(times[0]).any():
            return None
        return replace(field, values=times[0], date_guess=times[1])
    if field.kind == "timestamp":
        column = pc.divide(column.cast(pa.int64()).cast(pa.float64(), safe=False), 1e6)
    chunks = [chunk.to_numpy(zero_copy_only=False) for chunk in column.chunks]
    values = np.concatenate([field.values[:seam], *chunks, field.values[seam:]])
    values[np.isinf(values)] = np.nan
    return replace(field, values=values)


def _written(ends: pa.Array, seam: int, middle: Middle, name: str, dialect: tuple[int, str, str]) -> pa.Array:
    """Return a column's cells as the file has them. Only an axis on its way to the output needs that."""
    cells = middle.read({name: pa.binary()}, *dialect)[0].cast(pa.string())
    return pa.concat_arrays([ends[:seam], *pc.ascii_trim(cells, PADDING).chunks, ends[seam:]])
