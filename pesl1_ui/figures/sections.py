"""The views of one result, as data that a page or a report can show. Nothing here calls Streamlit."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from pesl1_core import METHODS
from pesl1_core.bandwidth import Bandwidth
from pesl1_core.methods.pyramid import multistage_response, pyramid_response
from pesl1_core.results import Band, Result

from .bands import bands_figure, blend_figure, threshold_history_figure
from .base import Figure, Handle, Pin
from .spectrum import pi_over, spectrum_figure

_MAX_ITERATION_ROWS = 8
_MAX_INGREDIENTS = 6
_WHAT_THETA_DOES = {
    "soft": "Coefficients between the dashed lines ±θ become zero, and the others move towards zero by θ.",
    "hard": "Coefficients between the dashed lines ±θ become zero, and the others stay as they are.",
    "median": "Coefficients between the dashed lines ±θ become zero; the larger the others, the less they shrink.",
    "block": "A block of neighbours becomes zero if its RMS is below θ; the larger the others, the less they shrink.",
    "varying": "Each coefficient has its own θ. The dashed lines and the table show the median θ of each band.",
}


@dataclass(frozen=True)
class Chart:
    """A figure and its text alternative. Zoom is kept for as long as `key` stays the same."""

    key: str
    figure: Figure
    alt: str
    handles: Sequence[Handle | Pin] = ()


@dataclass(frozen=True)
class Section:
    """A heading, a paragraph, charts and a table. The text is Markdown, so never a user's."""

    title: str
    text: str
    charts: Sequence[Chart] = ()
    table: Sequence[dict[str, str]] = field(default_factory=list)


def depth_headline(level: int | None, iterations: int | None) -> dict[str, str]:
    """The headline number that says how deep a method went."""
    if iterations:
        return {"Iterations": str(iterations)}
    return {"Levels L": str(level)} if level else {}


def result_sections(result: Result, bandwidth: Bandwidth, view: str) -> list[Section]:
    """The spectrum, the blend if there is one, and the thresholds. `view` names the signal, for zoom."""
    blend = [blend_section(result, view)] if result.blend else []
    return [spectrum_section(result, bandwidth, view), *blend, threshold_section(result, view)]


def spectrum_section(result: Result, bandwidth: Bandwidth, view: str, octaves: int | None = None) -> Section:
    response, level = None, cut_level(result)
    if result.iterations:
        response = partial(pyramid_response, result.iterations)
    elif result.method == "pes-multistage" and result.level:
        response = partial(multistage_response, result.level)
    figure = spectrum_figure(bandwidth, level, result.method, response, octaves=octaves, noise=result.noise)
    cut = f", and the cut at {pi_over(level)} for L = {level}" if level else ""
    alt = f"The noisy signal's spectrum with its noise floor{cut}."
    title = "Spectrum and level" if level else "Spectrum"
    return Section(title, why_this_level(result, bandwidth), [Chart(f"spectrum {view}", figure, alt)])


def cut_level(result: Result) -> int | None:
    """The L below whose cut the result leaves the signal alone. A blend has none, whatever its depth."""
    return result.level if "level" in METHODS[result.method].options else None


def why_this_level(result: Result, bandwidth: Bandwidth) -> str:
    """How L follows from the spectrum, in the order in which it is computed, and what the method made of it."""
    floor = "The dashed floor is the noise at each frequency, flat if it is white. The signal is what stands above it."
    if result.iterations:
        return f"{floor} The pyramid has no cut; its iterations multiply up to the gain that is drawn."
    if cut_level(result) is None:
        return f"{floor} This method has no single cut: at each place it keeps what stands out of the noise."
    level, omega0 = bandwidth.level, _times_pi(bandwidth.omega0)
    reading = (
        "Dropping all above a cut removes noise, but also the signal that lies there. Of the cuts π/2, π/4, … "
        f"the estimated error is least at {pi_over(level)}, which gives L = {level}. The bandwidth is sought "
        f"afterwards, as the best cut that agrees with this L: ω₀ ≈ {omega0}."
    )
    if result.level is None or result.level == level:
        return reading
    return (
        f"{reading} This result cuts at {pi_over(result.level)} instead, by hand or by the method's default."
    )


