"""What is a visitor's own on a page, such as their progress. Their browser keeps it, and no link holds it.

The browser sends the page's record with each intent, and stores the one that comes back in the receipt. Where
its script could not start, the record lasts as long as the visit.
"""

from typing import Any

import streamlit as st

from . import exchange

VERSION = 1
"""Of the stored format. A later format must still read this one."""

_WITHOUT_A_SCRIPT = "record"


def read() -> dict[str, Any]:
    """The record. It comes from the browser, so its entries may be of any type."""
    if not (asked := exchange.intent()):
        return st.session_state.get(_WITHOUT_A_SCRIPT, {})
    stored = exchange.receipt().get("record", asked.get("record"))
    return stored if isinstance(stored, dict) else {}


def write(**entries: Any) -> None:
    """Change some entries. Call this from a callback, or before the page is opened."""
    changed = {"version": VERSION, **read(), **entries}
    if exchange.intent():
        exchange.mention(record=changed)
    else:
        st.session_state[_WITHOUT_A_SCRIPT] = changed
