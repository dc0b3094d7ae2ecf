"""Widgets that show and change a setting. Each returns the setting's value."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from ..view import state
from ..view.kinds import Choice, MultiChoice, Number, Param, Switch
from . import sliders

_DEFAULT_STEP = 0.05


def bind(
    param: Param,
    shown: Any = None,
    convert: Callable[[Any], Any] | None = None,
    then: Callable[[Any], None] | None = None,
    key: str = "",
) -> dict[str, Any]:
    """The arguments that tie a widget to `param`.

    The widget shows `shown` while the setting is None, and its value passes through `convert`. `then` is
    called after a change, with the value that the setting had before. A second widget for the same setting needs
    a `key` of its own.
    """
    key, value = key or param.key, state.get(param)
    st.session_state[key] = shown if value is None else value

    def store() -> None:
        before = state.get(param)
        state.put(param, convert(st.session_state[key]) if convert else st.session_state[key])
        if then:
            then(before)

    return {"key": key, "on_change": store}


def select(
    param: Choice, label: str, help: str, *, shown: Any = None, among: Sequence[Any] = (), **widget: Any
) -> Any:
    """A drop-down list of the setting's values, or of those `among` them; any other appears as `shown`."""
    choices, bound = among or param.choices, bind(param, shown, then=widget.pop("then", None))
    if st.session_state[param.key] not in choices:
        st.session_state[param.key] = shown
    return st.selectbox(label, choices, help=help, **bound, **widget)


def segments(param: Choice, label: str, help: str, *, shown: Any = None, **widget: Any) -> Any:
    """A row of buttons, one of which is on."""
    return st.segmented_control(
        label, param.choices, help=help, required=True, **bind(param, shown), **widget
    )


def pills(param: MultiChoice, label: str, help: str, among: Sequence[str], **widget: Any) -> tuple[str, ...]:
    """A row of buttons for the values `among` the setting's, any of which may be on."""
    bound = bind(param, convert=tuple)
    st.session_state[param.key] = list(state.get(param))
    st.pills(label, among, selection_mode="multi", wrap=True, help=help, **bound, **widget)
    return state.get(param)


def grouped_pills(param: MultiChoice, groups: Mapping[str, Sequence[str]], **widget: Any) -> tuple[str, ...]:
    """`pills` in a labelled row for each of `groups`."""
    keys = {label: f"{param.key} {label}" for label in groups}

    def store() -> None:
        state.put(param, tuple(name for key in keys.values() for name in st.session_state[key]))

    for label, names in groups.items():
        st.session_state[keys[label]] = [name for name in names if name in state.get(param)]
        st.pills(label, names, selection_mode="multi", wrap=True, key=keys[label], on_change=store, **widget)
    return state.get(param)


def toggle(param: Switch, label: str, help: str, **widget: Any) -> bool:
    return st.toggle(label, help=help, **bind(param), **widget)


def slider(
    param: Number,
    label: str,
    help: str,
    *,
    shown: Any = None,
    step: float | None = None,
    format: str = "%g",
    **widget: Any,
) -> Any:
    """A slider over the setting's range, which the page follows during the drag."""
    value = shown if state.get(param) is None else state.get(param)
    span = param.low, param.high, step or (1 if isinstance(param.low, int) else _DEFAULT_STEP)
    put = partial(state.put, param)
    sliders.even(param.key, label, help, value, span, put, text=lambda stop: format % stop, **widget)
    return value


def stops(param: Number, label: str, help: str, values: Sequence[float], **widget: Any) -> Any:
    """A slider over uneven `values`, which starts with "auto" if the setting can be automatic.

    A value that a link has put between two of them takes the place of the nearer, so the scale stays put.
    """
    value, options = state.get(param), sorted(values)
    if value is not None:
        options[min(range(len(options)), key=lambda index: abs(options[index] - value))] = value
    every = [None, *options] if param.default is None else options
    sliders.uneven(
        param.key, label, help, value, every, partial(state.put, param), text=param.format, **widget
    )
    return value


def number(param: Number, label: str, help: str, **widget: Any) -> Any:
    """A field for a number. It may be emptied if the setting can be automatic."""
    if param.default is None:
        widget = {"value": None, "placeholder": "automatic", **widget}
    return st.number_input(label, param.low, param.high, help=help, **bind(param), **widget)


def select_or_automatic(param: Param, label: str, help: str, choices: Sequence[Any]) -> Any:
    """A drop-down list that starts with "automatic", which gives None."""
    bound = bind(param, "automatic", lambda value: None if value == "automatic" else value)
    st.selectbox(label, ["automatic", *choices], help=help, **bound)
    return state.get(param)
