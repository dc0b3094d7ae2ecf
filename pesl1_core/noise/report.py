"""What the noise was taken to be, put into words for the caller."""

from typing import NamedTuple

import numpy as np

from ..numerics.scaling import root_mean_square
from ..results import Alternative, NoiseEstimate
from ..validation import Array, Integers
from .model import Colour, NoiseModel, Rival

MIN_ALTERNATIVE_PROBABILITY = 0.02
"""A reading that is less likely than this is not offered."""
_FREQUENCIES = np.geomspace(np.pi / 1024, np.pi, 201)
_KINDS = {
    "none": "No noise was found",
    "white": "White noise with σ = {rms:.3g}",
    "coloured": "Coloured noise with σ = {rms:.3g}, {half}",
    "drifting": "Noise whose strength drifts along the signal, with σ from {least:.3g} to {most:.3g}",
    "counts": "Counting noise, whose variance follows the signal, with σ from {least:.3g} to {most:.3g}",
    "growing": "Noise that grows with the signal, with σ from {least:.3g} to {most:.3g}",
    "independent": "Independent noise that need not be Gaussian, with σ = {rms:.3g}",
    "rounded": "The rounding of a coarse converter, with σ = {rms:.3g}",
    "given": "Noise as the error bars give it, with σ from {least:.3g} to {most:.3g}",
}
READINGS = {
    "none": "There is no noise: all the detail is signal.",
    "steady": "The finest detail is noise, of one strength throughout.",
    "counts": "The samples are counts, which scatter by their square root.",
    "coloured": "The slower wiggles are noise too.",
    "drifting": "The noise is stronger in some stretches than in others.",
    "growing": "The noise grows with the signal.",
    "proportional": "The noise is a fixed share of the signal.",
    "independent": "All scatter from sample to sample is noise, even the outliers.",
}
"""Each reading of the noise in a sentence, by the value of the option `noise` that asks for it."""


class Circumstances(NamedTuple):
    """What was done or known beside the method's own work. Each is None unless the caller asked for it or gave it.

    `sample_tones` are the steady tones of a noise sample, and are empty for a sample that has none.
    """

    spikes: Integers | None = None
    hum: tuple[float, ...] | None = None
    sample_tones: tuple[float, ...] | None = None
    error_bars: Array | None = None
    remarks: tuple[str, ...] = ()  # whole sentences from the preprocessing


def doubt(share: float) -> str:
    """What an ambiguous result means, if this `share` of the noise was removed, and how to settle it."""
    outcome = "signal may have been removed, or noise kept" if share else "noise may have been kept"
    return (
        f"The samples cannot tell this noise from a signal, so {outcome}. "
        "A recording of the noise alone (noise_sample), or its σ (sigma), would settle it."
    )


def _where_half_lies(colour: Colour) -> str:
    power = np.cumsum(colour.power(1024))
    middle = np.searchsorted(power, power[-1] / 2) / 1023
    return f"half of whose power lies {'below' if middle <= 0.5 else 'above'} {max(middle, 0.001):.2g}π"


def _about_the_noise(model: NoiseModel, error_bars: Array | None) -> list[str]:
    kind, sigmas = (model.kind, model.sigmas) if error_bars is None else ("given", error_bars)
    sizes = {"rms": root_mean_square(sigmas), "least": sigmas.min(), "most": sigmas.max()}
    said = [_KINDS[kind].format(half=_where_half_lies(model.colour), **sizes)]
    if kind == "drifting" and not model.is_gaussian:
        said.append("It need not be Gaussian")
    if kind != "none" and model.share < 0.95:
        removed = f"Only {max(model.share, 0.01):.0%}".replace("%", " %") if model.share else "None"
        said.append(f"{removed} of it was removed, since it may be signal")
    if model.hold > 1:
        said.append(f"Each reading is written {model.hold:.3g} times, and was counted once")
    return said


def _about_the_rest(known: Circumstances) -> list[str]:
    said = []
    if known.spikes is not None:
        count = np.count_nonzero(np.diff(known.spikes, prepend=-2) > 1)
        spoken = {0: "No spike was found", 1: "1 spike was removed"}
        said.append(spoken.get(int(count), f"{count:,} spikes were removed"))
    if known.hum is not None:
        listed = ", ".join(f"{frequency:g}" for frequency in known.hum)
        said.append(f"Hum was removed at {listed} Hz" if known.hum else "No hum was found")
    if known.sample_tones is not None:
        said.append("The noise was measured on the noise sample")
    if known.sample_tones:
        listed = ", ".join(f"{omega / np.pi:.3g}π" for omega in known.sample_tones)
        said.append(f"That sample's steady tones were removed at {listed} rad/sample")
    return said


def as_alternative(rival: Rival) -> Alternative:
    return Alternative(READINGS[rival.name], rival.probability, {"noise": rival.name})


def describe(model: NoiseModel, along: Array, known: Circumstances) -> NoiseEstimate:
    """`along` is σ at the caller's samples."""
    if known.error_bars is None:
        stretched = _FREQUENCIES * model.hold
        power = model.colour.at(stretched) * model.hold * (stretched <= np.pi)
        spectrum = root_mean_square(model.sigmas) * np.sqrt(power)
    else:
        spectrum = np.full(_FREQUENCIES.size, root_mean_square(known.error_bars))
    said = _about_the_noise(model, known.error_bars) + _about_the_rest(known)
    summary = " ".join([*(f"{each}." for each in said), *known.remarks])
    likely = [rival for rival in model.rivals if rival.probability >= MIN_ALTERNATIVE_PROBABILITY]
    return NoiseEstimate(
        kind=model.reported_kind if known.error_bars is None else "given",
        text=f"{summary} {doubt(model.share)}" if model.ambiguous else summary,
        ambiguous=model.ambiguous,
        sigma=along,
        frequencies=_FREQUENCIES.copy(),
        spectrum=spectrum,
        spikes=np.zeros(0, np.int64) if known.spikes is None else known.spikes,
        hum=known.hum or (),
        tones=known.sample_tones or (),
        summary=summary,
        share=model.share,
        alternatives=tuple(map(as_alternative, likely or model.rivals[: model.ambiguous])),
    )


def of_both_parts(real: NoiseEstimate, imaginary: NoiseEstimate) -> NoiseEstimate:
    """The noise of a complex signal. σ is that of one part, and the alternatives are a doubtful part's."""
    ambiguous, share = real.ambiguous or imaginary.ambiguous, max(real.share, imaginary.share)
    summary = f"Real part: {real.summary} Imaginary part: {imaginary.summary}"
    return NoiseEstimate(
        kind=imaginary.kind if real.kind == "none" else real.kind,
        text=f"{summary} {doubt(share)}" if ambiguous else summary,
        ambiguous=ambiguous,
        sigma=sigma_of_one_part(real.sigma, imaginary.sigma),
        frequencies=real.frequencies,
        spectrum=sigma_of_one_part(real.spectrum, imaginary.spectrum),
        spikes=np.union1d(real.spikes, imaginary.spikes),
        hum=tuple(sorted({*real.hum, *imaginary.hum})),
        tones=tuple(sorted({*real.tones, *imaginary.tones})),
        summary=summary,
        share=share,
        alternatives=(imaginary if imaginary.ambiguous and not real.ambiguous else real).alternatives,
    )


def sigma_of_one_part(real: Array | float, imaginary: Array | float) -> Array:
    """The root mean square of the two parts' σ, and exactly that σ if they agree."""
    return np.where(real == imaginary, real, np.hypot(real, imaginary) / np.sqrt(2))
