"""The fold that holds a page's further settings."""

from collections.abc import Iterable

import streamlit as st
from streamlit.elements.lib.mutable_expander_container import ExpanderContainer

from ..view import state
from ..view.kinds import Param

_KEY = "more-open"


def more_settings(params: Iterable[Param], label: str = "More settings") -> ExpanderContainer:
    """A fold for `params`. It opens by itself if the page was opened with any of them set."""
    if _KEY not in st.session_state:
        st.session_state[_KEY] = any(
            value != param.default for param, value in state.values_of(params).items()
        )
    return st.expander(label, key=_KEY, on_change="rerun", type="compact")
