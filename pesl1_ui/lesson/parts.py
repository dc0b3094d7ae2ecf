"""The parts of a step that the page and the projector both show."""

import streamlit as st

from ..course.step import Outcome, Step
from ..widgets import panels
from . import prediction, quiz


def text(step: Step) -> None:
    st.markdown(step.text)
    if step.prediction:
        st.markdown(
            f":material/lock: {prediction.WAITING}" if prediction.is_open(step) else step.prediction.text
        )
    if step.below_text:
        step.below_text()


def tasks(step: Step, *, with_goal: bool) -> None:
    """The prediction if there is one, what to try, and the goal."""
    if step.prediction:
        prediction.show(step.prediction)
    st.markdown(f"**Try it.** {step.try_it}")
    if with_goal:
        quiz.goal(step)


def experiment(step: Step, *, in_a_row: bool) -> Outcome:
    """Draw the controls, and return what they lead to."""
    with st.container(horizontal=in_a_row, key="controls"):
        return step.experiment(panels.scene())


def result(outcome: Outcome) -> None:
    st.container(key="result").markdown(outcome.result)
