"""The map of SNR over wavelet and level, whose cells open on the Denoise page."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import streamlit as st

from pesl1_core import METHODS, add_noise
from pesl1_core.experiments.sweeps import wavelet_map
from pesl1_core.experiments.table1 import shift_options
from pesl1_core.methods.base import Method
from pesl1_core.validation import Array

from ..figures.comparison import map_figure
from ..figures.notation import named
from ..figures.sections import Chart, Section
from ..view import entrants, recipes, state
from ..view.scene import Scene
from ..view.settings import FORMULA, METHOD, NOISE_KIND
from ..widgets import render

WAVELETS = ("haar", "db2", "db4", "db8", "sym4", "sym8", "coif2", "bior4.4", "farras")
LEVELS = (1, 2, 3, 4, 5, 6, 7)
DRAWS = 6

_STAND_IN = "pes-wavelet"


def show(scene: Scene, method: Method, shifts: int | None) -> Section:
    """Draw the map, which waits for the end of a drag. Returns it for the report."""
    scene, method, shifts = state.at_rest("map", (scene, method, shifts))
    text = "" if "wavelet" in method.options else f"{named(method.name)} has no wavelet to choose. "
    method = METHODS[_STAND_IN] if text else method
    options = {"method": method.name, **shift_options(method, shifts)}

    scores = _scores(scene, method, **shift_options(method, shifts))
    row, column = divmod(int(scores.argmax()), len(LEVELS))
    wavelet, level = WAVELETS[row], LEVELS[column]
    best = f"The best, outlined, is {wavelet} with L = {level}, at {scores.max():.2f} dB."
    text += f"The output SNR of {named(method.name)} in dB, as the mean over {DRAWS} draws of noise. {best}"
    chart = Chart(
        "map", map_figure(scores, WAVELETS, LEVELS), f"A map of output SNR over wavelet and level. {best}"
    )
    section = Section("Which wavelet, and how deep?", text, [chart])

    render.section(
        replace(section, charts=(), text=f"{text} Click a cell to open its first draw on the Denoise page.")
    )
    render.chart(chart, on_click=lambda level, wavelet: _open(options, wavelet, level))
    st.button(
        f"Open {wavelet} with L = {level}", key="best-cell", on_click=_open, args=(options, wavelet, level)
    )
    return section


@lru_cache(maxsize=64)
def _scores(scene: Scene, method: Method, **options: Any) -> Array:
    seeds = range(scene.seed, scene.seed + DRAWS)
    draws = np.array([add_noise(scene.clean, scene.noise / 100, seed, kind=scene.kind) for seed in seeds])
    return wavelet_map(scene.clean, draws, method, WAVELETS, LEVELS, **options)


def _open(options: dict[str, Any], wavelet: str, level: int) -> None:
    """The Denoise page gets these settings and no others, so that it shows what the cell measured."""
    if wavelet in WAVELETS and level in LEVELS:
        settings = recipes.as_settings(options | {"wavelet": wavelet, "level": int(level)}, METHOD)
        formula = state.values_of(FORMULA) if entrants.takes_formula(options["method"]) else {}
        state.leave_for("Denoise", state.values_of([NOISE_KIND]) | settings | formula)
