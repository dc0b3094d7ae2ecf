"""Files that the visitor takes away.

Streamlit's own button either makes its file at every run, or on a click and then deletes it after any two
page runs by anyone. Here a click makes the file, the server holds it for a while, and the receipt for the click
tells the browser where to fetch it.
"""

import codecs
import logging
import secrets
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import PurePath

import streamlit as st

from ..server import cleanup, jobs
from ..view import exchange

_ICON = ":material/download:"
_NOTICE_WIDTH = 280


@dataclass(frozen=True)
class _File:
    name: str | Callable[[], str]
    mime: str
    make: Callable[..., str | bytes]
    lane: jobs.Lane | None


def button(
    label: str,
    make: Callable[..., str | bytes],
    file_name: str | Callable[[], str],
    mime: str,
    *,
    lane: jobs.Lane | None = None,
    key: str = "",
) -> None:
    """A button whose file is made only when it is clicked.

    Parameters
    ----------
    make : callable
        Returns the file, or raises a ValueError for the visitor to read.
    file_name : str or callable
        A function is asked for the name once the file has been made.
    lane : jobs.Lane, optional
        Make the file in this queue. `make` must then pickle, and take `progress` as `jobs.run` describes.
    key : str, optional
        Tells the button from others with the same label.
    """
    key = f"download-{key or label}"
    with st.container(width="content"):
        # The file is of the view in which the click came, so later intents wait until it has been handed over.
        if st.button(label, key=key, icon=_ICON, on_click=lambda: exchange.mention(unserved=True)):
            exchange.tell(unserved=False, save=_serve(_File(file_name, mime, make, lane), key))


def _serve(file: _File, key: str) -> str | None:
    """Make the file, and return the address from which the browser is to fetch it, if there is one."""
    try:
        content = _content(file)
        name = file.name if isinstance(file.name, str) else file.name()
    except Exception as error:
        _report(error)
        return None
    # Streamlit makes an address from the type and a few samples of the bytes, and gives everyone the first file
    # that had it. With a secret in the type, no two files share an address and none can be guessed.
    token = secrets.token_hex()
    mime = f"{file.mime}; token={token}"
    if exchange.intent() and (address := cleanup.hold(token, key, content, name, mime)):
        return address + PurePath(name).suffix
    st.download_button("Save the file", content, name, mime, key=f"{key}-save", on_click="ignore")
    return None


def _content(file: _File) -> bytes:
    if file.lane is None:
        content = file.make()
    else:
        place = st.empty()
        with place.container(width=_NOTICE_WIDTH):
            content = jobs.run(file.make, "Making the file", file.lane, progress=True)
        place.empty()
        st.toast("The file is ready, and your browser is fetching it.", icon=_ICON)
    if isinstance(content, str):
        content = content.encode()
    if file.mime == "text/csv" and not content.isascii() and not content.startswith(codecs.BOM_UTF8):
        return codecs.BOM_UTF8 + content  # or Excel shows °C as Â°C
    return content


def _report(error: Exception) -> None:
    if isinstance(error, ValueError):
        st.error("The file could not be made.")
        st.text(str(error))  # it may quote a visitor's file, so not as Markdown
    else:
        st.error("The file could not be made. Click to try again.")
        logging.getLogger(__name__).error("A download failed.", exc_info=error)
