"""The settings of a view. They live in its address and nowhere else.

An *intent* is one thing that the visitor did, such as a click. A *run* is one execution of the page by Streamlit.
The *first screen* is the top of a page, which can be run without the rest (see `widgets/first_screen.py`).

A request brings the address and at most one intent, which reaches us as a widget's callback. The callback
`put`s its changes, `sync` writes the new address, and the page is drawn from that address alone.
"""

import threading
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import streamlit as st

from . import exchange, links
from .kinds import Param
from .settings import SHARED

T = TypeVar("T")

_MAX_PROBLEMS = 8


@dataclass(frozen=True)
class UnusedParam:
    """A URL parameter that was not used. `given` quotes it from the link, and `reason` is our own explanation."""

    given: str
    reason: str


class _Run(threading.local):
    """What one run knows. Its callbacks and its page share a thread, and no other run sees it."""

    def __init__(self) -> None:
        # What the callbacks have asked for, until `sync` acts on it.
        self.changes: dict[Param, Any] = {}
        self.leave_for: tuple[str, dict[str, str]] | None = None
        self.gesture_goes_on = False
        # True during a drag, or if only the first screen is run. `at_rest` then returns its earlier values.
        self.is_hurried = False


_run = _Run()


def get(param: Param) -> Any:
    """The value of a setting."""
    if param in _run.changes:
        return _run.changes[param]
    return _read(param, st.query_params.get(param.key))[0]


def values_of(params: Iterable[Param]) -> dict[Param, Any]:
    """`get` for several settings."""
    return _values(params, address(), _run.changes)


def put(param: Param, value: Any) -> None:
    """Change a setting, from a widget's callback.

    The callback was made when the page was drawn, perhaps several intents ago. So it must `get` any setting that
    its change depends on, and not remember it.
    """
    _run.changes[param] = value


def put_all(values: Mapping[Param, Any]) -> None:
    _run.changes.update(values)


def reset(params: Iterable[Param]) -> None:
    """Put settings back to their defaults."""
    put_all({param: param.default for param in params})


def leave_for(page: str, settings: Mapping[Param, Any]) -> None:
    """Open another page with the shared settings and these, from a widget's callback."""
    _run.leave_for = page, _written(values_of(SHARED) | dict(settings))


def set_in_gesture(goes_on: bool) -> None:
    """Say, from a callback, whether the change comes from a drag that is still going on."""
    _run.gesture_goes_on = goes_on


def at_rest(name: str, value: T) -> T:
    """Return `value`, and remember it under `name`.

    During a drag, or a run of the first screen alone, return the remembered value instead. Use this for whatever
    is slow to draw, or must not move during a drag.
    """
    resting = st.session_state.setdefault("at rest", {})
    if not _run.is_hurried or name not in resting:
        resting[name] = value
    return resting[name]


def address() -> dict[str, str]:
    """The URL parameters of the view, as they are written."""
    given = st.query_params.to_dict()
    return {key: text for key, text in given.items() if key not in (exchange.INTENT, exchange.RECEIPT)}


def shared_query() -> dict[str, str]:
    """The URL parameters that every page has."""
    return _written(values_of(SHARED))


def sync(page: str, params: Sequence[Param], *, first_screen: bool = False) -> list[UnusedParam]:
    """Apply the intent to the address, and send the result back. Returns the parts that cannot be used.

    `params` are the page's own settings. An address that no intent changes stays exactly as it was given.
    """
    changes, destination, _run.changes, _run.leave_for = _run.changes, _run.leave_for, {}, None
    _run.is_hurried, _run.gesture_goes_on = first_screen or _run.gesture_goes_on, False
    if destination:
        _switch_to(*destination)
    known, given, asked = (*SHARED, *params), address(), exchange.intent()
    problems = _problems(given, known)
    if "link" in asked:
        given, changed = links.followed(asked["link"], given, page), True
    else:
        differs = _values(known, given, changes) != _values(known, given, {})
        changed = differs or bool(changes and problems) or "switched" in asked
    if changed:
        given, problems = _written(_values(known, given, changes)), []
    exchange.answer(given, route=links.route(page), changed=changed)
    st.session_state["page"] = page, params
    return problems


def sync_first_screen() -> None:
    """`sync` for a run of the first screen alone."""
    sync(*st.session_state["page"], first_screen=True)


def _switch_to(page: str, query: dict[str, str]) -> None:
    """The intent goes along, so that the new page answers it."""
    st.switch_page(links.PAGES[page], query_params=query | exchange.passed_on(switched=True))


def _values(
    params: Iterable[Param], given: Mapping[str, str], changes: Mapping[Param, Any]
) -> dict[Param, Any]:
    return {p: changes[p] if p in changes else _read(p, given.get(p.key))[0] for p in params}


def _written(values: Mapping[Param, Any]) -> dict[str, str]:
    """The shared settings, and those others that are not at their defaults."""
    return {p.key: p.format(value) for p, value in values.items() if p in SHARED or value != p.default}


def _read(param: Param, text: str | None) -> tuple[Any, str]:
    """The value that `text` stands for; or the default, and why the text was refused."""
    if text is None:
        return param.default, ""
    default = param.format(param.default)
    try:
        return param.default if text == default else param.parse(text), ""
    except ValueError as error:
        return param.default, f"`{param.key}` {error}; the default, {default or 'none'}, is shown."


def _problems(given: Mapping[str, str], params: Iterable[Param]) -> list[UnusedParam]:
    by_key, unknown = (
        {param.key: param for param in params},
        "One parameter is unknown on this page and was ignored.",
    )
    reasons = {key: _read(by_key[key], text)[1] if key in by_key else unknown for key, text in given.items()}
    found = [
        UnusedParam(f"{key[:40]}={given[key][:60]}", reason) for key, reason in reasons.items() if reason
    ]
    return found[:_MAX_PROBLEMS]
