"""Denoised columns as CSV, and files written so that a failure leaves nothing half done."""

import csv
import io
import os
import re
import secrets
import stat
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .array_types import Array
from .model import Axis, Column, Field
from .phrases import with_unit
from .tables.grid import matches
from .tables.numerals import STANDARD_NUMBER, parse_numbers

FORMULA_START = r"[-+=@\t\r＝＋－＠]"  # the signs that make a spreadsheet run a cell as a formula
CELLS_PER_CHUNK = 2**15  # keeps a chunk under a megabyte


def extra_columns(
    column: Column, denoised: Array, interval: tuple[Array, Array] | None, *, mark_filled: bool
) -> dict[str, Array]:
    """What may follow NAME_denoised, by the ending of its name: the band's edges, and 1 for a filled gap."""
    extras = {} if interval is None else {"low": interval[0], "high": interval[1]}
    if mark_filled:
        extras["filled"] = (np.isnan(column.values) & ~np.isnan(denoised)).astype(np.float64)
    return extras


def csv_chunks(
    axis: Axis | None,
    results: Sequence[tuple[Column, Array]],
    extras: Sequence[dict[str, Array]] = (),
    *,
    with_units: bool = True,
) -> Iterator[bytes]:
    """Yield UTF-8 CSV: the axis as it was, then each column and its denoised values, at full precision.

    `extras` holds the `extra_columns` of each result, if there are any. A complex column is written as its
    real and imaginary parts. With `with_units`, a unit follows its name, in brackets.
    """
    sources = [replace(field, cells=field.written()) for field in axis._fields] if axis else []
    if not with_units:
        sources = [replace(field, unit="") for field in sources]
        results = [(replace(column, unit=""), denoised) for column, denoised in results]
    named = _named_columns(results, extras or [{}] * len(results), [field.name for field in sources])
    names, columns = zip(*named, strict=True)
    # A date shows its own unit, and an axis that is in no column has none from the file.
    units = (field.unit if field.number and field.kind == "number" else "" for field in sources)
    yield _header_line([*map(with_unit, (field.name for field in sources), units), *names])
    # Arrow's set-up for an axis is slow, so a wide table prepares it for many chunks at once.
    for start in range(0, len(columns[0]), CELLS_PER_CHUNK):
        stretch = slice(start, start + CELLS_PER_CHUNK)
        axis_cells = [_axis_cells(field, stretch) for field in sources]
        yield from _lines(axis_cells, [values[stretch] for values in columns])


def _named_columns(
    results: Sequence[tuple[Column, Array]], extras: Sequence[dict[str, Array]], others: list[str]
) -> Iterator[tuple[str, Array]]:
    taken = {*others, *(column.name for column, _ in results)}

    def unused(name: str) -> str:
        while name in taken:
            name += "_again"
        taken.add(name)
        return name

    for (column, denoised), more in zip(results, extras, strict=True):
        derived = {"denoised": denoised, **more}
        renamed = [(unused(f"{column.name}_{ending}"), values) for ending, values in derived.items()]
        for name, values in [(column.name, column.values), *renamed]:
            if np.iscomplexobj(values):
                yield unused(f"{name}_real"), values.real
                yield unused(f"{name}_imag"), np.where(np.isnan(values), np.nan, values.imag)
            else:
                yield with_unit(name, "" if values is more.get("filled") else column.unit), values


def _lines(axis_cells: list[pa.Array], columns: list[Array]) -> Iterator[bytes]:
    count = max(1, CELLS_PER_CHUNK // len(columns))
    for start in range(0, len(columns[0]), count):
        rows = slice(start, start + count)
        cells_by_row = _numbers(np.array([values[rows] for values in columns]).T.ravel())
        numbers = _joined(cells_by_row, len(columns), ",")
        lines = pc.binary_join_element_wise(*(cells[rows] for cells in axis_cells), numbers, ",")
        yield _joined(lines, len(lines), "\n")[0].as_buffer().to_pybytes() + b"\n"


def _joined(cells: pa.Array, count: int, glue: str) -> pa.Array:
    """Join every `count` cells into one."""
    offsets = np.arange(0, len(cells) + 1, count, dtype=np.int32)
    return pc.binary_join(pa.ListArray.from_arrays(offsets, cells), glue)


def _header_line(names: list[str]) -> bytes:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(map(_as_text, names))
    return line.getvalue().encode(errors="replace")


def _as_text(name: str) -> str:
    """Put an apostrophe before what a spreadsheet would run as a formula, also one that splits at semicolons."""
    if re.fullmatch(STANDARD_NUMBER, name) and not name.startswith("+"):
        return name
    return re.sub(rf"(^|;) *(?={FORMULA_START})", r"\1'", name)


def _numbers(values: Array) -> pa.Array:
    return pc.cast(pa.array(values, mask=np.isnan(values)), pa.string()).fill_null("")


def _axis_cells(field: Field, rows: slice) -> pa.Array:
    """Keep the axis's own digits and dates; only a number that CSV readers would not know is rewritten."""
    values = field.values[rows]
    if field.cells is None:
        return _numbers(values)
    cells, known = field.cells[rows], np.isfinite(values)
    if field.kind == "number":
        pointed = pc.ascii_ltrim(pc.replace_substring(cells, ",", "."), "+")
        faithful = matches(pointed, STANDARD_NUMBER) & (parse_numbers(pointed) == values)
        numbers = pointed if faithful.all() else pc.if_else(faithful, pointed, _numbers(values))
        cells = pc.if_else(known, numbers, cells)
    if known.all() and field.kind == "number":
        return cells
    guarded = pc.replace_substring_regex(cells, rf"(^|[;\t]) *({FORMULA_START})", r"\1'\2")
    cells = pc.if_else(known, cells, guarded)
    enclosed = pc.binary_join_element_wise('"', pc.replace_substring(cells, '"', '""'), '"', "")
    return pc.if_else(pc.match_substring_regex(cells, '[",;\n\r]'), enclosed, cells)


def write_atomically(path: Path, chunks: Iterable[bytes]) -> None:
    """Write beside `path` and rename, so that it holds either its old content or all of the new."""
    if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
        with path.open("wb") as file:
            file.writelines(chunks)
        return
    path = path.resolve()
    draft = path.with_name(f".pesl1-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            if path.exists():
                draft.chmod(stat.S_IMODE(path.stat().st_mode))
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        draft.unlink(missing_ok=True)
