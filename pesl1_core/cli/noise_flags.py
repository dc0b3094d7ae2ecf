"""What the user knows about the noise, as flags: a stretch or a file of the noise alone, or error bars."""

import argparse
import math
import re
from typing import Any, NamedTuple

from pesl1_files import Column, Measurements
from pesl1_files.phrases import counted, quoted
from pesl1_files.tables.vocabulary import unit_in_name

from .. import conflicts
from ..conflicts import Given
from ..methods.registry import METHODS
from ..preprocess.known_noise import complete_error_bars, lacking_error_bars, quiet_stretch
from . import file_flags

AMBIGUITY = (
    "Warning: the samples cannot tell signal from noise, so signal may have been removed. "
    "Show the noise alone with --noise-rows FIRST:LAST or --noise-file FILE, or give --sigma."
)

_RATE_TOLERANCE = 0.01  # rates that come from printed times are rounded


class Known(NamedTuple):
    """The arguments of `denoise` that describe one column's noise, and a sentence on where they come from."""

    arguments: dict[str, Any]
    origin: str = ""


def add(group: Any) -> None:
    group.add_argument(
        "--noise-rows",
        type=_rows,
        metavar="FIRST:LAST",
        help="data rows that hold the noise alone, counted from 1, such as 1:500",
    )
    group.add_argument(
        "--noise-file",
        metavar="FILE",
        help="a recording of the noise alone, read as the input is; --noise-rows then counts its rows",
    )
    group.add_argument(
        "--sigma-column",
        action="append",
        metavar="NAME|NUMBER",
        help="a column of error bars (one standard deviation); once for all columns, or once for each",
    )


def able_methods(given: Given = Given.NOISE_SAMPLE) -> str:
    return " or ".join(method.name for method in conflicts.methods_for(given))


def check(arguments: argparse.Namespace) -> None:
    """Refuse flags that contradict each other or the method, before any file is read."""
    flags = {
        Given.ERROR_BARS: "--sigma-column",
        Given.NOISE_SAMPLE: "--noise-rows" if arguments.noise_file is None else "--noise-file",
        Given.SIGMA: "--sigma",
        Given.COUNTS: "--noise counts",
        Given.COLOURED: "--noise coloured",
        Given.INTERVAL: "--interval",
    }
    values = {
        Given.ERROR_BARS: arguments.sigma_column,
        Given.NOISE_SAMPLE: arguments.noise_rows or arguments.noise_file,
        Given.INTERVAL: arguments.interval,
    }
    given = conflicts.given_by(vars(arguments)) | {
        each for each, value in values.items() if value is not None
    }
    conflicts.refuse_conflicts(given, flags)
    for each in conflicts.beyond(METHODS[arguments.method], given):
        raise ValueError(f"{flags[each]} needs --method {able_methods(each)}, not {arguments.method}.")
    if arguments.noise_file == "-" and arguments.file == "-":
        raise ValueError("Standard input can hold the measurements or the noise, but not both.")


def error_bars(arguments: argparse.Namespace, data: Measurements) -> list[Column]:
    return [file_flags.column(data, key) for key in arguments.sigma_column or ()]


def for_each(columns: list[Column], arguments: argparse.Namespace, data: Measurements) -> list[Known]:
    """What the flags say about the noise of each of `columns`."""
    if bars := error_bars(arguments, data):
        return _from_error_bars(columns, bars)
    if arguments.noise_file is not None:
        recording = _read_noise(arguments, data)
        blanks = _counterparts(columns, recording)
        return [_from_sample(blank, arguments.noise_rows, "the noise file's column") for blank in blanks]
    if arguments.noise_rows:
        return [_from_sample(column, arguments.noise_rows, "column") for column in columns]
    return [Known({}) for _ in columns]


def _rows(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]+):([0-9]+)", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise argparse.ArgumentTypeError(f"{text!r} is not a first and a last row, such as 1:500")
    return int(match[1]), int(match[2])


def _from_error_bars(columns: list[Column], bars: list[Column]) -> list[Known]:
    if len(bars) not in (1, len(columns)):
        raise ValueError(
            f"--sigma-column is given {len(bars)} times, and the columns to denoise number {len(columns)}. "
            "Give it once for all, or once for each --column."
        )
    for column in columns:
        if column in bars:
            raise ValueError(f"Column {quoted(column.name)} cannot be both a signal and error bars.")
    each = bars if len(bars) > 1 else bars * len(columns)
    return [_with_error_bars(column, bar) for column, bar in zip(columns, each, strict=True)]


def _with_error_bars(column: Column, bars: Column) -> Known:
    origin = f"The error bars are column {quoted(bars.name)}."
    try:
        sigma = complete_error_bars(column.values, bars.values)
    except ValueError as error:
        raise ValueError(f"Column {column.number} {quoted(column.name)}: {error} {origin}") from None
    if count := lacking_error_bars(column.values, bars.values):
        origin += f" For {counted(count, 'value')} it has none above 0, so the neighbouring rows' stand in."
    return Known({"sigma": sigma}, origin)


def _from_sample(column: Column, rows: tuple[int, int] | None, place: str) -> Known:
    count = len(column.values)
    first, last = rows or (1, count)
    if last > count:
        raise ValueError(f"--noise-rows ends at row {last:,}, but there are only {count:,} data rows.")
    origin = f"The noise sample is rows {first:,} to {last:,} of {place} {quoted(column.name)}."
    try:
        return Known({"noise_sample": quiet_stretch(column.values, first, last)}, origin)
    except ValueError as error:
        raise ValueError(f"{error} {origin}") from None


def _read_noise(arguments: argparse.Namespace, data: Measurements) -> Measurements:
    try:
        recording = file_flags.read(arguments, arguments.noise_file)
    except ValueError as error:
        raise ValueError(f"--noise-file: {error}") from None
    if data.rate and recording.rate and not math.isclose(data.rate, recording.rate, rel_tol=_RATE_TOLERANCE):
        raise ValueError(
            f"The noise file has {recording.rate:.6g} samples a second and the input {data.rate:.6g}, "
            "so their noise is not alike. Record or resample both at one rate."
        )
    return recording


def _counterparts(columns: list[Column], recording: Measurements) -> list[Column]:
    """The noise file's column for each of `columns`: by name, or in order if no name is shared."""
    by_name = {blank.name: blank for blank in recording.columns}
    blanks = [by_name[column.name] for column in columns if column.name in by_name]
    blanks = blanks or list(recording.signals)
    if len(blanks) != len(columns):
        raise ValueError(
            "The noise file needs a column for each one that is denoised, with the same name or in the same "
            f"order. It has {recording.summary()}. Choose the input's with --column."
        )
    for column, blank in zip(columns, blanks, strict=True):
        own, other = (each.unit or unit_in_name(each.name) for each in (column, blank))
        if own and other and own != other:
            raise ValueError(
                f"Column {quoted(column.name)} is in {quoted(own)}, but its noise is in {quoted(other)}. "
                "Give both in one unit."
            )
    return blanks
