"""The sections of the Compare page that look at one draw of the noise."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from pesl1_core import METHODS
from pesl1_core.experiments import sweeps
from pesl1_core.experiments.contest import Terms
from pesl1_core.experiments.notation import gain
from pesl1_core.experiments.table1 import shift_options
from pesl1_core.methods.base import Method
from pesl1_core.results import Result
from pesl1_core.validation import Array

from ..figures import comparison
from ..figures.base import plain
from ..figures.notation import named
from ..figures.sections import Chart, Section
from ..view.scene import Scene
from .settings import BAND

_PERCENTS = np.array([1, 2, 5, 10, 20, 50])
_RULE_NAMES = {"two-step": "Two-step projection", "exact": "Exact projection"} | {
    name: method.label for name, method in METHODS.items()
}


def result_on(scene: Scene, method: Method, terms: Terms) -> Result:
    return scene.denoise(method, **terms.options(method, scene.bandwidth.level))


def ranking(scene: Scene, methods: Sequence[Method], terms: Terms) -> Section:
    before = scene.snr(scene.noisy)
    estimates = {method.name: result_on(scene, method, terms).signal for method in methods}
    scores = {name: scene.snr(estimate) for name, estimate in estimates.items()}
    order = sorted(scores, key=lambda name: -scores[name])
    table = [
        {
            "Method": method.label,
            "Rank": str(order.index(method.name) + 1),
            "Output SNR": f"{scores[method.name]:.2f} dB",
            "Gain": f"{gain(before, scores[method.name]):+.2f} dB",
            "Shifts": str(terms.shifts_of(method) or "all"),
        }
        for method in methods
    ]
    panels = {m: (estimates[m], f"<b>{plain(METHODS[m].label)}</b>: {scores[m]:.2f} dB") for m in scores}
    figure = comparison.side_by_side_figure(scene.clean, scene.noisy, panels)
    equal = [f"the same number of shifts, {terms.shifts},"] * bool(terms.shifts)
    equal += [f"the same L, {scene.bandwidth.level},"] * terms.same_level
    given = f"{' and '.join(equal)} if it takes one" if equal else "its own defaults"
    text = (
        f"Every method gets the same noisy signal ({before:.2f} dB) and {given}; {named(order[0])} does best. "
        "That is one draw of the noise, so a small lead may be luck; the fair contest tells. "
        "Drag across a jump or a peak in any plot, and all of them zoom with it. A double click zooms out."
    )
    alt = f"The output of each method over the clean signal. {METHODS[order[0]].label} leads."
    return Section("Side by side", text, [Chart(f"side by side {scene.signal}", figure, alt)], table)


@lru_cache(maxsize=512)
def _noise_scores(scene: Scene, method: Method | None, terms: Terms | None = None) -> Array:
    return sweeps.noise_sweep(scene.clean, _PERCENTS / 100, method, scene.seed, scene.kind, terms)


def against_noise(scene: Scene, methods: Sequence[Method], terms: Terms) -> Section:
    scene = replace(scene, noise=0.0)  # the sweep does not depend on it, so neither should the cache
    after = {method.name: _noise_scores(scene, method, terms) for method in methods}
    low, high = (max(after, key=lambda name: after[name][end]) for end in (0, -1))
    text = (
        f"The same draw of noise, scaled to each level. At {_PERCENTS[0]} % the best is {named(low)}, and at "
        f"{_PERCENTS[-1]} % it {'still is' if low == high else f'is {named(high)}'}. "
        "Under the grey line a method does harm."
    )
    figure = comparison.noise_sweep_figure(_PERCENTS, _noise_scores(scene, None), after)
    alt = (
        f"Output SNR against noise level. {METHODS[low].label} leads at low noise "
        f"and {METHODS[high].label} at high noise."
    )
    return Section("How much noise?", text, [Chart(f"noise sweep {scene.signal}", figure, alt)])


@lru_cache(maxsize=128)
def _depth_sweep(scene: Scene, method: Method, **options: int) -> sweeps.Sweep:
    return sweeps.depth_sweep(scene.clean, scene.noisy, method, **options)


def against_depth(scene: Scene, method: Method, shifts: int | None) -> Section:
    text = ""
    if sweeps.depth_setting(method) is None:
        text = f"{named(method.name)} has no L to vary, so this is the note's method. "
        method = METHODS["pes-wavelet"]
    sweep = _depth_sweep(scene, method, **shift_options(method, shifts))
    automatic, name = sweep.marks["automatic"], "L" if sweep.setting == "level" else "the iteration count"
    text += (
        f"Left alone, {named(method.name)} sets {name} to {automatic:g}, for {sweep.snr_at(automatic):.2f} dB. "
        f"The best value, which only the clean signal reveals, is {sweep.best:g}, for {sweep.snr.max():.2f} dB."
    )
    alt = f"Output SNR against {name}: the automatic choice is {automatic:g} and the best is {sweep.best:g}."
    figure = comparison.depth_sweep_figure(sweep, method.name)
    return Section("How deep?", text, [Chart(f"{sweep.setting} sweep {scene.signal}", figure, alt)])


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
