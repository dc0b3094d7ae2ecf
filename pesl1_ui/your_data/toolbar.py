"""The controls above the chart. Those that a file has no use for are left out."""

from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pesl1_core.files import Column, Measurements
from pesl1_core.files.request import Overrides
from pesl1_core.validation import MIN_LENGTH

from ..view import recipes, state
from ..view.settings import INTERVAL
from ..widgets import controls, panels
from . import limits, reading, stretches
from .choices import Choices, usable
from .settings import ADDED_NOISE, FILL, HUM, METHOD, PERIOD, PREPROCESSING, RATE, SPIKES
from .source import Source

_FIRST_COLUMNS = 8


def ask(source: Source, overrides: Overrides, data: Measurements) -> tuple[Choices, DeltaGenerator]:
    """Draw the controls. Returns the choices, and the place in the toolbar for the downloads."""
    key = f"{source.serial}-{hash(overrides):x}"
    with st.container(horizontal=True, vertical_alignment="bottom", key="toolbar"):
        if data.tables:
            reading.table_choice(source, data)
        shown = _column_on_show(data, key)
        is_complex = np.iscomplexobj(shown.values)
        part = st.selectbox("Part on show", ("real", "imaginary")) if is_complex else "real"
        error_bars = _error_bars(data, shown, key)
        method = panels.method(METHOD)
        _hum()
        toggles = st.container(width="content", gap=None, key="toggles")
        actions = st.container(horizontal=True, width="content", gap="xsmall", key="actions")
    with actions.popover("More settings"), st.container(horizontal=True, key="more"):
        columns = _columns(data, shown, error_bars, key)
        added = _added_noise()
        panels.option_controls(method)
        _about_the_samples(data)
    with toggles:
        fill, interval = _toggles(has_gaps=any(column.missing for column in columns))

    length = data.rows - max(column.missing for column in columns)
    options, notices = recipes.current(method, max(length, MIN_LENGTH))
    if limits.lane_for(data.rows * len(columns)):  # too slow to follow a drag
        options, added = state.at_rest("your data", (options, added))
    if left_out := [each for each in data.signals if each not in (*columns, *error_bars.values())]:
        notices.append(f"Signal columns that the download leaves out: {len(left_out)}. See More settings.")
    choices = Choices(
        source=source,
        overrides=overrides,
        data=data,
        reading=key,
        columns=columns,
        shown=shown,
        part=part,
        method=method,
        options=options,
        preprocessing=_preprocessing(data, fill),
        added=added,
        error_bars={each.name: error_bars[each.name] for each in columns if each.name in error_bars},
        noise_rows=stretches.noise_rows(),
        interval=interval,
        notices=tuple(notices),
    )
    return usable(choices), actions


def _labels(data: Measurements) -> dict[str, str]:
    """Each name with its number, since long names often differ only at the ends that a control cuts off."""
    return {column.name: f"{column.number}: {column.name}" for column in data.columns}


def _column_on_show(data: Measurements, key: str) -> Column:
    if len(data.columns) == 1:
        return data.columns[0]
    labels, first = _labels(data), data.columns.index(data.signals[0])
    name = st.selectbox(
        "Column on show", labels, first, labels.__getitem__, key=f"shown-{key}", persist_state="session"
    )
    return data.column(name)


def _error_bars(data: Measurements, shown: Column, key: str) -> dict[str, Column]:
    """Ask for the error bars of the column on show. Returns those of every column that has any, by its name."""
    chosen: dict[str, str | None] = st.session_state.setdefault(f"error-bars-{key}", {})
    labels = {name: label for name, label in _labels(data).items() if name != shown.name}
    if labels and not data.layout.rate:  # the other channels of a sound are no error bars
        chosen[shown.name] = st.selectbox(
            "Error bars",
            labels,
            index=None,
            format_func=labels.__getitem__,
            placeholder="none",
            help="A column that gives one standard deviation for each value of the column on show.",
            key=f"error-bars-{key}-{shown.number}",
            persist_state="session",
        )
    return {name: data.column(bars) for name, bars in chosen.items() if bars is not None}


def _columns(data: Measurements, shown: Column, error_bars: dict[str, Column], key: str) -> list[Column]:
    """The columns to denoise and download, in the file's order."""
    if len(data.columns) == 1:
        return [shown]
    labels, most = _labels(data), limits.samples_at_a_time() // data.rows
    names = st.multiselect(
        "Columns to download",
        labels,
        [column.name for column in data.signals[: min(most, _FIRST_COLUMNS)]],
        format_func=labels.__getitem__,
        max_selections=most if most < len(data.columns) else None,
        help=f"Up to {limits.samples_at_a_time():,} samples at a time. The column on show is always among them.",
        key=f"columns-{key}",
        persist_state="session",
    )
    others = [each for each in map(data.column, names) if each not in (shown, *error_bars.values())]
    return sorted([shown, *others][:most], key=lambda column: column.number)


def _hum() -> None:
    st.selectbox(
        "Remove hum",
        ["off", *HUM.choices],
        format_func=lambda hum: "No" if hum == "off" else f"{hum} Hz",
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
    """The arguments of `denoise` that every method takes, without those that are off."""
    preprocessing = {name: state.get(param) for name, param in PREPROCESSING.items()}
    preprocessing["rate"] = preprocessing["rate"] or data.rate
    in_use = {name: value for name, value in preprocessing.items() if value}
    return {"nan_policy": "fill" if fill else "omit", **in_use}
