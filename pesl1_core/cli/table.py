"""`pesl1 table`: the note's Table 1, computed beside printed."""

import argparse
from pathlib import Path
from typing import Any

from ..table import SETTINGS, Table, reproduce_table
from ..validation import Array

_ERRATA = """\
Each cell is the mean SNR in dB: computed (printed in the note). The printed means are those of the columns.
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
    parser.add_argument("-o", "--output", type=Path, metavar="FILE.csv", help="also write the cells as CSV")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from tqdm import tqdm

    with tqdm(
        total=1.0, bar_format="{l_bar}{bar}| {elapsed}", desc="Table 1", leave=False, delay=0.05
    ) as bar:
        table = reproduce_table(
            arguments.trials,
            arguments.seed,
            settings=arguments.settings,
            progress=lambda done: bar.update(done - bar.n),
        )
    print(_as_text(table), _ERRATA, sep="\n\n")
    if arguments.output:
        arguments.output.write_text(table.to_csv(), encoding="utf-8")


def _as_text(table: Table) -> str:
    def line(label: str, computed: Array, printed: Array) -> str:
        cells = (f"{ours:.2f} ({theirs:5.2f})" for ours, theirs in zip(computed, printed, strict=True))
        return f"{label:<18}" + "".join(f"{cell:>15}" for cell in cells)

    lines = [f"{'signal, noise':<18}" + "".join(f"{column:>15}" for column in table.columns)]
    for (signal, noise), computed, printed in zip(table.rows, table.computed, table.printed, strict=True):
        lines.append(line(f"{signal} {noise:.0%}", computed, printed))
    return "\n".join([*lines, line("mean", table.computed.mean(axis=0), table.printed.mean(axis=0))])
