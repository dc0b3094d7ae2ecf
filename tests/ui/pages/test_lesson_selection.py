"""A lesson of chosen steps, and a step that is added from outside the package."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from pesl1_ui.course.lesson import WHOLE
from pesl1_ui.course.steps import STEPS

ROOT = Path(__file__).parents[3]


def prose(app):
    return " ".join(block.value for block in (*app.markdown, *app.caption))


def listed(app):
    return [
        button.key.removeprefix("open-") for button in app.button if (button.key or "").startswith("open-")
    ]


def links(app, start):
    found = [each.proto for each in app.get("page_link") if start in each.proto.label]
    return {each.label: dict(parse_qsl(each.query_string)) for each in found}


def test_the_numbers_the_buttons_and_the_end_follow_the_selection(open_app):
    app = open_app("Lesson", steps="level,noise")
    assert (app.header[0].value, listed(app)) == ("1. L from the spectrum", ["level", "noise"])
    assert "Step 1 of 2" in [each.proto.popover.label for each in app.get("popover")]
    assert app.button("previous-top").disabled
    assert "end of this lesson" not in prose(app)
    assert app.button("next-bottom").label == "Next: Noise and SNR"

    app.button("next-bottom").click().run()
    assert app.header[0].value == "2. Noise and SNR"
    assert "You passed step 1 before" in app.info[0].proto.title
    assert app.button("next-top").disabled
    assert "end of this lesson of 2 steps" in prose(app)
    assert app.button("previous-top").click().run().header[0].value == "1. L from the spectrum"


@pytest.mark.parametrize(
    ("steps", "said"),
    [
        ("", "step 9"),
        ("noise,epigraph", "step 2"),
        ("noise", "the full lesson's step “The epigraph picks the radius”"),
    ],
)
def test_a_reference_is_computed(open_app, steps, said):
    assert f"explained in\n{said}." in prose(open_app("Lesson", steps=steps))


def test_in_the_whole_lesson_each_step_builds_only_on_earlier_ones():
    assert [step.key for step in STEPS if WHOLE.missing_before(step)] == []


def test_a_step_that_was_left_out_is_a_detour_that_leads_back(open_app):
    ((label, query),) = links(
        open_app("Lesson", steps="noise,ball", step="ball", variant=7), "builds on"
    ).items()
    assert "“Soft and hard thresholding”], which this lesson leaves out" in label
    app = open_app("Lesson", **query)
    assert (app.header[0].value, listed(app)) == ("Soft and hard thresholding", ["noise", "ball"])
    assert app.button("next-top").click().run().header[0].value == "2. A ball's radius is a threshold"
    assert set(app.query_params) == {"signal", "noise", "method", "seed", "steps", "step", "variant"}
    (label,) = links(open_app("Lesson", steps="ball,threshold"), "builds on")
    assert label.endswith("which comes later, as step\u00a02.")


@pytest.mark.parametrize(
    ("steps", "kept"), [("ball, **x**,ball,level", ("ball", "level")), ("**x**", WHOLE.keys)]
)
def test_an_unknown_name_gets_a_notice_and_the_rest_is_used(open_app, steps, kept):
    app = open_app("Lesson", steps=steps)
    assert "a name that no step has" in app.warning[0].value
    assert (app.text[0].value, tuple(listed(app))) == ("Not a step: **x**", kept)
    assert not app.button("next-top").click().run().warning


def test_progress_is_counted_and_cleared_for_the_chosen_steps_alone(open_app):
    stored = {"version": 1, "done": ["noise", "haar", "level"], "help": {}}
    app = open_app("Lesson", steps="level,ball", _intent=json.dumps({"number": 1, "record": stored}))
    assert "1 of 2 done." in prose(app)
    next(button for button in app.button if button.label == "Clear my progress").click().run()
    assert json.loads(app.query_params["_receipt"])["record"]["done"] == ["noise", "haar"]


VISIT = """
import json
from streamlit.testing.v1 import AppTest

def shown(page, **query):
    app = AppTest.from_file("app.py", default_timeout=120).switch_page(f"pages/{page}.py")
    app.query_params.update(query)
    assert not app.run().exception and not app.warning, (app.exception, app.warning)
    return " ".join(each.value for each in (*app.header, *app.subheader, *app.markdown))

views = [dict(step="loudness", louder="3"), dict(step="loudness", present="1"), dict(step="noise")]
print(json.dumps([shown("Lesson", **view) for view in views] + [shown("Teach", steps="loudness,ball")]))
"""


def test_a_step_is_one_file_and_one_line(tmp_path):
    """The step is the example of the docs. It has no question, and goes in front of all others in a copy of the app."""
    for folder in ("pesl1_ui", "pages"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "app.py", tmp_path)
    (tmp_path / "visit.py").write_text(VISIT)
    steps, guide = tmp_path / "pesl1_ui/course/steps", (ROOT / "docs/teaching.md").read_text("utf-8")
    (steps / "loudness.py").write_text(guide.split("```python\n")[1].split("```")[0], "utf-8")
    listing = (steps / "__init__.py").read_text("utf-8")
    (steps / "__init__.py").write_text(
        listing.replace('    "noise",\n', '    "loudness",\n    "noise",\n'), "utf-8"
    )

    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (tmp_path, ROOT)))}
    page, slide, next_step, teach = json.loads(
        subprocess.check_output([sys.executable, "visit.py"], cwd=tmp_path, env=environment)
    )
    assert "1. Louder is no clearer" in page
    assert "3 times as loud" in page
    assert "step 2 defines" in page
    assert "Check yourself" not in page
    assert "1. Louder is no clearer" in slide
    assert "2 steps, 6 minutes" in teach
    assert "2. Noise and SNR" in next_step
    assert "explained in\nstep 10." in next_step
