"""A vector that the visitor types: its URL parameter, its field, and how numbers are written."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from .. import state
from ..params import Param


@dataclass(frozen=True)
class Vector(Param):
    """From `fewest` to `most` numbers within ±`limit`, separated by commas or else by spaces."""

    fewest: int
    most: int
    limit: float

    def parse(self, text: str) -> tuple[float, ...]:
        text = text.replace("−", "-").replace(";", ",").strip().strip("()[]").strip().removesuffix(",")
        entries = text.split(",") if "," in text else text.split()
        if not self.fewest <= len(entries) <= self.most:
            count = self.most if self.fewest == self.most else f"{self.fewest} to {self.most}"
            raise ValueError(f"must be {count} numbers with commas between them, but has {len(entries)}")
        return tuple(self._entry(entry, place) for place, entry in enumerate(entries, 1))

    def _entry(self, text: str, place: int) -> float:
        try:
            value = float(text)
        except ValueError:
            raise ValueError(f"must hold numbers such as 2 or -0.5, but entry {place} is not one") from None
        if not abs(value) <= self.limit:
            span = f"from -{self.limit:g} to {self.limit:g}"
            raise ValueError(f"must hold numbers {span}, but entry {place} is not in that range")
        return value + 0.0  # turns -0 into 0

    def format(self, value: Any) -> str:
        return ",".join(str(entry).removesuffix(".0") for entry in value)


def put(param: Vector, value: tuple[float, ...]) -> None:
    """Change the vector, and forget any text that was refused."""
    st.session_state.pop(f"refused {param.key}", None)
    state.put(param, value)


def field(param: Vector, label: str, help: str) -> tuple[float, ...]:
    """A text field. Text that is refused stays in it to be mended, and the last good vector is returned."""
    key, value = param.key, state.get(param)

    def store() -> None:
        try:
            put(param, param.parse(st.session_state[key]))
        except ValueError as error:
            st.session_state[f"refused {key}"] = (value, st.session_state[key], str(error))

    instead_of, text, reason = st.session_state.get(f"refused {key}", (None, "", ""))
    st.session_state[key] = text if instead_of == value else param.format(value).replace(",", ", ")
    st.text_input(label, key=key, on_change=store, help=help, autocomplete="off")
    if instead_of == value:
        st.error(f"The vector {reason}. Still showing {written(value)}.")
    return value


def number(value: float) -> str:
    """Four significant digits and a real minus sign."""
    return f"{value + 0.0:.4g}".replace("-", "−")


def written(vector: Iterable[float]) -> str:
    return f"({', '.join(map(number, vector))})"
