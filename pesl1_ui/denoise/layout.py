"""The parts of the Denoise page, from top to bottom."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pesl1_core import METHODS
from pesl1_core.signals import MAINS, RATE

from ..figures.ball import why_no_ball
from ..figures.notation import escaped
from ..figures.report import report_html
from ..figures.sections import Section
from ..view import entrants, state
from ..view.settings import FORMULA, METHOD, METHOD_OPTIONS, PREPROCESSING, RULE
from ..widgets import advice, controls, downloads, folds, frame, panels, render
from . import ball, by_hand, charts, interval, kept, outcome, own_rule, sound
from .charts import Bench
from .settings import BAND, FOLDED
from .variant import Variant, as_settings

_INVITATIONS = {
    "ball": "**Drag the ball's corner,** and watch the threshold θ and the signal follow.",
    "formula": "**Write your own rule for θ,** or start from a known one.",
    "other": "**Move the noise level,** or choose another method.",
}
TERMS = (
    "“The note” is [Cetin and Tofighi's note](https://arxiv.org/abs/1406.2528) on denoising. Its method, **PES-ℓ1** "
    "(projection onto the epigraph set), shrinks each band's coefficients into an **ℓ1-ball**, where their sizes add "
    "up to no more than d. The picture is the slice of that ball through the band's two largest coefficients, with "
    "all others held at their projected values.\n\n"
    "The **noise level** is its σ, as a percentage of the signal's maximum. The **SNR** is the signal-to-noise ratio: "
    "6 dB more is half the error. **L** is the number of bands; frequencies below the cut π/2^L are left alone."
)
_PREPROCESSING_TEXTS = {
    "spikes": (
        "Remove spikes",
        "Replace samples that stand far out, before the method runs. A real peak may go too.",
    ),
    "hum": (
        "Remove hum",
        f"Subtract {MAINS:g} Hz and its harmonics first. The signal has {RATE:g} samples a second.",
    ),
}


class Places(NamedTuple):
    """The places in the toolbar that `first_screen` fills."""

    noise: DeltaGenerator
    new_noise: DeltaGenerator


def invitation(variant: Variant) -> None:
    """One sentence on what to try first."""
    render.style(Path(__file__).with_name("page.css"))
    has_corner = by_hand.can_drag(variant) and not why_no_ball(variant.result)
    occasion = "formula" if entrants.takes_formula(variant.method) else "ball" if has_corner else "other"
    st.container(key="invitation").markdown(_INVITATIONS[occasion])


def toolbar(variant: Variant, others: dict[str, Variant]) -> Places:
    with st.container(horizontal=True, vertical_alignment="bottom", key="toolbar"):
        panels.signal()
        slider = st.container()
        panels.method(then=by_hand.leave)
        with st.container(horizontal=True, width="content", gap="xsmall", wrap=False, key="actions"):
            button = st.container(width="content")
            kept.keep_button(variant, others)
    return Places(slider, button)


def more_settings(variant: Variant) -> None:
    in_the_editor = FORMULA if entrants.takes_formula(variant.method) else (RULE,)
    more = folds.more_settings(param for param in FOLDED if param not in in_the_editor)
    if not more.open:  # a dozen widgets that every run would otherwise send
        return
    with more, st.container(horizontal=True, vertical_alignment="bottom", key="more"):
        panels.noise_kind()
        panels.option_controls(variant.method)
        panels.length()
        panels.seed_field()
        for name, (label, help) in _PREPROCESSING_TEXTS.items():
            controls.toggle(PREPROCESSING[name], label, help)
        st.button("Reset the method's options", on_click=_reset_options)


def _reset_options() -> None:
    """A formula is the visitor's work and no mere setting, so it stays."""
    _follow({"method": state.get(METHOD), "rule": state.get(RULE), **dict.fromkeys(PREPROCESSING, False)})


def _follow(options: Mapping[str, Any]) -> None:
    state.put_all(as_settings(options))


