"""`pesl1 denoise`: denoise the columns of a measurement file."""

import argparse
import sys
from collections.abc import Iterable, Iterator
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

from pesl1_files import Column, Measurements
from pesl1_files.phrases import quoted

from ..denoising import denoise
from ..methods import formula
from ..methods.registry import DEFAULT_METHOD, METHODS
from ..noise.report import AMBIGUOUS
from ..options import IN_SIGNAL_UNITS
from ..results import Result
from ..validation import Array
from . import file_flags, method_flags, noise_flags, output, rule_flags

_DESCRIPTION = """\
Denoise the columns of a text file, a workbook, a recording or an array. The result is CSV: the axis,
then each column and its NAME_denoised. What was understood, and what else to try, goes to standard error."""

_EXAMPLES = """\
examples:
  pesl1 denoise scope.csv -o clean.csv                 every signal column
  pesl1 denoise spectrum.txt --column 5 --column Dark  columns by number and by name
  pesl1 denoise log.xlsx --method pes-wavelet --level 4
  pesl1 denoise log.xlsx --rule '2*sigma'              a formula for the threshold
  pesl1 denoise ecg.csv --hum 50 --spikes
  pesl1 denoise run.csv --noise-rows 1:500             the first 500 rows hold only noise
  pesl1 denoise run.csv --sigma-column error --fill --interval 0.95
  cat samples.txt | pesl1 denoise - --decimal comma"""


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "denoise",
        help="denoise the columns of a file",
        description=_DESCRIPTION,
        epilog=_EXAMPLES,
        usage="%(prog)s FILE [--column NAME|NUMBER]... [--method M] [-o OUT] [options]",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("file", metavar="FILE", help="the measurements, or - for standard input")
    parser.add_argument(
        "--column",
        action="append",
        metavar="NAME|NUMBER",
        help="a column to denoise; numbers count the file's columns from 1 (default: every signal column)",
    )
    parser.add_argument(
        "--method",
        metavar="M",
        help=f"{', '.join(METHODS)}, or a rule from --rules (default: {DEFAULT_METHOD})",
    )
    rule_flags.add(parser, "and use the one that it has, or the one that --method names")
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        help="a CSV file, or a .wav file for sound (default: standard output)",
    )
    parser.add_argument(
        "--interval",
        type=float,
        metavar="P",
        help="add NAME_low and NAME_high: a band that holds the clean signal with probability P, such as 0.95",
    )
    parser.add_argument(
        "--fill", action="store_true", help="estimate the missing cells, and mark them with 1 in NAME_filled"
    )
    parser.add_argument(
        "--no-units",
        action="store_true",
        help="head a column Load_denoised, not Load_denoised (kN), if the file gives units apart from the names",
    )
    noise_flags.add(
        parser.add_argument_group(f"what you know about the noise (for {noise_flags.able_methods()})")
    )
    method_flags.add(parser.add_argument_group("options of the methods"))
    method_flags.add_preprocessing(parser.add_argument_group("for every method"))
    file_flags.add(parser.add_argument_group("how to read the file (default: found from its content)"))
    parser.set_defaults(run=run, parser=parser)


def run(arguments: argparse.Namespace) -> None:
    # These import Arrow, which is slow to load and which the other commands do without.
    from pesl1_files.writing import csv_chunks, write_atomically

    target = None if arguments.output in (None, "-") else Path(arguments.output)
    as_wav = target is not None and target.suffix.lower() == ".wav"
    arguments.method = _method(arguments)
    options = method_flags.given(arguments)
    noise_flags.check(arguments)
    output.check(target, filter(None, (arguments.file, arguments.noise_file, *arguments.rules)))
    if arguments.interval is not None:
        _check_interval(arguments.interval, as_wav)

    data = file_flags.read(arguments, arguments.file)
    if as_wav and data.layout.rate is None:
        raise ValueError("Only sound can be written as WAV, which needs a sample rate. Write CSV instead.")
    with redirect_stdout(sys.stderr):  # a rule may print, and standard output is for the table
        results, extras, remarks = _denoise_all(
            data, arguments, options | _about_the_samples(data, arguments)
        )

    table = csv_chunks(data.axis, results, extras, with_units=not arguments.no_units)
    chunks = _wav(data, results, remarks) if as_wav else table
    if target:
        write_atomically(target, chunks)
    # Nothing is said until the work has succeeded, so that a failure is one line.
    report = [f"Read as {data.layout}.", f"{data.summary()}.", *data.notices]
    print(*report, *_number_notices(data, arguments.column or ()), *remarks, sep="\n", file=sys.stderr)
    if not target:
        sys.stdout.buffer.writelines(chunks)
        sys.stdout.buffer.flush()


def _method(arguments: argparse.Namespace) -> str:
    """The method that was named; or else the rule that was given, since it would otherwise go unused."""
    rules = [rule.name for rule in rule_flags.load(arguments)]
    if arguments.method is not None:
        if arguments.method not in METHODS:
            arguments.parser.error(
                f"argument --method: invalid choice: {arguments.method!r} (choose from {', '.join(METHODS)})"
            )
        return arguments.method
    if len(rules) > 1:
        raise ValueError(f"There are several rules. Choose one with --method: {', '.join(rules)}.")
    return rules[0] if rules else DEFAULT_METHOD if arguments.rule is None else formula.METHOD.name


