"""Spreadsheets: xlsx, xls and ods."""

import datetime
import io
import posixpath
import re
import zipfile
from contextlib import suppress
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import fromstring

import numpy as np
import pyarrow as pa

from ..model import MIN_SAMPLES, Found, ReadError
from ..phrases import listed, quoted
from ..request import LimitError, Limits, Overrides
from ..tables.assembly import read_grid
from ..tables.grid import Grid, from_cells
from ..tables.timestamps import DAY
from .text import read_text
from .workbook_check import checked_format, column_number

# No more cells than this are held as Python strings, which take ten times the memory of Arrow's.
CELLS_PER_CHUNK = 100_000
LINK = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
NEGATIVE_CELL = rb' r="([A-Z]{1,3})(\d+)"[^>/]*>(?:<f[^>]*>(?:[^<]*</f>)?)?<v>(-\d[-+\d.eE]*)<'


def read_workbook(content: bytes, overrides: Overrides, limits: Limits) -> list[Found]:
    """Read the worksheet that is asked for, or else the first that holds a table of samples."""
    import python_calamine as calamine

    overrides.allow_only("a workbook", "sheet", "decimal", "header", "skip", "transpose", "wrapped")
    format_name = checked_format(content, limits)
    book = calamine.load_workbook(io.BytesIO(content))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == calamine.SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets]
    if not names:
        raise ReadError("The workbook has no worksheet.")
    if overrides.sheet is not None and overrides.sheet not in names:
        choices = listed([quoted(name) for name in names], most=12)
        raise ReadError(f"The workbook has no sheet {quoted(overrides.sheet)}. Choose from: {choices}.")
    sheets.sort(key=lambda sheet: sheet.visible != calamine.SheetVisibleEnum.Visible)
    wanted = [overrides.sheet] if overrides.sheet else [sheet.name for sheet in sheets]
    name, found = _first_with_samples(book, content, wanted, overrides, limits)
    notices = []
    if overrides.sheet is None and len(names) > 1:
        others = listed([quoted(other) for other in names if other != name])
        notices = [f"Sheet {quoted(name)} was read. To read another, set the sheet: {others}."]
    layout = {"format": format_name, "encoding": None, "decimal": None, "sheet": name}
    return [each.noting(*notices, **layout) for each in found]


def _first_with_samples(
    book: Any, content: bytes, names: list[str], overrides: Overrides, limits: Limits
) -> tuple[str, list[Found]]:
    """Pass over title sheets and short lists of settings."""
    short: list[tuple[str, list[Found]]] = []
    errors = []
    for name in names:
        grid = _grid(book.get_sheet_by_name(name), content, limits)
        try:
            found = _tables(grid, overrides, limits)
        except LimitError:
            raise
        except ReadError as error:
            errors.append((len(grid), f"Sheet {quoted(name)}: {error}"))
            continue
        if any(each.rows >= MIN_SAMPLES for each in found):
            return name, found
        short.append((name, found))
    if errors and (not short or max(errors)[0] > MIN_SAMPLES):
        raise ReadError(max(errors)[1])
    return short[0]


def _tables(grid: Grid, overrides: Overrides, limits: Limits) -> list[Found]:
    if not len(grid.cells):
        raise ReadError("It is empty, or holds only formulas that were saved without their values.")
    try:
        return read_grid(grid, overrides, limits)
    except ReadError as error:
        if grid.widths.max() > 1 or isinstance(error, LimitError):
            raise
    # A CSV file opened with the wrong separator has each of its lines in one cell.
    lines = "\n".join("".join(grid.raw_row(row)) for row in range(len(grid)))
    return read_text(lines.encode(), replace(overrides, sheet=None), limits)


def _grid(sheet: Any, content: bytes, limits: Limits) -> Grid:
    limits.check_cells((sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0)
    chunks: list[pa.Array] = []
    cells: list[str] = []
    widths: list[int] = []
    clocks: set[int] = set()  # the columns in which a time without a date has been seen
    negative: dict[tuple[int, int], datetime.timedelta] | None = None
    for line, filled in enumerate(sheet.iter_rows() if sheet.end else ()):
        row = [""] * (sheet.end[1] + 1 - len(filled)) + filled
        clocks.update(place for place, value in enumerate(row) if isinstance(value, datetime.time))
        for place in clocks:
            negative = _negative_times(content, sheet.name, clocks) if negative is None else negative
            is_clock = isinstance(row[place], datetime.time)
            row[place] = negative.get((line, place), row[place]) if is_clock else _elapsed(row[place])
        texts = [_text(value) for value in row]
        while texts and not texts[-1]:
            texts.pop()
        cells += texts
        widths.append(len(texts))
        if len(cells) > CELLS_PER_CHUNK:
            chunks.append(pa.array(cells, pa.string()))
            cells = []
    all_cells = pa.concat_arrays([*chunks, pa.array(cells, pa.string())])
    return from_cells(all_cells, np.array(widths, np.intp))


def _negative_times(
    content: bytes, name: str, columns: set[int]
) -> dict[tuple[int, int], datetime.timedelta]:
    """Find the numbers below zero in some columns of an xlsx sheet. Calamine makes times of day of them."""
    cells = re.finditer(NEGATIVE_CELL, _sheet_xml(content, name))
    return {
        (int(cell[2]) - 1, place): datetime.timedelta(milliseconds=round(float(cell[3]) * DAY * 1000))
        for cell in cells
        if (place := column_number(cell[1]) - 1) in columns and float(cell[3]) > datetime.timedelta.min.days
    }


def _sheet_xml(content: bytes, name: str) -> bytes:
    """Return a sheet as an xlsx file stores it; nothing for the other formats."""
    with suppress(zipfile.BadZipFile, KeyError), zipfile.ZipFile(io.BytesIO(content)) as archive:
        book, links = (
            fromstring(archive.read(part)) for part in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
        )
        sheets = {each.get("name"): each.get(LINK) for each in book.iterfind("{*}sheets/*")}
        targets = {each.get("Id"): each.get("Target", "") for each in links}
        return archive.read(posixpath.join("/xl", targets[sheets[name]]).lstrip("/"))
    return b""


def _elapsed(value: object) -> object:
    """Undo calamine's reading of an elapsed time of a day or more as a date just after the workbook's day 0."""
    if not isinstance(value, datetime.date) or value.year not in (1900, 1904):
        return value
    moment = datetime.datetime.fromisoformat(value.isoformat())
    if value.year == 1904:
        return moment - datetime.datetime(1904, 1, 1)
    return moment - datetime.datetime(1899, 12, 31 if value.month < 3 else 30)  # Excel has a 29 February 1900


def _text(value: object) -> str:
    """Write a cell's value so that it reads back exactly."""
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # A fourth decimal keeps 1.234 from passing for a number with grouped thousands.
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(abs(value).total_seconds(), 60)
        sign = "-" if value.days < 0 else ""
        return f"{sign}{int(minutes // 60)}:{int(minutes % 60):02}:{seconds:09.6f}".rstrip("0").rstrip(".")
    return str(value)
