"""Every method, by name. Pages, the command line and the tests list methods from here."""

from . import adaptive, classic, pes_sure, pes_wavelet, pyramid

METHODS = {
    method.name: method
    for method in (
        pes_wavelet.METHOD,
        pyramid.PYRAMID,
        pyramid.MULTISTAGE,
        *classic.BASELINES,
        pes_sure.METHOD,
        adaptive.METHOD,
    )
}

DEFAULT_METHOD = "adaptive"
