"""The sheet, its key, and the file for Moodle."""

import json
import os
import re
import shutil
import subprocess
from dataclasses import replace
from hashlib import sha256
from html import unescape
from urllib.parse import parse_qsl, urlsplit

import pytest

from pesl1_core.experiments.latex import typeset
from pesl1_core.experiments.questions import MOST_VARIANTS, QUESTIONS, variants
from pesl1_core.experiments.questions.forms import Calculation
from pesl1_core.experiments.questions.longer import longer_problems
from pesl1_ui.course.lesson import Lesson
from pesl1_ui.course.problem_set import gift, html_file, latex_file, papers, seeds
from pesl1_ui.course.problem_set.contents import MAX_VERSIONS, ProblemSet
from pesl1_ui.course.steps import STEPS

ADDRESS, SEED = "https://example.org/course/", 202406112024061120240611
EVERYTHING = ProblemSet(Lesson.of(QUESTIONS), SEED, ADDRESS)
PARSE = "console.log(JSON.stringify(require('gift-pegjs').parse(require('fs').readFileSync(0, 'utf8'))))"


def sheet_and_key(problems, format=html_file):
    return [format.write(kind(problems)) for kind in (papers.sheets, papers.keys)]


def test_the_sheet_has_the_questions_and_only_the_key_has_the_answers_and_the_seed():
    printed, answers = map(unescape, sheet_and_key(EVERYTHING))
    pairs = [(each.text, each.worked) for each in (variants(name, SEED, 1)[0] for name in QUESTIONS)]
    pairs += [(each.text, each.answer) for each in longer_problems(SEED)]
    assert len(pairs) == len(QUESTIONS) + 7
    for text, answer in [*pairs, (f"roblem set A-{EVERYTHING.code}", str(SEED))]:
        assert text in printed
        assert text in answers
        assert answer in answers
        assert answer not in printed


@pytest.mark.parametrize(
    ("seed", "digest"), [(1, "d7c916b5e7fc"), (4711, "eb6772bd247f"), (2**32 - 1, "9255af6be96b")]
)
def test_a_seed_of_an_earlier_release_gives_the_same_short_questions(seed, digest):
    """Each digest is of the texts and answers that release b434ab2 put on its sheet and key."""
    (version,) = replace(EVERYTHING, seed=seed, with_longer=False).versions()
    asked = "".join(question.text + question.solution for _, question in version.short)
    assert sha256(asked.encode()).hexdigest()[:12] == digest


def test_a_set_has_the_chosen_steps_in_their_order_and_the_problems_that_go_with_them():
    silent = replace(STEPS[0], question=None)
    lesson = Lesson((*Lesson.of(["level", "ball"]).steps, silent))
    printed, _ = sheet_and_key(replace(EVERYTHING, lesson=lesson))
    leads = re.findall("<li><p><b>(.*?)</b>", unescape(printed))
    assert leads == ["L from the spectrum.", "A ball's radius is a threshold.", "Algorithm 1."]
    with pytest.raises(ValueError, match="No step with a question"):
        replace(EVERYTHING, lesson=Lesson((silent,))).versions()


def test_versions_differ_in_every_question_and_more_of_them_keep_the_first():
    few, many = (
        replace(EVERYTHING, version_count=n, with_longer=False).versions() for n in (3, MAX_VERSIONS)
    )
    assert many[:3] == few
    assert len({version.code for version in many}) == MAX_VERSIONS
    for alike in zip(*(version.short for version in many), strict=True):
        assert len({question.text for _, question in alike}) == MAX_VERSIONS
        answers = [question.solution for _, question in alike]
        assert len(set(answers[: len(set(answers))])) == len(set(answers)) > 1  # none repeats before it must


def test_the_code_changes_with_whatever_changes_the_questions():
    changes = [{}, {"seed": 2}, {"with_longer": False}, {"lesson": Lesson.of(reversed(QUESTIONS))}]
    assert len({replace(EVERYTHING, **change).code for change in changes}) == len(changes)


def test_a_random_seed_is_too_long_to_search_and_reads_back():
    drawn = {seeds.random_seed() for _ in range(100)}
    assert len(drawn) == 100
    assert all(seed > 2**76 and seeds.read_seed(f" {seed} ") == seed for seed in drawn)


