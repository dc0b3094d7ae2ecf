"""Put charts, tables and figures on the page."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import streamlit as st
from plotly.io.json import to_json_plotly

from ..figures import theme
from ..figures.base import packed
from ..figures.flat import flattened
from ..figures.report import table_html
from ..figures.sections import Chart, Section
from . import live


def chart(
    chart: Chart,
    *,
    place: str = "",
    yields: bool = False,
    on_drag: Callable[[str, Any], None] | None = None,
    on_click: Callable[[Any, Any], None] | None = None,
    on_panel: Callable[[int], None] | None = None,
    on_select: Callable[[Sequence[Any]], None] | None = None,
) -> None:
    """Draw a chart, in place of the last one with its key, whose zoom it keeps.

    A chart that takes gestures while its key changes needs a `place`, which names it for as long as the page is
    open. A gesture that is on its way then still finds it.
    A chart that `yields` is slow to draw, and gives way to its neighbours unless it is being dragged.
    `on_drag(name, stop)` follows the chart's handles, which are shown only with it. `on_click(x, y)` gets a
    clicked point, and `on_panel(place)` which plot of a stack was clicked, from 1. `on_select(ends)` gets the two
    x values of a range that was dragged over.
    """

    def moved(report: dict[str, Any]) -> None:
        if on_drag and "handle" in report:
            for handle in chart.handles:
                if handle.name == report["handle"]:
                    on_drag(handle.name, handle.nearest(report["at"]))
        elif on_click and "click" in report:
            on_click(*report["click"])
        elif on_panel and "panel" in report:
            on_panel(int(report["panel"]))
        elif on_select and "range" in report:
            on_select(report["range"])

    data = {
        "figure": to_json_plotly(packed(chart.figure)),
        "name": chart.key,
        "alt": chart.alt,
        "yields": yields,
        "config": theme.CONFIG,
        "plotly": f"{live.PLOTLY_URL}plotly.min.js",
        "handles": [handle._asdict() for handle in chart.handles if on_drag],
        "reports": [
            kind
            for kind, wanted in (("click", on_click), ("panel", on_panel), ("range", on_select))
            if wanted
        ],
    }
    if "scene" in chart.figure["layout"]:
        data["flat"] = to_json_plotly(flattened(chart.figure))
    live.mount("chart", place or chart.key, data, moved, height=chart.figure["layout"]["height"])


def style(sheet: Path) -> None:
    """Add a page's own style sheet."""
    st.html(f"<style>{live.source(sheet)}</style>")


def table(rows: Sequence[Mapping[str, str]]) -> None:
    """A table that scrolls within itself on a narrow screen. Its cells are shown as plain text."""
    st.html(table_html(rows))


def section(section: Section, *, controls: Callable[[], object] | None = None) -> None:
    """A section, with `controls` drawn under its heading."""
    st.header(section.title, anchor=False)
    if controls:
        controls()
    st.markdown(section.text)
    for each in section.charts:
        chart(each)
    if section.table:
        table(section.table)


def metrics(values: Mapping[str, str], width: int = 150) -> None:
    """A row of headline numbers, which wraps on a phone."""
    with st.container(horizontal=True, key="metrics"):
        for name, value in values.items():
            st.metric(name, value, width=width)
