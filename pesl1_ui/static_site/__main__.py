"""The process behind `pesl1 site`, whose one argument holds the command's options as JSON."""

import json
import logging
import sys
from pathlib import Path

from pesl1_core.cli import exit_status
from pesl1_core.cli.progress import progress_bar

from .build import write_site
from .plan import Plan


def _write(arguments: str) -> None:
    options = json.loads(arguments)
    folder = Path(options.pop("output"))
    plan = Plan.checked(**options)
    logging.disable(logging.WARNING)  # Streamlit warns at each call that no server is running
    with progress_bar("Site") as progress:
        size = write_site(folder, plan, progress)
    print(f"Wrote the site, {size / 1e6:.1f} MB. To try it, run this in its folder:")
    print("python -m http.server --bind 127.0.0.1")


if __name__ == "__main__":
    sys.exit(exit_status(lambda: _write(*sys.argv[1:])))
