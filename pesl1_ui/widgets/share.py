"""The view as a QR code for a class, and as a snippet for a course page. Both are made here, on the server."""

import io
from html import escape
from urllib.parse import urlencode, urlsplit

import segno
import streamlit as st

from ..view import links, state
from ..view.settings import PERSONAL_KEYS

_LOCAL_HOSTS = ("localhost", "127.0.0.1", "::1")
_CLOUD_FRAME = "/~/+/"  # Streamlit Community Cloud serves the app in a frame under this path


def popover(key: str, page: str, *, leave_out: str = "") -> None:
    """The button and its panel, which is drawn only while open. The QR code omits the parameter `leave_out`."""
    panel = st.popover("Share", key=key, on_change="rerun")
    if not panel.open:
        return
    address = address_of_app() + links.route(page)
    query = {key: text for key, text in state.address().items() if key not in PERSONAL_KEYS}
    with panel:
        qr_code(f"{address}?{urlencode({name: query[name] for name in query if name != leave_out})}")
        st.markdown("To embed this view in a course page:")
        st.code(embed_snippet(f"{address}?{urlencode(query | {'embed': 'true'})}"), None, wrap_lines=True)


def embed_snippet(link: str) -> str:
    size = 'width="100%" height="720" style="border: 0"'
    allow = "clipboard-write; fullscreen; microphone"
    return f'<iframe src="{escape(link)}" title="PES-ℓ1" {size} allow="{allow}"></iframe>'


def address_of_app() -> str:
    """The app's address up to its last slash, as the browser has it; so behind a proxy, the public one."""
    address = f"{(st.context.url or '').rstrip('/')}/".replace(_CLOUD_FRAME, "/")
    root, last = address.removesuffix("/").rpartition("/")[::2]
    return f"{root}/" if last and last in map(links.route, links.PAGES) else address


def qr_code(link: str, of: str = "the link to this view") -> None:
    """Show the link's code, and say so if no phone can follow it."""
    try:
        image = qr_image(link)
    except segno.DataOverflowError:
        st.info("This link is too long for a QR code. Use Copy link instead.")
    else:
        st.markdown(
            f'<img class="pesl1-qr" src="{image}" alt="QR code of {of}">',
            unsafe_allow_html=True,  # st.html would strip the image
        )
    if urlsplit(link).hostname in _LOCAL_HOSTS:
        st.caption("This address works only on this computer. For a class, use a hosted copy.")


def qr_image(link: str) -> str:
    """The code as the `src` of an image."""
    return segno.make_qr(link).svg_data_uri(light="white", omitsize=True)


def qr_png(link: str) -> bytes:
    """The code as a file that is large enough for a slide."""
    file = io.BytesIO()
    segno.make_qr(link).save(file, "png", scale=20)
    return file.getvalue()
