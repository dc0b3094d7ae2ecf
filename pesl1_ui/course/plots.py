"""Plots that several steps stack into their figures."""

from collections.abc import Sequence

import numpy as np

from pesl1_core.experiments.by_hand import Algorithm1, algorithm_1, l1_norm
from pesl1_core.experiments.notation import decibels
from pesl1_core.signals import noise_sigma
from pesl1_core.thresholds import shrink
from pesl1_core.validation import Array

from ..figures import theme
from ..figures.base import Panel, Spec, limits, line, points, stack
from ..figures.sections import Chart
from ..view import state
from ..view.scene import Scene
from .settings import PRESENT

REAL_BAND = 3

_MOST_ON_A_SLIDE = 5  # plots in one column


def true_sigma(scene: Scene) -> float:
    return noise_sigma(scene.clean, scene.noise / 100).item()


def real_band(scene: Scene) -> Array:
    """A detail band of the noisy signal, exactly as the Denoise page has it for the note's wavelet method."""
    return scene.denoise("pes-wavelet", level=REAL_BAND).bands[-1].before


def real_band_in_ball(scene: Scene, w: Array, radius: float) -> Algorithm1:
    """The real band's projection onto a ball that is to it as the ball of `radius` is to the pair `w`."""
    band, share = real_band(scene), radius / l1_norm(w) if radius < l1_norm(w) else 1.0
    return algorithm_1(band, share * l1_norm(band))


def clean_line(scene: Scene) -> Spec:
    return line(None, scene.clean, "Clean", theme.INK, width=1.2, dash="dot")


def noisy_line(scene: Scene) -> Spec:
    return line(None, scene.noisy, "Noisy", theme.FAINT, width=1)


def estimate_panel(
    scene: Scene, estimate: Array, name: str, colour: str, height: int = 150, curve: str = "Denoised"
) -> Panel:
    """An estimate over the clean signal, headed by its SNR."""
    traces = [clean_line(scene), line(None, estimate, curve, colour, width=1.8)]
    title = f"<b>{name}</b>: {decibels(scene.snr(estimate))}"
    return Panel(traces, theme.axis("Value", nticks=5), height, title)


def error_panel(scene: Scene, estimate: Array, colour: str, height: int = 50) -> Panel:
    """An estimate's error, over the noise that it was to remove."""
    traces = [
        line(None, scene.noisy - scene.clean, "Noise", theme.FAINT, width=1),
        line(None, estimate - scene.clean, "Error", colour, width=1.3),
    ]
    return Panel(traces, theme.axis("Error", nticks=3), height)


def band_panel(
    scene: Scene, band: Array, threshold: float, name: str, colour: str, mode: str = "soft"
) -> Panel:
    """A band along the signal's samples, with ±θ and the values that thresholding leaves."""
    x, after = positions(scene, band), shrink(band, threshold, mode)
    kept = after != 0
    traces = [
        line(x, band, "Before", theme.FAINT, width=1),
        limits(0, scene.length, threshold, "±θ"),
        points(x[kept], after[kept], "After", colour, size=7 if kept.sum() < 60 else 4),
    ]
    title = f"<b>{name}</b>: {kept.sum():,} of {band.size:,} survive"
    return Panel(traces, theme.axis("Value", nticks=5), 100, title)


def positions(scene: Scene, band: Array) -> Array:
    """About where in the signal each coefficient sits."""
    return (np.arange(band.size) + 0.5) * scene.length / band.size


def listed_once(panels: Sequence[Panel]) -> list[Panel]:
    """The panels with a legend that lists each name once, unless it has several colours."""
    colours: dict[str, set[str]] = {}
    for trace in (trace for panel in panels for trace in panel.traces):
        colours.setdefault(trace["name"], set()).add((trace.get("line") or trace["marker"])["color"])
    unlisted = {name for name, used in colours.items() if len(used) == 1}

    def listed(trace: Spec) -> Spec:
        first = trace["name"] in unlisted
        unlisted.discard(trace["name"])
        return {"showlegend": first, "legendgroup": trace["name"], **trace}

    return [panel._replace(traces=[listed(trace) for trace in panel.traces]) for panel in panels]


def along_signal(scene: Scene, key: str, panels: Sequence[Panel], alt: str, linked_y: bool = False) -> Chart:
    """The panels over one sample axis."""
    drawn = stack(listed_once(panels), theme.axis("Sample n", range=[0, scene.length]), linked_y=linked_y)
    return Chart(f"{key} {scene.signal}", drawn, alt)


def gallery(
    scene: Scene, key: str, panels: Sequence[Panel], alt: str, *, linked_y: bool = False, columns: int = 2
) -> list[list[Chart]]:
    """Many panels: one tall chart on the page, and so many `columns` of them on a slide."""
    if not state.get(PRESENT) or len(panels) <= _MOST_ON_A_SLIDE:
        return [[along_signal(scene, key, panels, alt, linked_y)]]
    size = -(-len(panels) // columns)
    return [
        [along_signal(scene, f"{key} from {start}", panels[start : start + size], alt, linked_y)]
        for start in range(0, len(panels), size)
    ]
