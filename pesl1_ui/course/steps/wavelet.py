"""One wavelet, to shift and stretch over the signal."""

from functools import lru_cache

import numpy as np

from pesl1_core.experiments.bases import wavelets_of_band
from pesl1_core.experiments.notation import number
from pesl1_core.experiments.questions import QUESTIONS

from ...figures import theme
from ...figures.base import Panel, bars, line, points
from ...view.scene import Scene
from ...widgets import controls
from ..plots import along_signal, positions
from ..settings import PLACE, SHAPE, STRETCH
from ..step import Outcome, Step

TEXT = r"""
A Fourier coefficient says how much of one endless wave is in the signal. A wavelet coefficient does the same
for a short wave, the **wavelet** $\psi$: multiply the two, sample by sample, and add up.

$$
w_j[k] = \sum_n x[n]\, \psi_j[n - 2^j k].
$$

The band $j$ **stretches** the wavelet: each band's is twice as wide as the last, and so an octave lower. The
index $k$ **shifts** it, in steps of $2^j$ samples. So a coefficient tells *where* as well as *how fast*.

A wavelet adds up to zero. Over a flat stretch its two signs cancel, and over a jump they do not.

Haar's details come from the simplest wavelet: one block up, one block down. The note uses the **Farras**
wavelet, which cancels on a straight slope too.
"""

_wavelets = lru_cache(maxsize=4)(wavelets_of_band)


def experiment(scene: Scene) -> Outcome:
    shape = controls.segments(SHAPE, "Wavelet", "The note uses Farras.", format_func=str.capitalize)
    band = controls.slider(STRETCH, "Stretch", "Each band doubles the width.", format="band %d")
    place = controls.slider(PLACE, "Shift", "The wavelet takes the nearest of its places.", format="n = %d")
    wavelets, k = _wavelets(shape, band, scene.length), place // 2**band
    coefficients = wavelets @ scene.clean
    x, name = positions(scene, coefficients), f"w<sub>{band}</sub>"
    enlarged = wavelets[k] * np.abs(scene.clean).max() / np.abs(wavelets[k]).max()
    over = [
        line(None, scene.clean, "Clean", theme.INK, width=1.5),
        line(None, enlarged, "Wavelet, enlarged", theme.VERMILION, width=2.2, fill="tozeroy"),
    ]
    under = [
        bars(x, coefficients, name, theme.BLUE, showlegend=False),
        points([x[k]], [coefficients[k]], "Its coefficient", theme.VERMILION, size=12),
    ]
    panels = [
        Panel(over, theme.axis("Amplitude"), 190),
        Panel(under, theme.axis("Value"), 110, f"<b>Band {name}</b>: one coefficient for each shift"),
    ]
    alt = f"A wavelet of band {band} over the signal near sample {place}, and that band's coefficients."
    return Outcome(
        [[along_signal(scene, "wavelet", panels, alt)]],
        f"Here the products add up to $w_{band}[{k}]$ = **{number(round(coefficients[k], 3))}**. The largest "
        f"of this band's {coefficients.size} coefficients has the size {number(np.abs(coefficients).max())}.",
    )


STEP = Step(
    key="wavelet",
    title="A wavelet, shifted and stretched",
    source="The note takes this step for granted.",
    point="A wavelet is a short wave that adds up to zero. A coefficient is the sum of signal times wavelet, "
    "so it is near zero where the signal is smooth, and large at a jump.",
    text=TEXT,
    try_it="Shift the wavelet across a jump or a sharp point, then onto a smooth stretch. Make it narrow, and wide.",
    experiment=experiment,
    question=QUESTIONS["wavelet"],
    minutes=3,
    cue="Shift the wavelet across a jump. Where is its coefficient largest?",
    needs=("haar",),
)
