"""Methods side by side, and sweeps of one setting."""

from collections.abc import Mapping, Sequence

from pesl1_core import METHODS
from pesl1_core.experiments.sweeps import Sweep
from pesl1_core.validation import Array

from . import theme
from .base import Figure, Panel, Spec, figure, line, plain, points, stack
from .plane import EXACT

SNR_TITLE = "Output SNR (dB)"

_MAP_SPAN_DB = 6
_MAP_COLOURS = [
    [0, "rgba(19, 128, 204, 0.04)"],
    [0.6, "rgba(19, 128, 204, 0.28)"],
    [1, "rgba(19, 128, 204, 0.75)"],
]


def side_by_side_figure(clean: Array, noisy: Array, estimates: Mapping[str, tuple[Array, str]]) -> Figure:
    """A small plot for the noisy signal and for each method's (estimate, heading), with linked zoom."""
    truth = line(None, clean, "Clean", theme.INK, width=1, dash="dot", legendgroup="clean")
    noise = line(None, noisy, "Noisy", theme.GREY, width=1, showlegend=False)
    panels = [Panel([noise, truth], theme.axis("Amplitude"), 100, "<b>Noisy input</b>")]
    for method, (estimate, heading) in estimates.items():
        trace = line(
            None, estimate, plain(METHODS[method].label), theme.method_style(method).colour, showlegend=False
        )
        panels.append(Panel([{**truth, "showlegend": False}, trace], theme.axis("Amplitude"), 100, heading))
    return stack(panels, theme.axis("Sample n"), linked_y=True, showlegend=True)


def _method_line(x: Array, y: Array, method: str) -> Spec:
    colour, symbol, dash = theme.method_style(method)
    marker = {"symbol": symbol, "size": 8}
    return line(x, y, plain(METHODS[method].label), colour, dash=dash, mode="lines+markers", marker=marker)


def noise_sweep_figure(percents: Array, before: Array, after: Mapping[str, Array]) -> Figure:
    traces = [_method_line(percents, scores, method) for method, scores in after.items()]
    traces.append(line(percents, before, "No denoising", theme.GREY))
    xaxis = theme.axis("Noise level (% of the maximum)", type="log", tickvals=percents)
    return figure(traces, xaxis, theme.axis(SNR_TITLE), height=440)


def _ring(sweep: Sweep, value: float, name: str, symbol: str) -> Spec:
    trace = points([value], [sweep.snr_at(value)], name, theme.INK, symbol=f"{symbol}-open", size=20)
    trace["marker"]["line"] = {"width": 2}
    return trace


def depth_sweep_figure(sweep: Sweep, method: str) -> Figure:
    traces = [
        _method_line(sweep.values, sweep.snr, method),
        _ring(sweep, sweep.marks["automatic"], "Automatic choice", "circle"),
        _ring(sweep, sweep.best, "Best", "diamond"),
    ]
    if sweep.setting == "level":
        return figure(traces, theme.axis("Levels L", dtick=1), theme.axis(SNR_TITLE))
    xaxis = theme.axis("Iterations", type="log", tickvals=[1, 3, 10, 30, 100, 300, 1000])
    return figure(traces, xaxis, theme.axis(SNR_TITLE))


def threshold_sweep_figure(sweep: Sweep, names: Mapping[str, str]) -> Figure:
    """The curve, its top, and a marker for each rule under its entry in `names`."""
    traces = [line(sweep.values, sweep.snr, "SNR", theme.GREY, showlegend=False)]
    for rule, theta in sweep.marks.items():
        colour, symbol, _ = theme.method_style(rule if rule in METHODS else "pes-wavelet")
        if rule == "exact":
            colour, symbol = EXACT.colour, "pentagon"
        traces.append(points([theta], [sweep.snr_at(theta)], names[rule], colour, symbol=symbol, size=13))
    traces.append(_ring(sweep, sweep.best, "Best possible", "diamond"))
    return figure(traces, theme.axis("Threshold θ"), theme.axis(SNR_TITLE), height=400)


def map_figure(scores: Array, wavelets: Sequence[str], levels: Sequence[int]) -> Figure:
    """A cell for each wavelet and level, with its SNR. The colours span the top few dB, where choices are made."""
    row, column = divmod(int(scores.argmax()), len(levels))
    cells = {"type": "heatmap", "x": list(levels), "y": list(wavelets), "z": scores.round(2).tolist()}
    cells |= {"zmin": scores.max() - _MAP_SPAN_DB, "zmax": scores.max(), "colorscale": _MAP_COLOURS}
    cells |= {"showscale": False, "xgap": 2, "ygap": 2, "texttemplate": "%{z:.1f}", "textfont": theme.FONT}
    cells["hovertemplate"] = "%{y}, L = %{x}: %{z:.2f} dB<br>Click to open it<extra></extra>"
    level = levels[column]
    best = {"type": "rect", "x0": level - 0.5, "x1": level + 0.5, "y0": row - 0.5, "y1": row + 0.5}
    fixed: Spec = {"fixedrange": True, "showgrid": False, "ticks": ""}
    xaxis = theme.axis("Levels L", dtick=1, **fixed)
    yaxis = theme.axis("Wavelet", type="category", autorange="reversed", **fixed)
    outline = [{**best, "line": {"color": theme.VERMILION, "width": 3}}]
    return figure([cells], xaxis, yaxis, height=90 + 32 * len(wavelets), shapes=outline)
