"""Runs a step of the lesson without a server, and reads what it drew: its controls, its outcome and its text.

A step is a function of its address, so Streamlit's headless runner can show it at any settings. A step needs no
code for the site.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from html import escape
from typing import Any

import numpy as np
import streamlit as st
from streamlit.testing.v1 import AppTest

from ..course.address import PARAMS
from ..course.step import Outcome, Step
from ..figures.base import Handle, Pin
from ..view import state
from ..view.kinds import Choice, Number, Param
from ..view.settings import NOISE, SHARED
from ..widgets import panels
from . import markup
from .views import Control, Option, option

_PARAMS = {param.key: param for param in (*SHARED, *PARAMS)}
_MAX_STOPS = 64  # of a slider; a longer one keeps every second, third, … stop
_NOISE_STOPS = (
    "1",
    "2",
    "5",
    "10",
    "20",
    "30",
    "50",
)  # few, since each multiplies the views of another control
_BUTTONS = "example"  # the key of the control that stands for a step's buttons
_TIMEOUT_SECONDS = 600


@dataclass
class Recording:
    """One run of a step.

    Attributes
    ----------
    controls : list of Control
        In the order in which they were drawn. Each has the position that it showed as its `default`.
    texts : dict
        HTML: the `remarks` among the controls, and what stands `below` the text.
    answer : str
        The right vote, if the step has a prediction.
    only_live : list of str
        The labels of what takes too many values to precompute, such as a field for a vector.
    """

    outcome: Outcome
    answer: str
    controls: list[Control] = field(default_factory=list)
    texts: dict[str, str] = field(default_factory=dict)
    only_live: list[str] = field(default_factory=list)


def _script() -> None:
    """Streamlit runs this function's source as a page of its own, so it can see no other name of this module."""
    import streamlit as st

    st.session_state["draw"]()


class Recorder:
    def __init__(self, step: Step) -> None:
        self.step = step
        self._app = AppTest.from_function(_script, default_timeout=_TIMEOUT_SECONDS)
        self._app.session_state["draw"] = self._draw
        self._clicks: dict[str, dict[str, str]] = {}  # the settings that each button changes

    def record(self, query: Mapping[str, str]) -> Recording:
        """What the step shows at these URL parameters."""
        self._run(query)
        recording, drags = self._recording, self._drags
        experiment, below = map(_elements, self._app.main.children.values())
        buttons = [each for each in experiment if each.type == "button"]
        for element in experiment:
            if element.type in _READERS:
                recording.controls.append(_READERS[element.type](element))
            elif element.type == "text_input":
                recording.only_live.append(element.label)
        remarks = [each for each in experiment if each.type in ("markdown", "caption")]
        _refuse_unknown(experiment, {*_READERS, "button", "text_input", "markdown", "caption"})
        recording.texts = {"remarks": _html(remarks), "below": _html(below)}
        _add_handles(recording, drags)
        if buttons:
            recording.controls.append(self._button_control(buttons, query))
        return recording

    def _run(self, query: Mapping[str, str]) -> None:
        self._app.query_params.clear()
        self._app.query_params.update(query)
        if failures := self._app.run().exception:
            raise ValueError(f"The step {self.step.key!r} failed at {dict(query)}: {failures[0].message}")

    def _draw(self) -> None:
        step = self.step
        if problems := state.sync("Lesson", PARAMS):
            raise ValueError(problems[0].reason)
        with st.container():
            outcome = step.experiment(panels.scene())
        with st.container():
            if step.below_text:
                step.below_text()
        self._recording = Recording(
            outcome, step.prediction.outcome(panels.scene()) if step.prediction else ""
        )
        self._settings = _written_settings()
        handles = [handle for row in outcome.charts for chart in row for handle in chart.handles]
        self._drags = [(each, _dragged(each, outcome.on_drag)) for each in handles if outcome.on_drag]

    def _button_control(self, buttons: list[Any], query: Mapping[str, str]) -> Control:
        """Buttons are ready-made examples. Each is clicked once, to see which settings it changes."""
        before = self._settings
        for place, label in enumerate(button.label for button in buttons):
            if label not in self._clicks:
                self._run(query)
                self._app.button[place].click().run()
                self._clicks[label] = {
                    key: text for key, text in self._settings.items() if text != before[key]
                }
        options = [Option(str(n), each.label, self._clicks[each.label]) for n, each in enumerate(buttons, 1)]
        pressed = [
            each for each, button in zip(options, buttons, strict=True) if button.proto.type == "primary"
        ]
        if not pressed:  # the step opens with none of them, and the visitor needs a way back to that
            options.insert(0, Option("0", "Default", {}))
        return Control(_BUTTONS, "Example", "buttons", options, (pressed or options)[0].value)


def _written_settings() -> dict[str, str]:
    return {param.key: param.format(value) for param, value in state.values_of(_PARAMS.values()).items()}


