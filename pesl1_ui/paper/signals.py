"""The figures of the experiments: spectra, the six methods on one draw of noise, and the six signals."""

from string import ascii_lowercase
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pesl1_core import METHODS, add_noise, denoise, estimate_bandwidth, make_signal, snr
from pesl1_core.experiments.table1 import authors_options, printed_rows

from .style import BLACK, BLUE, PAGE, PALE, Captioned, typeset

# Both in the order of the note's panels.
_METHODS = ("pes-pyramid", "pes-wavelet", "universal", "minimaxi", "rigrsure", "three-sigma")
_SIGNALS = ("signal-1", "signal-2", "blocks", "heavy-sine", "piece-regular", "cusp")

_NOISE_FRACTIONS = (0.1, 0.2, 0.3)
_NOTE_LEVEL, _NOTE_BANDWIDTH = 3, 58 / 512  # what the authors read off their spectra; ω₀ is in units of π
_SPECTRUM_TOP = 8  # in units of the highest noise floor; the full height would flatten the floors


def spectra(seed: int) -> Captioned:
    clean, cut = make_signal("piece-regular"), 2.0**-_NOTE_LEVEL
    found = [estimate_bandwidth(add_noise(clean, fraction, seed)) for fraction in _NOISE_FRACTIONS]
    top = round(_SPECTRUM_TOP * max(each.sigma for each in found), -1)
    figure, panels = _panels(3, 1, 4.4, sharey=True)
    for index, (axes, fraction, each) in enumerate(zip(panels, _NOISE_FRACTIONS, found, strict=True)):
        axes.axvspan(0, cut, color=PALE, linewidth=0)
        axes.plot(each.frequencies / np.pi, each.magnitudes, color="#707070", linewidth=0.5, label="Spectrum")
        axes.axhline(each.sigma, color=BLACK, linestyle=":", label=typeset("Noise floor $σ$"))
        axes.axvline(
            each.omega0 / np.pi, color=BLACK, linestyle="--", label=typeset("Bandwidth $ω₀$"), zorder=3
        )
        axes.axvline(cut, color=BLUE, linewidth=1.2, label=typeset("Cut $π/2³$"))
        facts = f"$ω₀ = {each.omega0 / np.pi:.3f}π$, $L = {each.level}$, $σ = {each.sigma:.1f}$"
        _title(axes, index, f"{100 * fraction:g} % noise", facts)
        axes.set(xlim=(0, 1), ylim=(0, top), ylabel="Magnitude")
    ticks = {0: "0", 1 / 8: "$π/8$", 1 / 4: "$π/4$", 1 / 2: "$π/2$", 3 / 4: "$3π/4$", 1: "$π$"}
    panels[-1].set_xticks(list(ticks), [typeset(name) for name in ticks.values()])
    panels[-1].set_xlabel(typeset("Frequency $ω$ (rad/sample)"))
    panels[0].legend(loc="upper right", ncols=4)
    levels = ", ".join(str(each.level) for each in found[:-1]) + f" and {found[-1].level}"
    return Captioned(
        figure,
        f"The spectrum of piece-regular at three levels of noise (seed {seed}), as the magnitude of its orthonormal "
        f"DCT. The axis stops at {top:.0f}; the peaks reach {max(each.magnitudes.max() for each in found):.0f}. "
        f"Above the bandwidth $ω₀$ the noise outweighs the signal. The note reads $ω₀ = {_NOTE_BANDWIDTH:.3f}π$ "
        f"by eye, and takes $L = {_NOTE_LEVEL}$ so that the low band (shaded) holds it. Here $ω₀$, $L$ and $σ$ are "
        f"estimated from each noisy signal, which gives $L$ as {levels}.",
    )


def six_methods(signal: str, fraction: float, seed: int) -> Captioned:
    row = next(row for row in printed_rows() if (row.signal, row.noise) == (signal, fraction))
    clean = make_signal(signal)
    noisy = add_noise(clean, fraction, seed)
    estimates = {
        METHODS[name].label: denoise(noisy, name, **authors_options(name, row)).signal for name in _METHODS
    }
    figure, panels = _panels(4, 2, 5.8, sharey=True)
    panels[0].plot(clean, color=BLACK, linewidth=0.8)
    _title(panels[0], 0, "Clean")
    panels[1].plot(noisy, color=BLACK, linewidth=0.3)
    _title(panels[1], 1, "Noisy", f"SNR {snr(clean, noisy):.2f} dB")
    for index, (name, estimate) in enumerate(estimates.items(), 2):
        panels[index].plot(clean, color="#c4c4c4", linewidth=2.0)
        panels[index].plot(estimate, color=BLUE, linewidth=0.7)
        _title(panels[index], index, name, f"SNR {snr(clean, estimate):.2f} dB")
    _sample_axes(panels, clean.size)
    best = max(estimates, key=lambda name: snr(clean, estimates[name]))
    return Captioned(
        figure,
        f"{_name(signal)} (a), with {100 * fraction:g} % noise (b), and what the six methods of the table make of it "
        f"(c–h), each over the clean signal in pale grey. The settings are the authors': {row.iterations} iterations "
        f"for the pyramid, $L = {row.level}$ for the wavelet method, and the true $σ$ for three sigma. On this draw "
        f"(seed {seed}) {best} has the highest SNR, {snr(clean, estimates[best]):.2f} dB. Another draw may change "
        "the order; the table gives means.",
    )


def six_signals() -> Captioned:
    figure, panels = _panels(3, 2, 4.3)
    for index, (axes, signal) in enumerate(zip(panels, _SIGNALS, strict=True)):
        clean = make_signal(signal)
        axes.plot(clean, color=BLACK, linewidth=0.8)
        _title(axes, index, _name(signal), f"maximum {clean.max():.3g}")
    _sample_axes(panels, clean.size)
    return Captioned(
        figure,
        f"The six test signals, of {clean.size} samples each. Signal 1 is blocks plus heavy sine, and signal 2 is "
        "blocks minus heavy sine. A noise level in percent gives $σ$ as a share of the signal's maximum.",
    )


def _panels(rows: int, columns: int, height: float, **options: Any) -> tuple[Figure, list[Axes]]:
    figure = Figure((PAGE, height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, sharex=True, squeeze=False, **options).flat)


def _title(axes: Axes, index: int, name: str, facts: str = "") -> None:
    axes.set_title(typeset(f"({ascii_lowercase[index]}) {name}"))
    axes.set_title(typeset(facts), loc="right")


def _sample_axes(panels: list[Axes], size: int) -> None:
    """Name the axes of two columns of signals."""
    panels[0].set(xlim=(0, size), xticks=np.linspace(0, size, 5))
    for axes in panels[::2]:
        axes.set_ylabel("Amplitude")
    panels[0].figure.align_ylabels(panels[::2])
    for axes in panels[-2:]:
        axes.set_xlabel(typeset("Sample $n$"))


def _name(signal: str) -> str:
    return (signal if signal == "piece-regular" else signal.replace("-", " ")).capitalize()
