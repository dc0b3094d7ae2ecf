"""The checks of the notebook of exercises. Each compares a student's function with the library.

Students keep their notebooks, so `check` and the exercises' names and arguments never change.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pywt

from ..denoising import denoise
from ..projections import project_epigraph, project_l1_ball, project_two_step
from ..signals import add_noise, make_signal, noise_sigma
from ..thresholds import shrink
from ..validation import Array

_SHOWN = 8  # an array of more values is described, not printed


class NotYet(AssertionError):
    """An answer is missing or wrong. The message holds a hint."""

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of a traceback."""
        return [f"✗ {self}"]


class Case(NamedTuple):
    """Arguments, the right answer, a hint, and a better hint for each wrong answer that has a known cause."""

    arguments: tuple[Any, ...]
    expected: Any
    hint: str
    slips: Mapping[str, Any] = {}


def _random(size: int) -> Array:
    return np.random.default_rng(size).normal(size=size)


def _soft() -> Iterator[Case]:
    for w, theta in ((np.array([5.0, -3, 1]), 2.0), (np.array([0.0, -2, 2]), 0.0), (_random(100), 0.7)):
        hard = shrink(w, theta, "hard")
        slips = {
            "That is hard thresholding. The survivors must also move towards 0 by θ.": hard,
            "The magnitudes are right. Give each its sign back.": np.abs(shrink(w, theta)),
            "Small entries have gone past 0; they must stop there.": w - theta * np.sign(w),
            "Negative entries survive too: compare |w| with θ.": np.maximum(w - theta, 0),
        }
        yield Case((w, theta), shrink(w, theta), "Take θ off each magnitude, but stop at 0.", slips)


def _haar_step() -> Iterator[Case]:
    for x in (np.array([1.0, 3, 5, 5]), _random(64)):
        low, detail = right = np.array(pywt.dwt(x, "haar"))
        slips = {
            "Divide by √2, not by 2, so that the sum of squares stays the same.": right / np.sqrt(2),
            "Divide by √2, so that the sum of squares stays the same.": right * np.sqrt(2),
            "Subtract the second of each pair from the first.": (low, -detail),
            "Return the low band first.": (detail, low),
        }
        yield Case((x,), right, "The pairs do not overlap: x[0::2] and x[1::2].", slips)


def _haar_merge() -> Iterator[Case]:
    for x in (np.array([1.0, 3, 5, 5]), _random(64)):
        slips = {
            "The two of each pair have changed places.": x.reshape(-1, 2)[:, ::-1].ravel(),
            "Interleave the two halves, instead of joining them end to end.": np.append(x[0::2], x[1::2]),
            "The way back divides by √2 as well.": x * np.sqrt(2),
        }
        yield Case(pywt.dwt(x, "haar"), x, "Solve the two equations of a pair for a and b.", slips)


def _project_ball() -> Iterator[Case]:
    small = np.array([4, -1, 3, 0.5])
    for w, d, hint in (
        (small, 3.0, "Sort the magnitudes, largest first, and count j from 1."),
        (np.array([3.0, 2]), 3.0, "Here every entry survives, so j must run up to K."),
        (small, 20.0, "This w is inside the ball already, so θ = 0."),
        (_random(200), 9.0, "Take the last j that passes the test, not the first."),
    ):
        right, norm = project_l1_ball(w, d), np.abs(w).sum()
        slips = {
            "That is θ. Return the vector, soft-thresholded at θ.": right.threshold,
            "Scaling w reaches the ball, but not at its nearest point.": w * min(d / norm, 1),
            "The magnitudes are right. Give each its sign back.": np.abs(right.point),
        }
        yield Case((w, d), right.point, hint, slips)


def _two_steps() -> Iterator[Case]:
    for w in (np.array([3.0, 2]), np.array([3, 0.2]), _random(128)):
        right, exact = project_two_step(w), project_epigraph(w)
        slips = {
            "Divide by K + 1: the height z is a coordinate too.": project_l1_ball(w, np.abs(w).mean()).point,
            "A sign has flipped, so the second step is needed.": w - right.radius * np.sign(w),
            "d is the ball's radius, not the threshold.": shrink(w, right.radius),
            "That is the exact projection. The note keeps the d of its first step.": exact.point,
        }
        yield Case((w,), right.point, "Find d from the ℓ1 norm of w, then use project_ball.", slips)


