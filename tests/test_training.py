"""The fits of the three networks, in miniature, and their gradients against finite differences."""

import itertools
import json

import numpy as np
import pytest
from numpy.random import default_rng
from numpy.testing import assert_allclose, assert_array_equal

from benchmarks import ablation, scorecard
from pesl1_core.noise.decision import HARM, from_scores
from pesl1_core.noise.proposals import PROPOSERS
from pesl1_core.numerics import network
from training import __main__ as command
from training import decision, descent, fingerprints, gate, noises, problems, selector, signals


def outputs(net, inputs):
    return network.softmax(network.scores(net, inputs @ net["w0"] + net["b0"]))


def slope(loss, values, index, step=1e-6):
    """The central difference of `loss()` by one entry of `values`."""
    values[index] += step
    above = loss()
    values[index] -= 2 * step
    below = loss()
    values[index] += step
    return (above - below) / (2 * step)


@pytest.mark.parametrize("spread", [0, 0.3])
def test_backpropagation(spread):
    rng = default_rng(0)
    shapes = descent.new_network([5, 7, 6, 4], rng)
    net = {name: rng.normal(0, 0.5, values.shape) for name, values in shapes.items()}
    inputs, targets = rng.normal(size=(9, 5)), rng.random((9, 4))

    def loss():
        weights = outputs(net, inputs)
        return 0.5 * np.sum((weights - targets) ** 2) - spread * np.log(weights).mean(axis=1).sum()

    found = descent.gradients(net, inputs, lambda weights: weights - targets, spread)
    for name, values in net.items():
        expected = [slope(loss, values, index) for index in np.ndindex(values.shape)]
        assert_allclose(found[name].ravel(), expected, atol=1e-6)


def test_the_gates_loss_has_the_stated_derivative():
    rng, cells = default_rng(1), gate.CELLS_PER_SIGNAL
    errors, weights = rng.normal(size=(cells, 4, 3)), rng.random((cells, 3))
    loss = gate.Loss(gate.Examples(np.zeros(0), errors, np.ones(cells), np.ones(cells)))
    loss.batch, loss.scales[:] = np.arange(cells), rng.random((2, cells))

    def value():
        blended = np.einsum("csk,ck->cs", errors, weights)
        return 0.5 * (
            loss.scales[0] @ (blended**2).sum(axis=1) + loss.scales[1] @ (np.diff(blended) ** 2).sum(axis=1)
        )

    expected = [slope(value, weights, index) for index in np.ndindex(weights.shape)]
    assert_allclose(loss.pull(weights).ravel(), expected, atol=1e-5)


@pytest.mark.parametrize("offset", [0.01, 0.5, 1 - 1e-9])
def test_cells_are_drawn_by_their_chances_even_if_those_add_up_to_less_than_one(offset):
    chances = np.array([0.5, 0.125, 0.375 - 1e-6], np.float32)
    assert_array_equal(gate.systematic_sample(chances, 8, offset), [0, 0, 0, 0, 1, 2, 2, 2])


def test_a_fit_that_is_stopped_leaves_all_networks_as_they_were(tmp_path, monkeypatch):
    first, second = tmp_path / "selector.npz", tmp_path / "gate.npz"

    def stopped(*arguments):
        assert first.read_bytes() != b"selector"
        raise KeyboardInterrupt

    def quick(*arguments):
        return descent.new_network([2] * 4, default_rng(0))

    for path, train in ((first, quick), (second, stopped)):
        monkeypatch.setitem(command.FITS, path.stem, command.Fit(path, train, lambda: np.zeros(1), 1, 1))
        path.write_text(path.stem)
    monkeypatch.setattr("sys.argv", ["training", "gate", "selector"])
    with pytest.raises(KeyboardInterrupt):
        command.main()
    assert (first.read_text(), second.read_text()) == ("selector", "gate")


def test_a_tiny_gate_beats_equal_weights_and_is_the_same_each_time():
    examples = gate.draw_examples(40, 0, 1)
    net, mean = gate.fit(examples, 60, default_rng(0))
    equal = {**net, "w2": 0 * net["w2"], "b2": 0 * net["b2"]}
    assert ablation.mean_gain(net, mean, examples) > ablation.mean_gain(equal, mean, examples) + 3
    assert_array_equal(gate.train(3, 1, 5, 1)["w0"], gate.train(3, 1, 5, 1)["w0"])


def test_a_tiny_selector_costs_less_than_always_choosing_white(tmp_path):
    features, costs = map(np.array, zip(*descent.draw(selector.example, 60, (0,), 1, ""), strict=True))
    descent.save(selector.fit(features, costs, 400, default_rng(0)), tmp_path / "net.npz", {}, np.zeros(1))
    with np.load(tmp_path / "net.npz") as stored:
        chosen = outputs({name: stored[name] for name in stored if name != "record"}, features).argmax(axis=1)
    assert costs[np.arange(60), chosen].mean() < -0.5


