"""The settings of the Compare page. Their keys are in people's links, so they never change."""

from pesl1_core import METHODS
from pesl1_core.methods.base import GROUPS

from ..view.kinds import Choice, MultiChoice, Number, Switch
from ..view.settings import NOISE_KIND

COMPARED = MultiChoice(
    "methods", ("pes-wavelet", "pes-pyramid", "rigrsure", "pes-sure", "adaptive"), tuple(METHODS)
)
BAND = Choice("band", 3, (1, 2, 3, 4, 5))
SAME_SHIFTS = Switch("same_shifts")
SHIFTS = Number("shifts", METHODS["pes-wavelet"].options["shifts"], 1, 32)

FOLDED = (COMPARED, NOISE_KIND, SAME_SHIFTS)
PARAMS = (COMPARED, NOISE_KIND, BAND, SAME_SHIFTS, SHIFTS)

GROUPED = {group: [name for name, method in METHODS.items() if method.group == group] for group in GROUPS}
