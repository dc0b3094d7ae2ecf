"""The settings that several pages share. Their keys are in people's links, so they never change."""

from typing import cast

from pesl1_core import METHODS, SIGNALS, rule_files
from pesl1_core.methods.registry import all_choices
from pesl1_core.options import OPTIONS
from pesl1_core.signals import MAINS, NOISE_KINDS

from .kinds import Choice, MultiChoice, Number, Param, Switch, Text, Vector

SIGNAL = Choice("signal", "piece-regular", SIGNALS)
NOISE = Number("noise", 10.0, 1.0, 100.0)
METHOD = Choice("method", "pes-wavelet", tuple(METHODS))
SEED = Number("seed", 0, 0, 2**32 - 1)
NOISE_KIND = Choice("noise_kind", "white", NOISE_KINDS)
LENGTH = Number("length", 1024, 16, 8192)

# In every page's URL, even at their defaults.
SHARED = (SIGNAL, NOISE, METHOD, SEED)

# A formula that is too long still stays in the address, so that its author can shorten it.
_MAX_TEXT_LENGTH = 2000


def _param_for(name: str) -> Param:
    """The URL parameter of an option of `denoise`, from its declaration. None leaves the option to the method."""
    option = OPTIONS[name]
    key, limit = option.url_key or name, option.page_limit
    if option.choices:
        return Choice(key, None, all_choices(name))
    if option.kind is tuple:
        return Vector(key, None, 1, int(OPTIONS["level"].page_limit), limit, signed=False)
    if option.kind is str:
        return Text(key, None, _MAX_TEXT_LENGTH)
    return Number(key, None, 1, int(limit)) if option.kind is int else Number(key, None, 0.0, limit)


METHOD_OPTIONS = {name: _param_for(name) for name in OPTIONS}

# In the signal's own units.
SIGMA, THRESHOLDS = cast(Number, METHOD_OPTIONS["sigma"]), cast(Vector, METHOD_OPTIONS["thresholds"])

# A visitor's formula for θ, and the kind of thresholding that it is meant for.
FORMULA = RULE, MODE = METHOD_OPTIONS["rule"], METHOD_OPTIONS["mode"]

# What the Compare page compares, and whether it does so in a contest. Other pages lead there.
_FIRST_COMPARED = (
    "pes-wavelet",
    "pes-pyramid",
    "rigrsure",
    "pes-sure",
    "adaptive",
    *rule_files.loaded_names(),
)
COMPARED = MultiChoice("methods", _FIRST_COMPARED, tuple(METHODS))
CONTEST = Switch("contest")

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
