"""pyproject.toml declares what the product imports, and nothing else."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

ROOT = Path(__file__).parents[1]
OWN = ("pesl1_core", "pesl1_files", "pesl1_ui", "pages")
DECLARED = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]


def distribution(requirement):
    return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")


def imported_modules():
    for path in [*ROOT.glob("*.py"), *(path for folder in OWN for path in (ROOT / folder).rglob("*.py"))]:
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


def test_what_is_declared_is_what_is_imported():
    providers = packages_distributions()
    modules = set(imported_modules()) - sys.stdlib_module_names - set(OWN)
    assert {distribution(providers.get(name, [name])[0]) for name in modules} == set(
        map(distribution, DECLARED)
    )


def test_every_dependency_has_a_lowest_version_and_a_pin():
    assert [each for each in DECLARED if not re.fullmatch(r"[\w.-]+>=[\d.]+(?:,<[\d.]+)?", each)] == []
    lines = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    assert set(map(distribution, DECLARED)) <= {distribution(line) for line in lines if "==" in line}


def test_community_cloud_gets_the_minor_releases_that_are_tested():
    pinned, wanted = ((ROOT / name).read_text("utf-8") for name in ("constraints.txt", "requirements.txt"))
    for name in ("streamlit", "plotly"):
        minor = re.search(rf"^{name}==(\d+\.\d+)\.", pinned, re.MULTILINE)[1]
        assert f"{name}~={minor}.0" in wanted.splitlines()
