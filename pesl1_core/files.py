"""The names that earlier releases exported from here. The reader itself is the package `pesl1_files`."""

from pesl1_files import Axis, Column, Layout, Measurements, ReadError, TableEntry, read_measurements

__all__ = ["Axis", "Column", "Layout", "Measurements", "ReadError", "TableEntry", "read_measurements"]
