"""What a result says about one signal beside the estimate. Each part is worked out on first access."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from .intervals import Uncertainty, overlooked_noise, relative_errors
from .methods.base import Ability, Trace
from .methods.cautions import cautions
from .methods.registry import able_to, resolve
from .methods.run import Run, run_method
from .noise import advice
from .noise.model import NoiseModel, with_spectrum
from .noise.report import describe
from .noise.stft import spread_rows
from .numerics.scaling import Normalised, root_mean_square
from .preprocess.advice import about_the_given_noise, about_the_samples
from .preprocess.row_order import ROW_ORDER_KEPT
from .preprocess.steps import Preprocessed, Preprocessing, preprocess
from .preprocess.visibility import is_visible
from .results import Advice, Band, Ingredient, NoiseEstimate
from .sigma import band_sigmas
from .transform import band_span, decompose
from .validation import Array, Integers


@dataclass(eq=False)
class Diagnostics:
    """One real signal: row `row` of a run, for which the caller `asked` for some preprocessing and gave `options`.

    Unless the method got the caller's samples as they were, `signal` says what was done to them, and `nodes`
    where they lie in the row that the method saw.
    """

    run: Run
    row: int
    asked: Preprocessing
    options: dict[str, Any]
    signal: Preprocessed | None = None
    nodes: Integers | None = None
    weighted_sigmas: Array | None = None  # with error bars, the noise that the run stands for
    gap_errors: Array | None = None  # what filling adds to the standard error

    @property
    def sigma(self) -> float:
        if self.signal and self.signal.error_bars is not None:
            return root_mean_square(self.signal.error_bars)
        return float(self.run.sigma[self.row])

    @cached_property
    def _trace(self) -> Trace:
        return self.run.trace(self.row)

    @property
    def bands(self) -> tuple[Band, ...]:
        return tuple(self._trace.bands)

    @property
    def blend(self) -> tuple[Ingredient, ...]:
        return tuple(self._trace.blend)

    @property
    def _seen(self) -> Normalised:
        """The one row that the method saw."""
        return self.run.data.take(slice(self.row, self.row + 1))

    def _model(self) -> NoiseModel:
        """With its `sigmas` in the caller's units. A method that reports none took one σ, or one for each band."""
        sigma, unit = self.run.sigma[self.row : self.row + 1], self._seen.scale.item()
        if self.run.models:
            model = self.run.models[self.row]
            return replace(model, sigmas=sigma if "sigma" in self.options else unit * model.sigmas)
        if self.options.get("noise") != "coloured" or not sigma[0] or not self.bands[0].wavelet:
            return NoiseModel(1.0 if sigma[0] else 0.0, sigmas=sigma)
        details = decompose(self._seen.rows, self.bands[0].wavelet, len(self.bands), 1, "symmetric").details
        sigmas = np.ravel(band_sigmas(details, np.minimum(sigma / unit, 1e9), "coloured"))[::-1]
        middles = np.array([np.mean(band_span(j)) for j in range(len(details), 0, -1)])
        model = with_spectrum(middles, 2 * np.log(sigmas))
        return NoiseModel(1.0, model.colour, sigmas=np.array([unit * model.sigma]))

    @cached_property
    def noise(self) -> NoiseEstimate:
        model, signal = self._model(), self.signal
        along = np.broadcast_to(model.sigmas, self._seen.rows.shape[1:])
        if signal is None:
            return describe(model, along, None, None)
        noise = describe(model, signal.grid.spread(along[self.nodes]), signal.spikes, signal.hum)
        return _with_what_was_shown(noise, signal)

    @cached_property
    def advice(self) -> tuple[Advice, ...]:
        signal, is_coloured = self._as_preprocessed(), self.options.get("noise") == "coloured"
        warned = cautions(self.run.method, self.options, self._seen.rows[0])
        warned += about_the_given_noise(signal, self.options.get("sigma"), is_coloured)
        # Hum, spikes and wraps mislead the other checks, so those wait until these are dealt with.
        found = tuple(about_the_samples(signal, self.asked))
        found = found or tuple(item for item in self._about_the_method() if self._would_show(item))
        if self.run.models and "sigma" not in self.options:
            found += tuple(
                advice.about_the_ambiguity(self.run.models[self.row], self._has_removed_hum_or_spikes)
            )
        return (*warned, *found)

    @cached_property
    def _uncertainty(self) -> Uncertainty:
        trace = self._trace if "_trace" in vars(self) else self.run.trace(self.row, explains=False)
        (seen,), model, variance = self._seen.rows, self.run.models[self.row], trace.variance
        relative, sigmas, extra = np.ones(seen.size), self.noise.sigma, np.zeros(self.noise.sigma.size)
        if variance is not None:  # or else nothing was removed
            relative = relative_errors(variance.astype(np.float64), model, self.options.get("strength", 1))
        if self._noise_was_guessed:
            extra += self._seen.scale.item() * overlooked_noise(seen, self._seen.zeros.item(), model)
        if self.signal:
            grid, spikes = self.signal.grid, self.noise.spikes
            real = sigmas[grid.rows] if self.weighted_sigmas is None else self.weighted_sigmas
            relative, sigmas = grid.spread_into_gaps(relative[self.nodes]), grid.spread_into_gaps(real)
            relative[spikes] = np.maximum(relative[spikes], 1)
            if self.asked.fill and self.gap_errors is not None:
                extra[grid.gaps] = np.hypot(extra[grid.gaps], self.gap_errors)
        return Uncertainty(relative, sigmas, extra, self.noise.kind == "counts")

    def interval(self, estimate: Array, probability: float) -> tuple[Array, Array]:
        """A band around the `estimate` that this run gave, at the caller's samples."""
        if not self.run.method.can(Ability.GIVES_INTERVAL):
            able = " or ".join(method.name for method in able_to(Ability.GIVES_INTERVAL))
            raise ValueError(
                f"{self.run.method.name} gives no interval. Only {able} does, from how its estimates differ."
            )
        return self._uncertainty.interval(estimate, probability)

    @property
    def _noise_was_guessed(self) -> bool:
        is_told = self.asked.noise_is_shown or "sigma" in self.options
        return not is_told and self.options.get("noise", "auto") == "auto"

    @property
    def _has_removed_hum_or_spikes(self) -> bool:
        return bool(self.noise.hum or self.noise.spikes.size)

    def _as_preprocessed(self) -> Preprocessed:
        """`signal`, or its equivalent where the method got the caller's samples as they were."""
        (seen,), centre, scale = self._seen
        return self.signal or preprocess(seen * scale[0] + centre[0], 0, self.asked)

    def _would_show(self, item: Advice) -> bool:
        """Whether following advice on the method visibly changes the estimate. A long signal is tried on excerpts."""
        if not item.options:
            return True
        (seen,), centre, scale = self._seen
        rows, followed = spread_rows(seen).reshape(1, -1) * scale + centre, item.apply(self.options)
        method = resolve(followed.pop("method", self.run.method))
        after, _ = run_method(method, rows, followed)
        before, _ = run_method(self.run.method, rows, self.options)
        return is_visible(before, after)

    def _about_the_method(self) -> Iterator[Advice]:
        (seen,), options, choice = self._seen.rows, self.options, self.options.get("noise", "auto")
        if "sigma" in options or self.asked.noise_is_shown or options.get("strength", 1) < 1:
            return
        if not self.run.method.can(Ability.FINDS_THE_NOISE) or choice == "white":
            follow = (
                {"noise": "auto"} if self.run.models else {"method": able_to(Ability.FINDS_THE_NOISE)[0].name}
            )
            yield from advice.about_the_model(seen, self._seen.zeros.item(), choice == "coloured", follow)
        elif choice == "auto" and self.run.models[self.row].kind in ("white", "drifting"):
            yield from advice.about_doing_little(
                seen, self.run.removed[self.row], self.run.models[self.row], self._has_removed_hum_or_spikes
            )


