"""The forms that a question takes, and how an answer to each is marked."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from numpy.random import Generator

from ..notation import number

_DECIMAL = r"[+-]?(?:\d{1,12}(?:[.,]\d{0,20})?|[.,]\d{1,20})(?:e[+-]?\d{1,2})?"
_NUMBER = re.compile(rf"({_DECIMAL})(?: ?/ ?({_DECIMAL}))?", re.IGNORECASE)
_PLAIN_SIGNS = str.maketrans({"−": "-", "–": "-", "—": "-", "⁄": "/", "÷": "/"})

_TWO_DECIMALS = 0.01  # allows for cutting the third decimal off, as well as for rounding it
_RELATIVE_TOLERANCE = 0.005  # lets 6 pass for 6.02 dB
_ONE_DECIMAL = 0.05


class NoAnswer(ValueError):
    """What was given cannot be marked, so it is no attempt. The message says what to give."""


class Verdict(NamedTuple):
    """`feedback` names the slip behind a wrong answer, if it is a known one."""

    right: bool
    feedback: str = ""


def read_number(text: str, unit: str = "") -> float:
    """A decimal with a point or a comma, or a fraction of two, and perhaps its `unit`. Nothing is evaluated."""
    text = " ".join(text.translate(_PLAIN_SIGNS).lower().split()).removesuffix(unit.lower()).strip()
    if not text:
        raise NoAnswer("Type a number first.")
    match = _NUMBER.fullmatch(re.sub(r"^([+-]) ", r"\1", text))
    if not match:
        raise NoAnswer("Sorry, that does not read as one number. Please write it like −2, 0.75, 0,75 or 3/4.")
    top, bottom = (float(part.replace(",", ".")) for part in match.groups("1"))
    if bottom == 0:
        raise NoAnswer("Sorry, that fraction has a zero below the line.")
    return top / bottom


def tolerance(value: float) -> float:
    """How far from `value` a typed number may be, and still be taken for it."""
    return max(_TWO_DECIMALS, _RELATIVE_TOLERANCE * abs(value))


@dataclass(frozen=True)
class Calculation:
    """A question whose answer is one number.

    Attributes
    ----------
    name, unit : str
        What the number is called, and what it is measured in.
    slips : mapping
        The feedback on each common slip, and the number that the slip leads to. It never gives the answer away.
    hint, worked : str
        How to start, and the whole way to the answer.
    """

    text: str
    name: str
    answer: float
    slips: Mapping[str, float]
    hint: str
    worked: str
    unit: str = ""

    @property
    def solution(self) -> str:
        return f"{number(round(self.answer, 2))} {self.unit}".strip()

    @property
    def tells_slips_apart(self) -> bool:
        """Whether no typed number could be taken for two of the answer and the slips."""
        pairs = combinations([self.answer, *self.slips.values()], 2)
        return all(abs(first - second) > tolerance(first) + tolerance(second) for first, second in pairs)

    def mark(self, typed: str) -> Verdict:
        given = read_number(typed, self.unit)
        if abs(given - self.answer) <= tolerance(self.answer):
            return Verdict(True)
        for feedback, value in self.slips.items():
            if abs(given - value) <= tolerance(value):
                return Verdict(False, feedback)
        if given == round(given, 1) and abs(given - self.answer) <= _ONE_DECIMAL + 1e-9:
            raise NoAnswer("That is close. Please give two decimals, or a fraction.")
        if abs(given + self.answer) <= tolerance(self.answer):
            return Verdict(False, "The size is right. Look at the sign again.")
        return Verdict(False)


@dataclass(frozen=True)
class MultipleChoice:
    """A question with a few `options`, each with the feedback that it gets unless it is the `answer`."""

    text: str
    options: Mapping[str, str]
    answer: str
    hint: str
    worked: str

    tells_slips_apart = True

    @property
    def solution(self) -> str:
        return self.answer

    def mark(self, chosen: str) -> Verdict:
        if chosen not in self.options:
            raise NoAnswer("Choose one of the answers first.")
        return Verdict(True) if chosen == self.answer else Verdict(False, self.options[chosen])


@dataclass(frozen=True)
class Goal:
    """Something to achieve in a figure. `fault` says what is amiss as the figure stands, if anything."""

    text: str
    fault: str
    hint: str
    worked: str

    def mark(self, _: str) -> Verdict:
        return Verdict(not self.fault, self.fault)


Question = Calculation | MultipleChoice
Pose = Callable[[Generator], Question]  # makes a question with numbers from the generator
