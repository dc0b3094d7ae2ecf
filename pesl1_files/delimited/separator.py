"""Find the separator: the one that leaves the most lines as clean values."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..array_types import Flags
from ..model import MIN_SAMPLES, ReadError
from ..phrases import quoted
from ..tables import numerals, timestamps, trend
from ..tables.grid import PADDING, Grid, matches
from .splitting import split

# The separators that are tried. Of two that fit, the earlier is taken: it is less likely to stand inside a
# cell.
CANDIDATES = "\t;|, "
# Each piece of the sample of a long file has this many bytes, plus room for this many lines.
WINDOW_BYTES, WINDOW_LINES = 4000, 10
# A separator fits if its score, which counts the lines that it splits cleanly, is this share of the best.
MIN_SHARE_OF_BEST_SCORE = 0.8
# A file has a form if more than this share of its lines have it. The rest may be a preamble.
MIN_FITTING_LINE_SHARE = 0.8
# A line with `DEBRIS` adds only this much to a separator's score, so that a clean split wins.
DEBRIS_LINE_WEIGHT = 0.3
MAX_DEBRIS_PER_VALUE = 0.02  # a long line may have an odd cell and still count as clean
MAX_ODD_LINE_SHARE = 0.02  # this share of the lines may be odd without showing anything
LINES_TESTED = 200  # they are tested one by one, which is slow
# One decimal fraction in ten begins with a zero, as in 20,05. If none of this many does, they are whole numbers
# after a separator. That is wrong once in 200 files.
MIN_FRACTIONS_WITHOUT_LEADING_ZERO = 50
DIGITS_COMMA_DIGITS = r"[-+]?\d+,\d+(?:[eE][-+]?\d+)?"
VALUE_PATTERNS = (numerals.NUMBER_WITH_AFFIXES, timestamps.DATE_FIRST, timestamps.CLOCK_FIRST)
# Digits and signs that make no value: what a wrong separator leaves of several numbers.
DEBRIS = r"[-+\d.,;:|/e\s]*\d[-+\d.,;:|/e\s]*"


@dataclass(frozen=True, eq=False)
class Trial:
    """A sample of the file, split at one candidate."""

    grid: Grid
    cells: pa.Array
    is_value: Flags
    has_data: Flags
    score: float


def find_separator(text: bytes, decimal: str | None) -> tuple[str, list[str]]:
    """Return the separator and notices. A single column counts as separated by spaces."""
    if declared := re.match(rb'"?sep=([,;|\t])"?[,;|\t]*\n', text):
        return declared[1].decode(), []
    sample = sample_lines(text)
    trials = {mark: _try(sample, mark) for mark in CANDIDATES if mark == " " or mark.encode() in sample}
    good_enough = MIN_SHARE_OF_BEST_SCORE * max(trial.score for trial in trials.values())
    fitting = [mark for mark, trial in trials.items() if trial.score >= good_enough and trial.score]
    best = fitting[0] if fitting else " "
    if best == "\t" and " " in fitting and _tabs_only_align(trials["\t"]):
        return " ", []
    if best == "," and " " in fitting and decimal != "." and _commas_are_in_numbers(trials[" "]):
        return (" ", []) if decimal == "," else _comma_or_decimal(trials[","], trials[" "])
    return best, []


def sample_lines(text: bytes) -> bytes:
    """Take whole lines from the start and from three places further on, past any long preamble."""
    line = text.find(b"\n", len(text) // 2) - text.rfind(b"\n", 0, len(text) // 2)
    window = WINDOW_BYTES + WINDOW_LINES * min(line, WINDOW_BYTES)
    if len(text) <= 4 * window:
        return text
    pieces = []
    for place in (0, len(text) // 4, len(text) // 2, 3 * len(text) // 4):
        start = text.rfind(b"\n", 0, place) + 1
        piece = text[start : start + window]
        whole_lines = piece[: piece.rfind(b"\n") + 1]
        pieces.append(whole_lines or piece.decode(errors="ignore").encode() + b"\n")
    return b"".join(pieces)


def _try(sample: bytes, separator: str) -> Trial:
    grid = split(sample, separator)
    cells = pc.ascii_trim(grid.cells, PADDING)
    is_value = np.logical_or.reduce([matches(cells, pattern) for pattern in VALUE_PATTERNS])
    if separator == " ":
        is_value &= ~matches(cells, ",.*|.*,")
    values = grid.count(is_value)
    debris = grid.count(matches(cells, DEBRIS) & ~is_value)
    has_data = (values > 0) & ((grid.widths > 1) | (separator == " "))
    quality = np.where(debris > MAX_DEBRIS_PER_VALUE * values, DEBRIS_LINE_WEIGHT, 1.0)
    if separator == " ":
        # Prose has numbers between its spaces too, and so has a line that another separator splits.
        quality *= np.minimum(1, 2 * values / grid.widths) ** 2
        quality *= np.where(grid.count(matches(cells, ".*[,;|].*") & ~is_value), DEBRIS_LINE_WEIGHT, 1)
    if len(grid) < MIN_SAMPLES:  # a few long rows of samples outweigh the short lines around them
        quality *= grid.count(pc.count_substring_regex(cells, r"\d+").to_numpy())
    return Trial(grid, cells, is_value, has_data, float(quality[has_data].sum()))


def _tabs_only_align(tabs: Trial) -> bool:
    """Tell whether runs of tabs line the columns up, rather than enclose missing cells."""
    grid, is_filled = tabs.grid, pc.binary_length(tabs.cells).to_numpy() > 0
    filled = grid.count(is_filled)
    place = np.arange(len(is_filled)) - np.repeat(grid.starts, grid.widths)
    last_filled = np.maximum.reduceat(place * is_filled, grid.starts)
    data = tabs.has_data & (filled == grid.count(tabs.is_value))
    if not data.any() or np.ptp(filled[data]) or filled.max() > filled[data][0]:
        return False
    return bool(np.ptp(last_filled[filled == filled[data][0]]))


def _commas_are_in_numbers(spaces: Trial) -> bool:
    with_comma = matches(spaces.cells, ".*,.*") & np.repeat(spaces.has_data, spaces.grid.widths)
    return bool(with_comma.any() and spaces.is_value[with_comma].mean() > trend.LARGE_MAJORITY)


def _comma_or_decimal(commas: Trial, spaces: Trial) -> tuple[str, list[str]]:
    """Tell whether lines such as 20,5 hold two whole numbers or one number with a decimal comma.

    No program writes the whole numbers -0 or 05. Next the header tells, and last the look of the values.
    """
    data = spaces.has_data
    numbers = spaces.cells.filter(
        matches(spaces.cells, DIGITS_COMMA_DIGITS, among=spaces.is_value)
    ).to_pylist()
    if 2 * (spaces.grid.count(spaces.is_value)[data] > 1).sum() > data.sum():
        return " ", []  # blanks already part most lines into several values
    if 2 * len(numbers) < data.sum():
        # In lines such as 531,518,510 the commas group thousands only if some lines, of small numbers, have none.
        are_groups = (commas.grid.widths[data] == 1).mean() > MAX_ODD_LINE_SHARE
        return (" " if are_groups else ","), []
    wholes, fractions = zip(*(number.split(",") for number in numbers), strict=True)
    counts_up = len(wholes) > 2 and bool((np.diff([float(whole) for whole in wholes]) > 0).all())
    padded = any(len(digits) > 1 and digits[0] == "0" for digits in fractions)
    names = _header_width(commas)
    if "-0" in wholes or (padded and not counts_up):
        return " ", []
    if names > 1:
        return ",", []
    two, one = "two columns", "one number with a decimal comma"
    if names == 1 and not counts_up:
        return " ", [f"{quoted(numbers[0])} was read as {one}. If it is not, set the separator to comma."]
    lengths = [len(digits) for digits in fractions]  # a program prints all its fractions about as long
    # No fraction has begun with a zero so far, which among many shows that they are whole numbers.
    if (
        counts_up
        or sum(length > 1 for length in lengths) >= MIN_FRACTIONS_WITHOUT_LEADING_ZERO
        or len(set(lengths)) > 2
    ):
        return ",", [f"{quoted(numbers[0])} was read as {two}. If it is not, set the decimal mark to comma."]
    raise ReadError(
        f"A line such as {quoted(numbers[0])} may be {two} or {one}, and nothing in the file tells "
        "which. Set the separator to comma, or the decimal mark to comma."
    )


def has_decimal_pairs(text: bytes, decimal: str | None) -> bool:
    """Tell whether a comma both separates and marks decimals, unquoted, as in 400,5,-0,25."""
    commas = _try(sample_lines(text), ",")
    rows = np.flatnonzero(commas.has_data)[-LINES_TESTED:].tolist()
    lines = [",".join(commas.grid.raw_row(row)).replace(" ,", ",").strip() for row in rows]
    paired = [
        line for line in lines if re.fullmatch(rf"{DIGITS_COMMA_DIGITS}(?:, ?{DIGITS_COMMA_DIGITS})+,?", line)
    ]
    if decimal == "." or len(paired) <= MIN_FITTING_LINE_SHARE * len(lines):
        return False
    width = len(re.findall(DIGITS_COMMA_DIGITS, paired[0]))
    # What whole numbers would not show: a -0, a blank after every other comma, or a leading zero.
    telling = re.search(r"(?<![\d.])-0,|\d,\d+, -?\d|,0\d{2,}$", "\n".join(paired), re.MULTILINE)
    names = _header_width(commas)
    return decimal == "," or names == width or (bool(telling) and names < 2 * width)


def part_decimal_pairs(text: bytes) -> bytes:
    """Put semicolons between the numbers of such a file, and between the names of its header."""
    text = re.sub(rf"(?m)({DIGITS_COMMA_DIGITS})(?:,|$)".encode(), rb"\1;", text)
    return re.sub(rb"(?<!\d),|,(?!\d)", b";", text)


def _header_width(commas: Trial) -> int:
    """Count the cells of the last line of text above the data; 0 if there is none."""
    all_values = commas.grid.count(commas.is_value) == commas.grid.widths
    first = int(np.argmax(all_values if all_values.any() else commas.has_data))
    above = (commas.grid.row(index) for index in range(first - 1, -1, -1))
    return next((len(row) for row in above if any(row)), 0)
