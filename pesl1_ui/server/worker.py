"""Runs one heavy job for `jobs.run`, at a low priority. Pickles pass only through its two pipes."""

import os
import pickle
import sys
import traceback
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from pesl1_core import rule_files

_NICENESS = 10  # pages come first, yet a busy server does not starve the job
_FIRST_TO_BE_KILLED = "1000"


def main() -> None:
    _give_way_to_the_server()
    pipe, sys.stdout = sys.stdout.buffer, sys.stderr

    def send(kind: str, value: Any) -> None:
        pickle.dump((kind, value), pipe, pickle.HIGHEST_PROTOCOL)
        pipe.flush()

    try:
        for file in pickle.load(sys.stdin.buffer):
            rule_files.register(file)
        function, with_progress = pickle.load(sys.stdin.buffer)
        result = function(progress=partial(send, "progress")) if with_progress else function()
        send("result", result)
    except (BrokenPipeError, EOFError):  # the server has gone
        return
    except Exception as error:
        if _out_of_memory(error):  # saying nothing, as when the system kills this process
            return
        if not isinstance(error, ValueError):
            traceback.print_exc()
            error = ValueError("Something unforeseen went wrong. The server's log has the details.")
        send("error", error)


def _give_way_to_the_server() -> None:
    """When time or memory runs short, one job should suffer rather than every visitor."""
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    if sys.platform == "linux":
        with suppress(OSError):
            Path("/proc/self/oom_score_adj").write_text(_FIRST_TO_BE_KILLED)


def _out_of_memory(error: BaseException | None) -> bool:
    return error is not None and (isinstance(error, MemoryError) or _out_of_memory(error.__cause__))


if __name__ == "__main__":
    main()
