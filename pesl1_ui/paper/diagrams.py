"""The block diagrams: the filter bank and the pyramid."""

from matplotlib.axes import Axes
from matplotlib.patches import Circle, Rectangle

from .style import BLACK, PAGE, PALE, Captioned, Point, arrow, dot, label, sheet

_BOX_HEIGHT, _RADIUS = 3.4, 1.35


def filter_bank() -> Captioned:
    figure, axes = sheet(PAGE, (0.5, 68), (0.5, 19.2))
    label(axes, (3.2, 13.6), "$x$", right=-2)
    axes.plot([3.2, 5], [13.6, 13.6], color=BLACK, linewidth=0.8)
    stages = [
        ((5, 13.6), "$w₁$", "$[π/2, π]$"),
        ((23, 11.0), "$w₂$", "$[π/4, π/2]$"),
        ((45, 8.4), "$w_L$", "$[π/2ᴸ, π/2^{L-1}]$"),
    ]
    for (x, y), band, span in stages:
        dot(axes, (x, y), size=2.5)
        for name, row in (("High-pass", y + 2.6), ("Low-pass", y - 2.6)):
            arrow(axes, (x, y), (x, row), (x + 2, row))
            _box(axes, x + 2, row, 7, name)
            arrow(axes, (x + 9, row), (x + 10.8, row))
            _circle(axes, (x + 10.8 + _RADIUS, row), r"${\downarrow}2$")
        _output(axes, (x + 13.5, y + 2.6), band, span)
    axes.plot([18.5, 23], [11, 11], color=BLACK, linewidth=0.8)
    for start, stop, dash in ((36.5, 39, "-"), (39.4, 42.6, ":"), (43, 45, "-")):
        axes.plot([start, stop], [8.4, 8.4], dash, color=BLACK, linewidth=0.8)
    _output(axes, (58.5, 5.8), "$x_L$", "$[0, π/2ᴸ]$")
    for ((x, _), _, _), name in zip(stages, ("Level 1", "Level 2", "Level $L$"), strict=True):
        label(axes, (x + 6.5, 2), name)
    return Captioned(
        figure,
        "The filter bank of a wavelet transform with $L$ levels. Each level splits what it gets into a high and a "
        "low half, keeps every second sample of both, and passes the low half on. Each band is shown with its "
        "frequencies in rad/sample. Denoising shrinks the detail bands $w₁$, $w₂$ and so on, and leaves the last "
        "low band alone.",
    )


def pyramid() -> Captioned:
    figure, axes = sheet(PAGE, (0.5, 68), (0, 15))
    label(axes, (3.2, 12), "$x$", right=-2)
    for stage, left in ((1, 3.2), (2, 33.2)):
        _pyramid_stage(axes, left, stage)
    label(axes, (34, 12), "$x₁$", up=3)
    arrow(axes, (63.2, 12), (65, 12))
    label(axes, (65, 12), "$x₂$", right=2)
    return Captioned(
        figure,
        "Two stages of the pyramid. A stage subtracts the low-pass part from its input, projects the high-pass part "
        "$h$ that remains by the two steps of PES-ℓ1, and adds the result to the low-pass part. The next stage does "
        "the same with half the cut-off. No sample is dropped. The pyramid column of the note's table comes from "
        "a variant that repeats one stage with a fixed filter.",
    )


def _pyramid_stage(axes: Axes, left: float, stage: int) -> None:
    """The low-pass part runs along the top, and the high-pass part along the bottom."""
    top, bottom = 12.0, 5.5
    fork, minus, plus = left + 2.2, left + 13.5, left + 30 - _RADIUS
    arrow(axes, (left, top), (left + 4, top))
    _box(axes, left + 4, top, 7.4, f"Low-pass\ncut-off $π/{2**stage}$")
    arrow(axes, (left + 11.4, top), (plus - _RADIUS, top))
    arrow(axes, (fork, top), (fork, bottom), (minus - _RADIUS, bottom))
    arrow(axes, (minus, top), (minus, bottom + _RADIUS))
    label(axes, (minus, bottom + _RADIUS), "$−$", right=3, up=1)
    arrow(axes, (minus + _RADIUS, bottom), (left + 18.6, bottom))
    label(axes, (left + 16.5, bottom), f"$h_{stage}$", up=-3)
    _box(axes, left + 18.6, bottom, 7.4, "PES-ℓ1\nprojection", PALE)
    arrow(axes, (left + 26, bottom), (plus, bottom), (plus, top - _RADIUS))
    for x in (fork, minus):
        dot(axes, (x, top), size=2.5)
    for centre in ((minus, bottom), (plus, top)):
        _circle(axes, centre, "$+$")
    label(axes, (left + 15.4, 1.3), f"Stage {stage}")


def _box(axes: Axes, left: float, middle: float, width: float, text: str, fill: str = "white") -> None:
    corner = (left, middle - _BOX_HEIGHT / 2)
    axes.add_patch(Rectangle(corner, width, _BOX_HEIGHT, facecolor=fill, edgecolor=BLACK))
    label(axes, (left + width / 2, middle), text, linespacing=1.0)


def _circle(axes: Axes, centre: Point, text: str) -> None:
    axes.add_patch(Circle((centre[0], centre[1]), _RADIUS, facecolor="white", edgecolor=BLACK))
    label(axes, centre, text)


def _output(axes: Axes, start: Point, band: str, span: str) -> None:
    tip = (start[0] + 1.8, start[1])
    arrow(axes, start, tip)
    label(axes, tip, band, right=2)
    label(axes, (start[0] + 0.3, start[1]), span, right=1, up=6, fontsize=8)
