"""Record what was blended, and the bands of the wavelet that counted most."""

import numpy as np

from ...noise.model import NoiseModel
from ...results import Ingredient
from ...transform import band_span
from ...validation import Array, Floats
from ..base import Trace
from .blend import UNTOUCHED
from .wavelets import NAMES, Undecimated

PROFILE_POINTS = 2048


def by_family(names: list[str], weights: Floats) -> dict[str, Floats]:
    """Sum the weights [sample, candidate] of the candidates that share a name."""
    return {name: weights[:, np.array(names) == name].sum(axis=1) for name in dict.fromkeys(names)}


def record_blend(trace: Trace, families: dict[str, Floats]) -> None:
    """Add an ingredient for each family, heaviest first. A long profile is averaged over even stretches."""
    for name, weights in families.items():
        edges = np.linspace(0, weights.size, min(weights.size, PROFILE_POINTS) + 1).astype(int)
        profile = np.add.reduceat(weights.astype(np.float64), edges[:-1]) / np.diff(edges)
        trace.blend.append(Ingredient(name, float(weights.mean(dtype=np.float64)), profile))
    trace.blend.sort(key=lambda ingredient: -ingredient.weight)


def record_share(trace: Trace, share: float) -> None:
    """Allow for only a `share` of the blend's removal being made: the rest of the weight is the samples'."""
    families: dict[str, Floats] = {each.name: share * each.profile for each in trace.blend}
    families[UNTOUCHED] = families[UNTOUCHED] + (1 - share)
    trace.blend.clear()
    record_blend(trace, families)


def record_bands(trace: Trace, stabilised: Array, noise: NoiseModel) -> None:
    """Add the heaviest wavelet's bands, scaled like those of an orthogonal transform.

    Where the noise follows the signal, they are the bands of the stabilised samples, scaled to the typical σ.
    """
    unit = 1.0
    if noise.transform:
        unit = float(np.mean(noise.transform.sigma(noise.transform.invert(stabilised))))
    weights = {ingredient.name: ingredient.weight for ingredient in trace.blend}
    wavelet = max(NAMES, key=lambda w: weights.get(NAMES[w], 0))
    transform = Undecimated(stabilised, wavelet, noise.colour)
    for level, (band, variance) in enumerate(zip(transform.bands, transform.variance, strict=True), 1):
        size = unit * float(np.sqrt(variance * 2**level))
        coefficients, threshold = size * band[transform.inside], transform.threshold * size * noise.sigma
        trace.add_band(f"w{level}", band_span(level), coefficients, threshold, mode="hard", wavelet=wavelet)
