"""Running a command's work in `pesl1_ui`, which the core does not import."""

import os
import subprocess
import sys
from pathlib import Path


def run_module(module: str, *words: str) -> int:
    """Run `module` with these arguments in a process of its own, and return its exit status."""
    # The pesl1_ui beside this package, also in a checkout that is not installed.
    path = os.pathsep.join(filter(None, [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")]))
    status = subprocess.call(
        [sys.executable, "-P", "-m", module, *words], env=os.environ | {"PYTHONPATH": path}
    )
    if status < 0:
        raise ValueError(f"The work was stopped by signal {-status}; the computer may be short of memory.")
    return status
