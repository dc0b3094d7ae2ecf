"""The picture that a chat or a social network shows for a link to the static site."""

import io

from pesl1_core.validation import Array

WIDTH, HEIGHT = 1200, 630  # in pixels; the usual size of an Open Graph image

_DPI = 100


def preview_png(title: str, noisy: Array, denoised: Array) -> bytes:
    """The denoised signal over the noisy one, under a title that is still legible in a thumbnail."""
    from matplotlib.figure import Figure

    from .style import BLUE, GREY

    figure = Figure((WIDTH / _DPI, HEIGHT / _DPI), _DPI, facecolor="white")
    figure.text(0.05, 0.87, title, fontsize=36, fontweight="bold")
    axes = figure.add_axes((0.05, 0.05, 0.9, 0.76), xmargin=0)
    axes.plot(noisy, color=GREY, linewidth=1, alpha=0.7)
    axes.plot(denoised, color=BLUE, linewidth=3.5)
    axes.set_axis_off()
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=_DPI)
    return picture.getvalue()
