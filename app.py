"""The Denoise page: one signal and one method, with cause and effect on one screen."""

import streamlit as st

from pesl1_ui.denoise import kept, layout, own_rule, settings
from pesl1_ui.denoise.variant import Variant
from pesl1_ui.server.fair_lock import take_turn
from pesl1_ui.widgets import first_screen, frame

with take_turn():
    frame.open_page("Denoise", "Watch noise leave a signal", settings.PARAMS)
    variant, others = Variant.current(), kept.variants()

    layout.invitation(variant)
    with st.container(key="workbench"):
        with st.container(key="head", gap="xsmall"):
            places = layout.toolbar(variant, others)
            own_rule.editor(variant)
        layout.more_settings(variant)
        bench = first_screen.fragment(lambda: layout.first_screen(places))
    with st.container(gap="xsmall", key="kept"):
        kept.listing(variant, others)
    layout.details(variant, bench)
    with st.container():
        layout.takeaway(variant, others, bench)
