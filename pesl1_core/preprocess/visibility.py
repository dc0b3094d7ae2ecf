"""Whether a change would be seen on a chart. Advice that would change nothing visible is not given."""

import numpy as np

from ..validation import Array

CHART_HEIGHT = 500
"""A change is visible if it moves some sample by a pixel, on a chart that is this many pixels high."""


def is_visible(before: Array, after: Array) -> bool:
    """Whether the two differ on a linear scale or, if they are positive, on a logarithmic one."""
    if _differ_by_a_pixel(before / 4, after / 4):  # dividing first keeps the largest floats from overflowing
        return True
    return bool(min(before.min(), after.min()) > 0) and _differ_by_a_pixel(np.log(before), np.log(after))


def _differ_by_a_pixel(before: Array, after: Array) -> bool:
    return bool(np.abs(after - before).max() > np.ptp(before) / CHART_HEIGHT)
