"""Read the file, show what was understood, and let the visitor correct it."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NoReturn

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pesl1_files import Measurements
from pesl1_files.reader import read_content
from pesl1_files.request import LimitError, Overrides

from ..view import state
from ..widgets import controls, render
from . import axes, limits, memory
from .settings import ABOUT_THE_TABLE, DECIMAL_MARKS, MOST_LINES, OVERRIDES, SEPARATORS
from .source import Source

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 5, 12
_YES_OR_NO = {"yes": True, "no": False, None: None}
_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp437", "mac_roman", "cp932", "gbk", "cp949")


def read(source: Source, folds: DeltaGenerator) -> tuple[Measurements, Overrides]:
    """Return the data and the visitor's overrides, whose fold goes into `folds`; or say what is wrong, and stop."""
    with folds.expander("Preview, and how the file is read"):
        preview = st.container()
        _override_controls()
    try:
        overrides = _overrides()
        work = partial(read_content, source.content, overrides, limits.in_force())
        lane = limits.lane_to_read(source.content)
        data = memory.latest("file", (source.fingerprint, overrides), work, "Reading the file", lane)
    except ValueError as error:
        stop("This file could not be read.", error)
    with preview:
        st.text(f"{data.summary()}.\nRead as {data.layout}.")
        render.table(_preview(data))
    return data, overrides


def table_choice(data: Measurements) -> None:
    """The file's tables by name. This sets the override, whose own field is among the others."""
    key, names = "table-choice", {entry.number: str(entry) for entry in data.tables}
    bound = controls.bind(OVERRIDES["table"], then=_read_anew, key=key)
    st.session_state[key] = data.layout.table if data.layout.table in names else None
    st.selectbox("Table on show", names, format_func=names.__getitem__, placeholder="all, joined", **bound)


def stop(headline: str, error: ValueError) -> NoReturn:
    """End the page with an error. Its cause may quote the file, so that is shown as plain text."""
    st.error(headline)
    st.text(str(error))
    if isinstance(error, LimitError):
        st.markdown(limits.FOR_A_LARGER_FILE)
    st.stop()


def _overrides() -> Overrides:
    chosen = {name: state.get(param) for name, param in OVERRIDES.items()}
    for name in ("transpose", "wrapped"):
        chosen[name] = _YES_OR_NO[chosen[name]]
    return Overrides(**chosen)


def _read_anew(_before: Any) -> None:
    state.reset(ABOUT_THE_TABLE)


def _override_controls() -> None:
    def widget(name: str, **binding: Any) -> dict[str, Any]:
        bound = controls.bind(OVERRIDES[name], then=_read_anew, **binding)
        return {**bound, "placeholder": "automatic", "width": 170}

    def select(name: str, label: str, choices: Sequence[str], **more: Any) -> None:
        st.selectbox(label, choices, index=None, **widget(name), **more)

    def count(name: str, label: str, help: str) -> None:
        st.number_input(label, 0, MOST_LINES, None, help=help, **widget(name))

    typed = state.get(OVERRIDES["encoding"])
    with st.container(horizontal=True):
        select("separator", "Separator", SEPARATORS)
        select("decimal", "Decimal mark", DECIMAL_MARKS)
        count("header", "Header line", "The line with the column names; 0 if there is none.")
        count("skip", "Lines to skip", "Lines to ignore at the top of the file.")
        count("axis", "Axis column", "Its number among the file's columns; 0 if there is none.")
        encodings = _ENCODINGS if typed in (None, *_ENCODINGS) else (*_ENCODINGS, typed)
        select("encoding", "Encoding", encodings, accept_new_options=True)
        select("transpose", "Transpose", ("yes", "no"), help="Whether each signal runs along a row.")
        select(
            "wrapped", "Wrapped", ("yes", "no"), help="Whether one series is written several values a line."
        )
        count("table", "Table", "Its number among the file's tables; 0 joins stacked ones.")
        st.text_input("Sheet or variable", **widget("sheet", shown="", convert=lambda text: text or None))


def _preview(data: Measurements) -> list[dict[str, str]]:
    """The first rows and the last, as they were understood."""
    rows = []
    for row in sorted({*range(min(_PREVIEW_ROWS, data.rows)), data.rows - 1}):
        cells = {"Row": f"{row + 1:,}"}
        if data.axis:
            cells[f"Axis: {data.axis.label}"] = axes.value_text(data.axis, row, digits=10)
        for column in data.columns[:_PREVIEW_COLUMNS]:
            value = column.values[row]
            cells[f"{column.number}: {column.label}"] = "missing" if np.isnan(value) else f"{value:.10g}"
        rows.append(cells)
    return rows
