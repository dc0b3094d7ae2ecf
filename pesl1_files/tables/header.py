"""Find the names and units of a table's columns in the lines above its data."""

import re
from dataclasses import dataclass, field
from itertools import pairwise, takewhile

import numpy as np

from ..array_types import Integers
from . import trend, vocabulary
from .alignment import cell_spans
from .grid import INSPECTED_COLUMNS, STARTS_NUMERIC, spread, unquote
from .numerals import PLAIN_NUMBER, STANDARD_NUMBER
from .rows import MAX_AXIS_GAP_STEPS, MAX_WHOLE_SHARE_OF_FRACTIONS, MIN_SAMPLES_FOR_A_RANGE, RowScan

# Names are looked for in this many rows above the data: enough for units, types and a few settings as well.
MAX_LABEL_ROWS = 12
# The row of units is looked for among this many rows next to the data or the names.
MAX_UNITS_ROW_DEPTH = 3
# On average. This limits how much of a long line is split into names.
MAX_WORDS_PER_NAME = 3
# Up to this many numbers in a row may rise, or lie outside their columns, by chance.
MAX_CHANCE_CELLS = 3
# This many lines of other text, such as a remark and a count, may part the names from the data.
MAX_LINES_BELOW_NAMES = 2
# What marks a line as that of the names, as in "# Columns: t v" or a well log's "~A".
NAMES_TAG = r"(?i)^\s*(?:[#%/!]*\s*[\w ]{0,12}(?:columns?|labels|fields|variables|names|format)\s*[:=]|~A\w*\s|#L\s)\s*"
SETTING = r"[^(\[\"']*?(?::\s|\s=|=\s)"  # the start of a line such as "Gain: 10" or "gain = 10"
# Above a lone column, these lines are a section's marker or a setting, and not the column's name.
NO_NAME = r">>.*|<<.*|\$.*:|\*\*.*|```.*|\w[^,;(]*[,;]\S.*|\w[^:=(]*[:=]\s*\S.*"
RULED_LINE = r"[-=_*+:~#|\s]*|sep=.?"  # a line of dashes or the like, or Excel's hint at the separator
SECTION_MARKER = r">>.*|\*\*.*|```.*|\[[^\]]{4,}\]"  # opens or closes a section, such as that of the settings


@dataclass(frozen=True)
class Header:
    """Names and units by column, and the rows that they came from: the names' row first."""

    names: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    rows: tuple[int, ...] = ()


def find_header(scan: RowScan, first_data: int) -> Header:
    """Take the names from the lowest row of labels above the data, or from the one above a units row."""
    block = _label_rows(scan, first_data)
    # `block` runs upwards. A row of bare numbers between the names and the data is passed over.
    if len(block) > 1 and all(re.fullmatch(f"{PLAIN_NUMBER}|", cell) for cell in block[0][1]):
        block = block[1:] if vocabulary.is_axis_name(_over_core(scan, block[1][1])[0]) else block
    if block and _over_core(scan, block[0][1])[0].endswith("="):  # each setting has a value a channel
        titles = [(row, ["", *cells[1:]]) for row, cells in block if re.search("(?i)title|name=", cells[0])]
        block = titles[-1:]
    for place in range(min(MAX_UNITS_ROW_DEPTH, len(block) - 1)):
        (units_row, units), (names_row, names) = block[place], block[place + 1]
        if _are_units(scan, units, names) and not any(_are_names(scan, row) for _, row in block[:place]):
            return Header(names, _bare(units), (names_row, units_row))
    if len(block) > 1 and _describes_columns(scan, block[0][1]) and _are_names(scan, block[1][1]):
        return Header(block[1][1], [], (block[1][0],))
    return Header(block[0][1], [], (block[0][0],)) if block else Header()


def given_header(scan: RowScan, names: list[str], first_data: int) -> Header:
    """Add the units, if a row of them lies between a header that the caller named and the data."""
    for row in range(min(first_data, MAX_UNITS_ROW_DEPTH)):
        cells = _cells(scan, row)
        if _are_units(scan, cells, names):
            return Header(names, _bare(cells), (row,))
    return Header(names)


