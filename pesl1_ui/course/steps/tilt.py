"""Beyond the note: a slope for each band, chosen by SURE."""

from functools import lru_cache

import numpy as np

from pesl1_core.experiments.known_bands import KnownBand, Tilt, known_band, with_threshold
from pesl1_core.experiments.notation import decibels
from pesl1_core.experiments.questions import QUESTIONS

from ...figures import cone, theme
from ...figures.base import figure, line, points
from ...figures.sections import Chart
from ...view import state
from ...view.scene import Scene
from ...view.settings import NOISE, SIGNAL
from ...widgets import controls
from ..plots import along_signal, band_panel, estimate_panel
from ..settings import BAND, REVEAL, SLOPE
from ..step import Outcome, Prediction, Step
from . import shifts

_METHOD = "pes-sure"
_VOTES = (1, 0.1, 0.01, 0.001)
_STOPS = (*(round(k * 10.0**power, 4) for power in range(-3, 1) for k in (1, 1.5, 2, 3, 5, 7)), SLOPE.high)

TEXT = r"""
The note's ball holds only one average coefficient, so little of an edge survives. It is that small because the
cone is steep, and nothing forces its slope to be 1. Give it a slope
$\alpha$, so that $z \ge \alpha\lVert u\rVert_1$. The exact projection is still a soft threshold, at

$$
\theta = \alpha^2\, \lVert \operatorname{soft}(w, \theta)\rVert_1 .
$$

A flatter cone keeps more. The picture cuts the cone through the band's projection, and shows lengths as shares
of $\lVert w\rVert$. Your slope acts on one band; the others have a good slope already.

All shifts of a band are treated as one long band here. So $w_3$, which has 8 different shifts, has
$8 \times 128$ values, and with the mirrored ends a few more.
"""

REVEALED = r"""
The true error needs the clean signal. **Stein's unbiased risk estimate** (SURE) predicts it from the noisy band
and $\sigma$ alone. With $m$ survivors,

$$
\mathrm{SURE} = \lVert w - w_p\rVert^2 + (2m - K)\,\sigma^2 .
$$

The method **PES-ℓ1 tilted cone** (`pes-sure` in code and links) gives each band the slope with the least SURE: steep
for a band of noise, and flat for a band of signal. It lets SURE pick the wavelet too.

In plain words, this is SURE soft thresholding with cycle spinning, a classic, seen in the note's geometry. The
price of keeping the edges is that $\sigma$ is back.

**A plainer method can still beat it.** On piece-regular at 10 % noise, the hard threshold with shifts of [[shifts]]
scores higher. Every cone gives a *soft* threshold, which takes $\theta$ off each true edge; so $\theta$ must stay
low, and lets noise through. The hard rule leaves the edges whole, and averaging cancels its blips. (It was also told
the true $\sigma$.) The tilted cone wins on cusp, which has no jump, and on blocks, where it can switch to Haar's
wavelet.
"""


@lru_cache(maxsize=32)
def _sweep(scene: Scene, level: int) -> tuple[KnownBand, Tilt, list[Tilt]]:
    """The band, the method's own slope, and slopes over the slider's range and beyond it to that one."""
    result = scene.denoise(_METHOD)
    band, reported = known_band(scene.clean, result, level), result.bands[level - 1]
    chosen = band.cut(reported.threshold, reported.slope or 0.0)
    tilts = [band.tilt(slope) for slope in np.geomspace(SLOPE.low, SLOPE.high, 81)]
    return band, chosen, sorted([*tilts, chosen])


