"""Where the data come from: an upload, pasted text, the microphone, or an example."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

import streamlit as st
from starlette.formparsers import MultiPartParser

from pesl1_core.experiments.examples import EXAMPLES

from ..server import cleanup, streamlit_private
from ..view import state
from ..widgets import controls, downloads
from . import limits, memory
from .settings import ABOUT_THE_FILE, EXAMPLE, OWN_DATA

# Streamlit's upload route would move anything over 1 MB to a temporary file. 0 means never; the route
# itself stops at the upload limit.
MultiPartParser.spool_max_size = 0

Origin = Literal["upload", "paste", "recording", "example"]

_MICROPHONE_RATE = 16_000
_SOURCE, _SERIAL = "your_data_source", "your_data_serial"


@dataclass(frozen=True)
class Source:
    """A file in memory. `serial` tells it from the visitor's earlier ones, so that each has its own controls."""

    name: str
    content: bytes
    origin: Origin
    serial: int | str


def choose() -> Source:
    """Draw the current file's name and the ways to bring another, and return it. Ends the page if it is gone."""
    cleanup.on_leaving()
    source = st.session_state.get(_SOURCE) if state.get(OWN_DATA) else _example(state.get(EXAMPLE))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="source"):
        _name(source)
        _ways_to_bring_data(st.session_state.get(_SERIAL, 0))
    if source is None:
        st.warning(
            "The server forgets a file when the page is reloaded or its connection is lost, and a link never "
            "holds one. Upload it again; the settings in this address will apply.",
            title="Your file is gone",
        )
        st.stop()
    return source


def _name(source: Source | None) -> None:
    """Say which data are on the page, beside the way to the examples."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="name"):
        if source is None:
            st.button("Show an example", on_click=_replace)
        elif source.origin == "example":
            labels = {name: f"Example: {example.label}" for name, example in EXAMPLES.items()}
            bound = controls.bind(EXAMPLE, then=_replace)
            st.selectbox(
                "Example",
                labels,
                format_func=labels.__getitem__,
                label_visibility="collapsed",
                width=210,
                **bound,
            )
            st.markdown(f"This is {EXAMPLES[state.get(EXAMPLE)].story}.")
        else:
            st.text(source.name)
            help = "Forget this file, and show the examples."
            st.button("Remove", on_click=_replace, icon=":material/close:", type="tertiary", help=help)


def _ways_to_bring_data(serial: int) -> None:
    """The keys change with `serial`, which empties the fields and closes the popovers once data are taken."""
    key = f"upload-{serial}"
    st.file_uploader(
        "A file of measurements",
        key=key,
        on_change=_take_file,
        args=(key, "upload"),
        label_visibility="collapsed",
        width=290,
    )
    with st.popover("Paste", key=f"paste-open-{serial}"), st.form("paste", border=False):
        key = f"paste-{serial}"
        st.text_area("Numbers, or cells copied from a spreadsheet", key=key, height=160)
        st.form_submit_button("Use these numbers", on_click=_take_paste, args=(key,))
    with st.popover("Microphone", key=f"record-open-{serial}"):
        key = f"record-{serial}"
        st.audio_input(
            "Say a sentence, then add noise to it under More settings",
            sample_rate=_MICROPHONE_RATE,
            key=key,
            on_change=_take_file,
            args=(key, "recording"),
        )
        st.caption(
            f"Up to {limits.in_force().samples // _MICROPHONE_RATE} seconds, kept as a file is. Browsers allow "
            "the microphone only over HTTPS, or on your own computer."
        )


@cache
def _example(name: str) -> Source:
    return Source(f"{name}.csv", EXAMPLES[name].as_csv(), "example", name)


def _take_file(key: str, origin: Origin) -> None:
    if (file := st.session_state.get(key)) is None:
        return
    _replace(file.name if origin == "upload" else "recording.wav", file.getvalue(), origin)
    streamlit_private.forget_upload(file.file_id)


def _take_paste(key: str) -> None:
    _replace("pasted.txt", st.session_state.get(key, "").encode(errors="replace"), "paste")


def _replace(name: str = "", content: bytes = b"", origin: Origin | None = None) -> None:
    """Put other data on the page; without an `origin`, the example."""
    is_brought_again = origin and state.get(OWN_DATA) and st.session_state.get(_SOURCE) is None
    if not is_brought_again:
        state.reset(ABOUT_THE_FILE)
    state.put(OWN_DATA, origin is not None)
    serial = st.session_state[_SERIAL] = st.session_state.get(_SERIAL, 0) + 1
    st.session_state[_SOURCE] = Source(name, content, origin, serial) if origin else None
    memory.forget()
    downloads.forget()
