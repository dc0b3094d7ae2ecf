"""How `denoise` does on families of signal and kinds of noise that no network was fitted on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from pesl1_core import denoise, snr

from . import descent
from .noises import UNSEEN_NOISES
from .problems import unseen_problem

RUNS = 2000
HARMFUL_LOSS = GOOD_GAIN = 3.0
"""In dB. A result is harmed if it loses more than this, and good if it gains more."""


class Outcome(NamedTuple):
    kind: str
    gain: float
    is_flagged: bool


def outcome(rng: Generator) -> Outcome:
    problem = unseen_problem(rng)
    result = denoise(problem.noisy)
    gain = snr(problem.clean, result.signal) - snr(problem.clean, problem.noisy)
    return Outcome(problem.kind, float(gain), result.noise.ambiguous)


def summary(outcomes: Sequence[Outcome]) -> dict[str, float]:
    gains, flags = (
        np.array([each.gain for each in outcomes]),
        np.array([each.is_flagged for each in outcomes]),
    )
    harmed, good = gains < -HARMFUL_LOSS, gains > GOOD_GAIN
    return {
        "runs": gains.size,
        "mean gain": round(float(gains.mean()), 2),
        "worst": round(float(gains.min()), 2),
        "harmed": int(harmed.sum()),
        "harmed and ambiguous": int(flags[harmed].sum()),
        "good": int(good.sum()),
        "good and ambiguous": int(flags[good].sum()),
    }


def validate(runs: int, seed: int, workers: int) -> dict[str, dict[str, float]]:
    """A summary for each group of noises, and for all. Every signal is of a family outside the fit."""
    outcomes = list(descent.draw(outcome, runs, (seed, 4), workers, "validation"))
    groups = {
        "white": [each for each in outcomes if each.kind == "white"],
        "other kinds in the fit": [each for each in outcomes if each.kind not in ("white", *UNSEEN_NOISES)],
        "kinds outside the fit": [each for each in outcomes if each.kind in UNSEEN_NOISES],
        "all": outcomes,
    }
    return {name: summary(group) for name, group in groups.items() if group}
