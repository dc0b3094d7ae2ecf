"""What the visitor has chosen: columns, method, options, and what they know about the noise."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pesl1_core import METHODS
from pesl1_core.files import Column, Measurements
from pesl1_core.files.request import Overrides
from pesl1_core.methods.registry import DEFAULT_METHOD

from ..view import recipes, state
from .analysis import Task
from .settings import METHOD, PREPROCESSING
from .source import Source


@dataclass(frozen=True, eq=False)
class Choices:
    """What to denoise and how.

    `reading` names the file as it was read, for the keys of widgets and results. `part` says which part of
    complex samples is drawn. `options` are the method's own, and `preprocessing` the arguments that every method
    takes. `error_bars` goes from a column's name to the column of its σ. `notices` say what was not used, and
    why. The other fields are as in `Task`.
    """

    source: Source
    overrides: Overrides
    data: Measurements
    reading: str
    columns: list[Column]
    shown: Column
    part: str
    method: str
    options: dict[str, Any]
    preprocessing: dict[str, Any]
    added: int
    error_bars: dict[str, Column]
    noise_rows: tuple[int, int] | None
    interval: bool
    notices: tuple[str, ...]

    @property
    def view(self) -> str:
        """Names the column on show."""
        return f"{self.reading}-{self.shown.number}"

    def task(self, column: Column) -> Task:
        return Task(
            column,
            self.data.positions,
            self.method,
            self.preprocessing | self.options,
            self.added,
            self.error_bars.get(column.name),
            self.noise_rows,
            self.interval,
        )

    def task_at_defaults(self, method: str) -> Task:
        """The work of another method on the column on show."""
        return Task(self.shown, self.data.positions, method, self.preprocessing, self.added)

    def drawn(self, values: np.ndarray) -> np.ndarray:
        return values.imag if self.part == "imaginary" else values.real

    def without(self, notice: str, **changes: Any) -> "Choices":
        """These choices with some left out, and a notice that says why."""
        return replace(self, notices=(*self.notices, notice), **changes)

    def follow(self, advice: Mapping[str, Any]) -> None:
        """Change the settings as a piece of advice says. Its rate is the one in use already."""
        preprocessing = {
            PREPROCESSING[name]: int(value) if name == "hum" else value
            for name, value in advice.items()
            if name in PREPROCESSING.keys() - {"rate"}
        }
        own = {name: value for name, value in advice.items() if name not in PREPROCESSING}
        state.put_all(recipes.as_settings(own, METHOD) | preprocessing)


def usable(choices: Choices) -> Choices:
    """Leave out what the file or the method cannot take. Of several descriptions of the noise, the fullest stays."""
    if "hum" in choices.preprocessing and "rate" not in choices.preprocessing:
        notice = "The file gives no samples a second, so the hum stays. Enter them under More settings."
        choices = choices.without(notice, preprocessing=_lacking(choices.preprocessing, "hum"))
    if choices.method != DEFAULT_METHOD and (choices.error_bars or choices.noise_rows or choices.interval):
        notice = f"Only {METHODS[DEFAULT_METHOD].label} uses error bars or a quiet stretch, or gives a band."
        choices = choices.without(notice, error_bars={}, noise_rows=None, interval=False)
    if choices.error_bars and choices.added:
        choices = choices.without("The error bars are not used, as they lack the added noise.", error_bars={})
    if choices.noise_rows and choices.noise_rows[1] > choices.data.rows:
        notice = f"The quiet stretch is not used: the file has only {choices.data.rows:,} rows."
        choices = choices.without(notice, noise_rows=None)
    if choices.noise_rows and choices.error_bars:
        choices = choices.without(
            "The quiet stretch is not used while there are error bars.", noise_rows=None
        )
    if "sigma" in choices.options and (choices.noise_rows or choices.error_bars):
        notice = "The noise level σ is not used while there are error bars or a quiet stretch."
        choices = choices.without(notice, options=_lacking(choices.options, "sigma"))
    return choices


def _lacking(arguments: dict[str, Any], name: str) -> dict[str, Any]:
    return {key: value for key, value in arguments.items() if key != name}
