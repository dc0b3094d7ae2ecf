import re

import pytest

from pesl1_core import METHODS, add_noise, denoise, make_signal, reproduce_table, snr
from pesl1_core.experiments.table1 import NOTE_METHODS


def tables(app):
    bodies = [element.proto.body for element in app.get("html") if "<table>" in element.proto.body]
    return [[re.findall("<td>(.*?)</td>", row) for row in body.split("<tr>")[2:]] for body in bodies]


def test_the_ranking_is_the_librarys(open_app):
    clean = make_signal("bumps")
    noisy = add_noise(clean, 0.2, rng=5)
    labels = {name: method.label for name, method in METHODS.items()} | {"formula": "Formula θ = 2*sigma"}
    scores = sorted(((snr(clean, denoise(noisy, m).signal), labels[m]) for m in METHODS), reverse=True)
    app = open_app("Compare", signal="bumps", noise=20, seed=5, methods=",".join(METHODS))
    rows = [row[:3] for row in tables(app)[1]]  # the first lists what a formula knows
    assert sorted(rows, key=lambda row: int(row[1])) == [
        [label, str(rank), f"{score:.2f} dB"] for rank, (score, label) in enumerate(scores, 1)
    ]
    assert [row[0] for row in rows[:2]] == ["PES-ℓ1 wavelet", "PES-ℓ1 pyramid"]


@pytest.mark.parametrize("method", METHODS)
def test_every_method_has_its_sweeps(open_app, live, method):
    assert len(live(open_app("Compare", method=method, methods=method, signal="ecg")).charts) == 5


def test_no_method_chosen(open_app):
    assert "at least one" in open_app("Compare", methods="").info[0].value


@pytest.mark.parametrize(("settings", "extra"), [("authors", []), ("automatic", ["pes-multistage"])])
def test_the_table_is_the_librarys(open_app, settings, extra):
    expected = reproduce_table(10, 3, settings=settings, methods=[*NOTE_METHODS, *extra])
    means, rows, whole = tables(open_app("Table", seed=3, settings=settings, extra=",".join(extra)))
    assert [row[2].split()[0] for row in means] == [f"{mean:.2f}" for mean in expected.computed.mean(axis=0)]
    assert rows[0][:2] == ["blocks 10 %", "17.27"]
    assert whole[0][2] == f"{expected.computed[0, 1]:.2f} (17.27)"


def test_the_errata_carry_their_evidence(open_app):
    errata = open_app("Table").markdown[-1].value
    assert len(errata.splitlines()) == 7
    assert all(
        figure in errata for figure in ("19.68", "19.34", "9.20", "8.23", "(1.07, 0)", "(1.5, 0)", "32.58")
    )


def test_with_equal_shifts_the_table_page_ranks_sure_above_the_wavelet_method(open_app):
    def means(app):
        return {row[0]: float(row[2].split()[0]) for row in tables(app)[0]}

    app = open_app("Table")
    assert "19.68" in app.caption[-1].value
    notes, equal = means(app), means(open_app("Table", equal_shifts=10))
    assert notes["SURE threshold"] < notes["PES-ℓ1 wavelet"] == equal["PES-ℓ1 wavelet"]
    assert equal["PES-ℓ1 wavelet"] < equal["SURE threshold"] < equal["PES-ℓ1 pyramid"]


def test_by_hand_is_offered_only_when_a_link_names_it(open_app):
    def offered(page, **query):
        app = open_app(page, **query)
        assert not app.warning
        return [option for each in (*app.pills, *app.selectbox) for option in each.options].count("By hand")

    assert offered("Compare") == offered("Table") == 0
    assert offered("Compare", methods="manual", method="manual") == 2
    assert offered("Table", column="manual") == 1


def test_the_table_explains_each_mean_that_is_beyond_chance(open_app):
    text = " ".join(block.value for block in open_app("Table").markdown)
    assert "standard errors off. One of its 18 printed values is a misprint" in text
    assert "standard errors off. The authors' transform" in text
