"""The Compare page: several methods on the same noise, and sweeps of what matters."""

import streamlit as st

from pesl1_ui import compare_view, controls, frame, panels, show, state
from pesl1_ui.compare_view import BAND, COMPARED
from pesl1_ui.report import report_html
from pesl1_ui.settings import METHOD, NOISE_KIND

frame.open_page("Compare", "Compare the methods", [COMPARED, NOISE_KIND, BAND])

with st.sidebar:
    panels.signal_and_noise()
    panels.noise_kind()
    panels.seed()

scene = panels.scene(kind=state.get(NOISE_KIND))
methods = controls.pills(COMPARED, "Methods", "Each runs with no options.", format_func=panels.method_label)
sections = []
if methods:
    sections += [compare_view.ranking(scene, methods), compare_view.against_noise(scene, methods)]
    show.section(sections[0], table_first=True)
    show.section(sections[1])
else:
    st.info("Choose at least one method to compare.")

sections.append(compare_view.against_depth(scene, state.get(METHOD)))
show.section(sections[-1], controls=lambda: panels.method(width=300))

sections.append(compare_view.against_threshold(scene, state.get(BAND)))
show.section(
    sections[-1],
    controls=lambda: controls.segments(
        BAND, "Band", "w1 holds the highest frequencies.", format_func="w{}".format
    ),
)

show.download(
    "Download report",
    lambda: report_html("Denoising methods compared", scene.describe(), sections),
    f"{scene.signal}-comparison.html",
    "text/html",
)
