"""What the student has answered. It lives in the address, so that a reload keeps it and the server needs no record."""

import streamlit as st

from ..view import state
from ..view.kinds import MultiChoice
from .step import Step
from .steps import STEPS

DONE = MultiChoice("done", (), tuple(task for step in STEPS for task in step.tasks))

_EARNED = "tasks done in this visit"  # the Back button leads to addresses that lack the later ones


def done() -> tuple[str, ...]:
    earned = {*state.get(DONE), *st.session_state.get(_EARNED, ())}
    return tuple(task for task in DONE.choices if task in earned)


def record(*tasks: str) -> None:
    """Put all that is done in the address, with these `tasks`."""
    st.session_state[_EARNED] = (*done(), *tasks)
    state.put(DONE, done())


def forget() -> None:
    st.session_state.pop(_EARNED, None)
    state.put(DONE, ())


def is_done(step: Step) -> bool:
    return set(step.tasks) <= set(done())


def mark(step: Step) -> str:
    """What the list of steps shows after the step's title."""
    count = len(set(step.tasks) & set(done()))
    if count == len(step.tasks):
        return " :green-badge[✓ done]"
    return f" :gray-badge[{count} of {len(step.tasks)} done]" if count else ""
