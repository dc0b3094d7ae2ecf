"""What a site is to hold, checked before any work is done."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self
from urllib.parse import urlsplit

from pesl1_core import METHODS, SIGNALS, validation
from pesl1_core.experiments.table1 import printed_rows

from ..course.step import Step
from ..course.steps import STEPS
from ..view.settings import NOISE

NOISE_LEVELS = (5.0, 10.0, 20.0, 30.0, 50.0)  # in percent; the note's table has 10, 20 and 30


@dataclass(frozen=True)
class Plan:
    """The workbench's choices, the lesson's steps, and the table's trials. An address is empty or ends in "/"."""

    signals: tuple[str, ...]
    noise_levels: tuple[float, ...]
    methods: tuple[str, ...]
    steps: tuple[Step, ...]
    trials: int
    app_url: str
    site_url: str

    @classmethod
    def checked(
        cls,
        *,
        signals: str | None = None,
        noise: str | None = None,
        methods: str | None = None,
        steps: str | None = None,
        trials: int = 300,
        app_url: str | None = None,
        site_url: str | None = None,
    ) -> Self:
        """The plan for the command's options. Lists have commas between their entries, and None is the default."""
        by_key = {step.key: step for step in STEPS}
        notes_signals = tuple(dict.fromkeys(row.signal for row in printed_rows()))
        return cls(
            notes_signals if signals is None else _names(signals, "--signals", SIGNALS),
            NOISE_LEVELS if noise is None else _noise_levels(noise),
            tuple(METHODS) if methods is None else _names(methods, "--methods", list(METHODS)),
            STEPS if steps is None else tuple(by_key[key] for key in _names(steps, "--steps", list(by_key))),
            validation.whole_number(trials, "--trials", 2),
            _base_url(app_url, "--app-url"),
            _base_url(site_url, "--site-url"),
        )


def _names(text: str, flag: str, known: Sequence[str]) -> tuple[str, ...]:
    names = tuple(name.strip() for name in text.split(","))
    for name in names:
        if name not in known:
            raise ValueError(f"{flag} has the unknown name {name!r}. Choose from {', '.join(known)}.")
        if names.count(name) > 1:
            raise ValueError(f"{flag} names {name!r} twice. Name each once.")
    return names


def _noise_levels(text: str) -> tuple[float, ...]:
    try:
        return tuple(sorted({NOISE.parse(entry) for entry in text.split(",")}))
    except ValueError as error:
        raise ValueError(f"Each entry of --noise is a percentage, and {error}, as in 10,20,30.") from None


def _base_url(url: str | None, flag: str) -> str:
    if not url:
        return ""
    try:
        parts = urlsplit(url)
        is_usable = parts.scheme in ("http", "https") and parts.hostname and not set("?# ") & set(url)
    except ValueError:
        is_usable = False
    if not is_usable:
        raise ValueError(
            f"{flag} must be a whole address without parameters, such as https://example.org/dsp/, not {url!r}."
        )
    return url.rstrip("/") + "/"
