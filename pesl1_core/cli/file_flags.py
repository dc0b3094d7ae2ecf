"""The reader's overrides as flags."""

import argparse
import sys
from dataclasses import fields
from typing import Any

from pesl1_files import Column, Measurements, read_measurements
from pesl1_files.request import Overrides


def add(group: Any) -> None:
    group.add_argument("--separator", metavar="S", help="comma, semicolon, tab, space, or one character")
    group.add_argument("--decimal", metavar="MARK", help="the decimal mark: point or comma")
    group.add_argument("--header", type=int, metavar="LINE", help="the line of column names; 0 for none")
    group.add_argument("--skip", type=int, metavar="N", help="lines to ignore at the top")
    group.add_argument("--encoding", metavar="NAME", help="the text encoding, such as cp1251")
    group.add_argument("--axis", type=number_or_name, metavar="NAME|NUMBER", help="the axis; 0 for none")
    group.add_argument("--sheet", metavar="NAME", help="the worksheet, or the array of a .mat or .npz file")
    group.add_argument(
        "--transpose", action=argparse.BooleanOptionalAction, help="whether each signal runs along a row"
    )
    group.add_argument(
        "--table", type=int, metavar="N", help="one of several tables; 0 for the rows undivided"
    )
    group.add_argument(
        "--wrapped", action=argparse.BooleanOptionalAction, help="whether one series fills several columns"
    )


def read(arguments: argparse.Namespace, file: str) -> Measurements:
    """Read `file`, or standard input for "-", with the overrides among `arguments`."""
    if file == "-" and sys.stdin is None:
        raise ValueError("Standard input is closed, so there is nothing to read.")
    overrides = {field.name: getattr(arguments, field.name) for field in fields(Overrides)}
    return read_measurements(sys.stdin.buffer if file == "-" else file, **overrides)


def column(data: Measurements, key: str) -> Column:
    """Digits count columns, unless the file has too few for that and one is named so, such as "532"."""
    wanted = number_or_name(key)
    is_beyond = isinstance(wanted, int) and not 0 < wanted <= data.columns[-1].number
    is_a_name = any(each.name == key for each in data.columns)
    return data.column(key if is_beyond and is_a_name else wanted)


def number_or_name(key: str) -> int | str:
    return int(key) if key.isascii() and key.isdigit() else key
