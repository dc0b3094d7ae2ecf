import csv
import io

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.stats import ttest_rel

from pesl1_core import SIGNALS, add_noise, denoise, make_signal, snr, threshold_rule
from pesl1_core.experiments.contest import Verdict, paired_lead, run_contest, to_csv


def test_the_lead_and_its_interval_are_those_of_a_paired_t_test():
    clean = make_signal("cusp")
    draws = add_noise(np.tile(clean, (12, 1)), 0.2, [4, SIGNALS.index("cusp")])
    ours, theirs = ([snr(clean, denoise(x, m).signal) for x in draws] for m in ("rigrsure", "pes-wavelet"))
    contest = run_contest(["pes-wavelet", "rigrsure"], ["cusp"], 0.2, draws=12, seed=4)
    assert contest.mean("rigrsure") == pytest.approx(np.mean(ours))
    expected = np.mean(ours) - np.mean(theirs), *ttest_rel(ours, theirs).confidence_interval(0.95)
    assert contest.lead("rigrsure", "pes-wavelet") == pytest.approx(expected)


def test_equal_methods_get_a_verdict_one_time_in_twenty():
    verdicts = [paired_lead(row).verdict for row in np.random.default_rng(0).normal(size=(4000, 10))]
    for verdict in (Verdict.BETTER, Verdict.WORSE):
        assert verdicts.count(verdict) / 4000 == pytest.approx(0.025, abs=0.008)


def test_the_verdicts_on_plain_cases():
    entrants = [threshold_rule("ball(sum(abs(w))/(K+1))"), threshold_rule("0", name="idle"), "pes-wavelet"]
    contest = run_contest(entrants, ["heavy-sine"], draws=5)
    assert contest.lead("formula", "pes-wavelet").verdict == "cannot tell"  # it is the same rule
    assert contest.lead("idle", "pes-wavelet").verdict == "worse"
    assert contest.lead("pes-wavelet", "idle").verdict == "better"


def test_unequal_terms_are_seen_and_can_be_made_equal():
    methods = ["pes-wavelet", "universal", "pes-pyramid"]
    own = run_contest(methods, ["piece-regular"], draws=3)
    assert own.shifts == {"pes-wavelet": 10, "universal": 1, "pes-pyramid": None}
    assert (own.has_equal_shifts(), own.has_equal_levels()) == (False, False)
    equal = run_contest(methods, ["piece-regular"], draws=3, shifts=10, same_level=True)
    assert (equal.has_equal_shifts(), equal.has_equal_levels()) == (True, True)
    assert_array_equal(equal.snr[:, [0, 2]], own.snr[:, [0, 2]])


def test_a_signal_has_the_same_draws_alone_and_among_the_six():
    shares = []
    six = run_contest(["universal", "three-sigma"], draws=3, progress=shares.append)
    assert len(six.signals) == 6
    assert six.mean("universal", "cusp") == run_contest(["universal"], ["cusp"], draws=3).mean("universal")
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_the_csv_has_every_signal_and_keeps_the_formula_as_text():
    contest = run_contest(["universal", threshold_rule("max(sigma, 1)", label="=1+1")], draws=3)
    rows = list(csv.DictReader(io.StringIO(to_csv([contest], "universal"))))
    assert len(rows) == 2 * 7
    last, lead = rows[-1], contest.lead("formula", "universal")
    assert (last["label"], last["verdict"], last["draws"], last["shifts"]) == (
        "'=1+1",
        lead.verdict,
        "3",
        "10",
    )
    assert [float(last[key]) for key in ("difference", "low", "high")] == pytest.approx(lead, abs=5e-4)
