"""Advice on a result: each item is a sentence, with a button that follows it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from pesl1_core import Advice

from ..figures.notation import options_in_words


def show(items: Sequence[Advice], apply: Callable[[Mapping[str, Any]], None]) -> None:
    """`apply` gets the options of the item whose button is pressed; see `view.recipes.as_settings`."""
    if not items:
        return
    rows = st.container(gap="xsmall", key="advice")
    offered = set()
    for item in items:
        with rows.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(f":material/lightbulb: {item.text}")
            label = f"Use {options_in_words(item.options)}"
            if item.options and label not in offered:
                offered.add(label)
                # Its key says what it does, so a click that was on its way cannot follow other advice.
                st.button(label, key=f"follow-{label}", on_click=partial(apply, item.options))
