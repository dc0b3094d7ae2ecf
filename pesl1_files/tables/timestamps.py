"""Dates, times of day and elapsed times, as seconds."""

import re
from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..array_types import Array
from ..phrases import listed
from .grid import matches, sample_of
from .months import MONTH, month_readings
from .trend import LARGE_MAJORITY

WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? )?"
DATE = (
    r"(?:\d{1,4}-\d\d?-\d{1,4}|\d{1,4}/\d\d?/\d{1,4}|\d{1,4}\. ?\d\d?\. ?\d{1,4}|\d{4}年\d\d?月\d\d?日"
    rf"|\d{{1,4}}\.?[-/ ]?(?:de )?{MONTH}[-/., ]*(?:de )?\d{{1,4}}|{MONTH}[-/. ]+\d\d?[-/, ]+\d{{2,4}})"
)
CLOCK = r"\d{1,4}:\d\d?(?::\d\d?)?(?:[.,:]\d{1,20})?(?: ?[ap]\.?m\.?)?"
ZONE = r"(?: ?(?:z|utc|gmt|[a-z]{1,3}t))?(?: ?[-+]\d\d(?::?\d\d)?)?"
DATE_FIRST = rf"\[?{WEEKDAY}(?P<date>{DATE})(?:[t_, ]+(?P<clock>{CLOCK})(?P<zone>{ZONE}))?\]?"
CLOCK_FIRST = rf"\[?(?P<clock>-?{CLOCK})(?P<zone>{ZONE})(?: +(?P<date>{DATE}))?\]?"
ISO = r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)?"
ORDERS = {"day/month/year": (2, 1, 0), "month/day/year": (2, 0, 1), "year/month/day": (0, 1, 2)}
DAY = 86_400
# A time of day that goes back by more than this share of a day has passed midnight. A shorter step back is a
# new run, or a 12-hour clock.
MIN_MIDNIGHT_STEP_DAYS = 0.75


def parse_times(cells: pa.Array, pattern: str) -> tuple[Array, bool, str | None]:
    """Read cells written as `DATE_FIRST` or `CLOCK_FIRST`; others give NaN.

    Returns the seconds, whether they count from 1970, and a sentence on what was guessed, if anything was.
    """
    if (seconds := _iso(cells)) is not None:
        return seconds, True, None
    parts = pc.extract_regex(cells, f"^(?i:{pattern})$")
    dates, clocks, zones = (pc.struct_field(parts, name).fill_null("") for name in ("date", "clock", "zone"))
    clock = _each_once(clocks, _clock_seconds) - _each_once(zones, _zone_shifts)
    if pattern == CLOCK_FIRST and 2 * pc.sum(pc.not_equal(dates, "")).as_py() < np.isfinite(clock).sum():
        return _unwrap(clock), False, None
    seconds, guess = _with_dates(dates, np.nan_to_num(clock))
    return seconds, True, guess


