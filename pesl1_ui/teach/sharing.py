"""The ways in which a chosen lesson reaches the class."""

from functools import partial

import streamlit as st

from ..course.address import SELECTION, link_to
from ..course.lesson import WHOLE, Lesson
from ..widgets import downloads, share
from . import run_sheet


def show(chosen: Lesson) -> None:
    st.header("2. Give it to your class", anchor=False)
    address = share.address_of_app()
    with st.container(key="links"):  # always there, so that the buttons below keep their place
        if chosen.steps:
            _links(chosen, address)
        else:
            st.info("The links appear here once a step is chosen.")
    with st.container(horizontal=True, gap="xsmall"):
        downloads.button(
            "Run sheet", partial(run_sheet.write, chosen, address), "pesl1-run-sheet.html", "text/html"
        )
        downloads.button("QR code", partial(_qr_code, chosen, address), "pesl1-lesson.png", "image/png")
    st.caption("The run sheet is one page to print, with the clock, and what to do and ask at each step.")


def _links(chosen: Lesson, address: str) -> None:
    students, slides = link_to(chosen, address), link_to(chosen, address, present="1")
    texts, picture = st.columns([3, 1], gap="medium")
    with texts, st.container(gap="xsmall"):
        _copyable(
            "students", f"**The students' link** has only your steps. [Open the lesson]({students})", students
        )
        _copyable("slides", f"**The slides' link** is for a projector. [Open the slides]({slides})", slides)
        snippet = share.embed_snippet(link_to(chosen, address, embed="true"))
        _copyable("embed", "**To embed** the lesson in a course page:", snippet)
        steps = "" if chosen.keys == WHOLE.keys else f" --steps {SELECTION.format(chosen.keys)}"
        _copyable("site", "**Without a server**, as files for any web host:", f"pesl1 site -o www{steps}")
    with picture:
        share.qr_code(students, "the students' link")


def _copyable(key: str, label: str, text: str) -> None:
    st.markdown(label)
    st.container(key=f"copy-{key}").code(text, None, wrap_lines=True)


def _qr_code(chosen: Lesson, address: str) -> bytes:
    return share.qr_png(link_to(chosen, address))
