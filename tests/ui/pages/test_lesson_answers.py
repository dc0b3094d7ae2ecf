"""Answering in the Lesson: the ladder of help, the goals, and the progress in the record."""

import json

import pytest

from pesl1_core.experiments.questions import QUESTIONS, question
from pesl1_ui.course.steps import STEPS


def said(app):
    return " ".join(box.value for box in (*app.success, *app.warning, *app.info))


def answer(app, key, text):
    (field,) = [each for each in app.text_input if each.key.startswith("answer-")]
    field.set_value(text)
    return said(app.button(f"check-{key}").click().run())


def test_every_question_has_its_step():
    assert {step.key: step.question for step in STEPS}.items() >= QUESTIONS.items()


def test_wrong_answers_bring_the_slip_then_the_hint_then_the_worked_answer(open_app):
    app, asked = open_app("Lesson", step="threshold"), question("threshold", 0)
    assert "(−1, 5, 1.5, −7)" in asked.text  # at θ = 2, the fourth entry
    assert "does not read as one number" in answer(app, "threshold", "**print(1)**")
    assert "print" not in said(app)
    shown = [answer(app, "threshold", text) for text in ("-7", "5", "1,5")]
    assert "the hard rule gives" in shown[0]
    assert "sign is lost" in shown[1]
    assert [asked.hint in each for each in shown] == [False, True, True]
    assert [asked.worked in each for each in shown] == [False, False, True]

    assert "do one on your own" in answer(app, "threshold", "−5")
    assert "done" not in app.button("open-threshold").label
    assert not said(app.button("another-threshold").click().run())
    assert app.text_input[0].value == ""
    again = question("threshold", int(app.query_params["variant"][0]))
    assert answer(app, "threshold", again.solution).startswith("**Right.**")
    assert "1 of 2 done" in app.button("open-threshold").label


def test_a_choice_must_be_made_and_help_can_be_asked_for(open_app):
    app, asked = open_app("Lesson", step="filter-bank", present=1), question("filter-bank", 0)
    assert "Choose one" in said(app.button("check-filter-bank").click().run())
    app.radio[0].set_value("Detail band 1")
    assert "above the tone" in said(app.button("check-filter-bank").click().run())
    assert asked.hint in said(app.button("help-filter-bank").click().run())
    assert asked.worked in said(app.button("help-filter-bank").click().run())


def test_a_goal_is_judged_as_the_figure_stands(open_app, live):
    def check():
        return said(app.button("check-threshold-goal").click().run())

    app = open_app("Lesson", step="threshold", theta=0, mode="hard")
    assert "Switch to the soft" in check()
    app.segmented_control("mode").set_value("soft").run()
    assert "noise survives" in check()
    live(app).slide("theta", 1.5)
    assert check().startswith("**Right.**")
    assert "1 of 2 done" in app.button("open-threshold").label


def marked(app):
    return [step.key for step in STEPS if "✓" in app.button(f"open-{step.key}").label]


def test_progress_from_an_old_bookmark_joins_the_record(open_app):
    app = open_app("Lesson", step="haar", done="noise,ball")
    assert marked(app) == ["noise"]
    answer(app, "haar", question("haar", 0).solution)
    assert "done" not in app.button("next-top").click().run().query_params
    assert marked(app) == ["noise", "haar"]
    next(button for button in app.button if button.label == "Clear my progress").click().run()
    assert marked(app) == []


def with_record(open_app, record, **query):
    return open_app("Lesson", **query, _intent=json.dumps({"number": 1, "record": record}))


def test_a_record_of_version_1_is_read_and_what_it_holds_beside_is_kept(open_app):
    stored = {"version": 1, "done": ["noise", "a step of another release"], "help": {}, "notes": "mine"}
    app = with_record(open_app, stored, step="haar")
    assert marked(app) == ["noise"]
    answer(app, "haar", question("haar", 0).solution)
    assert json.loads(app.query_params["_receipt"])["record"] == stored | {"done": [*stored["done"], "haar"]}


@pytest.mark.parametrize(
    "record", [7, [], {"done": "noise"}, {"done": [{}, None], "help": [1]}, {"help": {"q": "x"}}]
)
def test_a_damaged_record_is_no_progress(open_app, record):
    app = with_record(open_app, record, step="haar")
    assert marked(app) == []
    assert "Not yet" in answer(app, "haar", "12345")
