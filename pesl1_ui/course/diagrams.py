"""The note's two block diagrams as SVG. They run downwards to fit a phone, and draw in the text's colour."""

from collections.abc import Sequence
from math import atan2, degrees

import streamlit as st

from ..figures import theme
from ..figures.spectrum import pi_over
from ..widgets import live

_WIDTH = 350
_LEVEL_HEIGHT = 70


def show(svg: str) -> None:
    with st.container(key="diagram"):
        st.markdown(svg, unsafe_allow_html=True)  # st.html would strip the SVG
        live.mount("diagram", "block diagram", {})


def filter_bank(level: int) -> str:
    """The note's Fig. 1, for `level` levels."""
    parts = [_text(52, 12, _symbol("x")), _note(_WIDTH, 12, "frequencies", "end")]
    for j in range(1, level + 1):
        y = 40 + (j - 1) * _LEVEL_HEIGHT
        parts += [
            _arrow((52, y - 18), (52, y + 24)),
            _box(52, y + 38, 100, "low-pass ↓2"),
            _fork(52, y),
            _arrow((52, y), (108, y)),
            _box(160, y, 104, "high-pass ↓2", theme.BLUE),
            _arrow((212, y), (234, y)),
            _text(250, y, _symbol("w", str(j))),
            _note(_WIDTH, y, f"{pi_over(j)} to {pi_over(j - 1)}", "end"),
        ]
    y = 40 + level * _LEVEL_HEIGHT
    parts += [
        _arrow((52, y - 18), (52, y), (234, y)),
        _text(250, y, _symbol("x", str(level))),
        _note(_WIDTH, y, f"0 to {pi_over(level)}", "end"),
    ]
    alt = (
        f"Block diagram of a {level}-level filter bank. At each level a high-pass filter gives a detail "
        "band, and a low-pass filter feeds the next level. Both drop every other sample."
    )
    return _svg(parts, y + 16, alt)


def pyramid(again: str | None) -> str:
    """The note's Fig. 5: one stage, and the way back for the next if `again` describes one."""
    parts = [
        _text(80, 12, _symbol("x")),
        _arrow((80, 24), (80, 62)),
        _fork(80, 42),
        _box(80, 76, 90, "low-pass"),
        _arrow((80, 42), (250, 42), (250, 104)),
        _arrow((80, 90), (80, 222)),
        _fork(80, 116),
        _arrow((80, 116), (238, 116)),
        _text(226, 104, "−"),
        _sum(250, 116),
        _text(102, 170, _symbol("x", "lp")),
        _arrow((250, 128), (250, 166)),
        _text(274, 144, _symbol("x", "hp")),
        _box(250, 180, 184, "project onto the epigraph", theme.BLUE),
        _arrow((250, 194), (250, 234), (92, 234)),
        _text(274, 214, _symbol("x", "hd")),
        _sum(80, 234),
        _arrow((80, 246), (80, 292)),
        _text(80, 304, _symbol("x", "den")),
    ]
    alt = (
        "Block diagram of the pyramid. The low-pass part is subtracted from the input, the rest is projected "
        "onto the epigraph, and the two are added."
    )
    if again:
        parts += [
            _fork(80, 268),
            _arrow((80, 268), (12, 268), (12, 42), (75, 42), dashed=True),
            _note(94, 268, f"dashed: {again}", "start"),
        ]
        alt += f" Then {again}."
    return _svg(parts, 320, alt)


def _svg(parts: Sequence[str], height: int, alt: str) -> str:
    style = "width: 100%; max-width: 25rem; margin-bottom: 1rem; font-size: 15px"
    frame = f'viewBox="0 0 {_WIDTH} {height}" role="img" aria-label="{alt}" fill="currentColor"'
    return f'<div class="pesl1-diagram"><svg {frame} style="{style}">{"".join(parts)}</svg></div>'


def _symbol(letter: str, index: str = "") -> str:
    lowered = f'<tspan dy="4" font-size="12">{index}</tspan>' if index else ""
    return f'<tspan font-style="italic" font-size="18">{letter}</tspan>{lowered}'


def _text(x: int, y: int, content: str) -> str:
    return f'<text x="{x}" y="{y + 5}" text-anchor="middle">{content}</text>'


def _note(x: int, y: int, content: str, anchor: str) -> str:
    return f'<text x="{x}" y="{y + 5}" text-anchor="{anchor}" font-size="13" opacity="0.8">{content}</text>'


def _box(x: int, y: int, width: int, name: str, colour: str = theme.GREY) -> str:
    place = f'x="{x - width // 2}" y="{y - 14}" width="{width}" height="28" rx="5"'
    return f'<rect {place} fill="{colour}" fill-opacity="0.15" stroke="{colour}"></rect>{_text(x, y, name)}'


def _fork(x: int, y: int) -> str:
    return f'<circle cx="{x}" cy="{y}" r="3"></circle>'


def _sum(x: int, y: int) -> str:
    return f'<circle cx="{x}" cy="{y}" r="12" fill="none" stroke="currentColor"></circle>{_text(x, y, "+")}'


def _arrow(*places: tuple[int, int], dashed: bool = False) -> str:
    (x0, y0), (x1, y1) = places[-2:]
    route = " ".join(f"{x},{y}" for x, y in places)
    stroke = f'fill="none" stroke="currentColor" stroke-dasharray="{"4 4" if dashed else "none"}"'
    turn = f"translate({x1} {y1}) rotate({degrees(atan2(y1 - y0, x1 - x0)):.0f})"
    return (
        f'<polyline points="{route}" {stroke}></polyline><path d="M0 0L-8 4V-4Z" transform="{turn}"></path>'
    )
