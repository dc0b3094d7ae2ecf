"""Lines that a program printed, as a serial monitor saves them: perhaps a time stamp, and then values.

Values that carry their labels, as in "Bath: 21.9 C, Damp: 43 %", need no separator. A line with its values cut
out is its *template*. A log has few templates, and each says which quantities its lines hold.
"""

import re
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import product, takewhile
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..array_types import Array, Integers
from ..model import MIN_SAMPLES, Field, Layout, Table
from ..phrases import quoted, ranges, spans_of
from ..request import Limits, Overrides
from ..tables import trend, vocabulary
from ..tables.cells import classify
from ..tables.grid import matches
from ..tables.numerals import SI_PREFIXES, unit_factor
from .separator import find_separator, sample_lines

DATE = r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}"
CLOCK = r"\d\d?:\d\d:\d\d(?:[.:]\d+|,\d{3}\b)?(?: ?[AP]M)?(?:Z|[-+]\d\d:\d\d)?"
TIME = rf"(?:{DATE}[T_, ]+)?{CLOCK}|{DATE} \d\d?:\d\d|\d{{4}}-\d\d-\d\d"
# A mere blank ends a stamp here only before a list such as "21.5,43.2" or "512,498,300", whose commas would
# otherwise pass for those of one number. `stamps.py` deals with the other lists, once the separator is known.
AFTER_A_STAMP = r" +-?> ?| - |: |(?<=\]) |[\t ](?=[-\d.,]*\.\d+,-?\d+\.\d)| (?=\d+(?:,\d{3}){2})"
COUNT = r"[\d.]+(?= -> )"  # a board's own milliseconds, or the number of a reading
STAMP = rf'(?m)^("?)(\[?(?:{TIME})\]?|{COUNT})(?:{AFTER_A_STAMP})'.encode()  # a spreadsheet may add a quote
VALUE_BELOW_ITS_LABEL = rf"(?m)([a-zA-Z)][:=]) *\n(?:{CLOCK} -> )?([-+]?\d[\d.]*(?: ?[^\d\n]*))$".encode()
# What follows the stamp of a message: no number at all, or, where rows start with one, no number first.
NO_NUMBER = rb"(?!.*(?<![\w.])(?:\d|nan))"
NO_NUMBER_FIRST = rb"(?![ \t]*(?:[-+.]?\d|nan))"
MAY_BE_LABELLED = rb"[:=][ \t\"(\[$]*[-+.]?\d|[a-z] [-+]?\d"
# A label starts after a divider, or after a state such as "Pump: ON ".
BEFORE_A_LABEL = r".*(?:[,;|\t{!]|\s\s|\.\.\.| - |->|\] |[:=]\s*\S+\s)"
UNITS = (r" ?(\S+ [CF])(?![^\s,;|}])", r" ?([^\s,;|:=}]+)(?![^\s,;|}])")  # "degrees C", or one word
LETTER = r"[^\W\d_]"
# Two marks for work on a line: `CUT` stands on either side of a value, and `GLUE` joins a number to the label
# that it belongs to. Decoding has removed all control characters, so no text has them.
CUT, GLUE = "\x01", "\x02"
MAX_TEMPLATES = 500  # only the commonest are read; lines with other templates are listed as skipped
MAX_LABEL_LETTERS = 100  # the time to find a label's start grows with the square of this
# A label must come this often to be a reading's. A setting's comes once, or once for each of two channels.
MIN_LABEL_REPEATS = 3


class Key(NamedTuple):
    """What tells quantities apart: the kind of line, the name, how often the line had it before, and the unit."""

    kind: str
    name: str
    repeat: int
    base_unit: str


class Reading(NamedTuple):
    """Some lines that give a quantity, its place among their values, and its unit there."""

    lines: Integers
    place: int
    unit: str


