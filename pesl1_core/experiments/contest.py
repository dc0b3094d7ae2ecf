"""A fair contest: several methods on many shared draws of noise.

One draw can favour any method by luck. Here every method gets the same draws, so the luck that they share cancels in
the difference of their SNRs, draw by draw. That is a paired comparison, and its interval is Student's.
"""

import csv
import io
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np
from scipy.special import stdtrit

from .. import validation
from ..bandwidth import choose_levels
from ..denoising import denoise
from ..methods.base import Method
from ..methods.registry import distinct_methods
from ..numerics.scaling import normalise
from ..signals import SIGNALS, add_noise, make_signal, snr
from ..validation import Array
from .table1 import as_csv_text, printed_rows, shift_options

CONFIDENCE = 0.95
MIN_DIFFERENCE_DB = 0.005
"""A smaller difference is shown as 0.00 dB, and earns no verdict however sure it is. Rounding alone can cause one."""

_DRAWS_AT_ONCE = 50  # so that a slow method still reports progress
_CSV_COLUMNS = (
    *("signal", "method", "label", "mean_snr", "against", "difference", "low", "high", "verdict"),
    *("shifts", "least_level", "greatest_level", "noise", "noise_kind", "draws", "seed"),
)


class Verdict(StrEnum):
    BETTER = "better"
    WORSE = "worse"
    CANNOT_TELL = "cannot tell"


class Lead(NamedTuple):
    """By how many dB one method's SNR exceeds another's in the mean, and the confidence interval of that."""

    mean: float
    low: float
    high: float

    @property
    def verdict(self) -> Verdict:
        if self.low > 0 and self.mean >= MIN_DIFFERENCE_DB:
            return Verdict.BETTER
        return Verdict.WORSE if self.high < 0 and self.mean <= -MIN_DIFFERENCE_DB else Verdict.CANNOT_TELL


def paired_lead(differences: Array) -> Lead:
    """Student's interval for the mean of independent `differences`."""
    count, mean = differences.size, float(differences.mean())
    half = float(stdtrit(count - 1, (1 + CONFIDENCE) / 2) * differences.std(ddof=1) / np.sqrt(count))
    return Lead(mean, mean - half, mean + half)


@dataclass(frozen=True)
class Terms:
    """What is made equal for all methods that have the option. What is not, each method chooses for itself.

    With `same_level`, all get the L that the note's method reads off the spectrum of each noisy signal.
    """

    shifts: int | None = None
    same_level: bool = False

    def options(self, method: Method, level: int) -> dict[str, Any]:
        """The options that hold `method` to these terms, for a signal whose spectrum gives `level`."""
        is_bound = self.same_level and "level" in method.options
        return shift_options(method, self.shifts) | ({"level": level} if is_bound else {})

    def shifts_of(self, method: Method) -> int | None:
        """None for a method that works on all shifts at once, or that drops no samples and so needs none."""
        return (self.shifts or method.options["shifts"]) if "shifts" in method.options else None

    def denoise(self, noisy: Array, method: Method, **options: Any) -> tuple[Array, Array]:
        """The estimate of each row, and its L; NaN for a method that has no L to choose."""
        levels = (
            choose_levels(normalise(noisy).rows, None, None)[0] if self.same_level else np.zeros(len(noisy))
        )
        estimates, used = np.empty_like(noisy), np.full(len(noisy), np.nan)
        for level in np.unique(levels):
            result = denoise(noisy[levels == level], method, **options | self.options(method, int(level)))
            estimates[levels == level] = result.signal
            if "level" in method.options:
                used[levels == level] = result.level
        return estimates, used


