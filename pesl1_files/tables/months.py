"""Months by their names, from the locale data of Unicode's CLDR."""

import re
import unicodedata

# In the order in which they are tried. Each takes 10 ms to load.
LANGUAGES = "en de es fr it pt nl sv da nb fi pl cs sk hu ro hr sl tr id ru uk el"
MONTH = "[a-zÀ-ÖØ-ӿ]{3,12}"  # any word in Latin, Greek or Cyrillic letters
# "15. Jan 2015", "15 de enero de 2015", "Jan 15, 2015", or C's "Thu Jan 15 09:14:00 2015".
SPACED_DATE = re.compile(
    rf"(?i)(?<!\S)(?:(?:mon|tue|wed|thu|fri|sat|sun),? )?"
    rf"(?:\d\d?\.? +(?:de )?({MONTH})\.?(?: de)?|({MONTH})\.? +\d\d?(?:,| \d\d:\d\d:\d\d)?) +[12]\d{{3}}(?!\S)"
)


def with_quoted_dates(text: bytes, sample: bytes) -> bytes:
    """Keep each date that names its month in one cell, in a text whose cells are parted by blanks."""
    words = [(first or second).lower() for first, second in SPACED_DATE.findall(sample.decode())]
    if 2 * len(words) <= sample.count(b"\n") or not month_numbers(set(words)):
        return text
    return SPACED_DATE.sub(lambda date: '"' + " ".join(date[0].split()) + '"', text.decode()).encode()


def month_numbers(words: set[str]) -> dict[str, int]:
    """Read words as months in the language that knows the most of them; nothing if none knows over half."""
    from babel.dates import get_month_names

    best: dict[str, int] = {}
    for language in LANGUAGES.split():
        forms = (get_month_names("wide", form, language) for form in ("format", "stand-alone"))
        names = [(_bare(name), number) for form in forms for number, name in form.items()]
        best = max(best, {word: number for word in words if (number := _month(word, names))}, key=len)
        if len(best) == len(words):
            break
    return best if 2 * len(best) > len(words) else {}


def _month(word: str, names: list[tuple[str, int]]) -> int:
    """A word is the start of one month's name, or else some of its letters, as "Mrz" is of "März"."""
    for glue in ("", ".*"):
        fitting = {number for name, number in names if re.match(glue.join(_bare(word)), name)}
        if len(fitting) == 1:
            return fitting.pop()
    return 0


def _bare(word: str) -> str:
    return "".join(filter(str.isalpha, unicodedata.normalize("NFKD", word.casefold())))