def parse_aligned_times(cells: pa.Array) -> tuple[Array, str | None] | None:
    """Read a long column of times that all have one width, with h:mm:ss at one place; else return None.

    Minutes and seconds are plain arithmetic on the digits. What is left changes only by the hour, so
    few cells need `parse_times`. Returns the seconds, and a sentence on what was guessed, if anything was.
    """
    first = cells[0].as_py().encode()
    found = re.search(rb"\d:(\d\d):(\d\d)(?:[.,](\d+))?", first)
    _, offsets, data = cells.buffers()
    offsets = np.frombuffer(offsets, np.int32)[cells.offset :][: len(cells) + 1]
    if not found or b"-" in first[:2] or (np.diff(offsets) != len(first)).any():
        return None
    letters = np.frombuffer(data, np.uint8)[offsets[0] : offsets[-1]].reshape(len(cells), -1).copy()
    places = [place for group in (1, 2, 3) for place in range(*found.span(group))]
    digits = letters.T[places] - ord("0")
    if digits.max() > 9:
        return None
    letters[:, places] = ord("0")
    starts = np.append(0, np.flatnonzero(letters[1:] != letters[:-1]) // len(first) + 1)
    starts = starts[np.diff(starts, prepend=-1) > 0]
    hours = pa.array(letters[starts].view(f"S{len(first)}").ravel()).cast(pa.string())
    seconds, _, guess = parse_times(hours, DATE_FIRST if matches(hours[:1], DATE_FIRST)[0] else CLOCK_FIRST)
    worths = np.array([600, 60, 10, 1, *(10.0 ** -np.arange(1, len(places) - 3))])
    within_the_hour = np.einsum("i,ij->j", worths, digits)
    return np.repeat(seconds, np.diff(starts, append=len(cells))) + within_the_hour, guess


def _iso(cells: pa.Array) -> Array | None:
    """Use Arrow's fast parser when nearly every cell is an ISO 8601 time without a zone."""
    if matches(sample_of(cells), ISO).mean() < LARGE_MAJORITY:
        return None
    fits = matches(cells, ISO)
    if matches(cells.filter(~fits), DATE_FIRST).any():
        return None
    try:
        stamps = pc.cast(cells.filter(fits), pa.timestamp("ns"))
    except pa.ArrowInvalid:
        return None
    seconds = np.full(len(cells), np.nan)
    seconds[fits] = stamps.cast(pa.int64()).to_numpy() / 1e9
    return seconds


def _each_once(cells: pa.Array, parse: Callable[[pa.Array], Array]) -> Array:
    encoded = cells.dictionary_encode()
    return parse(encoded.dictionary)[encoded.indices.to_numpy()]


def _number(parts: pa.Array, name: str) -> Array:
    cells = pc.struct_field(parts, name)
    return pc.cast(pc.if_else(pc.equal(cells, ""), None, cells), pa.float64()).to_numpy(zero_copy_only=False)


def _clock_seconds(clocks: pa.Array) -> Array:
    """Read h:mm, h:mm:ss.f, or m:ss.f: two parts are minutes and seconds if the column has fractions."""
    clocks = pc.replace_substring_regex(pc.ascii_lower(clocks), r"(:\d+:\d+):|,", r"\1.")
    parts = pc.extract_regex(clocks, r"(?P<a>\d+):(?P<b>\d+)(?::(?P<c>\d+))?(?P<fraction>\.\d+)?")
    a, b, c, fraction = (_number(parts, name) for name in ("a", "b", "c", "fraction"))
    twelve_hour = matches(clocks, r".*[ap]\.?m\.?")
    a = np.where(twelve_hour, a % 12 + 12 * matches(clocks, r".*p\.?m\.?"), a)
    short = np.isnan(c) & (np.isnan(c) & np.isfinite(fraction)).any()
    whole = np.where(short, 60 * a + b, 3600 * a + 60 * b + np.nan_to_num(c))
    return (whole + np.nan_to_num(fraction)) * np.where(matches(clocks, "-.*"), -1, 1)


def _zone_shifts(zones: pa.Array) -> Array:
    """Return each zone's offset from the first, so that the axis keeps the file's own wall clock."""
    parts = pc.extract_regex(zones, r"(?P<hours>[-+]\d\d):?(?P<minutes>\d\d)?")
    hours = _number(parts, "hours")
    offsets = 3600 * hours + np.copysign(60 * np.nan_to_num(_number(parts, "minutes")), hours)
    known = offsets[np.isfinite(offsets)]
    return np.nan_to_num(offsets - (known[0] if len(known) else 0))


def _unwrap(clock: Array) -> Array:
    """Carry a time of day over midnight."""
    known = np.flatnonzero(np.isfinite(clock))
    midnights = np.diff(clock[known], prepend=clock[known[:1]]) < -MIN_MIDNIGHT_STEP_DAYS * DAY
    clock[known] += DAY * np.cumsum(midnights)
    return clock


def _with_dates(dates: pa.Array, clock: Array) -> tuple[Array, str | None]:
    """Try each order of year, month and day, in each language that fits the months' names.

    The best reading is the one that reads the most dates, and then takes the shortest way through them. If
    another is just as good, this also returns a sentence that says what was guessed.
    """
    encoded = dates.dictionary_encode()
    distinct = pc.utf8_lower(encoded.dictionary)
    # Which of a date's three parts is a month's name; -1 for none.
    named_month = np.select([matches(distinct, f"{MONTH}.*"), matches(distinct, f".*{MONTH}.*")], [0, 1], -1)
    words = set(re.findall(MONTH, " ".join(distinct.filter(named_month >= 0).to_pylist())))
    trials = {}
    for language, months in ((month_readings(words) if words else {}) or {"": {}}).items():
        parts = _date_parts(_with_month_numbers(distinct, months) if words else distinct)
        for name, order in ORDERS.items():
            days = days_since_1970(*parts[list(order)])
            days[(named_month >= 0) & (named_month != order[1])] = np.nan
            seconds = DAY * days[encoded.indices.to_numpy()] + clock
            known = seconds[np.isfinite(seconds)]
            trials[language, name] = ((-len(known), round(float(np.abs(np.diff(known)).sum()))), seconds)
    language, name = min(trials, key=lambda reading: trials[reading][0])
    score, seconds = trials[language, name]
    rivals = [
        reading
        for reading, (other_score, other) in trials.items()
        if other_score == score and not np.array_equal(other, seconds, equal_nan=True)
    ]
    guesses = []
    if any(other_language == language for other_language, _ in rivals):
        guesses.append(f"The dates do not show their order and are drawn as {name}.")
    if others := sorted({other_language for other_language, _ in rivals} - {language}):
        guesses.append(
            f"The months are drawn as {language} names; in {listed(others)} they are other months."
        )
    return seconds, " ".join(guesses) or None


def _with_month_numbers(dates: pa.Array, months: dict[str, int]) -> pa.Array:
    texts = dates.to_pylist()
    return pa.array(re.sub(MONTH, lambda word: f" {months.get(word[0], 0)} ", text) for text in texts)


def _date_parts(dates: pa.Array) -> Array:
    """Return the three numbers of each date, in the order in which they are written."""
    parts = pc.extract_regex(dates, r"(?P<a>\d+)\D+(?P<b>\d+)\D+(?P<c>\d+)")
    return np.array([_number(parts, name) for name in "abc"])


def days_since_1970(year: Array, month: Array, day: Array) -> Array:
    """Count days since 1970; NaN for a date that does not exist."""
    year = np.where(year < 100, year + np.where(year < 69, 2000, 1900), year)  # as POSIX has it
    months = np.nan_to_num((year - 1970) * 12 + month - 1).astype(np.int64).astype("datetime64[M]")
    starts = (months, months + np.timedelta64(1, "M"))
    first, following = (start.astype("datetime64[D]").astype(np.int64) for start in starts)
    exists = (month >= 1) & (month <= 12) & (day >= 1) & (day <= following - first)
    return np.where(exists, first + day - 1, np.nan)
