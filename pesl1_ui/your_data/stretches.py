"""Two stretches of rows, each chosen by a drag or typed: the noise sample, and the part of a long file on show."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import streamlit as st

from ..figures.base import MAX_POINTS
from ..view import state
from ..widgets import controls
from . import axes
from .choices import Choices
from .settings import DRAG, NOISE_ROWS, ROWS_ON_SHOW

_DRAGS = {"zoom": "Zoom", "mark": "Mark a quiet stretch"}


def noise_rows() -> tuple[int, int] | None:
    """The first and the last row of the noise sample, once both are given."""
    first, last = map(state.get, NOISE_ROWS)
    return (min(first, last), max(first, last)) if first and last else None


def rows_on_show(choices: Choices) -> slice:
    ends = _ends_on_show(choices.data.rows)
    return slice(min(ends) - 1, max(ends))


def _ends_on_show(count: int) -> tuple[int, int]:
    first, last = map(state.get, ROWS_ON_SHOW)
    return min(first or 1, count), min(last or count, count)


def start_marking() -> None:
    state.put(DRAG, "mark")


def is_marking() -> bool:
    """Whether a drag on the chart marks the noise sample, rather than zooms."""
    return state.get(DRAG) == "mark"


def take_drag(choices: Choices, ends: Sequence[Any]) -> None:
    """Act on a drag between two values of the chart's x axis."""
    rows = axes.rows_between(choices.data.axis, choices.data.rows, ends) + 1
    if len(rows) < 2:
        return
    if is_marking():
        # An axis that sweeps back and forth crosses the range several times, with signal in between.
        passes = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1)
        longest = max(passes, key=len)
        state.put_all(dict(zip(NOISE_ROWS, longest[[0, -1]].tolist(), strict=True)))
    else:
        state.put_all(dict(zip(ROWS_ON_SHOW, rows[[0, -1]].tolist(), strict=True)))


def fields(choices: Choices) -> None:
    """The row under the chart: what a drag does, and both stretches as numbers."""
    with st.container(horizontal=True, vertical_alignment="center", key="stretches"):
        help = (
            "A quiet stretch holds only noise, such as the time before an event. The noise is then measured "
            "there instead of guessed."
        )
        controls.segments(DRAG, "Drag to", help, format_func=_DRAGS.get)
        _noise_fields()
        if choices.data.rows > MAX_POINTS:
            _zoom_fields(choices)


def _noise_fields() -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        controls.number(NOISE_ROWS[0], "Quiet from row", "", placeholder="first")
        controls.number(NOISE_ROWS[1], "to row", "", placeholder="last")
        st.button("Clear", on_click=state.reset, args=[NOISE_ROWS], type="tertiary")


def _zoom_fields(choices: Choices) -> None:
    count = choices.data.rows
    helps = f"Up to {MAX_POINTS:,} rows are drawn in full, and more by their least and greatest values.", None
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        for param, label, row, help in zip(
            ROWS_ON_SHOW, ("Show row", "up to"), _ends_on_show(count), helps, strict=True
        ):
            bound = controls.bind(param)
            st.session_state[param.key] = row
            st.number_input(label, 1, count, step=1000, help=help, **bound)
        st.button("Show all", on_click=state.reset, args=[ROWS_ON_SHOW], type="tertiary")
