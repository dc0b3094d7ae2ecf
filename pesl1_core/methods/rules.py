"""Methods that are made from a rule: a function from a band of noisy coefficients to its threshold θ.

The rule says only that much. This module supplies the rest: the transform, σ, the shifts, and the record of the bands.
"""

import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ..bandwidth import choose_levels
from ..sigma import band_sigmas
from ..thresholds import shrink
from ..transform import band_span, decompose, max_level, reconstruct
from ..validation import Array
from .bandwise import finest_sigma
from .base import HUGE, Output, Recorder, Trace, by_level


@dataclass(slots=True, eq=False)
class NoisyBand:
    """What a threshold rule is shown: one detail band of one shifted copy of the signal, in the caller's units.

    Attributes
    ----------
    coefficients : ndarray
        The band's noisy coefficients w, which cannot be changed.
    sigma : float
        The noise's standard deviation in this band, as given or estimated.
    size : int
        The number of coefficients, K.
    index : int
        The band's number j; 1 is the finest.
    level : int
        The number of detail bands, L.
    signal_size : int
        The number of samples, N.
    transform_size : int
        The number of coefficients in all bands, the low one too. Mirrored ends make it a little more than N.

    Notes
    -----
    A rule that is `vectorised` is shown many such bands at once. `coefficients` then has the shape (…, K), and
    `sigma` the shape (…, 1).

    Examples
    --------
    >>> from pesl1_core import NoisyBand, denoise, make_signal, threshold_rule
    >>> def show(band: NoisyBand) -> float:
    ...     print(band.index, band.size, band.signal_size)
    ...     return 0.0
    >>> result = denoise(make_signal("blocks"), threshold_rule(show), level=2, shifts=1, boundary="periodic")
    1 512 1024
    2 256 1024
    """

    coefficients: Array
    sigma: Any
    size: int
    index: int
    level: int
    signal_size: int
    transform_size: int


class RuleError(ValueError):
    """A rule raised an error, or returned something that is not a valid threshold."""


@dataclass(frozen=True)
class Rule:
    """A rule's function, and how to call it.

    `title` names it in errors. `usual_level` is its L if the caller gives none; None reads L off the spectrum.
    """

    function: Callable[[NoisyBand], Any]
    title: str
    is_vectorised: bool = False
    usual_level: int | None = None

    def thresholds(self, bands: NoisyBand) -> Array:
        """Return θ for bands of shape (signals, phases, K), in that shape or as (signals, phases, 1).

        The phases are the distinct versions of a band among the shifted copies. Band j has min(shifts, 2^j) of them.
        """
        signals, phases, size = bands.coefficients.shape
        if self.is_vectorised:
            theta = self._as_numbers(self._call(self.function, bands), bands)
            if theta.shape not in ((), bands.sigma.shape, (signals, phases, 1), (signals, phases, size)):
                raise self._error(bands, f"returned the shape {theta.shape}, not (…, 1) or (…, {size})")
            theta = np.broadcast_to(theta, (signals, phases, theta.shape[-1] if theta.ndim else 1))
        else:
            theta = self._stacked(self._call(self._one_by_one, bands), bands).reshape(signals, phases, -1)
        return theta if theta.min() >= 0 else self._mended_or_refused(theta, bands)

    def _one_by_one(self, bands: NoisyBand) -> list[Any]:
        function, (_, phases, size) = self.function, bands.coefficients.shape
        sizes = size, bands.index, bands.level, bands.signal_size, bands.transform_size
        # NumPy's floats give infinity or NaN where Python's would raise, as for σ = 0.
        pairs = zip(bands.coefficients.reshape(-1, size), bands.sigma.repeat(phases), strict=True)
        answers = (function(NoisyBand(each, sigma, *sizes)) for each, sigma in pairs)
        # A rule may fill the same array again at its next call.
        return [answer.copy() if isinstance(answer, np.ndarray | list) else answer for answer in answers]

    def _call(self, function: Callable[[NoisyBand], Any], bands: NoisyBand) -> Any:
        try:
            return function(bands)
        except MemoryError:
            raise
        except (Exception, SystemExit) as error:
            raise self._error(bands, self._describe(error)) from error

    def _describe(self, error: BaseException) -> str:
        code = getattr(self.function, "__code__", None)
        if code is None and isinstance(error, ValueError):  # a formula, whose message we wrote
            return f"failed: {error}"
        lines = [n for frame, n in traceback.walk_tb(error.__traceback__) if frame.f_code is code]
        place = f" at line {lines[-1]}" if lines else ""
        return f"raised {type(error).__name__}{place}: {str(error).rstrip('.')}"

    def _stacked(self, answers: list[Any], bands: NoisyBand) -> Array:
        if all(isinstance(answer, float) for answer in answers):  # the usual case, and the quick one
            return np.array(answers)
        thetas = [self._as_numbers(answer, bands) for answer in answers]
        for theta in thetas:
            if theta.shape not in ((), (bands.size,)):
                needed = f"one θ, or one for each of the {bands.size} coefficients"
                raise self._error(bands, f"returned the shape {theta.shape}. It must return {needed}")
        width = max(theta.size for theta in thetas)
        return np.array([np.broadcast_to(theta, width) for theta in thetas])

    def _as_numbers(self, answer: Any, bands: NoisyBand) -> Array:
        try:
            theta = np.asarray(answer)
        except ValueError:
            theta = np.array(None)
        if theta.dtype.kind not in "iuf":
            what = "nothing" if answer is None else f"{type(answer).__name__} values ({theta.dtype})"
            raise self._error(bands, f"returned {what}. It must return θ as a real number")
        return theta.astype(np.float64, copy=False)

    def _mended_or_refused(self, theta: Array, bands: NoisyBand) -> Array:
        """A band of zeros, as a constant signal has, makes many rules divide 0 by 0. Any θ will do there."""
        theta = np.where(np.isnan(theta) & ~bands.coefficients.any(axis=-1, keepdims=True), 0.0, theta)
        if np.isnan(theta).any():
            raise self._error(
                bands, "gave θ = NaN. Look for the root or logarithm of a negative number, or 0/0"
            )
        if theta.min() < 0:
            raise self._error(bands, f"gave θ = {theta.min():.4g}, but a threshold must be 0 or more")
        return theta

    def _error(self, bands: NoisyBand, what: str) -> RuleError:
        return RuleError(f"In band w{bands.index}, {self.title} {what}.")


