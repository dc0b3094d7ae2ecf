"""Settle what a point or a comma means in each column: 1,234 may be a little over one, or over a thousand."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from ..array_types import Flags
from ..phrases import quoted
from .cells import Cells
from .grid import holds, matches, matches_each, sample_of
from .numerals import COMMA_GROUPS, EXPONENT, GROUPING_SPACE, POINT_GROUPS, SIGN

OTHER_MARK = {".": ",", ",": "."}
# For each mark: a number such as 1,234, in which it may group thousands; and any in which it may be decimal.
EITHER_WAY = {mark: rf"{SIGN}[1-9]\d{{0,2}}[{mark}]\d{{3}}" for mark in ".,"}
WITH_DECIMAL = {
    mark: rf"{SIGN}(?:\d*[{mark}]\d+{EXPONENT}|{groups}|[^.,]*{GROUPING_SPACE}\d+[{mark}]\d+)"
    for mark, groups in ((".", COMMA_GROUPS), (",", POINT_GROUPS))
}


def settle_decimals(
    columns: list[Cells], given: str | None, separator: str | None
) -> tuple[list[Cells], str, list[str]]:
    """Return the columns with their final values, the file's decimal mark, and notices."""
    samples = {index: sample_of(each.digits) for index, each in enumerate(columns) if each.kind == "number"}
    votes, ambiguous = {}, {}
    for mark in ".,":
        votes[mark], ambiguous[mark] = _evidence(samples, mark)
    known = given or (max(votes, key=lambda mark: votes[mark]) if any(votes.values()) else None)
    decimal = known or ("," if separator != "," and ambiguous[","] else ".")
    settled, notices = list(columns), []
    if given:
        settled = [_only_as_groups(column, OTHER_MARK[given]) for column in columns]
    else:
        for mark, indices in ambiguous.items():
            cells = matches_each([columns[index].digits for index in indices], EITHER_WAY[mark])
            for index, fits in zip(indices, cells, strict=True):
                settled[index], notice = _guess(settled[index], fits, mark, decimal, mark in (known, "."))
                notices += notice
    return settled, decimal, (notices or _gap_notices(list(samples.values())))[:1]


def _evidence(samples: dict[int, pa.Array], mark: str) -> tuple[int, list[int]]:
    """Count the columns that prove a mark decimal, and list the others whose numbers could be read either way."""
    marked = [index for index, sample in samples.items() if holds(sample, mark.encode())]
    cells = [samples[index] for index in marked]
    decimals, eithers = matches_each(cells, WITH_DECIMAL[mark]), matches_each(cells, EITHER_WAY[mark])
    proves = [bool((decimal & ~either).any()) for decimal, either in zip(decimals, eithers, strict=True)]
    columns = zip(marked, proves, eithers, strict=True)
    return sum(proves), [index for index, proof, either in columns if either.any() and not proof]


def _guess(column: Cells, fits: Flags, mark: str, decimal: str, certain: bool) -> tuple[Cells, list[str]]:
    """Decide by the size of the column's other numbers, or else by the rest of the file.

    `certain` says that reading `mark` as decimal needs no notice.
    """
    ambiguous = fits & column.is_value
    if not ambiguous.any():
        return column, []
    others = np.abs(column.values[column.is_value & ~ambiguous & (column.values != 0)])
    groups = mark != decimal
    # The two readings are a factor of 1000 apart, so √1000 is halfway. The outer tenths may be wild values.
    if len(np.unique(others)) > 2:
        groups = np.quantile(others, 0.9) > 1000**0.5 * np.quantile(np.abs(column.values[ambiguous]), 0.1)
    if not groups and certain:
        return column, []
    if groups:
        column = replace(column, values=np.where(ambiguous, np.round(column.values * 1000), column.values))
    first = int(np.argmax(ambiguous))
    fix = "comma" if (mark if groups else OTHER_MARK[mark]) == "," else "point"
    return column, [
        f"A number such as {quoted(column.digits[first].as_py())} can be read two ways. It was read as "
        f"{column.values[first]:g}; if that is wrong, set the decimal mark to {fix}."
    ]


def _only_as_groups(column: Cells, mark: str) -> Cells:
    """Obey a given decimal mark: the other one groups thousands, or makes its cell unreadable."""
    if column.kind != "number" or not holds(column.digits, mark.encode()):
        return column
    grouped = matches(column.digits, EITHER_WAY[mark])
    wrong = matches(column.digits, rf"[^.,]*[{mark}][^.,]*") & ~grouped & column.is_value
    values = np.where(grouped, np.round(column.values * 1000), np.where(wrong, np.nan, column.values))
    return replace(column, values=values, is_value=column.is_value & ~wrong, is_text=column.is_text | wrong)


def _gap_notices(samples: list[pa.Array]) -> list[str]:
    for sample, spaced in zip(
        samples, matches_each(samples, rf"-?\d{{1,3}}{GROUPING_SPACE}\d{{3}}"), strict=True
    ):
        if spaced.any():
            cell = sample[int(np.argmax(spaced))].as_py()
            return [f"The gap in numbers such as {quoted(cell)} was taken to group thousands."]
    return []