def without_arrows(text: bytes, overrides: Overrides) -> tuple[bytes, str | None, list[str]]:
    """Make a column of the stamps in lines such as "09:14:00.5 -> 21.5,43.2", and find their separator."""
    sample = sample_lines(text)
    values, stamps = re.subn(STAMP, rb"\1", sample)
    if 2 * stamps <= sample.count(b"\n"):
        return text, overrides.separator, []
    # Arduino's monitor writes this arrow, and its programs print decimal points.
    decimal = overrides.decimal or ("." if b" -> " in sample else None)
    separator, notices = (overrides.separator, []) if overrides.separator else find_separator(values, decimal)
    mark = separator.encode().replace(b"\\", rb"\\")
    rows_start_with_numbers = 2 * len(re.findall(rb"(?m)^[ \t\"]*[-+.]?\d", values)) >= stamps
    is_message = NO_NUMBER_FIRST if rows_start_with_numbers else NO_NUMBER
    text = re.sub(STAMP + is_message, mark + rb"\1", text)  # names and messages lose their stamp
    return text if separator == " " else re.sub(STAMP, rb"\2" + mark + rb"\1", text), separator, notices


def labelled_table(text: bytes, overrides: Overrides, limits: Limits) -> Table | None:
    """Make a column of each quantity, and a row of each round of lines; None if the text is no such log."""
    skip = overrides.skip or 0
    text = b"\n" * skip + text.split(b"\n", skip)[-1] if skip < len(text) else b""
    text = text.replace("：".encode(), b":")
    if len(re.findall(VALUE_BELOW_ITS_LABEL, sample_lines(text))) >= MIN_SAMPLES:
        text = re.sub(VALUE_BELOW_ITS_LABEL, rb"\1 \2\n", text)  # the empty line keeps the lines' numbers
    sample = sample_lines(text)
    timeless = re.sub(TIME.encode(), b"", sample) if b":" in sample else sample
    if len(re.findall(MAY_BE_LABELLED, timeless)) < MIN_LABEL_REPEATS:
        return None  # which spares a plain table the closer look
    has_commas = len(re.findall(rb"\d,\d", timeless)) >= MIN_SAMPLES
    has_commas &= not re.search(rb"\d\.\d|\d,\d+,-?\d", timeless)  # or they part the values of a list
    decimal = overrides.decimal or ("," if has_commas else ".")
    if not _Lines(sample, decimal).is_log():
        return None
    limits.check_cells(len(re.findall(rb"\d+", sample)) * len(text) // (2 * len(sample)))
    table = _table(_Lines(text, decimal), decimal, limits)
    notice = "Commas in numbers were read as decimal marks. If they are not, set the decimal mark to point."
    return table.noting(notice) if table and has_commas and not overrides.decimal else table


class _Lines:
    """A text's lines, each cut into text, value, text and so on. `templates` gives the lines that have each."""

    def __init__(self, text: bytes, decimal: str) -> None:
        self.text = pc.split_pattern(pa.array([text.decode()]), "\n").values
        lines = pc.replace_substring_regex(self.text, rf"^\[?({TIME})\]? *$", r"time: \1")
        # The 2 of "Sensor 2: 17" belongs to the label.
        lines = pc.replace_substring_regex(lines, r"([a-zA-Z]) (\d\d? ?(?:=|:\D))", rf"\1{GLUE}\2")
        value = rf"{TIME}|[-+]?\d*[{decimal}]?\d+(?:[eE][-+]?\d+)?|(?i:nan|inf|ovf)\b"
        lines = pc.replace_substring_regex(lines, rf"(^|[^\w.^{GLUE}])({value})", rf"\1{CUT}\2{CUT}")
        self.pieces = pc.split_pattern(lines, CUT)
        encoded = pc.replace_substring_regex(lines, f"{CUT}[^{CUT}]*{CUT}", CUT).dictionary_encode()
        codes = encoded.indices.to_numpy()
        commonest = np.sort(np.argsort(-np.bincount(codes), kind="stable")[:MAX_TEMPLATES])
        names = encoded.dictionary.take(commonest).to_pylist()
        self.templates = dict(zip(names, (np.flatnonzero(codes == code) for code in commonest), strict=True))

    def is_log(self) -> bool:
        """Tell whether the text is a log of labelled values.

        In a log, most lines with values have labels that repeat. There is no header above them, and no table of
        bare numbers beside them.
        """
        counts = Counter[str]()
        for template, lines in self.templates.items():
            counts[re.sub(rf"^\[?{CUT}(?:\]| -?>)", "", template)] += len(lines)  # a stamp is no value
        labelled = [
            each for each, count in counts.items() if count >= MIN_LABEL_REPEATS and _has_labels(each)
        ]
        if not labelled:
            return False
        above = takewhile(lambda each: CUT not in each, counts)
        if any(_is_header(line, labelled[0], mark) for line in above for mark in ",;\t"):
            return False
        total, with_values = sum(counts[each] for each in labelled), [each for each in counts if CUT in each]
        bare = sum(counts[each] for each in with_values if not re.search(LETTER, each))
        return 2 * total > sum(counts[each] for each in with_values) and bare < min(total, MIN_SAMPLES)


def _is_header(line: str, template: str, mark: str) -> bool:
    """Tell whether a line holds column names for a template's cells, rather than a greeting with as many commas.

    A greeting has phrases for its cells, and stands over values that all have labels of their own.
    """
    names, cells = line.split(mark), template.split(mark)
    is_greeting = any(" " in name.strip() for name in names) and not vocabulary.is_axis_name(names[0])
    return 1 < len(names) == len(cells) and not (is_greeting and all(map(_has_labels, cells)))


def _has_labels(template: str) -> bool:
    """Tell whether a template labels its values.

    Either its first or second value follows a colon or an equals sign, or every value follows a word.
    """
    with_sign = rf"(?:\W*{CUT})?(?=[^{CUT}]*{LETTER})[^{CUT}]*[:=][\s\"(\[$]*{CUT}"
    is_worded = all(re.search("[a-z]{2} $", piece[-3:]) for piece in template.split(CUT)[:-1])
    return CUT in template and (is_worded or bool(re.match(with_sign, template)))


def _quantities(template: str) -> list[tuple[str, str]]:
    """Return each value's name and unit. A stamp has no name, and a value with no label has its neighbour's."""
    before, *pieces = template.replace(GLUE, " ").split(CUT)
    found: list[tuple[str, str]] = []
    for piece in pieces:
        label = re.sub(BEFORE_A_LABEL, "", before[-MAX_LABEL_LETTERS:].rstrip(' \t:="([$'), count=1)
        label = label.lstrip(' "#>*-:[])/').rstrip(' "-')
        words = filter(None, (re.match(pattern, piece) for pattern in UNITS))
        unit = next((word for word in words if word[1] != "-" and vocabulary.is_unit(word[1])), None)
        found.append((label or (found[-1][0] if found else ""), unit[1] if unit else ""))
        before = piece[unit.end() :] if unit else piece
    return found


def _headings(lines: _Lines) -> Integers:
    """Give each line the number of the last heading above it. A heading is a line that recurs and ends in a colon."""
    titles = [own for each, own in lines.templates.items() if each[-1:] == ":" and len(own) >= MIN_SAMPLES]
    numbers, places = np.zeros((2, len(lines.text)), int)
    for number, own in enumerate(titles):
        numbers[own], places[own] = number, own
    return numbers[np.maximum.accumulate(places)]


def _readings(lines: _Lines) -> dict[Key, list[Reading]]:
    """Find each quantity that recurs. "X" under the heading "Gyro:" is not "X" under "Accelerometer:"."""
    headings = _headings(lines)
    found: dict[Key, list[Reading]] = {}
    for template, every in lines.templates.items():
        quantities = _quantities(template) if re.search(LETTER, template) else []
        names = [name for name, _ in quantities]
        for heading, (place, (name, unit)) in product(np.unique(headings[every]), enumerate(quantities)):
            own = every[headings[every] == heading]
            kind = f"{heading} {next(filter(None, names), '')}" if name else ""
            base_unit = unit[1:] if unit[:1] in SI_PREFIXES and unit[1:] else unit
            key = Key(kind, name, names[:place].count(name), base_unit)
            found.setdefault(key, []).append(Reading(own, place, unit))
    counts = {key: sum(len(each.lines) for each in readings) for key, readings in found.items()}
    enough = min(MIN_SAMPLES, max(counts.values(), default=0) / 2)
    return {key: found[key] for key in sorted(found, key=lambda key: bool(key.name)) if counts[key] >= enough}


def _table(lines: _Lines, decimal: str, limits: Limits) -> Table | None:
    quantities = _readings(lines)
    if not any(key.name for key in quantities):
        return None
    kinds = np.full(len(lines.text), "", object)
    for key, readings in quantities.items():
        for reading in readings if key.kind else ():
            kinds[reading.lines] = key.kind
    used = np.flatnonzero(kinds != "")
    rows = np.full(len(kinds), -1)
    first = next(iter(quantities))  # the stamps, if there are any; without them all waits are alike
    stamps = rows if first.name else _field(lines, np.arange(len(rows)), 0, first, quantities[first]).values
    rows[used] = _rounds(kinds[used], np.nan_to_num(np.diff(stamps[used], prepend=np.nan)))
    limits.check_shape(rows.max() + 1, len(quantities))
    numbers = _column_numbers(lines, [readings[0] for readings in quantities.values()])
    fields = list(map(partial(_field, lines, rows), numbers, quantities, quantities.values()))
    skipped = np.flatnonzero((rows < 0) & matches(lines.text, r".*\S.*"))
    spans, notices = spans_of(skipped + 1), []
    if len(telling := skipped[matches(lines.text.take(skipped), r".*[a-z].*|[^>]*\d[^>]*")]):
        where = f"{ranges(spans_of(telling + 1))} ({quoted(lines.text[telling[0]].as_py())})"
        notices.append(f"Skipped, as no labelled number recurs there: {where}.")
    first_lines = used[np.diff(rows[used], prepend=-1) > 0] + 1
    return Table(fields, Layout("labelled text", decimal=decimal, skipped=spans), notices, first_lines)


def _rounds(kinds: np.ndarray, waits: Array) -> list[int]:
    """Give each line the number of its row. A *round* is one pass of the program through its kinds of line.

    A row ends where any kind of line comes again, or where the kind that opens a round comes. That is the first
    kind to come regularly. But a log may start in mid-round, so a kind that follows a wait twice as long is
    taken instead.
    """
    counts = Counter(kinds)
    regular = [kind for kind in counts if counts[kind] >= trend.LARGE_MAJORITY * max(counts.values())]
    opener = max(regular, key=lambda kind: np.median(waits[kinds == kind]) * (2 if kind == regular[0] else 1))
    rows, row, seen = [], 0, set[str]()
    for kind in kinds:
        if kind in seen or (seen and kind == opener):
            row, seen = row + 1, set()
        seen.add(kind)
        rows.append(row)
    return rows


def _column_numbers(lines: _Lines, firsts: list[Reading]) -> list[int]:
    """Number the quantities by their cells, if one line holds them all and each has a cell of its own."""
    pieces = lines.pieces[firsts[-1].lines[0]].as_py()
    separator = next((re.escape(mark) for mark in "\t;|," if mark in "".join(pieces[::2])), " +")
    cells = [len(re.split(separator, "".join(pieces[: 2 * each.place + 1]).lstrip())) for each in firsts]
    return cells if cells == sorted(set(cells)) else list(range(1, len(firsts) + 1))


def _field(lines: _Lines, rows: Integers, number: int, key: Key, readings: list[Reading]) -> Field:
    """Gather a quantity, in its commonest unit. Of the stamps of a row, the first holds."""
    unit, absent = max(readings, key=lambda each: len(each.lines)).unit, len(lines.pieces.values)
    places, factors = np.full(rows.max() + 1, absent), np.ones(rows.max() + 1)
    for reading in readings:
        own = reading.lines[rows[reading.lines] >= 0]
        np.minimum.at(places, rows[own], lines.pieces.offsets.to_numpy()[own] + 2 * reading.place + 1)
        factors[rows[own]] = unit_factor(reading.unit, unit)
    cells = lines.pieces.values.take(pa.array(places, mask=places == absent)).fill_null("")
    field = classify(cells).as_field(number, key.name, unit, is_core=True)
    return replace(field, values=field.values * factors)
