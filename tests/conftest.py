import sys

import pytest

from pesl1_core import METHODS, rule_files

TWO_SIGMA = """
from pesl1_core import threshold_rule

@threshold_rule
def two_sigma(band):
    return 2 * band.sigma
"""


@pytest.fixture
def rule_file(tmp_path, monkeypatch):
    """rule_file(more) writes a file with the rule `two_sigma` and `more` code. What is loaded ends with the test."""
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(rule_files, "LOADED", {})
    before = dict(METHODS)

    def write(more=""):
        (tmp_path / "mine.py").write_text(TWO_SIGMA + more, "utf-8")
        return tmp_path / "mine.py"

    yield write
    for name in METHODS.keys() - before.keys():
        del METHODS[name]
