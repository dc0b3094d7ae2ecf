"""`denoise`, and the way of a signal through it: check → preprocess → method → back to the caller's samples."""

import os
import warnings
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import conflicts, validation
from .conflicts import Given
from .diagnostics import ComplexDiagnostics, Diagnostics
from .methods.base import Method
from .methods.registry import DEFAULT_METHOD, resolve
from .methods.run import Run, run_method
from .preprocess.gaps import denoise_preprocessed
from .preprocess.inputs import Signal, as_error_bars, as_noise_sample, as_positions, as_signal
from .preprocess.steps import Preprocessing, preprocess, restore
from .results import Details, InputLayout, Result
from .validation import Array


class _Unstated(int):
    """A default that can be told from the same number given by the caller."""


_LAST_AXIS = _Unstated(-1)
_ACROSS_COLUMNS = (
    "Each row of this DataFrame is denoised across its columns, as a spectrum would be. "
    "Pass axis=0 to denoise each column down its rows, or axis=1 if the rows are meant."
)
_ARGUMENT_NAMES = {
    Given.ERROR_BARS: "error bars (sigma as an array)",
    Given.NOISE_SAMPLE: "noise_sample",
    Given.SIGMA: "sigma",
    Given.COUNTS: 'noise="counts"',
    Given.COLOURED: 'noise="coloured"',
    Given.OTHER_READING: "this choice of noise",
}
_BEYOND_THE_METHOD = {
    Given.NOISE_SAMPLE: "{method} cannot use a noise_sample; {able} can.",
    Given.ERROR_BARS: "{method} takes one number as sigma, not an array; {able} takes error bars.",
}


def denoise(
    x: ArrayLike,
    method: str | Method = DEFAULT_METHOD,
    *,
    axis: int = _LAST_AXIS,
    nan_policy: Literal["raise", "omit", "fill"] = "raise",
    positions: ArrayLike | None = None,
    period: float | None = None,
    spikes: bool = False,
    hum: float | None = None,
    rate: float | None = None,
    noise_sample: ArrayLike | None = None,
    workers: int | None = None,
    **options: Any,
) -> Result:
    """Remove the noise from a signal, or from each signal of a batch.

    Every output sample uses later samples too, so the result must not stand in for what was known at the time.

    Parameters
    ----------
    x : array_like
        Real or complex samples, at least 16 along `axis`. They are not changed. Masked ones are gaps.
    method : str or rule
        A name from `METHODS`, or a rule of your own from `threshold_rule`. The default works out the noise for
        itself. The note's methods are "pes-wavelet" and "pes-pyramid".
    axis : int
        The axis along which the samples run. For the columns of a DataFrame it is 0.
    nan_policy : {"raise", "omit", "fill"}
        Whether NaN is an error, a gap that stays one, or a gap that comes back estimated.
    positions : array_like, optional
        The time or place of each sample, as numbers or dates. They may be uneven, repeated or unsorted.
    period : float, optional
        The value at which the samples wrap around, such as 360 for degrees.
    spikes : bool
        Whether to remove spikes of a few samples first.
    hum, rate : float, optional
        The mains frequency to remove with its harmonics, and the samples a second, both in Hz. With
        `positions`, the rate is that of their usual step. With `rate` alone, hum is only pointed out.
    noise_sample : array_like, optional
        For `adaptive`, at least 64 evenly spaced samples of the noise alone, such as a blank. For a batch it is
        one recording for all signals, or one for each, laid out as `x` is.
    workers : int, optional
        How many threads may work; −1 for one a core. The result is the same for any number.
    **options
        Any of the method's options (`METHODS[method].options`). One that is left out or None takes its
        default, or comes from the data for each signal on its own. For `adaptive`, `sigma` may be an array
        with an error bar for each sample.

    Returns
    -------
    Result
        `signal` is the estimate, in the shape of `x`. `noise.text` says what was taken for noise, `advice` what
        else to try, and `bands` what was done to each band.

    Raises
    ------
    ValueError
        For bad samples, an unknown method, or an option that the method does not have or cannot take.

    Examples
    --------
    >>> from pesl1_core import add_noise, denoise, make_signal, snr
    >>> clean = make_signal("heavy-sine")
    >>> noisy = add_noise(clean, 0.1, rng=0)
    >>> result = denoise(noisy)
    >>> result.noise.kind, snr(clean, result.signal) > snr(clean, noisy) + 10
    ('white', True)

    The note's method, with a level of your choice:

    >>> denoise(noisy, "pes-wavelet", level=4).level
    4
    """
    method = resolve(method)
    given = as_signal(x, axis, nan_policy)
    if axis is _LAST_AXIS and given.labels and given.samples.ndim == 2:
        warnings.warn(_ACROSS_COLUMNS, stacklevel=2)
    traced = options.pop("_traced", False) and given.samples.ndim == 1  # see `denoise_traced`
    error_bars = options.pop("sigma") if validation.is_array(options.get("sigma")) else None
    _check_noise_arguments(method, noise_sample, error_bars, options)
    asked = Preprocessing(
        has_gaps=given.has_gaps,
        fill=nan_policy == "fill",
        positions=None if positions is None else as_positions(positions, given.samples),
        noise_sample=None if noise_sample is None else as_noise_sample(noise_sample, given.samples, axis),
        error_bars=None if error_bars is None else as_error_bars(error_bars, given.samples, axis),
        **_checked_preprocessing(given, period, spikes, hum, rate),
    )
    options = _checked_options(method, options, given.shortest)
    threads = _checked_workers(workers)

    rows, batch_shape = given.samples.reshape(-1, given.samples.shape[-1]), given.samples.shape[:-1]
    signal, real = _denoise_real(rows.real, method, options, asked.for_part(np.real), threads, traced)
    details: Sequence[Details] = real
    if np.iscomplexobj(rows):
        other, imaginary = _denoise_real(rows.imag, method, options, asked.for_part(np.imag), threads, traced)
        signal = signal + 1j * other
        details = [ComplexDiagnostics(*parts) for parts in zip(real, imaginary, strict=True)]

    runs = [each.run for each in real if each.row == 0]
    level = _per_signal([run.level for run in runs], batch_shape)
    iterations = _per_signal([run.iterations for run in runs], batch_shape)
    signal = signal.reshape(given.samples.shape)
    filled = np.moveaxis(np.isnan(given.samples) & ~np.isnan(signal), -1, axis) if asked.fill else None
    layout = InputLayout(batch_shape, axis, given.labels, filled)
    return Result(given.like_input(signal, axis), method.name, level, iterations, details, layout)