def _error_chart(key: str, tilts: list[Tilt], chosen: Tilt, yours: Tilt) -> Chart:
    slopes, _, _, sure, error = zip(*tilts, strict=True)
    colour = theme.method_style(_METHOD).colour
    traces = [
        line(slopes, error, "True error", theme.INK, width=1.5, dash="dot"),
        line(slopes, sure, "SURE", colour),
        points(
            [chosen.slope], [chosen.sure], "Least SURE", colour, symbol="diamond", size=12, showlegend=False
        ),
        points(
            [yours.slope], [yours.error], "Yours", theme.INK, symbol="circle-open", size=16, showlegend=False
        ),
    ]
    xaxis = theme.axis("Slope α", type="log", dtick=1, exponentformat="none")
    scale = {"type": "log", "dtick": 1} if max(error) > 4 and min(sure) > 0 else {}
    drawn = figure(traces, xaxis, theme.axis("Error (σ²)", **scale), height=220)
    return Chart(key, drawn, f"The band's error and SURE against the slope; SURE picks {chosen.slope:.2g}.")


def _cone_chart(band: KnownBand, yours: Tilt) -> Chart:
    alt = f"A cut through the cone of slope {yours.slope:g}, with the band on the floor and its projection."
    return Chart("tilted cone", cone.section_figure(*band.on_cone(yours)), alt)


def _best_vote(scene: Scene) -> str:
    band = _sweep(scene, state.get(BAND))[0]
    return f"{min(_VOTES, key=lambda slope: band.tilt(slope).error):g}"


def _verdict(scene: Scene, chosen: Tilt) -> str:
    tilted, notes = (decibels(scene.snr(scene.denoise(method).signal)) for method in (_METHOD, "pes-wavelet"))
    return (
        f" SURE picks **α = {chosen.slope:.2g}**, for **{tilted}**. On the same noise PES-ℓ1 wavelet has {notes}, "
        f"and the hard threshold of [[shifts]] has {decibels(shifts.usual_score(scene))}."
    )


def experiment(scene: Scene) -> Outcome:
    level = controls.segments(BAND, "Band", "Band 1 is the finest.")
    slope = controls.stops(SLOPE, "Slope α", "The note's cone has slope 1.", _STOPS)
    band, chosen, tilts = _sweep(scene, level)
    yours, colour = band.tilt(slope), theme.method_style(_METHOD).colour
    estimate = with_threshold(scene.noisy, scene.denoise(_METHOD), level, yours.threshold)
    plots = [
        band_panel(scene, band.noisy, yours.threshold, f"w<sub>{level}</sub>, all shifts", colour),
        estimate_panel(scene, estimate, "With your slope", colour, 120),
    ]
    signals = along_signal(scene, f"tilt {level}", plots, "The band at your slope, and the denoised signal.")
    small = [_cone_chart(band, yours)]
    score = decibels(scene.snr(estimate))
    result = f"With α = {slope:g} in band {level}, the signal scores **{score}**."
    if state.get(REVEAL):
        small.append(_error_chart(f"slopes {level} {scene.signal}", tilts, chosen, yours))
        result += _verdict(scene, chosen)
    return Outcome([small, [signals]], result, widths=(2, 3))


STEP = Step(
    key="tilt-the-cone",
    title="Tilt the cone",
    source="This step goes beyond the note. SURE thresholding is Donoho and Johnstone's (1995).",
    point="The note's cone is so steep that little of a band survives. Nothing forces its slope to be 1: "
    "a flatter cone has a lower threshold, and keeps more.",
    text=TEXT,
    try_it="Flatten the cone until the SNR is highest.",
    experiment=experiment,
    question=QUESTIONS["tilt-the-cone"],
    minutes=3,
    cue="Take the vote, flatten the cone, and reveal. Why can a hard threshold still win?",
    needs=("epigraph", "shifts"),
    owns=(SIGNAL, NOISE),
    prediction=Prediction(
        "Which of these slopes is best for this band?",
        [f"{slope:g}" for slope in _VOTES],
        _best_vote,
        "Stein's unbiased risk estimate, SURE, picks each band's slope, at the price of needing σ. But a cone's "
        "threshold is soft and shrinks the edges, so a hard one with shifts can score higher.",
        REVEALED,
    ),
)
