"""The epigraph of the ℓ1 norm over the plane: a cone that the visitor can turn."""

from collections.abc import Sequence

import numpy as np

from pesl1_core.experiments.by_hand import Construction, Lifted
from pesl1_core.experiments.notation import number

from . import theme
from .base import Figure, Spec, figure, line, points
from .plane import BALL_FILL, EXACT, HEIGHT, HYPERPLANE, SMALL_HEIGHT, START, TWO_STEP, Mark, corners, extent

Place = tuple[float, float, float]

_SECTION_REACH = 2.0  # well outside the view, so that the cone has no visible end
_TALL = 1.25  # the z axis over the other two, so that its title clears the cone's rim


def construction_figure(steps: Construction) -> Figure:
    """The cone, the hyperplane of its nearest face, and the ways from (w, 0) to them."""
    size, start = extent(steps), (steps.w[0], steps.w[1], 0.0)
    ends = [(steps.on_hyperplane, HYPERPLANE), (steps.on_cone, TWO_STEP), (steps.nearest, EXACT)]
    traces = [
        *_cone(steps.slope, size),
        _hyperplane(steps, size),
        _slice(steps.two_step.radius, steps.on_cone.height),
        *(_path([start, _place(end)], mark.colour) for end, mark in ends),
        _mark(start, START._replace(name="(w, 0)")),
        *(_mark(_place(end), mark) for end, mark in ends),
    ]
    return _scene(traces, size, steps, HEIGHT)


def slice_figure(steps: Construction, candidate: Lifted, nearest: Lifted | None, top: float) -> Figure:
    """The cone up to `top`, one slice with its nearest point, and perhaps the `nearest` of all."""
    start = (steps.w[0], steps.w[1], 0.0)
    traces = [
        *_cone(1.0, top),
        _slice(candidate.height, candidate.height),
        _path([start, _place(candidate)], TWO_STEP.colour),
        _mark(start, START._replace(name="(w, 0)")),
        _mark(_place(candidate), TWO_STEP._replace(name="Nearest in the slice")),
    ]
    if nearest:
        traces.append(_mark(_place(nearest), EXACT._replace(name="Nearest of all")))
    return _scene(traces, top, steps, SMALL_HEIGHT)


def section_figure(length: float, height: float) -> Figure:
    """The cone, cut through a projection of this `length` and `height`. The band w has the length 1."""
    reach = _SECTION_REACH / (max(length, height) or 1)
    x, y = [-reach * length, 0, reach * length], [reach * height, 0, reach * height]
    inside: Spec = {"fill": "toself", "fillcolor": BALL_FILL, "showlegend": False, "hoverinfo": "skip"}
    traces = [
        line([x[0], *x, x[-1]], [_SECTION_REACH, *y, _SECTION_REACH], "Cone", TWO_STEP.colour, **inside),
        line([1, length], [0, height], "", theme.GREY, width=1.5, dash="dot", showlegend=False),
        points([1], [0], "w", START.colour, size=START.size),
        points([length], [height], "Projection", TWO_STEP.colour, symbol=TWO_STEP.symbol, size=TWO_STEP.size),
    ]
    xaxis = theme.axis("Signed length of u", range=[-1.1, 1.1], fixedrange=True, dtick=1)
    yaxis = theme.axis("Height z", range=[-0.08, 1], fixedrange=True, dtick=1)
    return figure(traces, xaxis, yaxis, height=220)


def _place(lifted: Lifted) -> Place:
    return lifted.point[0], lifted.point[1], lifted.height


def _cone(slope: float, size: float) -> list[Spec]:
    """Its faces and edges, as far as they fit in the view."""
    radius = min(size, size / slope)
    rim = [(x, y, slope * radius) for x, y in zip(*corners(radius), strict=True)]
    apex = (0.0, 0.0, 0.0)
    faces = _mesh([apex, *rim], [(0, k, k + 1) for k in range(1, 5)], theme.SKY, 0.22)
    return [faces, _path([*rim, apex, rim[2], rim[1], apex, rim[3]], theme.GREY, 2)]


