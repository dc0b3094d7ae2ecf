"""A page's first screen as a Streamlit fragment, so that its controls are answered sooner.

The browser needs longer to take in a whole page than the server needs to make it. So a control inside the
fragment reruns only the fragment. `browser/intents.js` asks for the whole page when the visitor pauses, or uses
a control outside it.
"""

import itertools
from collections.abc import Callable
from typing import TypeVar

import streamlit as st

from ..server.fair_lock import take_turn
from ..view import exchange, state

T = TypeVar("T")


def fragment(draw: Callable[[], T]) -> T:
    """Call `draw` now, and again on its own whenever one of its controls changes."""
    runs = itertools.count()

    @st.fragment
    def run_fragment() -> T:
        if next(runs) == 0:  # as a part of the whole page's run, which has the turn and has read the address
            return draw()
        with take_turn():
            state.sync_first_screen()
            if not exchange.intent():  # then no script will ask for the rest
                st.rerun()
            return draw()

    return run_fragment()
