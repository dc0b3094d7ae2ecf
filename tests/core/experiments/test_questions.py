"""The questions, solved again from their printed text alone, as a student would."""

import re
from fractions import Fraction

import numpy as np
import pytest
import pywt
from scipy.optimize import brentq

from pesl1_core import denoise, make_signal, snr
from pesl1_core.experiments import questions
from pesl1_core.experiments.by_hand import construct
from pesl1_core.experiments.questions import MOST_VARIANTS, QUESTIONS, goals
from pesl1_core.experiments.questions.forms import Calculation, NoAnswer, read_number
from pesl1_core.experiments.questions.longer import longer_problems
from pesl1_core.experiments.table1 import NOTE_METHODS, table_mean
from pesl1_core.signals import add_noise

cp = pytest.importorskip("cvxpy")


def numbers(text):
    return np.array([float(each) for each in re.findall(r"-?[0-9]+(?:\.[0-9]+)?", text.replace("−", "-"))])


def vectors(text):
    return [numbers(each) for each in re.findall(r"\(([−0-9., ]+)\)", text)]


def after(words, text):
    return numbers(text.split(words)[1])[0]


def soft(w, theta):
    return np.sign(w) * np.maximum(np.abs(w) - theta, 0)


def theta_of_ball(w, radius):
    return brentq(lambda theta: np.abs(soft(w, theta)).sum() - radius, 0, 1000)


def two_steps(w):
    return soft(w, theta_of_ball(w, np.abs(w).sum() / (len(w) + 1)))


def noise(text):
    clean, estimate = vectors(text)
    return 10 * np.log10(np.sum(clean**2) / np.sum((clean - estimate) ** 2))


def wavelet(text):
    return pywt.wavedec(vectors(text)[1], "haar", level=2)[1][int(numbers(text)[-1])]


def filter_bank(text):
    rate, level, tone = numbers(text)
    bands = pywt.wavedec(
        np.sin(2 * np.pi * tone / rate * np.arange(2048)), "sym8", "periodization", int(level)
    )
    strongest = np.argmax([np.sum(band**2) for band in bands])
    return f"Detail band {int(level) + 1 - strongest}" if strongest else "The low band"


def threshold(text):
    place = ["first", "second", "third", "fourth"].index(text.split()[-2])
    return pywt.threshold(vectors(text)[0], after("θ =", text), text.split()[2])[place]


def epigraph(text):
    u, height = cp.Variable(2), after("z =", text)
    return (
        cp.Problem(cp.Minimize(cp.sum_squares(u - vectors(text)[0])), [cp.norm1(u) <= height]).solve()
        + height**2
    )


def level(text):
    sigma, *powers = numbers(text)
    widths, signal = 0.5 ** np.arange(1, 7), np.array(powers) - sigma**2
    return min(range(1, 7), key=lambda cut: widths[:cut] @ signal[:cut] + sigma**2 / 2**cut)


def pyramid(text):
    x, low = vectors(text)
    assert soft(x - low, after("θ =", text)) == pytest.approx(two_steps(x - low))
    return (low + two_steps(x - low))[1]


def results(text):
    flaws = {"B uses one": "shifts are unequal", "over 1 draw ": "luck", "clean signal": "was told"}
    (verdict,) = [flaw for sign, flaw in flaws.items() if sign in text] or ["Yes"]
    return verdict


def six_signals(text):
    length, sigma, jumps, miss = numbers(text)[:4]
    return 10 * np.log10(length * sigma**2 / (jumps * miss**2))


def tilt(text):
    w, slope = vectors(text)[0], float(Fraction(re.search(r"α = (\d/\d)", text)[1]))
    return brentq(lambda theta: slope**2 * np.abs(soft(w, theta)).sum() - theta, 0, 1000)


def real_noise(text):
    *bands, low, high = numbers(text)
    if max(bands) > 2 * min(bands):
        return "Coloured" if bands == sorted(bands) else "Hum"
    return "Counts" if high > 2 * low else "White"


SOLVERS = {
    "noise": noise,
    "haar": lambda text: pywt.wavedec(vectors(text)[0], "haar")[1][0],
    "wavelet": wavelet,
    "sparsity": lambda text: np.linalg.norm(np.sort(np.abs(vectors(text)[0]))[:-2]),
    "filter-bank": filter_bank,
    "threshold": threshold,
    "shifts": lambda text: vectors(text)[0] @ [1 / 4, 1 / 2, 1 / 4, 0],
    "ball": lambda text: theta_of_ball(vectors(text)[0], after("d =", text)),
    "epigraph": epigraph,
    "two-steps": lambda text: two_steps(vectors(text)[0])[0],
    "level": level,
    "pyramid": pyramid,
    "results": results,
    "six-signals": six_signals,
    "what-works": lambda text: two_steps([after("edge of size", text)] + [1] * int(after("K =", text) - 1))[
        0
    ],
    "tilt-the-cone": tilt,
    "real-noise": real_noise,
}


