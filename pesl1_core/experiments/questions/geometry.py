"""Questions on the ball, the cone and the note's two steps."""

from fractions import Fraction

import numpy as np
from numpy.random import Generator

from ...projections import project_epigraph, project_l1_ball, project_two_step
from ..bases import energy
from ..by_hand import construct, l1_norm, nearest_at_height
from ..notation import added, number, written
from .forms import Calculation

_K_FOR_K_PLUS_1 = "You divided ‖w‖₁ by K. It is K + 1, because the height z is a coordinate too."
_EXACT = "That is the exact projection onto the cone. The note keeps the radius d of its first step."


def threshold_of_a_ball(rng: Generator) -> Calculation:
    theta = int(rng.integers(2, 6))
    second = theta + int(rng.integers(1, theta))
    first, small = second + int(rng.integers(1, 4)), int(rng.integers(1, theta))
    w, radius = rng.permutation([first, -second, small]), first + second - 2 * theta
    ball, excess = project_l1_ball(w, radius), l1_norm(w) - radius
    return Calculation(
        f"Project w = {written(w)} onto the ℓ1-ball of radius d = {radius}. At which θ does that soft-threshold w?",
        "θ",
        ball.threshold,
        {
            f"You shared the excess among all three entries. But the entry {small} stops at zero before it has "
            "given its share, so the others must give more.": excess / 3,
            "That is how much must go in all. θ is what each survivor gives.": excess,
            "That is the radius. d is the total that is left, and θ is what is taken off each entry.": radius,
            "That would do if only the largest entry survived. Add up what your θ leaves.": first - radius,
            f"The entry {small} becomes zero, so leave it out of the sum as well as the count.": excess / 2,
        },
        "Sort the magnitudes. If the largest j survive, then θ = (their sum − d)/j. Find the j for which exactly "
        "those j lie above θ.",
        f"If all three survived, θ would be ({number(l1_norm(w))} − {radius})/3 = {number(excess / 3)}, but {small} "
        f"is below that. With two survivors, θ = ({first} + {second} − {radius})/2 = {theta}. The projection is "
        f"{written(ball.point)}, whose magnitudes add up to {radius}.",
    )


def distance_to_a_slice(rng: Generator) -> Calculation:
    theta, kept = int(rng.integers(1, 5)), rng.choice(np.arange(1, 5), 2, replace=False)
    w, height = (kept + theta) * rng.permutation([1, -1]), kept.sum()
    nearest = nearest_at_height(w, height)
    across, answer = energy(w - nearest.point), round(nearest.distance**2, 9)
    return Calculation(
        f"The band w = {written(w)} lies on the floor, at (w, 0). Take the slice of the cone z ≥ ‖u‖₁ at the height "
        f"z = {height}. What is the squared distance from (w, 0) to the nearest point of that slice?",
        "Squared distance",
        answer,
        {
            "That is the way across to the ball. The slice is also above the floor, so add z².": across,
            "That is the way up. But w lies outside this ball, so there is a way across too.": height**2,
            "The height must be squared, like the other coordinates.": across + height,
            "That is the distance itself. The question asks for its square.": nearest.distance,
            "The ball is measured in the ℓ1 norm, but distance is not: square each entry's move on its own.": (
                l1_norm(w - nearest.point) ** 2 + height**2
            ),
        },
        f"The slice is the ball of radius {height}. Project w onto it to get u. Then work out ‖w − u‖² + z².",
        f"The slice is the ball of radius {height}. Taking θ = {theta} off both magnitudes reaches it, at "
        f"u = {written(nearest.point)}. So the squared distance is {theta}² + {theta}² + {height}² = {number(answer)}. "
        "A higher slice would shorten the way across, and lengthen the way up.",
    )


