"""The results of the visitor's choices, worked out once and in the queue if they are long."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from streamlit.delta_generator import DeltaGenerator

from pesl1_core import Alternative

from . import diagnosis, limits, memory
from .analysis import Analysis, ColumnResult, Task, analyse, denoise_each
from .choices import Choices
from .reading import stop

_FAILED = "These data could not be denoised."


def of_shown(choices: Choices) -> tuple[Choices, Analysis]:
    """The result for the column on show, and the choices that it was made with.

    A quiet stretch that is refused is left out, so that there is a chart to try again on.
    """
    if choices.noise_rows:
        try:
            return choices, _analysis("shown with a quiet stretch", choices)
        except ValueError as error:
            choices = choices.without(f"The quiet stretch is not used. {error}", noise_rows=None)
    try:
        return choices, _analysis("shown", choices)
    except ValueError as error:
        diagnosis.warn(list(choices.data.notices))  # a misread file is a likely cause
        stop(_FAILED, error)


def of_columns(choices: Choices, shown: ColumnResult, error_place: DeltaGenerator) -> list[ColumnResult]:
    """The result for each chosen column."""
    if len(choices.columns) == 1:
        return [shown]
    tasks = [choices.task(column) for column in choices.columns]
    try:
        return _outcomes("columns", choices, tasks, "Denoising the other columns", with_advice=True)
    except ValueError as error:
        with error_place:
            stop(
                "Another column could not be denoised. To download the rest, drop it under More settings.",
                error,
            )


def of_methods(choices: Choices, methods: Sequence[str]) -> list[ColumnResult]:
    """The result of each method, at its own defaults, for the column on show."""
    tasks = [choices.task_at_defaults(method) for method in methods]
    try:
        return _outcomes("methods", choices, tasks, "Comparing methods", with_advice=False)
    except ValueError as error:
        stop(_FAILED, error)


def of_alternatives(choices: Choices, alternatives: Sequence[Alternative]) -> list[ColumnResult]:
    """The result of each other reading of the noise, for the column on show."""
    task = replace(choices.task(choices.shown), interval=False)
    tasks = [replace(task, arguments={**task.arguments, **each.options}) for each in alternatives]
    try:
        return _outcomes("alternatives", choices, tasks, "Trying other readings", with_advice=False)
    except ValueError as error:
        stop(_FAILED, error)


def _analysis(slot: str, choices: Choices) -> Analysis:
    task = choices.task(choices.shown)
    axis = choices.data.axis and replace(choices.data.axis, _fields=())  # the job needs no text of the file
    work = partial(analyse, task, axis, choices.view)
    lane = limits.lane_for(choices.data.rows)
    return memory.latest(slot, (choices.reading, task.key), work, "Denoising", lane)


def _outcomes(
    slot: str, choices: Choices, tasks: list[Task], label: str, with_advice: bool
) -> list[ColumnResult]:
    key = choices.reading, *(task.key for task in tasks)
    lane = limits.lane_for(choices.data.rows * len(tasks))
    return memory.latest(slot, key, partial(denoise_each, tasks, with_advice), label, lane)
