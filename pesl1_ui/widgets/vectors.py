"""A vector that the visitor types: its field, and the text that was refused."""

import streamlit as st

from pesl1_core.experiments.notation import written

from ..view import state
from ..view.kinds import Vector


def put(param: Vector, value: tuple[float, ...] | None) -> None:
    """Change the vector, and forget any text that was refused."""
    st.session_state.pop(f"refused {param.key}", None)
    state.put(param, value)


def field(param: Vector, label: str, help: str, shown: tuple[float, ...] = ()) -> tuple[float, ...]:
    """A text field. Text that is refused stays in it to be mended, and the last good vector is returned.

    A setting that is None stands for the vector `shown`. Without one it is automatic, and its field is empty.
    """
    key, value = param.key, state.get(param) or shown
    may_be_empty = param.default is None and not shown

    def store() -> None:
        text = st.session_state[key]
        try:
            put(param, None if may_be_empty and not text.strip() else param.parse(text))
        except ValueError as error:
            st.session_state[f"refused {key}"] = (value, text, str(error))

    instead_of, text, reason = st.session_state.get(f"refused {key}", (None, "", ""))
    st.session_state[key] = text if instead_of == value else param.format(value).replace(",", ", ")
    placeholder = "automatic" if may_be_empty else None
    st.text_input(label, key=key, on_change=store, help=help, placeholder=placeholder, autocomplete="off")
    if instead_of == value:
        st.error(f"This field {reason}. Still showing {written(value) if value else 'the automatic values'}.")
    return value
