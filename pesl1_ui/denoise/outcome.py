"""What the Denoise page shows and exports, for one scene, method and set of options."""

import io
from typing import Any

import numpy as np

from pesl1_core.results import Result

from ..figures.sections import cut_level, depth_headline
from ..view.scene import Scene
from ..view.settings import COVERAGE, NOISE
from .interval import Edges

_BAND_CODE = f"""\
low, high = result.interval({COVERAGE})
print(f"Inside the band {{((low <= clean) & (clean <= high)).mean():.1%}}")
"""


def headline(scene: Scene, result: Result) -> dict[str, str]:
    before, after = round(scene.snr(scene.noisy), 2), round(scene.snr(result.signal), 2)
    numbers = {
        "Input SNR": f"{before:.2f} dB",
        "Output SNR": f"{after:.2f} dB",
        "Gain": f"{after - before:+.2f} dB",
    }
    return numbers | depth_headline(cut_level(result), result.iterations)


def as_csv(scene: Scene, result: Result, edges: Edges | None) -> str:
    columns = {
        "n": np.arange(scene.length),
        "clean": scene.clean,
        "noisy": scene.noisy,
        "denoised": result.signal,
    }
    if edges:
        columns["low"], columns["high"] = edges
    text, table = io.StringIO(), np.column_stack(list(columns.values()))
    np.savetxt(text, table, fmt="%.17g", delimiter=",", header=",".join(columns), comments="")
    return text.getvalue()


def snippet(scene: Scene, method: str, options: dict[str, Any], *, with_band: bool) -> str:
    """Python that prints the page's numbers."""
    kind = "" if scene.kind == "white" else f", kind={scene.kind!r}"
    arguments = "".join(f", {name}={value!r}" for name, value in options.items())
    return f"""\
from pesl1_core import add_noise, denoise, make_signal, snr

clean = make_signal({scene.signal!r}, {scene.length})
noisy = add_noise(clean, {NOISE.format(scene.noise)} / 100, rng={scene.seed}{kind})
result = denoise(noisy, {method!r}{arguments})

print(f"Input SNR {{snr(clean, noisy):.2f}} dB")
print(f"Output SNR {{snr(clean, result.signal):.2f}} dB")
print("Level", result.level, "iterations", result.iterations)
for band in result.bands:
    print(band.name, band.size, f"{{band.radius:.4g}} {{band.threshold:.4g}}", band.survivors)
{_BAND_CODE if with_band else ""}""".replace("'", '"')
