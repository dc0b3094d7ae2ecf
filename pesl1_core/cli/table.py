"""`pesl1 table`: the note's Table 1, computed beside printed."""

import argparse
import math
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

from ..experiments.table1 import NOTE_METHODS, SETTINGS, SnrTable, reproduce_table
from ..methods.base import Method
from ..methods.threshold_rule import threshold_rule
from . import rule_flags
from .progress import progress_bar

_ERRATA = """\
Each cell is computed (printed in the note). The printed means are those of the columns.
The note's last row gives 19.68 for pes-pyramid, and its input SNR for heavy-sine at 30 % is a misprint."""


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "table", help="recompute the note's Table 1", description="Recompute the note's Table 1."
    )
    parser.add_argument("--trials", type=int, default=300, metavar="N", help="trials a row (default: 300)")
    parser.add_argument("--seed", type=int, default=0, metavar="S", help="seed of the noise (default: 0)")
    parser.add_argument(
        "--settings",
        choices=SETTINGS,
        default="authors",
        help="the authors' (default), or found from the data",
    )
    parser.add_argument(
        "--shifts",
        type=int,
        metavar="N",
        help="shifts for every wavelet method (default: as in the note, 10 for pes-wavelet and 1 for the rest)",
    )
    rule_flags.add(parser, "and add a column for each")
    parser.add_argument("--rule", metavar="FORMULA", help="add a column for a formula for θ, such as 2*sigma")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE.csv", help="also write the cells as CSV")
    parser.add_argument(
        "--with-settings",
        action="store_true",
        help="add each method's label, the settings and the seed to the CSV",
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    if arguments.with_settings and not arguments.output:
        raise ValueError("--with-settings adds columns to the CSV file, so name one with -o.")
    formulas = [] if arguments.rule is None else [threshold_rule(arguments.rule)]
    methods: list[str | Method] = [*NOTE_METHODS, *rule_flags.load(arguments), *formulas]
    with progress_bar("Table 1") as progress, redirect_stdout(sys.stderr):  # a rule may print
        table = reproduce_table(
            arguments.trials,
            arguments.seed,
            settings=arguments.settings,
            methods=methods,
            shifts=arguments.shifts,
            progress=progress,
        )
    print(_as_text(table.with_means()), f"{table.describe()}\n{_ERRATA}", sep="\n\n")
    if arguments.output:
        arguments.output.write_text(table.to_csv(with_settings=arguments.with_settings), encoding="utf-8")


def _as_text(table: SnrTable) -> str:
    lines = [["signal, noise", *table.columns]]
    for label, computed, printed in zip(table.row_labels(), table.computed, table.printed, strict=True):
        lines.append([label, *map(_cell, computed, printed)])
    width = max(15, *(len(name) + 2 for name in table.columns))
    return "\n".join(
        f"{label:<18}" + "".join(f"{cell:>{width}}" for cell in cells) for label, *cells in lines
    )


def _cell(computed: float, printed: float) -> str:
    return f"{computed:.2f}" if math.isnan(printed) else f"{computed:.2f} ({printed:5.2f})"
