"""A rule of the visitor's own on the Denoise page: its editor, its failure, and the way to a contest."""

import streamlit as st

from pesl1_core import METHODS
from pesl1_core.methods.base import OWN
from pesl1_core.methods.rules import RuleError

from ..figures.notation import escaped
from ..view import entrants, state
from ..view.settings import COMPARED, CONTEST, FORMULA, METHOD, NOISE_KIND
from ..widgets import formula_editor
from .variant import Variant


def editor(variant: Variant) -> None:
    if entrants.takes_formula(variant.method):
        formula_editor.show()
    if variant.failure:
        # The editor has shown a formula that cannot be read, as plain text.
        cause = escaped(f"{variant.failure} ") if isinstance(variant.failure, RuleError) else ""
        stand_in = f"Until that is mended, the page shows **{escaped(variant.describe())}**."
        with st.container(key="failure"):
            (st.error if cause else st.markdown)(cause + stand_in)


def contest_button(variant: Variant) -> None:
    if METHODS[variant.method].group == OWN and not variant.failure:
        help = "One draw of noise can favour any rule. A contest gives it and the note's method many."
        st.button("Does it beat the note?", key="to-contest", help=help, on_click=_enter_contest)


def _enter_contest() -> None:
    contest = {COMPARED: tuple(dict.fromkeys((METHOD.default, state.get(METHOD)))), CONTEST: True}
    state.leave_for("Compare", state.values_of([NOISE_KIND, *FORMULA]) | contest)
