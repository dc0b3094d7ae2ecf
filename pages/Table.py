"""The Table page: the note's Table 1 recomputed, and its errata."""

import streamlit as st

from pesl1_ui.figures.notation import escaped, named
from pesl1_ui.table import exports, recomputed
from pesl1_ui.table.errata import errata
from pesl1_ui.table.recomputed import COLUMN, EXTRA, TABLE_SETTINGS, TRIALS, column_label
from pesl1_ui.view import entrants, state
from pesl1_ui.view.settings import FORMULA, SEED
from pesl1_ui.widgets import controls, formula_editor, frame, panels, render, shifts

frame.open_page(
    "Table",
    "The note's Table 1, recomputed",
    [TRIALS, TABLE_SETTINGS, shifts.EQUAL_SHIFTS, EXTRA, COLUMN, *FORMULA],
)

# The controls are drawn first, so that they work while a table is computed, but they stand after it.
means, knobs = st.columns([3, 2], gap="large")
with knobs, st.container(horizontal=True):
    trials = controls.segments(
        TRIALS, "Trials", "Noisy copies for each row. More give smaller standard errors."
    )
    settings = controls.segments(
        TABLE_SETTINGS, "Settings", "Those of the authors' scripts, or no options at all."
    )
    equal_shifts = shifts.switch()
    offered = panels.contestants(EXTRA.choices, state.get(EXTRA))
    extra = controls.pills(EXTRA, "Add a method", "Not in the note's table.", offered, format_func=named)
    with st.container(width=260):
        panels.seed()
with knobs:
    if any(map(entrants.takes_formula, extra)) and not formula_editor.show():
        extra = tuple(name for name in extra if not entrants.takes_formula(name))
        st.markdown("The table has no column for the formula until that is mended.")

with means:
    try:
        cells = recomputed.compute(
            trials, state.get(SEED), settings, equal_shifts, [*map(entrants.entrant, extra)]
        )
    except ValueError as error:
        st.error(escaped(str(error)))
        st.stop()
    table = cells.with_means()
    st.markdown(f"The mean SNR of each column in dB, over {trials} trials a row, ± one standard error.")
    render.table(recomputed.summary_rows(table))
    st.container(key="result").markdown(recomputed.ranking(table))

st.header("How to read it", anchor=False)
st.markdown(
    f"The note ({frame.ARXIV}) compares six methods on six signals at three noise levels, by the mean SNR of "
    "300 trials. Here the same experiment runs again. The authors set L and the iteration count by hand for "
    "each row; switch to automatic settings to see how the methods do on the noisy samples alone."
)
st.markdown(recomputed.UNEQUAL_SHIFTS)
st.markdown(recomputed.CHANCE)
if settings == TABLE_SETTINGS.default and equal_shifts is None:
    st.markdown(recomputed.beyond_chance(table))
st.caption(recomputed.PRINTED_MEANS)

st.header("One column, row by row", anchor=False)
columns = panels.contestants(COLUMN.choices, [*extra, state.get(COLUMN)])
column = controls.select(
    COLUMN, "Column", "The bars are two standard errors.", among=columns, format_func=column_label, width=300
)
if column in table.columns:
    left, right = st.columns(2, gap="medium")
    with left:
        render.chart(recomputed.column_chart(table, column))
    with right:
        render.table(recomputed.column_rows(table, column))
else:
    st.info(f"Turn on {column_label(column)} under “Add a method” to compute its column.")

with st.container(key="wide-screens-only"):
    st.header("The whole table", anchor=False)
    st.markdown("Computed SNR in dB, with the printed value in brackets.")
    render.table(recomputed.all_rows(table))
with st.container(horizontal=True):
    exports.buttons(cells)

st.header("Errata", anchor=False)
st.markdown("The experiment reproduces well. These slips are worth knowing when you read the note.")
st.markdown("\n".join(f"1. **{slip}.** {evidence}" for slip, evidence in errata().items()))
