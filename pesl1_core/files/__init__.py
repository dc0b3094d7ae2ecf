"""Measurement files, read as instruments write them.

`reader` recognises the format. Text goes through `decoding`, `separator` and `splitting`, and a worksheet
through `workbook`, to a `grid` of cells; `table` finds the data in a grid with `cells`, `rows` and `header`.
Every format ends as plain fields, which `roles` sorts into the axis and the signals.
"""

from .model import Column, Measurements, ReadError
from .reader import read_measurements

__all__ = ["Column", "Measurements", "ReadError", "read_measurements"]
