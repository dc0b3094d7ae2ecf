"""The settings of the Teach page. Their keys are in people's links, so they never change.

The seed of the problem set is not among them; see `secret_seed.py`.
"""

from dataclasses import replace

from pesl1_core.experiments.questions import MOST_VARIANTS

from ..course.address import SELECTION
from ..course.lesson import Lesson
from ..course.plans import PLANS
from ..course.problem_set.contents import MAX_VERSIONS
from ..view import state
from ..view.kinds import Choice, Number, Switch

CHOSEN = replace(SELECTION, default=PLANS["25 minutes"].keys)  # here, none is none
VERSIONS = Choice("versions", 1, tuple(range(1, MAX_VERSIONS + 1)))
LONGER = Switch("longer", True)
# Of each question in the file for Moodle. A slider sets it, since a number field would keep its last good value
# while it shows a refused one.
VARIANTS = Number("variants", 5, 2, MOST_VARIANTS)

PARAMS = (CHOSEN, VERSIONS, LONGER, VARIANTS)


def lesson() -> Lesson:
    return Lesson.of(state.get(CHOSEN))
