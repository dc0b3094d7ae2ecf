"""The note's table as a chart."""

import numpy as np

from pesl1_core import METHODS
from pesl1_core.experiments.table1 import SnrTable

from . import theme
from .base import Figure, figure, points


def column_figure(table: SnrTable, column: str) -> Figure:
    """One column, row by row: the printed value, and the computed one with two standard errors."""
    index, labels = table.columns.index(column), table.row_labels()
    colour, symbol, _ = theme.method_style(column) if column in METHODS else (theme.GREY, "circle", "")
    errors = {"array": 2 * table.standard_error[:, index], "color": colour, "thickness": 1.2}
    traces = [
        points(table.computed[:, index], labels, "Computed", colour, symbol=symbol, size=9, error_x=errors)
    ]
    if np.isfinite(table.printed[:, index]).any():
        traces.append(
            points(table.printed[:, index], labels, "Printed", theme.INK, symbol="circle-open", size=14)
        )
    yaxis = theme.axis("Signal and noise", type="category", range=[len(labels) - 0.4, -0.6], dtick=1)
    return figure(traces, theme.axis("SNR (dB)", showgrid=True), yaxis, height=700, showlegend=True)
