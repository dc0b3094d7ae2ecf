"""Independent noise of any distribution: the scatter of a periodogram or a training loss, 0/1 outcomes, heavy tails.

A median understates such noise, so its σ is a local second moment. The blend would keep the noise's long tail as if it
were narrow peaks, so the tail is winsorised first: each sample is pulled to within a few σ of its neighbours.
"""

from dataclasses import replace

import numpy as np
from scipy import ndimage

from ..validation import Array
from .envelope import detail_energy, follow_sigma, with_envelope
from .model import NEGLIGIBLE_SIGMA, NoiseModel

WINSOR_LIMIT = 1.5
"""In σ. A sample that stands further than this from its neighbours is pulled back to it."""
EDGE_ENERGY = 12.0
"""An energy above this multiple of the mean is an edge or a peak of the signal, unless a lone sample explains it."""
MIN_ENVELOPE_EVIDENCE = 2.0
"""The log Bayes factor from which σ is followed along the signal."""


def _lone_part(samples: Array) -> Array:
    """How far each sample stands out alone: from the median of five, and from the cubic through its neighbours.

    The first is 0 at an edge and the second is small on a smooth peak, so the smaller of the two counts.
    """
    from_median = samples - ndimage.median_filter(samples, 5, mode="mirror")
    from_cubic = ndimage.correlate1d(samples, np.array([1, -4, 6, -4, 1]) / 6, mode="mirror")
    lone = np.clip(from_cubic, np.minimum(from_median, 0), np.maximum(from_median, 0))
    lone[[0, -1]] = 0  # at an end, a steep slope looks the same
    return lone


def _noise_energy(samples: Array, lone: Array) -> Array:
    """The energy of the finest detail at each sample, without most of what the signal's edges add to it."""
    energy = capped = detail_energy(samples)
    explained = ndimage.maximum_filter1d(lone * lone, 5)
    for _ in range(4):
        capped = np.minimum(energy, EDGE_ENERGY * capped.mean() + explained)
    return capped


def independent_noise(
    samples: Array, standard_error: float, may_drift: bool, least_sigma: float = 0.0
) -> NoiseModel:
    """All that changes from sample to sample, taken for noise. If σ is under `least_sigma`, only σ is worked out."""
    lone = _lone_part(samples)
    energy = _noise_energy(samples, lone)
    model = NoiseModel(float(np.sqrt(energy.mean())), standard_error=standard_error)
    if model.sigma <= max(least_sigma, NEGLIGIBLE_SIGMA):
        return model
    envelope = follow_sigma(energy, is_gaussian=False) if may_drift else None
    if envelope and envelope.evidence > MIN_ENVELOPE_EVIDENCE:
        model = with_envelope(envelope.sigmas, standard_error)
    sigmas = model.sigmas_at(samples)
    tail = lone / sigmas - np.clip(lone / sigmas, -WINSOR_LIMIT, WINSOR_LIMIT)
    # A tail on one side is part of the signal's mean, so its own mean stays.
    return replace(model, tail=(tail - tail.mean()) * sigmas)
