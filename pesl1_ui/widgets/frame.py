"""The frame around every page: title, menu, the ways to share a view, and notices about the URL."""

import json
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

import streamlit as st
from streamlit.errors import StreamlitPageNotFoundError

from ..server import streamlit_private
from ..view import state
from ..view.kinds import Param
from ..view.links import FIRST_VIEWS, PAGES
from ..view.settings import PERSONAL_KEYS
from . import about, live, share
from .about import ARXIV, NAME

__all__ = ["ARXIV", "PAGES", "arrive_at", "link", "open_page"]

# In this order, they are the one script that every page starts with.
_SCRIPTS = (
    "storage.js",
    "address.js",
    "offline.js",
    "streamlit_private.js",
    "intents.js",
    "menu.js",
    "frame.js",
)


def open_page(name: str, title: str, params: Sequence[Param] = ()) -> None:
    """Start the page `name`. `params` are its own settings, beside the shared ones that every page has."""
    st.set_page_config(f"{name} · {NAME}", "🌊", layout="wide")
    problems = state.sync(name, params)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="menu"):
        st.html(_script(), width="content", unsafe_allow_javascript=True)
        st.markdown(f"**{NAME}**", width="content")
        with st.container(horizontal=True, gap="xxsmall", width="content", key="pages"):
            shared = state.shared_query()
            for label in PAGES:
                _link(label, label, shared)
        st.html(_link_control(), width="content")
        share.popover("share", name)
        about.popover()
    st.title(title, anchor=False)
    with st.container():  # always there, so that a notice does not move and redraw all that follows
        if problems:
            reasons = dict.fromkeys(problem.reason for problem in problems)
            st.warning("\n\n".join(reasons), title="Part of this link could not be used")
            st.text("The link said: " + ", ".join(problem.given for problem in problems))


def link(page: str, label: str, **query: str) -> None:
    """A link to one of `PAGES` that carries the shared settings, and `query`."""
    _link(page, label, state.shared_query() | query)


def _link(page: str, label: str, query: dict[str, str]) -> None:
    with suppress(StreamlitPageNotFoundError):  # a page script that is run on its own has no neighbours
        st.page_link(PAGES[page], label=label, query_params=query | FIRST_VIEWS.get(page, {}))


def arrive_at(selector: str, occasion: str, *, scroll: bool = True) -> None:
    """Move the focus, and the view, to the element `selector`; once for each `occasion`.

    The browser runs a script again only when its text changes, and may run this one before the frame's.
    """
    arrive = f"pesl1Arrive({json.dumps(selector)}, {json.dumps(scroll)})"
    call = f"(function go() {{ window.pesl1Arrive ? {arrive} : requestAnimationFrame(go) }})()"
    st.html(f"<script>{call}; // {occasion}</script>", width="content", unsafe_allow_javascript=True)


@cache
def _script() -> str:
    """The script of every page. It is written into the page, so that it is ready before the first control is."""
    streamlit_private.check_browser_names()
    names = f"const PRIVATE_NAMES = {json.dumps(streamlit_private.BROWSER_NAMES)};"
    omitted = f"const OMITTED_FROM_LINKS = {json.dumps(['embed', *PERSONAL_KEYS])};"
    once = "if (window.pesl1Ready) return; window.pesl1Ready = true;"
    return "\n".join(
        ["<script>(() => {", once, names, omitted, *map(live.source, _SCRIPTS), "})();</script>"]
    )


@cache
def _link_control() -> str:
    """The button, and with it the style sheet of every page."""
    button = '<button type="button" class="pesl1-copy" aria-live="polite">Copy link</button>'
    return f"{button}<style>{live.source('frame.css')}</style>"
