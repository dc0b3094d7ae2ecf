"""Several methods on the column that is on show."""

import streamlit as st

from ..figures.sections import Chart
from ..view import entrants, state
from ..widgets import controls, formula_editor, panels, render
from . import axes, results, stretches
from .choices import Choices
from .diagnosis import VERDICTS
from .figures import methods_figure
from .settings import COMPARED, METHOD
from .signal_view import along_the_axis

_MOST_METHODS = 4


def draw(choices: Choices) -> None:
    """Nothing is computed until the visitor picks methods."""
    with st.expander("Compare methods"):
        bound = controls.bind(COMPARED, convert=tuple)
        methods = st.session_state[COMPARED.key] = list(state.get(COMPARED)[:_MOST_METHODS])
        st.multiselect(
            "Methods to compare, each at its own defaults",
            METHOD.choices,
            format_func=panels.method_label,
            max_selections=_MOST_METHODS,
            placeholder=f"Choose up to {_MOST_METHODS}",
            **bound,
        )
        has_editor = entrants.takes_formula(choices.method)  # at the top of the page
        if any(map(entrants.takes_formula, methods)) and not has_editor and not formula_editor.show():
            return
        if methods:
            _compare(choices, methods, stretches.rows_on_show(choices))


def _compare(choices: Choices, methods: list[str], rows: slice) -> None:
    outcomes = dict(zip(methods, results.of_methods(choices, methods), strict=True))
    x, order = along_the_axis(choices, rows)
    estimates = {name: choices.drawn(each.denoised[rows][order]) for name, each in outcomes.items()}
    added = outcomes[methods[0]].noisy
    noisy = choices.drawn((choices.shown.values if added is None else added)[rows][order])
    figure = methods_figure(x, noisy, estimates, axes.title(choices.data.axis))
    alt = "Your signal denoised by " + ", ".join(map(panels.method_label, methods))
    render.chart(Chart(f"methods {choices.view} {rows.start} {rows.stop}", figure, alt))
    render.table(
        [
            {
                "Method": panels.method_label(name),
                "Noise σ̂": f"{outcome.sigma:.3g}",
                "Residual RMS": f"{outcome.residual.rms:.3g}",
                "Residual": VERDICTS[outcome.residual.verdict],
            }
            | ({"Output SNR": f"{outcome.snrs[1]:.2f} dB"} if outcome.snrs else {})
            for name, outcome in outcomes.items()
        ]
    )
    st.caption("A good result leaves a residual about as large as the noise, without the signal's shapes.")