def is_numeric_header(scan: RowScan, rows: Integers) -> bool:
    """Tell whether the first row of numbers names the columns, as "0,1,2" or a row of wavelengths does.

    Up to three cells may rise, or lie outside their columns, by chance. So fewer need a second sign.
    """
    if len(rows) <= MIN_SAMPLES_FOR_A_RANGE or scan.lead.kind != "number":
        return False
    body = rows[1:][spread(len(rows) - 1)]
    core = [scan.columns[index] for index in scan.core[:INSPECTED_COLUMNS]]
    cells = np.array([column.values[rows[0]] for column in core])
    outside = [trend.is_outside(column.values[rows[0]], column.values[body]) for column in core]
    if scan.direction and scan.lead.is_blank[rows[0]]:  # an empty corner over the axis
        steps = np.abs(np.diff([column.values[rows[:MIN_SAMPLES_FOR_A_RANGE]] for column in core[1:]]))
        leaps = (steps[:, 0] > trend.JUMP_STEPS * np.fmax.reduce(steps[:, 1:], axis=1)).all()
        is_scale = len(core) > MAX_CHANCE_CELLS and trend.direction(trend.steps_of(cells), tolerance=0)
        return bool(leaps or all(outside[1:]) or is_scale or cells[1] == 0)
    # Whole numbers over columns of fractions may be names, above all if they count the columns.
    is_whole = cells.min() >= 0 and all(column.are_whole(rows[:1])[0] for column in core)
    fractional = [
        is_whole and column.are_whole(body).mean() < MAX_WHOLE_SHARE_OF_FRACTIONS for column in core
    ]
    counts = cells[0] in (0, 1) and bool((np.diff(cells) == 1).all()) and any(fractional)
    if scan.direction:
        gap = (scan.lead.values[rows[1]] - cells[0]) * scan.direction
        if 0 < gap <= MAX_AXIS_GAP_STEPS * scan.step or (gap == 0 and not counts):
            return False  # the axis carries on from this row
        return counts or all(fractional) or (len(core) >= MAX_CHANCE_CELLS and all(outside[1:]))
    if len(core) == 1:
        return counts and outside[0]
    rises = bool((np.diff(cells) > 0).all())
    return counts or (all(fractional) and rises and (len(core) > MAX_CHANCE_CELLS or all(outside)))


def split_names(scan: RowScan, cells: list[str]) -> list[str]:
    """Turn a header line's raw cells into one name for each column."""
    width = max([*scan.core, *scan.label_columns]) + 1
    written = "".join(cells)
    line = re.sub(r"^\s*(?:#+\s|%\s|//|[#%](?=[^\W\d]))\s*", "", re.sub(NAMES_TAG, "", written))
    if scan.grid.separator != " ":
        names = [unquote(cell) for cell in cells]
        names[:1] = [re.sub(r"^(?:#\s+|%\s+|//\s*|#+(?=[^\W\d]))", "", name) for name in names[:1]]
        filled = [name.removeprefix("#") for name in names if name]
        if scan.grid.separator == "\t" and len(filled) == len(scan.core) == width and names[0]:
            return filled  # spare tabs line the names up
        return _over_row_names(scan, _split_lone_cell(names, width), width)
    if width == 1:
        return [unquote(line)]
    if re.match(SETTING, line) and not line.rstrip().endswith(":"):
        return []
    return _split_at_blanks(scan, written, line, width)


def _split_at_blanks(scan: RowScan, written: str, line: str, width: int) -> list[str]:
    """Split a line of names at blanks, although a name may have blanks inside it.

    Several ways are tried, and the first that gives each column one name is taken. `line` is the `written` line
    without its comment sign or tag.
    """
    word = r"""(?:"[^"]*"|'[^']*'|\S+)"""
    ways = [
        re.findall(word, line),
        re.split(r"\s*\t\s*|\s{2,}", line.strip()),  # at tabs and wide gaps
        re.findall(rf"{word}(?:\s+[(\[][^)\]]*[)\]]|\s+/\s*\S+)?", line),  # a word, and perhaps its unit
        re.findall(r"[^\s(\[][^(\[]*[(\[][^)\]]*[)\]]", line),  # any words, up to a unit in brackets
        _over_their_columns(scan, written),
        re.split("[,;]", line),
    ]
    numeric = sum(scan.columns[index].kind == "number" for index in scan.core)
    for names in ways[:3]:
        if len(names) == numeric:  # only the numbers have names
            ways.append([""] * (width - numeric) + names)
        if scan.lead.kind == "timestamp" and len(names) == width - 1:  # one name over date and time
            ways.append([names[0], "time", *names[1:]])
        if scan.lead.kind == "timestamp" and len(names) == width + 2:  # "Day Month Year" over one date
            ways.append([" ".join(names[:3]), *names[3:]])
    ways.append(_over_row_names(scan, ways[0], width))
    fitting = (names for size in (width, len(scan.columns)) for names in ways if len(names) == size)
    return [re.sub(r"^#(?=\w)|[,;]$", "", unquote(name)) for name in next(fitting, [])]


