"""What a caller may say about the noise, which of it needs an able method, and which of it cannot be said together.

The facts stand here once. The library, the command and the Your data page each word them with their own names
for the things: an argument, a flag or a control.
"""

from collections.abc import Collection, Mapping
from enum import Enum, auto
from typing import Any, NamedTuple

from .methods.base import Ability, Method
from .methods.registry import able_to


class Given(Enum):
    """Something that the caller has given or asked for."""

    ERROR_BARS = auto()
    NOISE_SAMPLE = auto()
    SIGMA = auto()  # as one number
    COUNTS = auto()  # the option noise="counts"
    COLOURED = auto()  # the option noise="coloured"
    OTHER_READING = auto()  # a value of the option noise that is among `_READ_FROM_THE_SAMPLES`
    INTERVAL = auto()


class Conflict(NamedTuple):
    """Two things that contradict each other. Where one must give way, the `fuller` description stays."""

    fuller: Given
    lesser: Given
    reason: str  # follows the two names in a sentence


_BOTH_GIVE_THE_STRENGTH = "both say how strong the noise is"
_READ_FROM_THE_SAMPLES = ("drifting", "growing", "proportional", "independent", "none")
CONFLICTS = (
    Conflict(Given.ERROR_BARS, Given.NOISE_SAMPLE, _BOTH_GIVE_THE_STRENGTH),
    Conflict(Given.ERROR_BARS, Given.SIGMA, _BOTH_GIVE_THE_STRENGTH),
    Conflict(Given.NOISE_SAMPLE, Given.SIGMA, _BOTH_GIVE_THE_STRENGTH),
    Conflict(Given.ERROR_BARS, Given.COUNTS, _BOTH_GIVE_THE_STRENGTH),
    Conflict(Given.SIGMA, Given.COUNTS, "disagree, since counts have a σ that follows the signal"),
    Conflict(Given.NOISE_SAMPLE, Given.COUNTS, "disagree, since a noise sample stands for steady noise"),
    Conflict(Given.ERROR_BARS, Given.COLOURED, "disagree, since error bars stand for independent noise"),
    *(
        Conflict(fuller, Given.OTHER_READING, _BOTH_GIVE_THE_STRENGTH)
        for fuller in (Given.ERROR_BARS, Given.NOISE_SAMPLE, Given.SIGMA)
    ),
)

NEEDS = {
    Given.NOISE_SAMPLE: Ability.TAKES_NOISE_SAMPLE,
    Given.ERROR_BARS: Ability.TAKES_ERROR_BARS,
    Given.INTERVAL: Ability.GIVES_INTERVAL,
}


def given_by(options: Mapping[str, Any]) -> set[Given]:
    """What a method's options say about the noise. Error bars must have been taken out of `sigma`."""
    model = options.get("noise")
    found = {Given.SIGMA} if options.get("sigma") is not None else set()
    if isinstance(model, str) and model in ("counts", "coloured"):
        found.add(Given.COUNTS if model == "counts" else Given.COLOURED)
    if isinstance(model, str) and model in _READ_FROM_THE_SAMPLES:
        found.add(Given.OTHER_READING)
    return found


def beyond(method: Method, given: Collection[Given]) -> list[Given]:
    """Those of the things `given` that the method cannot do."""
    return [each for each, ability in NEEDS.items() if each in given and not method.can(ability)]


def methods_for(given: Given) -> list[Method]:
    """The methods that can do what is `given`."""
    return able_to(NEEDS[given])


def first_conflict(given: Collection[Given]) -> Conflict | None:
    return next((each for each in CONFLICTS if each.fuller in given and each.lesser in given), None)


def refuse_conflicts(given: Collection[Given], names: Mapping[Given, str]) -> None:
    """Raise a ValueError for the first conflict, with the caller's `names` for the things."""
    if conflict := first_conflict(given):
        fuller, lesser = names[conflict.fuller], names[conflict.lesser]
        raise ValueError(
            f"{fuller} and {lesser} {conflict.reason}. "
            f"Give only one of them: leave out {lesser}, or else leave out {fuller}."
        )
