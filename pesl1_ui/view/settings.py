"""The settings that several pages share. Their keys are in people's links, so they never change."""

from pesl1_core import METHODS, SIGNALS
from pesl1_core.methods.registry import all_choices
from pesl1_core.numerics.filter_banks import WAVELETS
from pesl1_core.signals import MAINS, NOISE_KINDS

from .kinds import Choice, Number, Param, Switch, Vector

SIGNAL = Choice("signal", "piece-regular", SIGNALS)
NOISE = Number("noise", 10.0, 1.0, 100.0)
METHOD = Choice("method", "pes-wavelet", tuple(METHODS))
SEED = Number("seed", 0, 0, 2**32 - 1)
NOISE_KIND = Choice("noise_kind", "white", NOISE_KINDS)
LENGTH = Number("length", 1024, 16, 8192)

# In every page's URL, even at their defaults.
SHARED = (SIGNAL, NOISE, METHOD, SEED)

# In the signal's own units.
SIGMA = Number("sigma", None, 0.0, 1e9)
THRESHOLDS = Vector("thresholds", None, 1, 10, 1e12, signed=False)

# One for each option of `denoise`. None leaves the option to the method.
METHOD_OPTIONS: dict[str, Param] = {
    "level": Number("level", None, 1, 10),
    "iterations": Number("iterations", None, 1, 1000),
    "wavelet": Choice("wavelet", None, WAVELETS),
    "shifts": Number("shifts", None, 1, 32),
    "sigma": SIGMA,
    "gamma": Number("gamma", None, 0.0, 3.0),
    "boundary": Choice("boundary", None, all_choices("boundary")),
    "projection": Choice("projection", None, all_choices("projection")),
    "mode": Choice("mode", None, all_choices("mode")),
    "noise": Choice("noise_model", None, all_choices("noise")),
    "strength": Number("strength", None, 0.0, 3.0),
    "thresholds": THRESHOLDS,
}

# What may be taken out of a test signal before any method sees it.
PREPROCESSING = {"spikes": Switch("spikes"), "hum": Switch("hum", on=f"{MAINS:g}")}

# The error band, and the share of the clean signal that it should hold.
INTERVAL, COVERAGE = Switch("interval"), 0.95

# What is a student's own: a vote, whether they have seen the answer, and the progress that older addresses hold.
# These may be in the address, but are in no link that is shared.
PERSONAL_KEYS = ("vote", "reveal", "done")

# The point in the plane, on the Geometry page and in the lesson.
PRESETS = {"Sign flip": (3.0, 0.2), "No flip": (3.0, 2.0), "On an axis": (3.0, 0.0)}
POINT = Vector("w", PRESETS["Sign flip"], 2, 2, 100.0)
