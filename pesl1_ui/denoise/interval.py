"""The error band of a result. The clean signal is known here, so the band can be put to the test."""

import streamlit as st

from pesl1_core import METHODS
from pesl1_core.methods.base import Ability
from pesl1_core.validation import Array

from ..view import state
from ..view.settings import COVERAGE, INTERVAL
from ..widgets import controls
from .variant import Variant

Edges = tuple[Array, Array]


def edges(variant: Variant) -> Edges | None:
    """The band's lower and upper edge, if the method has one and the visitor has asked for it."""
    return variant.result.interval(COVERAGE) if _has_band(variant) and state.get(INTERVAL) else None


def _has_band(variant: Variant) -> bool:
    return METHODS[variant.method].can(Ability.GIVES_INTERVAL)


def verdict(variant: Variant) -> str:
    """How much of the clean signal the band holds; empty without a band."""
    if (shown := edges(variant)) is None:
        return ""
    return f"{100 * variant.scene.share_between(*shown):.1f} % of the clean signal lies inside the band."


def switch(variant: Variant) -> None:
    if not _has_band(variant):
        return
    help = "Where the clean signal should lie, sample by sample, if the noise is as the method sees it."
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="band"):
        controls.toggle(INTERVAL, f"Shade a {100 * COVERAGE:g} % band", help)
        st.markdown(verdict(variant))
