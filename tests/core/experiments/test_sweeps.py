import numpy as np
import pytest
import pywt
from scipy.optimize import minimize

from pesl1_core import add_noise, denoise, make_signal, snr
from pesl1_core.experiments.best_thresholds import best_thresholds
from pesl1_core.experiments.errata import alternative_columns
from pesl1_core.experiments.sweeps import depth_sweep, noise_sweep, threshold_sweep, wavelet_map
from pesl1_core.experiments.table1 import printed_rows
from pesl1_core.numerics.filter_banks import filter_bank

CLEAN = make_signal("piece-regular")
NOISY = add_noise(CLEAN, 0.1, rng=3)


def test_ten_times_the_noise_costs_20_db():
    low, high = noise_sweep(CLEAN, np.array([0.01, 0.1]), None, seed=3)
    assert (low, high) == pytest.approx((snr(CLEAN, NOISY) + 20, snr(CLEAN, NOISY)))


@pytest.mark.parametrize("method", ["pes-wavelet", "pes-pyramid", "universal"])
def test_the_automatic_mark_is_the_default_result(method):
    sweep = depth_sweep(CLEAN, NOISY, method)
    assert sweep.snr_at(sweep.marks["automatic"]) == pytest.approx(snr(CLEAN, denoise(NOISY, method).signal))


def test_the_threshold_sweep_is_the_snr_of_a_real_reconstruction():
    wavelet = filter_bank("farras").wavelet
    low, w2, w1 = pywt.wavedec(NOISY, wavelet, "periodization", 2)
    first, second = (threshold_sweep(CLEAN, NOISY, band, level=2) for band in (1, 2))
    theta = second.marks["universal"]
    bands = [low, pywt.threshold(w2, theta), pywt.threshold(w1, first.best)]
    expected = snr(CLEAN, pywt.waverec(bands, wavelet, "periodization"))
    assert second.snr_at(theta) == pytest.approx(expected, abs=1e-3)


def test_the_errata_explain_the_printed_columns_better_than_the_text():
    columns = alternative_columns(20, seed=0)

    def gap(reading, column):
        return np.abs(columns[reading] - [row.snr[column] for row in printed_rows()]).mean()

    assert 3 * gap("hard, true sigma", "three-sigma") < gap("soft, estimated sigma", "three-sigma")
    assert 3 * gap("iterated filter", "pes-pyramid") < gap("cascade", "pes-pyramid")


def test_a_cell_of_the_map_is_the_mean_of_single_runs():
    draws = np.array([add_noise(CLEAN, 0.1, seed) for seed in range(3)])
    cells = wavelet_map(CLEAN, draws, "universal", ["haar", "db4"], [2, 3, 4], shifts=2)
    alone = [snr(CLEAN, denoise(x, "universal", wavelet="db4", level=4, shifts=2).signal) for x in draws]
    assert cells.shape == (2, 3)
    assert cells[1, 2] == pytest.approx(np.mean(alone))


@pytest.mark.parametrize(("wavelet", "shifts"), [("farras", 10), ("bior3.3", 1)])
def test_no_general_optimiser_beats_the_best_thresholds(wavelet, shifts):
    options = {"wavelet": wavelet, "shifts": shifts, "boundary": "symmetric", "mode": "soft"}

    def loss(thetas):
        return -snr(CLEAN, denoise(NOISY, "manual", thresholds=np.abs(thetas), **options).signal)

    searched = minimize(loss, [8.0] * 4, method="Nelder-Mead", options={"xatol": 0.05, "fatol": 1e-3})
    assert loss(best_thresholds(CLEAN, NOISY, 4, **options)) < searched.fun + 0.005


def test_the_noise_sweep_passes_a_methods_options_on():
    fractions = np.array([0.01, 0.1])
    untouched = noise_sweep(CLEAN, fractions, "manual", seed=3, thresholds=(0.0,))
    assert untouched == pytest.approx(noise_sweep(CLEAN, fractions, None, seed=3))
