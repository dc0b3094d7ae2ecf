"""Words that instruments use for axes, counters and units."""

import re
from functools import lru_cache

AXIS_WORDS = (
    r"t|x|ts|time\w*|date\w*|\w*time|\w*stamp|elapsed|epoch|secs?|seconds?|millis\w*|micros|ms|minutes|hours|[mbh]?jd|utc"
    r"|yyyymmdd|zeit|datum|temps|tiempo|fecha|tempo|tijd|время|时间|時間|시간"
    r"|wave|wave ?(?:len|num)\w*|wl|lambda|nm|cm-1|1/cm|raman ?shift|shift|wellen\w+|freq\w*|hz"
    r"|m/z|mz|2 ?theta|two ?theta|2θ|energy|ev|ppm|depth|distance|position|angle"
)
COUNTER_WORDS = (
    r"#|n|i|no|nr|num|number|id|idx|index|row|line|rec|record|recnbr|scan|seq|sequence|point|pixel|frame"
    r"|samples? ?(?:#|no|nr|number|index|interval)?|channel|unnamed: 0"
)
WRAPPING_COUNTER_WORDS = (
    r"(?:sub ?)?(?:frame|sample|packet|package|seq|sequence) ?(?:#|no|nr|num|number|index|count|counter)"
    r"|sub ?(?:frame|sample)|packet|seq|sequence|counter"
)
YEAR_WORDS = r"year|yr|yyyy|jahr|año|année"
CALENDAR_WORDS = rf"{YEAR_WORDS}|month|mon|mo|day|doy|hour|hr|hh|minute|date|time|timestamp"
UNIT_SYMBOLS = (
    r"[pnuµμmchkMG]?(?:V|A|W|s|m|g|Hz|Pa|N|J|T|K|F|S|L|l|eV|Ω|Ohm|bar|mol|rad|Vpp|Vrms|V?[AD]C)"
    r"|[°º]\s?[CF]?|℃|C|lx|RH|dps|%.*|dB\w*|h|TS|RN|AU|NU|a\.u\.?|-|#|V vs.*"
)
UNIT_WORDS = (
    r"(?:milli|micro|nano|kilo)?(?:volts?|amps?|amperes?|watts?|sec|secs|seconds?|meters?|metres?|hertz)"
    r"|min|minutes?|hours?|deg(?:rees?)? ?[cf]?|celsius|kelvin|percent|counts?|cps|rpm|ppm|ppb|psi|torr|lux"
    r"|\*[cf]|yr|mo|dy|hr|deg\w|ft|mph|knots?"
    r"|adu|abs|arb.*|units?|sequence|(?:hh?:)?mm?:ss.*|hh:mm|yy.*|dd.mm.*|mm.dd.*|.*\d+ sec"
)
SECONDS = {
    r"ps|picosec\w*": 1e-12,
    r"ns|nanos\w*": 1e-9,
    r"[uµμ]s(?:ecs?)?|micros\w*": 1e-6,
    r"ms|msecs?|millis\w*": 1e-3,
    r"s|secs?\.?|seconds?": 1.0,
    r"mins?\.?|minutes?": 60.0,
    r"(?-i:h)|hrs?|hours?": 3600.0,
    r"days?": 86_400.0,
}


@lru_cache(maxsize=4096)
def _stem(name: str) -> str:
    """Drop a name's unit and decoration."""
    stem = re.split(r"[(\[,（]|\s/|/(?!z|cm)", name[:100], maxsplit=1)[0]
    return re.sub(r"[-_\s]+(?!1$)", " ", stem.casefold()).strip(" .:")


def is_axis_name(name: str) -> bool:
    """Tell whether a name starts as an axis's does, ends in "time" or "date", or is a year's or a day's."""
    words = rf"(?:{AXIS_WORDS})(?: .*)?|.*[ :](?:time|date|datum)|{YEAR_WORDS}|days?|doy"
    return is_called(name, words) or is_counter_name(name)


def is_counter_name(name: str) -> bool:
    """Tell whether a name is that of a row counter."""
    return bool(re.fullmatch(COUNTER_WORDS, _stem(name)))


def is_calendar_name(name: str) -> bool:
    """Tell whether a name is that of a time or a part of a date."""
    return bool(re.fullmatch(CALENDAR_WORDS, _stem(name)))


def is_time_name(name: str) -> bool:
    """Tell whether a name can only be that of a time, whatever order the values come in."""
    return is_called(name, r"(?:.*: ?|elapsed |unix ?|date)?time(?: ?stamp)?|date|epoch|[mbh]?jd|utc")


def is_called(name: str, words: str) -> bool:
    """Tell whether a name, less its unit, is one of some words."""
    return bool(re.fullmatch(words, _stem(name).lstrip("# ")))


def is_summary_name(name: str) -> bool:
    """Tell whether a word heads a figure computed from the samples, such as their mean."""
    return is_called(name, r"mean|average|avg|median|total|sum|min\w*|max\w*|st\w* ?dev\w*|std|sd")


def is_unit(cell: str) -> bool:
    """Tell whether a cell is a unit, such as "mV", "m/s^2" or anything in brackets."""
    if re.fullmatch(r"[(\[].*[)\]]", cell) or re.fullmatch(UNIT_WORDS, cell, re.IGNORECASE):
        return True
    factors = re.split(r"[/*·]", re.sub(r"(?<=[a-zA-Z])\^?-?[123²³](?!\w)", "", cell))
    return all(re.fullmatch(UNIT_SYMBOLS, factor.strip()) for factor in factors)


def unit_in_name(name: str) -> str:
    """Return the unit of a name such as "Time (ms)" or "time_s"; empty if it shows none."""
    name = re.sub(r"(?<=[)\]])[ _][^\d()]*\d+$", "", name)  # "Run #2" or "_2" may follow the unit
    found = re.search(r"[(\[]([^()\[\]]{1,20})[)\]]$|[_/ ]([^_/ ()\[\]]+)$", name)
    if not found:
        return ""
    return found[1] or (found[2] if is_unit(found[2]) else "")


def seconds_in(name: str, unit: str) -> float | None:
    """Return the seconds in one unit of a column called "t (ms)", "Seconds" or the like; None if it is no time."""
    if scaled := re.fullmatch(r"(\d*\.?\d+) (\w+)", unit):  # PhysioNet counts samples of "0.008 sec"
        return float(scaled[1]) * (seconds_in("", scaled[2]) or 0) or None
    for word in (unit, unit_in_name(name), re.split(r"[\s_,/.]+", name.strip(" ."))[-1]):
        for pattern, seconds in SECONDS.items():
            if re.fullmatch(pattern, word.strip(), re.IGNORECASE):
                return seconds
        if word:
            break
    return None
