"""The arguments of `denoise` as flags."""

import argparse
from typing import Any

from ..methods.registry import METHODS, all_choices
from ..options import OPTIONS


def add(group: Any) -> None:
    for name, option in OPTIONS.items():
        users = [method.name for method in METHODS.values() if name in method.options]
        if not users:
            continue
        scope = "" if len(users) == len(METHODS) else f" For {', '.join(users)}."
        text = (option.help + scope).replace("%", "%%")
        kind = _numbers if option.kind is tuple else option.kind
        choices = None if option.check else all_choices(name) or None
        group.add_argument(f"--{name}", type=kind, choices=choices, help=text)


def add_preprocessing(group: Any) -> None:
    group.add_argument("--spikes", action="store_true", help="remove spikes, dropouts and clicks first")
    group.add_argument(
        "--hum", type=float, metavar="HZ", help="remove mains hum of 50 or 60 Hz, with its harmonics"
    )
    group.add_argument("--rate", type=float, metavar="HZ", help="samples a second (default: from the file)")
    group.add_argument("--period", type=float, metavar="P", help="where the values wrap around, such as 360")
    group.add_argument(
        "--workers", type=int, metavar="N", help="threads to use; -1 for one a core (default: 1)"
    )


def preprocessing(arguments: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in ("spikes", "hum", "rate", "period", "workers")}


def as_flags(options: dict[str, Any]) -> str:
    """The flags that pass these arguments to `denoise`."""
    return " ".join(_flag(name, value) for name, value in options.items())


def _flag(name: str, value: Any) -> str:
    if value is True:
        return f"--{name}"
    if isinstance(value, float):
        return f"--{name} {value:.15g}"
    if isinstance(value, tuple):
        return f"--{name} {','.join(map(str, value))}"
    return f"--{name} {value}"


def _numbers(text: str) -> tuple[float, ...]:
    try:
        return tuple(float(entry) for entry in text.split(","))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not numbers with commas between them") from None


def given(arguments: argparse.Namespace) -> dict[str, Any]:
    """The method's options that the flags set. A flag for an option that it does not have is an error."""
    options = {name: value for name in OPTIONS if (value := getattr(arguments, name, None)) is not None}
    known = METHODS[arguments.method].options
    for name in options.keys() - known.keys():
        flags = ", ".join(f"--{option}" for option in known)
        raise ValueError(f"The method {arguments.method} has no option --{name}. Its options are {flags}.")
    return options
