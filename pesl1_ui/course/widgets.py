"""Controls that several steps use."""

from functools import partial
from typing import Any

import streamlit as st

from ..figures import plane
from ..view import state
from ..view.kinds import Number
from ..widgets import controls, sliders
from .settings import LEVEL, LEVELS

_AUTOMATIC = "auto"


def level(label: str = "Levels L", fixed_default: int | None = None) -> int | None:
    """A button for each L. Without a `fixed_default` there is one for the automatic L, which gives None."""
    options = list(LEVELS) if fixed_default else [_AUTOMATIC, *LEVELS]
    help = "How often the low band is split." + ("" if fixed_default else " Auto picks it from the data.")
    bound = controls.bind(LEVEL, fixed_default or _AUTOMATIC, _none_if_automatic)
    st.segmented_control(label, options, required=True, help=help, wrap=True, **bound)
    return state.get(LEVEL) or fixed_default


def radius(param: Number, label: str, help: str, value: float, largest: float) -> None:
    """A slider for a ball's radius, in the steps in which its corner moves."""
    span = 0.0, max(state.at_rest("largest radius", largest), 1.0), plane.step(largest)
    sliders.even(param.key, label, help, value, span, partial(state.put, param), text="{:.4g}".format)


def _none_if_automatic(value: Any) -> Any:
    return None if value == _AUTOMATIC else value
