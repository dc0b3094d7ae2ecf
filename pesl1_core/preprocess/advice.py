"""Advice on the samples themselves: a switch that would help, or a given noise that they cannot hold."""

from collections.abc import Iterator

import numpy as np

from ..numerics.scaling import normalise_one, root_mean_square
from ..results import Advice
from ..validation import Array
from .angles import likely_period
from .hum import Harmonic, find_hum
from .spikes import count_spikes, find_spikes, foreign_spikes
from .steps import Preprocessed, Preprocessing
from .tones import lone_tone
from .visibility import is_visible

MAINS = (50.0, 60.0)
MIN_ADVISED_CONTRAST = 30.0
"""Point out a line only if its energy is this many times that of the frequencies around it. A removal that the
caller has asked for needs less."""
MAX_NOISE_OVER_SCATTER = 20.0
"""Warn of a given noise that is this many times the samples' own scatter. The scatter includes the noise, so a
true noise gives about 1 or less, and the commonest wrong units give 100 or 1,000."""
_MAX_SAMPLES_SEARCHED = 1 << 18  # hum is sought only in the start of a longer signal


def about_the_samples(signal: Preprocessed, asked: Preprocessing) -> Iterator[Advice]:
    """The switches that were left off, although the samples show what they are for."""
    if not asked.period and (period := likely_period(signal.given)):
        text = (
            f"The values seem to wrap around at {period:.4g}, as angles do. As plain numbers they are ruined."
        )
        yield Advice(text, {"period": period})
    elif not asked.spikes and asked.error_bars is None:
        yield from _about_spikes(signal)
    if not asked.hum:
        samples, times = signal.samples[:_MAX_SAMPLES_SEARCHED], signal.grid.times[:_MAX_SAMPLES_SEARCHED]
        yield from _about_mains(samples, times, asked.rate) if asked.rate else _about_a_tone(samples, times)


def _about_spikes(signal: Preprocessed) -> Iterator[Advice]:
    """The count in the advice is that of the spikes which the switch would remove."""
    scaled, centre, scale = normalise_one(signal.samples)
    places, values = find_spikes(scaled, -centre / scale)
    mended = scaled.copy()
    mended[places] = values
    obvious = foreign_spikes(scaled, mended)
    if not obvious or not is_visible(signal.samples, mended * scale + centre):
        return
    count = count_spikes(np.sort(signal.grid.rows[places]))
    if count == 1:
        seen = "One narrow spike stands far out of the noise."
    elif obvious >= count:
        seen = f"{count:,} narrow spikes stand far out of the noise."
    else:
        seen = f"{count:,} narrow spikes stand out of the noise, {obvious:,} of them far."
    reason = "A spike may be a real line, so spikes are removed only on request."
    yield Advice(f"{seen} {reason}", {"spikes": True})


def _is_worth_removing(line: Harmonic, samples: Array, scale: float) -> bool:
    return line.contrast > MIN_ADVISED_CONTRAST and is_visible(samples, samples - scale * line.wave)


def _about_mains(samples: Array, times: Array, rate: float) -> Iterator[Advice]:
    scaled, _, scale = normalise_one(samples)
    found = {hum: find_hum(scaled, times, 2 * np.pi * hum / rate, harmonics=1).get(1) for hum in MAINS}
    contrasts = {
        hum: line.contrast for hum, line in found.items() if line and _is_worth_removing(line, samples, scale)
    }
    if contrasts:
        mains = max(contrasts, key=lambda hum: contrasts[hum])
        text = f"There is a steady line at {mains:g} Hz. It may be the signal, so mains hum is removed only on request."
        yield Advice(text, {"hum": mains, "rate": rate})


def _about_a_tone(samples: Array, times: Array) -> Iterator[Advice]:
    """Without a rate, hum may lie at any frequency. A rate of 1 puts that frequency in cycles a sample."""
    scaled, _, scale = normalise_one(samples)
    if not (found := lone_tone(scaled, times)) or not _is_worth_removing(found[1], samples, scale):
        return
    cycles = float(f"{found[0] / (2 * np.pi):.4g}")
    text = (
        f"There is a steady tone at {cycles:g} cycles a sample, such as mains hum makes. It may be the signal, so it "
        "is removed only on request, as hum of that frequency at a rate of 1."
    )
    yield Advice(text, {"hum": cycles, "rate": 1.0})


def about_the_given_noise(signal: Preprocessed, sigma: float | None, is_coloured: bool) -> Iterator[Advice]:
    """A warning if the σ, the error bars or the noise sample are far too large, as they are in a wrong unit."""
    samples, _, scale = normalise_one(signal.samples)
    if not (scatter := _scatter(samples)):
        return
    other_cause = ""
    if signal.noise_sample is not None:
        shown, _, own_scale = normalise_one(signal.noise_sample)
        what, excess = "The noise sample scatters", _scatter(shown) / scatter * (own_scale / scale)
    elif signal.error_bars is not None:
        what, excess = (
            "A noise the size of the error bars would scatter",
            _bars_over_scatter(signal.samples, signal.error_bars),
        )
    elif sigma is not None:
        # Neighbours share a coloured noise, so only the samples' whole spread bounds its σ.
        spread = root_mean_square(samples - samples.mean()) if is_coloured else scatter
        what, excess = f"A noise of σ = {sigma:.3g} would scatter", sigma / scale / spread
        other_cause = "" if is_coloured else " If the noise is slow, say that it is coloured."
    else:
        return
    if excess > MAX_NOISE_OVER_SCATTER:
        times = f"{float(f'{excess:.2g}'):,.0f} times" if excess < 1e9 else "over a billion times"
        text = f"{what} {times} as much as these samples do, so signal was probably removed. Check its unit."
        yield Advice(text + other_cause, {})


def _scatter(samples: Array) -> float:
    """The σ of the white noise that has the samples' mean absolute second difference. A signal only adds to it."""
    return float(np.mean(np.abs(np.diff(samples, 2))) * np.sqrt(np.pi / 2 / 6))


def _bars_over_scatter(samples: Array, bars: Array) -> float:
    """The error bars over `_scatter`, with each second difference measured in its own standard error."""
    with np.errstate(all="ignore"):
        standard_errors = np.hypot(np.hypot(bars[:-2], bars[2:]), 2 * bars[1:-1])
        return float(np.sqrt(2 / np.pi) / np.mean(np.abs(np.diff(samples, 2)) / standard_errors))
