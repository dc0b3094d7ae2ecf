"""The Lesson page: the note in short steps, of which one is shown, to read or to project."""

from pesl1_ui.course.address import PARAMS, SELECTION
from pesl1_ui.course.notices import unknown_steps
from pesl1_ui.course.settings import PRESENT
from pesl1_ui.lesson import layout, navigation, progress, projector
from pesl1_ui.server.fair_lock import take_turn
from pesl1_ui.view import state
from pesl1_ui.widgets import frame, render

with take_turn():
    progress.adopt_bookmark()
    frame.open_page("Lesson", "Denoising, step by step", PARAMS)
    unknown_steps(state.get(SELECTION))
    render.style(layout.STYLE)
    (projector if state.get(PRESENT) else layout).show(navigation.current())
