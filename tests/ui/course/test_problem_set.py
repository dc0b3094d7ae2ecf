"""The sheet, its key, and the file for Moodle."""

import json
import re
import shutil
import subprocess
from html import unescape
from urllib.parse import parse_qsl, urlsplit

import pytest

from pesl1_core.experiments.questions import MOST_VARIANTS, QUESTIONS, variants
from pesl1_core.experiments.questions.forms import Calculation
from pesl1_core.experiments.questions.longer import longer_problems
from pesl1_ui.course.problem_set import key, moodle, sheet

ADDRESS, SEED = "https://example.org/course/", 20240611
PARSE = "console.log(JSON.stringify(require('gift-pegjs').parse(require('fs').readFileSync(0, 'utf8'))))"


def test_the_sheet_has_the_questions_and_only_the_key_has_the_answers_and_the_seed():
    printed, answers = unescape(sheet(SEED, ADDRESS)), unescape(key(SEED))
    short = [variants(name, SEED, 1)[0] for name in QUESTIONS]
    pairs = [(each.text, each.worked) for each in short] + [
        (each.text, each.answer) for each in longer_problems(SEED)
    ]
    assert len(pairs) == 17 + 7
    for text, answer in [*pairs, ("problem set", str(SEED))]:
        assert (text in printed, text in answers, answer in printed, answer in answers) == (
            True,
            True,
            False,
            True,
        )
    assert sheet(SEED, ADDRESS) == sheet(SEED, ADDRESS) != sheet(SEED + 1, ADDRESS)


def test_each_link_of_the_sheet_opens_without_a_notice(open_app):
    links = re.findall(rf'href="{ADDRESS}([^"]+)"', unescape(sheet(SEED, ADDRESS)))
    assert len(links) == 7
    for link in map(urlsplit, links):
        query = dict(parse_qsl(link.query.replace("trials=50", "trials=10")))
        assert not open_app(link.path.replace("_", " "), **query).warning


@pytest.mark.installs
@pytest.mark.skipif(not shutil.which("npm"), reason="npm is not installed")
def test_an_independent_parser_reads_every_question_of_the_moodle_file(tmp_path):
    install = ["npm", "install", "--no-package-lock", "--no-audit", "--ignore-scripts", "gift-pegjs@1.0.2"]
    subprocess.run([*install, "--prefix", tmp_path], check=True)
    text = moodle(SEED, MOST_VARIANTS, ADDRESS)
    parsed = json.loads(subprocess.check_output(["node", "-e", PARSE], input=text.encode(), cwd=tmp_path))

    assert len({each["title"] for each in parsed if each["type"] == "Category"}) == len(QUESTIONS) + 1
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
        assert (read["type"], read["globalFeedback"]["text"]) == ("Essay", problem.answer)
        assert read["stem"]["text"].endswith(ADDRESS + problem.link)
