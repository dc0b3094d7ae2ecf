"""Find and replace spikes: cosmic rays, hot pixels, dropouts and clicks, of either sign and a few samples wide.

A *line* is a narrow peak that belongs to the signal, such as a spectral line. It must not be taken for a spike.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, ndimage

from ..noise.counts import find_counts
from ..noise.quantisation import find_hold_lengths
from ..noise.stft import spread_rows
from ..numerics.filters import hann
from ..numerics.scaling import normalise_one
from ..sigma import estimate_sigma, median_sigma
from ..validation import Array, Flags, Integers

MAX_WIDTH = 5
"""A spike may be this many samples wide."""
MAX_SHEER_WIDTH = 8
"""It may be this wide if its sides are sheer."""
MIN_SHEER_SHARE = 0.4
"""A side is sheer if it climbs this share of the height in one step."""
MIN_HEIGHT_SIGMAS = 5.0
"""A spike stands at least this many local σ from the running median."""
SKIRT_SIGMAS = 2.5
"""Its neighbours belong to it while they stand this many σ out on the same side."""
MAX_SHOULDER_SHARE = 0.3
"""A peak whose sides go on falling, by this share of its height, is the tip of a real line."""
MAX_RARE_SHARE = 0.04
"""Spikes are rare while they take up no more than this share of the samples."""
ENVELOPE_SIGMAS = 4.0
"""Frequent spikes stand this many σ from the envelope, which about 1 % of Gaussian samples do."""

# Advice to remove spikes needs more evidence than a removal that the caller has asked for.
MIN_ADVISED_SIGMAS = 8.0
"""An advised spike is at least this many σ tall."""
MIN_ADVISED_STEP_RATIO = 2.5
"""It is also this many times as tall as the larger steps in the rest of the signal."""
MIN_ADVISED_CLIMB = 0.65
"""It climbs this share of its height in one step. A Gaussian line with σ = 1 sample climbs at most 0.55."""
MIN_FLANK_SHARE = 0.12
"""A peak may be a real line if its flanks have this share of its height, as a Gaussian's do from σ = 0.7 samples."""
MAX_ENERGY_IN_LINES = 0.25
"""No advice is given if such peaks hold more than this share of the energy that would be removed."""

_SKEW_VARIANCE = 2.5  # The skewness of n second differences of Gaussian noise has a variance of this over n.
_SIGMA_WINDOW = 65  # The local σ is measured on this many samples.
_STABILISED_SIGMA = 0.8  # Counts have about this σ after Anscombe's transform: 1 for many, and less for few.
_FRAME = 256  # Tones are sought in frames of this many samples.
_MIN_TONE_CONTRAST = 20.0  # A tone has this many times the energy of the frequencies around it.


