import csv
import io
import subprocess
import sys

import numpy as np
import pytest
import scipy.signal
import soundfile

from pesl1_core import METHODS, denoise
from pesl1_core.cli import main
from pesl1_files.writing import write_atomically

N = 64
A, B = np.random.default_rng(3).normal(size=(2, N)) + np.sin(np.arange(N) / 6)


@pytest.fixture
def run(capsysbinary):
    def run(*arguments):
        status = main(["denoise", *map(str, arguments)])
        out, err = capsysbinary.readouterr()
        return status, list(csv.reader(io.StringIO(out.decode()))), err.decode()

    return run


@pytest.fixture
def scope(tmp_path):
    path = tmp_path / "scope.csv"
    lines = [f"{i / 100:.3f};{A[i]};{B[i]}".replace(".", ",") for i in range(N)]
    path.write_text("\n".join(["Scope 1", "x-axis;1;2", "s;V;V", *lines]))
    return path


def numbers(rows, column):
    return np.array([float(row[column] or "nan") for row in rows[1:]])


def test_every_signal_column_at_full_precision(run, scope):
    status, rows, err = run(scope)
    assert (status, rows[0]) == (0, ["x-axis (s)", "1 (V)", "1_denoised (V)", "2 (V)", "2_denoised (V)"])
    assert [row[0] for row in rows[1:3]] == ["0.000", "0.010"]
    for column, expected in enumerate([A, denoise(A).signal, B, denoise(B).signal], start=1):
        np.testing.assert_array_equal(numbers(rows, column), expected)
    assert "separator semicolon; decimal comma; header on line 2; skipped line 1" in err


@pytest.mark.parametrize("method", METHODS)
def test_every_method(run, scope, method):
    _, rows, _ = run(scope, "--column", 3, "--method", method)
    np.testing.assert_array_equal(numbers(rows, 2), denoise(B, method).signal)


def test_options_reach_the_method(run, scope):
    _, rows, _ = run(scope, "--method", "universal", "--level", 2, "--wavelet", "haar", "--gamma", 0.5)
    np.testing.assert_array_equal(
        numbers(rows, 2), denoise(A, "universal", level=2, wavelet="haar", gamma=0.5).signal
    )


def test_a_number_counts_columns_even_where_names_are_numbers(run, scope):
    _, rows, err = run(scope, "--column", 2)
    np.testing.assert_array_equal(numbers(rows, 1), A)
    assert "The one named '2' is number 3" in err


def test_missing_cells_stay_missing(run, tmp_path):
    path = tmp_path / "gaps.csv"
    path.write_text("t,v\n" + "".join(f"{i},{'' if i == 9 else A[i]}\n" for i in range(N)))
    _, rows, err = run(path, "--column", "v")
    expected = denoise(np.where(np.arange(N) == 9, np.nan, A), nan_policy="omit").signal
    np.testing.assert_allclose(numbers(rows, 2), expected, atol=1e-6)
    assert rows[10] == ["9", "", ""]
    assert "Missing cells: 1" in err


def test_names_and_labels_are_never_formulas(run, tmp_path):
    path = tmp_path / "names.csv"
    path.write_text('@id,"=SUM(A1,""x"")"\n' + "".join(f"=cmd|{i}x,{-abs(A[i])}\n" for i in range(N)))
    _, rows, _ = run(path)
    assert rows[0] == ["'@id", '\'=SUM(A1,"x")', '\'=SUM(A1,"x")_denoised']
    assert rows[1][:2] == ["'=cmd|0x", str(-abs(A[0]))]


def test_dates_are_written_as_they_came(run, tmp_path):
    path = tmp_path / "log.txt"
    path.write_text(
        "Date\tTime\tv\n" + "".join(f"18.08.21\t14:00:{i // 2:02},{i % 2 * 5}\t{A[i]}\n" for i in range(N))
    )
    _, rows, _ = run(path)
    assert (rows[0][:2], rows[2][:2]) == (["Date", "Time"], ["18.08.21", "14:00:00,5"])


