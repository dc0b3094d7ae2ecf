"""The Denoise page: one signal, one method, and everything that the method did."""

import streamlit as st

from pesl1_core import METHODS
from pesl1_ui import denoise_view, frame, panels, settings, show, state
from pesl1_ui.report import report_html
from pesl1_ui.sections import Section, result_sections
from pesl1_ui.turns import take_turn

with take_turn():
    frame.open_page(
        "Denoise",
        "Denoising with wavelets and the ℓ1-ball",
        [settings.NOISE_KIND, settings.LENGTH, *settings.METHOD_OPTIONS.values()],
    )

    with st.sidebar:
        panels.signal_and_noise()
        method = panels.method()
        panels.noise_kind()
        panels.seed()
        with st.expander("More settings"):
            scene = panels.scene(panels.length(), state.get(settings.NOISE_KIND))
            options = panels.method_options(method, scene.length)

    label, summary = METHODS[method].label, METHODS[method].summary
    result = scene.denoise(method, **options)
    numbers = denoise_view.headline(scene, result)
    signal_chart = denoise_view.signal_chart(scene, result)
    sections = result_sections(result, scene.bandwidth, f"{scene.signal} {scene.length}")
    code = denoise_view.snippet(scene, method, options)

    st.markdown(f"**{label}** on {scene.signal} with {scene.noise:g} % noise. {summary}")
    show.metrics(numbers)
    show.chart(signal_chart)
    for section in sections:
        show.section(section)

    st.header("Take it with you", anchor=False)
    with st.container(horizontal=True):
        stem = f"{scene.signal}-{method}"
        everything = [Section("Result", summary, [signal_chart], [numbers]), *sections]
        show.download("Download CSV", lambda: denoise_view.as_csv(scene, result), f"{stem}.csv", "text/csv")
        show.download(
            "Download report",
            lambda: report_html(label, scene.describe(), everything, code),
            f"{stem}.html",
            "text/html",
        )
    st.code(code, wrap_lines=True)
    st.caption(
        "After the lecture note by A. E. Cetin and M. Tofighi, arXiv:1406.2528. New here? Start with the Lesson."
    )
