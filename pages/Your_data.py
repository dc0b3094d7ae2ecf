"""The Your data page: denoise the visitor's own measurements, with the result and its download on one screen."""

from pathlib import Path

import streamlit as st

from pesl1_ui import your_data
from pesl1_ui.widgets import frame, render
from pesl1_ui.your_data import (
    alternatives,
    audio,
    comparison,
    details,
    diagnosis,
    exports,
    reading,
    results,
    settings,
    signal_view,
    source,
    stretches,
    toolbar,
)

frame.open_page("Your data", "Denoise your own measurements", settings.PARAMS)
render.style(Path(your_data.__file__).with_name("page.css"))

# The page is laid out first and filled afterwards, since the controls at the bottom say how to read the file.
screen, pictures, folds = st.container(key="screen", gap=None), st.container(), st.container(gap="xsmall")

with screen:
    file = source.choose()
    data, overrides = reading.read(file, folds)
    choices, download_place = toolbar.ask(file, overrides, data)
    choices, analysis = results.of_shown(choices)
    warning_place = diagnosis.status(choices, analysis)
    audio.draw(choices, analysis.outcome)
    signal_view.draw(choices, analysis)
    stretches.fields(choices)
    outcomes = results.of_columns(choices, analysis.outcome, warning_place)
    diagnosis.other_columns(choices, outcomes, warning_place)
    exports.buttons(choices, outcomes, download_place)

with pictures:
    alternatives.draw(choices, analysis)

with folds:
    details.residual(choices, analysis)
    details.method(analysis)
    comparison.draw(choices)
    exports.python(choices)
    details.limits_and_privacy()
