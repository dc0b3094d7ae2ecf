"""The result as files, and as Python that gives the same numbers."""

import re
from functools import partial
from pathlib import PurePath

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from ..widgets import downloads
from . import limits
from .analysis import ColumnResult
from .choices import Choices
from .script import script
from .writing import csv_file, wav_file


def buttons(choices: Choices, outcomes: list[ColumnResult], place: DeltaGenerator) -> None:
    """Put the downloads of the result in `place`. `outcomes` are those of the chosen columns."""
    data, stem = choices.data, _stem(choices)
    pairs = [(column, each.denoised) for column, each in zip(choices.columns, outcomes, strict=True)]
    intervals, noisy = [each.interval for each in outcomes], [each.noisy for each in outcomes]
    is_filled = choices.preprocessing["nan_policy"] == "fill"
    with place:
        make = partial(csv_file, data.axis, pairs, intervals, noisy, is_filled)
        lane = limits.lane_for(data.rows * len(pairs))
        downloads.button("Download CSV", make, f"{stem}-denoised.csv", "text/csv", lane=lane, key="own-csv")
        if not data.layout.rate:
            return
        make, lane = partial(wav_file, data, pairs), limits.lane_for(data.rows * len(data.columns))
        downloads.button("Download WAV", make, f"{stem}-denoised.wav", "audio/wav", lane=lane, key="own-wav")
    if any(np.nanmax(np.abs(denoised)) > 1 for _, denoised in pairs):
        st.caption(
            "Some denoised samples are beyond full scale. The WAV file may clip them; the CSV does not."
        )


def python(choices: Choices) -> None:
    source, code = choices.source, script(choices)
    with st.expander("The same in Python"):
        st.code(code, wrap_lines=True)
        st.caption(
            "Run it in the folder that holds the input. For many files, or larger ones, use `pesl1 denoise`."
        )
        with st.container(horizontal=True):
            downloads.button("Download Python", lambda: code, f"denoise-{_stem(choices)}.py", "text/x-python")
            if source.origin != "upload":
                mime = {"example": "text/csv", "paste": "text/plain", "recording": "audio/wav"}[source.origin]
                downloads.button("Download the input", lambda: source.content, source.name, mime)


def _stem(choices: Choices) -> str:
    """The file's name without its extension, in characters that are safe in another file's name."""
    return re.sub(r"[^\w.-]+", "_", PurePath(choices.source.name).stem)[:80].strip("._-") or "data"