@pytest.fixture(scope="module")
def tried():
    return [decision.try_proposals(problem) for problem in fingerprints.probes()]


def test_the_decisions_loss_has_the_stated_derivative(tried):
    table = decision.tabulate(tried)
    scores = default_rng(2).normal(size=(*table.is_present.shape, HARM + 1))

    def loss():
        return decision.loss_and_slopes(scores, table, 0.7)[0]

    expected = [slope(loss, scores, index) for index in np.ndindex(scores.shape)]
    assert_allclose(decision.loss_and_slopes(scores, table, 0.7)[1].ravel(), expected, atol=1e-5)


def test_the_gain_of_a_mixture_follows_from_the_products_of_the_errors():
    errors, weights = default_rng(3).normal(size=(3, 50)), np.array([0.2, 0.5])
    expected = 10 * np.log10(np.sum(errors[2] ** 2) / np.sum(([0.2, 0.5, 0.3] @ errors) ** 2))
    assert decision.gain_of(weights, errors @ errors.T / np.sum(errors[2] ** 2)) == pytest.approx(expected)


def test_networks_side_by_side_give_the_mean_of_their_scores():
    rng = default_rng(4)
    nets, inputs = [descent.new_network([5, 4, 3, 2], rng) for _ in range(3)], rng.normal(size=(6, 5))
    expected = np.mean([descent.forward(net, inputs)[-1] for net in nets], axis=0)
    assert_allclose(descent.forward(descent.averaged(nets), inputs)[-1], expected, atol=1e-7)


def test_a_tiny_decision_learns_which_proposal_is_best(tried, monkeypatch):
    monkeypatch.setattr(decision, "MEMBERS", 1)
    net = decision.fit(tried, 600, default_rng(0))
    for names, evidence, products in tried:
        chosen = from_scores(descent.forward(net, evidence)[-1]).weights
        assert decision.gain_of(chosen, products) > decision.gain_of(np.eye(len(names)), products).max() - 1


def test_the_decisions_fit_is_the_same_each_time():
    assert_array_equal(decision.train(4, 2, 5, 1)["w0"], decision.train(4, 2, 5, 1)["w0"])


def test_the_fingerprint_covers_every_proposer(tried):
    assert {name for each in tried for name in each.names} == PROPOSERS.keys()


@pytest.mark.parametrize("name", command.FITS)
def test_the_shipped_weights_were_fitted_for_todays_features_and_candidates(name):
    fit, remedy = command.FITS[name], f"Run make train NETWORKS={name}, and then fit the networks after it."
    with np.load(fit.path) as stored:
        record = json.loads(str(stored["record"]))
        assert (record["seed"], record["signals"], record["epochs"]) == (0, fit.signals, fit.epochs)
        assert_allclose(fit.fingerprint(), stored["fingerprint"], atol=fingerprints.TOLERANCE, err_msg=remedy)


def test_a_changed_candidate_changes_the_fingerprint(monkeypatch):
    before = fingerprints.of_the_decision()
    monkeypatch.setattr("pesl1_core.noise.independent.WINSOR_LIMIT", 2.0)
    assert np.abs(fingerprints.of_the_decision() - before).max() > fingerprints.TOLERANCE


def test_the_unseen_families_and_noises_are_in_no_fit():
    corners = [
        *problems.CORNERS,
        *problems.RARE_CORNERS,
        *problems.SLOW_CORNERS,
        *problems.BROAD_CORNERS,
        *problems.CLEAN_CORNERS,
    ]
    families = {*gate.FAMILIES, *problems.FITTED, *problems.PLAIN, *problems.NOISE_LIKE}
    kinds = {*gate.KINDS, *selector.KINDS, *problems.KINDS}
    assert not signals.UNSEEN.keys() & families.union(*(corner.families for corner in corners))
    assert not noises.UNSEEN_NOISES.keys() & kinds.union(*(corner.kinds for corner in corners))


def test_the_scorecard_has_a_figure_for_every_cell_and_a_few_of_them_hold():
    stored = scorecard.stored_gains()
    assert list(stored) == list(itertools.product(scorecard.FAMILIES, scorecard.KINDS))
    gains = {cell: scorecard.mean_gain(cell) for cell in list(stored)[::17]}
    assert scorecard.fallen_behind(gains, stored) == []
    assert scorecard.fallen_behind({cell: gain - 3 for cell, gain in gains.items()}, stored) == list(gains)
