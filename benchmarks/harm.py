"""Where the default does harm, beside scikit-image, printed as Markdown: `python -m benchmarks.harm`."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product

import numpy as np
from numpy.random import Generator

from pesl1_core import SIGNALS, add_noise, denoise, make_signal, snr
from pesl1_core.validation import Array
from training.problems import unseen_problem
from training.signals import UNSEEN, random_signal
from training.validation import RUNS, validate

from .dense_signals import ROUGH, STRUCTURED, bits, four_levels, pulse_width
from .markdown import print_table
from .quality import scikit_image

Family = Callable[[Generator, int], Array]
HARM = 3.0  # dB
GROUPS: dict[str, Sequence[Family]] = {
    "dense and digital": STRUCTURED,
    "rough and Gaussian": ROUGH,
    "families outside the fit": [
        partial(lambda name, rng, n: random_signal(name, n, rng), name) for name in UNSEEN
    ],
}


peer = partial(scikit_image, wavelet="sym4")


def problems(families: Sequence[Family], seed: int = 0) -> Iterator[tuple[Array, Array, float]]:
    """Clean and noisy signals of two lengths, with white noise 40 to 10 dB below them, and its σ."""
    rng = np.random.default_rng(seed)
    for family, n, decibels in product(families, (500, 2000), (40, 30, 20, 10)):
        clean = family(rng, n)
        sigma = clean.std() * 10 ** (-decibels / 20)
        yield clean, clean + sigma * rng.standard_normal(n), sigma


def _summary(gains: Array) -> list[object]:
    return [gains.mean(), gains.min(), int(np.sum(gains < -HARM))]


def harm_table() -> None:
    rng, rows = np.random.default_rng(1), []
    for group, families in GROUPS.items():
        gains, silent, misled = [], 0, 0
        for clean, noisy, sigma in problems(families):
            result = denoise(noisy)
            shown = denoise(noisy, noise_sample=sigma * rng.standard_normal(600))
            gains.append(snr(clean, [result.signal, shown.signal, peer(noisy)]) - snr(clean, noisy))
            silent += bool(gains[-1][0] < -HARM and not result.noise.ambiguous)
            advised = [
                snr(clean, denoise(noisy, **item.options).signal) for item in result.advice if item.options
            ]
            misled += any(score < snr(clean, result.signal) - HARM for score in advised)
        ours, with_sample, theirs = np.transpose(gains)
        rows.append([f"{group}, {ours.size} runs", "no options", *_summary(ours), silent, misled])
        rows.append(["", "600 samples of the noise", *_summary(with_sample), "", ""])
        rows.append(["", "scikit-image", *_summary(theirs), "", ""])
    header = [
        "signals",
        "denoiser",
        "mean gain",
        "worst",
        "harmed",
        "harmed, not `ambiguous`",
        "harmful advice",
    ]
    print_table(f"Gain in dB, and runs that lose over {HARM:g} dB", header, rows)


def false_alarms() -> None:
    flags = [
        row.noise.ambiguous
        for seed, (name, fraction) in enumerate(product(list(SIGNALS)[:6], (0.01, 0.02, 0.05, 0.1, 0.2, 0.3)))
        for row in denoise(add_noise(np.tile(make_signal(name), (8, 1)), fraction, seed)).split()
    ]
    print(f"\n`ambiguous` on the note's signals in white noise of 1 to 30 %: {sum(flags)} of {len(flags)}.")


def warnings_outside_the_fit() -> None:
    groups = validate(RUNS, seed=0, workers=1)
    rows = [[name, *figures.values()] for name, figures in groups.items()]
    print_table("Families outside the fit, from 16 samples", ["noise", *groups["all"]], rows)


def sensitivity(runs: int = 400) -> None:
    """How far the gain moves when a thousandth of the noise's σ is added to the samples."""
    rng, moves = np.random.default_rng(4), []
    for _ in range(runs):
        *_, clean, noisy = unseen_problem(rng)
        if np.all(np.diff(noisy)) and not np.array_equal(
            noisy, noisy.round()
        ):  # or else it would blur exact levels
            nudged = noisy + 1e-3 * np.abs(noisy - clean).mean() * rng.standard_normal(noisy.size)
            moves.append(abs(snr(clean, denoise(noisy).signal) - snr(clean, denoise(nudged).signal)))
    print(
        f"\nA nudge of 0.001σ moves the gain by over 1 dB in {np.sum(np.array(moves) > 1)} of {len(moves)} runs, "
        f"and by at most {max(moves):.1f} dB."
    )


def noise_free_levels() -> None:
    rng, lengths = np.random.default_rng(2), (256, 500, 1024, 2000)
    signals = [family(rng, n) for family in (bits, four_levels, pulse_width) for n in lengths * 3]
    signals += [make_signal("blocks", n) for n in lengths]
    error = max(np.abs(denoise(x).signal - x).max() / np.ptp(x) for x in signals)
    print(f"Largest change to noise-free levels: {error:.1%} of their range.")


def narrow_dip() -> None:
    """A Gaussian dip with a standard deviation of 2 samples and a depth of 6σ, on a sine."""
    rng, t, depths = np.random.default_rng(3), np.arange(1024), []
    for period, amplitude, _ in product((50, 60, 70), (3, 10, 30), range(6)):
        centre, sine = rng.integers(100, 900), amplitude * np.sin(2 * np.pi * t / period)
        noisy = sine - 6 * np.exp(-0.5 * ((t - centre) / 2) ** 2) + rng.standard_normal(t.size)
        depths.append([(sine - estimate)[centre] / 6 for estimate in (denoise(noisy).signal, peer(noisy))])
    (ours, theirs), (least, their_least) = np.mean(depths, axis=0), np.min(depths, axis=0)
    print(
        f"A narrow dip keeps {ours:.0%} of its depth, at least {least:.0%}; "
        f"scikit-image {theirs:.0%} and {their_least:.0%}."
    )


def main() -> None:
    harm_table()
    warnings_outside_the_fit()
    sensitivity()
    false_alarms()
    noise_free_levels()
    narrow_dip()


if __name__ == "__main__":
    main()
