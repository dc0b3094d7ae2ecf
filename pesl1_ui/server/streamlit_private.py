"""Every use of a private part of Streamlit or Starlette. If a release changes one, the app goes on without it.

Those in the browser are in `widgets/browser/streamlit_private.js`, and are listed here.
"""

import logging
import re
from collections.abc import Callable
from functools import cache, partial, wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")


def _fails_soft(consequence: str) -> Callable[[Callable[P, T]], Callable[P, T | None]]:
    """Make a function return None if Streamlit has changed, and tell the operator once what that costs."""

    def decorate(function: Callable[P, T]) -> Callable[P, T | None]:
        @wraps(function)
        def guarded(*args: P.args, **kwargs: P.kwargs) -> T | None:
            try:
                return function(*args, **kwargs)
            except (ImportError, AttributeError, LookupError, TypeError, RuntimeError) as error:
                _warn(consequence, type(error).__name__)
                return None

        return guarded

    return decorate


@cache
def _warn(consequence: str, cause: str) -> None:
    logging.getLogger(__name__).warning(
        "PES-ℓ1 does not know this release of Streamlit (%s), so %s. constraints.txt names one that it knows.",
        cause,
        consequence,
    )


def _runtime() -> Any:
    from streamlit import runtime

    return runtime.get_instance()


def _context() -> Any:
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    return get_script_run_ctx()


# What the browser's script takes from the objects of Streamlit's own page, by the path from its App component.
BROWSER_NAMES = {
    "": [
        *("sendRerunBackMsg", "sendBackMsg", "syncQueryParams", "onPageChange", "onHistoryChange"),
        *("handlePageInfoChanged", "handleNewSession", "handleDeltaMsg", "handleScriptFinished"),
        "componentDidUpdate",
    ],
    "state": ["connectionState", "scriptRunState", "appPages"],
    "state.elements": ["getActiveIds"],
    "appNavigation": ["onUpdatePageUrl"],
    "widgetMgr": [
        *("createWidgetState", "setTriggerValue", "submitForm"),
        *("sendUpdateWidgetsMessage", "getActiveWidgetStates"),
    ],
    "uploadClient": ["fetchFileURLs", "uploadFile"],
}


@_fails_soft("changes that are made in quick succession may be lost")
def check_browser_names() -> bool:
    """Look for `BROWSER_NAMES` in Streamlit's main script, since the operator does not see a browser's console."""
    import streamlit

    folder = Path(streamlit.__file__).with_name("static")
    try:
        page = (folder / "index.html").read_text("utf-8")
        script = (folder / re.findall(r'<script[^>]* src="([^"]+)"', page)[0]).read_text("utf-8")
    except OSError as error:
        raise LookupError from error
    if missing := [name for names in BROWSER_NAMES.values() for name in names if name not in script]:
        raise LookupError(missing)
    return True


@_fails_soft("an upload of over 1 MB may be written to a temporary file")
def keep_uploads_in_memory() -> bool:
    """Starlette would move a large upload to disk. A size of 0 means never; the upload limit still holds."""
    from starlette.formparsers import MultiPartParser

    if "spool_max_size" not in MultiPartParser.on_headers_finished.__code__.co_names:
        raise AttributeError("spool_max_size")
    MultiPartParser.spool_max_size = 0
    return True


_LINGERS = "a visitor's data may stay in memory after they leave"


@_fails_soft(_LINGERS)
def visit_id() -> str:
    """Names the visit whose page is running."""
    return _context().session_id


@_fails_soft(_LINGERS)
def forget_upload(file_id: str) -> None:
    """Drop the uploader's own copy of a file, which Streamlit would keep for the whole visit."""
    _context().uploaded_file_mgr.remove_file(visit_id(), file_id)


@_fails_soft(_LINGERS)
def call_later(seconds: float, function: Callable[[], None]) -> None:
    """Call `function` on the server's event loop, which is where visits begin and end."""
    loop = _runtime()._get_async_objs().eventloop
    loop.call_soon_threadsafe(loop.call_later, seconds, function)


@_fails_soft(_LINGERS)
def current_visits() -> dict[str, Callable[[], None]]:
    """The visits that are connected or may still reconnect, each with the function that ends it.

    Streamlit itself drops the expired ones only when the next visitor leaves.
    """
    manager = _runtime()._session_mgr
    manager._session_storage._cache.expire()
    return {info.session.id: partial(_end, info.session) for info in manager.list_sessions()}


@_fails_soft(_LINGERS)
def _end(session: Any) -> None:
    """Empty the visit too, because Streamlit's sending loop keeps hold of the last one that it served."""
    session.shutdown()
    session._session_state = type(session._session_state)()  # its `clear` spares the widgets' arguments
    session._fragment_storage.clear()


@_fails_soft("a download takes a second click")
def publish(holder: str, content: bytes, file_name: str, mime: str) -> str:
    """Serve a file until `withdraw(holder)`, whatever pages run meanwhile, and return its address."""
    manager = _runtime().media_file_mgr
    users, lock, visit = manager._files_by_session_and_coord, manager._lock, _context().session_id
    address = manager.add(content, mime, holder, file_name=file_name, is_for_static_download=True)
    with lock:  # Streamlit keeps a file while a visit uses it, so list the holder as a visit
        users[holder] = {holder: users[visit].pop(holder)}
    return address


@_fails_soft(_LINGERS)
def withdraw(holder: str) -> None:
    _runtime().media_file_mgr.clear_session_refs(holder)


@_fails_soft(_LINGERS)
def drop_unused_files() -> None:
    """Delete the audio and downloads that no visit holds. Streamlit does so only after a page has run."""
    manager = _runtime().media_file_mgr
    manager.remove_orphaned_files()  # this only marks a download
    manager.remove_orphaned_files()
