"""The steps of the whole lesson, in order.

To add one, write a module here that defines `STEP`, and give it a line in the list. Numbers, links, the page Teach,
the problem set and the static site all follow from that list.
"""

from importlib import import_module

from ..step import Step

_MODULES = [
    "noise",
    "haar",
    "wavelet",
    "sparsity",
    "filter_bank",
    "threshold",
    "shifts",
    "ball",
    "epigraph",
    "two_steps",
    "level",
    "pyramid",
    "results",
    "six_signals",
    "what_works",
    "tilt",
    "real_noise",
    "own_rule",
]

STEPS: tuple[Step, ...] = tuple(import_module(f"{__name__}.{name}").STEP for name in _MODULES)
BY_KEY = {step.key: step for step in STEPS}

if len(BY_KEY) < len(STEPS):
    raise ValueError("Two steps have the same key. Links name a step by its key, so give each its own.")
