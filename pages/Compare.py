"""The Compare page: several methods on the same noise, and sweeps of what matters."""

import streamlit as st

from pesl1_ui.compare import contests, layout, settings, wavelet_map
from pesl1_ui.figures.report import report_html
from pesl1_ui.view import state
from pesl1_ui.view.settings import METHOD, NOISE_KIND
from pesl1_ui.widgets import controls, downloads, frame, panels, render

frame.open_page("Compare", "Compare the methods", settings.PARAMS)

layout.toolbar()
sections = []
with st.container(key="contest"):
    methods, shifts = layout.contestants()
    scene = panels.scene(kind=state.get(NOISE_KIND))
    with st.container():
        if methods:
            sections.append(contests.ranking(scene, methods, shifts))
            layout.ranking(sections[0])
        else:
            st.info("Choose at least one method to compare.")
with st.container():
    if methods:
        sections.append(contests.against_noise(scene, methods, shifts))
        render.section(sections[1])

st.divider()
panels.contestant(width=300)
left, right = st.columns(2, gap="large")
with left:
    sections.append(wavelet_map.show(scene, state.get(METHOD), shifts))
with right:
    sections.append(contests.against_depth(scene, state.get(METHOD), shifts))
    render.section(sections[-1])

sections.append(contests.against_threshold(scene, state.get(settings.BAND)))
layout.table_beside_chart(
    sections[-1],
    controls=lambda: controls.segments(
        settings.BAND, "Band", "w1 holds the highest frequencies.", format_func="w{}".format
    ),
)

downloads.button(
    "Download report",
    lambda: report_html("Denoising methods compared", scene.describe(), sections),
    f"{scene.signal}-comparison.html",
    "text/html",
)
