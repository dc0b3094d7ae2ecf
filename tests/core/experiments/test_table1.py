import numpy as np
import pandas as pd
import pytest

from pesl1_core import METHODS, reproduce_table
from pesl1_core.cli import main
from pesl1_core.experiments.latex import to_latex


def test_the_printed_table_is_reproduced():
    table = reproduce_table(300)
    printed = table.printed.copy()
    printed[table.rows.index(("heavy-sine", 0.3)), 0] = 17.77 - 20 * np.log10(3)  # the note's misprint
    for name, difference in zip(table.columns, (table.computed - printed).T, strict=True):
        cell, mean = (1.1, 0.4) if name == "three-sigma" else (0.5, 0.1)
        assert np.abs(difference).max() <= cell, name
        assert abs(difference.mean()) <= mean, name


def test_automatic_settings_reach_their_targets():
    targets = {"pes-wavelet": 18.7, "pes-pyramid": 19.35, "pes-multistage": 19.2, "pes-sure": 20.2}
    table = reproduce_table(40, settings="automatic", methods=list(targets))
    assert (table.computed.mean(axis=0)[1:] >= list(targets.values())).all()


@pytest.mark.parametrize(("shifts", "means"), [(1, [18.35, 18.52]), (10, [18.71, 19.16])])
def test_with_equal_shifts_sure_is_ahead_of_the_wavelet_method(shifts, means):
    table = reproduce_table(30, methods=["pes-wavelet", "rigrsure"], shifts=shifts)
    assert table.computed.mean(axis=0)[1:] == pytest.approx(means, abs=0.08)


def test_the_standard_error_is_that_of_a_chi_square():
    # 10 log10 of a chi-square with N degrees of freedom has the deviation (10 / ln 10) sqrt(2 / N).
    expected = 10 / np.log(10) * np.sqrt(2 / 1024) / np.sqrt(400)
    assert reproduce_table(400, methods=[]).standard_error.mean() == pytest.approx(expected, rel=0.05)


def test_progress_rises_to_one():
    seen = []
    reproduce_table(1, progress=seen.append)
    assert seen == sorted(seen)
    assert seen[-1] == 1


def test_command_prints_and_writes_the_seeded_table(tmp_path, capsys):
    assert main(["table", "--trials", "2", "--seed", "7", "-o", str(tmp_path / "t.csv")]) == 0
    expected = reproduce_table(2, 7).computed
    assert f"{expected[0, 1]:.2f} (17.27)" in capsys.readouterr().out
    assert pd.read_csv(tmp_path / "t.csv")["computed"].to_numpy() == pytest.approx(expected.ravel(), abs=1e-3)
    assert not np.allclose(expected, reproduce_table(2, 8).computed)


def test_the_csv_states_all_that_is_needed_to_compute_it_again(tmp_path):
    flags = "--trials 2 --seed 7 --settings automatic --shifts 3 --with-settings"
    assert main(["table", *flags.split(), "-o", str(tmp_path / "t.csv")]) == 0
    cells = pd.read_csv(tmp_path / "t.csv")
    [stated] = cells[["trials", "seed", "settings", "shifts"]].drop_duplicates().to_dict("records")
    assert stated == {"trials": 2, "seed": 7, "settings": "automatic", "shifts": 3}
    assert list(cells["label"][:3]) == ["Input", "PES-ℓ1 pyramid", "PES-ℓ1 wavelet"]
    assert list(cells["difference"]) == pytest.approx(list(cells["computed"] - cells["printed"]), abs=1e-9)


def test_the_latex_shows_its_settings_and_every_label_in_ascii():
    latex = reproduce_table(1, 7, settings="automatic", methods=["block-js", "pes-sure"], shifts=3).to_latex()
    assert "over 1 trial, with seed 7, automatic settings and equal shifts (3)." in latex
    assert all(words in latex for words in ("James--Stein", r"PES-$\ell_1$", "tilted cone"))
    assert all(to_latex(method.label).isascii() for method in METHODS.values())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--trials", "0"], "trials"),
        (["--seed", "-1"], "seed"),
        (["--shifts", "0"], "shifts"),
        (["--with-settings"], "-o"),
        (["--trials", "1", "-o", "no/t.csv"], "t.csv"),
    ],
)
def test_command_fails_in_one_line(arguments, cause, capsys):
    assert main(["table", *arguments]) == 1
    assert cause in capsys.readouterr().err.splitlines()[-1]
