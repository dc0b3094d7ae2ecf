"""Why one shift leaves artefacts, and what averaging does."""

from functools import lru_cache

import numpy as np

from pesl1_core.experiments.known_bands import threshold_shifted
from pesl1_core.experiments.notation import decibels
from pesl1_core.experiments.questions import QUESTIONS
from pesl1_core.validation import Array

from ...figures import theme
from ...figures.base import figure, line, points
from ...figures.sections import Chart
from ...view.scene import Scene
from ...widgets import controls
from ..plots import along_signal, error_panel, estimate_panel, true_sigma
from ..settings import COPIES
from ..step import Outcome, Step

_LEVEL, _THETA = 5, 3
_COUNTS = np.arange(1, 2**_LEVEL + 1)

TEXT = rf"""
The wavelets of band $j$ stand on a grid, $2^j$ samples apart. A jump may fall in the middle of one, which
gives one large coefficient, or between two, which gives two smaller ones that the threshold may remove.

So the result depends on where the signal happens to start. What is wrongly removed, or wrongly kept, shows up
in the shape of a wavelet: ripples beside the jumps, and stray blips.

The cure is to shift $x$ by $s$ samples, denoise it, shift it back, and average $S$ such copies:

$$
\hat v = \frac1S \sum_{{s=0}}^{{S-1}} \text{{shift}}_{{-s}}\, \text{{denoise}}(\text{{shift}}_s\, x).
$$

The signal is the same in every copy and the artefacts are not, so they partly cancel. This is called **cycle
spinning**. It costs time, and it helps most wavelet methods; remember that when methods are compared.

Here the denoiser is a hard threshold at ${_THETA}\sigma$ with $L = {_LEVEL}$. A shift of $2^L = {2**_LEVEL}$ moves
every band by whole places and so changes nothing: there are only that many different copies.
"""


@lru_cache(maxsize=8)
def _copies(scene: Scene) -> tuple[Array, Array]:
    """The estimate from each shift, and the average of all up to it."""
    theta = _THETA * true_sigma(scene)
    each = np.array([threshold_shifted(scene.noisy, count - 1, _LEVEL, theta, "hard") for count in _COUNTS])
    return each, each.cumsum(axis=0) / _COUNTS[:, None]


def usual_score(scene: Scene) -> float:
    """The SNR that this step shows when it opens, for a later step to compare with."""
    return scene.snr(_copies(scene)[1][COPIES.default - 1])


def _score_chart(scene: Scene, alone: list[float], averaged: list[float], count: int) -> Chart:
    traces = [
        points(_COUNTS, alone, "One shift", theme.ORANGE, size=6),
        line(_COUNTS, averaged, "Average", theme.BLUE),
        points([count], [averaged[count - 1]], "Yours", theme.BLUE, size=13, showlegend=False),
    ]
    drawn = figure(traces, theme.axis("Copies S"), theme.axis("SNR (dB)"), height=200)
    return Chart(f"copies {scene.signal}", drawn, "The SNR of each shifted copy, and of their average.")


def experiment(scene: Scene) -> Outcome:
    count = controls.slider(COPIES, "Copies S", "The shifts 0 to S − 1 are averaged.")
    each, averages = _copies(scene)
    alone, averaged = ([scene.snr(estimate) for estimate in rows] for rows in (each, averages))
    plots = [
        estimate_panel(scene, each[count - 1], f"Shift {count - 1} alone", theme.ORANGE, 80),
        error_panel(scene, each[count - 1], theme.ORANGE, 70),
        estimate_panel(scene, averages[count - 1], f"Average of {count}", theme.BLUE, 80),
        error_panel(scene, averages[count - 1], theme.BLUE, 70),
    ]
    alt = f"The estimate and its error at one shift, and averaged over {count}."
    return Outcome(
        [[along_signal(scene, "shifts", plots, alt)], [_score_chart(scene, alone, averaged, count)]],
        f"A single shift scores from {decibels(min(alone))} to {decibels(max(alone))}, by luck alone. The "
        f"average of {count} scores **{decibels(averaged[count - 1])}**.",
        widths=(5, 3),
    )


STEP = Step(
    key="shifts",
    title="Shift, denoise, average",
    source="The note's text has no shifts, but its scripts do. The idea is Coifman and Donoho's (1995).",
    point="Wavelets stand on a grid, so the artefacts depend on where the signal starts. Denoise shifted "
    "copies and average them: the signal stays, and the artefacts partly cancel.",
    text=TEXT,
    try_it="Take S down to 1, then add copies. Watch the errors jump about for one shift, and shrink in the average.",
    experiment=experiment,
    question=QUESTIONS["shifts"],
    minutes=3,
    cue="Start from one copy, and add more. Why does the average beat every copy?",
    needs=("threshold",),
)
