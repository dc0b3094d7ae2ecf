"""The editor of a visitor's formula for θ: a field, rules to start from, and the formula typeset or its fault.

Whatever is typed goes into the address, right or wrong, so a reload or a link loses nothing.
"""

import streamlit as st

from pesl1_core import formulas
from pesl1_core.methods.formula import STARTING_POINTS
from pesl1_core.options import OPTIONS

from ..figures.notation import escaped
from ..view import entrants, state
from ..view.settings import MODE, RULE
from . import controls, live, render

_START_KEY = "rule-start"


def show() -> bool:
    """Draw the editor. Returns whether the formula can be read."""
    written = entrants.written_formula()
    with st.container(key="formula", gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="bottom", key="formula-row"):
            bound = controls.bind(RULE, written.rule, lambda text: text.strip() or None)
            st.text_input(OPTIONS["rule"].label, help=OPTIONS["rule"].help, autocomplete="off", **bound)
            _starting_points()
            bound = controls.bind(MODE, written.mode, _unless_usual, key="rule-mode")
            st.segmented_control(OPTIONS["mode"].label, OPTIONS["mode"].choices, required=True, **bound)
            _vocabulary()
            typeset = st.container(key="typeset")
        try:
            typeset.latex(rf"\theta = {formulas.typeset(formulas.parse(written.rule).tree)}")
        except formulas.FormulaError as error:
            show_fault(error)
            return False
    return True


def show_fault(error: formulas.FormulaError) -> None:
    """The formula may be any text from a link, so it is shown as code and never as Markdown."""
    st.error(f"At character {error.place + 1}: {escaped(error.reason)}")
    st.code(error.pointer(), language=None)


def _unless_usual(mode: str) -> str | None:
    """Soft is left out of the address, or it would hold for the next method too, whose own mode may be hard."""
    return None if mode == "soft" else mode


def _starting_points() -> None:
    def start() -> None:
        if chosen := STARTING_POINTS.get(st.session_state[_START_KEY]):
            state.put_all({RULE: chosen.rule, MODE: _unless_usual(chosen.mode)})

    names = {point: name for name, point in STARTING_POINTS.items()}
    st.session_state[_START_KEY] = names.get(entrants.written_formula())
    st.selectbox(
        "Start from", STARTING_POINTS, None, key=_START_KEY, on_change=start, placeholder="A known rule"
    )


def _vocabulary() -> None:
    with st.popover("Names", icon=":material/help:", key="formula-names"):
        st.markdown(
            "A formula is worked out for each band. It takes numbers, brackets, + − \\* / and ^ for a power. "
            "If it ends with a value for each coefficient, as `sigma^2/abs(w)` does, each gets its own θ."
        )
        rows = [(name, each.meaning) for name, each in formulas.VARIABLES.items()]
        rows += [(each.usage, each.meaning) for each in formulas.FUNCTIONS.values()]
        render.table([{"Write": name, "For": meaning} for name, meaning in rows])
    st.html(f"<style>{live.source('formula.css')}</style>")
