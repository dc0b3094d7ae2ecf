"""Parts of a tree of views as small files, which `browser/packs.js` reads.

Views that are neighbours share most of their curves and layout. So a pack lists each distinct list or dict once,
after those that it holds, and writes `[n]` for the one at place n. Its last entry is the part's root.

Most of a site is curves. One that goes below zero is written as the differences between neighbouring samples, in
whole units of its last decimal, which compress far better than the samples do.
"""

import gzip
import json
import math
from typing import Any

import numpy as np

from .folder import digest
from .views import Node

VERSION = 2

# A curve is rounded to so many significant digits: of its largest magnitude if it goes below zero, and else of each
# sample. That is finer than a chart's pixels. A few points are not rounded, since they may mark a jump or a handle.
# Every number in a text was written before any rounding.
CURVE_DIGITS = 4
_MAX_UNROUNDED_POINTS = 16


class Packs:
    """The site's data `files`. Each is named by its content, so a cache never mixes two builds."""

    def __init__(self) -> None:
        self.files: dict[str, bytes] = {}

    def store(self, node: Node) -> Node:
        """Move a part of a tree into a file, and return what stands for it."""
        pool = _Pool()
        pool.add(node)
        text = f'{{"version":{VERSION},"entries":[{",".join(pool.places)}]}}'
        content = gzip.compress(text.encode(), compresslevel=6, mtime=0)
        name = f"data/{digest(content)}.json.gz"
        self.files[name] = content
        return {"file": name}


class _Pool:
    def __init__(self) -> None:
        self.places: dict[str, int] = {}  # by an entry's JSON
        # These two only save time. The object is kept with its place, or a later one could get its id.
        self._by_id: dict[int, tuple[int, Any]] = {}
        self._by_samples: dict[bytes, int] = {}

    def add(self, value: Any) -> Any:
        """What is written for `value`: itself, or a reference to its entry."""
        if isinstance(value, np.generic):
            value = value.item()
        if not isinstance(value, dict | list | tuple | range | np.ndarray):
            return None if isinstance(value, float) and not math.isfinite(value) else value
        if id(value) not in self._by_id:
            self._by_id[id(value)] = self._place(value), value
        return [self._by_id[id(value)][0]]

    def _place(self, value: Any) -> int:
        if isinstance(value, dict):
            return self._enter({key: self.add(each) for key, each in value.items()})
        if _is_curve(value):
            samples = value.astype(float).tobytes()
            if samples not in self._by_samples:
                self._by_samples[samples] = self._enter_curve(value.astype(float))
            return self._by_samples[samples]
        return self._enter([self.add(each) for each in value])

    def _enter_curve(self, curve: np.ndarray) -> int:
        """A curve that is never negative may be on a logarithmic axis, where its small samples need their digits."""
        if not (np.isfinite(curve).all() and curve.min() < 0):
            return self._enter(_rounded(curve))
        decimals = CURVE_DIGITS - 1 - math.floor(math.log10(np.abs(curve).max()))
        differences = np.diff(np.round(curve * 10.0**decimals).astype(int), prepend=0)
        return self._enter({"_decimals": decimals, "_differences": [self._enter(differences.tolist())]})

    def _enter(self, entry: Any) -> int:
        text = json.dumps(entry, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
        return self.places.setdefault(text, len(self.places))


def _is_curve(value: Any) -> bool:
    is_floats = isinstance(value, np.ndarray) and value.dtype.kind == "f"
    return is_floats and value.ndim == 1 and value.size > _MAX_UNROUNDED_POINTS


def _rounded(curve: np.ndarray) -> list[float | None]:
    """Plotly takes None for a gap."""
    form = f"%.{CURVE_DIGITS}g"
    return [(float(form % each) or 0) if math.isfinite(each) else None for each in curve.tolist()]
