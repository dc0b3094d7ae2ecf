"""What every method is made of."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..results import Output
from ..validation import Array, Integers


@dataclass(frozen=True)
class Method:
    """One entry of the registry.

    `function(x, trace, *, options...)` denoises each row of `x` on its own and must not change `x`. The
    rows come centred and scaled to about ±1, and the options come checked. `trace` is None, or a `Trace`
    to fill when `x` has one row.
    """

    name: str
    label: str
    summary: str
    function: Callable[..., Output]

    @cached_property
    def options(self) -> dict[str, Any]:
        """The function's keyword-only arguments and their defaults; None stands for automatic."""
        parameters = inspect.signature(self.function).parameters.values()
        return {p.name: p.default for p in parameters if p.kind is p.KEYWORD_ONLY}


def by_level(x: Array, levels: Integers, run: Callable[[Any, int], Array]) -> Array:
    """Call `run(rows, level)` once for each level, with an index of the rows that have it."""
    if (levels == levels[0]).all():
        return run(slice(None), int(levels[0]))
    signal = np.empty_like(x)
    for level in np.unique(levels):
        signal[levels == level] = run(levels == level, int(level))
    return signal
