"""What the browser and the server tell each other about an intent, beside the address.

An intent is one thing that the visitor did. `widgets/browser/intents.js` sends one at a time, and adds a
parameter to the address that describes it. The server adds a receipt to the address that it writes back.
The browser takes both out again, so neither reaches the address bar. docs/architecture.md has the whole picture.
"""

import json
import threading
from typing import Any

import streamlit as st

INTENT, RECEIPT = "_intent", "_receipt"


class _Draft(threading.local):
    """What the callbacks want in the receipt. They run on the thread of the page, and before it."""

    def __init__(self) -> None:
        self.news: dict[str, Any] = {}


_draft = _Draft()


def intent() -> dict[str, Any]:
    """The browser's description of this request.

    It is empty for the first run of a visit, and always if the browser's script could not start. Otherwise it
    has `number`, and may have `link` (see `links.py`), `stop`, and `record` (see `record.py`).
    """
    return _parsed(st.query_params.get(INTENT, ""))


def passed_on(**more: Any) -> dict[str, str]:
    """The URL parameter that hands this intent to the run of another page."""
    return {INTENT: json.dumps(intent() | more)} if intent() else {}


def receipt() -> dict[str, Any]:
    """What the browser has been told in this run, or is about to be told."""
    return _parsed(st.query_params.get(RECEIPT, "")) | _draft.news


def mention(**news: Any) -> None:
    """Add to the receipt from a callback, before it is sent."""
    _draft.news |= news


def answer(address: dict[str, str], **news: Any) -> None:
    """Send the page's address and the receipt, in one message."""
    news, _draft.news = _draft.news | news, {}
    if asked := intent():
        sent = json.dumps({"number": asked.get("number"), **news})
        st.query_params.from_dict({**address, INTENT: st.query_params[INTENT], RECEIPT: sent})
    elif news["changed"]:
        st.query_params.from_dict(address)


def tell(**news: Any) -> None:
    """Send the receipt again with more in it, if a script in the browser is listening."""
    if intent() and (fuller := receipt() | news) != receipt():
        st.query_params[RECEIPT] = json.dumps(fuller)


def _parsed(text: str) -> dict[str, Any]:
    try:
        found = json.loads(text or "{}")
    except (ValueError, RecursionError):
        return {}
    return found if isinstance(found, dict) else {}
