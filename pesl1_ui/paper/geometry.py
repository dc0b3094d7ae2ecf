"""The figures of the mathematics: the soft threshold, the epigraph's cone, and the two steps."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from pesl1_core import project_epigraph, project_two_step
from pesl1_core.experiments.by_hand import construct
from pesl1_core.thresholds import shrink
from pesl1_core.validation import Array

from .style import BLACK, BLUE, COLUMN, GREY, PALE, Captioned, arrow, dot, label, sheet

# The first step keeps both signs of one point, and flips a sign of the other. Equal norms give them one ball.
_KEEPS_SIGNS, _FLIPS_A_SIGN = np.array([3.0, 2.0]), np.array([4.5, 0.5])
_CORNERS = np.array([[1.0, 0], [0, 1], [-1, 0], [0, -1]])  # of the ball of radius 1
_AZIMUTH, _ELEVATION = np.radians([108.0, 16.0])  # of the eye that looks at the cone


def soft_threshold() -> Captioned:
    figure, axes = sheet(COLUMN, (-3.6, 3.9), (-2.7, 2.9))
    w = np.linspace(-3, 3, 7)  # in units of θ
    _cross(axes, (-3.3, 3.4), (-2.5, 2.6), "$w$", "soft$(w, θ)$")
    axes.plot([-2.4, 2.4], [-2.4, 2.4], "--", color=GREY, linewidth=0.8)
    axes.plot(w, shrink(w, 1.0), color=BLUE, linewidth=1.8)
    for x, name, side in ((-1, "$−θ$", 1), (1, "$θ$", -1)):
        axes.plot([x, x], [-0.08, 0.08], color=BLACK, linewidth=0.6)
        label(axes, (x, 0), name, up=4 * side)
    before, after = np.array([2.0, 2.0]), np.array([2.0, shrink(np.array([2.0]), 1.0)[0]])
    arrow(axes, before, after, gap=1)
    label(axes, (before + after) / 2 + [0, 0.2], "$θ$", right=3)
    label(axes, (-1.9, -1.9), "unchanged", right=4, up=-1, color="#555555")
    return Captioned(
        figure,
        "The soft threshold (solid). A coefficient $w$ between $−θ$ and $θ$ becomes zero, and any other moves "
        "towards zero by $θ$. Projecting a band onto an ℓ1-ball does just this, at a $θ$ that the ball's radius sets.",
    )


def epigraph() -> Captioned:
    figure, axes = sheet(COLUMN, (-4.6, 3.3), (-1.45, 4.75))
    projection, height = project_epigraph(_KEEPS_SIGNS), 3.0
    start, end = np.append(_KEEPS_SIGNS, 0), np.append(projection.point, projection.radius)
    rim, apex = _seen(_slice(height)), _seen(np.zeros(3))
    # The corners are at +u₁, +u₂, −u₁ and −u₂. The far faces come first, so that the near ones lie over them.
    for face, shade in ((2, 0.06), (3, 0.06), (0, 0.2), (1, 0.1)):
        corners = [apex, rim[face], rim[(face + 1) % 4]]
        axes.add_patch(Polygon(corners, facecolor=(BLUE, shade), edgecolor="none"))
    axes.add_patch(Polygon(rim, fill=False, edgecolor=BLUE))
    for corner, dash in zip(rim, "---:", strict=True):
        axes.plot(*np.transpose([apex, corner]), dash, color=BLUE, linewidth=0.8)
    axes.add_patch(Polygon(_seen(_slice(end[2])), fill=False, edgecolor=BLACK, linestyle="--", linewidth=0.7))
    for tip, name, side in zip(np.diag([4.0, 4.4, 4.6]), ("$u₁$", "$u₂$", "$z$"), (-1, -1, 1), strict=True):
        arrow(axes, apex, _seen(tip), colour=GREY, width=0.6)
        label(axes, _seen(tip), name, right=4 * side)
    feet = [start * [1, 0, 0], start, start * [0, 1, 0]]
    axes.plot(*_seen(np.array(feet)).T, ":", color=GREY, linewidth=0.8)
    arrow(axes, _seen(start), _seen(end), width=1.1, gap=3)
    dot(axes, _seen(start))
    dot(axes, _seen(end), "s", fill="white")
    label(axes, _seen(start), "$(w, 0)$", right=-4, up=-1)
    label(axes, _seen(end), "$(p, d)$", right=-16, up=-1)
    label(axes, (rim[2] + apex) / 2, "$z ≥ ‖u‖₁$", right=4, up=-2, color=BLUE)
    return Captioned(
        figure,
        f"The epigraph $z ≥ ‖u‖₁$ of the ℓ1 norm is a cone. The band $w = {_pair(_KEEPS_SIGNS)}$ lies at height 0, "
        f"outside it. The nearest point of the cone is $p = {_pair(projection.point)}$ at the height "
        f"$d = {projection.radius:.3g}$. The slice at that height (dashed) is the ℓ1-ball of radius $d$, so one "
        f"projection gives both the radius and the threshold, $θ = {projection.threshold:.3g}$.",
    )


def two_steps() -> Captioned:
    figure, axes = sheet(COLUMN, (-2.2, 5.4), (-2.2, 3.1))
    kept, flipped = project_two_step(_KEEPS_SIGNS), project_two_step(_FLIPS_A_SIGN)
    radius = kept.radius
    on_the_line = construct(_FLIPS_A_SIGN).on_hyperplane.point
    axes.add_patch(Polygon(radius * _CORNERS, facecolor=PALE, edgecolor=BLUE, linewidth=1.1))
    _cross(axes, (-2.1, 4.95), (-2.1, 2.85), "$u₁$", "$u₂$", GREY)
    reach = np.array([-1.0, 3.65])
    axes.plot(reach, radius - reach, "--", color=BLACK, linewidth=0.8)
    label(axes, (reach[1], radius - reach[1]), "$u₁ + u₂ = d$", right=1, up=3)
    arrow(axes, _KEEPS_SIGNS, kept.point, width=1.1, gap=3)
    arrow(axes, _FLIPS_A_SIGN, on_the_line, width=1.1, gap=3)
    arrow(axes, _FLIPS_A_SIGN, flipped.point, colour=BLUE, width=1.1, gap=3)
    label(axes, (_KEEPS_SIGNS + kept.point) / 2, "step 1", right=-2, up=2)
    label(axes, (_FLIPS_A_SIGN + on_the_line) / 2, "step 1", right=2, up=-2)
    label(axes, (_FLIPS_A_SIGN + flipped.point) / 2, "step 2", up=4, color=BLUE)
    for point, name in ((_KEEPS_SIGNS, "$w$"), (_FLIPS_A_SIGN, "$v$")):
        dot(axes, point)
        label(axes, point, name, right=3, up=2)
    for point in (kept.point, flipped.point):
        dot(axes, point, "s", fill="white")
    dot(axes, on_the_line, fill="white")
    label(axes, kept.point, "$p$", right=-5)
    label(axes, flipped.point, "$r$", up=-6)
    label(axes, on_the_line, "$q$", right=-4, up=-1)
    label(axes, (0, -0.45), "$‖u‖₁ ≤ d$", color=BLUE, bbox={"facecolor": PALE, "edgecolor": "none", "pad": 1})
    return Captioned(
        figure,
        f"The two steps, seen from above. The bands $w = {_pair(_KEEPS_SIGNS)}$ and $v = {_pair(_FLIPS_A_SIGN)}$ "
        f"have the same norm, and so the same ball, of radius $d = {radius:.3g}$. The first step goes to the "
        f"hyperplane (dashed) that bounds it. From $w$ it lands on the face, at $p = {_pair(kept.point)}$, which is "
        f"the answer. From $v$ it lands past the face, at $q = {_pair(on_the_line)}$, with a sign flipped. The "
        f"second step then projects $v$ onto the ball itself, at the corner $r = {_pair(flipped.point)}$.",
    )


def _slice(height: float) -> Array:
    """The corners of the cone at this height."""
    return height * np.column_stack([_CORNERS, np.ones(len(_CORNERS))])


def _seen(points: Array) -> Array:
    """Where points (u₁, u₂, z) fall on the paper."""
    right = np.array([-np.sin(_AZIMUTH), np.cos(_AZIMUTH), 0])
    away = -np.array([np.cos(_AZIMUTH), np.sin(_AZIMUTH), 0])
    up = np.sin(_ELEVATION) * away + [0, 0, np.cos(_ELEVATION)]
    return points @ np.column_stack([right, up])


def _cross(
    axes: Axes, x: tuple[float, float], y: tuple[float, float], x_name: str, y_name: str, colour: str = BLACK
) -> None:
    """Two axes through the origin."""
    for start, tip, name in (((x[0], 0), (x[1], 0), x_name), ((0, y[0]), (0, y[1]), y_name)):
        arrow(axes, start, tip, colour=colour, width=0.6)
        label(axes, tip, name, right=3)


def _pair(point: Array) -> str:
    return f"({point[0]:z.3g}, {point[1]:z.3g})".replace("-", "−")
