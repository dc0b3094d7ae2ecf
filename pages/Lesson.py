"""The Lesson page: the note in short steps, of which one is shown."""

from pesl1_ui import frame
from pesl1_ui.lesson import layout
from pesl1_ui.turns import take_turn

with take_turn():
    frame.open_page("Lesson", "Denoising, step by step", layout.PARAMS)

    step = layout.current()
    layout.toolbar(step)
    layout.body(step)
    layout.footer(step)
