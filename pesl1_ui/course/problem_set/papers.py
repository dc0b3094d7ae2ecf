"""The sheet and the key as plain text with a structure, from which each format is written."""

from collections.abc import Sequence
from dataclasses import dataclass

from pesl1_core import __version__
from pesl1_core.experiments.notation import number
from pesl1_core.experiments.questions.forms import Calculation, MultipleChoice, Question

from .contents import ProblemSet, Version

_TITLE = "Wavelet denoising and the ℓ1-ball"
_THE_NOTE = "“The note” is A. E. Cetin and M. Tofighi's lecture note, arXiv:1406.2528."


@dataclass(frozen=True)
class Item:
    """One numbered question.

    Attributes
    ----------
    paragraphs : sequence of (str, str)
        Each has a lead in bold, and its text.
    options : sequence of str
        To tick.
    blank : (str, str), optional
        What stands before and after the line for the answer.
    remarks : sequence of str
        In small type, for whoever marks the sheet.
    """

    paragraphs: Sequence[tuple[str, str]]
    options: Sequence[str] = ()
    blank: tuple[str, str] | None = None
    remarks: Sequence[str] = ()
    link: str = ""


@dataclass(frozen=True)
class Paper:
    """One version of the sheet or of the key. `label` stands under the title and on each page."""

    label: str
    asks_for_a_name: bool
    preamble: Sequence[str]
    sections: Sequence[tuple[str, Sequence[Item]]]
    title: str = _TITLE


def sheets(problems: ProblemSet) -> list[Paper]:
    """The questions without their answers, and without the seed."""
    preamble = [f"Give numbers as fractions or to two decimals, and show your working. {_THE_NOTE}"]
    papers = []
    for version in problems.versions():
        short = [_asked(step.title, question) for step, question in version.short]
        longer = [
            Item([_led(each.title, each.text)], link=problems.address + each.link) for each in version.longer
        ]
        papers.append(Paper(f"Problem set {version.code}", True, preamble, _sections(short, longer)))
    return papers


def keys(problems: ProblemSet) -> list[Paper]:
    """The answers to `sheets`, with the common slips, and all that is needed to make the set again."""
    preamble = [
        f"Made from the seed {problems.seed}. Keep it from students, since it makes this key.",
        f"To make the set again, type that seed on the page Teach of PES-ℓ1 {__version__}, switch the longer problems "
        f"{'on' if problems.with_longer else 'off'}, and choose these steps in this order: "
        f"{'; '.join(step.title for step in problems.lesson.steps)}.",
    ]
    return [
        Paper(f"Key to problem set {version.code}", False, preamble, _answers(version), f"Key: {_TITLE}")
        for version in problems.versions()
    ]


def _asked(title: str, question: Question) -> Item:
    if isinstance(question, MultipleChoice):
        return Item([_led(title, question.text)], options=list(question.options))
    return Item([_led(title, question.text)], blank=(f"{question.name}:", question.unit))


def _answers(version: Version) -> list[tuple[str, list[Item]]]:
    short = [
        Item(
            [_led(step.title, question.text), _led(f"Answer: {question.solution}", question.worked)],
            remarks=_slips(question),
        )
        for step, question in version.short
    ]
    longer = [Item([_led(each.title, each.text), _led("Answer", each.answer)]) for each in version.longer]
    return _sections(short, longer)


def _slips(question: Question) -> list[str]:
    slips = question.slips if isinstance(question, Calculation) else {}
    return [f"If {number(round(value, 2))}: {why}" for why, value in slips.items()]


def _sections(short: list[Item], longer: list[Item]) -> list[tuple[str, list[Item]]]:
    return [(heading, items) for heading, items in (("By hand", short), ("Longer problems", longer)) if items]


def _led(lead: str, text: str) -> tuple[str, str]:
    return lead if lead.endswith("?") else f"{lead}.", text
