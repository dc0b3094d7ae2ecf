"""A formula is data: it is read into a few operations on floats, and never run as Python."""

import random
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq

from pesl1_core import NoisyBand, add_noise, denoise, make_signal
from pesl1_core.formulas import (
    FUNCTIONS,
    MAX_DEPTH,
    MAX_LENGTH,
    VARIABLES,
    FormulaError,
    evaluate,
    parse,
    typeset,
)
from pesl1_core.methods.formula import STARTING_POINTS
from pesl1_core.methods.rules import RuleError

W = np.array([3.0, -1.0, 0.5, -4.0, 2.0])
BAND = NoisyBand(W, np.array([0.5]), 5, 2, 4, 64, 70)
NOISY = add_noise(make_signal("piece-regular", 128), 0.1, rng=0)


def value(text):
    return np.squeeze(evaluate(parse(text).tree, BAND))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *{"1+2*3": 7, "2^3^2": 512, "-2**2": -4, "2^-1": 0.5, "8/4/2": 1, "8-4-2": 2, ".5e1": 5}.items(),
        *{"sigma": 0.5, "K": 5, "j": 2, "L": 4, "N": 64, "2·σ − 1": 0, "ln(exp(3))": 3, "log2(N)": 6}.items(),
        *{"max(w)": 3, "max(abs(w))": 4, "min(w)": -4, "mean(w)": 0.1, "median(abs(w))": 2}.items(),
        *{"sum(w^2)": 30.25, "std(w)": W.std(), "max(w, 1)": [3, 1, 1, 1, 2], "min(j, K)": 2}.items(),
        ("quantile(abs(w), 0.9)", np.quantile(np.abs(W), 0.9)),
        ("ball(100)", 0),
        ("ball(2.5)", brentq(lambda theta: np.maximum(np.abs(W) - theta, 0).sum() - 2.5, 0, 4)),
    ],
)
def test_the_value(text, expected):
    assert_allclose(value(text), expected)


@pytest.mark.parametrize(
    ("point", "method", "transform"),
    [
        ("The note's ball", "pes-wavelet", {}),
        ("Universal", "universal", {"wavelet": "sym4", "level": 5, "shifts": 1}),
        ("SURE", "rigrsure", {"wavelet": "sym8", "level": 5, "shifts": 1}),
        ("Three sigma, hard", "three-sigma", {"wavelet": "bior4.4", "level": 6, "shifts": 1}),
        ("Minimax", "minimaxi", {"wavelet": "sym8", "level": 5, "shifts": 1, "boundary": "periodic"}),
    ],
)
def test_a_starting_point_is_the_method_that_it_is_named_for(point, method, transform):
    result = denoise(NOISY, "formula", **STARTING_POINTS[point]._asdict(), **transform)
    assert_allclose(result.signal, denoise(NOISY, method, **transform).signal, atol=1e-9)


@pytest.mark.parametrize("point", STARTING_POINTS.values())
def test_every_starting_point_takes_any_signal(point):
    for x in (NOISY, np.zeros(32), np.eye(64)[9], np.random.default_rng(0).normal(size=64)):
        assert np.isfinite(denoise(x, "formula", **point._asdict()).signal).all()


@pytest.mark.parametrize(
    ("marked", "reason"),
    [
        ("sigma▸.__class__", "no use for “.”"),
        ("▸__import__('os')", "is unknown"),
        ("9**9▸**9**9", "too large"),
        ("2▸sigma", "An operator is missing"),
        ("K ▸1", "must be written %2B"),
        ("2*▸sigam", "Did you mean sigma"),
        ("sqrt(K▸", "closing bracket is missing"),
        ("K▸)", "closes none"),
        ("2▸,5*sigma", "takes a point"),
        ("▸", "must come here"),
        ("mean(▸sigma)", "needs w here"),
        ("ball(▸w)", "one number here"),
        ("▸max(1, 2, 3)", "wrong number of arguments"),
        ("sigma▸/(1-1)", "divides by zero"),
        ("2*▸sqrt(-1)", "no real value"),
        ("w▸[0]", "no use for"),
        ("(" * (MAX_DEPTH + 1) + "▸1" + ")" * (MAX_DEPTH + 1), "deep"),
    ],
)
def test_a_fault_is_pointed_at(marked, reason):
    with pytest.raises(FormulaError, match=re.escape(f"“{marked}”") + f".*{reason}") as caught:
        parse(marked.replace("▸", ""))
    assert caught.value.pointer().splitlines()[-1].index("^") == marked.index("▸")


