"""The problem set's longer problems, which a person marks. Each has numbers from a seed, and a view of the app."""

from collections.abc import Callable, Collection
from functools import lru_cache
from typing import NamedTuple
from zlib import crc32

import numpy as np
from numpy.random import Generator

from ...denoising import denoise
from ...projections import project_epigraph, project_two_step
from ...signals import add_noise, make_signal, snr
from ..by_hand import algorithm_1
from ..notation import decibels, listed, number, written
from ..table1 import PRINTED_AVERAGES, printed_rows, score_rows

_TABLE_TRIALS = 50
_TABLE_COLUMNS = {"universal": "universal threshold", "minimaxi": "minimax threshold"}
_RIVALS = ("pes-pyramid", "pes-sure")


class Problem(NamedTuple):
    """`link` is relative to the app's address."""

    title: str
    text: str
    link: str
    answer: str


def longer_problems(seed: int, version: int = 0, steps: Collection[str] | None = None) -> list[Problem]:
    """The problems that go with these steps of the lesson, or all. No two versions of a seed have the same numbers."""
    return [_drawn(pose, seed, version) for step, pose in PROBLEMS if steps is None or step in steps]


@lru_cache(maxsize=256)
def _drawn(pose: Callable[[Generator], Problem], seed: int, version: int) -> Problem:
    """Each problem has a generator of its own, so its numbers do not depend on which others were chosen."""
    earlier = {_drawn(pose, seed, each).text for each in range(version)}
    rng = np.random.default_rng([seed, version, crc32(pose.__name__.encode())])
    while (problem := pose(rng)).text in earlier:
        pass
    return problem


def _algorithm_1(rng: Generator) -> Problem:
    sizes = rng.choice(np.arange(1, 20), 4, replace=False) / 2
    w = sizes * rng.permutation([1, 1, -1, -1])
    # θ is a multiple of 1/4 that is no magnitude, and lies between the least magnitude and the second largest.
    least, _, second, _ = np.sort(sizes)
    theta = rng.choice(np.arange(least + 0.25, second, 0.5))
    radius = np.maximum(sizes - theta, 0).sum()
    work = algorithm_1(w, radius)
    return Problem(
        "Algorithm 1",
        f"Project {written(w)} onto the ℓ1-ball of radius {number(radius)} by hand. Write out every row of "
        "Algorithm 1, then check your rows in the app.",
        f"Geometry?vector={','.join(f'{each:g}' for each in w)}&radius={radius:g}&section=algorithm",
        f"The sorted magnitudes are {listed(work.magnitudes)}, and their trial thresholds {listed(work.candidates)}. "
        f"So ρ = {work.rho} and θ = {number(work.threshold)}, which gives {written(work.point)}.",
    )


def _where_a_sign_flips(rng: Generator) -> Problem:
    first = rng.integers(3, 60)
    return Problem(
        "Where a sign flips",
        f"For w = ({first}, b) with 0 ≤ b ≤ {first}, find the b below which the note's first step flips a sign.",
        f"Geometry?w={first},1",
        f"Both entries move by d = ({first} + b)/3, which exceeds b when b is below {number(first / 2)}.",
    )


def _what_can_survive(rng: Generator) -> Problem:
    size, second, gap = int(rng.choice([19, 24, 39, 49])), int(rng.integers(30, 90)), int(rng.integers(1, 3))
    result = project_two_step([second + gap, -second] + [1.0] * (size - 2))
    return Problem(
        "What can survive",
        "Show that the two steps never leave a coefficient larger than the band's mean magnitude. Then take a band "
        f"of K = {size} coefficients: two edges, {written([second + gap, -second])}, and noise values of size 1. What "
        "is left of each edge? What follows for sharp edges in little noise?",
        "?signal=blocks&noise=1&method=pes-wavelet",
        "The survivors' magnitudes add up to d = ‖w‖₁/(K + 1), which is below the mean. Here "
        f"d = {2 * second + gap + size - 2}/{size + 1} = {number(result.radius)} and θ = {number(result.threshold)}, "
        f"which leaves {written(result.point[:2].round(9))}. An edge in a sparse band is far above the mean, so it is "
        "mostly removed, however little noise there is.",
    )


def _any_slope(rng: Generator) -> Problem:
    first, slope = int(rng.integers(2, 40)), float(rng.choice([0.25, 0.5, 1.5, 2.0, 3.0]))
    return Problem(
        "A cone of any slope",
        f"Derive the exact threshold for w = ({first}, 0) and a cone of slope α, and check it at α = {slope:g}.",
        f"Geometry?w={first},0&slope={slope:g}",
        f"θ = α²({first} − θ), so θ = {first}α²/(1 + α²). At α = {slope:g} that is "
        f"{number(project_epigraph([first, 0], slope).threshold)}.",
    )


