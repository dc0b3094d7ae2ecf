"""The settings of the Compare page. Their keys are in people's links, so they never change."""

from pesl1_core import METHODS
from pesl1_core.methods.base import GROUPS

from ..view.kinds import Choice, Number, Switch
from ..view.settings import COMPARED, CONTEST, FORMULA, NOISE_KIND

BAND = Choice("band", 3, (1, 2, 3, 4, 5))
SAME_SHIFTS = Switch("same_shifts")
SHIFTS = Number("shifts", METHODS["pes-wavelet"].options["shifts"], 1, 32)
SAME_LEVEL = Switch("same_level")

# The method that the others are measured against in the contest; None is the first. And on how many draws.
RIVAL = Choice("against", None, tuple(METHODS))
DRAWS = Choice("draws", 30, (30, 100, 300))

FOLDED = (COMPARED, NOISE_KIND, SAME_SHIFTS, SAME_LEVEL)
PARAMS = (COMPARED, NOISE_KIND, BAND, SAME_SHIFTS, SHIFTS, SAME_LEVEL, CONTEST, RIVAL, DRAWS, *FORMULA)

GROUPED = {group: [name for name, method in METHODS.items() if method.group == group] for group in GROUPS}