def _over_their_columns(scan: RowScan, line: str) -> list[str]:
    """Cut a line where the columns begin, or where they end, if a word does so at each of those places."""
    columns = cell_spans(scan.grid.raw_row(scan.anchors[0], most=len(scan.columns)))
    words = [word.span() for word in re.finditer(r"\S+", line)]
    starts, stops = [start for start, _ in columns], [stop for _, stop in columns]
    if {start for start, _ in words} >= set(starts):
        return [line[start:stop] for start, stop in pairwise([*starts, None])]
    if {stop for _, stop in words} >= set(stops):
        return [line[start:stop] for start, stop in pairwise([0, *stops])]
    return []


def _over_row_names(scan: RowScan, names: list[str], width: int) -> list[str]:
    """Add an empty first name if the first column holds row numbers, over which R and pandas print none."""
    first = scan.grid.raw_row(scan.anchors[0], most=1)[0].strip()
    row_numbers = first == '"1"' or (scan.grid.separator == " " and first in ("0", "1") and scan.step == 1)
    return ["", *names] if row_numbers and len(names) == width - 1 else names


def _split_lone_cell(names: list[str], width: int) -> list[str]:
    """Split a header that uses another separator than the data, as a typed comment often does."""
    if width > 1 and len(names) == 1:
        for pattern in ("[,;\t]", r"\s+"):
            parts = re.split(pattern, names[0])
            is_setting = any(re.fullmatch(PLAIN_NUMBER, part.strip()) for part in parts)  # "Time (s): 0,1"
            if len(parts) == width and vocabulary.is_axis_name(parts[0]) and not is_setting:
                return [part.strip() for part in parts]
    return names


def _cells(scan: RowScan, row: int) -> list[str]:
    most = MAX_WORDS_PER_NAME * (len(scan.columns) + INSPECTED_COLUMNS)  # a name may be a few words
    return split_names(scan, scan.grid.raw_row(row, most))


def _label_rows(scan: RowScan, first_data: int) -> list[tuple[int, list[str]]]:
    """Collect, from the data upwards, the rows that have text over most core columns."""
    block: list[tuple[int, list[str]]] = []
    passed = 0
    for row in np.flatnonzero(~scan.is_blank[:first_data])[::-1][:MAX_LABEL_ROWS].tolist():
        cells = _cells(scan, row)
        may_be_prose = scan.grid.separator == " " and passed and not any(map(vocabulary.is_axis_name, cells))
        if not may_be_prose and _is_label_row(scan, cells, nearest=not block and not passed):
            block.append((row, cells))
        elif block and re.fullmatch(SECTION_MARKER, scan.grid.text(row)):
            break
        elif not re.fullmatch(f"{RULED_LINE}|{SECTION_MARKER}", scan.grid.text(row)):
            passed += 1
            if passed > MAX_LINES_BELOW_NAMES or (block and not _are_units(scan, block[-1][1], [])):
                break
    return _without_settings(scan, block)


def _over_core(scan: RowScan, cells: list[str]) -> list[str]:
    """Return the cells that stand over the columns of values."""
    return [cells[index] if index < len(cells) else "" for index in scan.core]


def _is_label_row(scan: RowScan, cells: list[str], nearest: bool) -> bool:
    """Tell whether a row may hold names or units. `nearest` says that no other text parts it from the data."""
    labels = [cell for cell in _over_core(scan, cells) if not re.fullmatch(r"[-=_*+:~\s]*", cell)]
    if len(scan.core) == 1:
        marker_or_setting = rf"{NO_NAME}|{PLAIN_NUMBER}(?: {PLAIN_NUMBER})*"
        return bool(labels) and (scan.core[0] > 0 or not re.fullmatch(marker_or_setting, labels[0]))
    if len(cells) <= scan.core[-1] and not any(map(vocabulary.is_axis_name, labels[:1])):
        # Too short a row is a setting, unless it is words and nothing parts it from the data.
        nearest = nearest and not any(re.fullmatch(PLAIN_NUMBER, label) for label in labels)
        return nearest and len(labels) >= max(2, len(scan.core) / 2)
    if len(labels) == 1 and len(scan.core) == 2:
        names_the_axis = nearest and vocabulary.is_axis_name(labels[0]) and len(cells) > 1
        return names_the_axis or not _over_core(scan, cells)[0]
    return len(labels) >= max(2, len(scan.core) / 2)


