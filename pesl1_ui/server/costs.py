"""Which queue an experiment belongs in, by the work that it asks for."""

import math
from collections.abc import Iterable

from pesl1_core.experiments.table1 import NOTE_METHODS

from .jobs import Lane

# The processor time for one signal of a batch, with 1,024 samples and 10 shifts. Only the rough size matters.
_MILLISECONDS = {
    **dict.fromkeys((*NOTE_METHODS, "pes-multistage", "block-js", "fdr", "manual"), 0.28),
    **{"pes-pyramid": 0.55, "pes-sure": 0.67, "formula": 1, "bayes": 2, "adaptive": 22},
}
_MAX_SHORT_MILLISECONDS = 2000


def lane_for(signals: int, methods: Iterable[str]) -> Lane:
    """For so many signals by each method. Uploads share the short queue, so a method of unknown cost stays out."""
    milliseconds = signals * sum(_MILLISECONDS.get(method, math.inf) for method in methods)
    return Lane.SHORT if milliseconds <= _MAX_SHORT_MILLISECONDS else Lane.LONG
