"""What every registered method must do, and a rule from a file outside the package too."""

import dataclasses
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pesl1_core import METHODS, add_noise, denoise, make_signal, rule_files, snr

pytestmark = [pytest.mark.parametrize("method", [*METHODS, "two_sigma"]), pytest.mark.filterwarnings("error")]


@pytest.fixture(autouse=True)
def _outside_rule(method, request):
    if method not in METHODS:
        rule_files.load(request.getfixturevalue("rule_file")())


def noisy(n=256, name="piece-regular", fraction=0.1):
    return add_noise(make_signal(name, n), fraction, rng=n)


@pytest.mark.parametrize("n", [16, 17, 31, 100, 151, 1021, 75_000])
def test_any_length_comes_back(method, n):
    signal = denoise(noisy(n), method).signal
    assert signal.shape == (n,)
    assert signal.dtype == np.float64
    assert np.isfinite(signal).all()


def test_removes_noise_from_a_smooth_signal(method):
    clean = np.sin(np.linspace(0, 9, 2000))
    x = add_noise(clean, 0.3, rng=1)
    assert snr(clean, denoise(x, method).signal) > snr(clean, x) + 8


@pytest.mark.parametrize(
    "convert",
    [
        list,
        lambda x: x.astype(np.int16),
        lambda x: x.astype(np.float32),
        lambda x: np.frombuffer(x.tobytes()),
        lambda x: pd.Series(x, index=np.arange(x.size)[::-1]),
        lambda x: x.repeat(2)[::2],
    ],
    ids=["list", "int16", "float32", "read-only", "series", "strided"],
)
def test_containers_give_the_same_result(method, convert):
    x = np.round(700 * noisy())  # exact in every type, and with a range beyond int16's maximum
    assert_array_equal(denoise(convert(x), method).signal, denoise(x, method).signal)


def test_input_is_untouched_and_not_kept(method):
    x = noisy()
    result, expected = denoise(x, method), denoise(noisy(), method)
    assert_array_equal(x, noisy())
    x[:] = 0
    assert result.sigma == expected.sigma
    assert_array_equal(result.bands[0].before, expected.bands[0].before)


@pytest.mark.parametrize("options", [{}, {"sigma": 0.5}])
def test_a_row_of_a_batch_gives_what_it_gives_alone(method, options):
    names = ["blocks", "cusp", "doppler", "ecg", "heavy-sine"]
    rows = np.array([*(noisy(200, name, 0.03 * (i + 1)) for i, name in enumerate(names)), np.full(200, 3.0)])
    batch = denoise(rows, method, **options)
    assert len(batch.bands) == len(rows)
    for i, row in enumerate(rows):
        alone = denoise(row, method, **options)
        assert_allclose(batch.signal[i], alone.signal, rtol=0, atol=1e-10 * np.abs(row).max())
        assert batch.sigma[i] == pytest.approx(alone.sigma)
        assert alone.level is None or batch.level[i] == alone.level
        assert alone.iterations is None or batch.iterations[i] == alone.iterations
        assert [band.threshold for band in batch.bands[i]] == [band.threshold for band in alone.bands]


@pytest.mark.parametrize("axis", [0, 1, -2, 2])
def test_any_axis(method, axis):
    cube = add_noise(np.tile(make_signal("bumps", 64), (2, 3, 1)), 0.1, rng=0)
    result = denoise(np.moveaxis(cube, -1, axis), method, axis=axis)
    assert_array_equal(np.moveaxis(result.signal, axis, -1), denoise(cube, method).signal)
    assert result.sigma.shape == (2, 3)


@pytest.mark.parametrize("value", [0.0, 0.1, -7.0, 1e300])
def test_a_constant_stays_that_constant(method, value):
    result = denoise(np.full(100, value), method)
    assert_array_equal(result.signal, value)
    assert all(band.survivors == 0 for band in result.bands)


@pytest.mark.parametrize("clean", [make_signal("blocks"), make_signal("cusp"), np.arange(50), np.eye(64)[20]])
def test_noise_free_signals_stay_finite(method, clean):
    result = denoise(clean, method)
    assert np.isfinite(result.signal).all()
    assert np.isfinite([result.sigma, *(band.threshold for band in result.bands)]).all()


@pytest.mark.parametrize("scale", [1e-150, 1e150, -3.0])
def test_scaling_scales_the_result(method, scale):
    plain, scaled = denoise(noisy(), method), denoise(scale * noisy(), method)
    assert_allclose(scaled.signal / scale, plain.signal, rtol=0, atol=1e-7)
    assert scaled.sigma / abs(scale) == pytest.approx(plain.sigma)
    assert scaled.bands[0].threshold / abs(scale) == pytest.approx(plain.bands[0].threshold)


def test_an_offset_offsets_the_result(method):
    assert_allclose(denoise(noisy() + 1e6, method).signal - 1e6, denoise(noisy(), method).signal, atol=1e-6)


def test_the_start_does_not_leak_into_the_end(method):
    ramp = np.linspace(0, 100, 1000)
    error = denoise(ramp + np.random.default_rng(0).normal(size=1000), method).signal - ramp
    assert np.abs(error).max() < 4


