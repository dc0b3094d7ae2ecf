"""A file's own axis, in the terms that charts need."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pesl1_core.validation import Array, Integers
from pesl1_files.model import Axis
from pesl1_files.tables.vocabulary import unit_in_name

from ..figures.base import Spec, plain
from ..figures.spectrum import pi_over

_PREFIXES = {9: "G", 6: "M", 3: "k", 0: "", -3: "m", -6: "µ", -9: "n"}
_LONGEST_TITLE = 32


def short(title: str) -> str:
    """Cut a name to the length of a chart's side."""
    return title if len(title) <= _LONGEST_TITLE else title[: _LONGEST_TITLE - 1] + "…"


def title(axis: Axis | None) -> str:
    return "Row" if axis is None or axis.kind == "text" else short(axis.label)


def positions(axis: Axis | None, rows: slice) -> Any:
    """The x values of some rows: numbers or dates."""
    if axis is None:
        return np.arange(rows.start, rows.stop) + 1
    values = axis.values[rows]
    return np.round(values * 1e6).astype("datetime64[us]") if axis.kind == "timestamp" else values


def rows_between(axis: Axis | None, count: int, ends: Sequence[Any]) -> Integers:
    """The rows whose x lies between two ends, as a chart reports them."""
    x = positions(axis, slice(0, count))
    low, high = np.sort(np.array(ends, x.dtype if x.dtype.kind == "M" else float))
    return np.flatnonzero((x >= low) & (x <= high))


def value_text(axis: Axis, row: int, digits: int) -> str:
    if np.isnan(axis.values[row]):
        return "missing"
    if axis.kind != "timestamp":
        return f"{axis.values[row]:.{digits}g}"
    return str(positions(axis, slice(row, row + 1))[0]).replace("T", " ").rstrip("0").rstrip(".")


def position_ticks(axis: Axis | None, rows: Integers) -> Spec:
    """Ticks for a chart that runs from 0 to 1 over `rows`."""
    places = np.array([0.15, 0.5, 0.85]) if axis and axis.kind == "timestamp" else np.linspace(0.1, 0.9, 5)
    at = rows[np.round(places * (len(rows) - 1)).astype(int)].tolist()
    texts = [f"{row + 1:,}" for row in at]
    if axis:
        for digits in (4, 6, 8, 13):
            texts = [value_text(axis, row, digits).replace(" ", "<br>") for row in at]
            if len(set(texts)) == len(texts):
                break
    return {"tickvals": places.tolist(), "ticktext": texts, "title_text": plain(title(axis))}


def frequency_ticks(axis: Axis | None, rows: Integers, fractions: Array) -> Spec:
    """Ticks that give fractions of π also in the axis's own units; none if it has no steady step."""
    if axis is None or axis.kind == "text":
        return {}
    values = axis.values[rows]
    steps = np.abs(np.diff(values[np.isfinite(values)]))
    unit = axis.unit or unit_in_name(axis.name)
    seconds = axis.seconds
    if not steps.any() or not (unit or seconds):
        return {}
    # The mean, because printing rounds single steps; without the pauses and restarts.
    step = steps[steps <= 3 * np.median(steps[steps > 0])].mean() * (seconds or 1.0)
    texts = [f"{pi_over(j)}<br>{_prefixed(part / (2 * step))}" for j, part in enumerate(fractions)]
    own = "Hz" if seconds else f"cycles per {plain(unit[:16])}"
    every = slice(1, None, 2 + (len(texts) > 12))  # a phone has no room for all
    ticks = {"tickvals": fractions[every], "ticktext": texts[every], "tickangle": 0}
    return {**ticks, "title_text": f"Frequency (rad/sample, and {own})"}


def _prefixed(value: float) -> str:
    power = int(np.clip(np.floor(np.log10(value) / 3), -3, 3)) * 3
    return f"{value / 10.0**power:.3g}{_PREFIXES[power]}"
