"""A model of the noise: steady Gaussian noise of some colour, and the steps that bring the samples to that form."""

from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from ..validation import Array, Floats, Integers
from .hold import spread_readings

NEGLIGIBLE_SIGMA = 1e-12
"""Beside a signal of about ±1, noise below this is the arithmetic's own error."""
DYNAMIC_RANGE = 11.0
"""A spectrum is followed down to e^−11 (−48 dB) of its peak; what is weaker does not matter."""


@dataclass(frozen=True)
class Colour:
    """The shape of the noise's power spectrum, with mean 1, through points (ω, log power)."""

    omega: tuple[float, ...] = (1.0,)
    log_power: tuple[float, ...] = (0.0,)

    @property
    def is_white(self) -> bool:
        return len(self.omega) == 1

    def at(self, omega: Floats | float) -> Floats:
        """The power at these frequencies, in rad/sample."""
        return np.exp(np.interp(omega, self.omega, self.log_power))

    def power(self, bins: int) -> Floats:
        """The power at `bins` even steps from 0 to π."""
        return np.ones(bins) if self.is_white else self.at(np.linspace(0, np.pi, bins))


WHITE = Colour()


class Transform(Protocol):
    """A variance-stabilising transform, for noise whose σ depends on the signal's amplitude."""

    def stabilise(self, samples: Array) -> Array:
        """Samples whose noise has a variance of about 1."""

    def invert(self, estimate: Array) -> Array:
        """The mean whose transform has this expectation."""

    def sigma(self, amplitude: Array) -> Array:
        """The noise's σ where the clean signal has this value."""


class Rival(NamedTuple):
    """A reading of the noise that was weighed, by the option `noise` that asks for it, or "none" for no noise.

    `probability` is that of its being the best, and `risk` that of its doing harm.
    """

    name: str
    probability: float
    risk: float


@dataclass(frozen=True, eq=False)
class NoiseModel:
    """What is taken for noise.

    Attributes
    ----------
    sigma, colour
        The strength and the spectrum of the steady noise that `stabilise` leaves.
    standard_error : float
        The relative standard error of σ²; 0 if σ is known.
    hold_lengths : ndarray or None
        For sample-and-hold, the number of samples that each reading fills.
    transform : Transform or None
        For noise that follows the signal's amplitude.
    envelope : ndarray or None
        For non-stationary variance, σ at each sample over its root mean square.
    tail : ndarray or None
        For noise that is not Gaussian, the part of each reading that winsorising takes off, after any transform.
    discrete : {"", "counts", "rounded"}
        What makes the noise come in steps, so that it is only roughly Gaussian.
    ambiguous : bool
        Whether the samples cannot tell this noise from signal.
    share : float
        How much of this noise is removed. It is under 1 where the noise may be signal.
    rivals : tuple of Rival
        The other readings of the same samples, the most likely first.
    sigmas : ndarray
        σ at each of the original samples, or one for all. It is filled in once there is an estimate.
    """

    sigma: float
    colour: Colour = WHITE
    standard_error: float = 0.0
    hold_lengths: Integers | None = None
    transform: Transform | None = None
    envelope: Array | None = None
    tail: Array | None = None
    discrete: str = ""
    ambiguous: bool = False
    share: float = 1.0
    rivals: tuple[Rival, ...] = ()
    sigmas: Array = field(default_factory=lambda: np.zeros(1))

    @property
    def kind(self) -> str:
        """The one word that says most about the noise in the readings, whether or not they are held."""
        if self.sigma <= NEGLIGIBLE_SIGMA:
            return "none"
        if self.discrete:
            return self.discrete
        if self.transform:
            return "growing"
        if self.envelope is not None:
            return "drifting"
        if self.tail is not None:
            return "independent"
        return "white" if self.colour.is_white else "coloured"

    @property
    def reported_kind(self) -> str:
        """The word that the caller is given, in which sample-and-hold comes first."""
        return "repeated" if self.hold > 1 else self.kind

    @property
    def is_gaussian(self) -> bool:
        return not self.discrete and self.tail is None

    @property
    def hold(self) -> float:
        """The mean number of samples that a reading fills."""
        return 1.0 if self.hold_lengths is None else float(self.hold_lengths.mean())

    def readings(self, samples: Array) -> Array:
        """Each reading once."""
        return samples if self.hold_lengths is None else samples[self.hold_lengths.cumsum() - 1]

    def stabilise(self, samples: Array) -> Array:
        """The readings in a form whose noise is steady, with this model's `sigma` and `colour`."""
        values = self.readings(samples)
        if self.transform:
            values = self.transform.stabilise(values)
        if self.tail is not None:
            values = values - self.tail
        if self.envelope is not None:  # Scaling the differences keeps flat parts flat.
            values = np.cumsum(np.diff(values, prepend=values[0]) / self.envelope)
        return values

    def subtract(self, removed: Array, samples: Array) -> Array:
        """The samples without the noise that was `removed` from their stabilised form."""
        values = self.readings(samples)
        if self.envelope is not None:
            removed = removed * self.envelope
        if self.tail is not None:
            removed = removed + self.tail
        if self.transform:
            estimate = self.transform.invert(self.transform.stabilise(values) - removed)
            # What bias is left goes where the noise is, so that the total stays.
            spread = self.transform.sigma(estimate)
            estimate = estimate + spread * ((values - estimate).sum() / (spread.sum() or 1))
        else:
            estimate = values - removed
        return (
            estimate if self.hold_lengths is None else spread_readings(estimate, self.hold_lengths, samples)
        )

    def sigmas_at(self, estimate: Array) -> Array:
        """σ at each sample of a signal that is about `estimate`, or one σ for all."""
        # For counts, `sigma` only makes up for the transform's shortfall at a few counts.
        sigmas = np.full(1, 1.0 if self.discrete == "counts" else self.sigma)
        if self.transform:
            sigmas = sigmas * self.transform.sigma(self.readings(estimate))
        if self.envelope is not None:
            sigmas = sigmas * self.envelope
        return sigmas if self.hold_lengths is None or sigmas.size == 1 else sigmas.repeat(self.hold_lengths)


def with_spectrum(omega: Floats, log_power: Floats, standard_error: float = 0.0) -> NoiseModel:
    """The steady noise whose power spectrum runs through these points."""
    log_power = np.maximum(log_power, log_power.max() - DYNAMIC_RANGE)
    variance = Colour(tuple(omega), tuple(log_power)).power(2048).mean()
    colour = Colour(tuple(omega), tuple(log_power - np.log(variance)))
    return NoiseModel(float(np.sqrt(variance)), colour, standard_error)