@dataclass(frozen=True, eq=False)
class Contest:
    """The SNR in dB, and the L, of each method on each draw of each signal, as [signal, method, draw].

    `labels` and `shifts` go by the method's name, and `noise` is a fraction of the signal's maximum.
    """

    signals: tuple[str, ...]
    labels: Mapping[str, str]
    shifts: Mapping[str, int | None]
    noise: float
    kind: str
    seed: int
    snr: Array = field(repr=False)
    levels: Array = field(repr=False)

    @property
    def methods(self) -> tuple[str, ...]:
        return tuple(self.labels)

    @property
    def draws(self) -> int:
        return self.snr.shape[-1]

    def _of(self, values: Array, method: str, signal: str | None) -> Array:
        """A method's values as [signal, draw], for one signal or else for all."""
        rows = slice(None) if signal is None else [self.signals.index(signal)]
        return values[rows, self.methods.index(validation.choice(method, "method", self.methods))]

    def mean(self, method: str, signal: str | None = None) -> float:
        """The mean SNR on one signal, or else over all."""
        return float(self._of(self.snr, method, signal).mean())

    def lead(self, method: str, rival: str, signal: str | None = None) -> Lead:
        """How far `method` is ahead of `rival` on one signal, or else in the mean over these very signals."""
        differences = self._of(self.snr, method, signal) - self._of(self.snr, rival, signal)
        return paired_lead(differences.mean(axis=0))

    def level_range(self, method: str, signal: str | None = None) -> tuple[int, int] | None:
        """The least and the greatest L that the method used; None if it has no L to choose."""
        levels = self._of(self.levels, method, signal)
        return None if np.isnan(levels).any() else (int(levels.min()), int(levels.max()))

    def has_equal_shifts(self) -> bool:
        return len(set(self.shifts.values()) - {None}) <= 1

    def has_equal_levels(self) -> bool:
        """Whether, on each draw, all methods that choose an L had the same."""
        chosen = self.levels[:, ~np.isnan(self.levels[0, :, 0])]
        return bool(np.all(chosen == chosen[:, :1]))


def to_csv(contests: Sequence[Contest], rival: str) -> str:
    """A line for each signal and method, and for the mean over a contest's signals if it has several."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_CSV_COLUMNS)
    for contest in contests:
        settings = contest.noise, contest.kind, contest.draws, contest.seed
        for signal in (*contest.signals, *[None] * (len(contest.signals) > 1)):
            for method, label in contest.labels.items():
                mean, lead = contest.mean(method, signal), contest.lead(method, rival, signal)
                line = [signal or "mean of the signals", method, as_csv_text(label), f"{mean:.3f}", rival]
                outcome = [*(f"{each:z.3f}" for each in lead), lead.verdict] if method != rival else [""] * 4
                used = [contest.shifts[method], *(contest.level_range(method, signal) or ("", ""))]
                writer.writerow([*line, *outcome, *used, *settings])
    return text.getvalue()


def note_signals() -> tuple[str, ...]:
    """The six signals of the note's table."""
    return tuple(dict.fromkeys(row.signal for row in printed_rows()))


def run_contest(
    methods: Sequence[str | Method],
    signals: Sequence[str] | None = None,
    noise: float = 0.1,
    *,
    kind: str = "white",
    draws: int = 30,
    seed: int = 0,
    shifts: int | None = None,
    same_level: bool = False,
    progress: Callable[[float], object] | None = None,
) -> Contest:
    """Give every method the same `draws` of noise on each of `signals`, which are the note's six by default.

    `shifts` and `same_level` are the `Terms`. A signal's draws depend on the seed and the signal alone, and those of
    different signals are independent.
    """
    entrants, terms = list(dict.fromkeys(distinct_methods(methods))), Terms(shifts, same_level)
    names = (
        note_signals() if signals is None else tuple(validation.choice(s, "signal", SIGNALS) for s in signals)
    )
    draws, seed = validation.whole_number(draws, "draws", 2), validation.whole_number(seed, "seed", 0)
    scores, levels = np.empty((2, len(names), len(entrants), draws))
    for i, name in enumerate(names):
        clean = make_signal(name)
        noisy = add_noise(np.tile(clean, (draws, 1)), noise, [seed, SIGNALS.index(name)], kind=kind)
        for j, method in enumerate(entrants):
            for start in range(0, draws, _DRAWS_AT_ONCE):
                part = slice(start, min(start + _DRAWS_AT_ONCE, draws))
                estimates, levels[i, j, part] = terms.denoise(noisy[part], method)
                scores[i, j, part] = snr(clean, estimates)
                if progress:
                    progress((i + (j + part.stop / draws) / len(entrants)) / len(names))
    labels = {method.name: method.label for method in entrants}
    counts = {method.name: terms.shifts_of(method) for method in entrants}
    return Contest(names, labels, counts, noise, kind, seed, scores, levels)
