"""Where the data come from: an upload, pasted text, the microphone, or an example."""

from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from typing import Literal

import streamlit as st

from pesl1_core.experiments.examples import EXAMPLES

from ..server import cleanup, streamlit_private
from ..view import state
from ..widgets import controls
from . import limits, memory, refusals
from .settings import ABOUT_THE_FILE, EXAMPLE, FILE, OWN_DATA

Origin = Literal["upload", "paste", "recording", "example"]

_MICROPHONE_RATE = 16_000
_FINGERPRINT_DIGITS = 12
_SOURCE, _SERIAL = "your_data_source", "your_data_serial"


@dataclass(frozen=True)
class Source:
    """A file in memory. `fingerprint` stands for its content.

    `inherits` says that it took over settings from an address that did not say which file they were for.
    """

    name: str
    content: bytes
    origin: Origin
    fingerprint: str
    inherits: bool = False


def choose() -> Source:
    """Draw the current file's name and the ways to bring another, and return it. Ends the page if it is gone."""
    cleanup.on_leaving()
    streamlit_private.keep_uploads_in_memory()
    source = _own_file() if state.get(OWN_DATA) else _example(state.get(EXAMPLE))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="source"):
        _name(source)
        _ways_to_bring_data(st.session_state.get(_SERIAL, 0))
    refusals.under_the_uploader()
    if source is None:
        st.warning(
            "The server holds only your latest file, and forgets it when the page is reloaded or its connection "
            "is lost. A link never holds one. Upload it again, and the settings in this address will apply. "
            "Another file starts afresh.",
            title="Your file is gone",
        )
        st.stop()
    return source


def _own_file() -> Source | None:
    """The file that the address names, if the server has it."""
    held = st.session_state.get(_SOURCE)
    return held if held and held.fingerprint == state.get(FILE) else None


def _name(source: Source | None) -> None:
    """Say which data are on the page, beside the way to the examples."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="name"):
        if source is None:
            st.button("Show an example", on_click=_show_example)
        elif source.origin == "example":
            labels = {name: f"Example: {example.label}" for name, example in EXAMPLES.items()}
            bound = controls.bind(EXAMPLE, then=lambda _: _show_example())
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
            st.button("Remove", on_click=_show_example, icon=":material/close:", type="tertiary", help=help)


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
        refusals.under_the_microphone()


@cache
def _example(name: str) -> Source:
    return Source(f"{name}.csv", EXAMPLES[name].as_csv(), "example", name)


def _take_file(key: str, origin: Origin) -> None:
    if (file := st.session_state.get(key)) is None:
        return
    if hasattr(file, "getvalue"):
        _take(file.name if origin == "upload" else "recording.wav", file.getvalue(), origin)
        streamlit_private.forget_upload(file.file_id)
    elif key.endswith(f"-{st.session_state.get(_SERIAL, 0)}"):  # and so not a file that was taken already
        st.toast("The connection was lost while your file was sent. Please upload it again.", duration="long")
        _empty_the_fields()


def _take_paste(key: str) -> None:
    if (text := st.session_state.get(key) or "").strip():
        _take("pasted.txt", text.encode(errors="replace"), "paste")
    else:
        st.toast("The field is empty. Paste numbers into it first.")


def _take(name: str, content: bytes, origin: Origin) -> None:
    """Put a visitor's file on the page. It keeps the settings in the address only if they are its own."""
    fingerprint = sha256(content).hexdigest()[:_FINGERPRINT_DIGITS]
    is_expected = state.get(OWN_DATA) and state.get(FILE) in (fingerprint, None)
    inherits = is_expected and state.get(FILE) is None  # as in the addresses of earlier releases
    if not is_expected:
        state.reset(ABOUT_THE_FILE)
    state.put_all({OWN_DATA: True, FILE: fingerprint})
    _hold(Source(name, content, origin, fingerprint, inherits))


def _show_example() -> None:
    state.reset([OWN_DATA, FILE, *ABOUT_THE_FILE])
    _hold(None)


def _hold(source: Source | None) -> None:
    st.session_state[_SOURCE] = source
    _empty_the_fields()
    memory.forget()


def _empty_the_fields() -> None:
    st.session_state[_SERIAL] = st.session_state.get(_SERIAL, 0) + 1
