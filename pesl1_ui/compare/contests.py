"""The sections of the Compare page."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from pesl1_core import METHODS
from pesl1_core.experiments import sweeps
from pesl1_core.experiments.notation import gain
from pesl1_core.experiments.contest import Terms
from pesl1_core.experiments.table1 import shift_options
from pesl1_core.validation import Array

from ..figures import comparison
from ..figures.sections import Chart, Section
from ..view.scene import Scene
from .settings import BAND, GROUPED

_PERCENTS = np.array([1, 2, 5, 10, 20, 50])
_RULE_NAMES = {"two-step": "Two-step projection", "exact": "Exact projection"} | {
    name: method.label for name, method in METHODS.items()
}


def ranking(scene: Scene, methods: Sequence[str], shifts: int | None) -> Section:
    before = scene.snr(scene.noisy)
    estimates = {method: scene.denoise(method, **shift_options(method, shifts)).signal for method in methods}
    scores = {method: scene.snr(estimate) for method, estimate in estimates.items()}
    order = sorted(methods, key=lambda method: -scores[method])
    listed = [
        method for group in GROUPED.values() for method in group if method in methods
    ]  # the note's first
    table = [
        {
            "Method": METHODS[method].label,
            "Rank": str(order.index(method) + 1),
            "Output SNR": f"{scores[method]:.2f} dB",
            "Gain": f"{gain(before, scores[method]):+.2f} dB",
            "Shifts": _shifts_of(method, shifts),
        }
        for method in listed
    ]
    panels = {m: (estimates[m], f"<b>{METHODS[m].label}</b>: {scores[m]:.2f} dB") for m in listed}
    figure = comparison.side_by_side_figure(scene.clean, scene.noisy, panels)
    best = METHODS[order[0]].label
    given = f"the same number of shifts, {shifts}, if it takes one" if shifts else "its own defaults"
    text = (
        f"Every method gets the same noisy signal ({before:.2f} dB) and {given}; {best} does best. "
        "Drag across a jump or a peak in any plot, and all of them zoom with it. A double click zooms out."
    )
    alt = f"The output of each method over the clean signal. {best} leads."
    return Section("Side by side", text, [Chart(f"side by side {scene.signal}", figure, alt)], table)


def _shifts_of(method: str, shifts: int | None) -> str:
    """A method without the option works on all shifts at once, or has no subsampling that a shift would change."""
    own = METHODS[method].options.get("shifts")
    return str(shifts or own) if own else "all"


@lru_cache(maxsize=512)
def _noise_scores(scene: Scene, method: str | None, **options: int) -> Array:
    return sweeps.noise_sweep(scene.clean, _PERCENTS / 100, method, scene.seed, scene.kind, Terms(**options))


def against_noise(scene: Scene, methods: Sequence[str], shifts: int | None) -> Section:
    scene = replace(scene, noise=0.0)  # the sweep does not depend on it, so neither should the cache
    after = {method: _noise_scores(scene, method, **shift_options(method, shifts)) for method in methods}
    low, high = (METHODS[max(methods, key=lambda m: after[m][end])].label for end in (0, -1))
    text = (
        f"The same draw of noise, scaled to each level. At {_PERCENTS[0]} % the best is {low}, and at "
        f"{_PERCENTS[-1]} % it {'still is' if low == high else f'is {high}'}. Under the grey line a method does harm."
    )
    figure = comparison.noise_sweep_figure(_PERCENTS, _noise_scores(scene, None), after)
    alt = f"Output SNR against noise level. {low} leads at low noise and {high} at high noise."
    return Section("How much noise?", text, [Chart(f"noise sweep {scene.signal}", figure, alt)])


@lru_cache(maxsize=128)
def _depth_sweep(scene: Scene, method: str, **options: int) -> sweeps.Sweep:
    return sweeps.depth_sweep(scene.clean, scene.noisy, method, **options)


def against_depth(scene: Scene, method: str, shifts: int | None) -> Section:
    text = ""
    if sweeps.depth_setting(method) is None:
        text = f"{METHODS[method].label} has no L to vary, so this is the note's method. "
        method = "pes-wavelet"
    sweep = _depth_sweep(scene, method, **shift_options(method, shifts))
    automatic, name = sweep.marks["automatic"], "L" if sweep.setting == "level" else "the iteration count"
    text += (
        f"Left alone, {METHODS[method].label} sets {name} to {automatic:g}, for {sweep.snr_at(automatic):.2f} dB. "
        f"The best value, which only the clean signal reveals, is {sweep.best:g}, for {sweep.snr.max():.2f} dB."
    )
    alt = f"Output SNR against {name}: the automatic choice is {automatic:g} and the best is {sweep.best:g}."
    chart = Chart(f"{sweep.setting} sweep {scene.signal}", comparison.depth_sweep_figure(sweep, method), alt)
    return Section("How deep?", text, [chart])


def against_threshold(scene: Scene, band: int) -> Section:
    sweep = sweeps.threshold_sweep(scene.clean, scene.noisy, band, max(BAND.choices))
    mirrored = scene.denoise("pes-wavelet", level=band).bands[-1]
    text = (
        f"The soft threshold of band w{band} varies, while the other bands of a {max(BAND.choices)}-level Farras "
        "transform stay at their own best. Too low a θ lets noise through, and too high a θ removes signal. "
        f"The best possible θ is {sweep.best:.3g}; the markers show where each rule lands without seeing the "
        "clean signal. Here three sigma is applied softly, like the rest. "
        f"The ends are periodic, so that the bands' errors add up, and w{band} has {scene.length // 2**band} values. "
        f"The Denoise page mirrors the ends, and has {mirrored.size} values and a two-step θ of "
        f"{mirrored.threshold:.4g}. Its wavelets stand a few samples further on, so they meet the edges differently, "
        "and that θ follows the largest coefficient."
    )
    marks = {"Best possible": sweep.best} | {_RULE_NAMES[rule]: theta for rule, theta in sweep.marks.items()}
    table = [
        {"Rule": name, "θ": f"{theta:.3g}", "Output SNR": f"{sweep.snr_at(theta):.2f} dB"}
        for name, theta in sorted(marks.items(), key=lambda mark: mark[1])
    ]
    figure = comparison.threshold_sweep_figure(sweep, _RULE_NAMES)
    alt = f"Output SNR against the threshold of band w{band}, highest at {sweep.best:.3g}."
    return Section(
        "Which threshold?", text, [Chart(f"threshold sweep {scene.signal} {band}", figure, alt)], table
    )
