"""Precomputed views, as a tree of choices.

A branch is a control, with a child for each of its options. A leaf is a view: the text and the charts for each slot
of the page. The browser walks down the tree with the settings in its address; see `browser/explorer.js`.
"""

from collections.abc import Collection, Sequence
from typing import Any, Literal, NamedTuple

from ..figures.base import Handle
from ..figures.flat import flattened
from ..figures.sections import Chart

Node = dict[str, Any]


class Option(NamedTuple):
    """One position of a control.

    Attributes
    ----------
    value, text : str
        How the address writes it, and how the control shows it. Without a text it shows that of its handle.
    query : dict
        The URL parameters that stand for it in the live app.
    stop : float, optional
        Where the control's handle stands for it.
    """

    value: str
    text: str
    query: dict[str, str]
    stop: float | None = None


class Control(NamedTuple):
    """`default` is the value without a choice. `handles` names the charts' handles that move this control too."""

    key: str
    label: str
    kind: Literal["select", "buttons", "slider", "switch", "hidden"]
    options: Sequence[Option]
    default: str
    handles: Sequence[str] = ()


def option(key: str, value: str, text: str, stop: float | None = None) -> Option:
    """An option that is the value of one setting."""
    return Option(value, text, {key: value}, stop)


def branch(control: Control, children: Sequence[Node]) -> Node:
    options = [each._asdict() for each in control.options]
    return {"control": control._asdict() | {"options": options}, "children": children}


def leaf(texts: dict[str, str], charts: dict[str, Sequence[Node]]) -> Node:
    """`texts` are HTML, and `charts` come from `drawn`. Both are by the name of their slot."""
    return {"texts": texts, "charts": charts}


def drawn(chart: Chart, movable: Collection[str] = ()) -> Node:
    """A chart for `widgets/browser/chart.js`. Only the handles named `movable` lead to precomputed views.

    Any other line keeps its grip as a label, which has one stop and so cannot move. Any other pin is left out.
    """
    handles = [
        each._replace(stops=[each.value]) if isinstance(each, Handle) and each.name not in movable else each
        for each in chart.handles
        if isinstance(each, Handle) or each.name in movable
    ]
    return {
        "name": chart.key,
        "alt": chart.alt,
        "figure": chart.figure,
        "flat": flattened(chart.figure) if "scene" in chart.figure["layout"] else None,
        "handles": [each._asdict() for each in handles],
    }
