"""Lines that open with a time stamp and a blank, and then part their values in another way.

A logger that prints "09:00:03 19.0C, 19.1C" uses two separators. Cut at the commas alone, the first value
would stay in the stamp's cell and be lost.
"""

import re

from ..phrases import quoted
from ..tables import vocabulary
from ..tables.grid import PADDING
from ..tables.numerals import PLAIN_NUMBER, SUFFIX
from ..tables.timestamps import CLOCK, DATE, WEEKDAY, ZONE
from .separator import sample_lines

# The groups are atomic, so that no end of a time is given back to pass for a value. A signed number after a
# blank is a zone only if it looks like "+0100" or "-05:30".
TIME_OF_DAY = rf"(?>{CLOCK}(?:(?=\S| [a-z]| [-+]\d\d:?[034][05]\b(?![.])){ZONE})?)"
COUNT = r"\d+(?:\.\d+)?"  # seconds or milliseconds since 1970, or since a board was switched on
STAMP = rf"\[?(?:{WEEKDAY}(?>{DATE}(?:[t_, ]+{TIME_OF_DAY})?)|{TIME_OF_DAY}|{COUNT})\]?"
VALUE = rf"(?:{PLAIN_NUMBER}|nan) ?(?:{SUFFIX})?"
# What only looks like a stamp and a value: "2021-03-14 09", "2021-03-14 0930" and the number "12 345,6".
ONE_CELL = rf"{DATE} +[0-2]?\d(?:[0-5]\d)?|\d{{1,3}} \d{{3}}(?!\d).*"
MAY_BE_A_ROW = r'(?m)^ *"?\[?(?:\w{3,9},? ){0,2}\d'  # a line that opens with a digit, or with "Sun Mar 14"
LAST_NAME = r"(?<=\S) +(?=[^\s(\[]+(?: ?[(\[][^)\]]*[)\]])? *$)"  # the blanks before a last word and its unit


def with_stamps_apart(text: bytes, separator: str) -> tuple[bytes, list[str]]:
    """Put the separator between each line's stamp and its first value, if most lines have only blanks there."""
    if separator == " ":
        return text, []
    mark, blanks = re.escape(separator), " +" if separator == "\t" else "[ \t]+"
    opening = rf'(?im)^ *("?)({STAMP}){blanks}'  # a spreadsheet may have put both in quotes
    pattern = re.compile(rf'{opening}(?=({VALUE})"? *{mark})')
    sample = sample_lines(text).decode()
    stamps = [each[0] + each[3] for each in pattern.finditer(sample)]
    with_value = sum(not re.fullmatch(ONE_CELL, stamp.strip(' "')) for stamp in stamps)
    if not with_value or 2 * with_value <= len(re.findall(MAY_BE_A_ROW, sample)):
        return text, []
    whole = text.decode()
    first = pattern.search(whole)
    assert first
    start = first.start()
    cells = whole[start : whole.index("\n", start)].count(separator) + 1
    above = _with_a_name_more(whole[:start], cells, separator)
    rows = re.sub(opening, lambda stamp: f"{stamp[2]}{separator}{stamp[1]}", whole[start:])
    example = quoted(first[3].strip(PADDING))
    notice = f"Only a blank parts the time from {example}, which was read as a column of its own."
    return (above + rows).encode(), [notice]


def _with_a_name_more(above: str, cells: int, separator: str) -> str:
    """Cut the header's first cell in two as well, so that the other names stay over their columns.

    The same goes for any opening rows whose first value is missing, which are among the lines `above`.
    """
    lines = above.split("\n")
    for index, line in enumerate(lines):
        first, _, rest = line.partition(separator)
        is_setting = re.match(r"\D*$", first) and re.match(r" *[-+.]?\d", rest)  # such as "Sample rate,250"
        if line.count(separator) + 1 == cells and not is_setting:
            *time, name = re.split(LAST_NAME, first.strip(PADDING), maxsplit=1)
            is_one_name = not time or vocabulary.is_axis_name(name)  # such as "Date Time"
            lines[index] = separator.join([first, "", rest] if is_one_name else [*time, name, rest])
    return "\n".join(lines)