@pytest.mark.parametrize(("depth", "bits"), [("PCM_U8", 8), ("PCM_16", 16), ("PCM_24", 24)])
def test_wav_keeps_its_rate_and_depth_and_never_wraps(run, tmp_path, depth, bits):
    source, target = tmp_path / "in.wav", tmp_path / "out.WAV"
    square = np.where(np.arange(512) // 64 % 2, -1.0, 1.0)
    soundfile.write(source, np.column_stack([square, np.resize(A, 512) / 5]), 22050, depth)
    before = soundfile.read(source)[0]
    status, _, err = run(source, "--column", 1, "--method", "pes-wavelet", "--level", 3, "-o", target)
    expected = denoise(before[:, 0], "pes-wavelet", level=3).signal
    after, rate = soundfile.read(target)
    assert (status, rate, soundfile.info(target).subtype) == (0, 22050, depth)
    assert expected.max() > 1
    assert "clipped" in err
    np.testing.assert_allclose(after[:, 0], np.clip(expected, -1, 1), atol=2.0 ** (1 - bits))
    np.testing.assert_array_equal(after[:, 1], before[:, 1])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["nowhere.csv"], "No such file"),
        (["."], "directory"),
        (["short.csv"], "at least 16"),
        (["scope.csv", "--column", "1"], "is the axis"),
        (["scope.csv", "--column", "volts"], "from: 2 '1', 3 '2'"),
        (["scope.csv", "--method", "pes-wavelet", "--level", "40"], "level"),
        (["scope.csv", "--method", "universal", "--iterations", "3"], "no option --iterations"),
        (["scope.csv", "-o", "scope.csv"], "never overwritten"),
        (["scope.csv", "-o", "link.csv"], "never overwritten"),
        (["scope.csv", "-o", "out.wav"], "Only sound"),
        (["scope.csv", "-o", "out.xlsx"], "cannot be written"),
        (["scope.csv", "--noise-rows", "1:10"], "too short"),
        (["scope.csv", "--noise-rows", "1:65"], "only 64 data rows"),
        (["scope.csv", "--noise-rows", "1:64", "--sigma", "1"], "--noise-rows and --sigma"),
        (["scope.csv", "--noise-file", "short.csv"], "needs a column for each"),
        (["scope.csv", "--noise-file", "short.csv", "-o", "short.csv"], "never overwritten"),
        (["scope.csv", "--noise-file", "nowhere.csv"], "nowhere.csv: No such file"),
        (["scope.csv", "--sigma-column", "3"], "The error bars are column '2'"),
        (["scope.csv", "--sigma-column", "3", "--column", "3"], "both a signal and error bars"),
        (["scope.csv", "--sigma-column", "2", "--sigma-column", "3"], "no signal beside"),
        (["scope.csv", "--interval", "95"], "such as 0.95"),
        (["scope.csv", "--interval", "0.9", "--method", "universal"], "--interval needs --method adaptive"),
        (["scope.csv", "-o", "nowhere/out.csv"], "no such folder"),
    ],
)
def test_bad_input_gives_one_line_and_changes_nothing(run, scope, monkeypatch, arguments, cause):
    monkeypatch.chdir(scope.parent)
    (scope.parent / "short.csv").write_text("1.5\n0.5\n2.5\n")
    (scope.parent / "link.csv").hardlink_to(scope)
    before = {path: path.read_bytes() for path in scope.parent.iterdir()}
    status, rows, err = run(*arguments)
    assert (status, rows, len(err.splitlines())) == (1, [], 1)
    assert cause in err
    assert {path: path.read_bytes() for path in scope.parent.iterdir()} == before


def test_a_failed_write_leaves_the_old_file(tmp_path):
    def chunks():
        yield b"half"
        raise OSError(28, "No space left on device")

    path = tmp_path / "out.csv"
    path.write_text("old")
    with pytest.raises(OSError, match=r"out\.csv"):
        write_atomically(path, chunks())
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("out.csv", "old")]


def test_standard_input_without_streamlit(scope, request):
    script = "import sys, pesl1_core.cli as c; assert 'pyarrow' not in sys.modules; c.main(['denoise', '-'])"
    command = [sys.executable, "-c", script + "; assert 'streamlit' not in sys.modules"]
    done = subprocess.run(command, input=scope.read_bytes(), capture_output=True, cwd=request.config.rootpath)
    assert done.returncode == 0, done.stderr
    assert len(done.stdout.splitlines()) == N + 1


def test_advice_comes_as_flags_that_work_with_the_files_rate(run, tmp_path):
    t = np.arange(2000) / 500
    x = np.sin(t) + 0.5 * np.sin(2 * np.pi * 60 * t) + np.random.default_rng(0).normal(0, 0.05, t.size)
    x[777] += 9
    np.savetxt(
        path := tmp_path / "hum.csv", np.c_[1000 * t, x], delimiter=",", header="time (ms),v", comments=""
    )
    err = run(path)[2]
    assert "Try --hum 60." in err
    assert "Try --spikes." in err
    _, rows, err = run(path, "--hum", 60, "--spikes")
    assert np.std(numbers(rows, 2) - np.sin(t)) < 0.02
    assert "Try" not in err


def test_advice_on_a_tone_names_a_rate_if_the_file_has_none(run, tmp_path):
    n = np.arange(1500)
    x = np.sin(n / 90) + 0.5 * np.sin(2 * np.pi * 0.12 * n) + np.random.default_rng(0).normal(0, 0.05, n.size)
    np.savetxt(path := tmp_path / "bare.txt", x)
    assert "Try --hum 0.12 --rate 1." in run(path)[2]
    _, rows, _ = run(path, "--hum", 0.12, "--rate", 1)
    assert np.std(numbers(rows, 1) - np.sin(n / 90)) < 0.02


def test_hum_without_a_rate_names_the_flag(run, tmp_path):
    np.savetxt(tmp_path / "bare.txt", A)
    assert "Add --rate" in run(tmp_path / "bare.txt", "--hum", 50)[2]


