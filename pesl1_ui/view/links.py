"""The pages, and what a link from one to another carries along."""

from collections.abc import Mapping
from pathlib import PurePath
from typing import Any
from urllib.parse import parse_qsl

from pesl1_core.methods import formula

from .settings import FORMULA, METHOD, METHOD_OPTIONS, NOISE_KIND, RULE, SHARED, SIGNAL

PAGES = {
    "Denoise": "app.py",
    "Lesson": "pages/Lesson.py",
    "Geometry": "pages/Geometry.py",
    "Compare": "pages/Compare.py",
    "Table": "pages/Table.py",
    "Your data": "pages/Your_data.py",
    "Teach": "pages/Teach.py",
}

# What a link opens a page with, until the visitor has been there. The page's bare address is released as it is.
FIRST_VIEWS = {"Your data": {"example": "counts"}}

_SHARE_THE_NOISE_KIND = ("Denoise", "Compare")
_SHARE_THE_FORMULA = ("Denoise", "Compare", "Table")
# These parameters act once, when their link is opened, so the menu does not bring them back.
_ON_ARRIVAL = ("section", "done")


def route(page: str) -> str:
    """The page's part of its address. The first page has none."""
    return "" if PAGES[page] == "app.py" else PurePath(PAGES[page]).stem


def followed(link: Any, origin: Mapping[str, str], page: str) -> dict[str, str]:
    """The parameters with which `page` opens, after a click on a link in the view `origin`.

    The browser describes the link by the route that it comes `from`, its own `query`, and the query that `page`
    had when this tab `last` showed it. The shared settings come from `origin`, since the link was drawn before
    any changes that were still on their way. A link that sets nothing else leads back to the last view.
    """
    link = link if isinstance(link, dict) else {}
    own, last = (
        dict(parse_qsl(str(link.get(part, "")), keep_blank_values=True)) for part in ("query", "last")
    )
    carried = list(SHARED)
    if page in _SHARE_THE_NOISE_KIND and link.get("from") in map(route, _SHARE_THE_NOISE_KIND):
        carried.append(NOISE_KIND)
    has_formula = origin.get(METHOD.key) == formula.METHOD.name
    if has_formula and page in _SHARE_THE_FORMULA and link.get("from") in map(route, _SHARE_THE_FORMULA):
        carried += FORMULA
    shared = {param.key: origin.get(param.key, param.format(param.default)) for param in carried}
    if link.get("last") is None or own.keys() - shared.keys() - FIRST_VIEWS.get(page, {}).keys():
        return own | shared
    outdated = list(_ON_ARRIVAL)
    if page == "Denoise" and any(last.get(p.key, p.default) != shared[p.key] for p in (SIGNAL, METHOD)):
        lasting = FORMULA if has_formula else (RULE,)  # the others were chosen for another case
        outdated += [param.key for param in METHOD_OPTIONS.values() if param not in lasting]
    return {key: text for key, text in last.items() if key not in outdated} | shared
