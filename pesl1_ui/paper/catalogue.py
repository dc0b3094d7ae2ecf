"""Which figure has which number in the note, and how one becomes a file."""

import io
from collections.abc import Callable

import matplotlib.style

from pesl1_core.experiments.latex import to_plain

from . import diagrams, geometry, signals, style, svg_fonts
from .document import MARK, Drawn, figure_name

# Each takes the seed. The note captions its Figure 8 "cusp", but the picture there is of piece-regular.
FIGURES: dict[int, Callable[[int], style.Captioned]] = {
    1: lambda _: diagrams.filter_bank(),
    2: lambda _: geometry.soft_threshold(),
    3: lambda _: geometry.epigraph(),
    4: lambda _: geometry.two_steps(),
    5: lambda _: diagrams.pyramid(),
    6: signals.spectra,
    7: lambda seed: signals.six_methods("heavy-sine", 0.2, seed),
    8: lambda seed: signals.six_methods("piece-regular", 0.1, seed),
    9: lambda seed: signals.six_methods("cusp", 0.1, seed),
    10: lambda _: signals.six_signals(),
}


def draw(number: int, seed: int, format: str) -> Drawn:
    """The file holds no date and follows no user's matplotlibrc, so the same seed gives the same bytes."""
    file = io.BytesIO()
    with matplotlib.style.context(["default", style.SETTINGS]):
        figure, caption = FIGURES[number](seed)
        description, date = ("Subject", "CreationDate") if format == "pdf" else ("Description", "Date")
        metadata = {"Title": f"Figure {number}", "Creator": MARK, description: to_plain(caption), date: None}
        figure.savefig(file, format=format, metadata=metadata)
    content = file.getvalue() if format == "pdf" else svg_fonts.embed(file.getvalue().decode()).encode()
    return Drawn(number, figure_name(number, format), content, caption)
