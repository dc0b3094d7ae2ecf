"""Judging a result when there is no clean signal to compare it with."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..numerics.scaling import wrapped
from ..validation import Array

ResidualKind = Literal["nothing", "white", "high-pass", "patterned"]

_LAGS = 20
# A denoiser leaves the lowest band's noise in, which correlates the rest a little.
_HARMLESS_CORRELATION = 0.1


@dataclass(frozen=True, eq=False)
class Whiteness:
    """How much the residual, noisy minus denoised, resembles white noise.

    Attributes
    ----------
    rms : float
        Its root mean square. Close to σ when the noise, and only the noise, was removed.
    correlation : ndarray
        Its autocorrelation at lags 1, 2, …
    tolerance : float
        The largest correlation that still counts as white.
    verdict : {"nothing", "white", "high-pass", "patterned"}
        "nothing" was removed; the residual is "white"; it is "high-pass", so that slow noise stayed in the
        result; or it is "patterned", by lost signal or by noise that is not white.
    """

    rms: float
    correlation: Array
    tolerance: float
    verdict: ResidualKind


def whiteness(residual: Array) -> Whiteness:
    """Compare the residual's autocorrelation with that of white noise, which is 0 ± 1/√N at every lag.

    A plain significance test would reject every long residual, so a small correlation is allowed on top.
    """
    n = len(residual)
    lags = np.arange(1, min(_LAGS, n // 4) + 1)
    tolerance = _HARMLESS_CORRELATION + 3 / float(np.sqrt(n))
    peak = float(np.abs(residual).max())
    if np.ptp(residual) == 0:
        return Whiteness(peak, np.zeros(len(lags)), tolerance, "nothing")
    scaled = residual / peak
    centred = scaled - scaled.mean()
    correlation = np.array([centred[lag:] @ centred[:-lag] for lag in lags]) / (centred @ centred)
    verdict: ResidualKind = "patterned"
    if np.abs(correlation).max() <= tolerance:
        verdict = "white"
    elif correlation[0] < 0 and np.abs(correlation[3:]).max(initial=0) <= tolerance + 0.05:
        verdict = "high-pass"
    return Whiteness(peak * float(np.sqrt(np.mean(scaled**2))), correlation, tolerance, verdict)


def residual_of(noisy: np.ndarray, denoised: np.ndarray, period: float | None = None) -> np.ndarray:
    """What was removed; for angles, the short way round."""
    residual = noisy - denoised
    return wrapped(residual, period) if period else residual
