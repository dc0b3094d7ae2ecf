"""Delimited text."""

import re
from dataclasses import replace

import numpy as np

from ..delimited.bulk import Middle, middle_of, splice
from ..delimited.decoding import to_utf8
from ..delimited.logs import labelled_table, without_arrows
from ..delimited.separator import (
    MIN_FITTING_LINE_SHARE,
    find_separator,
    has_decimal_pairs,
    part_decimal_pairs,
    sample_lines,
)
from ..delimited.splitting import split
from ..delimited.stamps import with_stamps_apart
from ..model import MAX_EXAMINED_TABLES, Found, ReadError, Table
from ..request import LimitError, Limits, Overrides
from ..tables.assembly import read_grid
from ..tables.grid import Grid
from ..tables.months import with_quoted_dates

OPENING_BYTES = 20_000  # enough to show how a file is written
# If this many rows end alike, their format makes them do so, and a last row that differs was cut short.
ROWS_COMPARED_WITH_THE_LAST = 10
# After any stamp: Python's (1, 2), [1, 2] or b'1,2\r\n', or a packet between the marks < and >.
BRACKETED_LINE = (
    rb"(\S+ -> )?(?:[(\[]([^()\[\]\n]*, [^()\[\]\n]*)[)\]]|b'(.*?)(?:\\r)?(?:\\n)?'|<([-+\d., ]+)>)"
)
NOT_TABLES = {
    rb'\A\s*(?!\{[^[{]*\}\n\{)(?:\[\s*)?\{\s*"': "JSON",  # but a flat object on each line is a log
    rb"\A\s*(?:<\?xml[^>]*>\s*)?<Document>": "XML, as Logger Pro saves it",
    rb"(?i)\A\s*<(?:\?xml|!doctype|html|\w+ xmlns)": "XML or HTML",
    rb"\A\{\\rtf": "rich text (RTF)",
}


def read_text(content: bytes, overrides: Overrides, limits: Limits) -> list[Found]:
    """Read text in any encoding, with any separator."""
    overrides.allow_only("text", "separator", "decimal", "header", "skip", "encoding", "transpose", "wrapped")
    middle = None if overrides.transpose else middle_of(content)
    if middle and max(overrides.skip or 0, overrides.header or 0) < middle.after:
        limits.check_lines(middle.lines)
        if found := _by_its_ends(middle, overrides, limits):
            return found
    return _analyse(content, overrides, limits)


def _by_its_ends(middle: Middle, overrides: Overrides, limits: Limits) -> list[Found]:
    """Analyse a long file's ends and read its middle in bulk; return nothing if all of it needs analysing."""
    try:
        found = _analyse(middle.ends(), overrides, limits, middle)
        tables = [each.read() for each in found] if len(found) <= MAX_EXAMINED_TABLES else []
    except LimitError:
        raise
    except ReadError:
        return []
    for index, ends in enumerate(tables):
        if seam := middle.seam_in(ends):
            limits.check_cells(middle.lines * len(ends.fields))
            if table := splice(ends, middle, seam):
                limits.check_shape(table.rows, len(table.fields))
                tables[index] = table
                return [Found.of(table, each.title) for table, each in zip(tables, found, strict=True)]
    return []


