"""Numbers as files write them: either decimal mark, grouped digits, a unit in the cell."""

from collections import Counter
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..array_types import Array
from .grid import holds, matches

EXPONENT = r"(?:[eEdD][-+−]?\d+)?"
UNSIGNED = rf"(?:\d+[.,]?\d*|[.,]\d+){EXPONENT}"
GROUPING_SPACE = "[ '’\u00a0\u202f\u2009]"
COMMA_GROUPS = r"[1-9]\d{0,2}(?:(?:,\d{2,3})*,\d{3}\.\d*|(?:,\d{3}){2,})"
POINT_GROUPS = r"[1-9]\d{0,2}(?:(?:\.\d{3})+,\d*|(?:\.\d{3}){2,})"
SPACE_GROUPS = rf"[1-9]\d{{0,2}}(?:{GROUPING_SPACE}\d{{3}})+(?:[.,]\d*)?"
SIGN = "(?:[-+−–] ?)?"
PLAIN_NUMBER = rf"[-+]?{UNSIGNED}"  # with either decimal mark, and no groups of digits
# Any number, also with grouped digits, a trailing minus, or an accountant's brackets for a minus.
NUMBER = rf"{SIGN}(?:{UNSIGNED}|{COMMA_GROUPS}|{POINT_GROUPS}|{SPACE_GROUPS})|{UNSIGNED}-|\({UNSIGNED}\)"
STANDARD_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"  # as Arrow and Python read it
MAY_BE_NUMBER = r"[^a-z:/]*[\d０-９][^:/]*(?:\s#.*)?"  # neither a word nor a time
PREFIX = r"[$€£]|[A-Za-z_]\w{0,20} ?[=:] ?"
SUFFIX = r"[A-Za-zµμΩΩ°º%‰€$℃][A-Za-zµμΩΩ°%/²³]{0,11}(?: [A-Za-z]+){0,3}|\*[CF]|\[[A-Za-z]{1,12}\]"
NUMBER_WITH_AFFIXES = rf"(?P<prefix>{PREFIX})?(?P<number>{NUMBER})[ \xa0]?(?P<suffix>{SUFFIX})?"
NUMBER_WITH_REMARK = rf"(?P<number>{NUMBER})(?: +(?P<remark>[^\d\s]\D*)| ?[*#!]+)?"
SI_PREFIXES = dict(zip("pnuµμmkMG", (1e-12, 1e-9, 1e-6, 1e-6, 1e-6, 1e-3, 1e3, 1e6, 1e9), strict=True))
# Thousands, millions and billions. They count only if a column has two of them, since a lone K may be kelvin.
MAGNITUDES = {"": 1.0, "K": 1e3, "M": 1e6, "B": 1e9}
# Cells are parsed in chunks, so that one odd cell sends only its own chunk the slow way.
CELLS_PER_CHUNK = 2**14
CELLS_IN_FIRST_CHUNK = 256  # it holds the preamble's text and so goes the slow way
# A meter has a few ranges, such as mV and V. A column with more endings than this holds codes, not readings.
MAX_DISTINCT_AFFIXES = 6


def parse_numbers(cells: pa.Array) -> Array:
    """Read cells as numbers, with a lone point or comma as the decimal mark. Anything else gives NaN."""
    edges = [0, *range(min(CELLS_IN_FIRST_CHUNK, len(cells)), len(cells), CELLS_PER_CHUNK), len(cells)]
    values = np.concatenate([_parse_chunk(cells[a:b]) for a, b in pairwise(edges)])
    values[np.isinf(values)] = np.nan
    return values


def _parse_chunk(cells: pa.Array) -> Array:
    pointed = pc.replace_substring(cells, ",", ".") if holds(cells, b",") else cells
    if not pc.min(pc.binary_length(pointed)).as_py():
        pointed = pc.if_else(pc.equal(pointed, ""), None, pointed)
    try:
        return _cast(pointed)
    except pa.ArrowInvalid:
        values = _cast_where_possible(pointed.fill_null(""))
    rest = np.flatnonzero(np.isnan(values))
    rest = rest[matches(cells.take(rest), MAY_BE_NUMBER)]
    if len(rest):
        values[rest] = _cast_where_possible(plain_form(cells.take(rest)))
    return values


def _cast(cells: pa.Array) -> Array:
    return pc.cast(cells, pa.float64()).to_numpy(zero_copy_only=False, writable=True)


def _cast_where_possible(cells: pa.Array) -> Array:
    return _cast(pc.if_else(matches(cells, STANDARD_NUMBER), cells, None))


def plain_form(cells: pa.Array) -> pa.Array:
    """Rewrite numbers with a decimal point, a leading minus and no groups. Other cells become empty."""
    cells = pc.replace_substring_regex(pc.utf8_trim_whitespace(cells), r"\s*(?:[;,]|\s#.*)$", "")
    cells = pc.if_else(matches(cells, ".*[０-９].*"), pc.utf8_normalize(cells, "NFKC"), cells)
    cells = pc.if_else(matches(cells, NUMBER), cells, "")
    for groups, mark in ((COMMA_GROUPS, ","), (POINT_GROUPS, ".")):
        cells = pc.if_else(matches(cells, SIGN + groups), pc.replace_substring(cells, mark, ""), cells)
    repairs = {GROUPING_SPACE: "", "[−–]": "-", ",": ".", "[dD]": "e", r"^\((.*)\)$|^(.*)-$": r"-\1\2"}
    for pattern, replacement in repairs.items():
        cells = pc.replace_substring_regex(cells, pattern, replacement)
    return cells


def common_affixes(sample: pa.Array) -> tuple[str, str] | None:
    """Find the prefix and the unit, as in "T=21.5 °C", that most of a column's cells carry."""
    found = pc.extract_regex(sample, f"^{NUMBER_WITH_AFFIXES}$").drop_null().to_pylist()
    pairs = Counter((each["prefix"], each["suffix"]) for each in found)
    del pairs["", ""]
    is_common = 2 * pairs.total() > len(sample) and len(pairs) <= MAX_DISTINCT_AFFIXES
    return pairs.most_common(1)[0][0] if is_common else None


def strip_affixes(cells: pa.Array, prefix: str, common: str) -> tuple[pa.Array, Array]:
    """Return the bare numbers, and the factor that brings each to the common unit (NaN if none does)."""
    parts = pc.extract_regex(cells, f"^{NUMBER_WITH_AFFIXES}$")
    suffixes = pc.struct_field(parts, "suffix").fill_null("").dictionary_encode()
    units = suffixes.dictionary.to_pylist()
    if common in MAGNITUDES and len(MAGNITUDES.keys() & set(units) - {""}) > 1:
        factors = np.array([MAGNITUDES.get(unit, np.nan) / MAGNITUDES[common] for unit in units])
    else:
        factors = np.array([unit_factor(unit, common) for unit in units])
    fits = pc.equal(pc.struct_field(parts, "prefix"), prefix).fill_null(False)
    numbers = pc.struct_field(parts, "number").fill_null("")
    return numbers, np.where(fits, factors[suffixes.indices.to_numpy()], np.nan)


def unit_factor(unit: str, common: str) -> float:
    """Convert between two units that differ in their SI prefix, as an auto-ranging meter writes them."""

    def readings(text: str) -> dict[str, float]:
        return {text: 1.0} | ({text[1:]: SI_PREFIXES[text[0]]} if text[:1] in SI_PREFIXES else {})

    ours, theirs = readings(unit), readings(common)
    return next((ours[base] / theirs[base] for base in ours if base in theirs), np.nan)
