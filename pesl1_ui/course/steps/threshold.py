"""Soft and hard thresholding."""

from functools import lru_cache

import numpy as np

from pesl1_core.experiments.known_bands import split, threshold_details
from pesl1_core.experiments.notation import decibels
from pesl1_core.experiments.questions import QUESTIONS, goals
from pesl1_core.experiments.questions.forms import Goal
from pesl1_core.thresholds import MODES, shrink
from pesl1_core.validation import Array

from ...figures import theme
from ...figures.base import figure, line, points
from ...figures.sections import Chart
from ...view import state
from ...view.scene import Scene
from ...widgets import controls
from ..plots import along_signal, band_panel, estimate_panel, true_sigma
from ..settings import MODE, THETA
from ..step import Outcome, Step

_LEVEL, _BAND = 5, 3
_THETAS = np.linspace(THETA.low, THETA.high, 61)

TEXT = r"""
If the signal is in a few large coefficients and the noise is in many small ones, remove the small ones.
Pick a **threshold** $\theta$ and set every detail coefficient within $\pm\theta$ to zero.

**Hard** thresholding leaves the others as they are. **Soft** thresholding also pulls them towards zero by
$\theta$, so that its rule has no jump:

$$
\operatorname{soft}(w, \theta) = \operatorname{sign}(w) \max(|w| - \theta,\, 0).
$$

Transform, threshold, transform back: that is wavelet denoising. Everything now hangs on $\theta$. Too low,
and noise stays. Too high, and edges go with it.

The classic choice, Donoho and Johnstone's *universal* threshold, is about the largest value that $N$ samples
of noise reach:

$$
\theta = \gamma\,\sigma \sqrt{2 \ln N},
$$

with a constant $\gamma$ near 1. (The note divides $x$, and so $\theta$, by $\sqrt N$.) It needs $\sigma$,
which a real measurement does not come with.
"""


def _estimate(scene: Scene, theta: float, mode: str) -> Array:
    return threshold_details(scene.noisy, _LEVEL, theta * true_sigma(scene), mode)


@lru_cache(maxsize=32)
def _scores(scene: Scene, mode: str) -> Array:
    return np.array([scene.snr(_estimate(scene, theta, mode)) for theta in _THETAS])


def _rule_chart(theta: float, mode: str) -> Chart:
    reach = THETA.high + 1
    x = np.array([-reach, -theta - 1e-9, -theta, theta, theta + 1e-9, reach])
    traces = [
        line(x, x, "Unchanged", theme.GREY, width=1, dash="dot"),
        line(x, shrink(x, theta, mode), mode.capitalize(), theme.BLUE, width=2.5),
    ]
    drawn = figure(traces, theme.axis("Coefficient in (σ)"), theme.axis("Out (σ)"), height=190)
    return Chart("rule", drawn, f"The {mode} rule, which gives zero between ±{theta:g} σ.")


def _score_chart(scene: Scene, theta: float, score: float) -> Chart:
    traces = [
        line(_THETAS, _scores(scene, mode), mode.capitalize(), theme.INK, width=1.5, dash=dash)
        for mode, dash in zip(MODES, ("solid", "dash"), strict=True)
    ]
    traces.append(points([theta], [score], "Yours", theme.BLUE, size=11, showlegend=False))
    drawn = figure(traces, theme.axis("Threshold θ (σ)"), theme.axis("SNR (dB)"), height=190)
    return Chart(
        f"scores {scene.signal}", drawn, "The SNR against the threshold, for the soft and hard rules."
    )


def goal(seed: int, scene: Scene) -> Goal:
    mode, theta = state.get(MODE), state.get(THETA)
    scores = {rule: _scores(scene, rule) for rule in MODES}
    return goals.beat_a_score(seed, _THETAS, scores, mode, theta, scene.snr(_estimate(scene, theta, mode)))


def experiment(scene: Scene) -> Outcome:
    mode = controls.segments(MODE, "Rule", "What happens to the survivors.", format_func=str.capitalize)
    help = f"One threshold for all {_LEVEL} detail bands, as a multiple of the true σ."
    theta = controls.slider(THETA, "Threshold θ", help, step=0.1, format="%.1f σ")
    estimate = _estimate(scene, theta, mode)
    score, scores = scene.snr(estimate), _scores(scene, mode)
    band, name = split(scene.noisy, _LEVEL)[_BAND - 1], f"Band w<sub>{_BAND}</sub>"
    plots = [
        band_panel(scene, band, theta * true_sigma(scene), name, theme.BLUE, mode),
        estimate_panel(scene, estimate, "Transformed back", theme.BLUE, 120),
    ]
    signals = along_signal(scene, "threshold", plots, "One band before and after, and the denoised signal.")
    return Outcome(
        [[signals], [_rule_chart(theta, mode), _score_chart(scene, theta, score)]],
        f"Your threshold scores **{decibels(score)}**. The best {mode} threshold on this slider scores "
        f"{decibels(scores.max())}, but finding it takes the clean signal.",
        widths=(3, 2),
    )


STEP = Step(
    key="threshold",
    title="Soft and hard thresholding",
    source="In the note: Eqs. 2 and 4, and Fig. 2.",
    point="Transform, set the detail coefficients within ±θ to zero, and transform back. If θ is too low, "
    "noise stays. If it is too high, the edges go with the noise.",
    text=TEXT,
    try_it="Slide θ from one end to the other. Then switch the rule.",
    experiment=experiment,
    question=QUESTIONS["threshold"],
    minutes=3,
    cue="Take θ to 0, then raise it until the class says stop. What goes with the noise?",
    needs=("filter-bank",),
    goal=goal,
)
