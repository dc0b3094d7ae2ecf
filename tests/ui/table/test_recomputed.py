from decimal import Decimal

import pytest

from pesl1_core import METHODS, reproduce_table
from pesl1_core.experiments.table1 import NOTE_METHODS
from pesl1_ui.server.jobs import Lane
from pesl1_ui.table import recomputed


@pytest.mark.parametrize("seed", range(4))
def test_a_difference_is_that_of_the_cells_beside_it(seed):
    table = reproduce_table(2, seed).with_means()
    rows = recomputed.summary_rows(table)
    rows += [row for column in table.columns for row in recomputed.column_rows(table, column)]
    for _, printed, computed, difference in map(dict.values, rows):
        assert Decimal(computed.split()[0]) - Decimal(printed) == Decimal(difference)


@pytest.mark.parametrize(
    ("trials", "methods", "lane"),
    [
        (10, (*NOTE_METHODS, "pes-multistage", "bayes"), Lane.SHORT),
        (50, NOTE_METHODS, Lane.SHORT),
        (300, NOTE_METHODS, Lane.LONG),
        (10, (*NOTE_METHODS, "adaptive"), Lane.LONG),
        (10, tuple(METHODS), Lane.LONG),
        (10, ("a new method",), Lane.LONG),
    ],
)
def test_the_queue_follows_the_work(trials, methods, lane):
    assert recomputed.lane_for(trials, methods) is lane
