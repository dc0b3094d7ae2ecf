"""Python that repeats the page's work. Whatever comes from the file appears in it only as a string literal."""

from typing import Any

from pesl1_core.experiments.added_noise import SEED, added_sigma
from pesl1_core.preprocess.known_noise import lacking_error_bars
from pesl1_files import Column

from ..view.settings import COVERAGE
from .choices import Choices

_LENIENT_OUTPUT = """\
if hasattr(sys.stdout, 'reconfigure'):  # some consoles cannot print Greek letters
    sys.stdout.reconfigure(errors='backslashreplace')"""


def script(choices: Choices) -> str:
    """It leaves `denoised`, and `intervals` and `filled` if the page has them, as dicts by column name."""
    overrides = [f"{name}={value!r}" for name, value in vars(choices.overrides).items() if value is not None]
    setup = [f"data = read_measurements({', '.join([repr(choices.source.name), *overrides])})"]
    arguments = ["x", repr(choices.method), "positions=data.positions"]
    shared, own = _shared_and_own(choices)
    arguments += [f"{name}={value!r}" for name, value in shared.items()]
    steps = ["x = data.column(name).values"]
    results = {"denoised": "result.signal"}

    if choices.added:
        sigmas = {column.name: added_sigma(column.values, choices.added / 100) for column in choices.columns}
        setup.append(f"added = {sigmas!r}")
        steps.append(f"x = x + added[name] * np.random.default_rng({SEED}).standard_normal(x.size)")
    if choices.error_bars or any(own.values()):
        setup.append(f"own = {own!r}  # the arguments that are in a column's units")
        for name, bars in choices.error_bars.items():
            setup += _error_bars(choices.data.column(name), bars)
    if choices.noise_rows:
        first, last = choices.noise_rows
        steps.append(f"quiet = x[{first - 1}:{last}]  # rows {first} to {last}")
        arguments.append("noise_sample=quiet[~np.isnan(quiet)]")
    if choices.interval:
        results["intervals"] = f"result.interval({COVERAGE})  # low, high"
    if choices.preprocessing["nan_policy"] == "fill":
        results["filled"] = "result.filled"

    setup += [f"{name} = {{}}" for name in results]
    if choices.error_bars or any(own.values()):
        arguments.append("**own[name]")
    steps.append(f"result = denoise({', '.join(arguments)})")
    steps += [f"{name}[name] = {value}" for name, value in results.items()]
    steps.append("print(name, result.noise.text)")
    numpy = ["import numpy as np"] if any("np." in line for line in (*setup, *steps)) else []
    lines = [
        "import sys",
        "",
        *numpy,
        "from pesl1_core import denoise, read_measurements",
        "",
        _LENIENT_OUTPUT,
        "",
        *setup,
        f"for name in {[column.name for column in choices.columns]!r}:",
        *(f"    {step}" for step in steps),
    ]
    return "\n".join(lines) + "\n"


def _shared_and_own(choices: Choices) -> tuple[dict[str, Any], dict[str, dict[str, Any]]]:
    """The arguments of `denoise` that all columns have, and the others by column."""
    every = {column.name: choices.arguments(column) for column in choices.columns}
    first, *others = every.values()
    shared = {key: value for key, value in first.items() if all(each.get(key) == value for each in others)}
    return shared, {name: {k: v for k, v in each.items() if k not in shared} for name, each in every.items()}


def _error_bars(column: Column, bars: Column) -> list[str]:
    values, target = f"data.column({bars.name!r}).values", f"own[{column.name!r}]['sigma']"
    if not lacking_error_bars(column.values, bars.values):
        return [f"{target} = {values}"]
    return [
        f"bars = {values}",
        "known = np.flatnonzero(np.isfinite(bars) & (bars > 0))  # the others come from the rows around them",
        f"{target} = np.interp(np.arange(len(bars)), known, bars[known])",
    ]
