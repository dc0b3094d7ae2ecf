"""Kinds of URL parameter: how each is read from a link, within its control's limits, and written back."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Param:
    """A setting with a stable URL key. A default of None means automatic."""

    key: str
    default: Any

    def parse(self, text: str) -> Any:
        """The value that `text` stands for, or a ValueError that says what is allowed and quotes nothing."""
        raise NotImplementedError

    def format(self, value: Any) -> str:
        return "auto" if value is None else str(value)


@dataclass(frozen=True)
class Choice(Param):
    choices: tuple[Any, ...]

    def parse(self, text: str) -> Any:
        names = {self.format(value): value for value in self.choices}
        if text not in names:
            raise ValueError(f"must be one of {', '.join(list(names)[:12])}{' …' * (len(names) > 12)}")
        return names[text]


@dataclass(frozen=True)
class Switch(Param):
    """On or off, written 1 or 0. A switch that stands for one value of an option may be written as that."""

    default: bool = False
    on: str = "1"

    def parse(self, text: str) -> bool:
        if text not in ("0", "1", self.on):
            raise ValueError(f"must be {self.on} for on or 0 for off")
        return text != "0"

    def format(self, value: Any) -> str:
        return self.on if value else "0"


@dataclass(frozen=True)
class MultiChoice(Param):
    """Any number of `choices`, separated by commas."""

    choices: tuple[str, ...]

    def parse(self, text: str) -> tuple[str, ...]:
        names = tuple(dict.fromkeys(text.split(","))) if text else ()
        if not set(names) <= set(self.choices):
            raise ValueError(f"must list some of {', '.join(self.choices)}")
        return names

    def format(self, value: Any) -> str:
        return ",".join(value)


@dataclass(frozen=True)
class Number(Param):
    """A number from `low` to `high`; whole if `low` is an int."""

    low: float
    high: float

    def parse(self, text: str) -> float:
        whole = isinstance(self.low, int)
        try:
            value = int(text) if whole else float(text)
        except ValueError:
            value = None
        if value is None or not self.low <= value <= self.high:
            span = f"from {self.format(self.low)} to {self.format(self.high)}"
            raise ValueError(f"must be a {'whole ' * whole}number {span}")
        return value

    def format(self, value: Any) -> str:
        return super().format(value).removesuffix(".0")


@dataclass(frozen=True)
class Text(Param):
    """Any text of up to `longest` characters. Empty text is None."""

    longest: int

    def parse(self, text: str) -> str | None:
        if len(text) > self.longest:
            raise ValueError(f"must have at most {self.longest} characters")
        return text or None

    def format(self, value: Any) -> str:
        return value or ""


@dataclass(frozen=True)
class Several(Param):
    """Any number of values of the kind `each`, with `glue` between them."""

    each: Param
    glue: str = ","

    def parse(self, text: str) -> tuple[Any, ...]:
        try:
            return tuple(map(self.each.parse, dict.fromkeys(text.split(self.glue)))) if text else ()
        except ValueError as error:
            raise ValueError(f"holds an entry that {error}") from None

    def format(self, value: Any) -> str:
        return super().format(value) if value is None else self.glue.join(map(self.each.format, value))


@dataclass(frozen=True)
class Pair(Param):
    """Two values, written with a colon between them."""

    first: Param
    second: Param

    def parse(self, text: str) -> tuple[Any, Any]:
        first, _, second = text.partition(":")
        return self.first.parse(first), self.second.parse(second)

    def format(self, value: Any) -> str:
        return f"{self.first.format(value[0])}:{self.second.format(value[1])}"


@dataclass(frozen=True)
class Vector(Param):
    """From `fewest` to `most` numbers within ±`limit`, separated by commas or else by spaces."""

    fewest: int
    most: int
    limit: float
    signed: bool = True

    def parse(self, text: str) -> tuple[float, ...]:
        text = text.replace("−", "-").replace(";", ",").strip().strip("()[]").strip().removesuffix(",")
        entries = text.split(",") if "," in text else text.split()
        if not self.fewest <= len(entries) <= self.most:
            count = self.most if self.fewest == self.most else f"{self.fewest} to {self.most}"
            raise ValueError(f"must be {count} numbers with commas between them, but has {len(entries)}")
        return tuple(self._entry(entry, place) for place, entry in enumerate(entries, 1))

    def _entry(self, text: str, place: int) -> float:
        try:
            value = float(text)
        except ValueError:
            raise ValueError(f"must hold numbers such as 2 or -0.5, but entry {place} is not one") from None
        least = -self.limit if self.signed else 0
        if not least <= value <= self.limit:
            span = f"from {least:g} to {self.limit:g}"
            raise ValueError(f"must hold numbers {span}, but entry {place} is not in that range")
        return value + 0.0  # turns -0 into 0

    def format(self, value: Any) -> str:
        if value is None:
            return super().format(value)
        return ",".join(str(entry).removesuffix(".0") for entry in value)


@dataclass(frozen=True)
class Snapshot(Param):
    """The values of other settings as (setting, value) pairs, written like `method.universal~level.4`."""

    params: tuple[Param, ...]

    def parse(self, text: str) -> tuple[tuple[Param, Any], ...]:
        by_key, values = {param.key: param for param in self.params}, {}
        for entry in text.split("~"):
            key, _, value = entry.partition(".")
            if key not in by_key:
                raise ValueError("must list settings of this page, as in method.universal~level.4")
            try:
                values[key] = by_key[key].parse(value)
            except ValueError as error:
                raise ValueError(f"holds a `{key}` that {error}") from None
        return tuple((param, values[param.key]) for param in self.params if param.key in values)

    def format(self, value: Any) -> str:
        return "~".join(f"{param.key}.{param.format(each)}" for param, each in value)
