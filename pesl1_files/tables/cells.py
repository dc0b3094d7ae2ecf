"""What each cell of a column holds: a value, nothing, a word for "missing", or other text."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..array_types import Array, Flags, Integers
from ..model import MIN_SAMPLES, Field, Kind
from . import numerals, vocabulary
from .grid import Grid, matches, sample_of, spread
from .timestamps import CLOCK_FIRST, DATE_FIRST, parse_times

CELLS_PER_BATCH = 2**18  # enough to spread the cost of Arrow's calls, yet only a few megabytes
CELLS_SAMPLED = 400  # this many give the share of each kind of cell to within 5 %
MISSING_CELL = (
    r"[-+]?(?:nan(?:\(\w*\))?|inf(?:inity)?|∞|1[.,]#\w+)|n/?a|n\.a\.|<na>|n\.?d\.?|nat|null|none|nil"
    r"|missing|(?-i:MM?)|err(?:or)?|over(?:flow|load|range)?|under(?:flow|range)?|ovf|ovld|o\.?l|invalid"
    r"|-{1,4}|[–—?.]|\*+|#{2,}|#(?:n/a|nv|div/0|value|ref|num|null|name|wert|zahl)[!?]?"
)


@dataclass(frozen=True, eq=False)
class Cells:
    """One column of a grid. `digits` is `text` without any prefix or unit around the numbers."""

    kind: Kind
    text: pa.Array
    digits: pa.Array
    values: Array
    is_value: Flags
    is_blank: Flags
    is_text: Flags
    unit: str = ""
    date_guess: str | None = None

    def select(self, rows: Integers) -> Cells:
        """Return some of the rows, which are given in rising order."""
        unbroken = rows[-1] - rows[0] + 1 == len(rows)
        pick = slice(rows[0], rows[-1] + 1) if unbroken else rows
        text = self.text[pick] if unbroken else self.text.take(rows)
        arrays = {name: getattr(self, name)[pick] for name in ("values", "is_value", "is_blank", "is_text")}
        digits = text if self.digits is self.text else self.digits.take(rows)
        return replace(self, text=text, digits=digits, **arrays)

    def are_whole(self, rows: Integers) -> Flags:
        """Tell which of some rows hold a number that is written with no fraction."""
        return matches(self.digits.take(rows), r"[-+]?\d+")

    def without_remarks(self) -> Cells:
        """Read the numbers of cells such as "22.6 HIGH" or "3.1*". Another unit after a number is no remark."""
        if self.kind != "number" or not self.is_text.any():
            return self
        rows = np.flatnonzero(self.is_text)
        parts = pc.extract_regex(self.text.take(rows), f"^{numerals.NUMBER_WITH_REMARK}$")
        remarks = pc.struct_field(parts, "remark").fill_null("").dictionary_encode()
        has_unit = vocabulary.is_unit(self.unit)  # or else the commonest remark was taken for one
        words = remarks.dictionary.to_pylist()
        fits = [
            each.startswith(f"{self.unit} ") if has_unit else not vocabulary.is_unit(each) for each in words
        ]
        numbers = numerals.parse_numbers(pc.struct_field(parts, "number").fill_null(""))
        values = self.values.copy()
        values[rows] = np.where(np.array(fits)[remarks.indices.to_numpy()], numbers, np.nan)
        is_value = np.isfinite(values)
        unit = self.unit if has_unit or not is_value[rows].any() else ""
        return replace(self, values=values, is_value=is_value, unit=unit)

    def as_field(self, number: int, name: str, unit: str = "", is_core: bool = False) -> Field:
        """Make the field. Outside a table's core, a few numbers among text are only text."""
        values = int(np.count_nonzero(self.is_value))
        # One word, however often it stands, is a code for a missing reading.
        texts = len(self.text.filter(self.is_text).unique()) if self.is_text.any() else 0
        if values and (is_core or not texts or values >= max(texts, MIN_SAMPLES)):
            return Field(number, name, self.values, self.unit or unit, self.kind, self.text, self.date_guess)
        example = self.text[int(np.argmax(self.is_text))].as_py() if texts else ""
        nothing = np.full(len(self.values), np.nan)
        return Field(number, name, nothing, kind="text", cells=self.text, example=example)


def classify_columns(grid: Grid, width: int) -> list[Cells]:
    """Read each column as whatever it mostly holds. Short columns are parsed many at a time."""
    count = CELLS_PER_BATCH // len(grid)
    if min(count, width) <= 1:
        return [classify(grid.columns(np.array([index]))) for index in range(width)]
    batches = (np.arange(first, min(first + count, width)) for first in range(0, width, count))
    return [column for batch in batches for column in _classify_batch(grid.columns(batch), len(grid))]


def _classify_batch(text: pa.Array, rows: int) -> Iterator[Cells]:
    is_blank = pc.binary_length(text).to_numpy() == 0
    values = numerals.parse_numbers(text)
    is_value = np.isfinite(values)
    is_text = _is_text(text, ~is_value & ~is_blank)
    for start in range(0, len(text), rows):
        part = slice(start, start + rows)
        cells, numbers, texts = text[part], np.count_nonzero(is_value[part]), np.count_nonzero(is_text[part])
        if texts and numbers <= texts:
            yield classify(cells)
        else:
            kind: Kind = "number" if numbers else "text"
            yield Cells(kind, cells, cells, values[part], is_value[part], is_blank[part], is_text[part])


def classify(text: pa.Array) -> Cells:
    """Read a column as whatever a sample of its cells mostly holds."""
    is_blank = pc.binary_length(text).to_numpy() == 0
    filled = np.flatnonzero(~is_blank)
    sample = text.take(filled[spread(len(filled), CELLS_SAMPLED)])
    if len(sample.unique()) == 1 < len(filled):  # a rare reading may hide among the codes for none
        sample = sample_of(text.take(filled).unique(), CELLS_SAMPLED)
    nothing = np.full(len(text), np.nan)
    empty = Cells("text", text, text, nothing, np.zeros_like(is_blank), is_blank, ~is_blank)
    cells = _with_values(empty, sample.filter(~matches(sample, MISSING_CELL)))
    is_value = np.isfinite(cells.values)
    return replace(cells, is_value=is_value, is_text=_is_text(text, ~is_value & ~is_blank))


def _with_values(cells: Cells, sample: pa.Array) -> Cells:
    numbers = int(np.isfinite(numerals.parse_numbers(sample)).sum())
    if len(sample) and 2 * numbers <= len(sample):
        times = {form: matches(sample, form).sum() for form in (DATE_FIRST, CLOCK_FIRST)}
        pattern = max(times, key=lambda form: times[form])
        if times[pattern] > numbers:
            seconds, dated, guess = parse_times(cells.text, pattern)
            return replace(cells, kind="timestamp" if dated else "duration", values=seconds, date_guess=guess)
        if affixes := numerals.common_affixes(sample):
            digits, factors = numerals.strip_affixes(cells.text, *affixes)
            values = numerals.parse_numbers(digits) * factors
            return replace(cells, kind="number", digits=digits, values=values, unit=affixes[1])
    return replace(cells, kind="number", values=numerals.parse_numbers(cells.text)) if numbers else cells


def _is_text(text: pa.Array, is_unread: Flags) -> Flags:
    return is_unread & ~matches(text, MISSING_CELL, among=is_unread)
