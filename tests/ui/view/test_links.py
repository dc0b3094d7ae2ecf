import json

import pytest

from pesl1_ui.widgets.frame import PAGES

DEFAULTS = {"signal": "piece-regular", "noise": "10", "method": "pes-wavelet", "seed": "0"}
MARKUP = "[x](y) <b>z</b> `"


@pytest.mark.parametrize(
    ("page", "key", "value"),
    [
        *(("Denoise", "noise", value) for value in ("0", "101", "nan", "inf", "ten", "")),
        *(("Denoise", "seed", value) for value in ("-1", "1.5", "9" * 5000)),
        *(("Denoise", key, "1000000") for key in ("length", "level", "iterations", "shifts", "gamma")),
        ("Denoise", "wavelet", "dmey"),
        ("Denoise", "method", "PES"),
        *(("Denoise", "thresholds", value) for value in ("-1", "1,x", "nan", "1," * 11)),
        *(("Denoise", "keep_a", value) for value in ("x", "level.99", "keep_b.level.2", "method.bayes~")),
        ("Denoise", "sound", "yes"),
        ("Denoise", "colour", "red"),
        ("Compare", "band", "9"),
        ("Compare", "methods", "universal,best"),
    ],
)
def test_a_bad_parameter_falls_back_with_a_notice_until_the_next_change(open_app, page, key, value):
    app = open_app(page, **{key: value})
    assert len(app.run().warning) == 1
    assert f"{key}={value[:20]}" in app.text[0].value
    next(button for button in app.button if button.label == "New noise").click().run()
    assert app.query_params == DEFAULTS | {"seed": "1"}
    assert not app.warning


@pytest.mark.parametrize("page", PAGES)
def test_text_from_a_link_stays_text(open_app, page):
    app = open_app(page, **{"signal": MARKUP, MARKUP: "1"})
    assert app.text[0].value.count(MARKUP) == 2
    assert not any("[x]" in element.value for element in [*app.markdown, *app.warning, *app.caption])


def test_a_page_is_drawn_from_its_address_and_not_from_the_visit(open_app, live):
    app = live(open_app(level=6, spikes=1)).slide("noise", 30)
    app.query_params = {"signal": "cusp"}
    assert [each.value for each in app.run().metric] == [
        each.value for each in open_app(signal="cusp").metric
    ]


def follow(open_app, page, origin, **link):
    """The address that a click on a link to `page` leads to, from a view with the parameters `origin`."""
    app = open_app(page, **origin, _intent=json.dumps({"number": 1, "link": link}))
    assert not app.warning
    return {key: text for key, text in app.query_params.items() if not key.startswith("_")}


def test_a_link_carries_the_shared_settings_as_they_are_and_no_others(open_app):
    origin = {"seed": 4, "spikes": 1, "interval": 1, "sigma": 3}
    assert follow(open_app, "Your data", origin, query="seed=1") == DEFAULTS | {"seed": "4"}


def test_the_menu_leads_back_to_a_pages_last_view_and_another_link_to_its_own(open_app):
    last = "step=haar&splits=2&seed=9"
    assert follow(open_app, "Lesson", {}, query="seed=0", last=last) == DEFAULTS | {
        "step": "haar",
        "splits": "2",
    }
    assert follow(open_app, "Lesson", {}, query="step=ball", last=last) == DEFAULTS | {"step": "ball"}


def test_options_for_another_signal_do_not_come_back_and_the_kind_of_noise_comes_from_compare(open_app):
    link = {"from": "Compare", "last": "signal=blocks&sigma=3&length=512&noise_kind=hum"}
    expected = DEFAULTS | {"signal": "cusp", "length": "512", "noise_kind": "coloured"}
    assert follow(open_app, "Denoise", {"signal": "cusp", "noise_kind": "coloured"}, **link) == expected


@pytest.mark.parametrize(
    "text", ["", "{", "[1]", '{"link": 3}', '{"link": {"query": [], "last": 1}}', "[" * 9999]
)
def test_a_damaged_intent_does_no_harm(open_app, text):
    assert open_app(_intent=text).metric
