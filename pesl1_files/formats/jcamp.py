"""JCAMP-DX spectra.

A table holds plain pairs, which its label writes as (XY..XY), or packed values, (X++(Y..Y)). In a packed table
a letter stands for a sign and a first digit, of a value, a difference or a count of repeats. Such a table must
pass the file's own checks: the value that each line repeats, and the number of points.
"""

import re
from dataclasses import replace

import numpy as np

from ..array_types import Array
from ..delimited.decoding import to_utf8
from ..model import Field, Found, Layout, ReadError, Table
from ..phrases import quoted
from ..request import BYTES_PER_NUMBER, Limits, Overrides
from ..tables.numerals import STANDARD_NUMBER
from .text import read_text

TABLES = "XYDATA|XYPOINTS|DATA ?TABLE|PEAK ?TABLE"  # the labels that open a table
FORM = r"\(X\+\+ ?\((?P<packed>\w)\.\.\w\)\)|\((?P<group>X\w\w?)\.\.\w+\)"  # what follows them
# The signed first digit that each letter stands for: in a value, in a difference from the value before, and in
# a count of repeats.
VALUES = {letter: str(digit) for digit, letter in zip(range(-9, 10), "ihgfedcba@ABCDEFGHI", strict=True)}
DIFFERENCES = {letter: str(digit) for digit, letter in zip(range(-9, 10), "rqponmlkj%JKLMNOPQR", strict=True)}
REPEATS = {letter: str(digit) for digit, letter in enumerate("STUVWXYZs", start=1)}
PLAIN_TOKEN = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]\d\d+)?|\?"
PAIR_TOKEN = rf"{STANDARD_NUMBER}|\?"
PACKED_TOKEN = r"[-+@%A-Za-s]\d*\.?\d*|\d+\.?\d*|\.\d+|\?"
# In a table of several variables, these labels give a value for each.
LABELS_PER_VARIABLE = {"FIRST": "FIRST{}", "LAST": "LAST{}", "FACTOR": "{}FACTOR", "UNITS": "{}UNITS"}


def is_jcamp(content: bytes) -> bool:
    """Recognise the opening label, and one that announces a table in a known form, also in UTF-16."""
    if not re.match(rb"[\0\s\xbb\xbf\xef\xfe\xff]{0,200}(?:#\0*#|\$\0*\$)", content):
        return False
    return bool(re.search(rf"(?i)##(?:{TABLES})\s*=\s*(?:{FORM})".encode(), content.replace(b"\0", b"")))


def read_jcamp(content: bytes, overrides: Overrides, limits: Limits) -> list[Found]:
    """Make a table of each spectrum."""
    text, _, notices = to_utf8(content, overrides.encoding)
    says_how = replace(overrides, encoding=None, axis=None, table=None) != Overrides()
    if says_how and b"X++" not in text:
        return read_text(content, overrides, limits)  # pairs are text too, if the caller says how to read it
    overrides.allow_only("a packed JCAMP-DX file", "encoding")
    labels: dict[str, str] = {}
    found, cells = [], 0
    for record in re.split(r"(?m)^[ \t]*##", re.sub(r"\$\$.*", "", text.decode()))[1:]:
        label, _, value = record.partition("=")
        label = re.sub(r"[-\s/_]", "", label).upper()
        labels = {} if label == "TITLE" else labels
        labels[label] = value.strip()
        if re.fullmatch(TABLES, label) and (form := re.match(FORM, labels[label], re.IGNORECASE)):
            own = _labels_of(labels, form["packed"] or form["group"][1])
            body = labels[label].partition("\n")[2]
            cells += 2 * int(_number(own, "NPOINTS")) if form["packed"] else body.count(",")
            limits.check_cells(cells)
            limits.check_unpacked(cells * BYTES_PER_NUMBER)
            table = _packed(own, body) if form["packed"] else _pairs(own, body, len(form["group"]))
            limits.check_shape(table.rows, 2)
            title = f"{labels.get('TITLE', '')} {labels.get('PAGE', '')}".strip()
            found.append(Found.of(table.noting(*notices), quoted(title)))
    if not found:
        raise ReadError("The JCAMP-DX file holds no spectrum.")
    return found


