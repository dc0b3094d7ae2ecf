"""The server's half of the components that update in place and report a gesture while it lasts.

Their scripts, in `browser/`, and Plotly's are served as files, so a run sends only data. A component reports
by the trigger "move": `{"id": n, "done": bool, "value": …}`. The next run hands `id` back as `ack`.
"""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, Literal

import plotly
import streamlit as st
from streamlit.components.v1 import declare_component

from ..view import state

_SCRIPTS = Path(__file__).with_name("browser")
_DIGEST = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(_SCRIPTS.iterdir()))).hexdigest()

# Each name changes with the files, so a browser may keep them for good.
_FOLDERS = {
    f"scripts-{_DIGEST[:10]}": _SCRIPTS,
    f"plotly-{plotly.__version__}": Path(plotly.__file__).with_name("package_data"),
}
SCRIPTS_URL, PLOTLY_URL = (f"component/{__name__}.{name}/" for name in _FOLDERS)

# The app's root is known only to the browser, which has loaded Streamlit's own script from under it. All calls wait
# for one import: several imports of a module may resolve in any order, which would let old data overtake new.
_LOADER = """
const root = new URL("../../", document.querySelector('script[src*="static/js/"]').src);
const loading = import(`${root}%s%s.js`);
export default async (component) => (await loading).default(component, root);
"""


@cache
def source(name: str | Path) -> str:
    """A script or style sheet that is written into the page: one of `browser/` by name, or any by its full path."""
    return (_SCRIPTS / name).read_text("utf-8")


@cache
def _component(kind: str) -> Callable[..., Any]:
    return st.components.v2.component(f"pesl1_{kind}", js=_LOADER % (SCRIPTS_URL, kind), isolate_styles=False)


def mount(
    kind: str,
    name: str,
    data: dict[str, Any],
    on_move: Callable[[Any], None] | None = None,
    *,
    width: int | Literal["stretch"] = "stretch",
    height: int | Literal["content"] = "content",
) -> None:
    """Show `browser/<kind>.js` with `data`. It is updated in place for as long as `name` stays the same."""
    _serve_folders()
    key = f"{kind} {name}".replace("__", "_ _")  # Streamlit reserves the double underscore
    acks = st.session_state.setdefault("live acks", {})

    def moved() -> None:
        if on_move and (move := st.session_state[key].get("move")):
            acks.clear()
            acks[key] = move.get("id")
            state.set_in_gesture(not move.get("done", True))
            on_move(move["value"])

    # In a list, because Streamlit would search a bare dict for data frames.
    boxed = [{"name": name, **data, "ack": acks.get(key)}]
    _component(kind)(key=key, data=boxed, width=width, height=height, on_move_change=moved)


def _serve_folders() -> None:
    """Declaring a first-generation component is Streamlit's public way to serve a folder."""
    if "live folders" not in st.session_state:
        for name, folder in _FOLDERS.items():
            declare_component(name, path=folder)
        st.session_state["live folders"] = True
