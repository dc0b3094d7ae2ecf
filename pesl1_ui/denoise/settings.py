"""The settings of the Denoise page. Their keys are in people's links, so they never change."""

from ..view.kinds import Number, Snapshot, Switch
from ..view.settings import INTERVAL, LENGTH, METHOD_OPTIONS, NOISE_KIND, PREPROCESSING, SHARED

# Those under More settings.
FOLDED = (NOISE_KIND, LENGTH, *METHOD_OPTIONS.values(), *PREPROCESSING.values())

# All that decides a result.
RESULT = (*SHARED, *FOLDED)
KEPT = {letter: Snapshot(f"keep_{letter.lower()}", (), RESULT) for letter in "ABCD"}
SOUND = Switch("sound")
BAND = Number("band", None, 1, 10)  # the one whose ball is shown

PARAMS = (*FOLDED, *KEPT.values(), SOUND, INTERVAL, BAND)
