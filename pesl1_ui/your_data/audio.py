"""A recording before and after denoising."""

import streamlit as st

from ..widgets import player
from . import memory
from .analysis import ColumnResult
from .choices import Choices


def draw(choices: Choices, outcome: ColumnResult) -> None:
    """Players for the channel on show, if the file is sound."""
    rate, own = choices.data.layout.rate or 0, choices.shown.values
    if rate not in player.PLAYABLE_RATES:
        return

    def clips() -> dict[str, bytes]:
        before = {"Before": own} if outcome.noisy is None else {"Original": own, "Noisy": outcome.noisy}
        removed = (own if outcome.noisy is None else outcome.noisy) - outcome.denoised
        return player.encode({**before, "Denoised": outcome.denoised, "Removed": removed}, rate)

    key = choices.reading, choices.task(choices.shown).key
    with st.container(key="players", gap=None):
        player.show(memory.latest("audio", key, clips, "Making the clips", None))
