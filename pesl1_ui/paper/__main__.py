"""The process behind `pesl1 figures`, which has checked these arguments: folder, format, seed and trials."""

import sys

from pesl1_core.cli import exit_status
from pesl1_core.cli.progress import progress_bar

from .bundle import write_bundle


def _write(folder: str, format: str, seed: str, trials: str) -> None:
    with progress_bar("Figures") as progress:
        paths = write_bundle(folder, seed=int(seed), format=format, trials=int(trials), progress=progress)
    sys.stdout.buffer.write(b"".join(bytes(path) + b"\n" for path in paths))  # as the system spells them


if __name__ == "__main__":
    sys.exit(exit_status(lambda: _write(*sys.argv[1:])))
