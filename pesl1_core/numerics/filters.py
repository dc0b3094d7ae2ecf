"""FIR filtering of many rows at once, and the extension of their ends."""

import numpy as np

from ..validation import Array

BOUNDARIES = ("symmetric", "periodic")

_UNROLLED_TAPS = 11  # np.correlate has a fast loop for kernels up to this long
_FFT_TAPS = 66  # beyond this the FFT wins


def extend(rows: np.ndarray, left: int, right: int, boundary: str) -> np.ndarray:
    """Continue the last axis at both ends, by half-sample mirroring or by wrapping around."""
    n = rows.shape[-1]
    if max(left, right) > n:
        widths = [(0, 0)] * (rows.ndim - 1) + [(left, right)]
        return np.pad(rows, widths, "wrap" if boundary == "periodic" else "symmetric")
    if boundary == "periodic":
        return np.concatenate([rows[..., n - left :], rows, rows[..., :right]], axis=-1)
    return np.concatenate([rows[..., :left][..., ::-1], rows, rows[..., n - right :][..., ::-1]], axis=-1)


def convolve_valid(rows: Array, taps: Array) -> Array:
    """Convolve along the last axis, keeping the outputs for which every tap meets a sample.

    The rows are filtered as one long signal; the result is a view that skips the seams.
    """
    if taps.size > _FFT_TAPS:
        from scipy.signal import oaconvolve

        return oaconvolve(rows, taps.reshape((1,) * (rows.ndim - 1) + (-1,)), mode="valid", axes=-1)
    rows = np.ascontiguousarray(rows)
    flat, kernel = rows.reshape(-1), taps[::-1]
    count = flat.size - taps.size + 1
    head = kernel[:_UNROLLED_TAPS]
    total = np.correlate(flat[: count + head.size - 1], head)
    for start in range(_UNROLLED_TAPS, taps.size, _UNROLLED_TAPS):
        part = kernel[start : start + _UNROLLED_TAPS]
        total += np.correlate(flat[start : start + count + part.size - 1], part)
    shape = (*rows.shape[:-1], rows.shape[-1] - taps.size + 1)
    return np.ndarray(shape, total.dtype, total, strides=rows.strides)


def filter_centred(rows: Array, taps: Array, boundary: str) -> Array:
    """Apply a symmetric filter of odd length without delay."""
    return convolve_valid(extend(rows, taps.size // 2, taps.size // 2, boundary), taps)


def gain(taps: Array, omega: Array) -> Array:
    """The real frequency response at `omega` (rad/sample) of a symmetric filter of odd length."""
    return np.cos(np.outer(omega, np.arange(taps.size) - taps.size // 2)) @ taps


def hann(width: int) -> Array:
    return np.sin(np.pi * (np.arange(width) + 0.5) / width) ** 2
