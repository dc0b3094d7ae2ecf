"""From the settings to the options of one method.

Settings outlive a change of method or length, and a link may hold any mixture. So a setting that the method
cannot take is left out here, with a notice, and never reaches `denoise`.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from pesl1_core import METHODS
from pesl1_core.transform import max_level

from .kinds import Param
from .settings import METHOD_OPTIONS


class Recipe(NamedTuple):
    """The options that differ from the method's defaults, and why any setting was left out."""

    options: dict[str, Any]
    notices: list[str]


def as_settings(options: Mapping[str, Any], method_param: Param) -> dict[Param, Any]:
    """The settings that stand for these options of `denoise`. A "method" among them clears all other options."""
    settings = {param: options[name] for name, param in METHOD_OPTIONS.items() if name in options}
    if "method" not in options:
        return settings
    return {**dict.fromkeys(METHOD_OPTIONS.values()), method_param: options["method"], **settings}


def usable(method: str, settings: Mapping[str, Any], length: int) -> Recipe:
    """Those `settings` that `method` has and can take."""
    options, notices = {}, []
    for name, default in METHODS[method].options.items():
        value = settings.get(name)
        if value is None or value == default:
            continue
        if objection := _objection(method, name, value, length):
            notices.append(objection)
        else:
            options[name] = value
    if "thresholds" in options and "level" in options:
        options["thresholds"] = _resized(options["thresholds"], options.pop("level"))
    return Recipe(options, notices)


def _objection(method: str, name: str, value: Any, length: int) -> str:
    deepest, choices = max_level(length), METHODS[method].choices(name)
    if name == "level" and value > deepest:
        return f"{length} samples allow at most {deepest} levels, so L is automatic."
    if name == "thresholds" and len(value) > deepest:
        return f"{length} samples allow at most {deepest} bands, so the thresholds are automatic."
    if choices and value not in choices:
        return (
            f"{METHODS[method].label} has no {name} “{value}”, so it uses “{METHODS[method].options[name]}”."
        )
    return ""


def _resized(thresholds: tuple[float, ...], level: int) -> tuple[float, ...]:
    """One threshold for each of `level` bands; a new band starts with the θ of the one above it."""
    return (thresholds + thresholds[-1:] * level)[:level]
