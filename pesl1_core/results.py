"""What `denoise` returns: the signal, its bands, what was blended, the noise, and advice."""

import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Protocol, cast

import numpy as np
from numpy.typing import NDArray

from .options import OPTIONS
from .thresholds import shrink
from .validation import Array, Flags, Integers, probability

Samples = NDArray[Any]
"""float64, or complex128 if the input was complex."""
_SHOWN = 3  # signals of a batch in a summary


@dataclass(frozen=True, eq=False)
class Band:
    """One wavelet band or pyramid stage, and what thresholding did to it.

    Attributes
    ----------
    name : str
        "w1" is the finest wavelet band; a pyramid has "stage 1" or "iteration 1", and so on.
    low, high : float
        The frequency range in rad/sample.
    size : int
        The number of coefficients, K.
    radius : float
        The ℓ1 norm that is left, d.
    threshold : float
        The threshold θ.
    survivors : int
        How many coefficients are above θ.
    mode : str
        "soft" or "hard"; or "median" or "block", for the rules that are neither. It is "varying" if a rule gave each
        coefficient its own θ, and `threshold` is then their median.
    slope : float or None
        The slope of the cone, where the method chose one.
    wavelet : str or None
        The wavelet whose band this is; None for a pyramid.
    before, after : ndarray
        The coefficients, computed on access.

    Examples
    --------
    The finest band has 512 coefficients, so its universal threshold is σ √(2 ln 512), or 1.41 for σ = 0.4.

    >>> from pesl1_core import add_noise, denoise, make_signal
    >>> noisy = add_noise(make_signal("heavy-sine"), 0.1, rng=0)
    >>> finest = denoise(noisy, "universal", sigma=0.4).bands[0]
    >>> finest.name, round(finest.threshold, 2)
    ('w1', 1.41)
    >>> int((finest.after != 0).sum()) == finest.survivors
    True
    """

    name: str
    low: float
    high: float
    size: int
    radius: float
    threshold: float
    survivors: int
    mode: str
    slope: float | None
    wavelet: str | None
    _source: Array | Callable[[], Array] = field(repr=False)
    _scale: float = field(default=1.0, repr=False)
    _after: Array | None = field(default=None, repr=False)  # kept only if it does not follow from θ

    def __repr__(self) -> str:
        span = f"{self.low / np.pi:.3g}π to {self.high / np.pi:.3g}π"
        kept = f"{self.survivors:,} of {self.size:,} survive"
        return f"<Band {self.name}, {span}: threshold {self.threshold:.3g}, {kept}>"

    @property
    def before(self) -> Array:
        return self._scale * (self._source() if callable(self._source) else self._source)

    @property
    def after(self) -> Array:
        if self._after is not None:
            return self._scale * self._after
        return shrink(self.before, self.threshold, self.mode)


@dataclass(frozen=True, eq=False)
class Ingredient:
    """One estimate in a blend: its mean `weight`, and its weight at evenly spaced points (`profile`)."""

    name: str
    weight: float
    profile: Array = field(repr=False)


@dataclass(frozen=True, eq=False)
class NoiseEstimate:
    """What the noise was taken to be.

    Attributes
    ----------
    kind : str
        "none", "white", "coloured", "drifting", "counts", "growing", "rounded", "repeated" or "given".
    text : str
        The same in a sentence or two, with what else was removed.
    ambiguous : bool
        True where the samples cannot tell signal from noise, so that signal may have been removed.
    sigma : ndarray
        σ at each sample; NaN in a gap.
    frequencies, spectrum : ndarray
        σ over frequency in rad/sample. White noise has the same σ at each.
    spikes : ndarray of int
        The samples that `spikes=True` replaced.
    hum : tuple of float
        The harmonics that `hum` removed, in Hz.
    tones : tuple of float
        The steady tones of `noise_sample` that were removed, in rad/sample.

    Examples
    --------
    >>> from pesl1_core import add_noise, denoise, make_signal
    >>> noisy = add_noise(make_signal("heavy-sine"), 0.1, rng=0)
    >>> noise = denoise(noisy, "universal", sigma=0.4).noise
    >>> noise.kind, noise.sigma.shape
    ('white', (1024,))
    >>> noise.text
    'White noise with σ = 0.4.'
    """

    kind: str
    text: str
    ambiguous: bool
    sigma: Array = field(repr=False)
    frequencies: Array = field(repr=False)
    spectrum: Array = field(repr=False)
    spikes: Integers = field(repr=False)
    hum: tuple[float, ...] = field(repr=False)
    tones: tuple[float, ...] = field(default=(), repr=False)


