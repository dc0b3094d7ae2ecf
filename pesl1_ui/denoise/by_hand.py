"""Setting thresholds by hand: the way into `manual` and out of it, and how the visitor's choice stands."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from pesl1_core.experiments.best_thresholds import best_thresholds

from ..view import recipes, state
from ..view.scene import Scene
from ..view.settings import METHOD, METHOD_OPTIONS
from .variant import Variant

MANUAL = "manual"

# What a drag takes over from the method on screen. They describe that method, so they end with `manual`.
_TAKEN_OVER = ("thresholds", "wavelet", "shifts", "mode")
_MOST_SHIFTS = 32
_NEAREST_MODE = {"median": "hard", "block": "soft"}
_TIE_DB = 0.005


class Rival(NamedTuple):
    thresholds: tuple[float, ...]
    snr: float


def can_set(variant: Variant) -> bool:
    """A pyramid's bands are not those of a wavelet, so `manual` could not go on from them."""
    return variant.result.bands[0].wavelet is not None


def can_drag(variant: Variant) -> bool:
    """A blend's bands are only one of its ingredients, so a stray touch must not swap the blend for them."""
    return can_set(variant) and not variant.result.blend


def set_thresholds(changed: Mapping[int, float]) -> None:
    """Go on by hand with the view's transform and thresholds, but for those `changed`, by band."""
    variant = Variant.current()
    if not can_set(variant):
        return
    bands = variant.result.bands
    thresholds = [changed.get(index, float(f"{band.threshold:.4g}")) for index, band in enumerate(bands)]
    options: dict[str, Any] = {"thresholds": tuple(thresholds)}
    if variant.method != MANUAL:
        shifts = variant.option("shifts") or min(2 ** len(bands), _MOST_SHIFTS)  # None: it takes every shift
        mode = variant.option("mode") or _NEAREST_MODE.get(bands[0].mode, bands[0].mode)
        options |= {"wavelet": bands[0].wavelet, "shifts": shifts, "mode": mode}
        options |= {"boundary": variant.options.get("boundary"), "level": variant.options.get("level")}
    state.put_all({METHOD: MANUAL, **recipes.as_settings(options, METHOD)})


def leave(method: str) -> None:
    """After a change from `method`: if that was `manual`, the next one starts with its own defaults."""
    if method == MANUAL:
        state.reset(METHOD_OPTIONS[name] for name in _TAKEN_OVER)


def rivals(variant: Variant) -> dict[str, Rival]:
    """The projection's thresholds and the best possible ones, in the transform of a `manual` variant."""
    transform = {name: variant.option(name) for name in ("wavelet", "shifts", "boundary", "mode")}
    return _rivals(variant.scene, variant.result.level, tuple(variant.preprocessing.items()), **transform)


@lru_cache(maxsize=128)
def _rivals(
    scene: Scene, level: int, arguments: tuple[Any, ...], mode: str, **transform: Any
) -> dict[str, Rival]:
    preprocessing = dict(arguments)
    projected = scene.denoise("pes-wavelet", level=level, **transform, **preprocessing)
    best = best_thresholds(scene.clean, scene.seen(**preprocessing), level, mode=mode, **transform)
    reached = scene.denoise(MANUAL, thresholds=best, mode=mode, **transform, **preprocessing)
    return {
        "Projection": Rival(tuple(band.threshold for band in projected.bands), scene.snr(projected.signal)),
        "Best possible": Rival(best, scene.snr(reached.signal)),
    }


def standing(variant: Variant) -> str:
    projection, best = (rival.snr for rival in rivals(variant).values())
    return (
        f"Your thresholds are {_against(variant.snr, projection)} the note's projection ◀ ({projection:.2f} dB), "
        f"and {_against(variant.snr, best)} the best possible ones ★ ({best:.2f} dB), which only "
        "the clean signal reveals."
    )


def _against(yours: float, theirs: float) -> str:
    lead = round(yours, 2) - round(theirs, 2)
    if abs(lead) < _TIE_DB:
        return "level with"
    return f"{abs(lead):.2f} dB {'ahead of' if lead > 0 else 'behind'}"
