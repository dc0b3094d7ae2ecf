"""Put the glyphs that an SVG uses into it, so that its text stays text and looks the same in every browser."""

import base64
import html
import io
import re
from typing import Literal, get_args

from fontTools import subset
from fontTools.ttLib import TTFont
from matplotlib.font_manager import FontProperties, findfont

from .style import FONT

_Style = Literal["normal", "italic"]

_TEXT = re.compile(r"<(?:text|tspan)\b[^>]*>([^<]*)")
_FAMILY = re.compile(rf"'{FONT}'")
_FALLBACKS = "'Times New Roman', serif"  # for programs that ignore an embedded font


def embed(svg: str) -> str:
    characters = {ord(character) for text in _TEXT.findall(svg) for character in html.unescape(text)}
    faces = "".join(_face(style, characters) for style in get_args(_Style))
    svg = _FAMILY.sub(f"'{FONT}', {_FALLBACKS}", svg)
    return svg.replace("</style>", f"{faces}</style>", 1)


def _face(style: _Style, characters: set[int]) -> str:
    path = findfont(FontProperties(family=FONT, style=style), fallback_to_default=False)
    file, options = io.BytesIO(), subset.Options(layout_features=["kern"], hinting=False)
    options.drop_tables.append("FFTM")  # a font editor's time stamps
    with TTFont(str(path), recalcTimestamp=False) as font:
        subsetter = subset.Subsetter(options)
        subsetter.populate(unicodes=characters)
        subsetter.subset(font)
        font.flavor = "woff"
        font.save(file)
    source = f"url(data:font/woff;base64,{base64.b64encode(file.getvalue()).decode()})"
    return f"@font-face{{font-family:'{FONT}';font-style:{style};src:{source}}}"
