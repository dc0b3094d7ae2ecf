"""Whether an axis's spacing matters to the denoiser, and the sampling rate that it shows."""

from dataclasses import dataclass

import numpy as np

from ..array_types import Array
from ..model import Axis
from ..phrases import counted, quoted
from . import trend, vocabulary

EVEN = 1.3  # the largest step over the smallest: 3 beside 4 is already the rounding of an even step
JITTER = 0.25  # of a step: a sample this far from its place on a line is still nearest to that place
GENTLE = 0.35  # the change from one step to the next; 0.2 beside 0.3 is only rounding
GAP = 1.6  # times the usual step: nearer to the 2 of a dropped row than to 1
RARE = 0.01  # of the steps may change suddenly where a spectrometer changes its range
SAME_RATE = 0.01  # a stated rate is the more exact, unless the export was thinned and its times show another
NEAR_RATE = 0.1  # the same for uneven times, which show their rate only roughly
BUNCHED = 1 / 3  # of the steps are next to nothing in bursts of two or more, but a fifth among random times


@dataclass(frozen=True, eq=False)
class Spacing:
    """`positions` and `rate`, as `Measurements` describes them, and what to tell the reader of the file."""

    positions: Array | None
    rate: float | None
    notices: list[str]


def spacing_of(axis: Axis | None, stated_rate: float | None) -> Spacing:
    """Examine the steps of an axis. A stated rate holds unless the file's own times contradict it."""
    if axis is None or axis.kind == "text":
        return Spacing(None, stated_rate, [])
    known = np.isfinite(axis.values)
    gaps = len(known) - int(np.count_nonzero(known))
    notice = f"The axis has no value in {counted(gaps, 'row')}; the samples there are kept."
    notices = [notice] if gaps else []
    if len(known) - gaps < 3:
        return Spacing(None, stated_rate, notices)
    values = _filled(axis.values, known) if gaps else axis.values
    steps = np.diff(values)
    low, high = float(steps.min()), float(steps.max())
    if not np.isfinite(high - low) or low == high == 0:
        return Spacing(None, stated_rate, notices)
    is_even = (low > 0 or high < 0) and max(low / high, high / low) <= EVEN
    mean = abs(values[-1] - values[0]) / len(steps)
    step, matters, finding = (mean, False, "") if is_even else _examine(axis, values, steps)
    period = None  # the stated sampling period in the axis's unit, or the mean step if that unit is unknown
    if stated_rate:
        period = 1 / (stated_rate * axis.seconds) if axis.seconds else mean
    is_time = axis.seconds or vocabulary.is_time_name(axis.name)
    if is_time and not is_even and (matters or period) and _arrive_in_bursts(values, steps, period):
        finding = "holds times of arrival, in bursts, and not those of the samples" if matters else finding
        if period and mean > (1 + NEAR_RATE) * period:
            finding = f"comes in bursts, and spans {mean / period:.2f} times as long as the stated rate says"
        step, matters = period or mean, False
    if finding:
        outcome = "Samples are denoised at their own positions." if matters else "Rows are denoised in order."
        notices.append(f"The axis {quoted(axis.name)} {finding}. {outcome}")
    is_confirmed = period and _shows_the_period(steps, step, period)
    rate = stated_rate
    if axis.seconds and not is_confirmed:
        rate = float(f"{1 / (step * axis.seconds):.10g}") if step else None
    return Spacing(values if matters else None, rate, notices)


def _shows_the_period(steps: Array, steady_step: float | None, period: float) -> bool:
    if steady_step:
        return abs(steady_step / period - 1) < SAME_RATE
    return bool(abs(np.median(np.abs(steps)) / period - 1) < NEAR_RATE)


def _arrive_in_bursts(values: Array, steps: Array, period: float | None) -> bool:
    """Tell whether a computer stamped evenly spaced samples as they came out of a buffer.

    Such stamps come closer together than the stated `period` allows, yet no faster on average. With no period,
    they are bunched, and never further from a line than two of the longer waits.
    """
    mean = float(steps.mean())
    if steps.min() < -trend.FAR * mean or mean <= 0:
        return False
    if period:
        return trend.share(steps < period / 2) > trend.SELDOM and mean > (1 - NEAR_RATE) * period
    if trend.share(steps < JITTER * mean) <= BUNCHED:
        return False
    return bool(_off_line(values) <= 2 * np.quantile(steps, 1 - trend.SELDOM))


