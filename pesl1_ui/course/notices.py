"""What the pages Lesson and Teach say of a link that names steps."""

from collections.abc import Sequence

import streamlit as st

from .steps import BY_KEY


def unknown_steps(names: Sequence[str]) -> None:
    """A notice of those `names` that no step has."""
    with st.container():  # always there, so that a notice does not redraw all that follows
        if unknown := [name for name in names if name not in BY_KEY]:
            st.warning(
                f"`steps` has a name that no step has, and it was ignored. The steps are {', '.join(BY_KEY)}.",
                title="Part of this link could not be used",
            )
            st.text(f"Not a step: {', '.join(unknown)[:200]}")  # the link's own text, so not as Markdown
