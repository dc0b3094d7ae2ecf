"""One result of the page, and the settings that give it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from pesl1_core import METHODS
from pesl1_core.formulas import FormulaError
from pesl1_core.methods.rules import RuleError
from pesl1_core.results import Advice, Result
from pesl1_core.signals import MAINS, RATE, RECORDED_LENGTHS

from ..figures.notation import options_in_words
from ..view import entrants, recipes, state
from ..view.kinds import Param
from ..view.scene import Scene
from ..view.settings import (
    LENGTH,
    METHOD,
    METHOD_OPTIONS,
    NOISE,
    NOISE_KIND,
    PREPROCESSING,
    SEED,
    SHARED,
    SIGNAL,
)
from .settings import RESULT

_SETTABLE = {"method", "rate", *METHOD_OPTIONS, *PREPROCESSING}


@dataclass(frozen=True)
class Variant:
    """A noisy signal, a method and its options. `notices` say why any setting was left out.

    If the visitor's own rule has failed, this is a stand-in for it, and `failure` is its error.
    """

    scene: Scene
    method: str
    options: dict[str, Any]
    notices: list[str] = field(compare=False)
    failure: ValueError | None = field(default=None, compare=False)

    @classmethod
    def of(cls, settings: Mapping[Param, Any]) -> Self:
        """Settings that are missing take their defaults."""
        values = {param: settings.get(param, param.default) for param in RESULT}
        length = min(values[LENGTH], RECORDED_LENGTHS.get(values[SIGNAL], values[LENGTH]))
        scene = Scene(values[SIGNAL], values[NOISE], values[SEED], length, values[NOISE_KIND])
        options = {name: values[param] for name, param in METHOD_OPTIONS.items()}
        recipe = recipes.usable(values[METHOD], options, length)
        variant = cls(scene, values[METHOD], recipe.options | _preprocessing(values, scene), recipe.notices)
        return variant._runnable()

    def _runnable(self) -> Self:
        """Only the samples can refuse some options, such as counts that go below 0. Those are left out."""
        if not (refusal := self._refusal()):
            return self
        if isinstance(refusal, RuleError | FormulaError):
            return replace(self._stand_in()._runnable(), failure=refusal)
        fewer = [replace(self, options=self._without(name)) for name in self.options]
        runnable = next((each for each in fewer if not each._refusal()), replace(self, options={}))
        dropped = options_in_words({k: v for k, v in self.options.items() if k not in runnable.options})
        notice = f"This result is without {dropped}. {refusal}"
        return replace(runnable._runnable() if self.options else runnable, notices=[*self.notices, notice])

    def _refusal(self) -> ValueError | None:
        try:
            self.scene.denoise(self.method, **self.options)
        except ValueError as error:
            return error
        return None

    def _stand_in(self) -> Self:
        """For a formula that fails, the first one; for a rule from a file, the note's method."""
        if "rule" in self.options:
            return replace(self, options=self._without("rule"))
        return replace(self, method=METHOD.default, options=self.preprocessing)

    def _without(self, option: str) -> dict[str, Any]:
        return {name: value for name, value in self.options.items() if name != option}

    @classmethod
    def current(cls) -> Self:
        return cls.of(state.values_of(RESULT))

    @property
    def settings(self) -> tuple[tuple[Param, Any], ...]:
        """The shared settings, and those others that make a difference."""
        scene = self.scene
        values = {SIGNAL: scene.signal, NOISE: scene.noise, METHOD: self.method, SEED: scene.seed}
        values |= {NOISE_KIND: scene.kind, LENGTH: scene.length, **as_settings(self.options)}
        return tuple((p, values[p]) for p in RESULT if p in SHARED or values.get(p, p.default) != p.default)

    @property
    def result(self) -> Result:
        return self.scene.denoise(self.method, **self.options)

    @property
    def preprocessing(self) -> dict[str, Any]:
        """The options that change the signal before the method sees it."""
        shared = {name: value for name, value in self.options.items() if name not in METHOD_OPTIONS}
        return shared if shared.keys() & PREPROCESSING else {}

    @property
    def advice(self) -> list[Advice]:
        """The result's advice, as far as this page has the settings to follow it and does not say it already."""
        said = self.result.noise.text
        at_its_rate = (item for item in self.result.advice if item.options.get("rate", RATE) == RATE)
        return [item for item in at_its_rate if item.options.keys() <= _SETTABLE and item.text not in said]

    @property
    def snr(self) -> float:
        return self.scene.snr(self.result.signal)

    def option(self, name: str) -> Any:
        """An option as it is set, or else the method's default; None if it has no such option."""
        return self.options.get(name, METHODS[self.method].options.get(name))

    def describe(self, without: str = "") -> str:
        """The method and its options, but for the one named `without`."""
        label = METHODS[self.method].label
        formula = {"rule": self.option("rule")} if entrants.takes_formula(self.method) else {}
        options = options_in_words(formula | self._without(without))
        return f"{label} with {options}" if options else label


def as_settings(options: Mapping[str, Any]) -> dict[Param, Any]:
    """The page's settings that stand for these options of `denoise`."""
    preprocessing = {param: bool(options[name]) for name, param in PREPROCESSING.items() if name in options}
    return recipes.as_settings(options, METHOD) | preprocessing


def _preprocessing(values: Mapping[Param, Any], scene: Scene) -> dict[str, Any]:
    """A signal with hum is given its rate in any case, so that the advice can point the hum out."""
    spikes, hum = (values[PREPROCESSING[name]] for name in ("spikes", "hum"))
    options = {"spikes": spikes, "hum": hum and MAINS, "rate": (hum or scene.kind == "hum") and RATE}
    return {name: value for name, value in options.items() if value}
