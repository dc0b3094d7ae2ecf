"""Groups of controls that several pages show."""

from collections.abc import Collection, Iterable
from typing import Any

import streamlit as st

from pesl1_core import METHODS
from pesl1_core.methods.base import Method
from pesl1_core.options import OPTIONS
from pesl1_core.signals import RECORDED_LENGTHS

from ..view import entrants, state, units
from ..view.kinds import Choice, Number, Vector
from ..view.scene import Scene
from ..view.settings import FORMULA, LENGTH, METHOD, METHOD_OPTIONS, NOISE, NOISE_KIND, SEED, SIGNAL
from . import controls, vectors

_MAX_LISTED_NUMBERS = 10


def method_label(name: str) -> str:
    return METHODS[name].label


def contestants(names: Iterable[str], chosen: Collection[str]) -> list[str]:
    """The methods to offer for a comparison. By hand is none without its thresholds, but a link may name it."""
    return [name for name in names if name != "manual" or name in chosen]


def signal() -> None:
    controls.select(SIGNAL, "Signal", "", then=units.rescale_from)


def noise() -> None:
    controls.slider(NOISE, "Noise level", "", step=1.0, format="%g %%")


def noise_kind(**widget: Any) -> None:
    help = (
        "The note assumes white noise. Coloured and band-limited noise are correlated, impulsive noise has rare "
        "spikes, counts are noisier where the signal is high, and hum is a mains tone."
    )
    controls.select(NOISE_KIND, "Kind of noise", help, **widget)


def seed() -> None:
    """The seed, and a button for the next one."""
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        seed_field()
        new_noise()


def seed_field(**widget: Any) -> None:
    controls.number(SEED, "Seed", "The same seed gives the same noise, in any browser.", **widget)


def new_noise() -> None:
    st.button("New noise", on_click=lambda: state.put(SEED, (state.get(SEED) + 1) % (SEED.high + 1)))


def method(param: Choice = METHOD, **widget: Any) -> str:
    return controls.select(param, "Method", "", format_func=method_label, **widget)


def contestant(**widget: Any) -> str:
    """`method`, among the `contestants`."""
    return method(among=contestants(METHODS, [state.get(METHOD)]), **widget)


def length() -> int:
    """The number of samples; a recording has no more than it has."""
    chosen = controls.number(LENGTH, "Length N", "The number of samples.", step=64)
    available = RECORDED_LENGTHS.get(state.get(SIGNAL), chosen)
    if chosen > available:
        st.caption(f"This recording has only {available} samples.")
    return min(chosen, available)


def scene(length: int = LENGTH.default, kind: str = NOISE_KIND.default) -> Scene:
    """The noisy signal that the shared settings describe."""
    return Scene(state.get(SIGNAL), state.get(NOISE), state.get(SEED), length, kind)


def option_controls(method: str) -> None:
    """A control for each option of `method`, but for those that the editor of formulas has."""
    elsewhere = FORMULA if entrants.takes_formula(method) else ()
    for name in METHODS[method].options:
        if METHOD_OPTIONS[name] not in elsewhere:
            _option(METHODS[method], name)


def _option(method: Method, name: str) -> None:
    """The kind of control follows from the option's declaration, and from whether it can be automatic."""
    param, default = METHOD_OPTIONS[name], method.options[name]
    label, help, is_whole = OPTIONS[name].label, OPTIONS[name].help, OPTIONS[name].kind is int
    if isinstance(param, Vector):
        vectors.field(param, label, help)
    elif isinstance(param, Choice) and default is None:
        controls.select_or_automatic(param, label, help, param.choices)
    elif isinstance(param, Choice):
        controls.select(param, label, help, shown=default, among=method.choices(name))
    elif isinstance(param, Number) and default is not None:
        controls.slider(param, label, help, shown=default)
    elif isinstance(param, Number) and is_whole and param.high <= _MAX_LISTED_NUMBERS:
        controls.select_or_automatic(param, label, help, range(1, int(param.high) + 1))
    elif isinstance(param, Number):
        controls.number(param, label, help, format=None if is_whole else "%g")
