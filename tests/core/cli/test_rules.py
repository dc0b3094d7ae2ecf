"""The flags --rules and --rule."""

import io

import numpy as np
import pytest
from numpy.testing import assert_allclose

from pesl1_core import add_noise, denoise, make_signal
from pesl1_core.cli import main

X = add_noise(make_signal("bumps", 128), 0.1, rng=0)


@pytest.fixture
def run(capsysbinary, tmp_path):
    np.savetxt(tmp_path / "x.txt", X)

    def run(command, *arguments):
        source = [tmp_path / "x.txt"] if command == "denoise" else []
        status = main([command, *map(str, [*source, *arguments])])
        return status, *(text.decode() for text in capsysbinary.readouterr())

    return run


def last_column(text):
    return np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1, ndmin=2)[:, -1]


def test_denoise_takes_the_files_rule_or_a_formula(run, rule_file):
    expected = denoise(X, "formula", rule="2*sigma", level=2).signal
    for flags in (["--rules", rule_file("print('hello')")], ["--rule", "2*sigma"]):
        status, out, _ = run("denoise", *flags, "--level", 2)
        assert status == 0
        assert_allclose(last_column(out), expected, atol=1e-6)


def test_of_several_rules_one_must_be_named(run, rule_file):
    path = rule_file("idle = threshold_rule(lambda band: 0, name='idle')")
    status, _, err = run("denoise", "--rules", path)
    assert status != 0
    assert "--method" in err
    assert_allclose(last_column(run("denoise", "--rules", path, "--method", "idle")[1]), X, atol=1e-6)


def test_table_has_a_column_for_each(run, rule_file):
    status, out, _ = run("table", "--trials", 2, "--rules", rule_file(), "--rule", "2*sigma")
    head, *rows = (line.split() for line in out.split("\n\n")[0].splitlines())
    assert (status, head[-2:]) == (0, ["two_sigma", "formula"])
    assert [row[-2] for row in rows] == [row[-1] for row in rows]


@pytest.mark.parametrize("command", ["denoise", "table", "app"])
@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ("1 +", "mine.py, line 7, raised SyntaxError"),
        ("import no_such_module", "mine.py, line 7, raised ModuleNotFoundError"),
        ("del two_sigma", "defines no rule"),
        ("twin = threshold_rule(abs, name='universal')", "that name is taken"),
    ],
)
def test_a_bad_file_gets_one_line(run, rule_file, command, more, cause, monkeypatch):
    monkeypatch.setattr("pesl1_core.cli.app._check_free", lambda *_: None)
    status, out, err = run(command, "--rules", rule_file(more))
    assert (status != 0, out, len(err.splitlines())) == (True, "", 1)
    assert cause in err