@pytest.mark.parametrize("key", QUESTIONS)
def test_every_variant_takes_the_right_answer_and_names_each_slip(key):
    drawn = questions.variants(key, 7, MOST_VARIANTS)
    assert len({question.text for question in drawn}) == MOST_VARIANTS
    for question in drawn:
        solved = SOLVERS[key](question.text)
        assert not re.search(
            r"\d{5}|\.\d{4}|nan|inf|e-|[*_$<`]", f"{question.text} {question.hint} {question.worked}"
        )
        if isinstance(question, Calculation):
            assert question.answer == pytest.approx(solved, abs=1e-4)
            assert question.mark(f"{solved:.2f}").right
            assert question.mark(question.solution).right
            assert question.solution in question.worked
            assert not question.mark(f"{solved + 0.6 + 0.01 * abs(solved):.2f}").right
            for feedback, value in question.slips.items():
                assert question.mark(f"{value:.2f}") == (False, feedback)
        else:
            assert [option for option in question.options if question.mark(option).right] == [question.answer]
            assert solved in question.answer


@pytest.mark.parametrize(
    ("key", "slip", "feedback"),
    [
        ("noise", lambda text: noise(text) / 2, "10 log₁₀"),
        ("threshold", lambda text: threshold(text.replace("soft", "hard")), "the hard rule gives"),
        ("threshold", lambda text: abs(threshold(text)), "sign is lost"),
        ("two-steps", lambda text: soft(w := vectors(text)[0], theta_of_ball(w, abs(w).mean()))[0], "K + 1"),
        ("shifts", lambda text: -SOLVERS["shifts"](text), "the sign"),
    ],
)
def test_a_classic_slip_is_recognised(key, slip, feedback):
    question = questions.question(key, 0)
    assert feedback in question.mark(f"{slip(question.text):.2f}").feedback


@pytest.mark.parametrize("key", QUESTIONS)
def test_a_seed_gives_the_same_question_and_another_has_another_answer(key):
    first = questions.question(key, 3)
    assert questions.question(key, 3) == first
    assert questions.question(key, questions.another_seed(key, 3)).solution != first.solution


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0,75", 0.75),
        ("3/4", 0.75),
        ("−2", -2),
        (" - 2 ", -2),
        ("+.5", 0.5),
        ("2.", 2),
        ("−7 / 2", -3.5),
        ("6 DB", 6),
    ],
)
def test_the_usual_ways_to_write_a_number(text, value):
    assert read_number(text, "dB") == value


@pytest.mark.parametrize(
    "text",
    [
        "",
        "two",
        "1+1",
        "2**3",
        "abs(-2)",
        "nan",
        "inf",
        "1e999",
        "1/0",
        "1 1/2",
        "1½",
        "1,2,3",
        "1_0",
        "9" * 400,
    ],
)
def test_other_text_is_no_answer(text):
    with pytest.raises(NoAnswer):
        read_number(text)


def test_one_decimal_of_a_right_answer_is_no_wrong_answer():
    question = Calculation("", "x", 5 / 3, {}, "", "")
    assert [question.mark(text).right for text in ("5/3", "1.66", "1,67", "1.6")] == [True, True, True, False]
    with pytest.raises(NoAnswer, match="two decimals"):
        question.mark("1.7")


@pytest.mark.parametrize("seed", range(12))
def test_the_worked_answer_of_a_goal_meets_it_and_the_start_does_not(seed):
    goal = goals.leave_one_entry(seed, np.array([3.0, 2]), 1.5)
    assert goal.fault
    assert not goals.leave_one_entry(seed, vectors(goal.worked)[0], after("d =", goal.worked)).fault
    target = vectors(goal.text)[0]
    assert "zero already" in goals.leave_one_entry(seed, target, np.abs(target).sum()).fault

    goal = goals.reach_a_radius(seed, construct([3, 0.2]))
    assert goal.fault
    assert not goals.reach_a_radius(seed, construct(vectors(goal.worked)[0])).fault
    assert "K + 1" in goals.reach_a_radius(seed, construct([after("d =", goal.text)] * 2)).fault


@pytest.mark.parametrize("seed", range(4))
def test_the_answers_to_the_longer_problems(seed):
    algorithm, flip, _, slope, *_ = longer_problems(seed)
    w, radius = vectors(algorithm.text)[0], after("radius", algorithm.text)
    assert vectors(algorithm.answer)[0] == pytest.approx(soft(w, theta_of_ball(w, radius)), abs=1e-3)
    first, limit = numbers(flip.text)[0], numbers(flip.answer)[-1]
    assert [b < (first + b) / 3 for b in (limit - 0.01, limit + 0.01)] == [True, False]
    theta, alpha = numbers(slope.answer)[-1], numbers(slope.text)[-1]
    assert theta == pytest.approx(alpha**2 * (vectors(slope.text)[0][0] - theta))


def test_the_claims_of_the_longer_problems():
    def pyramids_lead(signal, fraction):
        clean = make_signal(signal)
        noisy = add_noise(np.tile(clean, (5, 1)), fraction, 0)
        pyramid, cone = (snr(clean, denoise(noisy, method).signal) for method in ("pes-pyramid", "pes-sure"))
        return np.mean(pyramid - cone)

    assert pyramids_lead("cusp", 0.5) > 0
    assert pyramids_lead("blocks", 0.02) < -3
    gains = {
        name: table_mean(name, 2, shifts=10) - table_mean(name, 2, shifts=1) for name in NOTE_METHODS[1:]
    }
    assert max(gains, key=gains.get) == "three-sigma"
