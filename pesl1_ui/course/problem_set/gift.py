"""Questions in Moodle's GIFT format. A file is such blocks, with a blank line between them."""

import re

from pesl1_core.experiments.questions import variants
from pesl1_core.experiments.questions.forms import Calculation, Question, tolerance

from .contents import ProblemSet

_MARKUP = re.compile(r"[~=#{}:\\]")


def write(problems: ProblemSet, count: int) -> str:
    """A category of `count` variants for each step, and for each longer problem one with an essay for each version."""
    blocks, versions = [], problems.versions()
    for place, step in enumerate(problems.asking_steps, 1):
        blocks.append(_category(f"{place:02} {step.title}"))
        for variant, asked in enumerate(variants(step.key, problems.seed, count, step.question), 1):
            blocks.append(_question(f"{step.title} ({variant})", asked))
    for alike in zip(*(version.longer for version in versions), strict=True):
        blocks.append(_category("Longer problems", alike[0].title))
        for version, each in zip(versions, alike, strict=True):
            text = f"{each.text} Start at {problems.address}{each.link}"
            blocks.append(_essay(f"{each.title} ({version.code})", text))
    return "\n\n".join(blocks) + "\n"


def _category(*path: str) -> str:
    """Puts the questions that follow in a category, from which a quiz can draw one at random."""
    return f"$CATEGORY: PES-l1/{'/'.join(path)}"


def _question(title: str, asked: Question) -> str:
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


def _essay(title: str, text: str) -> str:
    """A question that a person marks, with the key whose code is in its title.

    GIFT has no field that only markers see, and Moodle shows general feedback to students. So it has no answer.
    """
    return f"::{_escaped(title)}::[plain]{_escaped(text)} {{}}"


def _block(title: str, text: str, answers: list[str], general_feedback: str) -> str:
    """The first of the `answers` stands right after the brace, where "#" makes a question numerical."""
    inside = "\n".join([*answers, f"####{_escaped(general_feedback)}"])
    return f"::{_escaped(title)}::[plain]{_escaped(text)} {{{inside}\n}}"


def _within(value: float) -> str:
    return f"{value:z.4f}:{tolerance(value):.4f}"


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", text)
