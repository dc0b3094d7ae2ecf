"""The problem, and the score."""

from pesl1_core.experiments.notation import decibels
from pesl1_core.experiments.questions import QUESTIONS

from ...figures import theme
from ...figures.base import Panel, line
from ...view.scene import Scene
from ...view.settings import NOISE, SIGNAL
from ...widgets import panels
from ..plots import along_signal, true_sigma
from ..step import Outcome, Step

TEXT = r"""
You measure $N$ samples $x[n]$. Each is the value $v[n]$ that you want, plus noise that you don't:

$$
x[n] = v[n] + \xi[n].
$$

The noise is *white* and Gaussian: every sample is a fresh draw with mean 0 and standard deviation $\sigma$.
A **denoiser** sees only $x$ and returns an estimate $\hat v$.

Here we add the noise ourselves, so we know $v$ and can score any estimate by its **signal-to-noise ratio**
in decibels. Higher is better:

$$
\mathrm{SNR} = 20 \log_{10} \frac{\lVert v\rVert}{\lVert v - \hat v\rVert},
$$

where $\lVert\cdot\rVert$ is the root of the sum of squares.

Most wavelet denoisers need $\sigma$ to decide what to remove. This lesson follows a note by Cetin and
Tofighi that lets geometry decide instead. Their method is **PES-ℓ1**, whose name is explained in
[[epigraph]].
"""


def experiment(scene: Scene) -> Outcome:
    panels.signal()
    panels.noise()
    score = decibels(scene.snr(scene.noisy))
    clean = line(None, scene.clean, "Clean", theme.INK, width=1.6)
    noisy = line(None, scene.noisy, "Noisy", theme.FAINT, width=1)
    plots = [
        Panel([clean], theme.axis("Amplitude"), 110, "<b>What you want</b>: v"),
        Panel([noisy], theme.axis("Amplitude"), 110, f"<b>What you measure</b>: x, SNR {score}"),
    ]
    alt = f"The clean {scene.signal} signal, and the same with noise at an SNR of {score}."
    return Outcome(
        [[along_signal(scene, "noise", plots, alt, linked_y=True)]],
        f"σ is {scene.noise:g} % of the signal's maximum, or {true_sigma(scene):.3g}. Doing nothing, that is "
        f"taking x itself as the estimate, scores **{score}**. This *input SNR* is the number to beat.",
    )


STEP = Step(
    key="noise",
    title="Noise and SNR",
    source="In the note: Eq. 1 and the section on simulations.",
    point="A measurement is signal plus noise. A denoiser sees only their sum, and we score its estimate by "
    "the signal-to-noise ratio, in decibels. Higher is better.",
    text=TEXT,
    try_it="Double the noise level and watch the SNR. Then try another signal.",
    experiment=experiment,
    question=QUESTIONS["noise"],
    minutes=2,
    cue="Double the noise. Predict the SNR.",
    shared=(SIGNAL, NOISE),
)
