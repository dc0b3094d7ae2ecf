"""What the noise was taken to be, as the caller is told."""

import numpy as np

from ..numerics.scaling import root_mean_square
from ..results import NoiseEstimate
from ..validation import Array, Integers
from .model import Colour, NoiseModel

AMBIGUOUS = (
    "The samples cannot tell this noise from a signal, so signal may have been removed, or noise kept. "
    "A recording of the noise alone (noise_sample), or its σ (sigma), would settle it"
)
_FREQUENCIES = np.geomspace(np.pi / 1024, np.pi, 201)
_KINDS = {
    "none": "No noise was found",
    "white": "White noise with σ = {rms:.3g}",
    "coloured": "Coloured noise with σ = {rms:.3g}, {half}",
    "drifting": "Noise whose strength drifts along the signal, with σ from {least:.3g} to {most:.3g}",
    "counts": "Counting noise, whose variance follows the signal, with σ from {least:.3g} to {most:.3g}",
    "growing": "Noise that grows with the signal, with σ from {least:.3g} to {most:.3g}",
    "rounded": "The rounding of a coarse converter, with σ = {rms:.3g}",
}


def _where_half_lies(colour: Colour) -> str:
    power = np.cumsum(colour.power(1024))
    middle = np.searchsorted(power, power[-1] / 2) / 1023
    return f"half of whose power lies {'below' if middle <= 0.5 else 'above'} {max(middle, 0.001):.2g}π"


def _sentences(model: NoiseModel, spikes: Integers | None, hum: tuple[float, ...] | None) -> list[str]:
    sigmas, half = model.sigmas, _where_half_lies(model.colour)
    sizes = {"rms": root_mean_square(sigmas), "least": sigmas.min(), "most": sigmas.max()}
    said = [_KINDS[model.kind].format(half=half, **sizes)]
    if model.kind in ("drifting", "growing") and not model.colour.is_white:
        said.append(f"It is coloured noise, {half}")
    if model.ambiguous:
        said.append(
            "The samples cannot tell if their levels are noise" if model.kind == "none" else AMBIGUOUS
        )
    if model.hold > 1:
        said.append(f"Each reading is written {model.hold:.3g} times, and was counted once")
    if spikes is not None:
        count = np.count_nonzero(np.diff(spikes, prepend=-2) > 1)
        spoken = {0: "No spike was found", 1: "1 spike was removed"}
        said.append(spoken.get(int(count), f"{count:,} spikes were removed"))
    if hum is not None:
        listed = ", ".join(f"{frequency:g}" for frequency in hum)
        said.append(f"Hum was removed at {listed} Hz" if hum else "No hum was found")
    return said


def describe(
    model: NoiseModel, along: Array, spikes: Integers | None, hum: tuple[float, ...] | None
) -> NoiseEstimate:
    """`along` is σ at the caller's samples. `spikes` and `hum` are None unless they were sought."""
    stretched = _FREQUENCIES * model.hold
    power = model.colour.at(stretched) * model.hold * (stretched <= np.pi)
    return NoiseEstimate(
        model.reported_kind,
        ". ".join(_sentences(model, spikes, hum)) + ".",
        model.ambiguous,
        along,
        _FREQUENCIES.copy(),
        root_mean_square(model.sigmas) * np.sqrt(power),
        np.zeros(0, np.int64) if spikes is None else spikes,
        hum or (),
    )
