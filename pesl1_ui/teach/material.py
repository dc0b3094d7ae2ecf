"""What else an instructor may hand out."""

import streamlit as st

from ..course import notebook
from ..paper import zip_new_bundle
from ..server.jobs import Lane
from ..widgets import downloads


def show() -> None:
    st.header("More to hand out", anchor=False)
    st.markdown(
        "In the notebook, students write the method in Python, with a check for each exercise. The note's ten "
        "figures come as PDF files for your own slides, with captions and the recomputed Table 1 in LaTeX."
    )
    with st.container(horizontal=True, gap="xsmall"):
        notebook.download_button()
        downloads.button(
            "The note's ten figures", zip_new_bundle, "figures.zip", "application/zip", lane=Lane.LONG
        )