def _without_settings(scan: RowScan, block: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
    """Pass over rows such as "Offset,0,500.1" to the names above them. Settings alone give no names."""
    settings = list(takewhile(lambda each: _is_setting_row(scan, each[1]), block))
    above = block[len(settings) :]
    has_names = above and (len(scan.core) > 2 or vocabulary.is_axis_name(_over_core(scan, above[0][1])[0]))
    if settings and has_names:
        return above
    repeats = settings and len(set(_over_core(scan, settings[0][1]))) < len(scan.core)
    return [] if repeats or len(settings) > 1 or _is_settings_list(scan, block) else block


def _is_setting_row(scan: RowScan, cells: list[str]) -> bool:
    """Tell whether a row is a word that names no axis, and then mostly numbers that are no scale."""
    key, *values = _over_core(scan, cells)[:INSPECTED_COLUMNS]
    if not key or re.fullmatch(PLAIN_NUMBER, key) or vocabulary.is_axis_name(key) or vocabulary.is_unit(key):
        return False
    values = [value.replace(",", ".") for value in values]
    numbers = [float(value) for value in values if re.fullmatch(STANDARD_NUMBER, value)]
    is_scale = len(numbers) >= MIN_SAMPLES_FOR_A_RANGE and trend.direction(np.diff(numbers), tolerance=0)
    return 2 * len(numbers) > sum(map(bool, values)) and not is_scale


def _is_settings_list(scan: RowScan, block: list[tuple[int, list[str]]]) -> bool:
    """Tell whether the nearest row is a setting such as "Points,1024" rather than names."""
    if not block or len(scan.core) != 2 or scan.label_columns:
        return False
    row, cells = block[0]
    key, value = _over_core(scan, cells)
    numeric = scan.columns[scan.core[1]].is_value[row]
    if key.endswith((":", "=")) or re.fullmatch(r"(?i)[xy][ _]?units?", key):
        return True
    return bool(key and numeric and not vocabulary.is_axis_name(key) and (len(block) > 1 or "." in value))


def _are_units(scan: RowScan, cells: list[str], names: list[str]) -> bool:
    """Tell whether a row holds the units of the row of `names` above it.

    Most of its cells must be units, or else the cell below an axis's name must be. The row above must not be a
    setting such as "Points,1024".
    """
    units, names = _over_core(scan, cells), _over_core(scan, names)
    labels, above = list(filter(None, units)), list(filter(None, names))
    is_pair = len(above) == 2 and not vocabulary.is_axis_name(above[0])
    if not labels or (is_pair and re.match(STARTS_NUMERIC, above[1])):
        return False
    is_name = vocabulary.is_axis_name(labels[0]) and vocabulary.unit_in_name(labels[0])  # such as "Time (s)"
    if is_name and not vocabulary.is_unit(labels[0]):
        return False
    is_most = 2 * sum(map(vocabulary.is_unit, labels)) > len(labels)
    return is_most or (vocabulary.is_axis_name(names[0]) and vocabulary.is_unit(units[0]))


def _are_names(scan: RowScan, cells: list[str]) -> bool:
    """Tell names from the rows of types or remarks that some loggers put below the units."""
    labels = _over_core(scan, cells)
    return all(labels) and len(set(labels)) == len(labels)


def _describes_columns(scan: RowScan, cells: list[str]) -> bool:
    """Tell a row that gives several columns one word, or each a type such as "14n", from their names."""
    first, *labels = _over_core(scan, cells)
    is_shared = len(labels) > 1 and len(set(labels)) == 1 and not vocabulary.is_axis_name(first)
    return is_shared or all(re.fullmatch(r"\d+[a-z]", label) for label in (first, *labels))


def _bare(units: list[str]) -> list[str]:
    return [re.sub(r"^[(\[](.*)[)\]]$", r"\1", unit).strip() for unit in units]
