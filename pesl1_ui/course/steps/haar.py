"""The simplest wavelet transform, worked on eight numbers."""

import numpy as np

from pesl1_core.experiments.bases import energy, haar_bands
from pesl1_core.experiments.notation import number, written
from pesl1_core.experiments.questions import QUESTIONS
from pesl1_core.validation import Array

from ...figures import theme
from ...figures.base import Panel, Spec, bars, line, stack
from ...figures.sections import Chart
from ...view.scene import Scene
from ...widgets import controls, vectors
from ..plots import listed_once
from ..settings import NUMBERS, SPLITS
from ..step import Outcome, Step

_DETAIL_COLOURS = (theme.BLUE, theme.GREEN, theme.ORANGE)
_LABEL_ROOM = 0.5  # above and below the bars, as a share of the tallest

TEXT = r"""
Take the samples in pairs $(a, b)$. Replace each pair by its sum and its difference, both over $\sqrt2$:

$$
\text{low} = \frac{a + b}{\sqrt2}, \qquad \text{detail} = \frac{a - b}{\sqrt2}.
$$

The sums form the **low band** $x_1$, a coarse copy of the signal. The differences form the **detail band**
$w_1$, which is zero wherever the signal is flat. Now split the low band in the same way, and again. That is
the **Haar transform**.

Each split only turns the axes of the plane $(a, b)$ by 45°, so it can be undone and it keeps the sum of
squares. Like the Fourier transform, it is **orthonormal**.

That settles what happens to white noise. If $a$ and $b$ each carry independent noise of variance $\sigma^2$,
then $(a \pm b)/\sqrt2$ carries $(\sigma^2 + \sigma^2)/2 = \sigma^2$, and the two are independent again. So
after any number of splits, **every band has the same $\sigma$** as the samples.
"""


def _labelled_bars(start: int, values: Array, name: str, colour: str) -> Spec:
    labels = [f"{value + 0.0:.3g}".replace("-", "−") for value in values.round(10)]
    x = start + np.arange(values.size)
    return bars(x, values, name, colour, text=labels, textposition="outside", cliponaxis=False)


def _title(splits: int) -> str:
    details = "".join(f" | w<sub>{j}</sub>" for j in range(splits, 0, -1))
    return (
        f"<b>After split {splits}</b>: x<sub>{splits}</sub>{details}" if splits else "<b>The samples</b>: x"
    )


def _stage(bands: list[Array]) -> Panel:
    """The low band, then the detail bands from the coarsest."""
    values = np.concatenate([[0], *bands])
    room = _LABEL_ROOM * (np.ptp(values) or 1)
    span = [values.min() - room, values.max() + room]
    traces, start = [_labelled_bars(0, bands[0], "Signal", theme.GREY)], bands[0].size
    for j, band in zip(range(len(bands) - 1, 0, -1), bands[1:], strict=True):
        traces.append(_labelled_bars(start, band, f"Detail w<sub>{j}</sub>", _DETAIL_COLOURS[j - 1]))
        traces.append(line([start - 0.5] * 2, span, "", theme.GREY, width=1, dash="dot", showlegend=False))
        start += band.size
    yaxis = theme.axis("Value", range=span, showticklabels=False, showgrid=False)
    return Panel(traces, yaxis, 84, _title(len(bands) - 1))


def experiment(_: Scene) -> Outcome:
    x = vectors.field(NUMBERS, "Eight numbers", "With commas between them.")
    splits = controls.segments(SPLITS, "Splits", "How often the low band is split.")
    stages = [haar_bands(x, count) for count in range(splits + 1)]
    panels = listed_once([_stage(bands) for bands in stages])
    last = np.concatenate(stages[-1])
    drawn = stack(panels, theme.axis("Eight values", showticklabels=False, showgrid=False), barmode="overlay")
    chart = Chart("haar", drawn, f"The numbers {written(x)} become {written(last.round(10))}.")
    pairs, low, detail = stages[-2][0].reshape(-1, 2), *stages[-1][:2]
    shown = int(np.abs(detail).argmax())
    return Outcome(
        [[chart]],
        f"In split {splits}, the pair {written(pairs[shown])} gives the low value **{number(low[shown])}** and "
        f"the detail **{number(detail[shown])}**. The sum of squares was {number(energy(x))} at the start, and "
        f"is {number(energy(last))} now.",
    )


STEP = Step(
    key="haar",
    title="Haar by hand",
    source="The note takes this step for granted.",
    point=r"Replace each pair by $(a + b)/\sqrt2$ and $(a - b)/\sqrt2$, then split the sums again. Flat "
    "stretches give zeros. The transform is orthonormal, so white noise has the same σ in every band.",
    text=TEXT,
    try_it="Split three times and count the zeros. Then move the jump.",
    experiment=experiment,
    question=QUESTIONS["haar"],
    minutes=4,
    cue="Work one split. Why does σ stay?",
)
