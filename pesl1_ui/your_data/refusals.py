"""What the page says when an upload is refused.

The page's script never hears of such an upload. So it writes out every reason, refusals.js finds the one that
applies, and a style sheet hides the rest.
"""

from functools import cache
from html import escape
from pathlib import Path

import streamlit as st

from ..view import links
from ..widgets import live, share

_USE_THE_COMMAND = (
    "upload a part of it, or run <code>pesl1 denoise FILE -o OUT</code> on your own computer, "
    "which takes far more."
)
_REASONS = {
    "size": f"For a file that is too large, {_USE_THE_COMMAND}",
    "proxy": f"A proxy before this app refused a file of this size. Tell the app's host, {_USE_THE_COMMAND}",
    "frame": (
        "The upload was refused because this page is embedded in another site, where your browser withholds the "
        "cookie that protects uploads. {own_tab}, or use Paste. The app's host can allow uploads here: see "
        "“Embed in another site” in its deployment guide."
    ),
    "cookie": (
        "The upload was refused because the cookie that protects uploads did not reach the server. Allow cookies "
        "for this site, use its https address if it has one, and reload the page. Paste needs no cookie."
    ),
    "visit": (
        "The upload reached a server that does not know this visit. Reload the page and try again. If that fails "
        "too, use Paste, and tell the app's host that it needs sticky sessions."
    ),
    "connection": "The upload did not reach the app. Check your connection and try again, or use Paste.",
}


def under_the_uploader() -> None:
    """page.css shows this only while the uploader has a file that failed."""
    with st.container(key="refused-upload", gap=None):
        st.html(_notices(*_REASONS) + _style_and_script(), unsafe_allow_javascript=True)


def under_the_microphone() -> None:
    """A recording is an upload too, but the uploader's check of the size does not see it."""
    st.html(_notices(*(reason for reason in _REASONS if reason != "size")))


def _notices(*reasons: str) -> str:
    address = escape(share.address_of_app() + links.route("Your data"))
    own_tab = f'<a href="{address}" target="_blank" rel="noopener">Open the page in a tab of its own</a>'
    notices = (f'<p data-refusal="{name}">{_REASONS[name].format(own_tab=own_tab)}</p>' for name in reasons)
    return f'<div role="alert">{"".join(notices)}</div>'


@cache
def _style_and_script() -> str:
    shown = ", ".join(f'[data-refused="{name}"] [data-refusal="{name}"]' for name in _REASONS)
    css, script = (live.source(Path(__file__).with_suffix(suffix)) for suffix in (".css", ".js"))
    return f"<style>{css}{shown} {{ display: block; }}</style><script>{script}</script>"
