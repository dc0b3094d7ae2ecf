"""The decision about the noise: what it has to get right, its doubt, and the other readings that it offers."""

import numpy as np
import pytest
from numpy.random import default_rng
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage, optimize, signal

from pesl1_core import denoise, snr
from pesl1_core.noise import envelope
from pesl1_core.noise.decision import HARM, from_scores
from pesl1_core.noise.estimate import CHOICES
from pesl1_core.noise.report import READINGS

pytestmark = pytest.mark.filterwarnings("error")

T = np.linspace(0, 1, 1200)
CURVE = 0.15 + 0.7 / (1 + 12 * T) + 0.3 * np.exp(-(((T - 0.6) / 0.1) ** 2))
WALK = np.cumsum(default_rng(0).standard_normal(T.size))


def gain(clean, noisy, **options):
    return snr(clean, denoise(noisy, **options).signal) - snr(clean, noisy)


NOT_GAUSSIAN = {
    "periodogram": lambda rng: CURVE * rng.chisquare(2, T.size) / 2,
    "training loss": lambda rng: CURVE * rng.lognormal(-0.125, 0.5, T.size),
    "yes or no": lambda rng: 1.0 * (rng.random(T.size) < CURVE),
    "delays": lambda rng: CURVE + 0.05 * (rng.gamma(0.8, 1, T.size) - 0.8),
    "heavy tails": lambda rng: CURVE + 0.03 * rng.standard_t(3, T.size),
    "one noisy part": lambda rng: CURVE + np.where(T < 0.25, 0.1, 0.004) * rng.standard_normal(T.size),
}


@pytest.mark.parametrize("name", NOT_GAUSSIAN)
def test_independent_noise_of_any_distribution_goes_nearly_as_well_as_by_a_filter_tuned_with_the_truth(name):
    noisy = NOT_GAUSSIAN[name](default_rng(1))
    tuned = max(snr(CURVE, ndimage.gaussian_filter1d(noisy, width)) for width in np.geomspace(1, 100, 15))
    result = denoise(noisy)
    assert snr(CURVE, result.signal) > tuned - 6
    assert result.sigma == pytest.approx(np.std(noisy - CURVE), rel=0.35)
    assert not result.noise.ambiguous


def test_a_tail_on_one_side_stays_in_the_mean():
    noisy = CURVE + 0.1 * default_rng(2).exponential(size=T.size)
    assert denoise(noisy, noise="independent").signal.mean() == pytest.approx(noisy.mean(), abs=0.003)


def test_the_envelope_follows_a_jump_of_the_noise_and_not_a_jump_of_the_signal():
    sigmas = np.where(np.abs(T - 0.5) < 0.15, 10.0, 1.0)
    noisy = 200 * (T > 0.2) + sigmas * default_rng(3).standard_normal(T.size)
    found = envelope.follow_sigma(envelope.detail_energy(noisy))
    away_from_the_change = np.abs(np.abs(T - 0.5) - 0.15) > 0.02
    assert_allclose(found.sigmas[away_from_the_change], sigmas[away_from_the_change], rtol=0.3)


def test_the_envelopes_posterior_is_the_sum_over_every_path(monkeypatch):
    monkeypatch.setattr(envelope, "STEP_CHANCES", np.array([0.3]))
    likelihood, (moves,) = default_rng(4).random((4, 3)), envelope._transitions(3, 4)
    paths = np.einsum("a,ab,b,bc,c,cd,d->abcd", *[x for row in likelihood for x in (row, moves)][:-1]) / 3
    posterior, log_likelihood = envelope._forward_backward(likelihood)
    assert_allclose(moves.sum(axis=1), 1)
    assert_allclose(posterior, [np.einsum(f"abcd->{block}", paths) / paths.sum() for block in "abcd"])
    assert log_likelihood == pytest.approx(np.log(paths.sum()))


def test_the_weights_change_gradually_from_one_proposal_to_another():
    def weights(lead):
        scores = np.full((2, HARM + 1), -20.0)
        scores[:, 0] = 20 + lead, 20
        return from_scores(scores).weights

    along = np.array([weights(lead) for lead in np.linspace(-2, 2, 401)])
    assert_allclose(along[[0, 200, 400]], [[0, 1], [0.5, 0.5], [1, 0]], atol=1e-9)
    assert np.abs(np.diff(along, axis=0)).max() < 0.01


@pytest.mark.parametrize("n", [24, 48, 90])
def test_short_records_that_are_nearly_clean_are_not_harmed_in_silence(n):
    rng, t = default_rng(n), np.arange(n)
    silent = 0
    for period in (5, 6, 7, 9, 11) * 2:
        clean = signal.lfilter([1], [1, -0.8], (t % period < 2) * rng.uniform(0.7, 1.3, n))
        noisy = clean + 0.01 * clean.std() * rng.standard_normal(n)
        result = denoise(noisy)
        silent += snr(clean, result.signal) < snr(clean, noisy) - 3 and not result.noise.ambiguous
    assert silent == 0


