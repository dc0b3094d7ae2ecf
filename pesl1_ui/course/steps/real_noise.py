"""Noise that is not white, and the way to one's own data."""

from dataclasses import replace

import streamlit as st

from pesl1_core import METHODS
from pesl1_core.experiments.known_bands import band_noise
from pesl1_core.experiments.notation import decibels
from pesl1_core.experiments.questions import QUESTIONS
from pesl1_core.results import Result
from pesl1_core.signals import RATE

from ...figures import theme
from ...figures.base import Panel, bars, figure, line
from ...figures.notation import options_in_words
from ...figures.sections import Chart
from ...view import state
from ...view.scene import Scene
from ...view.settings import NOISE, SIGNAL
from ...widgets import controls
from ..plots import along_signal, estimate_panel
from ..settings import ADVICE, KIND
from ..step import Outcome, Step

_LEVEL = 5
_WHITE_ONLY, _METHOD = "pes-sure", "adaptive"

TEXT = r"""
So far the noise had one $\sigma$, the same in each band and at each moment:

$$
\sigma_1 = \sigma_2 = \dots = \sigma_L .
$$

Real instruments break that rule in several ways.

- **Coloured** and **band-limited** noise has passed a filter, and is weak in the finest band.
- **Counts** of photons or particles are noisier where the signal is higher.
- **Impulsive** noise is rare spikes, as sparse as the edges that we set out to keep.
- **Hum** from the mains is a steady tone, here 50 Hz.

A method that assumes white noise takes much of this for signal, and keeps it. The **adaptive blend** (`adaptive` in
code and links) first works out what the noise is, and then blends several estimates. But the data cannot always
decide: a spike or a slow wiggle may be just what you are measuring. Then it removes little, and tells you what to
try. Hardest is noise that fills only the signal's own frequencies.
"""


def _bands_chart(scene: Scene) -> Chart:
    sigmas, assumed = band_noise(scene.clean, scene.noisy, _LEVEL), scene.denoise(_WHITE_ONLY).sigma
    bands = list(range(1, _LEVEL + 1))
    traces = [
        bars(bands, sigmas, "True", theme.GREY),
        line([0.5, _LEVEL + 0.5], [assumed] * 2, "Assumed", theme.INK, dash="dash"),
    ]
    drawn = figure(traces, theme.axis("Band", dtick=1), theme.axis("σ of the noise"), height=200)
    alt = f"The noise's σ in bands 1 to {_LEVEL} is {', '.join(f'{sigma:.2g}' for sigma in sigmas)}."
    return Chart("band noise", drawn, f"{alt} Taken for white, it is estimated at {assumed:.2g}.")


def _adaptive(scene: Scene) -> Result:
    """The adaptive blend with what it reports, and a switch to follow its advice."""
    first = scene.denoise(_METHOD, rate=RATE)
    advised = {name: value for each in first.advice for name, value in each.options.items()}
    follow = advised and state.get(ADVICE)
    result = scene.denoise(**{"method": _METHOD, "rate": RATE, **advised}) if follow else first
    said = [f"**The adaptive blend reports:** {result.noise.text}"]
    if scene.kind == "counts" and result.noise.kind != "counts":
        said[0] = f"**The adaptive blend** sees these counts in other units, and reports: {result.noise.text}"
    if advice := [each.text for each in first.advice if not (follow or each.text in result.noise.text)]:
        said.append(f"**Its advice:** {' '.join(advice)}")
    st.container(key="result-advice").markdown("  \n".join(said))
    if advised:
        controls.toggle(
            ADVICE, f"Follow its advice: {options_in_words(advised)}", "Run it again with this option."
        )
    return result


def experiment(white: Scene) -> Outcome:
    scene = replace(white, kind=controls.select(KIND, "Kind of noise", "All have the same overall σ."))
    result = _adaptive(scene)
    results = scene.denoise(_WHITE_ONLY), result
    noise = line(None, scene.noisy - scene.clean, "Noise", theme.FAINT, width=1, showlegend=False)
    plots = [Panel([noise], theme.axis("Value", nticks=3), 70, "<b>The noise alone</b>")]
    for each in results:
        colour = theme.method_style(each.method).colour
        plots.append(estimate_panel(scene, each.signal, METHODS[each.method].label, colour, 90))
    signals = along_signal(scene, "real noise", plots, "The noise, and the estimates of the two methods.")
    before, assuming, found = (
        decibels(scene.snr(x)) for x in (scene.noisy, *(each.signal for each in results))
    )
    return Outcome(
        [[signals], [_bands_chart(scene)]],
        f"The input has {before}. PES-ℓ1 tilted cone, which assumes white noise, reaches **{assuming}**. The "
        f"adaptive blend reaches **{found}**.",
        widths=(2, 1),
    )


STEP = Step(
    key="real-noise",
    title="When the noise is not white",
    source="This step goes beyond the note.",
    point="Real noise is seldom the same in every band and at every moment. The adaptive blend, which the page "
    "Your data uses, first works out what the noise is. Where the data cannot decide, it asks.",
    text=TEXT,
    try_it="Go through the kinds of noise. Where there is advice, follow it.",
    experiment=experiment,
    question=QUESTIONS["real-noise"],
    minutes=3,
    cue="Choose hum, and follow the advice. Why ask before removing it?",
    needs=("filter-bank",),
    owns=(SIGNAL, NOISE),
)
