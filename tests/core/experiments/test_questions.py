"""The questions, solved again from their printed text alone, as a student would."""

import re
from fractions import Fraction

import numpy as np
import pytest
import pywt
from scipy.optimize import brentq
from scipy.stats import sem

from pesl1_core import denoise, make_signal, snr
from pesl1_core.experiments import questions
from pesl1_core.experiments.by_hand import construct
from pesl1_core.experiments.questions import MOST_VARIANTS, QUESTIONS, goals
from pesl1_core.experiments.questions.forms import Calculation, NoAnswer, read_number
from pesl1_core.experiments.questions.longer import longer_problems
from pesl1_core.experiments.table1 import NOTE_METHODS, printed_rows, table_mean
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


# Seeds as an instructor types them, and as the page Teach draws them.
SEEDS = [1, 9182736450, *(10**23 + 7919**5 * n for n in range(18))]


@pytest.mark.parametrize("key", QUESTIONS)
def test_the_sheets_answer_is_the_solvers_for_many_seeds(key):
    for question in (questions.variants(key, seed, 1)[0] for seed in SEEDS):
        solved = SOLVERS[key](question.text)
        if isinstance(question, Calculation):
            assert question.answer == pytest.approx(solved, abs=1e-4)
        else:
            assert solved in question.answer


def test_a_question_without_random_numbers_repeats_and_does_not_hang():
    fixed = Calculation("What is 1 + 1?", "Sum", 2, {}, "Count.", "It is 2.")
    assert questions.variants("sum", 0, 3, lambda _: fixed) == [fixed] * 3
    assert questions.another_seed("sum", 5, lambda _: fixed) == 6
    with pytest.raises(ValueError, match="answer and its slips are alike"):
        questions.question("sum", 0, lambda _: Calculation("", "Sum", 2, {"Wrong.": 2}, "", ""))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_answers_to_the_longer_problems_that_are_worked_by_hand(seed):
    steps = ("ball", "two-steps", "tilt-the-cone", "real-noise")
    algorithm, flip, survive, slope, residual = longer_problems(seed, seed % 3, steps)
    w, radius = vectors(algorithm.text)[0], after("radius", algorithm.text)
    assert vectors(algorithm.answer)[0] == pytest.approx(soft(w, theta_of_ball(w, radius)), abs=1e-3)

    first, limit = numbers(flip.text)[0], numbers(flip.answer)[-1]
    assert [b < (first + b) / 3 for b in (limit - 0.01, limit + 0.01)] == [True, False]

    left = two_steps([*vectors(survive.text)[0], *[1] * int(after("K =", survive.text) - 2)])
    assert vectors(survive.answer)[0] == pytest.approx(left[:2], abs=1e-3)

    u, w, alpha = cp.Variable(2), vectors(slope.text)[0], numbers(slope.text)[-1]
    cp.Problem(cp.Minimize(cp.sum_squares(u - w) + cp.square(alpha * cp.norm1(u)))).solve()
    assert numbers(slope.answer)[-1] == pytest.approx(w[0] - u.value[0], rel=1e-3)

    r, sigma = vectors(residual.text)[0], after("σ =", residual.text)
    size, correlation = np.sqrt(np.mean(r**2)), np.correlate(r, r, "full")[8] / np.sum(r**2)
    stated = [numbers(each)[0] for each in residual.answer.split(" = ")[1:]]
    assert stated == pytest.approx([size, correlation], abs=0.0051)
    assert ("a peak went" in residual.answer) == (size > 1.5 * sigma) == (correlation > 0.4)


@pytest.mark.parametrize("seed", SEEDS[:6])
def test_the_answer_on_the_table_is_that_of_pywavelets(seed):
    (problem,) = longer_problems(seed, steps=["results"])
    signal, percent = re.search(r"on (\S+) at (\d+) %", problem.text).groups()
    place = [(row.signal, round(100 * row.noise)) for row in printed_rows()].index((signal, int(percent)))
    clean, rng = make_signal(signal), np.random.default_rng([int(after("seed", problem.text)), place])
    noisy = clean + clean.max() * int(percent) / 100 * rng.standard_normal((50, clean.size))

    name = "sym4" if "universal" in problem.text else "sym8"
    low, *details = pywt.wavedec(noisy, name, level=5)
    sigma = np.median(np.abs(details[-1]), axis=1, keepdims=True) / 0.6745
    minimax = 0.3936 + 0.1829 * np.log2(sum(band.shape[1] for band in [low, *details]))
    factors = [np.sqrt(2 * np.log(band.shape[1])) if name == "sym4" else minimax for band in details]
    kept = [soft(band, sigma * factor) for band, factor in zip(details, factors, strict=True)]
    scores = 10 * np.log10(np.sum(clean**2) / np.sum((pywt.waverec([low, *kept], name) - clean) ** 2, axis=1))
    assert numbers(problem.answer)[:2] == pytest.approx([scores.mean(), sem(scores)], abs=0.006)


def test_each_longer_problem_has_other_numbers_for_another_seed_and_in_each_version():
    for sets in ([longer_problems(seed) for seed in SEEDS[2:5]], [longer_problems(1, n) for n in range(4)]):
        for alike in zip(*sets, strict=True):
            assert len({each.text for each in alike}) == len(sets)
            assert len({each.answer for each in alike}) == len(sets)
    assert longer_problems(1, 0, ["ball"]) == longer_problems(1)[:1]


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