def _floor(size: float) -> list[Spec]:
    """The plane z = 0, on which w lies, and the three axes."""
    square = [(x, y, 0.0) for x in (-size, size) for y in (-size, size)]
    ends = [(-size, 0, 0), (size, 0, 0), (0, -size, 0), (0, size, 0), (0, 0, _TALL * size)]
    axes = [place for end in ends for place in ((0, 0, 0), end)]
    return [_mesh(square, [(0, 1, 2), (1, 2, 3)], theme.GREY, 0.12), _path(axes, theme.GREY, 1.5)]


def _hyperplane(steps: Construction, size: float) -> Spec:
    """A rectangle of it that reaches past the face on both sides."""
    radius, (first, second) = min(size, size / steps.slope), steps.signs
    outline = [(0, -1), (0, 1), (radius, 1), (radius, -1)]
    places = [
        (first * (d + side * size) / 2, second * (d - side * size) / 2, steps.slope * d)
        for d, side in outline
    ]
    return _mesh(places, [(0, 1, 2), (0, 2, 3)], HYPERPLANE.colour, 0.22)


def _slice(radius: float, height: float) -> Spec:
    return _path([(x, y, height) for x, y in zip(*corners(radius), strict=True)], TWO_STEP.colour, 5)


def _columns(rows: Sequence[Sequence[float]], names: str) -> Spec:
    return dict(zip(names, np.transpose(rows).tolist(), strict=True))


def _mesh(places: Sequence[Place], triangles: Sequence[Sequence[int]], colour: str, opacity: float) -> Spec:
    look = {"color": colour, "opacity": opacity, "flatshading": True, "hoverinfo": "skip"}
    return {"type": "mesh3d", **_columns(places, "xyz"), **_columns(triangles, "ijk"), **look}


def _path(places: Sequence[Place], colour: str, width: float = 4) -> Spec:
    look = {"line": {"color": colour, "width": width}, "showlegend": False, "hoverinfo": "skip"}
    return {"type": "scatter3d", "mode": "lines", **_columns(places, "xyz"), **look}


def _mark(place: Place, mark: Mark) -> Spec:
    marker = {"color": mark.colour, "symbol": mark.symbol, "size": 0.6 * mark.size}
    hover = "(%{x:.3g}, %{y:.3g}), z = %{z:.3g}"
    look = {"name": mark.name, "marker": marker, "hovertemplate": hover}
    return {"type": "scatter3d", "mode": "markers", **_columns([place], "xyz"), **look}


def _scene(traces: Sequence[Spec], size: float, steps: Construction, height: int) -> Figure:
    """All three axes have one scale, so right angles look right. The eye looks along the nearest face."""
    first, second = steps.signs
    across = {"range": [-1.03 * size, 1.03 * size], "visible": False, "showspikes": False}
    scene = {
        "xaxis": across,
        "yaxis": across,
        "zaxis": {**across, "range": [-0.03 * size, (_TALL + 0.03) * size]},
        "annotations": [
            _axis_title("u[0]", (first * size, 0, 0), "top"),
            _axis_title("u[1]", (0, -second * size, 0), "top"),
            _axis_title("z", (0, 0, _TALL * size), "bottom"),
        ],
        "aspectmode": "manual",
        "aspectratio": {"x": 1, "y": 1, "z": (_TALL + 0.06) / 2.06},
        "camera": {"eye": {"x": 0.8 * first, "y": -1.2 * second, "z": 0.32}, "center": {"z": -0.16}},
    }
    hidden, margin = {"visible": False}, {"l": 0, "r": 0, "t": 30, "b": 0}
    return figure([*_floor(size), *traces], hidden, hidden, height=height, scene=scene, margin=margin)


def _axis_title(name: str, end: Place, anchor: str) -> Spec:
    """An axis's name, and on the floor its end value. Plotly's own 3-D titles clip on a phone and ignore the theme."""
    title = name if end[2] else f"{name} = {number(sum(end))}"
    text = {"text": title, "font": theme.FONT, "showarrow": False, "yanchor": anchor}
    return {**dict(zip("xyz", end, strict=True)), **text}
