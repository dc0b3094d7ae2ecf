"""The docs' examples run, and their links and lists are complete."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import pesl1_core
from docs import tables
from pesl1_core import formulas
from pesl1_core.methods.formula import STARTING_POINTS

ROOT = Path(__file__).parents[1]
DOCS = sorted((ROOT / "docs").glob("*.md"))


def read(name):
    return (ROOT / name).read_text("utf-8")


@pytest.mark.parametrize("page", ["docs/library.md", "docs/how-to.md", "docs/rules.md"])
def test_the_examples_run(page):
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", read(page), re.DOTALL))
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(examples, {}, page, None, 0))
    assert outcome.attempted > 10
    assert outcome.failed == 0


def test_every_public_name_is_in_the_reference():
    assert [name for name in pesl1_core.__all__ if f"`{name}" not in read("docs/library.md")] == []


def test_the_table_of_options_is_the_declared_one():
    assert tables.options() in read("docs/library.md"), "Run python -m docs.tables"


def test_every_name_of_a_formula_is_listed():
    listed = [*formulas.VARIABLES, *formulas.FUNCTIONS, *(point.rule for point in STARTING_POINTS.values())]
    assert [name for name in listed if f"| `{name}" not in read("docs/rules.md")] == []


def test_the_example_method_denoises(monkeypatch):
    (code,) = re.findall(r"```python\n(.*?)```", read("docs/architecture.md"), re.DOTALL)
    exec(re.sub(r"(?m)^   ", "", code), names := {})
    monkeypatch.setitem(pesl1_core.METHODS, "cosines", names["METHOD"])
    result = pesl1_core.denoise(np.random.default_rng(0).normal(size=4096), "cosines")
    assert result.signal.std() < 0.4
    assert result.bands[0].threshold == pytest.approx(2, rel=0.1)


@pytest.mark.parametrize("page", [ROOT / "README.md", *DOCS], ids=lambda page: page.name)
def test_relative_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http|/|#)([^)#]+)", read(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    assert [page.name for page in DOCS if f"(docs/{page.name})" not in read("README.md")] == []


def test_the_core_imports_neither_streamlit_nor_plotly():
    code = "import sys, pesl1_core.cli; print({'streamlit', 'plotly'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "set()"
