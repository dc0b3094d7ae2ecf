"""Questions in Moodle's GIFT format. A file is such blocks, with a blank line between them."""

import re

from pesl1_core.experiments.questions.forms import Calculation, Question, tolerance

_MARKUP = re.compile(r"[~=#{}:\\]")


def category(*path: str) -> str:
    """Puts the questions that follow in a category, from which a quiz can draw one at random."""
    return f"$CATEGORY: {'/'.join(path)}"


def question(title: str, asked: Question) -> str:
    """A numerical or multiple-choice question. Each slip gets its feedback, and everyone the worked answer."""
    if isinstance(asked, Calculation):
        unit = f" in {asked.unit}" if asked.unit else ""
        text = f"{asked.text} Type only the number{unit}, to two decimals if it needs them."
        slips = [f"=%0%{_within(value)}#{_escaped(why)}" for why, value in asked.slips.items()]
        return _block(title, text, ["#", f"=%100%{_within(asked.answer)}#Right.", *slips], asked.worked)
    options = [
        f"={_escaped(option)}#Right." if option == asked.answer else f"~{_escaped(option)}#{_escaped(why)}"
        for option, why in asked.options.items()
    ]
    return _block(title, asked.text, ["", *options], asked.worked)


def essay(title: str, text: str, answer: str) -> str:
    """A question that a person marks."""
    return _block(title, text, [""], answer)


def _block(title: str, text: str, answers: list[str], general_feedback: str) -> str:
    """The first of the `answers` stands right after the brace, where "#" makes a question numerical."""
    inside = "\n".join([*answers, f"####{_escaped(general_feedback)}"])
    return f"::{_escaped(title)}::[plain]{_escaped(text)} {{{inside}\n}}"


def _within(value: float) -> str:
    return f"{value:z.4f}:{tolerance(value):.4f}"


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", text)