def _median(samples: Array, size: int) -> Array:
    return ndimage.median_filter(samples, min(size, samples.size // 2 * 2 - 1), mode="mirror")


def _roughness(samples: Array) -> Array:
    """Estimate the noise's local σ from the median step between samples, which a few spikes do not move."""
    steps = np.diff(samples, prepend=samples[1])
    return _median(np.abs(steps - _median(steps, 2 * MAX_WIDTH + 1)), _SIGMA_WINDOW) / 0.85


def _tones(samples: Array) -> Array:
    """The part of the samples that stands out of each frame's spectrum. A spike's spectrum is smooth."""
    window, hop = np.sqrt(hann(_FRAME)), _FRAME // 2
    padded = np.pad(samples, (hop, hop + -samples.size % hop), "reflect", reflect_type="odd")
    spectra = fft.rfft(sliding_window_view(padded, _FRAME)[::hop] * window**3)
    energy = np.abs(spectra) ** 2
    around = np.exp(ndimage.uniform_filter1d(np.log(energy + 1e-30), _FRAME // 8))
    kept = fft.irfft(spectra * (energy > _MIN_TONE_CONTRAST * around)) * window
    overlap_added = (kept[1:, :hop] + kept[:-1, hop:]) / (window[:hop] ** 4 + window[hop:] ** 4)
    return overlap_added.ravel()[: samples.size]


def _carrier(samples: Array) -> Array:
    """Return the oscillation that would hide the spikes, or zeros if there is none.

    A running median cannot follow an oscillation, so the caller subtracts it first.
    """
    if samples.size >= _FRAME:
        centred = samples - samples.mean()
        rest = centred - (tones := _tones(centred))
        limit = MIN_HEIGHT_SIGMAS * np.median(np.abs(rest))
        tones = _tones(tones + rest.clip(-limit, limit))  # a wide spike leaks into the first pass
        if np.mean(_roughness(samples - tones)) < 0.5 * np.mean(_roughness(samples)):
            return tones
    return np.zeros(samples.size)


def _stands_alone(samples: Array, start: int, stop: int) -> bool:
    """Whether the run rises abruptly from its surroundings, and the signal comes back to where it was."""
    # On each side: the sample next to the run, and the one two further out.
    before = samples.take([start - 1, start - 3], mode="clip")
    after = samples.take([stop, stop + 2], mode="clip")
    if start == 0 or stop == samples.size:  # at an end, only a lone sample can be told from a steep start
        before = after = after if start == 0 else before
        if stop - start > 1:
            return False
    heights = samples[start:stop] - (before[0] + after[0]) / 2
    height = heights[np.abs(heights).argmax()]
    falls = np.array([before[0] - before[1], after[0] - after[1]]) / (height or np.inf)
    if stop - start > MAX_WIDTH and (heights[[0, -1]] / (height or np.inf)).min() < MIN_SHEER_SHARE:
        return False
    is_edge = abs(before[0] - after[0]) > abs(height)
    return bool(not is_edge and falls.mean() < MAX_SHOULDER_SHARE * min(1, 2 / (stop - start)))


def find_spikes(samples: Array, zero: float = 0.0) -> tuple[Integers, Array]:
    """Return the indices of the spikes' samples, and the values that their neighbours suggest there.

    `zero` is the value that 0 has become in the scaled samples. It is needed to recognise counts.
    """
    if (lengths := find_hold_lengths(samples)) is not None:
        places, values = find_spikes(samples[lengths.cumsum() - 1], zero)
        reading_of_sample = np.arange(lengths.size).repeat(lengths)
        return np.flatnonzero(np.isin(reading_of_sample, places)), values.repeat(lengths[places])
    counts = find_counts(samples, zero)
    carrier = np.zeros(samples.size) if counts else _carrier(samples)
    rest = counts.stabilise(samples) if counts else samples - carrier
    least = _STABILISED_SIGMA if counts else float(estimate_sigma(spread_rows(rest)).mean())
    least = max(least, 1e-9 * np.ptp(rest), 1e-300)
    is_spike, scale = np.zeros(samples.size, bool), np.maximum(_roughness(rest), least)
    for width in (MAX_WIDTH, MAX_SHEER_WIDTH):
        scores = (rest - _median(rest, 2 * width + 1)) / scale
        for (run,) in (*_tall_runs(scores), *_tall_runs(-scores)):
            if run.stop - run.start <= width and not is_spike[run].any():
                is_spike[run] = _stands_alone(rest, run.start, run.stop)
    if not counts:
        is_spike |= _frequent_and_one_sided(rest)
    places, others = np.flatnonzero(is_spike), np.flatnonzero(~is_spike)
    values = np.interp(places, others, (samples - carrier)[others]) + carrier[places]
    return places, zero + counts.unit * np.round((values - zero) / counts.unit) if counts else values


def _frequent_and_one_sided(samples: Array) -> Flags:
    """Mark outliers on one side that are so many that they move the running median and the local σ.

    The dips that clouds cause in a satellite's readings are an example.

    They are measured from the envelope on the other side, which is a morphological opening.
    """
    none, bends = np.zeros(samples.size, bool), -np.diff(samples, 2)
    size = np.sqrt(np.mean(bends**2))
    skew = np.mean((bends / size) ** 3) if size else 0.0
    if abs(skew) < 3 * np.sqrt(_SKEW_VARIANCE / samples.size):
        return none
    upward, found = np.sign(skew) * samples, none
    heights = upward - ndimage.grey_opening(upward, MAX_WIDTH, mode="nearest")
    for _ in range(10):  # each round takes σ from what the last one left, so σ falls until it settles
        clean = ~(found[:-2] | found[1:-1] | found[2:])
        if not clean.any() or not (sigma := median_sigma(bends[clean]) / np.sqrt(6)):
            return none
        found = heights > ENVELOPE_SIGMAS * sigma
    if not MAX_RARE_SHARE < found.mean() < 0.5:
        return none
    # The second difference at a lone outlier is twice its height. At the tip of a peak it is less than the height.
    sharpness = np.sign(skew) * np.pad(bends, 1)[found] / heights[found]
    return found if np.median(sharpness) > 1.2 else none


def _tall_runs(scores: Array) -> list[tuple[slice]]:
    labels, _ = ndimage.label(scores > SKIRT_SIGMAS)
    runs = ndimage.find_objects(labels)
    return [runs[label - 1] for label in np.unique(labels[scores > MIN_HEIGHT_SIGMAS])]


def without_spikes(samples: Array) -> tuple[Array, Integers]:
    """The samples with their spikes replaced, and the spikes' places."""
    scaled, centre, scale = normalise_one(samples)
    places, values = find_spikes(scaled, -centre / scale)
    mended = samples.copy()
    mended[places] = values * scale + centre
    return mended, places


def _is_regular(starts: Integers) -> bool:
    """Whether events come at a steady pace, as heartbeats and the knocks of a bearing do."""
    intervals = np.diff(starts)
    return intervals.size >= 4 and np.mean(np.abs(intervals / np.median(intervals) - 1) < 0.2) > 0.75


def count_spikes(places: Integers) -> int:
    """How many runs of neighbouring samples these rising places form."""
    return int(np.count_nonzero(np.diff(places, prepend=-2) > 1))


def _has_flanks(samples: Array, run: slice, noise: float) -> bool:
    """Whether a peak falls off gradually on both sides, as a real line does that the sampling barely resolves.

    Its flanks are the two samples next to those above half its height.
    """
    around = samples[max(run.start - MAX_SHEER_WIDTH, 0) : run.stop + MAX_SHEER_WIDTH]
    heights, own = around - np.median(around), samples[run] - np.median(around)
    tip = min(run.start, MAX_SHEER_WIDTH) + int(np.abs(own).argmax())
    heights = heights * np.sign(heights[tip])
    low = np.flatnonzero(heights < heights[tip] / 2)
    flanks = heights[np.r_[low[low < tip][-1:], low[low > tip][:1]]]
    return (
        flanks.size == 2
        and flanks.min() > SKIRT_SIGMAS * noise
        and flanks.mean() > MIN_FLANK_SHARE * heights[tip]
    )


def foreign_spikes(samples: Array, mended: Array) -> int:
    """How many of the spikes that `mended` lacks are too rare, tall and abrupt to be part of the signal.

    It is 0 if mending would also take much of what looks like real lines.
    """
    heights = np.abs(samples - mended)
    if not 0 < np.count_nonzero(heights) <= max(MAX_RARE_SHARE * samples.size, MAX_SHEER_WIDTH):
        return 0
    carrier = _carrier(mended)
    rest, without_carrier = mended - carrier, samples - carrier
    steps = np.abs(np.diff(samples, prepend=samples[0], append=samples[-1]))
    noise = np.median(_roughness(rest))
    large_step = np.quantile(np.abs(np.diff(rest)), 0.99)
    # A signal with lasting jumps may have short pulses of their size too.
    lasting_jump = np.abs(np.diff(_median(rest, MAX_WIDTH), 2)).max()
    least = max(MIN_ADVISED_SIGMAS * noise, MIN_ADVISED_STEP_RATIO * large_step, 2 * lasting_jump)
    runs = [run for (run,) in ndimage.find_objects(ndimage.label(heights)[0]) if heights[run].max() > least]
    if not runs or _is_regular(np.array([run.start for run in runs])):
        return 0
    abruptness = [steps[run.start : run.stop + 1].max() / heights[run].max() for run in runs]
    in_lines = sum(heights[run] @ heights[run] for run in runs if _has_flanks(without_carrier, run, noise))
    takes_lines = in_lines > MAX_ENERGY_IN_LINES * (heights @ heights)
    return len(runs) if np.median(abruptness) > MIN_ADVISED_CLIMB and not takes_lines else 0
