"""`pesl1 table`: the note's Table 1, computed beside printed."""

import argparse
from pathlib import Path
from typing import Any

from ..experiments.table1 import SETTINGS, SnrTable, reproduce_table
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
    with progress_bar("Table 1") as progress:
        table = reproduce_table(
            arguments.trials,
            arguments.seed,
            settings=arguments.settings,
            shifts=arguments.shifts,
            progress=progress,
        )
    print(_as_text(table.with_means()), f"{table.describe()}\n{_ERRATA}", sep="\n\n")
    if arguments.output:
        arguments.output.write_text(table.to_csv(with_settings=arguments.with_settings), encoding="utf-8")


def _as_text(table: SnrTable) -> str:
    lines = [["signal, noise", *table.columns]]
    for label, computed, printed in zip(table.row_labels(), table.computed, table.printed, strict=True):
        lines.append([label, *map("{:.2f} ({:5.2f})".format, computed, printed)])
    return "\n".join(f"{label:<18}" + "".join(f"{cell:>15}" for cell in cells) for label, *cells in lines)
