"""Lines of numbers that have a table's shape, but belong to the text above or below it."""

import re

import numpy as np

from ..array_types import Integers
from ..model import MIN_SAMPLES
from . import trend, vocabulary
from .grid import matches
from .rows import GARBLED_NUMBER, MAX_LOOK_BACK_LINES, MAX_STRAY_LINES, RowScan


def data_anchors(scan: RowScan) -> Integers:
    """Return the anchors (the rows that fill the table's core columns), less such lines."""
    anchors = scan.anchors if scan.direction else _without_settings(scan, scan.anchors)
    anchors = _without_odd_ends(scan, anchors)
    return anchors[int(_opens_with_a_wider_line(scan, anchors)) :]


def _edges(parts: Integers) -> Integers:
    """Return where each run of equal numbers starts, and where the last one ends."""
    return np.concatenate([[0], np.flatnonzero(np.diff(parts)) + 1, [len(parts)]])


def _without_settings(scan: RowScan, anchors: Integers) -> Integers:
    """Drop the anchors at either end that take turns with lines of text, since those are settings.

    A single remark near an end is not enough, as it may stand among the samples.
    """
    is_text = scan.is_remark & ~matches(scan.lead.text, GARBLED_NUMBER, among=scan.is_remark)
    edges = _edges(np.cumsum(is_text)[anchors])
    solid = np.flatnonzero(np.diff(edges) >= MIN_SAMPLES)
    if not len(solid):
        return anchors
    start = edges[solid[0]] if solid[0] > 1 else 0
    stop = edges[solid[-1] + 1] if len(edges) - solid[-1] > MAX_STRAY_LINES else len(anchors)
    return anchors[start:stop] if 2 * (stop - start) > len(anchors) else anchors


def _without_odd_ends(scan: RowScan, anchors: Integers) -> Integers:
    """Drop the few odd lines, such as a count of points, that a break parts from the table."""
    edges = _edges(np.cumsum(scan.is_break)[anchors])
    solid = np.flatnonzero(np.diff(edges) > MAX_STRAY_LINES)
    if not len(solid):
        return anchors
    start, stop = int(solid[0]), int(solid[-1]) + 1
    body = anchors[edges[start] : edges[stop]]
    if start > MAX_LOOK_BACK_LINES or len(edges) - stop > MAX_LOOK_BACK_LINES:
        return anchors
    pieces = np.split(anchors, edges[1:-1])
    while start > 0 and not _is_non_data(scan, pieces[start - 1], pieces[start], body):
        start -= 1
    while stop < len(pieces) and not _is_non_data(scan, pieces[stop], pieces[stop - 1], body):
        stop += 1
    return anchors[edges[start] : edges[stop]]


def _opens_with_a_wider_line(scan: RowScan, anchors: Integers) -> bool:
    """Tell whether a lone column opens with a line of several numbers, such as its first and last channel."""
    if len(anchors) <= MIN_SAMPLES or scan.grid.widths[anchors[1:]].max() > 1:
        return False
    return any(re.match(r"[-+.]?\d", cell) for cell in scan.grid.row(anchors[0], most=2)[1:])


def _is_non_data(scan: RowScan, rows: Integers, inner: Integers, body: Integers) -> bool:
    """Tell whether some rows near an end of the table are no samples.

    The step of the axis to the `inner` piece of the table decides, or else their values beside the `body`.
    """
    if scan.direction:
        seam = [rows[-1], inner[0]] if rows[0] < inner[0] else [inner[-1], rows[0]]
        jump = np.diff(scan.lead.values[seam])[0] * scan.direction
        if jump <= trend.JUMP_STEPS * scan.step or scan.lead.kind != "number":
            return bool(jump < 0)
    is_summary = rows[0] > body[-1] and vocabulary.is_summary_name(scan.lead.text[rows[0] - 1].as_py())
    return bool(is_summary) or scan.is_foreign(rows, body)
