"""Files that the visitor takes away.

Streamlit's own button either makes its file at every run, or on a click and then deletes it after any two
page runs by anyone. Here a click makes the file, the server holds it for a while, and the receipt for the click
tells the browser where to fetch it.
"""

import codecs
import logging
import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import PurePath

import streamlit as st

from ..server import cleanup, jobs
from ..view import exchange

_KEY = "downloads"
_ICON = ":material/download:"
_NOTICE_WIDTH = 280


@dataclass(frozen=True)
class _File:
    name: str
    mime: str
    make: Callable[..., str | bytes]
    lane: jobs.Lane | None


@dataclass(frozen=True)
class _Order:
    """A file that was asked for. It outlives a run that is cut short."""

    file: _File
    token: str = field(default_factory=secrets.token_hex)


@dataclass(frozen=True)
class _Link:
    """A file that is ready. Each run hands it over again, and the browser takes each address once."""

    address: str
    until: float


def button(
    label: str,
    make: Callable[..., str | bytes],
    file_name: str,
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
    lane : jobs.Lane, optional
        Make the file in this queue. `make` must then pickle, and take `progress` as `jobs.run` describes.
    key : str, optional
        Tells the button from others with the same label.
    """
    with st.container(width="content"):
        _button(label, _File(file_name, mime, make, lane), f"download-{key or label}")


def forget() -> None:
    """Cancel the files that are not made yet, and let go of what they were to be made from."""
    st.session_state.pop(_KEY, None)


def _button(label: str, file: _File, key: str) -> None:
    orders: dict[str, _Order | _Link] = st.session_state.setdefault(_KEY, {})
    # The file is that of the view in which the click came, so no later intent may cut this run short before here.
    if st.button(label, key=key, icon=_ICON, on_click=lambda: exchange.mention(unserved=True)):
        orders[key] = _Order(file)
        exchange.tell(unserved=False)
    if isinstance(order := orders.get(key), _Order):
        link = None if exchange.intent().get("stop") else _fill(order, key)
        del orders[key]
        orders.update({key: link} if link else {})
    if isinstance(ready := orders.get(key), _Link) and time.monotonic() < ready.until:
        exchange.tell(save=ready.address)


def _fill(order: _Order, key: str) -> _Link | None:
    file = order.file
    try:
        content = _content(file)
    except Exception as error:
        _report(error)
        return None
    # Streamlit makes an address from the type and a few samples of the bytes, and gives everyone the first file
    # that had it. With the order's secret in the type, no two files share an address and none can be guessed.
    mime = f"{file.mime}; token={order.token}"
    if exchange.intent() and (address := cleanup.hold(order.token, key, content, file.name, mime)):
        return _Link(address + PurePath(file.name).suffix, time.monotonic() + cleanup.HOLD_SECONDS)
    st.download_button("Save the file", content, file.name, mime, key=f"{key}-save", on_click="ignore")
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
    st.error("The file could not be made. Click to try again.")
    if isinstance(error, ValueError):
        st.text(str(error))  # it may quote a visitor's file, so not as Markdown
    else:
        logging.getLogger(__name__).error("A download failed.", exc_info=error)
