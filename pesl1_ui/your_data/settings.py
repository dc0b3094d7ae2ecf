"""The Your data page's settings. Their keys are in people's links, so they never change."""

from pesl1_core import METHODS
from pesl1_core.experiments.examples import EXAMPLES
from pesl1_core.methods.registry import DEFAULT_METHOD

from ..view.kinds import Choice, Number, Param, Switch
from ..view.settings import INTERVAL, METHOD_OPTIONS

# Apart from the teaching pages' method, which starts as the note's.
METHOD = Choice(
    "data_method", DEFAULT_METHOD, tuple(sorted(METHODS, key=lambda name: name != DEFAULT_METHOD))
)
# The electrocardiogram was once the only example, so links without `example` mean it.
EXAMPLE = Choice("example", "ecg", tuple(EXAMPLES))
# On while the visitor's own data are on show, so that a new visit from the same address knows that they are gone.
OWN_DATA = Switch("own")
FILL = Switch("fill")

SPIKES = Switch("spikes")
HUM = Choice("hum", None, (50, 60))
RATE = Number("rate", None, 1e-9, 1e12)
PERIOD = Number("period", None, 1e-9, 1e12)
PREPROCESSING: dict[str, Param] = {"spikes": SPIKES, "hum": HUM, "rate": RATE, "period": PERIOD}

ADDED_NOISE = Number("added_noise", 0, 0, 50)
# The first and the last row of a stretch that holds only noise, counted from 1.
NOISE_ROWS = Number("noise_from", None, 1, 10**9), Number("noise_to", None, 1, 10**9)

# These say something about one file, or are in its units, so they end with it.
ABOUT_THE_FILE = (
    *PREPROCESSING.values(),
    *NOISE_ROWS,
    ADDED_NOISE,
    METHOD_OPTIONS["sigma"],
    METHOD_OPTIONS["thresholds"],
)

PARAMS = (
    *(METHOD, EXAMPLE, OWN_DATA, INTERVAL, FILL, ADDED_NOISE),
    *(*PREPROCESSING.values(), *NOISE_ROWS, *METHOD_OPTIONS.values()),
)
