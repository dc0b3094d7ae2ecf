"""`pesl1 site`: the workbench and the lesson as static files.

The core imports no page, so the work is done by `pesl1_ui.static_site`, in a process of its own.
"""

import argparse
import json
from typing import Any

from .ui_process import run_module

_LISTS = {
    "steps": "the lesson's steps, in this order, such as level,ball (default: all)",
    "signals": "the workbench's signals (default: the note's six)",
    "noise": "its noise levels in percent (default: 5,10,20,30,50)",
    "methods": "its methods (default: all)",
}


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "site",
        help="write a site that needs no server",
        description="Write the workbench, the lesson, Table 1 and the figures as files for any web host.",
    )
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="DIR",
        help="a new or empty folder, or that of an earlier site",
    )
    parser.add_argument(
        "--app-url", metavar="URL", help="the address of your live app, for a link in each view"
    )
    parser.add_argument(
        "--site-url", metavar="URL", help="the site's own address, for the preview image of links"
    )
    for name, help in _LISTS.items():
        parser.add_argument(f"--{name}", metavar="A,B", help=help)
    parser.add_argument(
        "--trials", type=int, default=300, metavar="N", help="trials a row of the table (default: 300)"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    options = {
        name: getattr(arguments, name) for name in ("output", "app_url", "site_url", "trials", *_LISTS)
    }
    return run_module("pesl1_ui.static_site", json.dumps(options))
