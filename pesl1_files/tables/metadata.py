"""What the lines above a table state about it: the axis's start and step, a rate, a count, a code for "missing"."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from ..model import MIN_SAMPLES, Table
from .vocabulary import seconds_in

# The settings' names, in lower case, with one optional blank wherever there is a space here.
RATE = (
    r"(?:data |actual )?sampl(?:e|es|ing) (?:rate|freq\w*|per sec\w*)|sampled at|s rate|sfreq|fs|abtastrate"
)
RATE_IF_IN_HERTZ = r"(?:scan |data |acquisition )?rate"
TIME_STEP = r"(?:sampl(?:e|ing) |time |t )?interval|sampl(?:e|ing) (?:period|time)|time step|delta t|dt|t inc"
TIME_STEP += r"|(?:x )?incr(?:ement)?|h resolution"
CLOCK_STEP = r"(?i)((?:interval|period)[ \t:=]+)(\d+):(\d\d):(\d\d)(?![.:\d])"
STEP = r"delta x|(?:x |scan )?step(?: size| width)?|data (?:interval|pitch)"
START = r"(?:x |t )?start(?: time| angle| wave\w+)?|[tx] 0|x zero|x origin|first x|h offset"
STOP = r"(?:x |t )?(?:stop|end)(?: time| angle| wave\w+)?|last x"
COUNT = (
    r"(?:total |number of |no\.? of |of |num |n )?(?:data )?(?:points|samples|pts)|(?:record|memory) length"
)
CHANNELS = r"(?:number of |no\.? of |of |num |n |max )?(?:channels|traces)"
# The words with which a file speaks of missing readings.
NULL = r"\b_?(?:null|missing|no[ _]?data|fill[ _]?value|bad[ _]?(?:value|flag|data))"
# What stands before a code beyond doubt: "missing value:", "_FillValue =" or "missing data are coded as".
NULL_CODE_IS = (
    rf"(?:{NULL}(?:[ _]data)?[ _]?(?:value|code|flag|marker)\b(?: is)?|\b_?(?:fill|bad)[ _]?value"
    rf"|{NULL}(?: \w+){{0,2}} (?:(?:denot|indicat|mark|cod|record|report|represent|stor|flagg)ed|set|written|given)"
    r" (?:as|by|with|to))[ \t:=,\"']+"
)
MEANS_NULL = rf"(?:=|:|is|means|denotes|indicates|for) (?:an? )?{NULL}"  # what follows a code: "0 = missing"
COUNTED = r"(?:samples|points|rows|records|frames|packets|count)"  # "missing samples: 3" gives no code
HERTZ = r"([kMG]?)(?i:hz|hertz|sps|sa?/s|samples?(?:/| per )s\w*)"
PREFIXES = {"": 1.0, "k": 1e3, "M": 1e6, "G": 1e9}
# An interval without a unit is taken for seconds if it is at most this, as an oscilloscope's is. A logger's
# bare "10" may be minutes.
MAX_UNITLESS_STEP_SECONDS = 0.05
# A start, a step and a stop fit together within this tolerance, as their last printed digits are rounded.
SETTINGS_TOLERANCE = 1e-3
# 99 is the least of the usual codes for no reading. A smaller number may be a count, or a true reading.
MIN_LARGE_CODE = 99


@dataclass(frozen=True)
class Setting:
    """A named number, or one for each channel, and the word that follows."""

    values: list[float]
    unit: str

    @property
    def seconds(self) -> float | None:
        """The seconds in its unit."""
        return seconds_in("", self.unit)


@dataclass(frozen=True)
class EvenAxis:
    """An axis that the settings state. `is_time` means that it is in seconds."""

    start: float
    step: float
    unit: str = ""
    is_time: bool = False
    count: int | None = None


class Metadata:
    """The settings above a table. Of several with one name, the nearest holds."""

    def __init__(self, table: Table) -> None:
        self.text = re.sub(CLOCK_STEP, _in_seconds, "\n".join(reversed(table.preamble)))
        # LabVIEW's x is then in seconds. Its Delta_X is only a default where the file has a column of x.
        self.is_timed = bool(re.search(r"(?m)^X_Dimension\tTime", self.text))
        self.has_timed_step = self.is_timed and not table.fields[0].count
        # With decimal points, a comma groups thousands only in the likes of "1,024.5", "1,024 Hz" and "48,000".
        groups_or_fraction = r"(?:,\d{3})+(?:\.\d+|(?= [a-zA-Z]))|(?:,000\b)+|\.\d*"
        fraction = r"[.,]\d*" if table.layout.decimal == "," else groups_or_fraction
        self.number = rf"[-+]?(?:\d+(?:{fraction})?|\.\d+)(?:[eE][-+]?\d+)?(?![:/-]?\d|\.\d)"
        self.comma = "." if table.layout.decimal == "," else ""

    def _values(self, text: str) -> list[float]:
        return [float(number.replace(",", self.comma)) for number in re.findall(self.number, text)]

    def _named(self, names: str) -> Iterator[Setting]:
        name = names.replace(" ", "[ _-]?")
        pattern = (
            rf"(?im)(?:^|[\t,;])[^\w\n]{{0,8}}_?(?:{name}) ?(?:[(\[](?P<before>[^)\]\n]{{1,20}})[)\]])?[ \t:=,\"]+"
            rf"(?P<values>{self.number}(?:[\t,;] ?{self.number})*)(?P<gap> ?|[\t,;])(?P<after>[^\s\d,;:=\"]*)"
        )
        for found in re.finditer(pattern, self.text) if self.text else ():
            is_unit = not found["gap"].strip(" ") or seconds_in("", found["after"]) or _hertz(found["after"])
            unit = found["before"] or (found["after"].strip("()[].") if is_unit else "")
            yield Setting(self._values(found["values"]), unit)

    def _single(self, names: str) -> Setting | None:
        """Return a setting on which all channels agree."""
        return next((each for each in self._named(names) if len(set(each.values)) == 1), None)

    def _before(self, words: str) -> list[tuple[float, str]]:
        """Return numbers that stand before their name, as in "20 sps"."""
        found = re.finditer(rf"(?<![\w.])({self.number}) ?({words})(?![\w/])", self.text) if self.text else ()
        return [(self._values(each[1])[0], each[2]) for each in found]

    def null_codes(self) -> dict[float, bool]:
        """The values that may stand for no reading, each with whether the file says so beyond doubt.

        A negative or large number near a word such as "missing" is a code. A small number may count the
        missing samples instead, so it needs plain wording, or must be the 0 of a bare "missing: 0".
        """
        value = rf"(?<![a-z])({self.number})"
        before = self._found(rf"(?<![\w.]){value} ?{MEANS_NULL}(?![\w/])")
        near = self._found(rf"{NULL}(?![ _]{COUNTED}\W+\d)[^\d\n]{{0,50}}?{value}")
        bare = self._found(rf"(?m)(?:^|[\t,;])\W*{NULL}[ \t:=.,]+{value}(?! ?[\w%])")
        certain = [
            *(code for code in near + before if code < 0 or code >= MIN_LARGE_CODE),
            *(code for code in bare if code == 0),
            *self._found(rf"{NULL_CODE_IS}{value}"),
            *self._found(rf"(?m)^[#%/!; \t]*{value} ?{MEANS_NULL}"),
        ]
        doubtful = before + self._found(rf"{NULL}(?:[ _](?:values|data|readings))?[ \t:=.,]+{value}")
        return dict.fromkeys(doubtful, False) | dict.fromkeys(certain, True)

    def _found(self, pattern: str) -> list[float]:
        """Return the number that a pattern captures, wherever it matches in either letter case."""
        return self._values(" ".join(re.findall(pattern, self.text, re.IGNORECASE))) if self.text else []

    def counts(self) -> list[int]:
        """The number of samples: one, or one for each channel."""
        stated = next((each.values for each in self._named(COUNT)), None)
        stated = stated or [value for value, _ in self._before("(?i:(?:data )?points|samples)")[:1]]
        return [int(value) for value in stated if value.is_integer() and value > 0]

    def channels(self) -> float | None:
        """The number of channels."""
        return stated.values[0] if (stated := self._single(CHANNELS)) else None

    def rate(self) -> float | None:
        """Samples a second."""
        rates = []
        for names, bare in ((RATE, 1.0), (RATE_IF_IN_HERTZ, 0.0)):
            if stated := self._single(names):
                rates.append(stated.values[0] * (_hertz(stated.unit) if stated.unit else bare))
        rates += [value * _hertz(unit) for value, unit in self._before(r"[kMG]?(?:sps|Sa?/s|samples/s\w*)")]
        for value, unit in self._before(r"\w+/sample"):
            period = value * (seconds_in("", unit.partition("/")[0]) or 0)
            rates.append(1 / period if period else 0)
        if (step := self._step()) and step.is_time:
            rates.append(1 / step.step)
        return next((float(f"{rate:.12g}") for rate in rates if 0 < rate < float("inf")), None)

    def _step(self) -> EvenAxis | None:
        timed = self._single(TIME_STEP)
        if not (stated := timed or self._single(STEP)) or not (step := stated.values[0]):
            return None
        start = self._single(START)
        starts_early = not start or start.values[0] <= 0
        is_bare_time = timed and not stated.unit and 0 < step <= MAX_UNITLESS_STEP_SECONDS and starts_early
        if seconds := stated.seconds or (1.0 if is_bare_time or self.has_timed_step else None):
            return EvenAxis(0, step * seconds, "s", is_time=True)
        return EvenAxis(0, step, stated.unit)

    def even_axis(self, rows: int) -> EvenAxis | None:
        """The axis of a table with this many rows."""
        start, stop, step = self._single(START), self._single(STOP), self._step()
        first = start.values[0] if start else 0.0
        if rate := self.rate():
            return EvenAxis(first * ((start and start.seconds) or 1), 1 / rate, "s", is_time=True)
        if start and stop and rows > 1 and (step or self.counts() == [rows]):
            even = (stop.values[0] - first) / (rows - 1)
            if even and (not step or abs(abs(even / step.step) - 1) < SETTINGS_TOLERANCE):
                return EvenAxis(first, even, start.unit)
        return EvenAxis(first, step.step, step.unit) if step else self.bare_range(rows)

    def bare_range(self, rows: int) -> EvenAxis | None:
        """Find three unnamed numbers in a row that are the start, step and stop of an axis.

        They are recognised by giving the table's number of rows, or half of it if the table holds two channels.
        """
        for line in self.text.splitlines():
            numbers = self._values(line)
            for (start, second), third in zip(pairwise(numbers), numbers[2:], strict=False):
                for step, stop in ((second, third), (third, second)):
                    count = (stop - start) / step + 1 if step else 0
                    if (
                        count >= MIN_SAMPLES
                        and min(abs(count - rows), abs(count - rows / 2)) < SETTINGS_TOLERANCE
                    ):
                        return EvenAxis(start, step, count=round(count))
        return None


def _hertz(unit: str) -> float:
    """Return the hertz in a unit of rate; 0 if it is none."""
    found = re.fullmatch(HERTZ, unit.replace("K", "k"))
    return PREFIXES[found[1]] if found else 0.0


def _in_seconds(found: re.Match[str]) -> str:
    return f"{found[1]}{3600 * int(found[2]) + 60 * int(found[3]) + int(found[4])} s"
