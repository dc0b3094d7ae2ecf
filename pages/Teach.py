"""The Teach page: choose steps, and get the lesson's links, a run sheet and a problem set."""

from pesl1_ui.course.notices import unknown_steps
from pesl1_ui.teach import choosing, material, problems, secret_seed, settings, sharing
from pesl1_ui.view import state
from pesl1_ui.widgets import frame, render

secret_seed.keep()
frame.open_page("Teach", "Make the lesson your own", settings.PARAMS)
render.style(choosing.STYLE)
unknown_steps(state.get(settings.CHOSEN))

chosen = settings.lesson()
choosing.show(chosen)
sharing.show(chosen)
problems.show(chosen)
material.show()
