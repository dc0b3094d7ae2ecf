"""What follows a lesson's last step."""

from .lesson import Lesson

TITLE = "Where to go next"


def text(lesson: Lesson) -> str:
    count = len(lesson.steps)
    if lesson.is_whole:
        done = "You now know the whole note, and where it stops."
    else:
        done = f"That is the end of this lesson of {count} step{'s' * (count > 1)}."
    return (
        f"{done} The adaptive blend is the method for real measurements. To make the note's method your own, "
        "write it: the notebook has exercises, each with a check."
    )
