"""The notebook of exercises, run by Jupyter as a student gets it and with the solutions filled in."""

import inspect
import re
import runpy
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

from pesl1_core import project_l1_ball
from pesl1_core.experiments.exercises import EXERCISES, NotYet, check
from pesl1_ui.course.notebook import notebook

SOLVED = runpy.run_path(str(Path(__file__).with_name("solutions.py")))


def outputs(book, **options):
    NotebookClient(book, timeout=300, startup_timeout=300, **options).execute()
    return [output for cell in book.cells for output in cell.get("outputs", [])]


@pytest.fixture
def book(monkeypatch, tmp_path):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    book = nbformat.reads(notebook(), as_version=4)
    nbformat.validate(book)
    return book


def test_every_check_passes_with_the_solutions(book):
    for cell in book.cells:
        if name := re.match(r"def (\w+)", cell.source):
            cell.source = inspect.getsource(SOLVED[name[1]]) + cell.source.splitlines()[-1]
    printed = "".join(output.text for output in outputs(book))
    assert re.findall(r"✓ (\w+)", printed) == list(EXERCISES)
    scores = {name: float(score) for name, score in re.findall(r"(\S+) +([\d.]+) dB", printed)}
    assert scores["yours"] > scores["noisy"] + 3
    assert len(re.findall(r"\): (?:better|worse|cannot tell)\n", printed)) == 6


def test_every_check_fails_without_them(book):
    shown = [line for output in outputs(book, allow_errors=True) for line in output.get("traceback", [])]
    assert re.findall(r"✗ (\w+), .* not written yet", "\n".join(shown)) == list(EXERCISES)


def test_the_students_copy_holds_no_line_of_a_solution(book):
    text = "\n".join(cell.source for cell in book.cells)
    for name in EXERCISES:
        signature, *body = inspect.getsource(SOLVED[name]).splitlines()
        assert signature in text
        assert [line for line in body if line.strip() and line.strip() in text] == []


def never_inside(w, d):
    mu = np.sort(np.abs(w))[::-1]
    return SOLVED["soft"](w, ((mu.cumsum() - d) / np.arange(1, len(w) + 1)).max())


def level_with(factor):
    def choose_level(x, sigma):
        return SOLVED["choose_level"](x, sigma * np.sqrt(factor / 2))

    return choose_level


@pytest.mark.parametrize(
    ("name", "attempt", "hint"),
    [
        ("soft", lambda w, theta: w * (abs(w) > theta), r"gave \[5, -3, 0\].*\[3, -1, 0\].\n.*hard thresh"),
        ("soft", lambda w, theta: None, "`return` missing"),
        ("soft", lambda w, theta: np.multiply(w, 0, out=w), "Work on a copy"),
        ("soft", lambda w, theta: "three", "not an array"),
        ("haar_step", lambda x: ((x[::2] + x[1::2]) / 2, (x[::2] - x[1::2]) / 2), "√2, not by 2"),
        ("haar_step", lambda x: (x[:-1] + x[1:], x[::2]), "do not overlap"),
        ("haar_merge", lambda low, w: np.append(low + w, low - w) / np.sqrt(2), "Interleave"),
        ("project_ball", never_inside, "inside the ball"),
        ("two_steps", lambda w: w - np.sign(w) * abs(w).sum() / (len(w) + 1), "second step"),
        ("two_steps", lambda w: project_l1_ball(w, abs(w).mean()).point, r"K \+ 1"),
        ("choose_level", lambda x, sigma: SOLVED["choose_level"](x, sigma) - 1, "counts from 0"),
        ("choose_level", level_with(3), "2σ², no more"),
        ("choose_level", level_with(1.5), "2σ², no less"),
        ("pes_wavelet", lambda x, level, shifts: SOLVED["pes_wavelet"](x, level, 1), "One shift works"),
        ("softer", lambda w, theta: w, "one of the names soft,"),
    ],
)
def test_a_common_slip_gets_its_own_hint(name, attempt, hint):
    attempt.__name__ = name
    with pytest.raises(NotYet, match=hint):
        check(attempt)


def test_a_students_own_error_keeps_its_traceback_and_names_the_case():
    def soft(w, theta):
        return w[7]

    with pytest.raises(IndexError, match=r"in soft\(\[5, -3, 1\], 2\)"):
        check(soft)
