"""Whatever is in a column's units belongs to that column: its σ, thresholds, period and error bars.

The address holds those of the column on show under their own keys, and those of all others in one parameter.
"""

from typing import Any

from ..view import state
from ..view.kinds import Param
from .settings import OF_A_COLUMN, OTHER_COLUMNS


def of_all(shown: int) -> dict[int, dict[Param, Any]]:
    """The settings of the column `shown` and of each other that has any, by the column's number."""
    others = {number: dict.fromkeys(OF_A_COLUMN) | dict(own) for number, own in state.get(OTHER_COLUMNS)}
    return others | {shown: state.values_of(OF_A_COLUMN)}


def swap(before: int, after: int) -> None:
    """Put away the settings of the column that was on show, and take out those of the one that is now."""
    columns = of_all(before)
    state.put_all(columns.pop(after, dict.fromkeys(OF_A_COLUMN)))
    kept = {n: tuple(pair for pair in own.items() if pair[1] is not None) for n, own in columns.items()}
    state.put(OTHER_COLUMNS, tuple((number, kept[number]) for number in sorted(kept) if kept[number]))