def _off_line(values: Array) -> float:
    return float(np.abs(values - np.linspace(values[0], values[-1], len(values))).max())


def _filled(values: Array, known: np.ndarray) -> Array:
    """Place the rows without a value evenly between their neighbours, or at the usual pace beyond the ends."""
    rows, present = np.arange(len(values)), np.flatnonzero(known)
    pace = np.median(np.diff(values[present]) / np.diff(present))
    return np.interp(rows, present, values[present]) + pace * (rows - rows.clip(present[0], present[-1]))


def _examine(axis: Axis, values: Array, steps: Array) -> tuple[float | None, bool, str]:
    """Return the step of the sampling if it has one, whether the positions matter, and what is odd."""
    if steps.min() < 0 < steps.max():
        back = counted(int(min(np.count_nonzero(steps > 0), np.count_nonzero(steps < 0))), "step")
        if _retraces(values, steps):
            return _steady_step(np.abs(steps)), False, f"turns back in {back} and covers its range again"
        return _steady_step(np.diff(np.sort(values))), True, f"is unsorted: it turns back in {back}"
    sizes = np.abs(steps)
    if _keeps_to_a_line(values, sizes):
        half = len(values) // 2  # many long spans average the rounding away
        return abs(float(np.mean(values[half:] - values[:-half]))) / half, False, ""
    if step := _step_between_coarse_stamps(sizes):
        pauses = int(np.count_nonzero(sizes > GAP * trend.typical_step(sizes)))
        finding = f"is too coarse to place each row, and has {counted(pauses, 'gap')}"
        return step, False, finding if pauses else ""
    if _varies_gently(sizes, sudden_share=0 if axis.seconds else RARE):
        return _steady_step(sizes), False, ""
    extent = f"{sizes.min():.5g} to {sizes.max():.5g}{'' if axis.kind == 'number' else ' s'}"
    return _steady_step(sizes), True, f"is uneven, with steps from {extent}"


def _retraces(values: Array, steps: Array) -> bool:
    """A sweep, or a clock that is set back, turns seldom and travels further than its range."""
    turns = np.count_nonzero(np.diff(np.sign(steps[steps != 0])))
    sizes, step = np.abs(steps), trend.typical_step(steps)
    jumps = sizes[sizes > trend.FAR * step].sum()
    return bool(
        turns <= max(2, trend.SELDOM * len(steps)) and sizes.sum() - jumps > np.ptp(values) + 2 * step * turns
    )


def _keeps_to_a_line(values: Array, sizes: Array) -> bool:
    """An even axis, stamped with jitter or printed with few digits, stays near a straight line."""
    smallest, largest = sizes.min(), sizes.max()
    is_small, is_large = sizes - smallest < RARE * largest, largest - sizes < RARE * largest
    rounded = (is_small | is_large).all() or (sizes == 0).mean() > 1 - trend.MOST
    recurs = min(is_small.sum(), is_large.sum()) > 2  # a dropped row or two also give two sizes of step
    last_digit = (1 + RARE) * (largest - smallest) if rounded and recurs else 0
    return bool(_off_line(values) <= max(JITTER * sizes.mean(), last_digit))


def _step_between_coarse_stamps(sizes: Array) -> float | None:
    """A clock coarser than the sampling ticks evenly, with about as many rows in every tick."""
    ticks = np.flatnonzero(sizes)
    if len(ticks) < 3 or len(ticks) > trend.MOST * len(sizes):
        return None
    rows, tick = np.diff(ticks), _steady_step(sizes[ticks])
    usual = np.abs(rows - np.median(rows)) <= max(1, JITTER * np.median(rows))
    return tick / float(rows[usual].mean()) if tick and usual.mean() >= trend.MOST else None


def _varies_gently(sizes: Array, sudden_share: float) -> bool:
    """A spectrum's step changes little from row to row. It may change pace, but it skips no row."""
    larger = np.maximum(sizes[1:], sizes[:-1])
    skips = sizes[1:-1] > GAP * np.maximum(sizes[2:], sizes[:-2])
    return bool((np.abs(np.diff(sizes)) > GENTLE * larger).mean() <= sudden_share and not skips.any())


def _steady_step(sizes: Array) -> float | None:
    """Return the mean of the usual steps, if nearly all steps are usual."""
    median = np.median(sizes)
    usual = sizes[(sizes < GAP * median) & (sizes > median / GAP)]
    return float(usual.mean()) if len(usual) >= trend.MOST * len(sizes) else None
