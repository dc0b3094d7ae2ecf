"""The page's heavy work. Nothing here calls Streamlit, and what goes in and comes out can be pickled."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pesl1_core import Advice, Alternative, Result, denoise, estimate_bandwidth
from pesl1_core.denoising import denoise_traced
from pesl1_core.experiments.added_noise import true_snrs, with_added_noise
from pesl1_core.noise.residual import Whiteness, residual_of, whiteness
from pesl1_core.preprocess.grid import SampleGrid
from pesl1_core.preprocess.known_noise import complete_error_bars, quiet_stretch
from pesl1_core.validation import Array, Integers
from pesl1_files.model import Axis, Column
from pesl1_files.phrases import quoted

from ..figures.sections import Chart, Section, cut_level, result_sections
from ..view.settings import COVERAGE
from . import axes
from .figures import noise_charts


@dataclass(frozen=True, eq=False)
class Task:
    """A column and what to do with it.

    `arguments` go to `denoise`, and `added` is the noise to add first, in percent. `noise_rows` are the first
    and the last row of the noise sample, counted from 1. `interval` asks for the error band.
    """

    column: Column
    positions: Array | None
    method: str
    arguments: Mapping[str, Any]
    added: int = 0
    error_bars: Column | None = None
    noise_rows: tuple[int, int] | None = None
    interval: bool = False

    @property
    def key(self) -> Hashable:
        """All that decides the result, within one reading of a file."""
        columns = self.column.number, self.error_bars and self.error_bars.number
        return columns, self.method, tuple(self.arguments.items()), self.added, self.noise_rows, self.interval

    def run(self, denoiser: Callable[..., Result]) -> tuple[np.ndarray, Result]:
        """The samples that were denoised, and the result."""
        self.column.check_length()
        noisy = with_added_noise(self.column.values, self.added / 100)
        arguments = dict(self.arguments)
        if self.error_bars:
            arguments["sigma"] = complete_error_bars(noisy, self.error_bars.values)
        try:
            if self.noise_rows:
                arguments["noise_sample"] = quiet_stretch(noisy, *self.noise_rows)
            return noisy, denoiser(noisy, self.method, positions=self.positions, **arguments)
        except ValueError as error:
            raise ValueError(f"Column {quoted(self.column.name)}: {error}") from None

    def measured_rows(self) -> Integers:
        """The rows that hold a value, in the order of their positions."""
        return SampleGrid.of(self.column.values, self.positions).rows


@dataclass(frozen=True, eq=False)
class ColumnResult:
    """A column before and after, on the file's rows, and how its residual looks.

    `noisy` is None unless noise was added; `snrs` are then the true SNR before and after. `is_ambiguous` says
    that the samples cannot tell the noise from signal. `advice` is empty unless it was asked for.
    """

    noisy: np.ndarray | None
    denoised: np.ndarray
    interval: tuple[np.ndarray, np.ndarray] | None
    sigma: float
    is_ambiguous: bool
    residual: Whiteness
    snrs: tuple[float, float] | None
    advice: tuple[Advice, ...]


@dataclass(frozen=True, eq=False)
class Analysis:
    """An outcome with what explains it.

    `expects_pattern` says that the noise itself is not white. `alternatives` is empty unless the result is ambiguous.
    """

    outcome: ColumnResult
    level: int | None
    iterations: int | None
    noise_text: str
    removed_share: float
    alternatives: tuple[Alternative, ...]
    expects_pattern: bool
    spikes: Integers
    noise_charts: list[Chart]
    sections: list[Section]


def analyse(task: Task, axis: Axis | None, view: str) -> Analysis:
    """Denoise the column that is on show. `view` names it, for the charts' zoom."""
    noisy, result = task.run(denoise_traced)
    noise, rows = result.noise, task.measured_rows()

    def on_own_axis(charts: Sequence[Chart]) -> list[Chart]:
        return [_on_own_axis(chart, axis, rows) for chart in charts]

    sections = result_sections(result, estimate_bandwidth(noisy[rows].real), view)
    return Analysis(
        outcome=_outcome(task, noisy, result, with_advice=True),
        level=cut_level(result),
        iterations=result.iterations,
        # The page warns of ambiguity in its own words, which name its controls.
        noise_text=noise.summary,
        removed_share=noise.share,
        alternatives=noise.alternatives if noise.ambiguous else (),
        expects_pattern=bool(noise.hum or np.ptp(noise.spectrum)),
        spikes=noise.spikes,
        noise_charts=on_own_axis(noise_charts(noise, rows, view)),
        sections=[replace(section, charts=on_own_axis(section.charts)) for section in sections],
    )


def denoise_each(tasks: Sequence[Task], with_advice: bool) -> list[ColumnResult]:
    return [_outcome(task, *task.run(denoise), with_advice) for task in tasks]


def _outcome(task: Task, noisy: np.ndarray, result: Result, with_advice: bool) -> ColumnResult:
    rows, period = task.measured_rows(), task.arguments.get("period")
    clean, denoised = task.column.values, result.signal
    return ColumnResult(
        noisy=noisy if task.added else None,
        denoised=denoised,
        interval=result.interval(COVERAGE) if task.interval else None,
        sigma=result.sigma,
        is_ambiguous=result.noise.ambiguous,
        residual=whiteness(residual_of(noisy, denoised, period)[rows].real),
        snrs=true_snrs(clean[rows], noisy[rows], denoised[rows], period) if task.added else None,
        advice=tuple(each for each in result.advice if not each.repeats_the_doubt) if with_advice else (),
    )


def _on_own_axis(chart: Chart, axis: Axis | None, rows: Integers) -> Chart:
    xaxis, ticks = chart.figure["layout"]["xaxis"], {}
    if "spectrum" in chart.key:
        ticks = axes.frequency_ticks(axis, rows, xaxis["tickvals"])
    elif chart.key.startswith(("bands", "blend", "noise")):
        ticks = axes.position_ticks(axis, rows)
    xaxis["title"]["text"] = ticks.pop("title_text", xaxis["title"]["text"])
    xaxis.update(ticks)
    return chart
