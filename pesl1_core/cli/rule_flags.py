"""The flag `--rules`, which adds the threshold rules of a Python file to the methods."""

import argparse
from typing import Any

from .. import rule_files
from ..methods.threshold_rule import ThresholdRule


def add(parser: Any, effect: str) -> None:
    parser.add_argument(
        "--rules",
        action="append",
        default=[],
        metavar="FILE.py",
        help=f"run this Python file for its @threshold_rule functions, {effect}",
    )


def load(arguments: argparse.Namespace) -> list[ThresholdRule]:
    return list(dict.fromkeys(rule for path in arguments.rules for rule in rule_files.load(path)))
