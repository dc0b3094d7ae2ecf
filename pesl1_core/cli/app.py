"""`pesl1 app`: serve the Streamlit app from any folder."""

import argparse
import os
import socket
import subprocess
import sys
from pathlib import Path
from typing import Any

from .. import rule_files, validation
from . import rule_flags


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("app", help="serve the app", description="Serve the app until Ctrl+C.")
    parser.add_argument("--port", type=int, default=8501, metavar="P", help="port (default: 8501)")
    parser.add_argument(
        "--address",
        default="127.0.0.1",
        metavar="A",
        help="address to listen on (default: 127.0.0.1, this computer only)",
    )
    rule_flags.add(parser, "and offer them on every page")
    parser.set_defaults(run=run)


def _script() -> Path:
    """serve.py: at the top of a checkout, and inside pesl1_ui once installed."""
    root = Path(__file__).parents[2]
    installed = root / "pesl1_ui" / "site" / "serve.py"
    return installed if installed.exists() else root / "serve.py"


def run(arguments: argparse.Namespace) -> int:
    port = validation.whole_number(arguments.port, "--port", 1, 65535)
    _check_free(arguments.address, port)
    if rule_flags.load(arguments):  # a fault in the file is reported here, in one line
        os.environ[rule_files.ENVIRONMENT_VARIABLE] = os.pathsep.join(map(os.path.abspath, arguments.rules))
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(_script())]
    command += [f"--server.port={port}", f"--server.address={arguments.address}"]
    # On a wildcard address, Streamlit's own greeting would ask an outside service for the public address.
    command.append("--logger.hideWelcomeMessage=true")
    host = f"[{arguments.address}]" if ":" in arguments.address else arguments.address
    print(f"PES-ℓ1 is starting at http://{host}:{port} (Ctrl+C stops it)", flush=True)
    if os.name == "posix":  # become the server, so that it gets the signals meant for it
        os.execv(sys.executable, command)
    return subprocess.call(command)


def _check_free(address: str, port: int) -> None:
    """Say in one line why the server could not listen, before it tries."""
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        socket.create_server((address, port), family=family).close()
    except OSError as error:
        raise ValueError(
            f"Cannot listen there; choose another --port or --address. {error.strerror}."
        ) from None