@dataclass(frozen=True)
class Advice:
    """A sentence, and the arguments of `denoise` that follow it.

    Attributes
    ----------
    text : str
        What was noticed, and what to try.
    options : dict
        The arguments of `denoise` that try it; empty if there is nothing to change.

    Examples
    --------
    A spike draws the advice to remove spikes, and `apply` adds that to the arguments of the call.

    >>> from pesl1_core import add_noise, denoise, make_signal
    >>> noisy = add_noise(make_signal("heavy-sine"), 0.1, rng=0)
    >>> noisy[500] += 40
    >>> advice = next(each for each in denoise(noisy).advice if "spikes" in each.options)
    >>> denoise(noisy, **advice.apply({})).noise.spikes
    array([500])
    """

    text: str
    options: dict[str, Any]

    def apply(self, arguments: Mapping[str, Any]) -> dict[str, Any]:
        """The keyword `arguments` of the call that drew this advice, changed to follow it.

        A new method starts from its own defaults, so the old one's options are dropped.
        """
        dropped = OPTIONS if "method" in self.options else {}
        return {name: value for name, value in arguments.items() if name not in dropped} | self.options


class Details(Protocol):
    """What a result can work out about one of its signals. `diagnostics.py` does it."""

    @property
    def sigma(self) -> float: ...
    @property
    def bands(self) -> tuple[Band, ...]: ...
    @property
    def blend(self) -> tuple[Ingredient, ...]: ...
    @property
    def noise(self) -> NoiseEstimate: ...
    @property
    def advice(self) -> tuple[Advice, ...]: ...
    def interval(self, estimate: Samples, probability: float) -> tuple[Samples, Samples]: ...


class Labels(NamedTuple):
    """The class of a pandas Series or DataFrame, and its index and names as that class takes them."""

    kind: type
    names: dict[str, Any]


class InputLayout(NamedTuple):
    """How the caller's samples were laid out. `batch_shape` is () for one signal, and `filled` is None by default."""

    batch_shape: tuple[int, ...]
    axis: int
    labels: Labels | None
    filled: Flags | None


