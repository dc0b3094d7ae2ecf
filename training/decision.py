"""Fit the decision of `pesl1_core/noise/decision.py`. It needs the selector and the gate, so comes last."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from pesl1_core.methods.adaptive import without_noise
from pesl1_core.noise.estimate import hear_proposals
from pesl1_core.numerics.scaling import normalise_one
from pesl1_core.validation import Floats

from .problems import Problem, fitted_problem

UNNOTICED_ERROR = 3e-4
"""Where there is no noise, errors are measured against this share of the signal's σ."""


class Example(NamedTuple):
    """One problem's proposals by name, the evidence on each, and what each leaves.

    `products` has the mean products of the errors of the proposals' estimates, and last of the noisy samples', over the
    noise's variance. A mixture with weights w thus leaves wᵀ·products·w of the noise's variance.
    """

    names: tuple[str, ...]
    evidence: Floats
    products: Floats


def try_proposals(problem: Problem) -> Example:
    """Denoise the problem under each proposal."""
    noisy, centre, scale = normalise_one(problem.noisy)
    clean, zero = (problem.clean - centre) / scale, -centre / scale
    proposals, evidence = hear_proposals(noisy, zero)
    errors = np.array([*(without_noise(noisy, zero, model) for model in proposals.values()), noisy]) - clean
    if problem.kind == "over_decades":  # such curves are read on a log scale, so the relative error counts
        errors /= clean - zero
    products = errors @ errors.T / noisy.size
    if products[-1, -1] < 1e-20:
        products += (UNNOTICED_ERROR * clean.std()) ** 2
    return Example(tuple(proposals), evidence, products / products[-1, -1])


def example(rng: Generator) -> Example:
    while not np.ptp((problem := fitted_problem(rng)).noisy):
        pass
    return try_proposals(problem)
