"""Measurement files, read as instruments write them. This package imports neither `pesl1_core` nor `pesl1_ui`.

`reader` hands the bytes to `formats`, which lists the file's tables. Text first goes through `delimited`, which
cuts it into a *grid* of cells. `tables` finds the tables of a grid, checks each against its numbers, and turns
the chosen one into the columns of `model`. `writing` writes the results.

Some words have one meaning throughout. The *axis* is what the samples are measured against, such as time. A
*field* is a column whose role is not yet known. The *preamble* is the text above a table, and a *setting* is a
number that it states, such as a rate. An *override* is the caller's answer to something that the reader would
otherwise guess, and a *notice* is a sentence that tells the user of a guess.
"""

from .model import Axis, Column, Layout, Measurements, ReadError, TableEntry
from .reader import read_measurements

__all__ = ["Axis", "Column", "Layout", "Measurements", "ReadError", "TableEntry", "read_measurements"]