def _analyse(
    content: bytes, overrides: Overrides, limits: Limits, left_out: Middle | None = None
) -> list[Found]:
    text, encoding, notices = to_utf8(content, overrides.encoding)
    _check_is_table(text)
    limits.check_lines(_count_cuts(text, "\n"))
    says_how = overrides.separator or overrides.header or overrides.transpose or overrides.wrapped
    if not says_how and (log := labelled_table(text, overrides, limits)):
        return [] if left_out else [Found.of(log).noting(*notices, encoding=encoding)]
    text, separator, guesses = without_arrows(_unwrap(text), overrides)
    if separator is None:
        ignored = max(overrides.skip or 0, (overrides.header or 1) - 1)
        separator, guesses = find_separator(text.split(b"\n", ignored)[-1] or b"\n", overrides.decimal)
    text, stamp_notices = with_stamps_apart(text, separator)
    notices += guesses + stamp_notices
    if separator == " ":
        text = with_quoted_dates(text, sample_lines(text))
    cut_at = separator
    if separator == "," and has_decimal_pairs(text, overrides.decimal):
        text, cut_at = part_decimal_pairs(text), ";"
        notices.append(
            "Commas both separate the columns and mark decimals, so cells were read in pairs. "
            "If they are whole numbers, set the decimal mark to point."
        )
    if len(text) > limits.cells:
        limits.check_cells(max(_count_cuts(text, cut_at), _count_cuts(text, '"') // 2))
    grid = split(text, cut_at)
    if left_out:
        grid = replace(grid, lines=grid.lines + left_out.lines * (grid.lines > left_out.after))
    unfinished = not content[-8:].rstrip(b"\0").endswith((b"\n", b"\r")) and _is_cut_short(grid)

    def as_text(table: Table) -> Table:
        single = len(table.fields) == 1 and separator == " "
        layout = replace(table.layout, encoding=encoding, separator=None if single else separator)
        if unfinished and table.lines is not None and table.lines[-1] == (last := grid.lines[-1]):
            table = table.noting(f"The file may be truncated: line {last}, its last, stops short. Check it.")
        return replace(table, layout=layout, notices=notices + table.notices)

    return [each.then(as_text) for each in read_grid(grid, overrides, limits)]


def _is_cut_short(grid: Grid) -> bool:
    """Tell whether the last row has fewer cells, or fewer final digits, than all the rows just before it."""
    if len(grid) <= ROWS_COMPARED_WITH_THE_LAST + 1:
        return False
    rows = range(len(grid) - ROWS_COMPARED_WITH_THE_LAST - 1, len(grid))
    *widths, width = grid.widths[rows]
    *endings, ending = (len(re.sub(r"^[-+]?\d*", "", grid.row(row)[-1])) for row in rows)
    is_empty = not grid.row(len(grid) - 1)[-1]  # a shorter column has ended
    return bool(width < min(widths) or (len(set(endings)) == 1 and ending < endings[0] and not is_empty))


def _check_is_table(text: bytes) -> None:
    if text.isspace():
        raise ReadError("The file is empty but for blank space. Save or export it again, with its numbers.")
    if text.startswith(b"version https://git-lfs"):
        raise ReadError("The file is a Git LFS pointer, not the data. Fetch the data with 'git lfs pull'.")
    for pattern, what in NOT_TABLES.items():
        if re.search(pattern, text[:OPENING_BYTES]):
            raise ReadError(f"The file is {what}, not a table of numbers. Export it as CSV.")


def _unwrap(text: bytes) -> bytes:
    """Remove the brackets of a pasted list, or what Python or a spreadsheet put around whole lines."""
    if re.match(rb"\s*\[[\s\[]*[-+.\d]+[\s,\]]", text[:OPENING_BYTES]) and text[
        -OPENING_BYTES:
    ].rstrip().endswith(b"]"):
        if text.count(b"[") == 1:
            return re.sub(rb"[,;\s[\]]+", b"\n", text).lstrip()
        return re.sub(rb"\],? *(?=\[)", b"\n", text).translate(None, b"[]")
    lines = text[:OPENING_BYTES].split(b"\n")[:-1] if re.search(rb"[\"')\]>]\n", text[:OPENING_BYTES]) else []

    def are_most(pattern: bytes) -> bool:
        return sum(bool(re.fullmatch(pattern, line)) for line in lines) > MIN_FITTING_LINE_SHARE * len(lines)

    if are_most(BRACKETED_LINE):
        return re.sub(rb"(?m)^(?:%b)$" % BRACKETED_LINE, rb"\1\2\3\4", text)
    if are_most(rb'"(?:[^"]|"")*[,;\t]""(?:[^"]|"")*"'):  # a quoted line whose own quotes are doubled
        return re.sub(rb'(?m)^"(.*)"$', rb"\1", text).replace(b'""', b'"')
    # A quoted line of several values, unless the quotes hold one number such as "1.234,5".
    is_one_number = re.search(rb'"-?\d{1,3}(?:\.\d{3})+,\d+"', text[:OPENING_BYTES])
    if are_most(rb'"[^"]*(?:[;\t]|\.\d+,|,-?\d+\.\d+,|,-)[^"]*"') and not is_one_number:
        return text.replace(b'"', b"")
    return text


def _count_cuts(text: bytes, separator: str) -> int:
    data = np.frombuffer(text, np.uint8)
    if separator == " ":
        return int(np.count_nonzero((data[:-1] > 32) & (data[1:] <= 32)))
    return int(np.count_nonzero(data == ord(separator)))
