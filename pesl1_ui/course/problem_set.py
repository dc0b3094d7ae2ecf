"""A problem set for the instructor: a sheet to print, its key, and a question bank for Moodle."""

from hashlib import sha256
from html import escape

import streamlit as st

from pesl1_core.experiments.notation import number
from pesl1_core.experiments.questions import MOST_VARIANTS, variants
from pesl1_core.experiments.questions.forms import Calculation, MultipleChoice, Question
from pesl1_core.experiments.questions.longer import Problem, longer_problems

from ..figures.report import document
from ..widgets import downloads, share
from . import gift
from .steps import STEPS

_TITLE = "Wavelet denoising and the ℓ1-ball"
_STYLE = """
body { font: 11.5pt/1.45 Georgia, "DejaVu Serif", serif; max-width: 46rem; margin: auto; padding: 1rem;
       color: black; background: white }
h1 { font-size: 1.5rem } h2 { font-size: 1.15rem; break-after: avoid }
li { break-inside: avoid; margin-bottom: 0.9rem } li li { margin: 0 } p { margin: 0.3rem 0 }
ul { margin: 0.3rem 0 } .options { list-style: "☐  " } .answer { margin-top: 2.6rem; text-align: right }
a { color: inherit; overflow-wrap: anywhere }
@page { margin: 2cm }
"""
_BLANK = "_" * 14


def popover() -> None:
    """The seed stays out of the address, so that a shared link does not give the key away."""
    address, chosen = share.address_of_app(), st.session_state
    # The fields are told their values, so that after a restart they show what the files will be made from.
    chosen["set-seed"], chosen["set-size"] = chosen.get("set-seed", 1), chosen.get("set-size", 5)
    with st.popover("Problem set", icon=":material/assignment:"):
        st.markdown("**For instructors:** every step's question with new numbers, and seven longer problems.")
        st.number_input("Seed of the problem set", 0, 2**32 - 1, key="set-seed")
        st.caption("Choose a long one and keep it to yourself: anyone who has it can make the key.")
        downloads.button(
            "Sheet to print", lambda: sheet(chosen["set-seed"], address), "pesl1-sheet.html", "text/html"
        )
        downloads.button("Key", lambda: key(chosen["set-seed"]), "pesl1-key.html", "text/html")
        st.number_input("Variants of each question, for Moodle", 2, MOST_VARIANTS, key="set-size")
        downloads.button(
            "Moodle file (GIFT)",
            lambda: moodle(chosen["set-seed"], chosen["set-size"], address),
            "pesl1-gift.txt",
            "text/plain",
        )


def sheet(seed: int, address: str) -> str:
    """The questions without their answers, as HTML. Links lead to the app at `address`."""
    head = f"Name: {_BLANK * 2}<br>Give numbers as fractions or to two decimals, and show your working."
    short = [
        f"<p>{_titled(title, question.text)}</p>{_room(question)}" for title, question in _questions(seed)
    ]
    longer = [
        f"<p>{_titled(each.title, each.text)}</p>{_link(each, address)}" for each in longer_problems(seed)
    ]
    return _document(f"{_TITLE}: problem set {_mark(seed)}", head, short, longer)


def key(seed: int) -> str:
    """The answers to `sheet`, with the common slips for whoever marks it."""
    short = [
        f"<p>{_titled(title, question.text)}</p><p>{_titled(f'Answer: {question.solution}', question.worked)}</p>"
        + _slips(question)
        for title, question in _questions(seed)
    ]
    longer = [
        f"<p>{_titled(each.title, each.text)}</p><p>{_titled('Answer', each.answer)}</p>"
        for each in longer_problems(seed)
    ]
    return _document(
        f"{_TITLE}: key to problem set {_mark(seed)}", f"Made from the seed {seed}.", short, longer
    )


def moodle(seed: int, count: int, address: str) -> str:
    """A category of `count` variants for each step, of which the first is the sheet's, and one of essays."""
    blocks = []
    for place, step in enumerate((step for step in STEPS if step.question), 1):
        blocks.append(gift.category("PES-l1", f"{place:02} {step.title}"))
        for variant, question in enumerate(variants(step.key, seed, count, step.question), 1):
            blocks.append(gift.question(f"{step.title} ({variant})", question))
    blocks.append(gift.category("PES-l1", "Longer problems"))
    for each in longer_problems(seed):
        blocks.append(gift.essay(each.title, f"{each.text} Start at {address}{each.link}", each.answer))
    return "\n\n".join(blocks) + "\n"


def _questions(seed: int) -> list[tuple[str, Question]]:
    return [(step.title, variants(step.key, seed, 1, step.question)[0]) for step in STEPS if step.question]


def _mark(seed: int) -> str:
    """Pairs a sheet with its key, without telling the seed."""
    return sha256(str(seed).encode()).hexdigest()[:3].upper()


def _titled(title: str, text: str) -> str:
    return f"<b>{escape(title)}{'' if title.endswith('?') else '.'}</b> {escape(text)}"


def _room(question: Question) -> str:
    if isinstance(question, MultipleChoice):
        return f'<ul class="options">{_items([escape(option) for option in question.options])}</ul>'
    return f'<p class="answer">{escape(question.name)}: {_BLANK} {question.unit}</p>'


def _link(problem: Problem, address: str) -> str:
    link = escape(address + problem.link)
    return f'<p><small><a href="{link}">{link}</a></small></p>'


def _slips(question: Question) -> str:
    if not isinstance(question, Calculation):
        return ""
    slips = [
        f"<small>If {number(round(value, 2))}: {escape(why)}</small>" for why, value in question.slips.items()
    ]
    return f"<ul>{_items(slips)}</ul>"


def _items(items: list[str]) -> str:
    return "".join(f"<li>{item}</li>" for item in items)


def _document(title: str, head: str, short: list[str], longer: list[str]) -> str:
    body = (
        f"<h1>{title}</h1><p>{head}</p>"
        "<p>“The note” is A. E. Cetin and M. Tofighi's lecture note, arXiv:1406.2528.</p>"
        f"<h2>By hand</h2><ol>{_items(short)}</ol>"
        f'<h2>Longer problems</h2><ol start="{len(short) + 1}">{_items(longer)}</ol>'
    )
    return document(title, f"<style>{_STYLE}</style>", body)