def _choose_level() -> Iterator[Case]:
    """The last three signals each have an octave near 2σ², on either side, so that another factor fails."""
    counting = {
        -1: "One too few. Does your list start at L = 1, while argmin counts from 0?",
        +1: "One too many. The cut of level L is at index N / 2**L.",
    }
    factor = {
        -1: "That keeps an octave with more noise than signal. Compare X² with 2σ², no less.",
        +1: "That drops an octave with more signal than noise. Compare X² with 2σ², no more.",
    }
    for name, noise, causes in (
        ("cusp", 0.3, counting),
        ("blocks", 0.02, counting),
        ("heavy-sine", 0.2, factor),
        ("piece-regular", 0.1, factor),
        ("blocks", 0.1, factor),
        ("signal-1", 0.1, factor),
    ):
        clean = make_signal(name)
        x, sigma = add_noise(clean, noise, rng=0), noise_sigma(clean, noise).item()
        level = denoise(x, "pes-wavelet", sigma=sigma).level
        assert level
        hint = 'Use dct(x, norm="ortho"), and add up X² − 2σ² from index N / 2**L to the end.'
        yield Case((x, sigma), level, hint, {cause: level + off for off, cause in causes.items()})


def _pes_wavelet() -> Iterator[Case]:
    x = add_noise(make_signal("piece-regular"), 0.1, rng=0)
    for level, shifts, hint in (
        (1, 1, "Split once, project the detail band, keep the low band, and merge."),
        (3, 1, "One level works. Split only the low band again, and merge the deepest band first."),
        (3, 10, "One shift works. Use np.roll(x, s) for s = 0 … shifts − 1, and roll each result back."),
    ):
        method = partial(denoise, x, "pes-wavelet", wavelet="haar", boundary="periodic")
        right = method(level=level, shifts=shifts).signal
        without = method(level=level, shifts=shifts, projection="none").signal
        slips = {
            "The input came back unchanged. Merge the projected bands.": x,
            "The detail bands are all zero. Put back what two_steps leaves of them.": without,
            "That is the sum over the shifts. Take their mean.": shifts * right,
        }
        yield Case((x, level, shifts), right, hint, slips)


EXERCISES = {
    "soft": _soft,
    "haar_step": _haar_step,
    "haar_merge": _haar_merge,
    "project_ball": _project_ball,
    "two_steps": _two_steps,
    "choose_level": _choose_level,
    "pes_wavelet": _pes_wavelet,
}


def check(function: Callable[..., Any]) -> None:
    """Try a student's function, which is known by its name. Raises `NotYet` at the first wrong answer."""
    name = getattr(function, "__name__", "")
    if name not in EXERCISES:
        raise NotYet(f"Pass the function itself, under one of the names {', '.join(EXERCISES)}.")
    for case in EXERCISES[name]():
        _try(function, case)
    print(f"✓ {name} agrees with the library.")


def _try(function: Callable[..., Any], case: Case) -> None:
    call = f"{function.__name__}({', '.join(map(_brief, case.arguments))})"
    given = [np.copy(each) if isinstance(each, np.ndarray) else each for each in case.arguments]
    try:
        answer = function(*given)
    except NotImplementedError:
        raise NotYet(f"{function.__name__}, or a function that it calls, is not written yet.") from None
    except Exception as error:
        error.add_note(f"This happened in {call}. Hint: {case.hint}")
        raise
    if answer is None:
        raise NotYet(f"{call} returned nothing. Is a `return` missing?")
    if not all(map(_same, given, case.arguments)):
        raise NotYet(f"{call} changed its argument. Work on a copy.")
    if not _same(answer, case.expected):
        hint = next((cause for cause, wrong in case.slips.items() if _same(answer, wrong)), case.hint)
        raise NotYet(f"{call} {_difference(answer, case.expected)}.\nHint: {hint}")


def _numbers(value: Any) -> Array | None:
    try:
        return np.asarray(value, float)
    except (TypeError, ValueError):
        return None


def _same(answer: Any, expected: Any) -> bool:
    numbers = _numbers(answer)
    return numbers is not None and numbers.shape == np.shape(expected) and np.allclose(numbers, expected)


def _difference(answer: Any, expected: Any) -> str:
    numbers = _numbers(answer)
    if numbers is not None and numbers.shape == np.shape(expected) and numbers.size > _SHOWN:
        return f"is off by up to {np.abs(numbers - expected).max():.3g}"
    return f"gave {_brief(answer)}, but the library gives {_brief(expected)}"


def _brief(value: Any) -> str:
    numbers = _numbers(value)
    if numbers is None:
        return f"a {type(value).__name__} that is not an array of numbers"
    if numbers.size > _SHOWN:
        return f"<{' × '.join(map(str, numbers.shape))} values>"
    return " ".join(np.array2string(numbers, separator=", ", formatter={"all": "{:.4g}".format}).split())
