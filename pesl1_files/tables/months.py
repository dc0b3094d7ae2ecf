"""Months by their names, from the locale data of Unicode's CLDR."""

import re
import unicodedata
from functools import cache

# Of two languages that fit equally well, the earlier is taken. Each takes 10 ms to load.
LANGUAGES = "en de es fr it pt nl sv da nb fi pl cs sk hu ro hr sl tr id ru uk el"
# Spellings that programs write and CLDR does not list, without accents.
OTHER_SPELLINGS = {
    "de": {"mrz": 3, "maerz": 3},
    "es": {"mzo": 3, "set": 9},
    "fr": {"jun": 6, "jul": 7},
}
MONTH = "[a-zÀ-ÖØ-ӿ]{3,12}"  # any word in Latin, Greek or Cyrillic letters
# "15. Jan 2015", "15 de enero de 2015", "Jan 15, 2015", or C's "Thu Jan 15 09:14:00 2015".
SPACED_DATE = re.compile(
    rf"(?i)(?<!\S)(?:(?:mon|tue|wed|thu|fri|sat|sun),? )?"
    rf"(?:\d\d?\.? +(?:de )?({MONTH})\.?(?: de)?|({MONTH})\.? +\d\d?(?:,| \d\d:\d\d:\d\d)?) +[12]\d{{3}}(?!\S)"
)


def with_quoted_dates(text: bytes, sample: bytes) -> bytes:
    """Keep each date that names its month in one cell, in a text whose cells are parted by blanks."""
    words = [(first or second).lower() for first, second in SPACED_DATE.findall(sample.decode())]
    if 2 * len(words) <= sample.count(b"\n") or not month_readings(set(words)):
        return text
    return SPACED_DATE.sub(lambda date: '"' + " ".join(date[0].split()) + '"', text.decode()).encode()


def month_readings(words: set[str]) -> dict[str, dict[str, int]]:
    """Read all the words of a column as the months of one language.

    Returns each word's month under the language's English name. The language is the one that knows the most
    words, and then the one that spells the most of them just so. There are several if they fit equally well and
    disagree: "lip" is July in Polish and June in Croatian. There is none if no language knows over half.
    """
    from babel import Locale

    readings: dict[str, dict[str, int]] = {}
    best = (0, 0)
    for language in LANGUAGES.split():
        names = _month_names(language)
        months = {word: number for word in words if (number := _month(_bare(word), names))}
        fit = (len(months), sum(_bare(word) in names for word in words))
        if fit > best:
            best, readings = fit, {}
        if fit == best and months not in readings.values():
            readings[str(Locale(language).english_name)] = months
        if language == "en" and fit[1] == len(words):
            break  # no other language gives an English name to another month, so none needs loading
    return readings if 2 * best[0] > len(words) else {}


@cache
def _month_names(language: str) -> dict[str, int]:
    """Return the number of each full and abbreviated name, as it stands in a date or alone."""
    from babel.dates import get_month_names

    lists = [
        get_month_names(width, context, language)
        for width in ("wide", "abbreviated")
        for context in ("format", "stand-alone")
    ]
    names = {_bare(name): number for each in lists for number, name in each.items()}
    return names | OTHER_SPELLINGS.get(language, {})


def _month(word: str, names: dict[str, int]) -> int:
    """Return the month that has this name, or else the only one whose name starts so; 0 if there is none."""
    fitting = {number for name, number in names.items() if name.startswith(word)}
    return names.get(word) or (fitting.pop() if len(fitting) == 1 else 0)


def _bare(word: str) -> str:
    """Drop a word's letter case, accents and full stop, and give the Turkish dotless ı its dot."""
    return "".join(filter(str.isalpha, unicodedata.normalize("NFKD", word.casefold()))).replace("ı", "i")
