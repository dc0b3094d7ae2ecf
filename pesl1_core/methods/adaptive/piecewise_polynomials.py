"""Candidates that model the signal as polynomial pieces, for jumps and corners.

Each is a posterior mean over all ways to cut a window at a set of knots, found by the forward and
backward recursions of a product partition model. Arrays over stretches are indexed
[window, span, start]: the stretch runs from knot `start` to knot `start + span + 1`.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import as_strided
from scipy import ndimage
from scipy.linalg.blas import dtbsv

from ...noise.model import Colour
from ...numerics import blocks
from ...validation import Floats
from .candidate import Candidate

NAMES = ("Constant pieces", "Straight pieces", "Curved pieces")


class Scale(NamedTuple):
    """How a signal is searched for pieces."""

    width: int  # samples in a window
    cells: int  # the parts into which the knots divide it
    budget: int  # stretches to try in all windows together
    cut_cost: float  # minus the log of the prior odds of a cut at a given sample
    degrees: int  # 1 for constant pieces only, 3 for straight and curved ones too


SHORT_PIECES, LONG_PIECES = Scale(768, 128, 4_000, 4.0, 1), Scale(4096, 144, 21_000, 5.8, 3)
MIN_SPANS = 14
SPREAD = (3.0, 1.2, 0.5)
"""Prior size of a piece's level, slope and bend, in units of σ."""
IMPOSSIBLE = -1e30