def first_screen(places: Places) -> Bench:
    """The numbers, what to make of them, and the charts. The charts are sent first, as the eye is on them."""
    variant = Variant.current()
    bench = charts.bench(variant, kept.variants())
    with st.container(key="bench"):
        with st.container(key="outcome", gap=None):
            numbers = st.container()
            render.chart(bench.signal)
        with st.container(key="ball", gap=None):
            ball.show(variant, bench.ball)
        status = st.container(key="status", gap="xsmall")
        render.chart(bench.spectrum, place="spectrum", on_drag=_drag_the_cut)
        render.chart(
            bench.bands,
            place="bands",
            on_drag=_drag_a_threshold,
            on_panel=bench.ball and partial(state.put, BAND),
        )
    with numbers:
        render.metrics(outcome.headline(variant.scene, variant.result), width=110)
    with status:
        _status(variant)
    with places.noise:
        panels.noise()
    with places.new_noise:
        panels.new_noise()
    return bench


def _drag_the_cut(_handle: str, cut: float) -> None:
    state.put(METHOD_OPTIONS["level"], charts.level_of(cut))


def _drag_a_threshold(handle: str, theta: float) -> None:
    by_hand.set_thresholds({charts.band_of(handle): theta})
    state.put(BAND, charts.band_of(handle) + 1)


def _status(variant: Variant) -> None:
    """Warnings come first, since the foot of this column may be off the screen."""
    words = f"**{escaped(variant.describe(without='thresholds'))}.** {summary(variant)}"
    noise = variant.result.noise
    for notice in variant.notices:
        st.warning(escaped(notice))
    # Advice is slow to find, so it waits for the end of a drag.
    advice.show(state.at_rest("advice", variant).advice, _follow)
    if noise.ambiguous:
        st.container(key="ambiguous").markdown(f":material/warning: {noise.text}")
    st.markdown(words if noise.ambiguous else f"{words}  \nNoise as the method sees it: {noise.text}")
    interval.switch(variant)
    own_rule.contest_button(variant)


def summary(variant: Variant) -> str:
    return by_hand.standing(variant) if variant.method == by_hand.MANUAL else METHODS[variant.method].summary


def details(variant: Variant, bench: Bench) -> None:
    level, thresholds, *others = bench.details
    left, right = st.columns(2, gap="large")
    with left:
        st.header("What you are looking at", anchor=False)
        st.markdown(TERMS)
        frame.link("Lesson", ":primary[New here? Take the Lesson →]")
        render.section(level)
        sound.section(variant)
    with right:
        render.section(thresholds)
        if by_hand.can_set(variant) and not by_hand.can_drag(variant):
            help = "Leave the blend, and go on with these bands alone. Their thresholds can then be dragged."
            st.button("Set these thresholds by hand", help=help, on_click=by_hand.set_thresholds, args=[{}])
    with st.container():
        for section in others:
            render.section(section)


def takeaway(variant: Variant, others: dict[str, Variant], bench: Bench) -> None:
    scene, stem = variant.scene, f"{variant.scene.signal}-{variant.method}"
    edges = interval.edges(variant)
    code = outcome.snippet(scene, variant.method, variant.options, with_band=edges is not None)

    def report() -> str:
        first = [bench.signal, bench.spectrum, bench.bands, *([bench.ball.chart] if bench.ball else [])]
        text = f"{summary(variant)} {variant.result.noise.text} {interval.verdict(variant)}"
        result = Section("Result", text, first, [outcome.headline(scene, variant.result)])
        sections = [result, *([kept.section(others)] if others else []), *bench.details]
        return report_html(variant.describe(), scene.describe(), sections, code)

    st.header("Take it with you", anchor=False)
    with st.container(horizontal=True):
        downloads.button(
            "Download CSV", lambda: outcome.as_csv(scene, variant.result, edges), f"{stem}.csv", "text/csv"
        )
        downloads.button("Download report", report, f"{stem}.html", "text/html")
    st.code(code, wrap_lines=True)