def both_steps(rng: Generator) -> Calculation:
    radius, gap = int(rng.integers(3, 7)), int(rng.integers(1, 3))
    small = rng.choice(np.arange(gap, radius, 2))  # such that all three are whole
    first = (4 * radius - small + gap) // 2
    w = np.array([-first, *rng.permutation([first - gap, small]) * rng.choice([1, -1], 2)])
    steps = construct(w)
    result = steps.two_step
    return Calculation(
        f"Take the band w = {written(w)} through the note's two steps. What becomes of its first entry?",
        "The first entry",
        result.point[0],
        {
            _K_FOR_K_PLUS_1: project_l1_ball(w, l1_norm(w) / w.size).point[0],
            f"That is the first step alone. It pushes the entry of size {small} past zero, so the second is needed.": (
                steps.on_hyperplane.point[0]
            ),
            _EXACT: steps.exact.point[0],
            "The size is right, but the sign is lost. A survivor keeps its sign.": -result.point[0],
            "That is the threshold θ. Now take it off the entry's magnitude.": result.threshold,
            "That would do if only this entry survived. But the survivors share d among them.": -radius,
        },
        "First find d = ‖w‖₁/(K + 1). If any magnitude is below d, a sign flips: then project w itself onto the "
        "ball of radius d.",
        f"d = ({added(np.abs(w))})/(3 + 1) = {radius}. The magnitude {small} is below that, so a sign would flip, "
        f"and w is projected onto the ball of radius {radius}. Two entries survive, at θ = ({first} + {first - gap} − "
        f"{radius})/2 = {number(result.threshold)}. That gives {written(result.point)}.",
    )


def what_is_left_of_an_edge(rng: Generator) -> Calculation:
    size, edge = int(rng.choice([9, 19])), int(rng.integers(6, 21)) * 2
    w = np.array([edge] + [1.0] * (size - 1))
    result = project_two_step(w)
    left = result.point[0]
    return Calculation(
        f"A band of K = {size} coefficients holds one edge of size {edge}, and {size - 1} noise values of size 1. "
        "How large is the edge after the note's two steps?",
        "Size of the edge",
        left,
        {
            _K_FOR_K_PLUS_1: l1_norm(w) / size,
            "That is what the edge loses. d is not the threshold: it is all that the survivors may add up to.": (
                edge - left
            ),
            "The edge survives, but not whole. It has to fit in the ball of radius d.": edge,
            "A ball with a radius above zero always keeps something of the largest entry.": 0,
            "The noise values belong to the band too, so they count in ‖w‖₁.": edge / (size + 1),
            _EXACT: project_epigraph(w).point[0],
        },
        "Find d = ‖w‖₁/(K + 1). The magnitudes that are left add up to d. How many entries survive?",
        f"d = ({edge} + {size - 1})/{size + 1} = {number(left)}. The edge is the only survivor, so it comes out as d: "
        f"{number(left)} in place of {edge}. The projection finds the right coefficient, but its ball is too small "
        "to hold it.",
    )


def threshold_of_a_tilted_cone(rng: Generator) -> Calculation:
    slope, theta = Fraction(1, int(rng.integers(2, 4))), int(rng.integers(2, 8))
    alpha, edge = float(slope), int(theta * (1 + slope**-2))
    w = np.array([edge, -rng.integers(1, theta)])
    result = project_epigraph(w, alpha)
    return Calculation(
        f"Project w = {written(w)} exactly onto the cone of slope α = {slope}. Only the first entry survives. "
        "What is the threshold θ?",
        "θ",
        result.threshold,
        {
            "You used α. The equation has α².": alpha * edge / (1 + alpha),
            "The norm is that of what is left after thresholding, so θ stands on both sides.": (
                alpha**2 * edge
            ),
            "That is what is left of the first entry. θ is what was taken off it.": result.point[0],
            "That is the threshold for the slope 1. A flatter cone has a lower one.": edge / 2,
            "The second entry becomes zero, so it adds nothing to the norm.": (
                alpha**2 * l1_norm(w) / (1 + 2 * alpha**2)
            ),
        },
        f"θ = α² ‖soft(w, θ)‖₁, and with one survivor that norm is {edge} − θ. Solve for θ.",
        f"θ = ({edge} − θ)/{slope**-2}, so {1 + slope**-2}θ = {edge} and θ = {theta}. That leaves "
        f"{number(result.point[0])} of the first entry, where a cone of slope 1 would leave {number(edge / 2)}.",
    )