def _check_interval(probability: float, as_wav: bool) -> None:
    if not 0 < probability < 1:
        raise ValueError(f"--interval is a probability between 0 and 1, such as 0.95, not {probability:g}.")
    if as_wav:
        raise ValueError("A WAV file has no place for the band of --interval. Write CSV instead.")


def _columns(data: Measurements, arguments: argparse.Namespace) -> list[Column]:
    """Those that were named, or else every signal that does not hold error bars."""
    if arguments.column:
        return list(dict.fromkeys(file_flags.column(data, key) for key in arguments.column))
    bars = noise_flags.error_bars(arguments, data)
    signals = [column for column in data.signals if column not in bars]
    if not signals:
        raise ValueError("The file has no signal beside the error bars. Choose one with --column.")
    return signals


def _number_notices(data: Measurements, keys: Iterable[str]) -> list[str]:
    return [
        f"--column {key} counts the file's columns. The one named {quoted(key)} is number {column.number}."
        for key in keys
        for column in data.columns
        if column.name == key and column is not file_flags.column(data, key)
    ]


def _about_the_samples(data: Measurements, arguments: argparse.Namespace) -> dict[str, Any]:
    """The arguments of `denoise` that every method shares, from the flags and else from the file."""
    rate = data.rate if arguments.rate is None else arguments.rate
    if arguments.hum and rate is None:
        raise ValueError("--hum needs the samples a second, which the file does not give. Add --rate.")
    nan_policy = "fill" if arguments.fill else "omit"
    preprocessing = method_flags.preprocessing(arguments)
    return preprocessing | {"rate": rate, "nan_policy": nan_policy, "positions": data.positions}


def _denoise_all(
    data: Measurements, arguments: argparse.Namespace, shared: dict[str, Any]
) -> tuple[list[tuple[Column, Array]], list[dict[str, Array]], list[str]]:
    """Each column with its denoised values, the further columns that each gets, and what to tell the user."""
    from tqdm import tqdm

    from pesl1_files.writing import extra_columns

    columns = _columns(data, arguments)
    tasks = list(zip(columns, noise_flags.for_each(columns, arguments, data), strict=True))
    results, extras, remarks = [], [], list(_about_all_columns(data, columns, arguments))
    for column, known in tqdm(tasks, desc="Denoising", unit="column", leave=False, disable=None):
        title = f"Column {column.number} {quoted(column.name)}"
        column.check_length()
        try:
            result = denoise(column.values, arguments.method, **shared, **known.arguments)
            interval = result.interval(arguments.interval) if arguments.interval else None
        except ValueError as error:
            raise ValueError(f"{title}: {error} {known.origin}".rstrip()) from None
        results.append((column, result.signal))
        extras.append(extra_columns(column, result.signal, interval, mark_filled=arguments.fill))
        remarks += [f"{title}: {remark}" for remark in _remarks(result, known, shared["rate"])]
    return results, extras, remarks


def _about_all_columns(
    data: Measurements, columns: list[Column], arguments: argparse.Namespace
) -> Iterator[str]:
    if any(column.missing for column in columns) and not arguments.fill:
        yield "The gaps stay empty unless you add --fill."
    # These are in a column's units. The channels of a sound share theirs.
    flags = [f"--{name}" for name in (*IN_SIGNAL_UNITS, "period") if getattr(arguments, name) is not None]
    flags += ["--sigma-column"] * (len(arguments.sigma_column or ()) == 1)
    if flags and len(columns) > 1 and not data.layout.rate:
        yield (
            f"Warning: all {len(columns)} columns get the same {' and '.join(flags)}, which may flatten one in "
            "other units. Name one with --column, and run the command for each."
        )


def _remarks(result: Result, known: noise_flags.Known, rate: float | None) -> Iterator[str]:
    text = result.noise.text
    yield f"denoised with {result.method}. {text.replace(f' {AMBIGUOUS}.', '')}"
    if known.origin:
        yield known.origin
    if filled := result.filled.sum():
        yield f"Missing cells that were filled with estimates: {filled:,}."
    if AMBIGUOUS in text:  # said once, on a line of its own, with flags in place of the library's arguments
        yield noise_flags.AMBIGUITY
    for advice in (each for each in result.advice if each.text not in text):
        changes = dict(advice.options)
        if changes.get("rate") == rate:
            changes.pop("rate", None)
        yield f"{advice.text} Try {method_flags.as_flags(changes)}." if changes else advice.text


def _wav(data: Measurements, results: list[tuple[Column, Array]], remarks: list[str]) -> list[bytes]:
    from pesl1_files.formats.wav import wav_bytes

    content, clipped = wav_bytes(data, results)
    if clipped:
        remarks.append(f"Samples beyond full scale were clipped: {clipped:,}.")
    return [content]
