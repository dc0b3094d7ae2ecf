"""The wavelet transform, and why it tells signal from noise."""

from typing import Any

import numpy as np

from pesl1_core.experiments.known_bands import band_noise, energy_in_largest, split
from pesl1_core.experiments.questions import QUESTIONS
from pesl1_core.validation import Array

from ...figures import theme
from ...figures.base import Panel, line
from ...view import state
from ...view.scene import Scene
from .. import diagrams, widgets
from ..plots import gallery, positions, true_sigma
from ..settings import LEVEL
from ..step import Outcome, Step

_DEFAULT_LEVEL = 3
_FEW = 0.05
_BANDS_IN_SCALE = 3  # a scale that held the deeper bands too would hide the noise
_HEADROOM = 1.08

TEXT = r"""
Nobody computes the coefficients wavelet by wavelet. As with Haar's sums and differences, a **low-pass** and a
**high-pass** filter split $x$, every other value of each is kept (↓2), and the low band is split again, $L$
times in all:

$$
x \;\longleftrightarrow\; (w_1, w_2, \dots, w_L,\; x_L).
$$

Each band holds one octave; $\pi$ is the fastest frequency that samples can show. The clean signal's **detail
bands** $w_j$ are sparse, the first ones most of all. The noise has the same $\sigma$ in each, because the
transform is orthonormal. They are all drawn on one scale to show it, so from $w_4$ on the tallest spikes may leave
the picture. The low band is a coarse copy of the signal, and a denoiser leaves it alone.
"""


def diagram() -> None:
    diagrams.show(diagrams.filter_bank(state.get(LEVEL) or _DEFAULT_LEVEL))


def _panel(scene: Scene, clean: Array, noisy: Array, name: str, remark: str, **yaxis: Any) -> Panel:
    x = positions(scene, clean)
    traces = [line(x, noisy, "Noisy", theme.FAINT, width=1), line(x, clean, "Clean", theme.INK, width=1.3)]
    title = f"<b>{name}</b>: {clean.size} values, {remark}"
    return Panel(traces, theme.axis("Value", nticks=5, **yaxis), 64, title)


def experiment(scene: Scene) -> Outcome:
    level = widgets.level(fixed_default=_DEFAULT_LEVEL) or _DEFAULT_LEVEL
    cleans, noisies = split(scene.clean, level), split(scene.noisy, level)
    sigmas = band_noise(scene.clean, scene.noisy, level)
    reach = _HEADROOM * max(np.abs(band).max() for band in noisies[:-1][:_BANDS_IN_SCALE])
    plots = [_panel(scene, scene.clean, scene.noisy, "Input x", f"σ = {true_sigma(scene):.2g}")]
    for j, (clean, noisy, sigma) in enumerate(zip(cleans, noisies, sigmas, strict=False), 1):
        plots.append(
            _panel(scene, clean, noisy, f"Detail w<sub>{j}</sub>", f"σ ≈ {sigma:.2g}", range=[-reach, reach])
        )
    plots.append(_panel(scene, cleans[-1], noisies[-1], f"Low band x<sub>{level}</sub>", "on its own scale"))
    alt = f"The clean and the noisy {scene.signal} signal, their {level} detail bands and their low band."
    signal, noise = (energy_in_largest(x, level, _FEW) for x in (scene.clean, scene.noisy - scene.clean))
    return Outcome(
        gallery(scene, f"bands {level}", plots, alt),
        f"The largest {100 * _FEW:g} % of the detail coefficients hold **{100 * signal:.1f} %** of the clean "
        f"signal's detail energy (its sum of squares). For the noise alone they hold {100 * noise:.1f} %.",
    )


STEP = Step(
    key="filter-bank",
    title="The filter bank",
    source="In the note: Fig. 1.",
    point="Two filters, applied again and again, split the signal into octaves. In the detail bands the "
    "signal is a few large coefficients, and the noise is many small ones.",
    text=TEXT,
    below_text=diagram,
    try_it="Match each spike in a band to an edge or a sharp point of the input. Then change L.",
    experiment=experiment,
    question=QUESTIONS["filter-bank"],
    minutes=2,
    cue="Match spikes to edges. Which band is nearly all noise?",
    needs=("haar",),
)
