"""Figures skip Plotly's validation when they are drawn, so it is done here."""

import plotly.graph_objects as go
import pytest

from pesl1_ui.course.address import STEP
from pesl1_ui.widgets.frame import PAGES

VIEWS = [
    *((page, {}) for page in PAGES),
    *(("Denoise", {"method": method}) for method in ("pes-pyramid", "pes-multistage", "adaptive")),
    *(("Lesson", {"step": step, "reveal": 1}) for step in STEP.choices[1:]),
]


@pytest.mark.parametrize(("page", "query"), VIEWS, ids=str)
def test_plotly_accepts_every_figure(open_app, live, page, query):
    charts = live(open_app(page, **query)).charts
    assert charts
    for chart in charts:
        assert go.Figure(chart["figure"]).data
        assert chart["alt"]