def test_each_link_of_the_sheet_opens_without_a_notice_and_shows_the_keys_numbers(open_app):
    shown = {}
    for problem in longer_problems(SEED):
        link = urlsplit(problem.link)
        query = dict(parse_qsl(link.query))
        app = open_app(link.path.replace("_", " ") or "Denoise", **query)
        assert not app.warning
        shown[problem.title] = (
            problem,
            " ".join(each.proto.body for each in (*app.get("html"), *app.markdown)),
        )
    for title in ("The note's table", "Two rivals"):
        problem, page = shown[title]
        for figure in re.findall(r"(\d+\.\d\d) dB", problem.answer)[:2]:
            assert figure in page


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("θ = ‖w‖₁/√2", r"$\theta $ $=$ $\|w\|_{1}$/$\sqrt{\mbox{2}}$"),
        ("log₁₀ of (3, −4)", r"log$_{10}$ of (3,~$-$4)"),
        ("It's a 5 % ℓ1-ball & w_2 {$}", r"It's a 5\,\% $\ell _{1}$-ball \& $w$\_2 \{\$\}"),
    ],
)
def test_plain_text_as_latex(text, latex):
    assert typeset(text) == latex


def test_a_character_that_latex_cannot_set_is_refused():
    with pytest.raises(ValueError, match=r"cannot set the character 信 \(U\+4FE1\)"):
        typeset("信")


def test_every_variant_of_every_question_can_be_set():
    for step in (step for step in STEPS if step.question):
        for question in variants(step.key, SEED, MOST_VARIANTS, step.question):
            texts = [step.title, question.text, question.worked, *getattr(question, "slips", ())]
            assert typeset(" ".join(texts)).isascii()


@pytest.mark.skipif(
    not (shutil.which("pdflatex") or os.environ.get("CI")), reason="pdflatex is not installed"
)
def test_the_sheet_and_the_key_compile_with_a_stock_tex_live(tmp_path):
    problems = replace(EVERYTHING, version_count=3, address="https://example.org/~a_b/100%25/{c}/")
    for name, source in zip(("sheet", "key"), sheet_and_key(problems, latex_file), strict=True):
        (tmp_path / f"{name}.tex").write_text(source, "ascii")
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", name]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert run.returncode == 0, run.stdout
        log = (tmp_path / f"{name}.log").read_text("latin-1")
        assert not re.findall(r".*(?:Overfull|Missing character|Warning|pk>).*", log)
        assert log.count("[1") >= 3  # each version starts at its own page 1
        assert (str(SEED) in source) == (name == "key")
        assert source.count(r"\begin{problem}") == 3 * (len(QUESTIONS) + 7)


def test_the_moodle_file_has_no_model_answer_of_an_essay_and_no_seed():
    text = gift.write(replace(EVERYTHING, version_count=2), 2)
    essays = [block for block in text.split("\n\n") if "Start at" in block]
    assert len(essays) == 2 * 7
    assert all(block.strip().endswith(" {}") and "####" not in block for block in essays)
    assert str(SEED) not in text


@pytest.mark.installs
@pytest.mark.skipif(not shutil.which("npm"), reason="npm is not installed")
def test_an_independent_parser_reads_every_question_of_the_moodle_file(tmp_path):
    install = ["npm", "install", "--no-package-lock", "--no-audit", "--ignore-scripts", "gift-pegjs@1.0.2"]
    subprocess.run([*install, "--prefix", tmp_path], check=True)
    text = gift.write(EVERYTHING, MOST_VARIANTS)
    parsed = json.loads(subprocess.check_output(["node", "-e", PARSE], input=text.encode(), cwd=tmp_path))

    assert len({each["title"] for each in parsed if each["type"] == "Category"}) == len(QUESTIONS) + 7
    found = [each for each in parsed if each["type"] != "Category"]
    asked = [question for name in QUESTIONS for question in variants(name, SEED, MOST_VARIANTS)]
    for read, question in zip(found[:-7], asked, strict=True):
        assert read["stem"]["text"].startswith(question.text)
        assert read["globalFeedback"]["text"] == question.worked
        if isinstance(question, Calculation):
            right, *wrong = read["choices"]
            assert (read["type"], right["weight"]) == ("Numerical", 100)
            assert right["text"]["number"] == pytest.approx(question.answer, abs=1e-4)
            slips = {each["feedback"]["text"]: each["text"]["number"] for each in wrong if not each["weight"]}
            assert slips == pytest.approx(question.slips, abs=1e-4)
        else:
            marks = {each["text"]["text"]: each["isCorrect"] for each in read["choices"]}
            assert (read["type"], marks) == (
                "MC",
                {option: option == question.answer for option in question.options},
            )
    for read, problem in zip(found[-7:], longer_problems(SEED), strict=True):
        assert (read["type"], read["globalFeedback"]) == ("Essay", None)
        assert read["stem"]["text"].endswith(ADDRESS + problem.link)
