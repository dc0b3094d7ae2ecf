"""The look of the printed figures. Lines differ in darkness or dash, so the one colour is never needed."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pesl1_core.experiments.latex import to_latex

# Widths in inches, at which the text has its stated size: one column of a journal, and both.
COLUMN, PAGE = 3.4, 7.0
BLACK, BLUE, GREY, PALE = "#000000", "#0b4f8a", "#8c8c8c", "#e3ebf3"
FONT = "STIXGeneral"  # it comes with matplotlib, and matches Times

SETTINGS: dict[str, Any] = {
    "font.family": FONT,
    "mathtext.fontset": "stix",
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.titlepad": 4,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "lines.linewidth": 1.0,
    "patch.linewidth": 0.8,
    "legend.frameon": False,
    "pdf.fonttype": 42,  # TrueType, since journals refuse Type 3
    "svg.fonttype": "none",
    "svg.hashsalt": "pesl1",
}

Point = Sequence[float] | Any  # or an array of two


class Captioned(NamedTuple):
    figure: Figure
    caption: str  # with mathematics between dollar signs, as `to_latex` takes it


def typeset(text: str) -> str:
    """A label for matplotlib, which reads LaTeX between dollar signs only."""
    return to_latex(text).replace(r"\,", " ").replace(r"\%", "%").replace("--", "–")


def sheet(width: float, x: tuple[float, float], y: tuple[float, float]) -> tuple[Figure, Axes]:
    """A blank figure that shows these ranges at equal scales."""
    figure = Figure((width, width * (y[1] - y[0]) / (x[1] - x[0])))
    axes = figure.add_axes((0, 0, 1, 1), xlim=x, ylim=y)
    axes.set_axis_off()
    return figure, axes


def label(axes: Axes, at: Point, text: str, right: float = 0, up: float = 0, **options: Any) -> None:
    """Text that stands clear of `at` by so many points, or else is centred on it."""
    horizontal = "left" if right > 0 else "right" if right < 0 else "center"
    vertical = "bottom" if up > 0 else "top" if up < 0 else "center"
    place = {"textcoords": "offset points", "ha": horizontal, "va": vertical}
    axes.annotate(typeset(text), (at[0], at[1]), (right, up), **(place | options))


def arrow(axes: Axes, *points: Point, colour: str = BLACK, width: float = 0.8, gap: float = 0) -> None:
    """A line through the points, with a head that stops `gap` points short of the last."""
    *shaft, tip = [(point[0], point[1]) for point in points]
    axes.plot(*zip(*shaft, strict=True), color=colour, linewidth=width)
    head = {"arrowstyle": "-|>", "mutation_scale": 8, "shrinkA": 0, "shrinkB": gap}
    axes.annotate("", tip, shaft[-1], arrowprops=head | {"color": colour, "linewidth": width})


def dot(axes: Axes, at: Point, marker: str = "o", *, fill: str = BLACK, size: float = 4.5) -> None:
    axes.plot(*at, marker, markersize=size, color=BLACK, markerfacecolor=fill, markeredgewidth=0.8, zorder=5)
