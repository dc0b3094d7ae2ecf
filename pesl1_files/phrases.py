"""Pieces of the reader's messages. Whatever comes from a file is kept short and on one line."""

from collections.abc import Sequence

import numpy as np

from .array_types import Integers

READABLE = (
    "text, xlsx, xls, ods, WAV, FLAC, Ogg, MP3, .npy, .npz, .mat, Parquet, EDF, BDF and JCAMP-DX, "
    "also inside .gz or .zip"
)


def quoted(text: str, most: int = 60) -> str:
    """Quote text from a file."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:most])
    return f"'{shown}...'" if len(text) > most else f"'{shown}'"


def counted(count: int, noun: str) -> str:
    """Write "1 row" or "2 rows"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def listed(items: Sequence[str], most: int = 6, glue: str = ", ") -> str:
    """Join the first few items and count the rest."""
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return glue.join(items[:most]) + rest


def ranges(spans: Sequence[tuple[int, int]]) -> str:
    """Write "line 3" or "lines 1-5, 9"."""
    single = len(spans) == 1 and spans[0][0] == spans[0][1]
    items = [str(first) if first == last else f"{first}-{last}" for first, last in spans]
    return ("line " if single else "lines ") + listed(items)


def with_unit(name: str, unit: str) -> str:
    """Write "Load (kN)", unless the name already shows the unit."""
    return f"{name} ({unit})" if unit and f"({unit})" not in name else name


def spans_of(lines: Integers) -> tuple[tuple[int, int], ...]:
    """Group rising line numbers into (first, last) ranges."""
    if not len(lines):
        return ()
    breaks = np.flatnonzero(np.diff(lines) > 1)
    firsts, lasts = lines[np.append(0, breaks + 1)], lines[np.append(breaks, -1)]
    return tuple(zip(firsts.tolist(), lasts.tolist(), strict=True))
