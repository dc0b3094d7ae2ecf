"""The ball of the chosen band: its chart, the corner that sets its size, and the way to choose another band."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import streamlit as st

from pesl1_core.experiments.ball_slice import BallSlice
from pesl1_core.experiments.notation import number
from pesl1_core.results import Band

from ..figures import ball
from ..figures.base import Pin
from ..figures.plane import TWO_STEP
from ..figures.sections import Chart, drawn_bands
from ..view import state
from ..widgets import controls, render
from . import by_hand
from .settings import BAND
from .variant import Variant

_STEPS = 40  # the corner has between this many and ten times as many places


class Ball(NamedTuple):
    """`place` is that of the `band` among those that are drawn, from 1."""

    place: int
    band: Band
    cut: BallSlice
    chart: Chart


def of(variant: Variant, view: str, place: int | None = None) -> Ball | None:
    """The ball of the chosen band, if the method has one. It starts with the last, which holds the most signal."""
    if ball.why_no_ball(variant.result):
        return None
    place = place or _chosen(variant)
    band = drawn_bands(variant.result)[place - 1]
    cut = ball.slice_of(band)
    chart = ball.ball_chart(band, cut, _extent(cut), view)
    return Ball(
        place, band, cut, replace(chart, handles=[_corner(band, cut)] if by_hand.can_drag(variant) else [])
    )


def _chosen(variant: Variant) -> int:
    count = len(drawn_bands(variant.result))
    return min(state.get(BAND) or count, count)


def _extent(cut: BallSlice) -> ball.Extent:
    """The view holds still under the hand, for as long as it is of the same pair."""
    pair, size = state.at_rest("ball", (tuple(cut.pair), ball.extent(cut)))
    return size if np.allclose(pair, cut.pair) else ball.extent(cut)


def _corner(band: Band, cut: BallSlice) -> Pin:
    step = 10.0 ** np.floor(np.log10((cut.largest_radius or 1.0) / _STEPS))
    label, text = f"Corner of the ball of {band.name}", f"d = {number(band.radius)}"
    return Pin(
        "corner",
        label,
        text,
        "",
        (0.0, cut.radius),
        step,
        (0.0, 0.0),
        (0.0, cut.largest_radius),
        TWO_STEP.colour,
    )


def band_names(variant: Variant) -> dict[int, str]:
    """The short name of each band that can be chosen, by its place."""
    return {place: band.name.partition(" (")[0] for place, band in enumerate(drawn_bands(variant.result), 1)}


def show(variant: Variant, shown: Ball | None) -> None:
    if shown is None:
        st.container(key="no-ball").markdown(ball.why_no_ball(variant.result))
        return
    names = band_names(variant)
    bound = controls.bind(BAND)
    st.session_state[BAND.key] = shown.place
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="ball-of"):
        label = "**Ball of**" if shown.band.wavelet else "**Ball of the high-pass signal at**"
        st.segmented_control(label, names, format_func=names.__getitem__, required=True, wrap=True, **bound)
    render.chart(shown.chart, place="ball", yields=True, on_drag=lambda _, at: _resize(at[1]))
    st.container(key="result-ball").markdown(ball.caption(shown.band, shown.cut))


def _resize(radius: float) -> None:
    """Set the θ at which the diamond has this radius, for the band as `manual` has it."""
    by_hand.set_thresholds({})
    if (variant := Variant.current()).method == by_hand.MANUAL:
        index = _chosen(variant) - 1
        theta = ball.slice_of(variant.result.bands[index]).threshold_for(radius)
        by_hand.set_thresholds({index: float(f"{theta:.6g}")})
