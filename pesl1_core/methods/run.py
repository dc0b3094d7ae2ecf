"""Run a method on even rows of real numbers, in the units that methods expect."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from ..noise.model import NoiseModel
from ..numerics.scaling import Normalised, normalise
from ..numerics.threads import in_order
from ..options import IN_SIGNAL_UNITS
from ..sigma import estimate_sigma
from ..validation import Array, Integers
from .base import HUGE, Context, Method, Output, Recorder, Trace

_BLOCK = 2**16  # samples denoised at a time; a block of short signals then stays in the processor's cache


@dataclass(frozen=True, eq=False)
class Run:
    """A method's call, kept so that it can be repeated, and what it found for each row.

    `removed` is the root mean square of what went, in normalised units.
    """

    method: Method
    options: dict[str, Any]
    data: Normalised
    level: Integers | None
    iterations: Integers | None
    models: list[NoiseModel]
    removed: Array
    _sigma: Array | None
    _trace: Trace | None
    _recorders: list[Recorder]

    @cached_property
    def sigma(self) -> Array:
        rows, _, scale = self.data
        if "sigma" in self.options:
            return np.full(len(rows), self.options["sigma"])
        return (estimate_sigma(rows) if self._sigma is None else self._sigma) * scale[:, 0]

    def trace(self, row: int, explains: bool = True) -> Trace:
        """The bands and the blend of one row, or only its variance. Unless recorded, the method runs again."""
        if self._trace:
            return self._trace
        trace, rows = Trace(explains=explains), slice(row, row + 1)
        if self._recorders:
            self._recorders[row](self.data.rows[rows], trace)
            trace.rescale(self.data.scale[row].item())
        else:
            _call(self.method, self.options, self.data, rows, trace)
        return trace


Runner = Callable[[Array, dict[str, Any]], tuple[Array, Run]]
"""`run_method` with all but the rows and the options settled."""


def run_method(
    method: Method, rows: Array, options: dict[str, Any], workers: int = 1, traced: bool = False
) -> tuple[Array, Run]:
    """Scale each row to about ±1, denoise it, and scale it back. `traced` records the bands of a single row."""
    options = {name: value for name, value in options.items() if value is not None}
    data, trace = normalise(rows), Trace() if traced else None
    signal, removed, blocks = np.empty_like(data.rows), np.empty(len(rows)), _blocks(data, options)

    def work(block: slice) -> tuple[Any, ...]:
        output = _call(method, options, data, block, trace, max(workers // len(blocks), 1))
        gone = np.subtract(data.rows[block], output.signal, out=signal[block])
        removed[block] = np.sqrt(np.einsum("rn,rn->r", gone, gone) / gone.shape[1])
        np.multiply(output.signal, data.scale[block], out=signal[block])
        return output[1:]

    *numbers, found, recorded = zip(*in_order(work, blocks, workers), strict=True)
    signal += data.centre
    signal[removed == 0] = rows[removed == 0]  # without the rounding errors of scaling there and back
    sigma, level, iterations = (None if parts[0] is None else np.concatenate(parts) for parts in numbers)
    models = [each for part in found for each in part or ()]
    recorders = [each for part in recorded for each in part or ()]
    return signal, Run(method, options, data, level, iterations, models, removed, sigma, trace, recorders)


def _blocks(data: Normalised, options: dict[str, Any]) -> list[slice]:
    """Runs of rows to denoise together. A given σ or θ is one number only within rows of one scale."""
    count, length = data.rows.shape
    starts = set(range(0, count, max(_BLOCK // length, 1)))
    if options.keys() & set(IN_SIGNAL_UNITS):
        starts.update((np.flatnonzero(np.diff(data.scale[:, 0])) + 1).tolist())
    return [slice(start, stop) for start, stop in pairwise([*sorted(starts), count])]


def _call(
    method: Method,
    options: dict[str, Any],
    data: Normalised,
    rows: slice,
    trace: Trace | None,
    workers: int = 1,
) -> Output:
    """Call the method on some rows, with its options in their normalised units."""
    x, _, scale = block = data.take(rows)
    unit, scaled = float(scale[0, 0]), dict(options)
    for name in options.keys() & set(IN_SIGNAL_UNITS):
        value = options[name]
        is_several = isinstance(value, tuple)
        scaled[name] = (
            tuple(min(each / unit, HUGE) for each in value) if is_several else min(value / unit, HUGE)
        )
    if "noise_sample" in options:
        sample, _, own_scale = normalise(options["noise_sample"][rows])
        factor = np.minimum(own_scale, HUGE * scale) / scale
        scaled["noise_sample"] = (sample - sample.mean(axis=1, keepdims=True)) * factor
    offered = {"context": Context(block.zeros, workers), "units": scale[:, 0]}
    output = method.function(
        x, trace, *(offered[name] for name in offered if name in method.parameters), **scaled
    )
    if trace:
        trace.rescale(unit)
    return output