def test_uneven_times_are_used(run, tmp_path):
    t = np.cumsum(np.random.default_rng(1).exponential(size=N))
    np.savetxt(tmp_path / "uneven.csv", np.c_[t, A], delimiter=",", header="time,v", comments="")
    np.testing.assert_allclose(numbers(run(tmp_path / "uneven.csv")[1], 2), denoise(A, positions=t).signal)


def table(path, **columns):
    np.savetxt(path, np.c_[*columns.values()], delimiter=",", header=",".join(columns), comments="")
    return path


T = np.arange(400)
NOISES = np.random.default_rng(4).normal(size=(4, 400)) * [[0.1], [0.3], [0.1], [0.3]]
U, V = np.where(T >= 150, np.sin(T / 10), 0) + NOISES[:2]


def test_a_stretch_of_each_column_is_its_noise_sample(run, tmp_path):
    _, rows, err = run(table(tmp_path / "run.csv", t=T, u=U, v=V), "--noise-rows", "11:140")
    np.testing.assert_array_equal(numbers(rows, 2), denoise(U, noise_sample=U[10:140]).signal)
    np.testing.assert_array_equal(numbers(rows, 4), denoise(V, noise_sample=V[10:140]).signal)
    assert "rows 11 to 140 of column 'v'" in err


@pytest.mark.parametrize("blank", [{"v": NOISES[3], "u": NOISES[2]}, {"a": NOISES[2], "b": NOISES[3]}])
def test_a_noise_file_is_matched_by_name_or_else_in_order(run, tmp_path, blank):
    path = table(tmp_path / "run.csv", t=T, u=U, v=V)
    _, rows, _ = run(path, "--noise-file", table(tmp_path / "blank.csv", t=T, **blank))
    np.testing.assert_array_equal(numbers(rows, 2), denoise(U, noise_sample=NOISES[2]).signal)
    np.testing.assert_array_equal(numbers(rows, 4), denoise(V, noise_sample=NOISES[3]).signal)


@pytest.mark.parametrize(
    ("blank", "cause"),
    [
        ({"time (s)": T / 50, "u (V)": NOISES[2]}, "50 samples a second and the input 100"),
        ({"time (s)": T / 100, "u (mV)": NOISES[2]}, "is in 'V', but its noise is in 'mV'"),
    ],
)
def test_a_noise_file_at_another_rate_or_in_another_unit_is_refused(run, tmp_path, blank, cause):
    path = table(tmp_path / "run.csv", **{"time (s)": T / 100, "u (V)": U})
    status, _, err = run(path, "--noise-file", table(tmp_path / "blank.csv", **blank))
    assert status == 1
    assert cause in err


def test_error_bars_a_band_and_filled_gaps(run, tmp_path):
    bars, is_gap = np.where(T % 5, 0.05, 0.5), (T > 200) & (T < 211)
    x = np.where(is_gap, np.nan, np.sin(T / 30) + 10 * bars * NOISES[0])
    path = table(tmp_path / "run.csv", t=T, v=x, error=bars)
    _, rows, err = run(path, "--sigma-column", "error", "--fill", "--interval", 0.9)
    assert rows[0] == ["t", "v", "v_denoised", "v_low", "v_high", "v_filled"]
    result = denoise(x, sigma=bars, nan_policy="fill")
    for column, expected in enumerate([x, result.signal, *result.interval(0.9), is_gap], start=1):
        np.testing.assert_array_equal(numbers(rows, column), expected)
    assert np.abs(numbers(rows, 2) - np.sin(T / 30))[is_gap].max() < 0.1
    assert "filled with estimates: 10" in err


def test_an_ambiguous_result_is_said_to_be_so(run, tmp_path):
    rough = scipy.signal.lfilter([1], [1, -0.7], np.random.default_rng(0).normal(size=2000))
    path = table(tmp_path / "rough.csv", v=rough)
    lines = run(path)[2].splitlines()
    (warning,) = [line for line in lines if "cannot tell" in line]
    offered = [line.split("--noise ")[1].split()[0] for line in lines if "% likely" in line]
    assert offered == [each.options["noise"] for each in denoise(rough).noise.alternatives] != []
    assert "--noise-rows" in warning
    assert "cannot tell" not in run(path, "--sigma", 0.1)[2]


@pytest.mark.parametrize("flags", [["--sigma", "2"], ["--period", "360"], ["--sigma-column", "error"]])
def test_what_is_in_one_columns_units_is_not_given_to_several_in_silence(tmp_path, capsys, flags):
    rng, file = np.random.default_rng(0), tmp_path / "tensile.csv"
    table = np.c_[np.arange(200), rng.normal(size=(200, 2)) * [1e3, 1e-3], rng.uniform(1, 2, 200)]
    table[5, 3] = np.nan
    np.savetxt(file, table, delimiter=",", header="time,force,strain,error", comments="")
    for columns, is_warned in (([], True), (["--column", "force"], False)):
        assert not main(["denoise", str(file), "-o", str(tmp_path / "out.csv"), *flags, *columns])
        assert (f"columns get the same {flags[0]}" in capsys.readouterr().err) == is_warned
