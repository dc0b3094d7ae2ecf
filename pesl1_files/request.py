"""What a caller asks of the reader: overrides of its guesses, and limits on a file's size."""

import codecs
from dataclasses import dataclass

from .model import ReadError
from .phrases import counted

MB = 2**20
BYTES_PER_NUMBER = 8
BYTES_PER_SOUND_SAMPLE = 2  # what compressed sound would take as a WAV file
MAX_PREAMBLE_LINES = 10_000  # far more lines than any instrument's settings take
SEPARATOR_NAMES = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " ", "spaces": " "}
DECIMAL_NAMES = {"comma": ",", "point": "."}


@dataclass(frozen=True)
class Overrides:
    """The arguments of `read_measurements`. None leaves a choice to the reader."""

    separator: str | None = None
    decimal: str | None = None
    header: int | None = None
    skip: int | None = None
    encoding: str | None = None
    axis: int | str | None = None
    sheet: str | None = None
    transpose: bool | None = None
    table: int | None = None
    wrapped: bool | None = None

    def __post_init__(self) -> None:
        if self.separator is not None:
            object.__setattr__(self, "separator", _separator(self.separator))
        if self.decimal is not None:
            object.__setattr__(self, "decimal", DECIMAL_NAMES.get(self.decimal, self.decimal))
        if self.decimal not in (None, ".", ","):
            raise ReadError(f"The decimal mark must be '.' or ',', not {self.decimal!r}.")
        for name in ("header", "skip"):
            value = getattr(self, name)
            if value is not None and (type(value) is not int or not 0 <= value < 2**31):
                raise ReadError(f"{name} counts lines, so it must be a whole number from 0, not {value!r}.")
        if self.table is not None and (type(self.table) is not int or self.table < 0):
            raise ReadError(f"table is a table's number from 1, or 0 for no division, not {self.table!r}.")
        if self.header and self.header <= (self.skip or 0):
            raise ReadError(f"The header on line {self.header} is among the {self.skip} lines to skip.")
        if self.encoding is not None:
            _check_encoding(self.encoding)

    def allow_only(self, format_name: str, *names: str) -> None:
        """Refuse the overrides that mean nothing for a format. Every format has an axis and a table."""
        for name, value in vars(self).items():
            if value is not None and name not in (*names, "axis", "table"):
                raise ReadError(f"The {name} setting does not apply to {format_name}; leave it out.")


def _separator(given: str) -> str:
    separator = SEPARATOR_NAMES.get(given, given)
    if len(separator) != 1 or not separator.isascii() or separator.isalnum() or separator in "\r\n\"'.+-":
        raise ReadError(f"The separator must be comma, semicolon, tab, space or one sign, not {given!r}.")
    return separator


def _check_encoding(name: str) -> None:
    try:
        codecs.lookup(name)
        "a".encode(name)
    except (LookupError, ValueError):
        raise ReadError(f"{name!r} is not a text encoding. Try utf-8, utf-16 or cp1252.") from None


class LimitError(ReadError):
    """A file is too large. No other way of reading it is tried."""


@dataclass(frozen=True)
class Limits:
    """The most that the reader takes on. Each is checked before the memory is spent."""

    file_bytes: int = 2000 * MB
    unpacked_bytes: int = 2000 * MB
    samples: int = 2**28
    columns: int = 2**14
    cells: int = 2**29

    def check_bytes(self, size: int) -> None:
        """Refuse a file that is too large."""
        if size > self.file_bytes:
            raise LimitError(f"The file is larger than the limit of {self.file_bytes / MB:g} MB.")

    def check_unpacked(self, size: int) -> None:
        """Refuse a compressed file whose content is too large."""
        if size > self.unpacked_bytes:
            raise LimitError(f"The file unpacks to more than the limit of {self.unpacked_bytes / MB:g} MB.")

    def check_cells(self, cells: int) -> None:
        """Refuse a table with too many cells."""
        if cells > self.cells:
            raise LimitError(f"The file has more than the limit of {self.cells:,} cells.")

    def check_sound(self, frames: int, channels: int, rate: int) -> None:
        """Refuse a sound that is too long, in terms of its duration."""
        most = min(
            self.samples, self.cells // channels, self.unpacked_bytes // (BYTES_PER_SOUND_SAMPLE * channels)
        )
        if frames > most:
            raise LimitError(
                f"The sound is too long. With {counted(channels, 'channel')} at {rate:,} samples a second, "
                f"the limit is {counted(most // rate, 'second')}, or {most:,} samples a channel."
            )
        self.check_shape(frames, channels)

    def check_lines(self, lines: int) -> None:
        """Refuse text with far too many lines, allowing for a preamble and for double spacing."""
        if lines > 2 * self.samples + MAX_PREAMBLE_LINES:
            self.check_shape(lines, 1)

    def check_shape(self, rows: int, columns: int) -> None:
        """Refuse a table that is too long or too wide."""
        if rows > self.samples:
            raise LimitError(f"The file has more than the limit of {self.samples:,} samples a column.")
        if columns > self.columns:
            raise LimitError(
                f"The file has {columns:,} columns and the limit is {self.columns:,}. "
                "If each signal runs along a row, set transpose."
            )
        self.check_cells(rows * columns)
