"""The controls above the chart. Those that a file has no use for are left out."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pesl1_core.preprocess.advice import MAINS
from pesl1_core.validation import MIN_LENGTH
from pesl1_files import Column, Measurements
from pesl1_files.request import Overrides

from ..view import entrants, recipes, state
from ..view.settings import INTERVAL, METHOD_OPTIONS
from ..widgets import controls, formula_editor, panels
from . import column_settings, limits, reading, stretches
from .choices import Choices, usable
from .settings import (
    ABOUT_THE_FILE,
    ADDED_NOISE,
    COLUMN,
    COLUMNS,
    ERROR_BARS,
    FILL,
    HUM,
    METHOD,
    OF_A_COLUMN,
    PART,
    PERIOD,
    RATE,
    SPIKES,
)
from .source import Source

_FIRST_COLUMNS = 8


def ask(source: Source, overrides: Overrides, data: Measurements) -> tuple[Choices, DeltaGenerator]:
    """Draw the controls. Returns the choices, and the place in the toolbar for the downloads."""
    with st.container(horizontal=True, vertical_alignment="bottom", key="toolbar"):
        if data.tables:
            reading.table_choice(data)
        shown = _column_on_show(data)
        if np.iscomplexobj(shown.values):
            controls.select(PART, "Part on show", "")
        error_bars = _error_bars(data, shown)
        method = panels.method(METHOD)
        _hum()
        toggles = st.container(width="content", gap=None, key="toggles")
        actions = st.container(horizontal=True, width="content", gap="xsmall", key="actions")
    with actions.popover("More settings"), st.container(horizontal=True, key="more"):
        columns = _columns(data, shown, error_bars)
        added = _added_noise()
        panels.option_controls(method)
        _about_the_samples(data)
        if len(columns) > 1:
            st.caption(
                "σ, θ and the period are in a column's units, so they hold only for the column on show."
            )
    with toggles:
        fill, interval = _toggles(has_gaps=any(column.missing for column in columns))

    with st.container():
        if entrants.takes_formula(method) and not formula_editor.show():
            st.stop()  # no result, and so no file, until the formula can be read

    options, periods, notices = _options(method, columns, shown)
    if limits.lane_for(data.rows * len(columns)):  # too slow to follow a drag
        earlier, added = state.at_rest("your data", (options, added))
        options = {name: earlier.get(name, own) for name, own in options.items()}
    choices = Choices(
        source=source,
        overrides=overrides,
        data=data,
        reading=f"{source.fingerprint}-{hash(overrides):x}",
        columns=columns,
        shown=shown,
        part=state.get(PART) if np.iscomplexobj(shown.values) else PART.default,
        method=method,
        options=options,
        periods=periods,
        preprocessing=_preprocessing(data, fill),
        added=added,
        error_bars={each.name: error_bars[each.name] for each in columns if each.name in error_bars},
        noise_rows=stretches.noise_rows(),
        interval=interval,
        notices=(*notices, *_notices(source, data, [*columns, *error_bars.values()])),
    )
    return usable(choices), actions


def _options(
    method: str, columns: list[Column], shown: Column
) -> tuple[dict[str, dict[str, Any]], dict[str, float], list[str]]:
    """The method's options and the period of each column, by its name, and why any setting was left out."""
    length = max(len(shown.values) - max(column.missing for column in columns), MIN_LENGTH)
    common = state.values_of(METHOD_OPTIONS.values()) | dict.fromkeys(OF_A_COLUMN)
    own = column_settings.of_all(shown.number)
    options, periods, notices = {}, {}, []
    for column in columns:
        values = common | own.get(column.number, {})
        recipe = recipes.usable(
            method, {name: values[param] for name, param in METHOD_OPTIONS.items()}, length
        )
        options[column.name] = recipe.options
        notices += recipe.notices
        if period := values[PERIOD]:
            periods[column.name] = period
    return options, periods, list(dict.fromkeys(notices))


def _notices(source: Source, data: Measurements, used: list[Column]) -> Iterator[str]:
    if left_out := [each for each in data.signals if each not in used]:
        yield f"Signal columns that the download leaves out: {len(left_out)}. See More settings."
    if state.get(COLUMN) not in (None, *_labels(data)):
        yield f"The file has no column {state.get(COLUMN)}, so another is on show."
    if source.inherits and (settings := [p.key for p in ABOUT_THE_FILE if state.get(p) != p.default]):
        yield (
            f"The address had settings ({', '.join(settings)}) and did not say for which file. "
            "They are in use, so check that they suit this one."
        )


def _labels(data: Measurements) -> dict[int, str]:
    """Each name with its number, since long names often differ only at the ends that a control cuts off."""
    return {column.number: f"{column.number}: {column.name}" for column in data.columns}


