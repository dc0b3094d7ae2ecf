"""One visitor's settings, kept across pages and mirrored to the URL.

Widgets forget their values when the page changes, so the values live here and the widgets copy them.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st

from .kinds import Param
from .settings import SHARED, SIGMA, THRESHOLDS

T = TypeVar("T")

_MAX_PROBLEMS = 8


@dataclass(frozen=True)
class UnusedParam:
    """A part of a link that was not used. Only `given` holds the link's own text."""

    given: str
    reason: str


@dataclass
class _Visit:
    values: dict[Param, Any] = field(default_factory=dict)
    # The page of the last run, its settings, and its URL.
    page: str = ""
    params: Sequence[Param] = ()
    query: dict[str, str] = field(default_factory=dict)
    # What the controls' callbacks have reported since then.
    changed: bool = False
    gesture_goes_on: bool = False
    # What kind of run this is.
    in_gesture: bool = False
    first_screen_only: bool = False
    page_of_units: str = ""  # the page for whose data SIGMA and THRESHOLDS were set
    at_rest: dict[str, Any] = field(default_factory=dict)
    problems: list[UnusedParam] = field(default_factory=list)


def _visit() -> _Visit:
    try:
        return st.session_state["visit"]
    except KeyError:
        return st.session_state.setdefault("visit", _Visit())


def get(param: Param) -> Any:
    """The visitor's value of a setting."""
    return _visit().values.get(param, param.default)


def values_of(params: Iterable[Param]) -> dict[Param, Any]:
    """`get` for several settings."""
    values = _visit().values
    return {param: values.get(param, param.default) for param in params}


def put(param: Param, value: Any) -> None:
    """Change a setting. Call this from a widget's callback, so that the next run's URL has it."""
    visit = _visit()
    visit.values[param], visit.changed = value, True


def put_all(values: Mapping[Param, Any]) -> None:
    for param, value in values.items():
        put(param, value)


def reset(params: Iterable[Param]) -> None:
    """Put settings back to their defaults."""
    put_all({param: param.default for param in params})


def in_gesture() -> bool:
    """Whether this run shows a drag that is not over."""
    return _visit().in_gesture


def only_first_screen_ran() -> bool:
    """Whether the last run was of the first screen alone, so that the rest of the page shows earlier settings."""
    return _visit().first_screen_only


def at_rest(name: str, value: T) -> T:
    """`value`; but during a gesture or a run of the first screen, the last one before it. For what is slow to draw."""
    visit = _visit()
    if not (visit.in_gesture or visit.first_screen_only) or name not in visit.at_rest:
        visit.at_rest[name] = value
    return visit.at_rest[name]


def set_in_gesture(goes_on: bool) -> None:
    """While a gesture goes on, the next run leaves the URL alone, so that the gesture is one history entry."""
    _visit().gesture_goes_on = goes_on


def query(params: Sequence[Param] = ()) -> dict[str, str]:
    """The URL parameters of the current view: the shared ones, and those of `params` that were changed."""
    values = values_of([*SHARED, *params])
    return {p.key: p.format(value) for p, value in values.items() if p in SHARED or value != p.default}


def sync(page: str, params: Sequence[Param]) -> list[UnusedParam]:
    """Take the settings from the URL if the visitor has navigated, then write them back to it.

    After a control has changed, the browser's URL may lag behind, so it is not read. Settings that a link
    leaves out stay as they are on a new page, and return to their defaults on the same one (the Back button).
    """
    visit, given = _visit(), st.query_params.to_dict()
    if SIGMA in params and page != visit.page_of_units:
        # A σ or θ for one page's data means nothing for another's.
        visit.values.update({SIGMA: None, THRESHOLDS: None})
        visit.page_of_units = page
    if visit.changed and page == visit.page:
        visit.problems = []
    elif (page, given) != (visit.page, visit.query):
        if page == visit.page:
            visit.values.update({param: param.default for param in params if param.key not in given})
        visit.problems = _read(given, {param.key: param for param in (*SHARED, *params)}, visit.values)
    visit.in_gesture = visit.gesture_goes_on and page == visit.page
    visit.page, visit.params = page, params
    visit.query = given if visit.in_gesture else query(params)
    visit.changed = visit.gesture_goes_on = visit.first_screen_only = False
    if given != visit.query:
        st.query_params.from_dict(visit.query)
    return visit.problems


def sync_again() -> None:
    """`sync` for a run of the first screen alone."""
    visit = _visit()
    sync(visit.page, visit.params)
    visit.first_screen_only = True


def _read(given: dict[str, str], params: dict[str, Param], values: dict[Param, Any]) -> list[UnusedParam]:
    problems = []
    for key, text in given.items():
        quoted, param = f"{key[:40]}={text[:60]}", params.get(key)
        if param is None:
            problems.append(UnusedParam(quoted, "One parameter is unknown on this page and was ignored."))
            continue
        try:
            values[param] = param.default if text == param.format(param.default) else param.parse(text)
        except ValueError as error:
            values[param] = param.default
            fallback = param.format(param.default) or "none"
            problems.append(UnusedParam(quoted, f"`{key}` {error}; the default, {fallback}, is shown."))
    return problems[:_MAX_PROBLEMS]
