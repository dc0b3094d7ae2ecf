"""Fit the spectrum selector of `pesl1_core/noise/colour.py`."""

import numpy as np
from numpy.random import Generator
from scipy import ndimage, signal
from tqdm import tqdm

from pesl1_core.noise import colour
from pesl1_core.noise.floor import BANDS, measure_floor
from pesl1_core.noise.proposals import needs_a_floor
from pesl1_core.noise.stft import frequencies, spectrogram
from pesl1_core.noise.white import measure_white
from pesl1_core.numerics.network import Network
from pesl1_core.validation import Floats

from . import descent
from .draws import log_uniform
from .noises import NOISES, swelling
from .signals import DENSE, SPARSE, random_signal

HIDDEN, BATCH = (96, 48), 128
KINDS = {"white": 0.44, "drifting": 0.02, "correlated": 0.23, "band_limited": 0.18, "ambient": 0.13}
HARM = 3.0
"""A candidate that does worse than "white" has its loss counted this many times."""
NEEDLESS = 0.3
"""The price in dB of any colour, so that white noise is called white."""
_UNAVAILABLE, _WORST = 3.0, 15.0  # costs in dB: of a band that the length does not have, and at most


def draw_problem(rng: Generator) -> tuple[Floats, Floats]:
    """A clean signal and a noisy copy."""
    kind = str(rng.choice(list(KINDS), p=list(KINDS.values())))
    lengths = [0.04, 0.5, 0.46] if kind == "ambient" else [0.14, 0.78, 0.08]
    n = int(log_uniform(rng, *[(64, 400), (400, 3000), (3000, 20_000)][rng.choice(3, p=lengths)]))
    size = log_uniform(rng, *[(1e-10, 1e-3), (1e-3, 0.02), (0.02, 0.5)][rng.choice(3, p=[0.05, 0.27, 0.68])])
    # White noise goes with the families that look like coloured noise, and the rest with those recorded in it.
    likely = {"white": ["beats", "rough", "chirps", *DENSE, *DENSE], "ambient": ["sound"] * 8}
    families = [*SPARSE, *likely.get(kind, ["peaks", "pieces", "steps", "smooth"])]
    clean, noisy = NOISES[kind](rng, random_signal(rng.choice(families), n, rng) / size)
    if kind != "white" and rng.random() < 0.25:
        noisy = swelling(rng, clean, noisy)
    if kind == "band_limited" and rng.random() < 0.5:  # the signal went through the filter too
        smooth = signal.filtfilt(*signal.butter(2, rng.uniform(0.1, 0.6)), clean)
        clean, noisy = smooth, noisy - clean + smooth
    return clean, noisy


def _errors(clean: Floats, noise: Floats, omega: Floats, log_powers: Floats) -> Floats:
    """For each assumed spectrum, the error of a Wiener filter in whichever frames suit the signal best."""
    errors = []
    for width in (width for width in (32, 128, 1024) if width <= clean.size):
        energy = np.sort(spectrogram(clean[None], width), axis=0)
        typical = (
            energy[np.linspace(0, len(energy) - 1, 25).round().astype(int)[1::2]]
            if len(energy) > 12
            else energy
        )
        true = ndimage.uniform_filter1d(spectrogram(noise[None], width).mean(axis=0), width // 32 + 1)
        assumed = np.exp([np.interp(frequencies(width), omega, log) for log in log_powers])[:, None]
        gain = np.maximum(1 - assumed / (typical + true), 0)
        error = ((1 - gain) ** 2 * typical + gain**2 * true).mean(axis=1).sum(axis=1) * 2 / width
        below_the_first_bin = max(noise.var() - true.sum() * 2 / width, 0.02 * noise.var())
        errors.append(error + below_the_first_bin)
    return np.min(errors, axis=0)


def example(rng: Generator) -> tuple[Floats, Floats]:
    """The features of one problem, and what each candidate spectrum costs in dB beside the last one, "white"."""
    while True:
        clean, noisy = draw_problem(rng)
        rows = np.array([noisy], np.float64)
        white = measure_white(rows)
        # Plainly white noise reaches the selector only if the caller says that it is coloured.
        if white.sigma > 0 and (needs_a_floor(rows, white) or rng.random() < 0.25):
            break
    floor = measure_floor(rows)
    spectra = np.vstack([colour.candidate_spectra(floor), np.full(floor.omega.size, 2 * np.log(white.sigma))])
    cost = 10 * np.log10(_errors(clean, noisy - clean, floor.omega, spectra))
    cost = np.minimum(cost - cost[-1], _WORST)
    padded = np.pad(cost, (BANDS + 1 - cost.size, 0), constant_values=max(cost.max(), _UNAVAILABLE))
    return colour.features(floor, rows, white), padded.astype(np.float32)


def fit(features: Floats, losses: Floats, epochs: int, rng: Generator) -> Network:
    """Minimise the expected cost of a candidate that is drawn with the network's weights."""
    priced = losses + np.r_[np.full(BANDS, NEEDLESS), 0].astype(np.float32)
    mean, costs = features.mean(axis=0), np.where(priced > 0, HARM * priced, priced)
    net = descent.new_network([mean.size, *HIDDEN, costs.shape[1]], rng)
    adam, batches = descent.Adam(net), max(len(features) // BATCH, 1)
    for epoch in tqdm(range(epochs), desc="selector: epochs", disable=None):
        for i, batch in enumerate(np.array_split(rng.permutation(len(features)), batches)):
            left = 1 - (epoch + i / batches) / epochs
            jittered = features[batch] - mean + 0.05 * rng.standard_normal(features[batch].shape, np.float32)
            found = descent.gradients(net, jittered, lambda _, b=batch: costs[b], 0.03 + 0.5 * left**4)  # type: ignore[misc]
            adam.step(found, descent.LEARNING_RATE * left)
    return descent.uncentred(net, mean)


def train(signals: int, epochs: int, seed: int, workers: int) -> Network:
    examples = descent.draw(example, signals, (seed, 1), workers, "selector: signals")
    features, losses = map(np.array, zip(*examples, strict=True))
    return fit(features, losses, epochs, np.random.default_rng(seed))