def test_the_limits_are_as_stated():
    assert value("(" * MAX_DEPTH + "1" + ")" * MAX_DEPTH) == 1
    assert value("1+" * (MAX_LENGTH // 2 - 1) + "10") == MAX_LENGTH // 2 + 9
    with pytest.raises(FormulaError, match=f"{MAX_LENGTH} characters, and this one has 1,000,000"):
        parse("1" * 10**6)


@pytest.mark.parametrize(
    ("rule", "cause"),
    [("sigma-j*N", "gave θ = -"), ("log(-sigma)", "NaN"), ("quantile(w, j+1)", "between 0 and 1")],
)
def test_a_value_that_cannot_be_a_threshold_names_the_band(rule, cause):
    with pytest.raises(ValueError, match=rf"In band w1, the formula {re.escape(rule)} .*{cause}"):
        denoise(NOISY, "formula", rule=rule)


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("sigma*sqrt(2*log(K))", r"\sigma\,\sqrt{2\,\ln\!\left(K\right)}"),
        ("(j+1)*2/(K-(N-1))", r"\frac{\left(j + 1\right) \cdot 2}{K - \left(N - 1\right)}"),
        ("(-j)^2", r"{\left(-j\right)}^{2}"),
    ],
)
def test_typesetting_keeps_the_meaning(text, latex):
    assert typeset(parse(text).tree) == latex


def arithmetic(rng, depth=0):
    """A random formula that means the same in Python."""
    kind = rng.random()
    if depth > 3 or kind < 0.2:
        return rng.choice(["sigma", "K", "j", "N", "w", "1.5", "2.0", "3e-1"])
    if kind < 0.5:
        return rng.choice(["({})", "-{}", "abs({})", "sqrt({})", "log({})"]).format(
            arithmetic(rng, depth + 1)
        )
    return rng.choice(["+", "-", "*", "/", "**"]).join(arithmetic(rng, depth + 1) for _ in range(2))


def test_random_arithmetic_agrees_with_python():
    names = {"sigma": 0.5, "K": 5, "j": 2, "N": 64, "w": W}
    names = {name: np.float64(each) for name, each in names.items()} | {"sqrt": np.sqrt, "log": np.log}
    rng, compared = random.Random(0), 0
    for _ in range(1500):
        text = arithmetic(rng)
        try:
            ours = value(text)
        except FormulaError:  # a part of it is a constant with no value
            continue
        with np.errstate(all="ignore"):
            assert_allclose(ours, eval(text, names), rtol=1e-9, err_msg=text)
        compared += 1
    assert compared > 1200


@pytest.mark.filterwarnings("error")
def test_fuzzed_text_gives_a_result_or_our_own_error():
    pieces = [*VARIABLES, *(f"{name}(" for name in FUNCTIONS), *"+-*/^(),", "**", "0", "2", "1e308", "9e-324"]
    pieces += [*".[]'\"\\`$<>_=\0\n\u202e٣²\ud800", "__class__", "lambda:", "nan", "inf"]
    rng, outcomes = random.Random(1), []
    for _ in range(6000):
        tokens = re.findall(
            r"[\w.]+\(?|.", rng.choice([arithmetic(rng), *(p.rule for p in STARTING_POINTS.values())])
        )
        for _ in range(rng.randrange(1, 3)):
            place = rng.randrange(len(tokens))
            tokens[place : place + rng.randrange(2)] = [rng.choice(pieces)]
        text = "".join(tokens)
        try:
            assert re.fullmatch(r"[\w\\{}()|^+\-.,! ]+", typeset(parse(text).tree), re.ASCII)
            assert np.isfinite(denoise(NOISY[:32], "formula", rule=text, level=1, shifts=1).signal).all(), (
                text
            )
            outcomes.append(None)
        except (FormulaError, RuleError) as error:
            assert str(error).isprintable(), text  # noqa: PT017
            outcomes.append(type(error))
    assert min(map(outcomes.count, (None, FormulaError, RuleError))) > 30