def _labels_of(labels: dict[str, str], symbol: str) -> dict[str, str]:
    """Give the labels of one variable of several the names that a lone spectrum has."""
    symbols = [each.strip() for each in labels.get("SYMBOL", "").split(",")]
    own = {"XFACTOR": "1", "YFACTOR": "1"} | labels
    for role, name in (("X", "X"), ("Y", symbol)) if symbol in symbols else ():
        for label, template in (LABELS_PER_VARIABLE | {"VARDIM": "NPOINTS"}).items():
            values = dict(zip(symbols, labels.get(label, "").split(","), strict=False))
            if value := values.get(name, "").strip():
                own[template.format(role)] = value
    return own


def _number(labels: dict[str, str], label: str) -> float:
    try:
        return float(labels[label].replace(",", "."))
    except (KeyError, ValueError):
        raise ReadError(f"The JCAMP-DX file gives no number for {label}.") from None


def _table(labels: dict[str, str], x: Array, y: Array, axis_number: int) -> Table:
    y = y * _number(labels, "YFACTOR")
    y[np.isinf(y)] = np.nan
    axis = Field(axis_number, "x", x, labels.get("XUNITS", ""))
    signal = Field(axis_number + 1, labels.get("YUNITS") or "y", y)
    table = Table([axis, signal], Layout("JCAMP-DX"), [], axis=(axis_number,))
    if (stated := labels.get("NPOINTS", "")).isdecimal() and int(stated) != len(y):
        return table.noting(f"The file states {stated} points and has {len(y):,}, which were all read.")
    return table


def _pairs(labels: dict[str, str], body: str, size: int) -> Table:
    """Read groups of x, y and perhaps a width. A comma parts numbers, unless the count shows it to be decimal."""
    tokens = re.findall(PAIR_TOKEN, body)
    if "." not in body and str(len(tokens) // size) != labels.get("NPOINTS"):
        decimals = re.findall(PAIR_TOKEN, re.sub(r"(\d+),(\d+)", r"\1.\2", body))
        tokens = decimals if str(len(decimals) // size) == labels.get("NPOINTS") else tokens
    if not tokens or len(tokens) % size:
        raise ReadError("The JCAMP-DX file is truncated or damaged: its numbers do not come in whole pairs.")
    x, y, *_ = np.array([token.replace("?", "nan") for token in tokens], float).reshape(-1, size).T
    return _table(labels, x * _number(labels, "XFACTOR"), y, axis_number=1)


def _packed(labels: dict[str, str], body: str) -> Table:
    count = int(_number(labels, "NPOINTS"))
    y = np.array(_unpack(body.split("\n"), count))
    if len(y) not in (count, count + 1):  # some programs count the steps between the points
        raise ReadError(
            f"The JCAMP-DX file is truncated or damaged: it states {count:,} points and has {len(y):,}."
        )
    x, step = np.linspace(_number(labels, "FIRSTX"), _number(labels, "LASTX"), count, retstep=True)
    return _table(labels, np.append(x, x[-1] + step)[: len(y)], y, axis_number=0)


def _unpack(lines: list[str], count: int) -> list[float]:
    """Decode the lines. One that ends in a difference has its last value again at the start of the next."""
    is_plain = not any(re.sub(rf"{PLAIN_TOKEN}|[\s,;]", "", line) for line in lines)
    values: list[float] = []
    repeats_last = False
    for line in lines:
        tokens = re.findall(PLAIN_TOKEN if is_plain else PACKED_TOKEN, line)[1:]
        if not tokens:
            continue
        row, ends_in_difference = _unpack_line(tokens, room=count + 2 - len(values))
        if repeats_last and not np.isclose(row.pop(0), values[-1], rtol=1e-9) and len(values) < count:
            raise ReadError(f"The JCAMP-DX file is damaged: its check value fails at {quoted(line)}.")
        values += row
        repeats_last = ends_in_difference
    return values


def _unpack_line(tokens: list[str], room: int) -> tuple[list[float], bool]:
    row: list[float] = []
    difference = None
    for token in tokens:
        letter, digits = token[0], token[1:]
        if letter in REPEATS:
            for _ in range(min(int(REPEATS[letter] + digits) - 1, room - len(row))):
                row.append(row[-1] + (difference or 0))
        elif letter in DIFFERENCES:
            difference = float(DIFFERENCES[letter] + digits)
            row.append(row[-1] + difference)
        else:
            difference = None
            row.append(np.nan if letter == "?" else float(VALUES.get(letter, letter) + digits))
    return row, difference is not None