def test_quantised_noise_has_a_usable_sigma(method):
    clean = 3 * np.sin(np.linspace(0, 6, 2000))
    x = np.round(clean + np.random.default_rng(0).normal(scale=0.12, size=2000))
    assert np.median(np.abs(np.diff(x))) == 0
    result = denoise(x, method)
    assert 0.5 < result.sigma / np.std(x - clean) < 1.5
    assert snr(clean, result.signal) > snr(clean, x)


def test_bands_describe_their_coefficients(method):
    bands = denoise(noisy(), method).bands
    assert bands
    for band in bands:
        assert 0 <= band.low < band.high <= np.pi
        assert band.size == band.before.size
        assert band.survivors == np.count_nonzero(band.after)
        if band.mode != "block":  # there a coefficient survives with its neighbours
            assert band.survivors == np.count_nonzero(np.abs(band.before) > band.threshold)
        assert band.radius == pytest.approx(np.abs(band.after).sum())


def test_results_are_frozen_and_can_be_pickled(method):
    result = denoise(noisy(), method)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.level = 1
    assert_array_equal(result.bands[-1].after, pickle.loads(pickle.dumps(result)).bands[-1].after)


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        ([*range(20), np.nan], 'NaN at index 20.*nan_policy="omit"'),
        ([-np.inf, *range(20)], "infinity at index 0"),
        ([], "empty"),
        (range(15), "too short.*15.*16"),
        (np.ones((100, 2)), "set `axis`"),
        (3.0, "single value"),
        (["1"] * 20, "real numbers"),
        ([[1, 2], [3]], "rectangular"),
        (np.ma.masked_less(np.arange(20), 5), "15 samples outside its gaps"),
    ],
)
def test_bad_samples_are_refused(method, x, cause):
    with pytest.raises(ValueError, match=cause):
        denoise(x, method)


BAD_VALUES = {
    "level": [(0, "1 to 8"), (9, "1 to 8 for 256 samples"), (2.5, "whole number"), (True, "whole number")],
    "iterations": [(0, "whole number")],
    "shifts": [(-1, "whole number")],
    "wavelet": [("dmey", "does not reconstruct"), ("morl", "farras, haar")],
    "sigma": [(-1, "at least 0"), (np.nan, "finite"), ("1", "number")],
    "gamma": [(np.inf, "finite")],
    "boundary": [("zero", "symmetric, periodic")],
    "projection": [("ball", "two-step, exact, none")],
    "mode": [("firm", "soft, hard")],
    "thresholds": [((1, -1), "at least 0"), ((), "empty"), (2.0, "sequence"), ([1] * 9, "at most 8 bands")],
    "noise": [("pink", "white, coloured")],
    "rule": [("sigma.__class__", "character 6"), (2, "as text")],
}


def test_bad_options_are_refused(method):
    for name, cases in BAD_VALUES.items():
        for value, cause in cases:
            expected = cause if name in METHODS[method].options else f"no option '{name}'.*sigma"
            with pytest.raises(ValueError, match=expected):
                denoise(noisy(), method, **{name: value})
    with pytest.raises(ValueError, match=r"axis.*-1 to 0"):
        denoise(noisy(), method, axis=1)
    with pytest.raises(ValueError, match=f"Unknown method.*{method}"):
        denoise(noisy(), method.upper())


@pytest.mark.parametrize("n", [16, 37])
def test_the_extremes_of_each_option_work(method, n):
    extremes = {"level": n.bit_length() - 1, "shifts": 100, "wavelet": "db38", "boundary": "periodic"}
    extremes |= {"noise": "coloured", "iterations": 1}
    options = {name: value for name, value in extremes.items() if name in METHODS[method].options}
    for sigma in (0, 1e300, None):
        assert np.isfinite(denoise(noisy(n), method, sigma=sigma, **options).signal).all()


def test_every_switch_at_once(method):
    rng, t = np.random.default_rng(0), np.arange(1500)
    clean = 40 * np.sin(t / 90)
    x = clean + rng.normal(0, 2, t.size) + 8 * np.sin(2 * np.pi * 50 / 400 * t)
    x[50::200] += 80
    x[rng.random(t.size) < 0.1] = np.nan
    order = rng.permutation(t.size)
    switches = {"nan_policy": "omit", "period": 360, "spikes": True, "hum": 50, "rate": 400, "workers": 2}
    result = denoise(x[order] % 360, method, positions=t[order], **switches)
    assert_array_equal(np.isnan(result.signal), np.isnan(x[order]))
    assert np.nanstd((result.signal - clean[order] + 180) % 360 - 180) < 1.2
    assert result.noise.hum[0] == 50
    assert_array_equal(np.isnan(result.noise.sigma), np.isnan(x[order]))


def test_complex_samples_are_denoised_part_by_part(method):
    x = noisy() + 1j * noisy(name="cusp")
    assert_array_equal(
        denoise(x, method).signal, denoise(x.real, method).signal + 1j * denoise(x.imag, method).signal
    )


@pytest.mark.parametrize(
    "x", [noisy(16), noisy(), np.ones(40), np.arange(300), np.eye(300)[20], 1e200 * noisy()]
)
def test_the_noise_is_described_and_all_advice_can_be_followed(method, x):
    result = denoise(x, method, rate=500)
    assert result.noise.text.endswith(".")
    assert result.noise.sigma.shape == x.shape
    assert np.isfinite([*result.noise.sigma, *result.noise.spectrum]).all()
    for item in result.advice:
        assert np.isfinite(denoise(x, **{"method": method, **item.options}).signal).all()
