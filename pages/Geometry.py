"""The Geometry page: the projections of a point in the plane, and Algorithm 1 row by row."""

from pathlib import Path

import streamlit as st

from pesl1_core import project_two_step
from pesl1_core.experiments.by_hand import algorithm_1, construct
from pesl1_core.experiments.notation import number
from pesl1_ui.figures import algorithm
from pesl1_ui.geometry import settings, text
from pesl1_ui.view import state
from pesl1_ui.view.settings import POINT
from pesl1_ui.widgets import controls, frame, point, render, vectors

frame.open_page("Geometry", "The ball and the cone", settings.PARAMS)
render.style(Path(settings.__file__).with_name("page.css"))

with st.container(key="stage"):
    above, numbers, knobs, beside = (st.container(gap="xsmall") for _ in range(4))
with knobs:
    slope = controls.slider(settings.SLOPE, "Slope α of the cone", "The note's cone has slope 1.", step=0.05)
    w = point.field(POINT)
    point.presets(POINT, w)
steps = construct(w, slope)
with above:
    st.markdown("**From above.** Drag w, or the ball's corner d.")
    render.chart(point.plane_chart(steps, settings.radii(w)), on_drag=settings.drag)
with numbers:
    render.table(point.rows(steps))
with beside:
    st.markdown("**In three dimensions.** Drag to turn the cone.")
    render.chart(point.cone_chart(steps))
st.container(key="result-point").markdown(point.verdict(steps))
st.markdown(text.INTRODUCTION)
for column, step in zip(st.columns(2, gap="large"), (text.FIRST_STEP, text.SECOND_STEP), strict=True):
    column.markdown(step)

st.header("Algorithm 1, row by row", anchor="algorithm")
if state.get(settings.SECTION):
    frame.arrive_at("h2#algorithm", "a link to this section")
st.markdown(text.ALGORITHM)
typed, size = st.columns(2, gap="large")
with typed:
    help = f"Up to {settings.VECTOR.most} numbers with commas between them."
    vector = vectors.field(settings.VECTOR, "Your vector", help)
with size:
    own = project_two_step(vector).radius
    help = "Leave it empty for the note's own radius, ‖w‖₁ / (K + 1)."
    placeholder = f"the note's: {number(own)}"
    radius = controls.number(
        settings.RADIUS, "Radius d", help, step=0.5, format="%g", placeholder=placeholder
    )
work = algorithm_1(vector, own if radius is None else radius)

table, picture = st.columns(2, gap="large")
with table:
    render.table(algorithm.rows(work))
    st.container(key="result-vector").markdown(algorithm.conclusion(work))
with picture:
    render.chart(algorithm.chart(work, f"sorted {len(vector)}"))
frame.link("Lesson", ":primary[See this in the lesson, on a real band →]", step="ball")
