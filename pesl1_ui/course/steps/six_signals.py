"""One method on all the test signals of the note."""

from dataclasses import replace

from pesl1_core.experiments.notation import decibels, gain
from pesl1_core.experiments.questions import QUESTIONS
from pesl1_core.experiments.table1 import printed_rows
from pesl1_core.validation import Array

from ...figures import theme
from ...figures.base import Panel, line
from ...view.scene import Scene
from ...view.settings import METHOD, NOISE
from ...widgets import panels
from ..plots import clean_line, error_panel, gallery
from ..step import Outcome, Step

TEXT = r"""
A denoiser is a bet on what signals look like, so test it on several kinds. The note uses six:

- **blocks** is flat between jumps;
- **heavy-sine** is a slow wave with two small jumps;
- **signal-1** and **signal-2** are their sum and difference;
- **piece-regular** mixes curves, peaks and jumps;
- **cusp** is smooth but for one sharp point.

They start from different input SNRs, so compare what the method adds:

$$
\text{gain} = \mathrm{SNR}(\hat v) - \mathrm{SNR}(x).
$$

A gain below zero means that the denoiser removed more signal than noise. An estimate can look perfect and
still do that, so its **error** $\hat v - v$ is drawn below it, over the noise. Look at the jumps.

With little noise, a good threshold is low and leaves the jumps whole. But the cone's threshold stays near the
band's largest coefficient, however clean the signal is.
"""


def _plots(scene: Scene, estimate: Array, colour: str, gained: float) -> list[Panel]:
    traces = [clean_line(scene), line(None, estimate, "Denoised", colour, width=1.8)]
    unlisted = [{**trace, "showlegend": False} for trace in traces]
    title = f"<b>{scene.signal}</b>: {decibels(gained, '+')}"
    return [Panel(unlisted, theme.axis("Value", nticks=3), 60, title), error_panel(scene, estimate, colour)]


def experiment(scene: Scene) -> Outcome:
    method = panels.contestant()
    panels.noise()
    colour, plots, gains = theme.method_style(method).colour, [], {}
    for name in dict.fromkeys(row.signal for row in printed_rows()):
        each = replace(scene, signal=name)
        estimate = each.denoise(method).signal
        gains[name] = gain(each.snr(each.noisy), each.snr(estimate))
        plots += _plots(each, estimate, colour, gains[name])
    alt = "Six signals, each with its estimate and error: " + ", ".join(
        f"{name} gains {decibels(gained)}" for name, gained in gains.items()
    )
    least, *_, most = sorted(gains, key=gains.__getitem__)
    return Outcome(
        gallery(scene, "six", plots, alt, columns=3),
        f"The gain is greatest on **{most}** ({decibels(gains[most], '+')}) and least on **{least}** "
        f"({decibels(gains[least], '+')}). Where the error stands out of the grey noise, the method did harm.",
    )


STEP = Step(
    key="six-signals",
    title="Six test signals",
    source="In the note: Figs. 10 to 12.",
    point="Judge a denoiser on several kinds of signal, by its gain in SNR and by its error. An estimate "
    "can look perfect and still be worse than the noisy input.",
    text=TEXT,
    try_it="Find the easiest and the hardest signal. Then lower the noise to 1 %.",
    experiment=experiment,
    question=QUESTIONS["six-signals"],
    minutes=2,
    cue="Try 1 % noise. Is blocks perfect?",
    needs=("noise",),
    shared=(METHOD, NOISE),
)
