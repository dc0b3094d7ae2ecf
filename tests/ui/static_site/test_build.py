"""The site's plan, its lesson and its files. tests/browser/test_static_site.py uses a whole one."""

import gzip
import json
import re
from dataclasses import replace

import numpy as np
import pytest
import streamlit as st

from pesl1_core import METHODS
from pesl1_core.cli import main
from pesl1_ui.course.steps import STEPS
from pesl1_ui.static_site import article, markup
from pesl1_ui.static_site.packs import Packs
from pesl1_ui.static_site.plan import Plan
from pesl1_ui.static_site.recorder import Recorder

BY_KEY = {step.key: step for step in STEPS}


def unpacked(packs, node):
    entries = json.loads(gzip.decompress(packs.files[node["file"]]))["entries"]
    for place, entry in enumerate(entries):
        for key, value in entry.items() if isinstance(entry, dict) else enumerate(entry):
            if isinstance(value, list):
                entry[key] = entries[value[0]]
        if isinstance(entry, dict) and "_differences" in entry:
            entries[place] = np.cumsum(entry["_differences"]) / 10 ** entry["_decimals"]
    return entries[-1]


def test_the_default_plan_has_the_notes_cases_and_all_of_the_app():
    plan = Plan.checked()
    assert set(plan.signals) == {"blocks", "heavy-sine", "signal-1", "signal-2", "piece-regular", "cusp"}
    assert {10, 20, 30} < set(plan.noise_levels)
    assert len(plan.noise_levels) >= 5
    assert (plan.methods, plan.steps) == (tuple(METHODS), STEPS)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"steps": ""}, "--steps has the unknown name ''. Choose from noise, haar"),
        ({"steps": "ball,ball"}, "--steps names 'ball' twice"),
        ({"signals": "block"}, "--signals has the unknown name 'block'"),
        ({"methods": "best"}, "--methods has the unknown name 'best'"),
        ({"noise": "0.1"}, "--noise is a percentage, and must be a number from 1 to 100"),
        ({"trials": 0}, "--trials"),
        ({"app_url": "example.org"}, "--app-url must be a whole address"),
        ({"site_url": "https://example.org/?page=1"}, "--site-url must be a whole address"),
    ],
)
def test_a_bad_option_is_named(options, said):
    with pytest.raises(ValueError, match=re.escape(said)):
        Plan.checked(**options)


def test_the_command_refuses_an_unknown_step_in_one_line_and_makes_no_folder(tmp_path, capfd):
    assert main(["site", "-o", str(tmp_path / "www"), "--steps", "level,bal"]) == 1
    (line,) = capfd.readouterr().err.splitlines()
    assert line.startswith("pesl1: --steps has the unknown name 'bal'.")
    assert not (tmp_path / "www").exists()


def test_a_pack_rounds_curves_keeps_points_and_holds_a_repeat_once():
    curve, packs = np.random.default_rng(0).normal(size=1000), Packs()
    curve[5] = np.nan
    once = packs.store({"y": curve})
    twice = packs.store({"y": curve, "again": [curve.copy()], "jump": np.array([1, 1 + 1e-9]), "none": ()})
    read = unpacked(packs, twice)
    np.testing.assert_allclose(np.array(read["again"][0], float), curve, rtol=5e-4)
    assert (read["jump"], read["none"]) == ([1, 1 + 1e-9], [])
    assert len(packs.files[twice["file"]]) < len(packs.files[once["file"]]) + 100


@pytest.mark.parametrize("scale", [1e-6, 1, 1e6])
def test_a_signed_curve_keeps_four_digits_of_its_peak_and_a_spectrum_four_of_each_sample(scale):
    signal, spectrum, packs = scale * np.sin(np.arange(1000) / 7), scale * np.geomspace(1e-8, 1, 100), Packs()
    read = unpacked(packs, packs.store({"signal": signal, "spectrum": spectrum}))
    np.testing.assert_allclose(read["signal"], signal, rtol=0, atol=5e-4 * scale)
    np.testing.assert_allclose(read["spectrum"], spectrum, rtol=5e-4)


def test_mathematics_is_typeset_or_refused():
    assert "<mfrac><mi>a</mi><mi>b</mi></mfrac>" in markup.blocks(r"Take $\frac ab$.")
    with pytest.raises(ValueError, match="cannot be typeset"):
        markup.blocks(r"$\nosuchcommand$")


@pytest.mark.parametrize("step", STEPS, ids=BY_KEY)
def test_every_step_can_be_recorded_and_follows_its_controls(step):
    recorder = Recorder(step)
    opening = recorder.record({})
    assert opening.controls
    for control in opening.controls:
        assert control.default in [each.value for each in control.options]
        other = next(each for each in reversed(control.options) if each.value != control.default)
        moved = recorder.record(other.query)
        assert {each.key: each.default for each in moved.controls}[control.key] == other.value
    texts = step.text + (step.prediction.text if step.prediction else "")
    assert "$" not in markup.blocks(texts)


def test_a_step_that_draws_something_unknown_is_refused():
    step = replace(BY_KEY["haar"], below_text=lambda: st.metric("SNR", "3 dB"))
    with pytest.raises(ValueError, match="draws metric, which the site cannot show"):
        Recorder(step).record({})


def test_a_selection_has_its_own_order_and_numbers():
    text = "See [[filter-bank]], and [[shifts]]."
    steps = (replace(BY_KEY["haar"], text=text), BY_KEY["filter-bank"])
    body = article.page(replace(Plan.checked(), steps=steps), Packs(), lambda _: None).body
    assert re.findall("<h2>(.*?)</h2>", body) == ["1. Haar by hand", "2. The filter bank", "Where to go next"]
    assert 'See <a href="#filter-bank">step 2</a>' in body
    assert "and the full lesson's step “Shift, denoise, average”." in body