def denoise_traced(x: ArrayLike, method: str | Method, **arguments: Any) -> Result:
    """`denoise` for one signal whose bands will be shown: they are recorded at once, saving a second run."""
    return denoise(x, method, _traced=True, **arguments)


def _denoise_real(
    rows: Array, method: Method, options: dict[str, Any], asked: Preprocessing, workers: int, traced: bool
) -> tuple[Array, list[Diagnostics]]:
    """Denoise each row of real samples, in which NaN marks a gap."""

    def run(rows: Array, options: dict[str, Any]) -> tuple[Array, Run]:
        return run_method(method, rows, options, workers, traced)

    if not asked.is_needed:  # the method can take all rows at once
        estimates, done = run(rows, options)
        return estimates, [Diagnostics(done, row, asked, options) for row in range(len(rows))]

    estimates, diagnostics = np.empty(rows.shape), list[Diagnostics]()
    for index, row in enumerate(rows):
        signal = preprocess(row, index, asked)
        denoised = denoise_preprocessed(signal, run, options)
        estimates[index], gap_errors = restore(denoised.estimate, signal, asked)
        diagnostics.append(
            Diagnostics(denoised.run, 0, asked, options, signal, denoised.nodes, denoised.sigmas, gap_errors)
        )
    return estimates, diagnostics


def _per_signal(parts: list[Any], batch_shape: tuple[int, ...]) -> Any:
    """One value a row as a plain number for one signal, or as an array in the shape of the batch."""
    if parts[0] is None:
        return None
    return np.concatenate(parts).reshape(batch_shape) if batch_shape else parts[0].item()


def _checked_preprocessing(given: Signal, period: Any, spikes: Any, hum: Any, rate: Any) -> dict[str, Any]:
    period, hum, rate = (
        None if value is None else validation.positive(value, name)
        for name, value in {"period": period, "hum": hum, "rate": rate}.items()
    )
    if np.ndim(spikes) or spikes not in (None, False, True):
        raise ValueError(f"spikes must be True or False, not {spikes!r}.")
    if hum and not rate:
        raise ValueError("hum needs rate, the number of samples a second, to know where the hum lies.")
    if period and np.iscomplexobj(given.samples):
        raise ValueError("period is for angles, which are real numbers, but x is complex.")
    return {"period": period, "spikes": bool(spikes), "hum": hum, "rate": rate}


def _check_noise_arguments(
    method: Method, noise_sample: ArrayLike | None, error_bars: ArrayLike | None, options: dict[str, Any]
) -> None:
    shown = {Given.NOISE_SAMPLE: noise_sample, Given.ERROR_BARS: error_bars}
    given = conflicts.given_by(options) | {each for each, value in shown.items() if value is not None}
    for each in conflicts.beyond(method, given):
        able = " or ".join(other.name for other in conflicts.methods_for(each))
        raise ValueError(_BEYOND_THE_METHOD[each].format(method=method.name, able=able))
    conflicts.refuse_conflicts(given, _ARGUMENT_NAMES)


def _checked_options(method: Method, options: dict[str, Any], length: int) -> dict[str, Any]:
    for name in options:
        if name not in method.options:
            known = ", ".join(method.options)
            raise ValueError(f"{method.name} has no option {name!r}; its options are: {known}.")
    return {name: method.check(name, value, length) for name, value in options.items() if value is not None}


def _checked_workers(workers: Any) -> int:
    if workers is None:
        return 1
    if isinstance(workers, int | np.integer) and workers == -1:
        return os.cpu_count() or 1
    return validation.whole_number(workers, "workers", 1, None, ", or -1 for every core")
