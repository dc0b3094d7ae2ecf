"""What the projection contributes, and what the choice of L does."""

from functools import cache, lru_cache

import numpy as np
import streamlit as st

from pesl1_core import denoise
from pesl1_core.experiments.notation import decibels, gain
from pesl1_core.experiments.questions import QUESTIONS
from pesl1_core.experiments.table1 import table_mean
from pesl1_core.projections import PROJECTIONS
from pesl1_core.results import Result

from ...figures import theme
from ...figures.base import Panel, Spec, figure, line, points
from ...figures.sections import Chart
from ...view import state
from ...view.scene import Scene
from ...view.settings import NOISE, SIGNAL
from ...widgets import controls, render
from .. import widgets
from ..plots import along_signal, estimate_panel, noisy_line
from ..settings import LEVELS, PROJECTION, REVEAL
from ..step import Outcome, Prediction, Step

_METHOD, _TRIALS = "pes-wavelet", 20
_VOTES = ("Nearly all", "About half", "Hardly any")
_NAMES = {"two-step": "Two-step", "exact": "Exact", "none": "Off"}
_STYLES = {
    "two-step": theme.method_style(_METHOD),
    "exact": theme.Style(theme.GREEN, "diamond-open", "dash"),
    "none": theme.Style(theme.INK, "x-thin-open", "dot"),
}

TEXT = r"""
A good way to understand a method is to switch a part off. PES-ℓ1 wavelet has two parts: the cut at $\pi/2^L$,
and the projection, which decides what to keep above the cut. Without the projection, every detail band is set
to zero:

$$
(w_1, \dots, w_L,\; x_L) \;\longrightarrow\; (0, \dots, 0,\; x_L).
$$

What is left is a plain low-pass filter.
"""

REVEALED = r"""
Look again at the radius: $d = \lVert w\rVert_1/(K + 1)$ is about the mean magnitude. All the survivors
together may add up to just *one* average coefficient, so only a handful survive, and little is left of each.

So little changes without them. **The note's methods are close to well-chosen low-pass filters, and their
$L$ matters more than their $\theta$.**

The authors' scores for both methods can be reproduced, and they show how much a well-placed cut-off is worth.
Their geometric idea is fruitful too, and [[tilt-the-cone]] builds on it. But the credit for those scores goes
mostly to the filters.
"""


@cache
def _table() -> list[dict[str, str]]:
    methods = {"Wavelet": "pes-wavelet", "Pyramid": "pes-pyramid"}
    return [
        {"Table 1's mean": label}
        | {name: f"{table_mean(each, _TRIALS, projection=projection):.2f}" for name, each in methods.items()}
        for projection, label in _NAMES.items()
    ]


def table() -> None:
    if state.get(REVEAL):
        render.table(_table())
        st.caption(f"SNR in dB, with the authors' settings and {_TRIALS} draws a row.")


@lru_cache(maxsize=96)
def _scores(scene: Scene, projection: str) -> list[float]:
    results = (denoise(scene.noisy, _METHOD, level=level, projection=projection) for level in LEVELS)
    return [scene.snr(result.signal) for result in results]


def _sweep_chart(scene: Scene, level: int, score: float) -> Chart:
    traces = []
    for projection in PROJECTIONS:
        colour, symbol, dash = _STYLES[projection]
        look: Spec = {"mode": "lines+markers", "marker": {"symbol": symbol, "size": 7}}
        traces.append(line(LEVELS, _scores(scene, projection), _NAMES[projection], colour, dash=dash, **look))
    traces.append(
        points([level], [score], "Yours", theme.INK, symbol="circle-open", size=20, showlegend=False)
    )
    drawn = figure(traces, theme.axis("Levels L", dtick=1), theme.axis("SNR (dB)"), height=250)
    alt = "The SNR against L, with the two-step projection, the exact one, and none."
    return Chart(f"sweep {scene.signal}", drawn, alt)


def _revealed(scene: Scene, result: Result, estimate: Panel) -> Outcome:
    level = result.level or scene.bandwidth.level
    off = scene.denoise(_METHOD, level=level, projection="none")
    added = line(
        None, result.signal - off.signal, "Added", _STYLES["two-step"].colour, width=1.5, showlegend=False
    )
    plots = [estimate, Panel([added], theme.axis("Value"), 100, "<b>What the projection adds</b>")]
    alt = "The denoised signal, and at the same scale the part of it that comes from the projection."
    on, without = _scores(scene, "two-step"), _scores(scene, "none")
    return Outcome(
        [
            [along_signal(scene, "added", plots, alt, linked_y=True)],
            [_sweep_chart(scene, level, scene.snr(result.signal))],
        ],
        f"At L = {level}, the note's projection changes the SNR by "
        f"**{decibels(gain(without[level - 1], on[level - 1]), '+')}**. Between the best L and the worst lie "
        f"**{decibels(float(np.ptp(on)))}**.",
        widths=(3, 2),
    )


def experiment(scene: Scene) -> Outcome:
    help = "Off sets every detail band to zero."
    projection = controls.segments(PROJECTION, "Projection", help, format_func=_NAMES.get)
    result = scene.denoise(_METHOD, level=widgets.level(), projection=projection)
    name = f"{_NAMES[projection]}, L = {result.level}"
    estimate = estimate_panel(scene, result.signal, name, _STYLES["two-step"].colour, 100)
    if state.get(REVEAL):
        return _revealed(scene, result, estimate)
    plot = estimate._replace(traces=[noisy_line(scene), *estimate.traces], height=220)
    before, after = (scene.snr(x) for x in (scene.noisy, result.signal))
    return Outcome(
        [[along_signal(scene, "vote", [plot], "The noisy signal and its estimate.")]],
        f"The SNR goes from {decibels(before)} to {decibels(after)}, a gain of **{decibels(gain(before, after))}**.",
    )


STEP = Step(
    key="what-works",
    title="What does the work?",
    source="This step goes beyond the note.",
    point="The method has two parts: the cut, and the projection of the bands above it. Switch the "
    "projection off, and a plain low-pass filter is left.",
    text=TEXT,
    below_text=table,
    try_it="After your vote, switch the projection off. Then change L.",
    experiment=experiment,
    question=QUESTIONS["what-works"],
    minutes=3,
    cue="Take the vote, switch the projection off, and reveal. What matters more, L or θ?",
    needs=("two-steps", "level"),
    owns=(SIGNAL, NOISE),
    prediction=Prediction(
        "How much of the gain is lost without the projection?",
        _VOTES,
        lambda _: _VOTES[-1],
        "The projection adds little, since its ball holds only one average coefficient. The note's methods are "
        "close to well-chosen low-pass filters, and L matters more than θ.",
        REVEALED,
    ),
)
