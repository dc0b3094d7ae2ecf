"""The Table page's experiment and its tables."""

from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np

from pesl1_core import METHODS, reproduce_table, rule_files
from pesl1_core.experiments.table1 import NOTE_METHODS, PRINTED_AVERAGES, SETTINGS, SnrTable, printed_rows
from pesl1_core.methods.base import Method

from ..figures.notation import escaped
from ..figures.sections import Chart
from ..figures.table_column import column_figure
from ..server import costs, jobs
from ..view import entrants
from ..view.kinds import Choice, MultiChoice

TRIALS = Choice("trials", 10, (10, 50, 300))
TABLE_SETTINGS = Choice("settings", "authors", SETTINGS)
EXTRA = MultiChoice(
    "extra", rule_files.loaded_names(), tuple(name for name in METHODS if name not in NOTE_METHODS)
)
COLUMN = Choice("column", "pes-pyramid", ("input", *METHODS))

UNEQUAL_SHIFTS = (
    "**The note's comparison is not equal.** Its wavelet method averages 10 shifted copies, and the classic "
    "thresholds get one. Averaging is a sound part of the authors' method, but it helps the others too: with "
    "equal shifts, SURE is ahead of PES-ℓ1 wavelet. The pyramid needs no shifts."
)
CHANCE = "With the authors' settings and shifts, a difference of up to about two standard errors is chance."
PRINTED_MEANS = (
    "“Mean of printed” averages the 18 values in the note's column. For the pyramid the note's own last row says "
    f"{PRINTED_AVERAGES['pes-pyramid']}, which is the first of the errata below."
)

_MAX_CHANCE_GAP = 2  # standard errors
_CAUSES = {
    "input": "One of its 18 printed values is a misprint (erratum 2), which lifts the printed mean.",
    "three-sigma": "The authors' transform for this column is not known (erratum 3).",
}
_NO_KNOWN_CAUSE = (
    "The printed mean has a chance error of its own, and the authors' scripts differ in small details. Of several "
    "columns, one will often be this far off."
)

_quick = lru_cache(maxsize=32)(reproduce_table)


def compute(trials: int, seed: int, settings: str, shifts: int | None, extra: Sequence[Method]) -> SnrTable:
    """The table: at once for the quick run, and otherwise as a job in the queue."""
    if trials == TRIALS.default and not extra:
        return _quick(trials, seed, settings=settings, shifts=shifts)
    job = partial(
        reproduce_table,
        trials,
        seed,
        settings=settings,
        shifts=shifts,
        methods=(*NOTE_METHODS, *entrants.for_a_job(extra)),
    )
    lane = lane_for(trials, (*NOTE_METHODS, *(method.name for method in extra)))
    key = ("table", trials, seed, settings, shifts, *extra)
    return jobs.run(job, f"Table 1 at {trials} trials", lane, progress=True, share_as=key)


def lane_for(trials: int, methods: Sequence[str]) -> jobs.Lane:
    return costs.lane_for(trials * len(printed_rows()), methods)


def summary_rows(table: SnrTable) -> list[dict[str, str]]:
    """The mean of each column."""
    shown = table.rounded(2)
    return [
        {"Column": table.labels[name], **_cells(shown, -1, j, "Mean of printed")}
        for j, name in enumerate(table.columns)
    ]


def ranking(table: SnrTable) -> str:
    """The three highest means, in words."""
    means = sorted(zip(table.computed[-1], table.columns, strict=True), reverse=True)
    first, second, third = (f"{escaped(table.labels[name])} ({mean:.2f} dB)" for mean, name in means[:3])
    return f"Here **{first}** leads, ahead of {second} and {third}."


def beyond_chance(table: SnrTable) -> str:
    """A list of the columns whose mean is further from the printed one than chance allows, with the reasons."""
    distances = np.abs(table.difference[-1]) / table.standard_error[-1]
    return "\n".join(
        f"- **{column_label(name)}** is {distance:.1f} standard errors off. {_CAUSES.get(name, _NO_KNOWN_CAUSE)}"
        for name, distance in zip(table.columns, distances, strict=True)
        if distance > _MAX_CHANCE_GAP
    )


def column_rows(table: SnrTable, column: str) -> list[dict[str, str]]:
    shown, j = table.rounded(2), table.columns.index(column)
    return [{"Signal and noise": label, **_cells(shown, i, j)} for i, label in enumerate(table.row_labels())]


def all_rows(table: SnrTable) -> list[dict[str, str]]:
    """Every cell as "computed (printed)"."""

    def cell(i: int, j: int) -> str:
        printed = table.printed[i, j]
        return f"{table.computed[i, j]:.2f}" + ("" if np.isnan(printed) else f" ({_number(printed)})")

    return [
        {"Signal and noise": label} | {table.labels[name]: cell(i, j) for j, name in enumerate(table.columns)}
        for i, label in enumerate(table.row_labels())
    ]


def column_chart(table: SnrTable, column: str) -> Chart:
    alt = (
        f"Computed and printed SNR of the column {column_label(column)}; the table beside it has the values."
    )
    return Chart(f"table {column}", column_figure(table, column), alt)


def _cells(table: SnrTable, i: int, j: int, printed: str = "Printed") -> dict[str, str]:
    return {
        printed: _number(table.printed[i, j]),
        "Computed": f"{table.computed[i, j]:.2f} ± {table.standard_error[i, j]:.2f}",
        "Difference": _number(table.difference[i, j], "+"),
    }


def _number(value: float, sign: str = "") -> str:
    return "–" if np.isnan(value) else f"{value:{sign}z.2f}"


def column_label(column: str) -> str:
    return METHODS[column].label if column in METHODS else "Input"
