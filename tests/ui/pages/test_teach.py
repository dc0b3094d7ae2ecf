"""The Teach page without a browser, and the guide that shares its plans. tests/browser/test_teach.py has the files."""

import json

import pytest

from docs.guide import GUIDE, up_to_date
from pesl1_ui.course.plans import PLANS
from pesl1_ui.course.steps import BY_KEY


def students_link(app):
    return app.code[0].value.split("Lesson")[1]


def prose(app):
    return " ".join(block.value for block in app.markdown)


@pytest.mark.parametrize("minutes", [10, 25, 50])
def test_a_plan_takes_as_long_as_its_name_says(open_app, minutes):
    app = open_app("Teach", steps="ball").button(f"plan-{minutes} minutes").click().run()
    assert f"steps, {minutes} minutes**" in prose(app)
    ticked = [box.key.removeprefix("tick-") for box in app.checkbox if box.value]
    assert sum(BY_KEY[key].minutes for key in ticked) == minutes


def test_the_homework_builds_on_nothing_that_it_leaves_out():
    assert not any(map(PLANS["Homework"].missing_before, PLANS["Homework"].steps))


def test_the_guide_has_the_pages_plans():
    guide = GUIDE.read_text("utf-8")
    assert up_to_date(guide) == guide, "Run `make guide`."
    assert BY_KEY["ball"].cue in guide


def test_ticks_and_moves_make_the_links(open_app):
    app = open_app("Teach", steps="threshold,level")
    assert students_link(app.checkbox("tick-ball").check().run()) == "?steps=threshold,ball,level"
    assert students_link(app.button("up-level").click().run()) == "?steps=threshold,level,ball"
    for end in ("up-threshold", "down-ball"):
        assert students_link(app.button(end).click().run()) == "?steps=threshold,level,ball"
    app.checkbox("tick-threshold").uncheck().run()
    assert "Builds on “Soft and hard thresholding” (left out)" in prose(app)
    _, slides, snippet, command = (each.value for each in app.code)
    assert slides.endswith("Lesson?steps=level,ball&present=1")
    assert 'Lesson?steps=level,ball&amp;embed=true"' in snippet
    assert command == "pesl1 site -o www --steps level,ball"


@pytest.mark.parametrize("label", ["Run sheet", "QR code", "Sheet (LaTeX)", "All five as a zip"])
def test_with_no_step_there_is_no_link_and_no_file(open_app, label):
    app = open_app("Teach", steps="ball").checkbox("tick-ball").uncheck().run()
    assert not app.code
    assert "Tick one first" in app.button(f"download-{label}").click().run().text[0].value
    assert not app.get("download_button")


@pytest.mark.parametrize("text", ["", "-1", "1.5", "1e9", "abc", "１２", "9" * 41, "1 " * 300])
def test_a_refused_seed_makes_no_file(open_app, text):
    app = open_app("Teach", steps="level").text_input("secret-seed").input(text).run()
    assert "must be a whole number" in app.error[0].value
    for label in ("Key (HTML)", "Moodle file (GIFT)"):
        assert not app.button(f"download-{label}").click().run().get("download_button")
    app.text_input("secret-seed").input("9182736450").run().button("download-Key (HTML)").click().run()
    assert (len(app.get("download_button")), len(app.error)) == (1, 0)
    assert "so short a seed" in app.warning[0].value


@pytest.mark.parametrize("stored", [{}, {"seed": 7}, {"seed": None}, 7])
def test_without_a_usable_record_each_visit_stores_a_long_seed_of_its_own(open_app, stored):
    apps = [open_app("Teach", _intent=json.dumps({"number": 1, "record": stored})) for _ in range(2)]
    first, second = (app.text_input("secret-seed").value for app in apps)
    assert first != second
    assert len(first) == 24
    assert json.loads(apps[0].query_params["_receipt"])["record"] == {"version": 1, "seed": first}


@pytest.mark.parametrize("present", [0, 1])
def test_the_lesson_offers_no_problem_set(open_app, present):
    app = open_app("Lesson", present=present)
    assert [each.label for each in app.button if (each.key or "").startswith("download-")] == [
        "Notebook of exercises"
    ] * (not present)
    assert "Problem set" not in [each.proto.popover.label for each in app.get("popover")]
