"""What is kept of one visitor's data. It lives in their session alone, and goes when they do."""

from collections.abc import Callable, Hashable
from typing import Any, NoReturn, TypeVar

import streamlit as st

from pesl1_files.request import LimitError

from ..server import jobs

T = TypeVar("T")

_KEY = "your_data_results"


def latest(slot: str, key: Hashable, work: Callable[[], T], label: str, lane: jobs.Lane | None) -> T:
    """Return `work()`, or raise its ValueError, working only if `key` is new. A slot keeps one outcome.

    Work with a `lane` goes through the queue of jobs, so it must pickle. If its process is stopped, that
    says nothing about the data: nothing is kept, and the page ends with an offer to try again.
    """
    slots: dict[str, tuple[Hashable, Any]] = st.session_state.setdefault(_KEY, {})
    with st.container():  # always there, so that a job's notice does not move and redraw all that follows
        if slot not in slots or slots[slot][0] != key:
            slots.pop(slot, None)
            try:
                slots[slot] = key, jobs.run(work, label, lane) if lane else work()
            except (jobs.Stopped, MemoryError):
                _offer_another_try(label)
            except ValueError as error:
                slots[slot] = key, _bare(error)
    outcome = slots[slot][1]
    if isinstance(outcome, ValueError):
        raise _bare(outcome)
    return outcome


def _bare(error: ValueError) -> ValueError:
    """The error without its traceback, which holds the data."""
    return (LimitError if isinstance(error, LimitError) else ValueError)(str(error))


def _offer_another_try(label: str) -> NoReturn:
    st.error(f"{label} stopped early; the server may be short of memory. Your file is still here.")
    st.button("Try again", icon=":material/refresh:")
    st.stop()


def forget() -> None:
    """Drop every result."""
    st.session_state.pop(_KEY, None)
