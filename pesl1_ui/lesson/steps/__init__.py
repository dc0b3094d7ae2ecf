"""The steps of the lesson, in order."""

from . import (
    ball,
    epigraph,
    filter_bank,
    level,
    noise,
    pyramid,
    results,
    six_signals,
    threshold,
    tilt,
    two_steps,
    what_works,
)

STEPS = (
    noise.STEP,
    filter_bank.STEP,
    threshold.STEP,
    ball.STEP,
    epigraph.STEP,
    two_steps.STEP,
    level.STEP,
    pyramid.STEP,
    results.STEP,
    six_signals.STEP,
    what_works.STEP,
    tilt.STEP,
)
