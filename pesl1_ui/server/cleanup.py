"""Lets go of downloads and of departed visitors' data on time, also when nobody else is using the server."""

import gc
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from . import streamlit_private

HOLD_SECONDS = 30.0  # for a browser to begin fetching a file; it may then take as long as it needs
_SUPERSEDED_SECONDS = 5.0
_SWEEP_SECONDS = 2.0


@dataclass
class _Held:
    visit: str | None
    button: str
    since: float
    seconds: float = HOLD_SECONDS


_lock = threading.Lock()
_held: dict[str, _Held] = {}
_with_data: set[str | None] = set()
_visits: dict[str, Callable[[], None]] = {}  # as of the last sweep, each with its shutdown


def hold(token: str, button: str, content: bytes, file_name: str, mime: str) -> str | None:
    """Serve a file for `HOLD_SECONDS`, and return its address; None if this Streamlit cannot.

    The visitor's earlier files from the same `button` go sooner, so that they do not pile up.
    """
    _start()
    address = streamlit_private.publish(token, content, file_name, mime)
    new = _Held(streamlit_private.visit_id(), button, time.monotonic())
    with _lock:
        for held in _held.values():
            if (held.visit, held.button) == (new.visit, new.button):
                held.seconds = _SUPERSEDED_SECONDS
        _held[token] = new
    return address


def on_leaving() -> None:
    """Say that this visit holds a visitor's own data, to be freed as soon as the visit expires."""
    _start()
    with _lock:
        _with_data.add(streamlit_private.visit_id())


@cache
def _start() -> None:
    streamlit_private.call_later(0, _sweep)


def _sweep() -> None:
    streamlit_private.call_later(_SWEEP_SECONDS, _sweep)
    ended = _end_expired_visits()
    with _lock:
        had_data = _with_data & ended
        _with_data.difference_update(ended)
    if _withdraw_old_files(ended) or ended:
        streamlit_private.drop_unused_files()
    if had_data:
        gc.collect()  # a visit is full of cycles, and a quiet interpreter never looks for them


def _end_expired_visits() -> set[str]:
    if (current := streamlit_private.current_visits()) is None:
        return set()
    ended = _visits.keys() - current.keys()
    for visit in ended:
        _visits.pop(visit)()
    _visits.update(current)
    return ended


def _withdraw_old_files(ended: set[str]) -> bool:
    now = time.monotonic()
    with _lock:
        old = [
            token for token, held in _held.items() if now > held.since + held.seconds or held.visit in ended
        ]
        for token in old:
            del _held[token]
            streamlit_private.withdraw(token)
    return bool(old)
