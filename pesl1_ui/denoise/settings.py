"""The settings of the Denoise page. Their keys are in people's links, so they never change."""

from ..view.kinds import Snapshot, Switch
from ..view.settings import INTERVAL, LENGTH, METHOD_OPTIONS, NOISE_KIND, PREPROCESSING, SHARED

_OWN = (NOISE_KIND, LENGTH, *METHOD_OPTIONS.values(), *PREPROCESSING.values())

# All that decides a result.
RESULT = (*SHARED, *_OWN)
KEPT = {letter: Snapshot(f"keep_{letter.lower()}", (), RESULT) for letter in "ABCD"}
SOUND = Switch("sound")

PARAMS = (*_OWN, *KEPT.values(), SOUND, INTERVAL)
