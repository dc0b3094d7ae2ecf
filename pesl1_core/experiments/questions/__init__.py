"""A question for each step of the lesson, with numbers from a seed and the answer from the library.

To add one, write a function from a random generator to a `Calculation` or a `MultipleChoice`, and give it to its
step as `question`. The functions here take it as `pose`, which they otherwise look up in `QUESTIONS`. Its texts are
plain Unicode that makes sense away from the app, since they also go on paper and into Moodle.
"""

from collections.abc import Iterator
from itertools import cycle, islice
from zlib import crc32

import numpy as np

from . import geometry, methods, wavelets
from .forms import Pose, Question

MOST_VARIANTS = 20  # each of `QUESTIONS` has at least so many
_MAX_FRUITLESS_DRAWS = 1000  # in a row; a question that gives nothing new for so long has no more variants
_MAX_SEEDS_TRIED = 100

QUESTIONS: dict[str, Pose] = {
    "noise": wavelets.signal_to_noise,
    "haar": wavelets.two_haar_splits,
    "wavelet": wavelets.one_coefficient,
    "sparsity": wavelets.error_of_keeping_two,
    "filter-bank": wavelets.band_of_a_tone,
    "threshold": wavelets.thresholded_entry,
    "shifts": wavelets.average_of_two_shifts,
    "ball": geometry.threshold_of_a_ball,
    "epigraph": geometry.distance_to_a_slice,
    "two-steps": geometry.both_steps,
    "level": methods.level_from_octaves,
    "pyramid": methods.one_pyramid_stage,
    "results": methods.fair_comparison,
    "six-signals": methods.gain_with_blurred_jumps,
    "what-works": geometry.what_is_left_of_an_edge,
    "tilt-the-cone": geometry.threshold_of_a_tilted_cone,
    "real-noise": methods.kind_of_noise,
}


def question(key: str, seed: int, pose: Pose | None = None) -> Question:
    """The question of a step, with the numbers of this seed."""
    return next(_draws(key, seed, pose))


def variants(key: str, seed: int, how_many: int, pose: Pose | None = None) -> list[Question]:
    """Variants of a step's question for a problem set, which differ if it has so many.

    Asking for more keeps the first ones.
    """
    if not 1 <= how_many <= MOST_VARIANTS:
        raise ValueError(f"A question can have 1 to {MOST_VARIANTS} variants, not {how_many}.")
    return list(islice(cycle(_draws(key, seed, pose, stream=1)), how_many))


def another_seed(key: str, seed: int, pose: Pose | None = None) -> int:
    """The next seed whose question has another answer, or just the next if the answer is always the same."""
    shown, later = question(key, seed, pose).answer, range(seed + 1, seed + _MAX_SEEDS_TRIED)
    return next((each for each in later if question(key, each, pose).answer != shown), seed + 1)


def _draws(key: str, seed: int, pose: Pose | None, stream: int = 0) -> Iterator[Question]:
    """Variants without repeats. One in which a slip would go unnoticed, or pass for another, is left out."""
    rng = np.random.default_rng([seed, stream, crc32(key.encode())])
    seen: set[str] = set()
    fruitless = 0
    while fruitless < _MAX_FRUITLESS_DRAWS:
        drawn = (pose or QUESTIONS[key])(rng)
        fruitless += 1
        if drawn.tells_slips_apart and drawn.text not in seen:
            seen.add(drawn.text)
            fruitless = 0
            yield drawn
    if not seen:
        raise ValueError(
            f"In every variant of the question {key!r}, two of the answer and its slips are alike."
        )
