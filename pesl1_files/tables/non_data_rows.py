"""Lines of numbers that have a table's shape, but belong to the text above or below it."""

import re

import numpy as np

from ..array_types import Integers
from ..model import FEWEST_SAMPLES
from . import trend, vocabulary
from .grid import matches
from .rows import FEW, GARBLED, LOOK_BACK, RowScan


def data_anchors(scan: RowScan) -> Integers:
    """Return the anchors (the rows that fill the table's core columns), less such lines."""
    anchors = scan.anchors if scan.direction else _without_settings(scan, scan.anchors)
    anchors = _without_odd_ends(scan, anchors)
    return anchors[int(_opens_with_a_wider_line(scan, anchors)) :]


def _edges(parts: Integers) -> Integers:
    return np.concatenate([[0], np.flatnonzero(np.diff(parts)) + 1, [len(parts)]])


def _without_settings(scan: RowScan, anchors: Integers) -> Integers:
    """One remark near an end may stand among samples. Where text and a few numbers take turns, they are settings."""
    is_text = scan.is_remark & ~matches(scan.lead.text, GARBLED, among=scan.is_remark)
    edges = _edges(np.cumsum(is_text)[anchors])
    solid = np.flatnonzero(np.diff(edges) >= FEWEST_SAMPLES)
    if not len(solid):
        return anchors
    start = edges[solid[0]] if solid[0] > 1 else 0
    stop = edges[solid[-1] + 1] if len(edges) - solid[-1] > FEW else len(anchors)
    return anchors[start:stop] if 2 * (stop - start) > len(anchors) else anchors


def _without_odd_ends(scan: RowScan, anchors: Integers) -> Integers:
    """Drop the few odd lines, such as a count of points, that a break parts from the table."""
    edges = _edges(np.cumsum(scan.is_break)[anchors])
    solid = np.flatnonzero(np.diff(edges) > FEW)
    if not len(solid):
        return anchors
    start, stop = int(solid[0]), int(solid[-1]) + 1
    body = anchors[edges[start] : edges[stop]]
    if start > LOOK_BACK or len(edges) - stop > LOOK_BACK:
        return anchors
    pieces = np.split(anchors, edges[1:-1])
    while start > 0 and not _is_non_data(scan, pieces[start - 1], pieces[start], body):
        start -= 1
    while stop < len(pieces) and not _is_non_data(scan, pieces[stop], pieces[stop - 1], body):
        stop += 1
    return anchors[edges[start] : edges[stop]]


def _opens_with_a_wider_line(scan: RowScan, anchors: Integers) -> bool:
    """A line of several numbers above a lone column, such as its first and last channel, is no sample."""
    if len(anchors) <= FEWEST_SAMPLES or scan.grid.widths[anchors[1:]].max() > 1:
        return False
    return any(re.match(r"[-+.]?\d", cell) for cell in scan.grid.row(anchors[0], most=2)[1:])


def _is_non_data(scan: RowScan, rows: Integers, inner: Integers, body: Integers) -> bool:
    """Judge some rows by the step of the axis to the next piece of the table, or else by their values."""
    if scan.direction:
        seam = [rows[-1], inner[0]] if rows[0] < inner[0] else [inner[-1], rows[0]]
        jump = np.diff(scan.lead.values[seam])[0] * scan.direction
        if jump <= trend.FAR * scan.step or scan.lead.kind != "number":
            return bool(jump < 0)
    is_summary = rows[0] > body[-1] and vocabulary.is_summary_name(scan.lead.text[rows[0] - 1].as_py())
    return bool(is_summary) or scan.is_foreign(rows, body)