class PerSignal(Sequence[Any]):
    """One attribute of each signal of a batch, worked out on first access."""

    def __init__(self, details: Sequence[Details], name: str) -> None:
        self._details, self._name = details, name

    def __len__(self) -> int:
        return len(self._details)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [getattr(each, self._name) for each in self._details[index]]
        return getattr(self._details[index], self._name)

    def __repr__(self) -> str:
        lines = [
            f"  [{index}] {textwrap.shorten(repr(each), 160)}" for index, each in enumerate(self[:_SHOWN])
        ]
        more = ["  …"] if len(self) > _SHOWN else []
        return "\n".join([f"The {self._name} of {len(self):,} signals:", *lines, *more])


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A denoised signal, and how it came about.

    The types are those of one signal. For a batch, `sigma`, `level` and `iterations` are arrays with one value a
    signal, and `bands[i]`, `blend[i]`, `noise[i]` and `advice[i]` belong to signal i (counted in C order); `split()`
    gives the same as typed results. Those four are worked out on first access.

    Attributes
    ----------
    signal : ndarray
        The denoised samples, in the shape of the input: float64 or complex128, with NaN in gaps that were not filled.
    filled : ndarray of bool
        True where `nan_policy="fill"` estimated a gap.
    method : str
        The method's name.
    sigma : float
        The noise's standard deviation, as given or estimated; its root mean square if it varies.
    level, iterations : int or None
        The level L and the iteration count; None if the method has none.
    bands : tuple of Band
        Each detail band or stage, finest or first at index 0.
    blend : tuple of Ingredient
        What `adaptive` blended; empty for other methods.
    noise : NoiseEstimate
        What the noise was taken to be.
    advice : tuple of Advice
        What else to try.

    Examples
    --------
    >>> from pesl1_core import add_noise, denoise, make_signal, snr
    >>> clean = make_signal("heavy-sine")
    >>> noisy = add_noise(clean, 0.1, rng=0)
    >>> result = denoise(noisy, "pes-wavelet", level=4)
    >>> result.signal.shape, [band.name for band in result.bands]
    ((1024,), ['w1', 'w2', 'w3', 'w4'])
    >>> snr(clean, result.signal) > snr(clean, noisy) + 6
    True
    """

    signal: Samples
    method: str
    level: int | None
    iterations: int | None
    _details: Sequence[Details]
    _layout: InputLayout

    @cached_property
    def sigma(self) -> float:
        shape = self._layout.batch_shape
        return cast(float, np.reshape(self._each("sigma")[:], shape)) if shape else self._each("sigma")

    @property
    def bands(self) -> tuple[Band, ...]:
        return self._each("bands")

    @property
    def blend(self) -> tuple[Ingredient, ...]:
        return self._each("blend")

    @property
    def noise(self) -> NoiseEstimate:
        return self._each("noise")

    @property
    def advice(self) -> tuple[Advice, ...]:
        return self._each("advice")

    @property
    def filled(self) -> Flags:
        filled = self._layout.filled
        return np.zeros(self.signal.shape, bool) if filled is None else filled

    def interval(self, level: float = 0.95) -> tuple[Samples, Samples]:
        """The lower and upper edge of a band that holds the clean signal at this confidence `level`.

        It is pointwise, and as good as the model of the noise. Only `adaptive` has one. The first call runs the method
        again; other levels then cost next to nothing.
        """
        level = probability(level, "level")
        edges = [
            each.interval(row, level)
            for each, row in zip(self._details, self._rows(self.signal), strict=True)
        ]
        low, high = (self._like_signal(np.array(rows)) for rows in zip(*edges, strict=True))
        return low, high

    def split(self) -> "list[Result]":
        """A result of its own for each signal of a batch, in C order."""
        count = len(self._details)
        signals, filled = self._rows(self.signal), self._rows(self.filled)
        levels, iterations = (
            [None] * count if values is None else np.ravel(values).tolist()
            for values in (self.level, self.iterations)
        )
        layouts = [InputLayout((), -1, None, each) for each in filled]
        return [
            Result(signals[i], self.method, levels[i], iterations[i], [details], layouts[i])
            for i, details in enumerate(self._details)
        ]

    def to_pandas(self) -> Any:
        """The signal as a Series or DataFrame, with the index and the names of the one that was given."""
        if self._layout.labels is None:
            raise ValueError("The input was not a Series or a DataFrame, so it has no index. Use `signal`.")
        return self._layout.labels.kind(self.signal.copy(), **self._layout.labels.names)

    def __repr__(self) -> str:
        length = self.signal.shape[self._layout.axis]
        if self._layout.batch_shape:
            sigmas = f"σ from {np.min(self.sigma):.3g} to {np.max(self.sigma):.3g}"
            return (
                f"<Result of {self.method}: {len(self._details):,} signals of {length:,} samples, {sigmas}>"
            )
        settings = {"level": self.level, "iterations": self.iterations}
        used = "".join(f", {name} {value}" for name, value in settings.items() if value is not None)
        return f"<Result of {self.method}: {length:,} samples{used}. {self.noise.text}>"

    def _each(self, name: str) -> Any:
        values = PerSignal(self._details, name)
        return values if self._layout.batch_shape else values[0]

    def _rows(self, values: Samples) -> Samples:
        """An array that is laid out as `signal` is, with one signal in each row and no mask."""
        return np.moveaxis(np.asarray(values), self._layout.axis, -1).reshape(len(self._details), -1)

    def _like_signal(self, rows: Samples) -> Samples:
        values = np.moveaxis(rows.reshape(*self._layout.batch_shape, -1), -1, self._layout.axis)
        return np.ma.masked_invalid(values) if np.ma.isMaskedArray(self.signal) else values
