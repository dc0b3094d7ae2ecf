"""The note's methods beside the classic thresholds, on one noisy signal."""

from functools import cache, partial

import streamlit as st

from pesl1_core import METHODS
from pesl1_core.experiments.notation import decibels
from pesl1_core.experiments.questions import QUESTIONS
from pesl1_core.experiments.table1 import NOTE_METHODS, shift_options, table_mean

from ...figures import theme
from ...view import state
from ...view.scene import Scene
from ...view.settings import NOISE, SIGNAL
from ...widgets import frame, shifts
from ..plots import estimate_panel, gallery, noisy_line
from ..step import Outcome, Step

_TRIALS = 30
_FIGURES = {"Fig. 7: heavy sine, 20 %": ("heavy-sine", 20.0), "Figs. 8, 9: cusp, 10 %": ("cusp", 10.0)}

TEXT = r"""
Does it work? The note sets its two methods against four classic rules. Each rule first estimates the
noise from the finest band, which is nearly all noise,

$$
\hat\sigma = \operatorname{median}|w_1| \,/\, 0.6745,
$$

and then derives a threshold from it:

- **Universal**: $\hat\sigma\sqrt{2 \ln K}$, above nearly all the noise.
- **Three sigma**: a hard threshold at $3\hat\sigma$.
- **SURE**: in each band, the $\theta$ with the least estimated error.
- **Minimax**: the $\theta$ with the least error in the worst case.

No method wins everywhere. At 10 % noise, SURE wins most rows of the note's own Table 1, and one draw of noise, as
in the figure, can change the order again.

It is on the mean of all 18 rows, with 300 draws each, that the pyramid comes first and the wavelet method second. But
**that comparison is not equal**: the authors' script averages the wavelet method over 10 shifts, and the
classic rules get one. With the same shifts, SURE is ahead of the wavelet method.

The authors' scores can be reproduced, and averaging is a sound part of their method. It just helps the others too.
The pyramid drops no samples, so it needs no shifts, and it keeps the highest mean.
"""


def to_table() -> None:
    frame.link("Table", ":primary[Recompute the note's Table 1 →]")


@cache
def _table_mean(method: str, count: int | None) -> float:
    return table_mean(method, _TRIALS, **shift_options(method, count))


def _choose(signal: str, noise: float) -> None:
    state.put_all({SIGNAL: signal, NOISE: noise})


def experiment(scene: Scene) -> Outcome:
    count = shifts.switch()
    with st.container(horizontal=True, gap="xsmall", width="content"):
        for name, case in _FIGURES.items():
            chosen = (scene.signal, scene.noise) == case
            st.button(name, on_click=partial(_choose, *case), type="primary" if chosen else "secondary")
    plots, scores = [], {}
    for method in NOTE_METHODS:
        estimate, label = scene.denoise(method, **shift_options(method, count)).signal, METHODS[method].label
        plot = estimate_panel(scene, estimate, label, theme.method_style(method).colour, 70)
        plots.append(plot._replace(traces=[noisy_line(scene), *plot.traces]))
        scores[label] = scene.snr(estimate)
    alt = "Six estimates of the noisy signal: " + ", ".join(f"{k} {decibels(v)}" for k, v in scores.items())
    best = max(scores, key=scores.__getitem__)
    notes = " and ".join(decibels(scores[METHODS[method].label]) for method in NOTE_METHODS[:2])
    wavelet, sure = (decibels(_table_mean(method, count)) for method in ("pes-wavelet", "rigrsure"))
    return Outcome(
        gallery(scene, "results", plots, alt, linked_y=True),
        f"On this draw **{best}** leads with {decibels(scores[best])}; the note's two methods have {notes}. On the "
        f"mean of Table 1 with these shifts ({_TRIALS} draws a row), PES-ℓ1 wavelet has **{wavelet}** and SURE has "
        f"**{sure}**.",
    )


STEP = Step(
    key="results",
    title="Against the classic thresholds",
    source="In the note: Figs. 7 to 9 and Table 1.",
    point="The winner changes with the signal and the noise. On the mean of its table the note's methods lead, "
    "but PES-ℓ1 wavelet gets 10 shifts there and the rules one. With equal shifts, SURE passes it.",
    text=TEXT,
    below_text=to_table,
    try_it="Give every method the same shifts. Then redraw the note's figures.",
    experiment=experiment,
    question=QUESTIONS["results"],
    minutes=3,
    cue="Give all methods 10 shifts. What is fair?",
    needs=("level", "shifts"),
)