def _numbered(data: Measurements, number: int | None) -> Column:
    """The column with this number, or else the first signal."""
    return next((column for column in data.columns if column.number == number), data.signals[0])


def show_column(data: Measurements, number: int) -> None:
    """Put another column on show, from a callback."""
    column_settings.swap(_numbered(data, state.get(COLUMN)).number, number)
    state.put(COLUMN, number)


def _column_on_show(data: Measurements) -> Column:
    shown, labels = _numbered(data, state.get(COLUMN)), _labels(data)
    if len(labels) > 1:
        st.session_state[COLUMN.key] = shown.number
        st.selectbox(
            "Column on show",
            labels,
            format_func=labels.__getitem__,
            key=COLUMN.key,
            on_change=lambda: show_column(data, st.session_state[COLUMN.key]),
        )
    return shown


def _error_bars(data: Measurements, shown: Column) -> dict[str, Column]:
    """Ask for the error bars of the column on show. Returns those of every column that has any, by its name."""
    labels = {number: label for number, label in _labels(data).items() if number != shown.number}
    if not labels or data.layout.rate:  # the other channels of a sound are no error bars
        return {}
    bound = controls.bind(ERROR_BARS)
    if state.get(ERROR_BARS) not in labels:
        st.session_state[ERROR_BARS.key] = None
    help = "A column that gives one standard deviation for each value of the column on show."
    st.selectbox("Error bars", labels, None, labels.__getitem__, placeholder="none", help=help, **bound)
    by_number = {column.number: column for column in data.columns}
    bars = {number: own[ERROR_BARS] for number, own in column_settings.of_all(shown.number).items()}
    return {
        by_number[number].name: by_number[source]
        for number, source in bars.items()
        if number != source and {number, source} <= by_number.keys()
    }


def _columns(data: Measurements, shown: Column, error_bars: dict[str, Column]) -> list[Column]:
    """The columns to denoise and download, in the file's order."""
    if len(data.columns) == 1:
        return [shown]
    labels, most = _labels(data), limits.samples_at_a_time() // data.rows
    numbers = state.get(COLUMNS)
    if numbers is None:
        numbers = [column.number for column in data.signals[:_FIRST_COLUMNS]]
    bound = controls.bind(COLUMNS, convert=tuple)
    numbers = st.session_state[COLUMNS.key] = [number for number in numbers if number in labels][:most]
    st.multiselect(
        "Columns to download",
        labels,
        format_func=labels.__getitem__,
        max_selections=most if most < len(data.columns) else None,
        help=f"Up to {limits.samples_at_a_time():,} samples at a time. The column on show is always among them.",
        **bound,
    )
    chosen = (_numbered(data, number) for number in numbers)
    others = [each for each in chosen if each not in (shown, *error_bars.values())]
    return sorted([shown, *others][:most], key=lambda column: column.number)


def _hum() -> None:
    st.selectbox(
        "Remove hum",
        list(
            dict.fromkeys(["off", *MAINS, state.get(HUM) or "off"])
        ),  # advice or a link may name any frequency
        format_func=lambda hum: "No" if hum == "off" else f"{hum:g} Hz",
        help="Subtract the mains frequency and its harmonics first.",
        **controls.bind(HUM, "off", lambda hum: None if hum == "off" else hum),
    )


def _toggles(has_gaps: bool) -> tuple[bool, bool]:
    """Returns whether to fill gaps, and whether to give the band."""
    controls.toggle(SPIKES, "Remove spikes", "Cosmic rays, hot pixels and dropouts, a few samples wide.")
    help = "At each point, the clean signal lies in the band 95 times in 100, if the noise is as described."
    interval = controls.toggle(INTERVAL, "Error band", help)
    help = "Estimate the missing values. The chart and the download mark them."
    return has_gaps and controls.toggle(FILL, "Fill gaps", help), interval


def _added_noise() -> int:
    help = (
        "White noise, as a percentage of the largest swing. Your data then serve as the clean signal for a "
        "true SNR, so any noise of their own that goes counts as error."
    )
    return controls.slider(ADDED_NOISE, "Add noise", help, format="%g %%")


def _about_the_samples(data: Measurements) -> None:
    known = f"{data.rate:.6g}, from the file" if data.rate else "unknown"
    controls.number(RATE, "Samples a second", "Needed to find mains hum.", format="%g", placeholder=known)
    help = "For angles: the value at which they wrap around, such as 360."
    controls.number(PERIOD, "Period", help, format="%g", placeholder="none")


def _preprocessing(data: Measurements, fill: bool) -> dict[str, Any]:
    """The arguments of `denoise` that every method and every column takes, without those that are off."""
    preprocessing = {"spikes": state.get(SPIKES), "hum": state.get(HUM), "rate": state.get(RATE) or data.rate}
    in_use = {name: value for name, value in preprocessing.items() if value}
    return {"nan_policy": "fill" if fill else "omit", **in_use}
