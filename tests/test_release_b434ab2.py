"""What release b434ab2 added to the promises of the earlier two. This module never changes either.

It uses the public interface alone. All that this release added belongs to `adaptive`, whose numbers may
improve, so what it offers is pinned here, and its numbers are not.
"""

import csv
import inspect
import io
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from streamlit.testing.v1 import AppTest

import pesl1_core as core

ROOT = Path(__file__).parents[1]
CLEAN = core.make_signal("piece-regular")
NOISY = core.add_noise(CLEAN, 0.1, rng=0)
TIME = np.arange(1024)
GAPS = TIME % 50 == 7


def test_the_types_of_a_result_are_exported():
    spiky = core.denoise(np.where(TIME == 500, 900, NOISY))
    examples = {
        "Result": spiky,
        "Advice": spiky.advice[0],
        "Band": spiky.bands[0],
        "NoiseEstimate": spiky.noise,
        "Bandwidth": core.estimate_bandwidth(NOISY),
        "Projection": core.project_two_step([3.0, 0.2]),
        "Measurements": core.read_measurements("\n".join(map(str, NOISY)).encode()),
    }
    assert set(examples) <= set(core.__all__)
    assert [name for name, each in examples.items() if not isinstance(each, getattr(core, name))] == []


def test_the_error_band():
    result = core.denoise(NOISY)
    assert inspect.signature(result.interval).parameters["level"].default == 0.95
    (low, high), (inner_low, inner_high) = result.interval(), result.interval(level=0.5)
    assert np.all((low <= inner_low) & (inner_low <= inner_high) & (inner_high <= high))
    assert np.mean((low <= CLEAN) & (high >= CLEAN)) > 0.85


def test_filled_gaps():
    result = core.denoise(np.where(GAPS, np.nan, NOISY), nan_policy="fill")
    assert_array_equal(result.filled, GAPS)
    assert np.isfinite(result.signal).all()


def test_noise_that_the_caller_knows():
    sigma = np.linspace(3, 5, 1024)
    given = core.denoise(NOISY, sigma=sigma).noise
    assert given.kind == "given"
    assert_allclose(given.sigma, sigma)
    quiet = 4 * np.random.default_rng(1).standard_normal(2000)
    measured = core.denoise(NOISY, noise_sample=quiet)
    assert measured.sigma == pytest.approx(4, rel=0.1)
    assert not measured.noise.ambiguous
    assert len(measured.noise.tones) == 0


def test_a_batch_splits_into_results():
    first, second = core.denoise(np.array([NOISY, 2 * NOISY])).split()
    assert_allclose(first.signal, core.denoise(NOISY).signal)
    assert second.sigma == pytest.approx(2 * first.sigma)


def test_advice_applies_itself():
    (advice,) = core.denoise(np.where(TIME == 500, 900, NOISY)).advice
    assert advice.apply({"strength": 1.5}) == {"strength": 1.5, "spikes": True}


def command(*words):
    run = [sys.executable, "-m", "pesl1_core", *map(str, words)]
    output = subprocess.run(run, cwd=ROOT, capture_output=True, encoding="utf-8", check=True).stdout
    return list(csv.reader(io.StringIO(output)))


def test_the_added_flags_and_their_columns(tmp_path):
    file, quiet = tmp_path / "in.csv", tmp_path / "quiet.txt"
    cells = ["" if gap else f"{value:.3f}" for gap, value in zip(GAPS, NOISY, strict=True)]
    file.write_text("time,volts,error\n" + "".join(f"{i},{cell},4\n" for i, cell in enumerate(cells)))
    np.savetxt(quiet, 4 * np.random.default_rng(1).standard_normal(500))

    header, *rows = command("denoise", file, "--sigma-column", "error", "--interval", 0.95, "--fill")
    columns = dict(zip(header, zip(*rows, strict=True), strict=True))
    assert {"time", "volts", "volts_denoised", "volts_low", "volts_high", "volts_filled"} <= set(header)
    assert_array_equal(np.array(columns["volts_filled"], float), GAPS)
    for flags in (["--noise-rows", "900:1020"], ["--noise-file", quiet]):
        assert "volts_denoised" in command("denoise", file, "--column", "volts", *flags)[0]


def test_a_row_of_units_goes_into_the_header(tmp_path):
    rows = "".join(f"{i / 10},{value:.3f}\n" for i, value in enumerate(NOISY))
    (tmp_path / "in.csv").write_text("Time,Load\n(s),(kN)\n" + rows)
    assert command("denoise", tmp_path / "in.csv")[0] == ["Time (s)", "Load (kN)", "Load_denoised (kN)"]


LINKS = [
    ("app.py", "method=adaptive&interval=1"),
    ("pages/Lesson.py", "step=ball&radius=2.5&variant=3&goal=2&done=ball,ball-goal"),
    ("pages/Lesson.py", "step=level&vote=2"),
    ("pages/Your_data.py", "example=white&interval=1&fill=1&noise_from=10&noise_to=200"),
    ("pages/Your_data.py", "own=1&noise_from=10&noise_to=200&sigma=0.5"),
]


@pytest.mark.parametrize(("script", "query"), LINKS)
def test_a_link_with_the_added_parameters(script, query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=300)
    if script != "app.py":
        app.switch_page(script)
    given = dict(pair.split("=") for pair in query.split("&"))
    app.query_params.update(given)
    assert not app.run().exception
    assert "could not be used" not in "\n".join(str(getattr(node, "proto", "")) for node in app.main)
    assert dict(app.query_params).items() >= given.items()
