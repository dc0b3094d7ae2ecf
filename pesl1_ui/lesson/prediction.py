"""A prediction: the vote, the reveal, and the signs that some of a step's text still waits for it."""

import streamlit as st

from ..course.settings import PRESENT, REVEAL, VOTE
from ..course.step import Prediction, Step
from ..view import state
from ..widgets import controls, panels

WAITING = "This step's conclusion is still hidden. Vote under **Predict**, and press **Reveal**."

_NO_VOTE = "pressed Reveal without a vote"


def is_open(step: Step) -> bool:
    """Whether the step has a conclusion that is still hidden."""
    return bool(step.prediction and not state.get(REVEAL))


def show(prediction: Prediction) -> None:
    """On a slide the prediction's point replaces the step's, so it is not repeated here."""
    revealed, options = state.get(REVEAL), dict(enumerate(prediction.options, 1))
    with st.container(gap="xsmall", key="prediction"):
        st.markdown(f"**Predict.** {prediction.question}")
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            if revealed:
                verdict = _verdict(options.get(state.get(VOTE)), prediction.outcome(panels.scene()))
                st.container(key="result-vote").markdown(verdict)
            else:
                _ballot(options)
            st.button(
                "Hide again" if revealed else "Reveal", key="reveal-button", on_click=_toggle, args=[options]
            )
        if st.session_state.pop(_NO_VOTE, False):
            st.info("Vote first: choose one of the answers. A wrong guess costs nothing.")
        if revealed and not state.get(PRESENT):
            st.markdown(f"{prediction.point} The end of the step's text now has more.")


def _ballot(options: dict[int, str]) -> None:
    bound = controls.bind(VOTE)
    if state.get(VOTE) not in options:  # none yet, or one from a link to another step
        st.session_state[VOTE.key] = None
    st.pills(
        "Your vote",
        options,
        format_func=options.__getitem__,
        label_visibility="collapsed",
        wrap=True,
        **bound,
    )


def _verdict(vote: str | None, outcome: str) -> str:
    if vote is None:
        return f"**The answer is “{outcome}”.**"
    if vote == outcome:
        return f"**You predicted it: “{outcome}”.**"
    return f"**You voted “{vote}”, but the answer is “{outcome}”.**"


def _toggle(options: dict[int, str]) -> None:
    """A class votes by hands, so a slide needs no vote."""
    if state.get(REVEAL) or state.get(VOTE) in options or state.get(PRESENT):
        state.put(REVEAL, not state.get(REVEAL))
    else:
        st.session_state[_NO_VOTE] = True
