"""Each use of a private part of Streamlit or Starlette works with the installed release, and warns if it is gone."""

import re

import pytest
from starlette.formparsers import MultiPartParser

from pesl1_ui.server import streamlit_private
from pesl1_ui.widgets import live


@pytest.fixture(autouse=True)
def _warn_anew():
    streamlit_private._warn.cache_clear()


def test_starlette_reads_the_size_at_which_it_spools(monkeypatch, caplog):
    assert streamlit_private.keep_uploads_in_memory()
    monkeypatch.setattr(MultiPartParser, "on_headers_finished", lambda self: None)
    assert not streamlit_private.keep_uploads_in_memory()
    assert "may be written to a temporary file" in caplog.text


def test_streamlits_script_has_the_names_that_ours_uses(monkeypatch, caplog):
    assert streamlit_private.check_browser_names()
    monkeypatch.setitem(streamlit_private.BROWSER_NAMES, "state", ["aNameThatIsGone"])
    assert not streamlit_private.check_browser_names()
    assert "changes that are made in quick succession may be lost" in caplog.text


def test_every_name_that_our_script_takes_is_listed():
    script = live.source("streamlit_private.js")
    replaced = re.findall(r'replace\(\w+, "(\w+)"', script)
    read = re.findall(r"\b(?:app|widgets|state|elements|appNavigation)\.(?=(\w+))", script)
    listed = {
        part for path, names in streamlit_private.BROWSER_NAMES.items() for part in (*path.split("."), *names)
    }
    assert {*replaced, *read} - listed == {"forceUpdate"}  # which is React's own
