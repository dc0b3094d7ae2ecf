"""Ready-made lessons, and the table of what a lecturer does in one. The page Teach and docs/teaching.md show both."""

from .lesson import WHOLE, Lesson
from .steps import BY_KEY


def _plan(keys: str) -> Lesson:
    return Lesson(tuple(BY_KEY[key] for key in keys.split()))


PLANS = {
    "10 minutes": _plan("threshold ball epigraph"),
    "25 minutes": _plan("noise filter-bank threshold ball epigraph two-steps level results"),
    "50 minutes": _plan(
        "noise haar wavelet sparsity filter-bank threshold shifts ball epigraph two-steps level pyramid results "
        "six-signals what-works tilt-the-cone real-noise"
    ),
    # The note's method from the ground up. No step builds on one that is left out, since nobody is there to help.
    "Homework": _plan("noise haar filter-bank threshold ball epigraph two-steps level what-works"),
    "All steps": WHOLE,
}


def running_order(lesson: Lesson) -> list[dict[str, str]]:
    """A row of plain text for each step: when it is due, and what to do and ask."""
    rows, clock = [], 0
    for number, step in enumerate(map(lesson.worded, lesson.steps), 1):
        rows.append(
            {
                "Minutes": f"{clock}–{clock + step.minutes}",
                "Step": f"{number}. {step.title}",
                "Do this, and ask": step.cue or step.try_it,
            }
        )
        clock += step.minutes
    return rows
