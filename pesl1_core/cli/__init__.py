"""The `pesl1` command. Each command is a module with `add_parser(commands)`, which sets `run`."""

import argparse
import io
import os
import sys
from collections.abc import Callable, Sequence
from typing import NoReturn

from .. import __version__
from . import app, denoise, figures, site, table

_COMMANDS = (denoise, table, figures, site, app)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see `{self.prog} --help`)\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status. Any failure is one line on standard error."""
    for stream in (sys.stdout, sys.stderr):  # help and notices hold σ and π, which some consoles lack
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    parser = _Parser(prog="pesl1", description="Denoise signals with wavelets and ℓ1-ball projections.")
    parser.add_argument("--version", action="version", version=f"pesl1 {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        command.add_parser(commands)
    arguments = parser.parse_args(argv)
    return exit_status(lambda: arguments.run(arguments))


def exit_status(work: Callable[[], int | None]) -> int:
    """Do a command's work, and turn any failure into one line on standard error."""
    try:
        return work() or 0
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        return 130
    except MemoryError:
        return _fail("There is not enough memory for this input.")
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error))
    except ValueError as error:
        return _fail(str(error))


def _fail(message: str) -> int:
    print("pesl1:", " ".join(message.splitlines()), file=sys.stderr)
    return 1
