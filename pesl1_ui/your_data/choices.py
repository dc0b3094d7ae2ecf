"""What the visitor has chosen: columns, method, options, and what they know about the noise."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pesl1_core import METHODS, conflicts
from pesl1_core.conflicts import Given
from pesl1_core.preprocess.known_noise import complete_error_bars, lacking_error_bars
from pesl1_files import Column, Measurements
from pesl1_files.phrases import counted, quoted
from pesl1_files.request import Overrides

from ..view import entrants, recipes, state
from .analysis import Task
from .settings import METHOD, PREPROCESSING
from .source import Source

# What the page calls the things that a visitor may say about the noise, or ask for.
_NAMES = {
    Given.ERROR_BARS: "the error bars",
    Given.NOISE_SAMPLE: "the quiet stretch",
    Given.SIGMA: "the noise level σ",
    Given.COUNTS: "the assumed noise “counts”",
    Given.COLOURED: "the assumed noise “coloured”",
    Given.INTERVAL: "the error band",
}
# The field of `Choices` that holds each of those that need an able method, and its value when it is left out.
_FIELDS: dict[Given, tuple[str, Any]] = {
    Given.ERROR_BARS: ("error_bars", {}),
    Given.NOISE_SAMPLE: ("noise_rows", None),
    Given.INTERVAL: ("interval", False),
}


@dataclass(frozen=True, eq=False)
class Choices:
    """What to denoise and how.

    `reading` names the file as it was read, for the keys of charts and results. `part` says which part of
    complex samples is drawn. `preprocessing` holds the arguments that every method and every column takes.
    Three fields go by a column's name: `options` are the method's own, `periods` those of angles, and
    `error_bars` the columns of σ. `notices` say what was not used, and why. The others are as in `Task`.
    """

    source: Source
    overrides: Overrides
    data: Measurements
    reading: str
    columns: list[Column]
    shown: Column
    part: str
    method: str
    options: dict[str, dict[str, Any]]
    periods: dict[str, float]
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

    @property
    def shown_options(self) -> dict[str, Any]:
        return self.options[self.shown.name]

    def arguments(self, column: Column) -> dict[str, Any]:
        """Those of `denoise` for a column, apart from what is known about its noise."""
        return self._of_any_method(column) | self.options[column.name]

    def _of_any_method(self, column: Column) -> dict[str, Any]:
        period = self.periods.get(column.name)
        return self.preprocessing | ({"period": period} if period else {})

    def task(self, column: Column) -> Task:
        return Task(
            column,
            self.data.positions,
            self.method,
            self.arguments(column),
            self.added,
            self.error_bars.get(column.name),
            self.noise_rows,
            self.interval,
        )

    def task_at_defaults(self, method: str) -> Task:
        """The work of another method on the column on show."""
        formula = entrants.written_formula()._asdict() if entrants.takes_formula(method) else {}
        arguments = self._of_any_method(self.shown) | formula
        return Task(self.shown, self.data.positions, method, arguments, self.added)

    def drawn(self, values: np.ndarray) -> np.ndarray:
        return values.imag if self.part == "imaginary" else values.real

    def without(self, notice: str, **changes: Any) -> "Choices":
        """These choices with some left out, and a notice that says why."""
        return replace(self, notices=tuple(dict.fromkeys([*self.notices, notice])), **changes)

    def follow(self, advice: Mapping[str, Any]) -> None:
        """Change the settings as a piece of advice says. A rate that is in use already is left as it is."""
        preprocessing = {
            PREPROCESSING[name]: value
            for name, value in advice.items()
            if name in PREPROCESSING and value != self.preprocessing.get(name)
        }
        own = {name: value for name, value in advice.items() if name not in PREPROCESSING}
        state.put_all(recipes.as_settings(own, METHOD) | preprocessing)


def usable(choices: Choices) -> Choices:
    """Leave out what the file or the method cannot take. Of several descriptions of the noise, the fullest stays."""
    if "hum" in choices.preprocessing and "rate" not in choices.preprocessing:
        notice = "The file gives no samples a second, so the hum stays. Enter them under More settings."
        choices = choices.without(notice, preprocessing=_lacking(choices.preprocessing, "hum"))
    choices = _within_the_method(choices)
    if choices.error_bars and choices.added:
        choices = choices.without("The error bars are not used, as they lack the added noise.", error_bars={})
    for name in choices.error_bars:
        choices = _with_usable_error_bars(choices, choices.data.column(name))
    if choices.noise_rows and choices.noise_rows[1] > choices.data.rows:
        notice = f"The quiet stretch is not used: the file has only {choices.data.rows:,} rows."
        choices = choices.without(notice, noise_rows=None)
    for column in choices.columns:
        choices = _with_one_description(choices, column.name)
    return choices


def _within_the_method(choices: Choices) -> Choices:
    asked = [given for given, (name, _) in _FIELDS.items() if getattr(choices, name)]
    for given in conflicts.beyond(METHODS[choices.method], asked):
        able = " or ".join(method.label for method in conflicts.methods_for(given))
        name, nothing = _FIELDS[given]
        choices = choices.without(f"Only {able} works with {_NAMES[given]}.", **{name: nothing})
    return choices


def _with_usable_error_bars(choices: Choices, column: Column) -> Choices:
    bars, title = choices.error_bars[column.name].values, quoted(column.name)
    try:
        complete_error_bars(column.values, bars)
    except ValueError as error:
        notice = f"The error bars are not used for {title}. {error} Choose another column."
        return choices.without(notice, error_bars=_lacking(choices.error_bars, column.name))
    if count := lacking_error_bars(column.values, bars):
        return choices.without(
            f"{title} has {counted(count, 'value')} without an error bar above 0, so the neighbouring rows' stand in."
        )
    return choices


def _with_one_description(choices: Choices, name: str) -> Choices:
    """Leave out what contradicts a fuller description of a column's noise."""
    options = choices.options[name]
    measured = {Given.ERROR_BARS: name in choices.error_bars, Given.NOISE_SAMPLE: choices.noise_rows}
    given = conflicts.given_by(options) | {each for each, is_given in measured.items() if is_given}
    if (conflict := conflicts.first_conflict(given)) is None:
        return choices
    fuller, lesser = _NAMES[conflict.fuller], _NAMES[conflict.lesser]
    notice = f"{lesser[0].upper()}{lesser[1:]} is not used: it and {fuller} {conflict.reason}."
    if conflict.lesser is Given.NOISE_SAMPLE:
        fewer = choices.without(notice, noise_rows=None)
    else:
        option = "sigma" if conflict.lesser is Given.SIGMA else "noise"
        fewer = choices.without(notice, options=choices.options | {name: _lacking(options, option)})
    return _with_one_description(fewer, name)


def _lacking(arguments: dict[str, Any], name: str) -> dict[str, Any]:
    return {key: value for key, value in arguments.items() if key != name}
