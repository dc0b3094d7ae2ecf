"""Heavy work, done in turn and in another process, so that it does not slow the other visitors.

Streamlit stops a script at its next drawing call once the visitor leaves or changes a control. The loops
here keep redrawing their notice, so that is when a job leaves the queue or has its process killed. The browser
is told that the page is waiting, so that it need not hold back the visitor's next intent.
"""

import os
import pickle
import subprocess
import sys
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from enum import Enum, auto
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pesl1_core import rule_files

from ..view import exchange

T = TypeVar("T")

_POLL_SECONDS = 0.25
_MAX_SHARED_RESULTS = 32


class Lane(Enum):
    """Each lane runs one job at a time, which bounds memory, and no job waits for those of another lane."""

    SHORT = auto()  # seconds, and little memory
    LARGE = auto()  # a visitor's file, up to the page's limits
    LONG = auto()  # an experiment that may take minutes


class Stopped(ValueError):
    """A job's process was killed or ran out of memory. The same job may well succeed later."""


_lock = threading.Lock()
_queues: dict[Lane, list[object]] = {lane: [] for lane in Lane}
_shared: OrderedDict[Hashable, Any] = OrderedDict()


def run(
    function: Callable[..., T],
    label: str,
    lane: Lane = Lane.LONG,
    *,
    progress: bool = False,
    share_as: Hashable = None,
) -> T:
    """Wait for a turn, call `function` in a new process, and return its result or raise its ValueError.

    Parameters
    ----------
    function : callable
        Something that pickles, such as a `functools.partial` of a module's function.
    label : str
        What is being done, in our own words, for the notice.
    lane : Lane
        The queue to wait in.
    progress : bool
        Whether `function` takes `progress`, a callback for the share done.
    share_as : hashable, optional
        Keep the result under this key for all visitors. Never use it for a visitor's own data.
    """
    notice = st.empty()
    if (result := _shared.get(share_as)) is not None:
        return result
    if exchange.intent().get("stop"):
        _offer_a_new_start(notice, label)
    exchange.tell(waiting=True)
    with _turn(_queues[lane], notice, label):
        if (result := _shared.get(share_as)) is None:  # someone ahead may have asked for the same
            result = _Worker(function, progress).wait(notice, label)
        if share_as is not None:
            _shared[share_as] = result
            if len(_shared) > _MAX_SHARED_RESULTS:
                _shared.popitem(last=False)
    notice.empty()
    exchange.tell(waiting=False)
    return result


def _offer_a_new_start(notice: DeltaGenerator, label: str) -> NoReturn:
    with notice.container():
        st.info(f"{label} was stopped.")
        st.button("Start again", icon=":material/refresh:")
    st.stop()


@contextmanager
def _turn(queue: list[object], notice: DeltaGenerator, label: str) -> Iterator[None]:
    ticket = object()
    with _lock:
        queue.append(ticket)
    try:
        while ahead := queue.index(ticket):
            notice.info(
                f"{label}: waiting for its turn, with {ahead} {'job' if ahead == 1 else 'jobs'} ahead."
            )
            time.sleep(_POLL_SECONDS)
        yield
    finally:
        with _lock:
            queue.remove(ticket)


class _Worker:
    """A process that runs one job, and a thread that talks to it."""

    def __init__(self, function: Callable[..., Any], progress: bool) -> None:
        path = os.pathsep.join(filter(None, [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")]))
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "pesl1_ui.server.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": path, rule_files.ENVIRONMENT_VARIABLE: ""},
        )
        self._latest: dict[str, Any] = {"progress": 0.0}
        self._thread = threading.Thread(target=self._talk, args=((function, progress),), daemon=True)
        self._thread.start()

    def _talk(self, request: Any) -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError), self._process as process:
            assert process.stdin and process.stdout  # noqa: PT018
            pickle.dump(list(rule_files.LOADED), process.stdin)  # as we read them, which may be long ago
            pickle.dump(request, process.stdin, pickle.HIGHEST_PROTOCOL)
            process.stdin.flush()
            while True:
                kind, value = pickle.load(process.stdout)
                self._latest[kind] = value

    def wait(self, notice: DeltaGenerator, label: str) -> Any:
        started = time.monotonic()
        try:
            while self._thread.is_alive():
                notice.progress(self._latest["progress"], f"{label} … {time.monotonic() - started:.0f} s")
                self._thread.join(_POLL_SECONDS)
        finally:
            self._process.kill()
        if "result" in self._latest:
            return self._latest["result"]
        notice.empty()
        raise self._latest.get("error", Stopped(f"{label} stopped early; the server may be short of memory."))
