"""What each network's inputs and candidates come to on a few fixed signals.

A weights file stores its fingerprint, and a test works it out again. So whoever changes a feature or a candidate learns
that the weights no longer suit it. A fingerprint is numbers and not a hash of the source, so that a renamed variable or
another processor's rounding does not change it.
"""

from collections.abc import Iterator

import numpy as np

from pesl1_core.methods.adaptive import features
from pesl1_core.methods.adaptive.blend import gather
from pesl1_core.noise import colour
from pesl1_core.noise.proposals import Survey
from pesl1_core.numerics.scaling import normalise_one
from pesl1_core.validation import Floats

from .decision import gain_of, try_proposals
from .problems import Problem

TOLERANCE = 0.05
"""How far a number of a fingerprint may move by rounding. Most are about ±1."""


def probes() -> Iterator[Problem]:
    """Signals for which, between them, every proposer speaks."""
    rng, t = np.random.default_rng(0), np.linspace(0, 1, 600)
    clean, z = 1.3 + np.sin(9 * t) + 0.5 * (t > 0.7), rng.standard_normal((3, t.size))
    for noisy in (
        clean + 0.1 * np.convolve(z[0], [0.5, 1, 0.5], "same"),
        clean * np.exp(0.2 * z[1]),
        clean + 0.05 * z[2] ** 2 * (1 + 8 * (t < 0.3)),
        rng.poisson(30 * clean) / 30,
    ):
        yield Problem("probe", "probe", clean, noisy)


def _surveys() -> Iterator[Survey]:
    return (Survey(normalise_one(problem.noisy)[0], 0.0) for problem in probes())


def of_the_selector() -> Floats:
    parts = [
        (colour.features(s.floor, s.rows, s.white), colour.candidate_spectra(s.floor).ravel())
        for s in _surveys()
    ]
    return np.concatenate([values for part in parts for values in part])


def of_the_gate() -> Floats:
    parts = []
    for survey in _surveys():
        pool = gather(survey.samples / survey.white.sigma, survey.white)
        parts += [scale.mean(axis=0) for scale in features.local_features(pool.removed, pool.leverage)[:2]]
        parts.append(features.context(survey.samples.size, survey.white))
    return np.concatenate(parts)


def of_the_decision() -> Floats:
    """The evidence, and each proposal's gain in units of 10 dB, which depends on the other two networks."""
    parts = []
    for example in map(try_proposals, probes()):
        parts += [example.evidence.ravel(), gain_of(np.eye(len(example.names)), example.products) / 10]
    return np.concatenate(parts)