def _elements(block: Any) -> list[Any]:
    """What was drawn in a container, but for the buttons that save a diagram."""
    drawn = (each for each in block if not hasattr(each, "children"))
    return [each for each in drawn if getattr(each.proto, "component_name", "") != "pesl1_diagram"]


def _refuse_unknown(elements: list[Any], known: set[str]) -> None:
    if unknown := {each.type for each in elements} - known:
        raise ValueError(f"A step draws {', '.join(sorted(unknown))}, which the site cannot show yet.")


def _html(elements: list[Any]) -> str:
    forms: dict[str, Callable[[Any], str]] = {
        "markdown": lambda each: each.value if each.allow_html else markup.blocks(each.value),
        "caption": lambda each: f'<p class="caption">{markup.inline(each.value)}</p>',
        "subheader": lambda each: f"<h3>{escape(each.value)}</h3>",
        "html": lambda each: each.proto.body,
    }
    _refuse_unknown(elements, set(forms))
    return "".join(forms[each.type](each) for each in elements)


def _choice(widget: Any) -> Control:
    """A drop-down list or a row of buttons. Those for a number show it as the address writes it."""
    param = _PARAMS[widget.key]
    values = {text: text for text in widget.options}
    if isinstance(param, Choice):
        values = {str(widget.format_func(value)): param.format(value) for value in param.choices}
    options = [option(param.key, values[text], text) for text in widget.options]
    shown = values[str(widget.format_func(widget.value))]
    return Control(
        param.key, widget.label, "select" if widget.type == "selectbox" else "buttons", options, shown
    )


def _switch(widget: Any) -> Control:
    param = _PARAMS[widget.key]
    options = [option(param.key, param.format(on), text) for on, text in ((False, "off"), (True, "on"))]
    return Control(param.key, widget.label, "switch", options, param.format(widget.value))


def _slider(component: Any) -> Control:
    """One of `widgets/sliders.py`. An uneven one writes its values as its texts; an even one's are its positions."""
    (data,) = json.loads(component.proto.json)
    param, texts = _PARAMS[data["name"]], data["texts"]
    values = [param.format(round(data["min"] + index * data["step"], 10)) for index in range(len(texts))]
    if all(_is_value(param, text) for text in texts):
        values = texts
    options = [option(param.key, value, text) for value, text in zip(values, texts, strict=True)]
    shown = options[texts.index(data["text"])]
    kept = (
        [each for each in options if each.value in _NOISE_STOPS]
        if param == NOISE
        else _thinned(options, shown)
    )
    return Control(param.key, data["label"], "slider", kept, shown.value)


_READERS = {"selectbox": _choice, "button_group": _choice, "toggle": _switch, "bidi_component": _slider}


def _is_value(param: Param, text: str) -> bool:
    try:
        return text == param.format(param.default) or param.parse(text) is not None
    except ValueError:
        return False


def _thinned(options: list[Option], shown: Option) -> list[Option]:
    stride = -(-len(options) // _MAX_STOPS)
    return options[options.index(shown) % stride :: stride]


def _dragged(handle: Handle | Pin, on_drag: Callable[[str, Any], None]) -> Param | None:
    """The number that takes the handle's position as its value, if there is one. The handle is moved to find out."""
    if isinstance(handle, Pin) and handle.low[0] != handle.high[0]:  # it is free in the plane
        return None
    before, matches = (
        state.values_of(_PARAMS.values()),
        {p for p in _PARAMS.values() if isinstance(p, Number)},
    )
    ends = (
        (handle.stops[0], handle.stops[-1]) if isinstance(handle, Handle) else (handle.low[1], handle.high[1])
    )
    for stop in ends:
        on_drag(handle.name, stop if isinstance(handle, Handle) else (handle.low[0], stop))
        matches = {param for param in matches if state.get(param) == stop}
    state.put_all(before)
    return next(iter(matches), None)


def _add_handles(recording: Recording, drags: list[tuple[Handle | Pin, Param | None]]) -> None:
    """Tie each handle to the slider of its setting. A line that has no slider gets one."""
    controls = {control.key: control for control in recording.controls}
    for handle, param in drags:
        if param and param.key not in controls and isinstance(handle, Handle):
            values = map(param.format, np.union1d(handle.stops, [handle.value]).tolist())
            options = [option(param.key, value, "") for value in values]
            shown = option(param.key, param.format(handle.value), "")
            controls[param.key] = Control(
                param.key, handle.label, "slider", _thinned(options, shown), shown.value
            )
        if param is None or param.key not in controls:
            recording.only_live.append(handle.label)
            continue
        control = controls[param.key]
        options = [each._replace(stop=float(each.value)) for each in control.options]
        controls[param.key] = control._replace(options=options, handles=(*control.handles, handle.name))
    recording.controls = list(controls.values())
