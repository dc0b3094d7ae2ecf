"""Measurement files, read as instruments write them.

`reader` hands the bytes to `formats`, which lists the file's tables; text goes through `delimited` to a grid
of cells first. `tables` finds the tables of a grid, checks each against its numbers, and turns the chosen one
into the columns of `model`.
"""

from .model import Axis, Column, Layout, Measurements, ReadError, TableEntry
from .reader import read_measurements

__all__ = ["Axis", "Column", "Layout", "Measurements", "ReadError", "TableEntry", "read_measurements"]
