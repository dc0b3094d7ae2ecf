"""`pesl1 figures`: the note's ten figures, drawn anew.

The core imports no drawing code, so the work is done by `pesl1_ui.paper`, in a process of its own.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from .. import validation


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "figures",
        help="draw the note's ten figures",
        description="Draw the note's ten figures as vector files, with captions and the recomputed Table 1.",
    )
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="DIR", help="the folder, which is made if needed"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="S", help="seed of the noise (default: 0)")
    parser.add_argument(
        "--format",
        choices=("pdf", "svg"),
        default="pdf",
        help="pdf, with a LaTeX file that sets them (default), or svg, with the captions as text",
    )
    parser.add_argument(
        "--trials", type=int, default=300, metavar="N", help="trials a row of the table (default: 300)"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    seed = validation.whole_number(arguments.seed, "--seed", 0)
    trials = validation.whole_number(arguments.trials, "--trials", 1)
    words = [str(word) for word in (arguments.output, arguments.format, seed, trials)]
    # The pesl1_ui beside this package, also in a checkout that is not installed.
    path = os.pathsep.join(filter(None, [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")]))
    command = [sys.executable, "-P", "-m", "pesl1_ui.paper", *words]
    status = subprocess.call(command, env=os.environ | {"PYTHONPATH": path})
    if status < 0:
        raise ValueError(f"The drawing was stopped by signal {-status}; the computer may be short of memory.")
    return status
