"""Choosing the number of levels from the spectrum: by eye as in the note, and as the library does."""

import numpy as np

from pesl1_core.bandwidth import Bandwidth
from pesl1_core.experiments.cuts import cut_errors, dyadic_errors, level_for, octave_powers
from pesl1_core.experiments.notation import decibels
from pesl1_core.experiments.questions import QUESTIONS

from ...figures import theme
from ...figures.base import Handle, Panel, Spec, line, points, stack
from ...figures.sections import Chart
from ...figures.spectrum import pi_over, spectrum_figure
from ...view import state
from ...view.scene import Scene
from ...view.settings import NOISE
from ...widgets import panels
from ..plots import along_signal, estimate_panel
from ..settings import LEVEL, LEVELS, OMEGA, REVEAL
from ..step import Outcome, Prediction, Step

_METHOD = "pes-wavelet"
_OCTAVES = LEVELS[-1] + 1
_STOPS = sorted({float(f"{stop:.2g}") for stop in np.geomspace(OMEGA.low, OMEGA.high, 80)})
_START = 0.7  # in units of π, and far from any answer
_WORTH_KEEPING = 2  # times the noise's power
_TALLEST_BAR = 6  # in σ²; a taller one would hide the difference between 1 and 2
_MID_OCTAVE = 0.7  # of the cut above it
_HEADROOM = 2.0  # over the best cut, or over doing nothing, which costs σ²

TEXT = r"""
One choice is left: the number of levels $L$. The low band $x_L$ holds the frequencies from 0 to about
$\pi/2^L$ and is kept. All that lies above this **cut** gets projected.

The note chooses by eye. It reads the signal's **bandwidth** $\omega_0$ off the spectrum, and takes the largest
$L$ with

$$
\pi/2^L > \omega_0 .
$$

But where does a signal end? White noise is a flat floor, and a signal with jumps fades into it over several
octaves. Where the two meet is far too high for a cut.

So weigh each octave. Its mean power $P$ is signal plus noise. Keep it, and you keep the noise $\sigma^2$. Drop it,
and you lose the signal, $P - \sigma^2$. So **an octave is worth keeping while its power is over twice the
noise's**:

$$
P > 2\sigma^2 .
$$

The bars show each octave's $P$. Put $\omega_0$ in the highest octave that is worth keeping.

That completes **PES-ℓ1 wavelet**: transform to level $L$, project each detail band, transform back, and
average over 10 shifts.
"""

REVEALED = r"""
A program has no eye, so this app **picks $L$ directly, without $\omega_0$**. It adds up the same two costs over
all frequencies, where $X$ is the magnitude of each. So every cut has an estimated error:

$$
\sum_{\text{below}} \hat\sigma^2 + \sum_{\text{above}} (X^2 - \hat\sigma^2).
$$

A wavelet transform can cut only at $\pi/2, \pi/4, \dots$, and the one with the least error gives $L$. Going down,
the error falls through each octave whose bar is below the line, and rises through the others. More noise lowers
the bars, and so raises $L$. Unlike the projection, this takes an estimate $\hat\sigma$ of the floor.
"""


def _omega() -> float:
    """The visitor's ω₀ over π. A link that gives only L puts it in that level's octave."""
    level = state.get(LEVEL)
    return state.get(OMEGA) or (_MID_OCTAVE / 2**level if level else _START)


def _power_panel(bandwidth: Bandwidth) -> Panel:
    """A bar across each octave, with its power written on it, and the line that it must clear."""
    powers, tops = octave_powers(bandwidth, _OCTAVES), 2.0 ** -np.arange(_OCTAVES)
    heights, traces = np.minimum(powers, _TALLEST_BAR), []
    for name, colour, chosen in (
        ("Worth keeping", theme.GREEN, powers > _WORTH_KEEPING),
        ("Mostly noise", theme.GREY, powers <= _WORTH_KEEPING),
    ):
        x = np.outer(tops[chosen], [0.51, 0.51, 0.98, 0.98]).ravel()
        y = np.outer(heights[chosen], [0, 1, 1, 0]).ravel()
        traces.append(line(x, y, name, colour, width=0, fill="tozeroy", showlegend=False, hoverinfo="skip"))
    texts = [f"{power:.3g}" if power < 1000 else "999+" for power in powers]
    written: Spec = {"mode": "text", "text": texts, "textfont": theme.FONT, "showlegend": False}
    traces.append(points(tops * _MID_OCTAVE, [_TALLEST_BAR - 1] * _OCTAVES, "Power", theme.INK, **written))
    traces.append(
        line([tops[-1] / 2, 1], [_WORTH_KEEPING] * 2, "2σ²", theme.INK, width=1.5, showlegend=False)
    )
    yaxis = theme.axis("P (σ²)", range=[0, _TALLEST_BAR], tickvals=[1, _WORTH_KEEPING], fixedrange=True)
    return Panel(traces, yaxis, 110, "<b>Power of each octave</b>: keep it if over 2σ²")


