"""How options are written in text. Numbers and vectors are in `pesl1_core.experiments.notation`."""

from collections.abc import Mapping
from typing import Any

from pesl1_core import METHODS
from pesl1_core.experiments.notation import number, written

_OPTION_PHRASES = {
    "level": "L = {}",
    "shifts": "shifts = {}",
    "sigma": "σ = {}",
    "gamma": "γ = {}",
    "thresholds": "θ = {}",
    "boundary": "{} ends",
    "mode": "{} thresholding",
    "noise": "noise model {}",
    "spikes": "spike removal",
    "hum": "{} Hz hum removal",
    "rate": "",
}


def options_in_words(options: Mapping[str, Any]) -> str:
    """Options of `denoise`, such as "wavelet db3, L = 4"."""

    def phrase(name: str, value: Any) -> str:
        if name == "method":
            return METHODS[value].label
        if isinstance(value, tuple):
            value = written(value)
        elif isinstance(value, float):
            value = number(value)
        return _OPTION_PHRASES.get(name, f"{name} {{}}").format(value)

    return ", ".join(filter(None, (phrase(name, value) for name, value in options.items())))
