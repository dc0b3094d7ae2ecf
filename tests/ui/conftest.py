import base64
import json
from pathlib import Path

import numpy as np
import pytest
from streamlit.proto.WidgetStates_pb2 import WidgetState
from streamlit.testing.v1 import AppTest

from pesl1_ui.widgets.frame import PAGES


@pytest.fixture
def open_app():
    """open_app(page, **query) runs a page without a browser, and checks that it raised nothing."""

    def open_(page="Denoise", **query):
        app = AppTest.from_file(Path(__file__).parents[2] / "app.py", default_timeout=120)
        if page != "Denoise":
            app.switch_page(PAGES[page])
        app.query_params.update({key: str(value) for key, value in query.items()})
        assert not app.run().exception
        return app

    return open_


def _unpacked(spec):
    return np.frombuffer(base64.b64decode(spec["bdata"]), spec["dtype"]) if "bdata" in spec else spec


class Live:
    """Reads and drives the live charts and sliders of an AppTest, which does not know them itself.

    Each action sends what the browser would, runs the page, and returns the AppTest.
    """

    def __init__(self, app):
        self.app = app

    def _find(self, kind):
        protos = [node.proto for node in self.app.get("bidi_component")]
        found = [
            (each.id, json.loads(each.json)[0]) for each in protos if each.component_name == f"pesl1_{kind}"
        ]
        return [{**data, "id": id_} for id_, data in found]

    @property
    def charts(self):
        """Each chart's `name` (its key), `alt`, `handles` and `figure`, whose curves are arrays."""
        charts = self._find("chart")
        return [{**chart, "figure": json.loads(chart["figure"], object_hook=_unpacked)} for chart in charts]

    @property
    def sliders(self):
        """By name (the URL key): `label`, `help`, `position`, `text`, and the `texts` of all stops."""
        return {slider["name"]: slider for slider in self._find("slider")}

    @property
    def handles(self):
        """By name: the fields of `figures.base.Handle`."""
        return {handle["name"]: handle for chart in self._find("chart") for handle in chart["handles"]}

    def chart(self, name):
        """The first chart whose key starts with `name`."""
        return next(chart for chart in self.charts if chart["name"].startswith(name))

    def slide(self, name, to, done=True):
        """Move a slider to a number, or to the stop with this text; `done` is False in mid-drag."""
        slider = self.sliders[name]
        position = slider["min"] + slider["step"] * slider["texts"].index(to) if isinstance(to, str) else to
        return self._move(slider, position, done)

    def drag(self, handle, to, done=True):
        (chart,) = [each for each in self._find("chart") if handle in [h["name"] for h in each["handles"]]]
        return self._move(chart, {"handle": handle, "at": to}, done)

    def click(self, chart, x, y):
        return self._move(self.chart(chart), {"click": [x, y]}, True)

    def select(self, chart, start, end):
        return self._move(self.chart(chart), {"range": [start, end]}, True)

    def _move(self, component, value, done):
        events = json.dumps([{"event": "move", "value": {"id": 1, "done": done, "value": value}}])
        trigger = WidgetState(
            id=f"$$STREAMLIT_INTERNAL_KEY_{component['id']}__events", json_trigger_value=events
        )
        states = self.app._tree.get_widget_states()
        states.widgets.append(trigger)
        before = dict(self.app.query_params)
        assert not self.app._run(states).exception
        if not done:  # a browser keeps its address until the gesture is over
            self.app.query_params = before
        return self.app


@pytest.fixture
def live():
    """live(app) gives the live charts and sliders of a page; see `Live`."""
    return Live
