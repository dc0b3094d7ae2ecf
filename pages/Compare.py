"""The Compare page: several methods on the same noise, a fair contest, and sweeps of what matters."""

import streamlit as st

from pesl1_ui.compare import contest, layout, one_draw, settings, wavelet_map
from pesl1_ui.figures.report import report_html
from pesl1_ui.view import state
from pesl1_ui.view.settings import METHOD, NOISE_KIND
from pesl1_ui.widgets import controls, downloads, frame, panels, render

frame.open_page("Compare", "Compare the methods", settings.PARAMS)

layout.toolbar()
sections = []
with st.container(key="line-up"):
    names, terms = layout.contestants()
    scene = panels.scene(kind=state.get(NOISE_KIND))
    with st.container(key="fair", gap="xsmall"):
        with st.container(gap="xsmall"):
            runnable = layout.runnable(list(dict.fromkeys([*names, state.get(METHOD)])), scene, terms)
        methods = [runnable[name] for name in names if name in runnable]
        rival, contest_place = contest.ask(methods), st.container(gap="xsmall")
    with st.container():
        if methods:
            sections.append(one_draw.ranking(scene, methods, terms))
            layout.ranking(sections[0])
        else:
            st.info("Choose at least one method to compare.")
with st.container(), layout.reporting_failure():
    if methods:
        sections.append(one_draw.against_noise(scene, methods, terms))
        render.section(sections[1])

st.divider()
chosen = runnable.get(panels.contestant(width=300))
left, right = st.columns(2, gap="large")
if chosen:
    with left, layout.reporting_failure():
        sections.append(wavelet_map.show(scene, chosen, terms.shifts))
    with right, layout.reporting_failure():
        sections.append(one_draw.against_depth(scene, chosen, terms.shifts))
        render.section(sections[-1])

sections.append(one_draw.against_threshold(scene, state.get(settings.BAND)))
layout.table_beside_chart(
    sections[-1],
    controls=lambda: controls.segments(
        settings.BAND, "Band", "w1 holds the highest frequencies.", format_func="w{}".format
    ),
)

# The contest stands near the top but is drawn last, so that every control works while its jobs run.
if rival:
    with contest_place:
        sections[:0] = contest.show(scene, methods, rival, terms)

downloads.button(
    "Download report",
    lambda: report_html("Denoising methods compared", scene.describe(), sections),
    f"{scene.signal}-comparison.html",
    "text/html",
)