def _table(rng: Generator) -> Problem:
    rows = printed_rows()
    place, method = int(rng.integers(len(rows))), str(rng.choice(list(_TABLE_COLUMNS)))
    row, draw = rows[place], int(rng.integers(1, 10_000))
    scores = score_rows(lambda _: [(method, {})], _TABLE_TRIALS, draw)[place, 1]
    # The student works with the two decimals that the page shows.
    mean, error = np.round([scores.mean(), scores.std(ddof=1) / np.sqrt(scores.size)], 2)
    printed = row.snr[method]
    column = np.mean([each.snr["pes-pyramid"] for each in rows])
    return Problem(
        "The note's table",
        f"Recompute Table 1 with the noise of seed {draw}, and {_TABLE_TRIALS} trials. What does the "
        f"{_TABLE_COLUMNS[method]} score on {row.signal} at {100 * row.noise:g} % noise, and how many standard errors "
        "is that from the printed value? Then average the printed pyramid column yourself. Which method gains most "
        "from 10 shifts?",
        f"Table?trials={_TABLE_TRIALS}&seed={draw}&column={method}",
        f"It scores {decibels(mean)} with a standard error of {decibels(error)}, and the note prints "
        f"{decibels(printed)}. That is about {abs(mean - printed) / error:.1f} standard errors; up to two are chance. "
        f"The pyramid column averages {decibels(float(column))}, not the printed {PRINTED_AVERAGES['pes-pyramid']}. "
        "Three sigma gains most from shifts: a hard threshold leaves the largest artefacts to average away.",
    )


def _two_rivals(rng: Generator) -> Problem:
    """One draw of noise can upset the contest on the smooth signal. Such a draw is passed over."""
    while True:
        draw, jumpy = int(rng.integers(1, 10_000)), str(rng.choice(["blocks", "signal-1"]))
        cases = {"cusp": int(rng.integers(40, 61)), jumpy: int(rng.integers(1, 5))}
        scores = {signal: _rivals_scores(signal, percent, draw) for signal, percent in cases.items()}
        close, wide = (cone - pyramid for pyramid, cone in scores.values())
        if wide > 3 * abs(close):
            break
    asked = ", and on ".join(f"{signal} at {percent} % noise" for signal, percent in cases.items())
    found = " ".join(
        f"On {signal}, the pyramid scores {decibels(pyramid)} and the tilted cone {decibels(cone)}."
        for signal, (pyramid, cone) in scores.items()
    )
    return Problem(
        "Two rivals",
        f"With the noise of seed {draw}, compare PES-ℓ1 pyramid with PES-ℓ1 tilted cone on {asked}. Give the four "
        "SNRs. Why is the contest so much closer in one case?",
        f"Compare?signal=cusp&noise={cases['cusp']}&seed={draw}&methods={','.join(_RIVALS)}",
        f"{found} The pyramid is close to a low-pass filter. So it holds its own on a smooth signal in strong noise, "
        "and loses badly on jumps in weak noise, which it blurs.",
    )


def _rivals_scores(signal: str, percent: int, draw: int) -> list[float]:
    clean = make_signal(signal)
    noisy = add_noise(clean, percent / 100, draw)
    return [snr(clean, denoise(noisy, method).signal) for method in _RIVALS]


def _own_data(rng: Generator) -> Problem:
    """Half of the residuals hold a peak. The two kinds are drawn until a student cannot mistake them."""
    sigma, holds_a_peak = int(rng.integers(2, 6)), bool(rng.integers(2))
    while True:
        residual = np.round(sigma * (rng.normal(size=8) + holds_a_peak * 4 * np.hanning(8))).astype(int)
        energy, products = residual @ residual, residual[1:] @ residual[:-1]
        size, correlation = np.sqrt(energy / 8), products / max(energy, 1)
        if holds_a_peak and size > 2 * sigma and correlation > 0.6:
            verdict = "It is far larger than σ, and neighbours are alike, so a peak went with the noise."
            break
        if not holds_a_peak and 0.8 < size / sigma < 1.2 and abs(correlation) < 0.25:
            verdict = (
                "It is about as large as σ, and neighbours are unrelated, so this looks like noise alone."
            )
            break
    return Problem(
        "Your own data",
        f"An instrument has white noise with σ = {sigma}. Over eight samples, a denoiser removed the residual "
        f"r = {written(residual)}. Find its root mean square, and the correlation of neighbours: the sum of "
        "r[n] r[n + 1] over the sum of squares. Was too much removed? Then denoise a measurement of your own, and "
        "judge its residual in the same way.",
        "Your_data",
        f"The root mean square is √({energy}/8) = {number(round(size, 2))}, and the correlation "
        f"{number(products)}/{energy} = {number(round(correlation, 2))}. {verdict} In any residual, peaks, edges or "
        "correlation show that too much was removed.",
    )


# Each problem, after the step of the lesson that prepares for it.
PROBLEMS: tuple[tuple[str, Callable[[Generator], Problem]], ...] = (
    ("ball", _algorithm_1),
    ("two-steps", _where_a_sign_flips),
    ("two-steps", _what_can_survive),
    ("tilt-the-cone", _any_slope),
    ("results", _table),
    ("pyramid", _two_rivals),
    ("real-noise", _own_data),
)