def _with_what_was_shown(noise: NoiseEstimate, signal: Preprocessed) -> NoiseEstimate:
    """Add what the caller's positions, noise sample or error bars told, of which the method knew nothing."""
    if signal.grid.keeps_row_order:
        noise = replace(noise, text=f"{noise.text} {ROW_ORDER_KEPT}")
    if signal.noise_sample is not None:
        text = f"{noise.text} The noise was measured on the noise sample."
        if listed := ", ".join(f"{omega / np.pi:.3g}π" for omega in signal.tones):
            text += f" That sample's steady tones were removed at {listed} rad/sample."
        return replace(noise, text=text, tones=signal.tones)
    if (bars := signal.error_bars) is not None:
        _, _, rest = noise.text.partition(". ")  # the first sentence is about the run's one σ
        text = f"Noise as the error bars give it, with σ from {bars.min():.3g} to {bars.max():.3g}. {rest}".strip()
        spectrum = np.full(noise.spectrum.size, root_mean_square(bars))
        return replace(noise, kind="given", text=text, sigma=signal.grid.spread(bars), spectrum=spectrum)
    return noise


@dataclass(eq=False)
class ComplexDiagnostics:
    """One complex signal. σ is that of one part, and the bands and the blend are the real part's."""

    real: Diagnostics
    imaginary: Diagnostics

    @property
    def sigma(self) -> float:
        return float(_of_one_part(self.real.sigma, self.imaginary.sigma))

    @property
    def bands(self) -> tuple[Band, ...]:
        return self.real.bands

    @property
    def blend(self) -> tuple[Ingredient, ...]:
        return self.real.blend

    @cached_property
    def noise(self) -> NoiseEstimate:
        real, imaginary = self.real.noise, self.imaginary.noise
        return NoiseEstimate(
            imaginary.kind if real.kind == "none" else real.kind,
            f"Real part: {real.text} Imaginary part: {imaginary.text}",
            real.ambiguous or imaginary.ambiguous,
            _of_one_part(real.sigma, imaginary.sigma),
            real.frequencies,
            _of_one_part(real.spectrum, imaginary.spectrum),
            np.union1d(real.spikes, imaginary.spikes),
            tuple(sorted({*real.hum, *imaginary.hum})),
            tuple(sorted({*real.tones, *imaginary.tones})),
        )

    @cached_property
    def advice(self) -> tuple[Advice, ...]:
        offered = [item.options.keys() for item in self.real.advice]
        further = [item for item in self.imaginary.advice if item.options.keys() not in offered]
        return (*self.real.advice, *further)

    def interval(self, estimate: np.ndarray, probability: float) -> tuple[np.ndarray, np.ndarray]:
        low, high = self.real.interval(estimate.real, probability)
        other_low, other_high = self.imaginary.interval(estimate.imag, probability)
        return low + 1j * other_low, high + 1j * other_high


def _of_one_part(real: Array | float, imaginary: Array | float) -> Array:
    """The root mean square of the two parts' σ, and exactly that σ if they agree."""
    return np.where(real == imaginary, real, np.hypot(real, imaginary) / np.sqrt(2))
