"""The fits of the two networks, in miniature, and their gradients against finite differences."""

import json

import numpy as np
import pytest
from numpy.random import default_rng
from numpy.testing import assert_allclose, assert_array_equal

from pesl1_core.numerics import network
from training import __main__ as command
from training import ablation, descent, gate, selector, signals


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


def test_a_fit_that_is_stopped_leaves_both_networks_as_they_were(tmp_path, monkeypatch):
    def stopped(*arguments):
        assert command.SELECTOR.read_bytes() != b"SELECTOR"
        raise KeyboardInterrupt

    for name in ("SELECTOR", "GATE"):
        monkeypatch.setattr(command, name, tmp_path / f"{name}.npz")
        getattr(command, name).write_text(name)
    monkeypatch.setattr(selector, "train", lambda *arguments: descent.new_network([2] * 4, default_rng(0)))
    monkeypatch.setattr(gate, "train", stopped)
    monkeypatch.setattr("sys.argv", ["training"])
    with pytest.raises(KeyboardInterrupt):
        command.main()
    assert (command.SELECTOR.read_text(), command.GATE.read_text()) == ("SELECTOR", "GATE")


def test_a_tiny_gate_beats_equal_weights_and_is_the_same_each_time():
    examples = gate.draw_examples(40, 0, 1)
    net, mean = gate.fit(examples, 60, default_rng(0))
    equal = {**net, "w2": 0 * net["w2"], "b2": 0 * net["b2"]}
    assert ablation.mean_gain(net, mean, examples) > ablation.mean_gain(equal, mean, examples) + 3
    assert_array_equal(gate.train(3, 1, 5, 1)["w0"], gate.train(3, 1, 5, 1)["w0"])


def test_a_tiny_selector_costs_less_than_always_choosing_white(tmp_path):
    features, costs = map(np.array, zip(*descent.draw(selector.example, 60, (0,), 1, ""), strict=True))
    descent.save(selector.fit(features, costs, 400, default_rng(0)), tmp_path / "net.npz", {})
    with np.load(tmp_path / "net.npz") as stored:
        chosen = outputs({name: stored[name] for name in stored if name != "record"}, features).argmax(axis=1)
    assert costs[np.arange(60), chosen].mean() < -0.5


@pytest.mark.parametrize(
    ("path", "size"), [(command.SELECTOR, command.SELECTOR_SIZE), (command.GATE, command.GATE_SIZE)]
)
def test_the_shipped_weights_record_the_command_that_gives_them(path, size):
    with np.load(path) as stored:
        record = json.loads(str(stored["record"]))
    assert record.items() >= {"command": "python -m training --seed 0", "seed": 0, **size}.items()
    assert record["validation gain in dB"].keys() >= signals.FAMILIES.keys()


def test_the_unseen_families_are_in_no_fit():
    assert not signals.UNSEEN.keys() & {*gate.FAMILIES, *signals.SPARSE, *signals.DENSE}
