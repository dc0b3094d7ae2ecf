"""The field for the seed of the problem set.

The seed is in no address, where a shared link or a projector would give it away. It is the instructor's own, so it
is in their browser's record of this page. The sheet and the key then match across a reload or a restart. The record
holds the text as it was typed: one that is refused stays refused, and no earlier seed takes its place.
"""

import streamlit as st

from ..course.problem_set import seeds
from ..view import record

_FIELD, _FIRST = "secret-seed", "the seed that this visit started with"
_MAX_KEPT_CHARACTERS = 200  # the record goes with every request


def text() -> str:
    stored = record.read().get("seed")
    return (
        stored if isinstance(stored, str) else st.session_state.setdefault(_FIRST, str(seeds.random_seed()))
    )


def keep() -> None:
    """Store the random seed that the visit started with. Call this before the page is opened."""
    if record.read().get("seed") != text():
        record.write(seed=text())


def field() -> None:
    st.session_state[_FIELD] = text()
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        st.text_input("Secret seed", key=_FIELD, on_change=_store, width=240, autocomplete="off")
        st.button("New seed", on_click=lambda: record.write(seed=str(seeds.random_seed())))
    with st.container():  # always there, so that the buttons below keep their place
        try:
            if seeds.is_searchable(seeds.read_seed(text())):
                st.warning(
                    "A student could find so short a seed by trying them all. For marked work, press New seed."
                )
        except ValueError as error:
            st.error(f"{error} Until then, no file is made.")


def _store() -> None:
    typed = " ".join(st.session_state[_FIELD].split())
    record.write(seed=typed[:_MAX_KEPT_CHARACTERS])