@pytest.mark.parametrize("seed", range(3))
def test_slow_sway_under_a_rhythm_stays_or_is_in_doubt(seed):
    rng, t = default_rng(seed), np.arange(3000)
    sway = signal.sosfilt(signal.butter(2, 0.04, output="sos"), rng.standard_normal(t.size))
    steps = (np.sin(t / 14) + 0.5 * np.sin(3 * t / 14 + 1)) * ndimage.gaussian_filter1d(1.0 * (t > 2000), 40)
    clean = steps + 0.05 * sway / sway.std() * np.where(t < 400, 0.2, 1)
    noisy = clean + 0.003 * rng.standard_normal(t.size)
    result = denoise(noisy)
    assert snr(clean, result.signal) > snr(clean, noisy) - 1 or result.noise.ambiguous


@pytest.mark.parametrize("n", [250, 700])
def test_fringes_over_many_decades_keep_their_depth(n):
    angle = np.linspace(0.1, 4, n)
    clean = (1.2 + np.cos(14 * angle)) / (1 + (angle / 0.2) ** 5)
    noisy = clean * (1 + 0.04 * default_rng(n).standard_normal(n))
    errors = denoise(noisy).signal / clean - 1
    assert np.std(errors) < 0.04
    assert np.std(errors[-n // 4 :]) < 0.04


def test_the_alternatives_are_ordered_and_their_options_reproduce_them():
    result = denoise(WALK)
    probabilities = [each.probability for each in result.noise.alternatives]
    assert result.noise.ambiguous
    assert probabilities == sorted(probabilities, reverse=True)
    assert 0 < sum(probabilities) <= 1
    for each in result.noise.alternatives:
        followed = denoise(WALK, **each.options)
        assert (followed.noise.share, followed.noise.ambiguous, followed.noise.alternatives) == (1, False, ())
        assert not np.allclose(followed.signal, result.signal)
        assert each.text == READINGS[each.options["noise"]]


@pytest.mark.parametrize("name", NOT_GAUSSIAN)
def test_the_result_is_a_mixture_of_the_readings_that_can_be_asked_for(name):
    noisy = NOT_GAUSSIAN[name](default_rng(1))
    readings = np.array([denoise(noisy, noise=choice).signal for choice in READINGS if choice != "counts"])
    weights, misfit = optimize.nnls(readings.T, denoise(noisy).signal)
    assert misfit < 1e-6
    assert weights.sum() == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("choice", CHOICES)
@pytest.mark.parametrize("x", [np.abs(WALK[:16]), np.abs(WALK), np.ones(40), 1.0 * (T > 0.5)], ids=len)
def test_every_choice_of_noise_works_on_any_samples(choice, x):
    result = denoise(x, noise=choice)
    assert np.abs(result.signal - x).max() <= np.ptp(x)
    assert np.isfinite(result.interval()).all()
    assert result.noise.text.startswith(result.noise.summary)


def test_no_noise_means_no_change_and_no_advice():
    result = denoise(WALK, noise="none")
    assert_array_equal(result.signal, WALK)
    assert (result.noise.kind, result.advice) == ("none", ())


@pytest.mark.parametrize("known", [{"sigma": 1}, {"sigma": 1 + T}, {"noise_sample": np.diff(WALK)}])
def test_a_reading_that_finds_its_own_strength_refuses_a_given_one(known):
    with pytest.raises(ValueError, match="both say how strong the noise is"):
        denoise(WALK, noise="drifting", **known)


def test_a_strength_above_one_overrides_the_caution():
    cautious, bold = denoise(WALK), denoise(WALK, strength=2)
    assert cautious.noise.share < 1
    assert bold.noise.share == pytest.approx(1 - (1 - cautious.noise.share) / 4)
    assert np.std(WALK - bold.signal) > np.std(WALK - cautious.signal) + 0.3
    assert_allclose(sum(part.profile for part in bold.blend), 1, atol=1e-5)


def test_a_gap_does_not_undo_the_caution():
    whole, gapped = (
        denoise(WALK),
        denoise(np.where(np.arange(T.size) == 500, np.nan, WALK), nan_policy="omit"),
    )
    assert gapped.noise.ambiguous
    assert np.nanstd(WALK - gapped.signal) == pytest.approx(np.std(WALK - whole.signal), abs=0.1)


def test_the_doubt_is_said_once_for_complex_samples():
    noise = denoise(WALK + 1j * WALK[::-1]).noise
    assert noise.text.count("cannot tell") == 1
    assert "cannot tell" not in noise.summary
    assert_array_equal(noise.alternatives, denoise(WALK).noise.alternatives)