def blend_section(result: Result, view: str) -> Section:
    ranked = sorted(result.blend, key=lambda part: -part.weight)
    parts = [part for part in ranked[:_MAX_INGREDIENTS] if part.weight >= 0.01]
    text = (
        "No single estimate is best everywhere, so several are made and averaged. Each gets more weight "
        "where its estimated error is lower. The percentages are the mean weights."
    )
    if rest := ranked[len(parts) :]:
        text += f" The other {len(rest)} kinds of estimate share {sum(part.weight for part in rest):.0%}."
    alt = "The weights along the signal: " + ", ".join(f"{part.name} {part.weight:.0%}" for part in parts)
    return Section(
        "What was blended", text, [Chart(f"blend {view}", blend_figure(parts, result.method), alt)]
    )


def thresholding_of(result: Result) -> str:
    """The `mode` of the bands. They share one, except that a rule may vary θ within only some of them."""
    modes = [band.mode for band in result.bands]
    return "varying" if "varying" in modes else modes[0]


def drawn_bands(result: Result) -> tuple[Band, ...]:
    """Every band; but of a pyramid's iterations, the first and the last."""
    bands = result.bands
    return (bands[0], bands[-1])[: len(bands)] if result.iterations else bands


def threshold_section(result: Result, view: str, height: int | None = None) -> Section:
    bands = listed = result.bands
    kept, total = sum(band.survivors for band in bands), sum(band.size for band in bands)
    text = (
        f"{_WHAT_THETA_DOES[thresholding_of(result)]} Here {kept:,} of {total:,} survive. "
        "K is a band's length, and d the ℓ1 norm that is left of it. A wavelet band is half as long as the one before, "
        "plus a few values from mirrored ends, unless a method treats all its shifts as one band."
    )
    charts = []
    if result.iterations:
        rows = np.unique(np.geomspace(1, len(bands), _MAX_ITERATION_ROWS).round().astype(int))
        listed = bands if len(bands) <= _MAX_ITERATION_ROWS else tuple(bands[row - 1] for row in rows)
        text += " Every iteration has its own θ; the first and the last are drawn in full."
        alt = f"Over the iterations θ goes from {bands[0].threshold:.3g} to {bands[-1].threshold:.3g}."
        charts.append(Chart(f"history {view}", threshold_history_figure(bands, result.method), alt))
    elif result.blend:
        text += " These bands are the first step of the wavelet estimate with the most weight."
    alt = f"The coefficients of each band before and after shrinking; {kept} of {total} survive."
    charts.append(Chart(f"bands {view}", bands_figure(drawn_bands(result), result.method, height), alt))
    return Section("Thresholds", text, charts, [_band_row(band) for band in listed])


def _band_row(band: Band) -> dict[str, str]:
    kind, _, number = band.name.partition(" ")
    span = f"{_frequency(band.low)} to {_frequency(band.high)}"
    row = {
        **({"Iteration": number} if kind == "iteration" else {"Band": band.name, "Range": span}),
        "K": f"{band.size:,}",
        "d": f"{band.radius:.4g}",
        "θ": f"{band.threshold:.4g}",
        "Survivors": f"{band.survivors:,}",
    }
    return row if band.slope is None else {**row, "Slope": f"{band.slope:.3g}"}


def _times_pi(omega: float) -> str:
    return f"{omega / np.pi:.3g}π"


def _frequency(omega: float) -> str:
    octaves = np.log2(np.pi / omega) if omega else 0.5
    return pi_over(int(octaves)) if float(octaves).is_integer() else _times_pi(omega)
