"""Python that repeats the page's work. Whatever comes from the file appears in it only as a string literal."""

from pesl1_core.experiments.added_noise import SEED, added_sigma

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
    arguments += [f"{name}={value!r}" for name, value in (choices.preprocessing | choices.options).items()]
    steps = ["x = data.column(name).values"]
    results = {"denoised": "result.signal"}

    if choices.added:
        sigmas = {column.name: added_sigma(column.values, choices.added / 100) for column in choices.columns}
        setup.append(f"added = {sigmas!r}")
        steps.append(f"x = x + added[name] * np.random.default_rng({SEED}).standard_normal(x.size)")
    if choices.error_bars:
        entries = [
            f"{name!r}: data.column({bars.name!r}).values" for name, bars in choices.error_bars.items()
        ]
        setup.append("error_bars = {" + ", ".join(entries) + "}")
        arguments.append("sigma=error_bars.get(name)")
    if choices.noise_rows:
        first, last = choices.noise_rows
        steps.append(f"quiet = x[{first - 1}:{last}]  # rows {first} to {last}")
        arguments.append("noise_sample=quiet[~np.isnan(quiet)]")
    if choices.interval:
        results["intervals"] = f"result.interval({COVERAGE})  # low, high"
    if choices.preprocessing["nan_policy"] == "fill":
        results["filled"] = "result.filled"

    setup += [f"{name} = {{}}" for name in results]
    steps.append(f"result = denoise({', '.join(arguments)})")
    steps += [f"{name}[name] = {value}" for name, value in results.items()]
    steps.append("print(name, result.noise.text)")
    numpy = ["import numpy as np"] if choices.added or choices.noise_rows else []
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
