"""The one Plotly look. Colours read on light and dark backgrounds and are never the only cue."""

import colorsys
from typing import Any, NamedTuple

from pesl1_core import METHODS

# widgets/browser/live.css repaints exactly this colour in the theme's text colour (but not in 3-D scenes).
INK = "#31333e"
GREY = "#8c9199"
FAINT = "rgba(140, 145, 153, 0.55)"
SHADE = "rgba(140, 145, 153, 0.13)"

# Mostly Okabe and Ito's palette for colour-blind readers.
BLUE, VERMILION, ORANGE, GREEN, SKY, PINK = "#1380cc", "#d55e00", "#d99400", "#009e73", "#4aabe3", "#cc79a7"
OLIVE, VIOLET, CRIMSON = "#94942e", "#8e6bd8", "#e0306a"
TEAL, BROWN, SLATE, MAGENTA, LEAF = "#17a2b0", "#a9713c", "#6f86b8", "#bb4fc4", "#4f9e1a"


class Style(NamedTuple):
    colour: str
    symbol: str
    dash: str


_STYLES = (
    Style(BLUE, "circle", "solid"),
    Style(VERMILION, "square", "dash"),
    Style(ORANGE, "triangle-up", "dot"),
    Style(GREEN, "diamond", "dashdot"),
    Style(SKY, "triangle-down", "longdash"),
    Style(PINK, "cross", "dot"),
    Style(OLIVE, "x", "dash"),
    Style(TEAL, "hourglass", "dashdot"),
    Style(BROWN, "triangle-left", "longdash"),
    Style(SLATE, "bowtie", "dot"),
    Style(VIOLET, "hexagram", "longdashdot"),
    Style(CRIMSON, "star", "solid"),
    Style(MAGENTA, "triangle-right", "dash"),
    Style(LEAF, "star-diamond", "dashdot"),
)
_GOLDEN_TURN = 0.381966  # steps of this share of the colour wheel never return, and spread out evenly


def method_style(method: str) -> Style:
    """A method's colour, marker and dash, which follow from its place in the registry."""
    place = list(METHODS).index(method)
    if place < len(_STYLES):
        return _STYLES[place]
    # A rule from a file: a colour of its own, and an open marker, which no method of the package has.
    extra = place - len(_STYLES)
    shade = colorsys.hls_to_rgb(extra * _GOLDEN_TURN % 1, 0.5, 0.6)
    _, symbol, dash = _STYLES[(extra + 1) % len(_STYLES)]
    return Style("#" + "".join(f"{round(255 * part):02x}" for part in shade), f"{symbol}-open", dash)


FONT = {"size": 13, "color": INK}

LAYOUT: dict[str, Any] = {
    "template": {"layout": {}},  # keeps Plotly's large default template out of every message
    "font": FONT,
    "margin": {"l": 8, "r": 12, "t": 30, "b": 8, "pad": 2},
    "legend": {"orientation": "h", "x": 0, "y": 1.0, "yanchor": "bottom", "font": FONT},
    "hovermode": "closest",
}

CONFIG = {
    "displaylogo": False,
    "scrollZoom": False,  # or a 3-D scene would catch the wheel while the page scrolls past it
    "showSendToCloud": False,
    "modeBarButtonsToRemove": [  # all but "save as picture" and "reset", since each is a stop for the Tab key
        *("zoom2d", "pan2d", "autoScale2d", "zoomIn2d", "zoomOut2d", "select2d", "lasso2d"),
        *("zoom3d", "pan3d", "orbitRotation", "tableRotation", "resetCameraLastSave3d"),
    ],
}


def axis(title: str = "", **extra: Any) -> dict[str, Any]:
    """An axis with a title. Text from a user must pass through `figures.base.plain` first."""
    return {
        "title": {"text": title, "font": FONT, "standoff": 8},
        "tickfont": FONT,
        "automargin": True,
        "zeroline": False,
        "gridcolor": SHADE,
        "exponentformat": "power",
        **extra,
    }
