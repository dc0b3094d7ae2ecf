"""Whether an axis's spacing matters to the denoiser, and the sampling rate that it shows."""

from dataclasses import dataclass

import numpy as np

from ..array_types import Array
from ..model import Axis
from ..phrases import counted, quoted
from . import trend, vocabulary

# An axis is even if its largest step is at most this many times its smallest. Rounding alone can do that.
MAX_EVEN_STEP_RATIO = 1.3
# A time may be off its place on an even axis by this share of a step. That place is then still the nearest.
MAX_JITTER_STEPS = 0.25
# A step changes gently if it differs from the last by at most this share. Rounding can put 0.2 beside 0.3.
MAX_GENTLE_STEP_CHANGE = 0.35
# A step is a gap if it is this many times the usual one, which is nearer to the 2 of a dropped row than to 1.
MIN_GAP_STEPS = 1.6
# This share of a spectrum's steps may change suddenly, as they do where a spectrometer changes its range.
MAX_SUDDEN_CHANGE_SHARE = 0.01
# Two steps have the same size if they differ by less than this share of the largest step.
PRINTING_TOLERANCE = 0.01
# A stated rate is more exact than the printed times, so it holds if they agree with it within this share. If
# they do not, the export may have been thinned.
RATE_TOLERANCE = 0.01
# The same for uneven times, which show their rate only roughly.
UNEVEN_RATE_TOLERANCE = 0.1
# Times come in bursts if more than this share of the steps are tiny: under a quarter of the mean step. In
# bursts of two, half are. Among random times, a fifth are.
MIN_TINY_STEP_SHARE_IN_BURSTS = 1 / 3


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
    is_even = (low > 0 or high < 0) and max(low / high, high / low) <= MAX_EVEN_STEP_RATIO
    mean = abs(values[-1] - values[0]) / len(steps)
    step, matters, finding = (mean, False, "") if is_even else _examine(axis, values, steps)
    period = None  # the stated sampling period in the axis's unit, or the mean step if that unit is unknown
    if stated_rate:
        period = 1 / (stated_rate * axis.seconds) if axis.seconds else mean
    is_time = axis.seconds or vocabulary.is_time_name(axis.name)
    if is_time and not is_even and (matters or period) and _arrive_in_bursts(values, steps, period):
        finding = "holds times of arrival, in bursts, and not those of the samples" if matters else finding
        if period and mean > (1 + UNEVEN_RATE_TOLERANCE) * period:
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
        return abs(steady_step / period - 1) < RATE_TOLERANCE
    return bool(abs(np.median(np.abs(steps)) / period - 1) < UNEVEN_RATE_TOLERANCE)


def _arrive_in_bursts(values: Array, steps: Array, period: float | None) -> bool:
    """Tell whether a computer stamped evenly spaced samples as they came out of a buffer.

    Such stamps come closer together than the stated `period` allows, yet no faster on average. With no period,
    they are bunched, and never further from a line than two of the longer waits.
    """
    mean = float(steps.mean())
    if steps.min() < -trend.JUMP_STEPS * mean or mean <= 0:
        return False
    if period:
        return (
            trend.share(steps < period / 2) > trend.RARE_STEP_SHARE
            and mean > (1 - UNEVEN_RATE_TOLERANCE) * period
        )
    if trend.share(steps < MAX_JITTER_STEPS * mean) <= MIN_TINY_STEP_SHARE_IN_BURSTS:
        return False
    return bool(_distance_from_a_line(values) <= 2 * np.quantile(steps, 1 - trend.RARE_STEP_SHARE))


def _distance_from_a_line(values: Array) -> float:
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
        pauses = int(np.count_nonzero(sizes > MIN_GAP_STEPS * trend.typical_step(sizes)))
        finding = f"is too coarse to place each row, and has {counted(pauses, 'gap')}"
        return step, False, finding if pauses else ""
    if _varies_gently(sizes, sudden_share=0 if axis.seconds else MAX_SUDDEN_CHANGE_SHARE):
        return _steady_step(sizes), False, ""
    extent = f"{sizes.min():.5g} to {sizes.max():.5g}{'' if axis.kind == 'number' else ' s'}"
    return _steady_step(sizes), True, f"is uneven, with steps from {extent}"


def _retraces(values: Array, steps: Array) -> bool:
    """Tell whether an axis covers its range again, as a sweep or a clock that is set back does.

    Unlike an unsorted axis, it turns seldom, and travels further than its range in ordinary steps.
    """
    turns = np.count_nonzero(np.diff(np.sign(steps[steps != 0])))
    sizes, step = np.abs(steps), trend.typical_step(steps)
    jumps = sizes[sizes > trend.JUMP_STEPS * step].sum()
    return bool(
        turns <= max(2, trend.RARE_STEP_SHARE * len(steps))
        and sizes.sum() - jumps > np.ptp(values) + 2 * step * turns
    )


def _keeps_to_a_line(values: Array, sizes: Array) -> bool:
    """Tell whether an axis is even but for jitter or rounding, so that it stays near a straight line."""
    smallest, largest = sizes.min(), sizes.max()
    is_small, is_large = (
        sizes - smallest < PRINTING_TOLERANCE * largest,
        largest - sizes < PRINTING_TOLERANCE * largest,
    )
    rounded = (is_small | is_large).all() or (sizes == 0).mean() > 1 - trend.LARGE_MAJORITY
    recurs = min(is_small.sum(), is_large.sum()) > 2  # a dropped row or two also give two sizes of step
    last_digit = (1 + PRINTING_TOLERANCE) * (largest - smallest) if rounded and recurs else 0
    return bool(_distance_from_a_line(values) <= max(MAX_JITTER_STEPS * sizes.mean(), last_digit))


def _step_between_coarse_stamps(sizes: Array) -> float | None:
    """Return the sampling step if the clock is coarser than the sampling; otherwise None.

    Such a clock ticks evenly, with about as many rows in every tick.
    """
    ticks = np.flatnonzero(sizes)
    if len(ticks) < 3 or len(ticks) > trend.LARGE_MAJORITY * len(sizes):
        return None
    rows, tick = np.diff(ticks), _steady_step(sizes[ticks])
    usual = np.abs(rows - np.median(rows)) <= max(1, MAX_JITTER_STEPS * np.median(rows))
    return tick / float(rows[usual].mean()) if tick and usual.mean() >= trend.LARGE_MAJORITY else None


def _varies_gently(sizes: Array, sudden_share: float) -> bool:
    """Tell whether the step changes little from row to row and skips no row, as a spectrum's does."""
    larger = np.maximum(sizes[1:], sizes[:-1])
    skips = sizes[1:-1] > MIN_GAP_STEPS * np.maximum(sizes[2:], sizes[:-2])
    return bool(
        (np.abs(np.diff(sizes)) > MAX_GENTLE_STEP_CHANGE * larger).mean() <= sudden_share and not skips.any()
    )


def _steady_step(sizes: Array) -> float | None:
    """Return the mean of the usual steps, if nearly all steps are usual."""
    median = np.median(sizes)
    usual = sizes[(sizes < MIN_GAP_STEPS * median) & (sizes > median / MIN_GAP_STEPS)]
    return float(usual.mean()) if len(usual) >= trend.LARGE_MAJORITY * len(sizes) else None
