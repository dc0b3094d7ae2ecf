"""One page for the lectern: the clock, what to do and ask at each step, and the links."""

from html import escape

from ..course.address import link_to
from ..course.lesson import Lesson
from ..course.plans import running_order
from ..figures.report import document, table_html
from ..widgets import share

_STYLE = """
body { font: 10pt/1.3 system-ui, sans-serif; max-width: 46rem; margin: auto; color: black; background: white }
h1 { font-size: 15pt; margin: 0 0 0.4em } p { margin: 0.4em 0 } img { float: right; width: 3.4cm; margin-left: 1em }
a { color: inherit; font-size: 8pt; overflow-wrap: anywhere }
table { clear: both; width: 100%; border-collapse: collapse }
th, td { padding: 0.25em 0.8em 0.25em 0; border-bottom: 1px solid #bbb; text-align: left; vertical-align: top }
td:first-child { white-space: nowrap } td:nth-child(2) { font-weight: 600; width: 36% }
@page { margin: 1.5cm }
@media screen { body { padding: 1rem } }
"""


def write(lesson: Lesson, address: str) -> str:
    students, slides = link_to(lesson, address), escape(link_to(lesson, address, present="1"))
    title = f"Run sheet: wavelet denoising in {lesson.minutes} minutes"
    left_out = dict.fromkeys(
        f"“{needed.title}”" for step in lesson.steps for needed in lesson.missing_before(step)
    )
    body = (
        f'<img src="{share.qr_image(students)}" alt="QR code of the students\' link"><h1>{title}</h1>'
        f'<p><b>Slides:</b> <a href="{slides}">{slides}</a></p>'
        "<p>PageDown and PageUp move through the slides. At a vote, the first PageDown reveals the answer. "
        "<b>Notes</b> has a step's full text. The QR code opens the students' lesson.</p>"
        f"{table_html(running_order(lesson))}"
    )
    if left_out:
        body += (
            f"<p><b>Say a word about</b> what your steps take as known: {escape(', '.join(left_out))}.</p>"
        )
    return document(title, f"<style>{_STYLE}</style>", body)
