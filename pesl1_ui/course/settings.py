"""The settings of the lesson's experiments. Their keys are in people's links, so they never change."""

from dataclasses import replace

from pesl1_core.projections import PROJECTIONS
from pesl1_core.signals import NOISE_KINDS
from pesl1_core.thresholds import MODES

from ..view.kinds import Choice, Number, Switch, Vector
from ..view.settings import POINT
from ..widgets.shifts import EQUAL_SHIFTS

LEVELS = tuple(range(1, 8))

PRESENT = Switch("present")
REVEAL = Switch("reveal")
VOTE = Number("vote", None, 1, len(LEVELS))  # the place of a prediction's option
VARIANT = Number("variant", 0, 0, 2**32 - 1)  # the seed of the questions
GOAL = Number("goal", 0, 0, 2**32 - 1)  # and that of the goals

NUMBERS = Vector("numbers", (1.0, 1.0, 1.0, 5.0, 5.0, 5.0, 5.0, 5.0), 8, 8, 1000.0)
SPLITS = Choice("splits", 1, (1, 2, 3))
SHAPE = Choice("shape", "farras", ("haar", "farras"))
STRETCH = Number("stretch", 5, LEVELS[0], LEVELS[-1])  # the wavelet's band
PLACE = Number("place", 208, 0, 1023)
KEEP = Number("keep", 100, 1, 1024)
LEVEL = Number("level", None, LEVELS[0], LEVELS[-1])
THETA = Number("theta", 2.5, 0.0, 6.0)  # in units of σ
MODE = Choice("mode", "soft", MODES)
COPIES = Number("copies", 10, 1, 32)
W = replace(POINT, default=None)  # each step starts from a point of its own
RADIUS = Number("radius", None, 0.0, 2 * POINT.limit)
SHARE = Number("share", 30, 0, 100)  # the radius in percent of ‖w‖₁, unless RADIUS is set
HEIGHT = Number("height", 3.5, 0.0, 2 * POINT.limit)
OMEGA = Number("omega", None, 0.004, 0.95)  # in units of π
PYRAMID = Choice("pyramid", "multistage", ("single", "multistage", "iterated"))
ITERATIONS = Number("iterations", None, 1, 1000)
PROJECTION = Choice("projection", "two-step", PROJECTIONS)
BAND = Choice("band", 3, (1, 2, 3, 4, 5))
SLOPE = Number("slope", 1.0, 0.001, 10.0)
KIND = Choice("noise_kind", "counts", NOISE_KINDS)
ADVICE = Switch("advice")

# The settings of the steps' controls. A new step may bring its own instead, as `Step.settings`.
EXPERIMENT = (
    *(NUMBERS, SPLITS, SHAPE, STRETCH, PLACE, KEEP, LEVEL, THETA, MODE, COPIES, W, RADIUS, SHARE, HEIGHT),
    *(OMEGA, PYRAMID, ITERATIONS, EQUAL_SHIFTS, PROJECTION, BAND, SLOPE, KIND, ADVICE, REVEAL, VOTE, GOAL),
)
