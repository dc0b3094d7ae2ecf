"""The chosen steps along the minutes of a lecture."""

from itertools import accumulate

from ..course.lesson import Lesson
from ..figures import theme
from ..figures.base import Spec, bars, figure
from ..figures.sections import Chart

_COLOURS = ("#0b6cb3", "#00795a")  # in turn; white numbers can be read on both
_SHORTEST_AXIS_MINUTES = 10


def chart(lesson: Lesson) -> Chart:
    minutes, places = [step.minutes for step in lesson.steps], range(len(lesson.steps))
    look: Spec = {
        "orientation": "h",
        "base": [0, *accumulate(minutes)][:-1],
        "marker": {"color": [_COLOURS[place % 2] for place in places]},
        "text": [str(place + 1) for place in places],
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {"color": "white"},
        "hovertext": [step.title for step in lesson.steps],
        "hoverinfo": "text",
    }
    drawn = figure(
        [bars(minutes, [0] * len(minutes), "Steps", _COLOURS[0], **look)],
        theme.axis("Minutes", range=[0, max(lesson.minutes, _SHORTEST_AXIS_MINUTES)], fixedrange=True),
        theme.axis(visible=False, fixedrange=True),
        height=124,
        showlegend=False,
        barmode="overlay",
    )
    return Chart("timeline", drawn, f"The {len(minutes)} steps along a lecture of {lesson.minutes} minutes.")
