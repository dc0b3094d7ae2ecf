"""Measure a workbook before calamine reads it.

Calamine holds a sheet as a full rectangle, so one far cell in a small file can claim gigabytes.
"""

import io
import re
import zipfile
from typing import IO
from xml.parsers import expat

from ..model import ReadError
from ..request import MB, Limits

BYTES_PER_CELL = 32  # in calamine's memory
FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})(\d+)"[^>/]*>')
MAX_TAG_BYTES = 200  # this much of each piece is kept for the next, so that no cell's tag is cut in two
# In an encrypted xls file, this record follows the workbook's first, or the one that forbids writing.
FILEPASS = rb"(?s)\x09\x08\x10\0\0\x06\x05\0.{12}(?:\x86\0\0\0)?\x2f\0"


def zipped_format(archive: zipfile.ZipFile) -> str:
    """Return "xlsx" or "ods" if a zip archive is such a workbook, and otherwise nothing."""
    names = archive.namelist()
    if any(name.startswith("xl/workbook") and name.endswith(".xml") for name in names):
        return "xlsx"
    return "ods" if {"mimetype", "content.xml"} <= set(names) else ""


def checked_format(content: bytes, limits: Limits) -> str:
    """Refuse a workbook that is encrypted or unpacks beyond the limits, and return its format."""
    if not content.startswith(b"PK"):
        if re.search(FILEPASS, content) or "EncryptedPackage".encode("utf-16-le") in content:
            raise ReadError("The workbook is protected by a password. Save it without one.")
        return "xls"  # not compressed, and at most 65,536 rows of 256 cells
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
        # Calamine ignores the stated sizes. Reading a member here fails if it is longer than it says.
        for member in archive.infolist():
            with archive.open(member) as file:
                cells = _OdsExtent(file).cells if member.filename == "content.xml" else _xlsx_extent(file)
            limits.check_cells(cells)
            limits.check_unpacked(cells * BYTES_PER_CELL)
        return zipped_format(archive)


def _xlsx_extent(file: IO[bytes]) -> int:
    """Count the cells from A1 to the last row and column that hold something."""
    rows, columns, text = 0, 0, b""
    while piece := file.read(MB):
        text = text[-MAX_TAG_BYTES:] + piece
        if found := FILLED_CELL.findall(text):
            letters, digits = map(set, zip(*found, strict=True))
            rows, columns = max(rows, *map(int, digits)), max(columns, *map(column_number, letters))
    return rows * columns


def column_number(letters: bytes) -> int:
    """Return 1 for column A, and 27 for AA."""
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


class _OdsExtent:
    """Count the cells of all the sheets of an ods file, in which a row or a cell says how often it repeats."""

    def __init__(self, file: IO[bytes]) -> None:
        self.cells = self.before = self.row = self.column = self.width = 0
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._open
        parser.ParseFile(file)

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.before, self.row, self.width = self.cells, 0, 0
        elif tag == "table:table-row":
            self.row, self.column = self.row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self.column += int(attributes.get("table:number-columns-repeated", 1))
            if any(name.startswith("office:") or name == "table:formula" for name in attributes):
                self.width = max(self.width, self.column)
                self.cells = self.before + self.row * self.width