def apply_rule(
    rule: Rule,
    x: Array,
    trace: Trace | None,
    units: Array,
    *,
    level: int | None = None,
    wavelet: str = "farras",
    shifts: int = 10,
    sigma: float | None = None,
    gamma: float = 1.0,
    boundary: str = "symmetric",
    mode: str = "soft",
    noise: str = "white",
) -> Output:
    """Threshold each detail band of each shift at γ times the rule's θ. The defaults are those of `pes-wavelet`.

    The rows of `x` are scaled. `units` holds the factor that takes each row back to the caller's units, in which
    the rule works. The factors are powers of two, so the conversion causes no rounding.
    """
    usual_level = rule.usual_level and min(rule.usual_level, max_level(x.shape[1]))
    levels, _ = choose_levels(x, level or usual_level, sigma)
    sigmas, recorders = np.empty(len(x)), dict[int, Recorder]()

    def run(rows: Any, depth: int) -> Array:
        bands, unit = decompose(x[rows], wavelet, depth, shifts, boundary), units[rows, None, None]
        sigmas[rows] = finest_sigma(x[rows], bands.details[0]) if sigma is None else sigma
        total, used = sum(band.shape[-1] for band in [bands.low, *bands.details]), []
        for j, band_sigma in enumerate(band_sigmas(bands.details, sigmas[rows], noise), 1):
            detail = bands.details[j - 1]
            shown = _read_only(detail * unit), _read_only(band_sigma[:, None, None] * unit)
            theta = rule.thresholds(NoisyBand(*shown, detail.shape[-1], j, depth, x.shape[1], total))
            with np.errstate(over="ignore"):
                theta = gamma * np.minimum(theta / unit, HUGE**2)
            if trace:
                _add_band(trace, j, detail[0, 0], theta[0, 0], mode, wavelet)
            used.append(theta[:, 0].copy())
            detail[:] = shrink(detail, theta, mode)
        for place, row in enumerate(np.arange(len(x))[rows].tolist()):
            recorders[row] = partial(_record, used, place, wavelet, boundary, mode)
        return reconstruct(bands)

    signal = by_level(x, levels, run)
    return Output(signal, sigmas, levels, recorders=[recorders[row] for row in range(len(x))])


def _read_only(array: Array) -> Array:
    array.flags.writeable = False
    return array


def _record(
    used: list[Array], place: int, wavelet: str, boundary: str, mode: str, x: Array, trace: Trace
) -> None:
    """Record the bands with the thresholds that were used. A rule that is asked again might answer otherwise."""
    for j, detail in enumerate(decompose(x, wavelet, len(used), 1, boundary).details, 1):
        _add_band(trace, j, detail[0, 0], used[j - 1][place], mode, wavelet)


def _add_band(trace: Trace, j: int, before: Array, theta: Array, mode: str, wavelet: str) -> None:
    """Add a band to the trace. A huge or infinite θ is recorded as the least θ that empties the band."""
    theta = np.where(theta < HUGE, theta, np.abs(before).max())
    if theta.min() == theta.max():
        trace.add_band(f"w{j}", band_span(j), before, theta[0], mode=mode, wavelet=wavelet)
    else:
        middle, after = float(np.median(theta)), shrink(before, theta, mode)
        trace.add_band(f"w{j}", band_span(j), before, middle, mode="varying", wavelet=wavelet, after=after)
