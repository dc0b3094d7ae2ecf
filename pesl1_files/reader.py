"""The way in: from a path or bytes to `Measurements`."""

import os
from typing import IO, Any

import numpy as np

from .model import Measurements, ReadError
from .phrases import READABLE
from .request import MB, Limits, Overrides

__all__ = ["READABLE", "may_unpack", "read_content", "read_measurements"]

FileLike = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[Any]


def read_measurements(
    source: FileLike,
    *,
    separator: str | None = None,
    decimal: str | None = None,
    header: int | None = None,
    skip: int | None = None,
    encoding: str | None = None,
    axis: int | str | None = None,
    sheet: str | None = None,
    transpose: bool | None = None,
    table: int | None = None,
    wrapped: bool | None = None,
) -> Measurements:
    """Read a file of measurements: text, a workbook, sound, arrays, Parquet, EDF or JCAMP-DX.

    The format comes from the content, not from the extension. Every option overrides something that the
    reader otherwise works out, and reports in the result's `layout` and `notices`.

    Parameters
    ----------
    source : path, bytes or open file
        The file.
    separator : str, optional
        One character, or "comma", "semicolon", "tab" or "space" (any run of blanks).
    decimal : {".", ","}, optional
        The decimal mark.
    header : int, optional
        The line that holds the column names, from 1; 0 if there is none.
    skip : int, optional
        How many lines to ignore at the top. The first table after them is read.
    encoding : str, optional
        The text encoding, such as "cp1251".
    axis : int or str, optional
        The axis column's number (from 1) or name; 0 if there is none.
    sheet : str, optional
        The worksheet of a workbook, or the array of a .mat or .npz file.
    transpose : bool, optional
        Whether each signal runs along a row rather than down a column.
    table : int, optional
        Which of several tables to read, from 1; 0 to leave the rows undivided. The default is the longest.
    wrapped : bool, optional
        Whether the columns are one series, written several values to a line.

    Returns
    -------
    Measurements
        The signals, the axis, and what was understood.

    Raises
    ------
    ReadError
        If the content is not measurements, or is ambiguous.
    OSError
        If the file cannot be opened.

    Examples
    --------
    A path is read in the same way as these bytes, which have semicolons and decimal commas.

    >>> from pesl1_core import read_measurements
    >>> data = read_measurements(b"time (s);volts\\n0,0;1,25\\n0,1;1,75\\n0,2;1,5\\n0,3;1,0\\n")
    >>> data.summary()
    "4 rows; axis 'time (s)'; signal columns 2 'volts'"
    >>> data.column("volts").values, data.rate
    (array([1.25, 1.75, 1.5 , 1.  ]), 10.0)
    """
    overrides = Overrides(separator, decimal, header, skip, encoding, axis, sheet, transpose, table, wrapped)
    limits = Limits()
    return read_content(_content(source, limits), overrides, limits)


def read_content(content: bytes, overrides: Overrides, limits: Limits) -> Measurements:
    """Read a file that is already in memory, within `limits`."""
    # The formats' libraries are slow to import, so none loads before a file is read.
    from .formats.recognition import find_tables
    from .tables.review import measurements

    limits.check_bytes(len(content))
    try:
        with np.errstate(all="ignore"):  # steps between numbers near 1e308 overflow, harmlessly
            return measurements(find_tables(content, overrides, limits), overrides, limits)
    except MemoryError as error:
        raise ReadError("There is not enough memory to read this file. Try a part of it.") from error


def _content(source: FileLike, limits: Limits) -> bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source)
    if isinstance(source, str | os.PathLike):
        limits.check_bytes(os.stat(source).st_size)
        with open(source, "rb") as file:
            return file.read() if os.path.isfile(source) else _content(file, limits)
    pieces, size = [], 0
    while piece := source.read(64 * MB):
        pieces.append(piece.encode(errors="replace") if isinstance(piece, str) else piece)
        size += len(piece)
        limits.check_bytes(size)
    return b"".join(pieces)


def may_unpack(content: bytes) -> bool:
    """Tell whether a small file may be heavy to read, as any but plain text may."""
    from .formats.recognition import is_plain_text

    return not is_plain_text(content)
