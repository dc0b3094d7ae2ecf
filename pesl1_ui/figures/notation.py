"""How options are written in text. Numbers and vectors are in `pesl1_core.experiments.notation`."""

import re
from collections.abc import Mapping
from typing import Any

from pesl1_core import METHODS
from pesl1_core.experiments.notation import number, written
from pesl1_core.options import OPTIONS

_PHRASES = {name: option.phrase for name, option in OPTIONS.items()} | {
    "spikes": "spike removal",
    "hum": "{} Hz hum removal",
    "rate": "",
}
_MARKDOWN_SIGNS = r"[\\`*_\[\]<>$~|]"


def escaped(text: str) -> str:
    """`text` as Markdown that shows it as it is. A formula needs that, or its * would start italics."""
    return re.sub(_MARKDOWN_SIGNS, r"\\\g<0>", text)


def unescaped(markdown: str) -> str:
    """The reverse of `escaped`, for showing a sentence as plain text."""
    return re.sub(rf"\\({_MARKDOWN_SIGNS})", r"\1", markdown)


def named(method: str) -> str:
    """A method's label, as Markdown."""
    return escaped(METHODS[method].label)


def options_in_words(options: Mapping[str, Any]) -> str:
    """Options of `denoise`, such as "wavelet db3, L = 4"."""

    def phrase(name: str, value: Any) -> str:
        if name == "method":
            return METHODS[value].label
        if isinstance(value, tuple):
            value = written(value)
        elif isinstance(value, float):
            value = number(value)
        return _PHRASES.get(name, f"{name} {{}}").format(value)

    return ", ".join(filter(None, (phrase(name, value) for name, value in options.items())))
