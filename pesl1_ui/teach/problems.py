"""The problem set's controls and files."""

import io
import zipfile
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import streamlit as st

from ..course.lesson import Lesson
from ..course.problem_set import gift, html_file, latex_file, papers, seeds
from ..course.problem_set.contents import ProblemSet
from ..view import state
from ..widgets import controls, downloads, share
from . import secret_seed
from .settings import LONGER, VARIANTS, VERSIONS


class _File(NamedTuple):
    """`name` has a place for the set's code."""

    name: str
    mime: str
    write: Callable[[ProblemSet], str | bytes]


def _zipped(problems: ProblemSet) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in (*_PAPERS.values(), _MOODLE):
            archive.writestr(file.name.format(problems.code), file.write(problems))
    return packed.getvalue()


_TEX = "application/x-tex"
_PAPERS = {
    "Sheet (LaTeX)": _File("pesl1-sheet-{}.tex", _TEX, lambda each: latex_file.write(papers.sheets(each))),
    "Key (LaTeX)": _File("pesl1-key-{}.tex", _TEX, lambda each: latex_file.write(papers.keys(each))),
    "Sheet (HTML)": _File(
        "pesl1-sheet-{}.html", "text/html", lambda each: html_file.write(papers.sheets(each))
    ),
    "Key (HTML)": _File("pesl1-key-{}.html", "text/html", lambda each: html_file.write(papers.keys(each))),
}
_MOODLE = _File("pesl1-gift-{}.txt", "text/plain", lambda each: gift.write(each, state.get(VARIANTS)))
_ALL = _File("pesl1-problem-set-{}.zip", "application/zip", _zipped)


def show(chosen: Lesson) -> None:
    st.header("3. Make the problem set", anchor=False)
    st.markdown(
        "Each chosen step gives its question, with new numbers. **This page has no login: the secret is the seed.** "
        "Anyone can open the page, but only your seed makes your key. It is printed on the key and remembered by this "
        "browser, and it is in no link and on no sheet. On a shared computer, press **New seed** before you leave."
    )
    secret_seed.field()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        controls.segments(
            VERSIONS, "Versions", "For one exam room. Each has other numbers, and its own code."
        )
        controls.toggle(
            LONGER, "Longer problems", "Some steps have one. They need the app, and a person to mark them."
        )
    with st.container(horizontal=True, gap="xsmall"):
        for label, file in _PAPERS.items():
            _button(label, file, chosen)
    st.caption(
        "Print the HTML from your browser. Compile the LaTeX with `pdflatex`, or upload it to an editor such as "
        "Overleaf. A sheet and its key bear the same code."
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=240):
            controls.slider(VARIANTS, "Variants for Moodle", "Of each question, for a quiz to draw from.")
        _button("Moodle file (GIFT)", _MOODLE, chosen)
        _button("All five as a zip", _ALL, chosen)
    st.caption(
        "Moodle marks the short questions, and then shows their worked answers; so give an exam another seed. The "
        "longer problems are essays, whose model answers are only in the key."
    )


def _button(label: str, file: _File, chosen: Lesson) -> None:
    """The button stays while the seed is refused, since a better one may be on its way. A click then says why not."""
    unseeded = ProblemSet(chosen, 0, share.address_of_app(), state.get(VERSIONS), state.get(LONGER))

    def seeded() -> ProblemSet:
        return replace(unseeded, seed=seeds.read_seed(secret_seed.text()))

    downloads.button(label, lambda: file.write(seeded()), lambda: file.name.format(seeded().code), file.mime)
