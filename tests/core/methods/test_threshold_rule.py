"""A rule of the caller's own: a function from a band to θ."""

import pickle

import numpy as np
import pytest
import pywt
from numpy.testing import assert_allclose, assert_array_equal

from pesl1_core import METHODS, add_noise, denoise, make_signal, reproduce_table, threshold_rule

NOISY = add_noise(1000 * make_signal("bumps", 512), 0.1, rng=0) + 5e4


@threshold_rule
def two_sigma(band):
    """Twice the noise.

    More words."""
    return 2 * band.sigma


@pytest.mark.parametrize("mode", ["soft", "hard"])
@pytest.mark.parametrize(
    ("boundary", "extension"), [("symmetric", "symmetric"), ("periodic", "periodization")]
)
@pytest.mark.parametrize(("wavelet", "n"), [("haar", 512), ("db2", 512), ("sym8", 512), ("bior4.4", 480)])
def test_a_constant_threshold_and_one_shift_is_pywavelets(wavelet, n, boundary, extension, mode):
    x, theta = NOISY[:n], 700.0
    low, *details = pywt.wavedec(x, wavelet, extension, level=3)
    expected = pywt.waverec([low, *(pywt.threshold(w, theta, mode) for w in details)], wavelet, extension)
    rule = threshold_rule(lambda band: theta, mode=mode)
    result = denoise(x, rule, wavelet=wavelet, level=3, shifts=1, boundary=boundary)
    assert_allclose(result.signal, expected[:n], rtol=0, atol=1e-6)
    assert [band.threshold for band in result.bands] == [theta] * 3


def test_the_rule_sees_each_band_in_the_callers_units():
    seen = []
    rule = threshold_rule(lambda band: seen.append(band) or 0)
    denoise(NOISY, rule, wavelet="db2", level=2, shifts=1, sigma=40)
    _, coarse, fine = pywt.wavedec(NOISY, "db2", "symmetric", level=2)
    for band, expected, index in zip(seen, (fine, coarse), (1, 2), strict=True):
        assert_allclose(band.coefficients, expected, atol=1e-7)
        assert (band.sigma, band.size, band.index, band.signal_size) == (40, expected.size, index, 512)


def test_a_threshold_for_each_coefficient_gives_the_garrote():
    garrote = threshold_rule(lambda band: 700**2 / np.maximum(np.abs(band.coefficients), 1e-9))
    low, *details = pywt.wavedec(NOISY, "db2", level=3)
    expected = pywt.waverec([low, *(pywt.threshold(w, 700, "garrote") for w in details)], "db2")
    result = denoise(NOISY, garrote, wavelet="db2", level=3, shifts=1)
    assert_allclose(result.signal, expected, atol=1e-6)
    assert result.bands[-1].mode == "varying"
    assert_allclose(result.bands[-1].after, pywt.threshold(details[0], 700, "garrote"), atol=1e-6)


def test_the_notes_rule_written_outside_is_the_notes_method():
    """So a rule gets the note's transform by default, with all ten shifts."""

    def ball(band):
        mu = np.sort(np.abs(band.coefficients))[::-1]
        return ((mu.cumsum() - mu.sum() / (band.size + 1)) / np.arange(1, band.size + 1)).max()

    assert_allclose(
        denoise(NOISY, threshold_rule(ball)).signal, denoise(NOISY, "pes-wavelet").signal, atol=1e-6
    )


def test_a_rule_and_its_formula_give_the_same_numbers():
    assert_array_equal(denoise(NOISY, two_sigma).signal, denoise(NOISY, "formula", rule="2*sigma").signal)


def test_a_rule_has_a_name_a_label_and_a_summary():
    assert (two_sigma.name, two_sigma.label, two_sigma.summary) == (
        "two_sigma",
        "Two sigma",
        "Twice the noise.",
    )
    assert denoise(NOISY, two_sigma).method == "two_sigma"
    assert "two_sigma" not in METHODS


def in_band_2(answer):
    def fickle(band):
        return answer(band) if band.index == 2 else 1.0

    return threshold_rule(fickle)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (lambda band: 1 / 0, r"raised ZeroDivisionError at line \d+"),
        (lambda band: band.sgima, "raised AttributeError"),
        (lambda band: -3, "gave θ = -3,"),
        (lambda band: np.nan, "gave θ = NaN"),
        (lambda band: band.coefficients, "gave θ = -"),
        (lambda band: [1.0, 2.0], r"returned the shape \(2,\)"),
        (lambda band: np.ones((band.size, 1)), "returned the shape"),
        (lambda band: None, "returned nothing"),
        (lambda band: "3", "returned str"),
        (lambda band: 1j, "returned complex"),
        (lambda band: band.coefficients > 0, "returned ndarray values"),
        (lambda band: band.coefficients.sort(), "raised ValueError.*read-only"),
    ],
)
def test_a_bad_answer_names_the_rule_and_the_band(answer, cause):
    with pytest.raises(ValueError, match=f"In band w2, the rule fickle {cause}"):
        denoise(NOISY, in_band_2(answer), level=3)


def test_a_rule_that_forces_its_way_in_still_alters_nothing():
    def vandal(band):
        owner = band.coefficients.base
        owner.flags.writeable = True
        owner[...] = 0
        return 0.0

    assert_allclose(denoise(NOISY, threshold_rule(vandal)).signal, NOISY, atol=1e-4)


def test_the_bands_hold_the_thresholds_that_were_used():
    answers = iter(range(1, 100))
    result = denoise(NOISY, threshold_rule(lambda band: float(next(answers))), level=3, shifts=1)
    assert [band.threshold for band in result.bands] == [1, 2, 3]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: denoise(NOISY, lambda band: 1), "Put @threshold_rule above it"),
        (lambda: threshold_rule(3), "a function of a band or a formula"),
        (lambda: threshold_rule(mode="firm"), "soft, hard"),
        (lambda: threshold_rule(colour="red"), "no setting 'colour'"),
        (lambda: threshold_rule(abs, name="a,b"), "may hold letters"),
        (
            lambda: reproduce_table(2, methods=["universal", threshold_rule("1", name="universal")]),
            "is taken",
        ),
        (lambda: denoise(NOISY, two_sigma).interval(), "two_sigma gives no interval"),
    ],
)
def test_misuse_says_what_to_do(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_a_rule_is_a_column_of_the_table():
    same = threshold_rule("sigma*sqrt(2*log(K))", wavelet="sym4", level=5, shifts=1)
    table = reproduce_table(2, methods=["universal", same, two_sigma])
    assert table.columns == ("input", "universal", "formula", "two_sigma")
    assert_allclose(table.computed[:, 2], table.computed[:, 1])
    assert np.isnan(table.printed[:, 2:]).all()
    assert "Formula θ = sigma*sqrt(2*log(K))" in table.to_csv(with_settings=True)


@pytest.mark.parametrize("rule", [two_sigma, threshold_rule("sigma/j", mode="hard"), METHODS["rigrsure"]])
def test_a_rule_can_be_sent_to_another_process(rule):
    assert_array_equal(denoise(NOISY, pickle.loads(pickle.dumps(rule))).signal, denoise(NOISY, rule).signal)
