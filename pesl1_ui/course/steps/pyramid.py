"""The same projection without a wavelet transform."""

from typing import NamedTuple

from pesl1_core.experiments.notation import decibels
from pesl1_core.experiments.questions import QUESTIONS
from pesl1_core.experiments.single_stage import single_stage
from pesl1_core.results import Result
from pesl1_core.validation import Array

from ...figures import theme
from ...figures.spectrum import pi_over
from ...view import state
from ...view.scene import Scene
from ...widgets import controls
from .. import diagrams, widgets
from ..plots import along_signal, band_panel, estimate_panel
from ..settings import ITERATIONS, PYRAMID
from ..step import Outcome, Step

_COUNTS = (1, 2, 3, 5, 10, 20, 50, 100, 200, 500, 1000)
_AGAIN = {"multistage": "repeat with half the cut-off", "iterated": "repeat with the same filter"}

TEXT = r"""
The projection needs a sparse band, but not a wavelet. Smooth $x$ with any low-pass filter to get $x_{lp}$.
What the filter took away, $x_{hp} = x - x_{lp}$, is noise and a few edges. Project it, and add back what
survives:

$$
x_{den} = x_{lp} + \underbrace{\operatorname{project}(x_{hp})}_{x_{hd}} .
$$

A **single** stage with its cut-off at $\pi/2^L$ is a denoiser already. The note's **multistage** pyramid chains stages
at $\pi/2, \pi/4, \dots$, each with its own threshold. The authors' scripts, which made the note's table,
**iterate** one 7-tap filter instead; that is the method PES-ℓ1 pyramid.
"""


class _Passes(NamedTuple):
    """An estimate, the (name, x_hp, θ) of its first and last pass, and its passes in words."""

    signal: Array
    parts: list[tuple[str, Array, float]]
    passes: str


def diagram() -> None:
    diagrams.show(diagrams.pyramid(_AGAIN.get(state.get(PYRAMID))))


def _single(scene: Scene) -> _Passes:
    level = widgets.level("Cut-off π/2ᴸ, with L") or scene.bandwidth.level
    stage = single_stage(scene.noisy, level)
    return _Passes(
        stage.signal, [("the stage", stage.high, stage.threshold)], f"one stage at {pi_over(level)}"
    )


def _chained(result: Result, unit: str) -> _Passes:
    bands = result.bands
    ends = [(band.name, band.before, band.threshold) for band in [bands[0], bands[-1]][: len(bands)]]
    return _Passes(result.signal, ends, f"{len(bands)} {unit}{'s' * (len(bands) > 1)}")


def _multistage(scene: Scene) -> _Passes:
    return _chained(scene.denoise("pes-multistage", level=widgets.level("Stages L")), "stage")


def _iterated(scene: Scene) -> _Passes:
    help = "Passes through the filter. Auto picks the count with the least estimated error."
    count = controls.stops(ITERATIONS, "Iterations", help, _COUNTS)
    return _chained(scene.denoise("pes-pyramid", iterations=count), "iteration")


_RUNS = {"single": _single, "multistage": _multistage, "iterated": _iterated}


def experiment(scene: Scene) -> Outcome:
    help = "The two pyramids of the note's text, and that of its table."
    kind = controls.segments(PYRAMID, "Pyramid", help, format_func=str.capitalize, wrap=True)
    run = _RUNS[kind](scene)
    colour = theme.method_style("pes-pyramid" if kind == "iterated" else "pes-multistage").colour
    plots = [estimate_panel(scene, run.signal, "x<sub>den</sub>", colour, 130)]
    plots += [
        band_panel(scene, high, theta, f"x<sub>hp</sub> of {name}", colour) for name, high, theta in run.parts
    ]
    alt = "The denoised signal, and the first and last high-pass parts with their thresholds."
    return Outcome(
        [[along_signal(scene, f"pyramid {len(plots)}", plots, alt)]],
        f"After {run.passes} the SNR is **{decibels(scene.snr(run.signal))}**. PES-ℓ1 wavelet with its "
        f"automatic L scores {decibels(scene.snr(scene.denoise('pes-wavelet').signal))} on the same noise.",
    )


STEP = Step(
    key="pyramid",
    title="The pyramid",
    source="In the note: Fig. 5.",
    point="The projection needs no wavelets. Smooth the signal with a low-pass filter, project what the "
    "filter took away, and add back what survives.",
    text=TEXT,
    below_text=diagram,
    try_it="Go through the three pyramids, and raise L or the iterations. When do the edges start to blur?",
    experiment=experiment,
    question=QUESTIONS["pyramid"],
    minutes=2,
    cue="Go from Single to Multistage. Does a chain beat one stage?",
    needs=("two-steps",),
)
