"""Recognise a file's format from its content, and hand it to that format's reader."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from ..model import Found, ReadError
from ..phrases import READABLE, listed, quoted
from ..request import LimitError, Limits, Overrides
from . import archive, arrays, audio, documents, edf, jcamp, matlab, parquet, text, wav, workbook
from .workbook_check import zipped_format

Reader = Callable[[bytes, Overrides, Limits], list[Found]]

GZIP, ZIP = b"\x1f\x8b", b"PK\x03\x04"
FOREIGN_FORMATS = {
    rb"%PDF": "a PDF document",
    rb"\x89PNG": "a PNG image",
    rb"\xff\xd8\xff": "a JPEG image",
    rb"GIF8": "a GIF image",
    rb"\x89HDF": "an HDF5 file",
    rb"CDF[\1\2\5]": "a netCDF file",
    rb"MATLAB 7\.3": "a version 7.3 .mat file (save it again with -v7)",
    rb"TDSm": "a LabVIEW TDMS file (export it as text)",
    rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|.{257}ustar[\0 ]": "an archive (unpack it first)",
    rb"\x80[\2-\5]": "a Python pickle, which is never loaded",
}


def _starts(pattern: bytes) -> Callable[[bytes], bool]:
    return lambda content: bool(re.match(pattern, content, re.DOTALL))


def _sound(name: str, pattern: bytes) -> tuple[str, Callable[[bytes], bool], Reader]:
    return name, _starts(pattern), partial(audio.read_audio, format_name=name)


FORMATS: tuple[tuple[str, Callable[[bytes], bool], Reader], ...] = (
    ("WAV", _starts(rb"RIFF|RIFX|RF64"), wav.read_wav),
    _sound("FLAC", rb"fLaC"),
    _sound("Ogg", rb"OggS\0"),
    _sound("MP3", rb"ID3[\2-\4]|\xff[\xe2\xe3\xf2\xf3\xfa\xfb]"),
    ("xls", _starts(rb"\xd0\xcf\x11\xe0"), workbook.read_workbook),
    (".npy", _starts(rb"\x93NUMPY"), arrays.read_npy),
    ("Parquet", _starts(rb"PAR1\x15"), parquet.read_parquet),
    ("EDF or BDF", edf.is_edf, edf.read_edf),
    ("JCAMP-DX", jcamp.is_jcamp, jcamp.read_jcamp),
    (".mat", matlab.is_mat, matlab.read_mat),
)


def is_plain_text(content: bytes) -> bool:
    """Tell whether a file is in no format but text."""
    return not content.startswith((GZIP, ZIP)) and not any(fits(content) for _, fits, _ in FORMATS)


def find_tables(
    content: bytes, overrides: Overrides, limits: Limits, is_unpacked: bool = False
) -> list[Found]:
    """Return the tables of a file in any format."""
    if not content:
        raise ReadError("The file is empty. Save or export it again, and check that it then has a size.")
    for pattern, what in FOREIGN_FORMATS.items():
        if _starts(pattern)(content):
            raise ReadError(f"The file is {what}. Readable formats are {READABLE}.")
    if what := documents.kind_of(content):
        raise ReadError(
            f"The file is {what}. Copy its table into a spreadsheet, and save that as xlsx or CSV."
        )
    for name, fits, read in FORMATS:
        if fits(content):
            with _guarded(name):
                found = read(content, overrides, limits)
            return [replace(each, read=_guarded(name)(each.read)) for each in found]
    if not content.startswith((ZIP, GZIP)):
        return text.read_text(content, overrides, limits)
    if content.startswith(ZIP):
        with _guarded("zip or workbook"), zipfile.ZipFile(io.BytesIO(content)) as file:
            if zipped_format(file):
                return workbook.read_workbook(content, overrides, limits)
            if arrays.is_npz(file):
                return arrays.read_npz(file, overrides, limits)
            if not is_unpacked:
                return _zipped_tables(file, overrides, limits)
    if is_unpacked:
        raise ReadError("The archive holds another archive. Unpack it first.")
    with _guarded("gzip"):
        content = archive.gunzip(content, limits)
    return _inside("a gzip archive", content, overrides, limits)


def _zipped_tables(file: zipfile.ZipFile, overrides: Overrides, limits: Limits) -> list[Found]:
    """Return the tables of all the files of a zip archive, and name the files that have none."""
    found: list[Found] = []
    failures = []
    for member in archive.data_members(file, limits):
        name = quoted(member.filename)
        try:
            tables = _inside(f"{name} of a zip archive", archive.unzip(file, member), overrides, limits)
        except LimitError:
            raise
        except ReadError as error:
            failures.append(f"{name} in the zip archive was not read. {error}")
            continue
        found += [replace(each, title=f"{name} {each.title}".strip()) for each in tables]
        limits.check_cells(sum(each.rows for each in found))
    if not found:
        raise ReadError(listed(failures, most=2, glue=" "))
    return [each.noting(*failures) for each in found]


def _inside(place: str, content: bytes, overrides: Overrides, limits: Limits) -> list[Found]:
    return [each.noting(archive=place) for each in find_tables(content, overrides, limits, is_unpacked=True)]


@contextmanager
def _guarded(format_name: str) -> Iterator[None]:
    """Turn whatever a format's library raises into the reader's own error."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (ReadError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except ImportError as error:
        raise ReadError(f"The library that reads {format_name} files cannot be loaded: {error}.") from error
    except BaseException as error:  # a library written in Rust panics with no mere Exception
        detail = re.sub(r"Error opening <.*?>: | at 0x[0-9a-f]+", "", str(error)) or type(error).__name__
        raise ReadError(
            f"The {format_name} file could not be read ({quoted(detail, most=100)}). It may be truncated or "
            "damaged, or of a kind that is not supported."
        ) from error