def _knots(guide: Floats, cells: int) -> np.ndarray:
    """Where a window may be cut: an even grid, and the places where `guide` jumps most."""
    windows, n = guide.shape
    step = np.diff(guide)
    score = np.full((windows, n + 1), np.inf)
    score[:, 1:-1] = np.abs(step - ndimage.uniform_filter1d(step, 25))
    score[:, np.linspace(0, n, cells * 2 // 5 + 1).astype(int)] = np.inf
    return np.sort(np.argpartition(score, n - cells)[:, n - cells :])


def _at_end(by_knot: np.ndarray, spans: int) -> np.ndarray:
    """The value at each stretch's last knot; 0 for stretches that run out of the window."""
    padded = np.concatenate([by_knot[..., 1:], np.zeros_like(by_knot[..., :spans])], axis=-1)
    return blocks.windows(padded, by_knot.shape[-1])


def _by_end(values: np.ndarray) -> np.ndarray:
    """A view indexed [..., span, end − 1]. Stretches out of the window fill the unused places."""
    *outer, row, item = values.strides
    return as_strided(values, (*values.shape[:-1], values.shape[-1] - 1), (*outer, row - item, item))


class Stretches:
    """Least-squares fits to every stretch between two knots.

    The basis is 1, u and u² − (L² − 1)/12, with u the time from the stretch's middle and L its
    length. It is orthogonal, so a higher degree adds a term and changes none.
    """

    def __init__(self, windows: Floats, knots: np.ndarray, spans: int, degrees: int = 3) -> None:
        self.knots, self.spans, n = knots, spans, windows.shape[1]
        self.time = t = np.arange(n) - (n - 1) / 2
        firsts = (knots[:, :-1] + n * np.arange(len(windows))[:, None]).ravel()
        powers = [windows**2, *(windows * t**k for k in range(degrees))]
        by_cell = np.array([np.add.reduceat(v.ravel(), firsts).reshape(len(windows), -1) for v in powers])
        sums = np.zeros((len(powers), *knots.shape))
        np.cumsum(by_cell, axis=2, out=sums[..., 1:])
        squares, *products = (_at_end(each, spans) - each[:, None] for each in sums)
        self.length = np.maximum(_at_end(knots, spans) - knots[:, None], 0)
        size = np.arange(n + 1.0)
        variance = (size**2 - 1) / 12
        if degrees > 1:  # from the sums of x, x·t and x·t² to the products with the basis
            self.middle = 0.5 * self.length + (knots[:, None] - n / 2)
            self.offset = self.middle**2 - variance.take(self.length)
            products[2] += self.offset * products[0] - 2 * self.middle * products[1]
            products[1] -= self.middle * products[0]
        norms = size * np.array([np.ones(n + 1), variance, variance * (size**2 - 4) / 15])[:degrees]
        inverse = np.divide(1, norms, out=np.zeros_like(norms), where=norms > 0)
        self.inverse_length = inverse[0].take(self.length)
        self.terms = [product * row.take(self.length) for product, row in zip(products, inverse, strict=True)]
        self.misfits = []
        for term, product in zip(self.terms, products, strict=True):
            squares = squares - term * product
            self.misfits.append(squares.astype(np.float32))

    def polynomials(self) -> list[list[Floats]]:
        """For each degree, the fit's coefficients of 1, t and t²."""
        if len(self.terms) == 1:
            return [self.terms]
        level, slope, bend = self.terms
        line = level - slope * self.middle
        return [[level], [line, slope], [line + bend * self.offset, slope - 2 * bend * self.middle, bend]]


def _evidence(stretches: Stretches, cut_cost: float) -> Floats:
    """The log of prior times marginal likelihood of every stretch, for each degree."""
    size = np.arange(stretches.time.size + 1)
    occam = np.cumsum([0.5 * np.log1p(size * spread**2) for spread in SPREAD[: len(stretches.terms)]], axis=0)
    tables = (0.5 * size - occam - cut_cost).astype(np.float32)
    tables[:, 0] = IMPOSSIBLE
    gaps = np.diff(stretches.knots)
    # A knot in a sparse part of the grid stands for the samples around it.
    share = np.log(np.minimum(np.c_[gaps[:, :1], gaps], np.c_[gaps, gaps[:, -1:]]), dtype=np.float32)
    evidence = tables.take(stretches.length, axis=1)
    for by_degree, misfit in zip(evidence, stretches.misfits, strict=True):
        by_degree += share[:, None] - 0.5 * misfit
    # A cell that no polynomial fits is forgiven, which keeps the sums within single precision.
    evidence[..., 0, :-1] = np.maximum(evidence[..., 0, :-1], -200)
    return evidence


def _best_paths(evidence: Floats) -> Floats:
    """For each window, the log evidence of the best way to cut it up to each knot."""
    spans, knots = evidence.shape[-2:]
    steps = np.ascontiguousarray(_by_end(evidence)[:, ::-1].T)
    best = np.full((spans - 1 + knots, len(evidence)), IMPOSSIBLE, np.float32)
    best[spans - 1] = 0
    for knot, step in enumerate(steps):
        np.maximum.reduce(step + best[knot : knot + spans], out=best[knot + spans])
    return best[spans - 1 :].T.copy()


def _posterior(evidence: Floats) -> Floats:
    """The probability that each stretch is one whole piece.

    Measured against the best paths, no stretch has odds above 1, so the sums over all paths need no logs.
    Each recursion is then one banded triangular system, with all windows in a row.
    """
    spans, knots = evidence.shape[-2:]
    flat = evidence.reshape(-1, spans, knots)
    best = _best_paths(flat)
    log = flat + best[:, None]
    log -= _at_end(best, spans)
    odds = np.exp(np.maximum(log, -40)) * (log > -40)
    bands, ends = np.ones((len(flat), knots, spans + 1)), np.zeros((2, len(flat), knots))
    np.negative(odds.transpose(0, 2, 1), out=bands[..., 1:])
    ends[0, :, 0] = ends[1, :, -1] = 1
    system = bands.reshape(-1, spans + 1).T
    forward = dtbsv(spans, system, ends[0].ravel(), lower=1, diag=1).reshape(-1, knots)
    backward = dtbsv(spans, system, ends[1].ravel(), lower=1, trans=1, diag=1).reshape(-1, knots)
    posterior = odds * (forward / forward[:, -1:])[:, None]
    posterior *= _at_end(backward, spans)
    return posterior.reshape(evidence.shape)


def _covering(values: Floats) -> Floats:
    """For each cell, the sum of `values` over the stretches that cover it."""
    ones = np.ones(values.shape[1])
    change = ones @ values
    change[:, 1:] -= ones @ _by_end(values)
    return np.cumsum(change[:, :-1], axis=1)


def _fit(windows: Floats, stretches: Stretches, cut_cost: float) -> Floats:
    """What each degree removes, and its leverage, indexed [window, which of the two, degree, sample]."""
    posterior = _posterior(_evidence(stretches, cut_cost))
    gaps = np.diff(stretches.knots).ravel()
    result = np.empty((len(windows), 2, len(posterior), windows.shape[1]), np.float32)
    for degree, coefficients in enumerate(stretches.polynomials()):
        probability = posterior[degree]
        total = np.maximum(_covering(probability), 1e-6)
        density, *polynomial = (
            np.repeat(_covering(probability * values) / total, gaps).reshape(windows.shape)
            for values in (stretches.inverse_length, *coefficients)
        )
        result[:, 0, degree] = windows - sum(c * stretches.time**k for k, c in enumerate(polynomial))
        result[:, 1, degree] = np.clip((degree + 1) * density, 0, 1)
    return result


def piece_candidates(samples: Floats, guide: Floats, scale: Scale, colour: Colour) -> list[Candidate]:
    """One candidate for each degree. `guide` is an estimate with sharp jumps."""
    # The fits assume white noise, which is taken to be as strong as the real noise at low frequencies.
    sigma = float(np.sqrt(colour.at(np.pi / 16)))
    width, cells = min(scale.width, samples.size), min(scale.cells, samples.size)
    starts = blocks.block_starts(samples.size, width, width // 12)
    windows, guides = (v[starts[:, None] + np.arange(width)] for v in (samples / sigma, guide))
    windows = windows - windows.mean(axis=1, keepdims=True, dtype=np.float64)
    spans = min(cells, max(MIN_SPANS, scale.budget // (cells * starts.size)))
    fits = _fit(windows, Stretches(windows, _knots(guides, cells), spans, scale.degrees), scale.cut_cost)
    removed, leverage = blocks.crossfade(fits, starts, samples.size, width // 12)
    return list(map(Candidate, NAMES, removed * sigma, leverage * sigma**2))