def _error_panel(bandwidth: Bandwidth) -> Panel:
    cuts, dyadic = 2.0 ** -np.array(LEVELS), dyadic_errors(bandwidth, LEVELS)
    errors, best = cut_errors(bandwidth), bandwidth.level - 1
    named: Spec = {
        "mode": "markers+text",
        "text": [f"L={level}" for level in LEVELS],
        "textposition": "top center",
    }
    traces = [
        line(bandwidth.frequencies[1:] / np.pi, errors[1:], "Every cut", theme.GREEN, showlegend=False),
        points(cuts, dyadic, "Dyadic cuts", theme.GREEN, size=9, showlegend=False, **named),
        points(
            [cuts[best]], [dyadic[best]], "Least", theme.INK, symbol="circle-open", size=18, showlegend=False
        ),
    ]
    span = [min(errors.min(), 0) - 0.1, _HEADROOM * max(dyadic[best], 1)]
    yaxis = theme.axis("Error (σ²)", range=span, nticks=4)
    return Panel(traces, yaxis, 110, "<b>Estimated error of every cut</b>")


def _spectrum_chart(scene: Scene, omega: float, level: int) -> Chart:
    spectrum = spectrum_figure(scene.bandwidth, None, _METHOD, octaves=_OCTAVES)
    xaxis, yaxis = spectrum["layout"]["xaxis"], spectrum["layout"]["yaxis"]
    span = 10.0 ** np.array(yaxis["range"])
    marks = [
        line([omega] * 2, span, "Your ω₀", theme.VERMILION, dash="dot", showlegend=False),
        line([2.0**-level] * 2, span, "Your cut", theme.BLUE, width=3),
    ]
    plots = [Panel([*spectrum["data"], *marks], yaxis, 170), _power_panel(scene.bandwidth)]
    alt = f"The noisy spectrum, with your ω₀ at {omega:.2g}π and its cut at {pi_over(level)}."
    powers = ", ".join(f"{power:.3g}" for power in octave_powers(scene.bandwidth, _OCTAVES))
    alt += f" From the top octave down, the powers are {powers} times the noise's."
    if state.get(REVEAL):
        plots.append(_error_panel(scene.bandwidth))
        alt += f" Of the dyadic cuts, {pi_over(scene.bandwidth.level)} has the least estimated error."
    handle = Handle("omega", "Bandwidth ω₀", f"ω₀ = {omega:.2g}π", "x", "y", omega, _STOPS, theme.VERMILION)
    return Chart(f"spectrum {scene.signal}", stack(plots, xaxis), alt, [handle])


def _result(scene: Scene, omega: float, level: int) -> str:
    yours, its = (decibels(scene.snr(scene.denoise(_METHOD, level=each).signal)) for each in (level, None))
    cut = f"The lowest cut above your ω₀ = {omega:.2g}π is {pi_over(level)}, so"
    if omega >= 2.0**-level:
        cut = f"No cut lies above your ω₀ = {omega:.2g}π, so take"
    chosen = f" The least estimated error is at **L = {scene.bandwidth.level}**, which scores {its}."
    return f"{cut} **L = {level}**, which scores {yours}.{chosen * state.get(REVEAL)}"


def experiment(scene: Scene) -> Outcome:
    panels.noise()
    omega = _omega()
    level = level_for(omega * np.pi)
    estimate = scene.denoise(_METHOD, level=level).signal
    plot = estimate_panel(scene, estimate, f"Your L = {level}", theme.method_style(_METHOD).colour, 100)
    denoised = along_signal(scene, "level", [plot], f"The signal denoised with {level} levels.")
    return Outcome(
        [[_spectrum_chart(scene, omega, level)], [denoised]],
        _result(scene, omega, level),
        widths=(5, 3),
        on_drag=lambda _, stop: state.put(OMEGA, stop),
    )


STEP = Step(
    key="level",
    title="L from the spectrum",
    source="In the note: the section on decomposition levels, and Fig. 6, at 10, 20 and 30 % noise.",
    point=r"The low band keeps all below the cut $\pi/2^L$, the lowest cut above the bandwidth ω₀. By eye: an "
    "octave is worth keeping while its power is over twice the noise's.",
    text=TEXT,
    try_it="Drag ω₀ to the rightmost octave whose bar clears the line.",
    experiment=experiment,
    question=QUESTIONS["level"],
    minutes=4,
    cue="Let the class place ω₀, take the vote, and reveal. Why twice the noise's power?",
    needs=("filter-bank",),
    prediction=Prediction(
        "Which L will the app choose from this spectrum?",
        [str(level) for level in LEVELS],
        lambda scene: str(scene.bandwidth.level),
        "The app adds up the noise kept and the signal lost for each cut, and takes the best. That cut gives up "
        "the octaves with less signal than noise, even if they stand above the floor.",
        REVEALED,
    ),
    shared=(NOISE,),
)
