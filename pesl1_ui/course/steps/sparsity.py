"""The signal from its largest coefficients: waves against wavelets."""

from pesl1_core.experiments.bases import BASES, from_largest
from pesl1_core.experiments.notation import decibels
from pesl1_core.experiments.questions import QUESTIONS

from ...figures import theme
from ...view.scene import Scene
from ...view.settings import SIGNAL
from ...widgets import controls, panels
from ..plots import along_signal, estimate_panel
from ..settings import KEEP
from ..step import Outcome, Step

_COUNTS = (1, 2, 3, 5, 7, 10, 15, 20, 30, 40, 50, 70, 100, 150, 200, 300, 500)
_LOOKS = {"cosines": ("Fourier", theme.VERMILION), "wavelets": ("Wavelets", theme.BLUE)}

TEXT = r"""
Why not stay with Fourier? Transform the *clean* signal, keep only its $k$ largest coefficients, and transform
back. Both transforms are orthonormal, so the error is just what was left out:

$$
\lVert v - \hat v\rVert^2 = \sum_{\text{dropped}} (\text{coefficient})^2 .
$$

Endless waves can make a jump only by cancelling each other everywhere else. That takes very many, and with
fewer the whole signal ripples. Wavelets spend a few coefficients at each jump, and hardly any between.

A signal that needs few coefficients is called **sparse**. Noise is never sparse, and a denoiser lives on that
difference: each coefficient that it keeps brings $\sigma^2$ of noise along.

The Fourier side uses cosines (the DCT), which spares it a false jump from the signal's end to its start.
"""


def experiment(scene: Scene) -> Outcome:
    panels.signal()
    count = controls.stops(KEEP, "Coefficients kept, k", f"The largest, out of {scene.length}.", _COUNTS)
    rebuilt = {basis: from_largest(scene.clean, count, basis) for basis in BASES}
    plots = [estimate_panel(scene, rebuilt[basis], *_LOOKS[basis], 140, "Rebuilt") for basis in BASES]
    waves, wavelets = (decibels(scene.snr(rebuilt[basis])) for basis in BASES)
    alt = f"The {scene.signal} signal from its {count} largest Fourier and wavelet coefficients."
    return Outcome(
        [[along_signal(scene, "largest", plots, alt, linked_y=True)]],
        f"With {count} of {scene.length} coefficients, Fourier reaches **{waves}** and wavelets reach "
        f"**{wavelets}**. There is no noise here: all the error comes from what was left out.",
    )


STEP = Step(
    key="sparsity",
    title="Fourier or wavelets?",
    source="In the note: the opening, on sparse signals.",
    point="Rebuild the clean signal from its k largest coefficients. A jump costs Fourier very many of them, "
    "and wavelets only a few: in wavelets, such a signal is sparse.",
    text=TEXT,
    try_it="Take k down to 10, then raise it. Which picture loses its ripples first?",
    experiment=experiment,
    question=QUESTIONS["sparsity"],
    minutes=2,
    cue="Lower k. Why the ripples?",
    needs=("wavelet",),
    shared=(SIGNAL,),
)
