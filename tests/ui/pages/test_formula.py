"""A visitor's formula on every page, and the fair contest."""

import html
import re

import pytest
from markdown_it import MarkdownIt

from pesl1_core import METHODS, add_noise, denoise, make_signal, snr, threshold_rule
from pesl1_core.experiments.contest import run_contest
from pesl1_ui.figures import theme
from pesl1_ui.figures.notation import escaped, unescaped
from pesl1_ui.view import links

CLEAN = make_signal("piece-regular")
NOISY = add_noise(CLEAN, 0.1, rng=0)
RULE = "0.5*sigma*j"  # in Markdown, its stars would make italics
PLACES = [
    ("Denoise", {"method": "formula"}),
    ("Compare", {"methods": "pes-wavelet,formula"}),
    ("Compare", {"method": "formula"}),
    ("Table", {"extra": "formula"}),
    ("Your data", {"data_method": "formula"}),
    ("Your data", {"compare": "formula"}),
    ("Lesson", {"step": "own-rule"}),
]


def decibels(**options):
    return f"{snr(CLEAN, denoise(NOISY, 'formula', **options).signal):.2f} dB"


def rows(app, heading):
    (body,) = [each.proto.body for each in app.get("html") if f">{heading}</th>" in each.proto.body]
    return [re.findall("<td>(.*?)</td>", html.unescape(row)) for row in body.split("<tr>")[2:]]


def prose(app):
    """All that the page sends as Markdown."""
    return " ".join(each.value for each in (*app.markdown, *app.error, *app.warning, *app.info, *app.caption))


def test_a_typed_formula_is_used_typeset_and_kept(open_app):
    app = open_app(method="formula").text_input("rule").set_value(RULE).run()
    assert (app.query_params["rule"], app.metric[1].value) == (RULE, decibels(rule=RULE))
    assert r"\theta = 0.5\,\sigma\,j" in app.latex[0].value
    app.button("keep").click().run().selectbox("rule-start").select("Three sigma, hard").run()
    assert app.metric[1].value == decibels(rule="3*sigma", mode="hard")
    assert f"A: {decibels(rule=RULE)}.</strong> Your formula with θ = {RULE};" in MarkdownIt().render(
        prose(app)
    )


@pytest.mark.parametrize(("page", "query"), PLACES)
def test_text_that_is_no_formula_is_pointed_at_and_never_becomes_markdown(open_app, page, query):
    text = "sigma![x](/elsewhere)"
    app = open_app(page, rule=text, **query)
    assert app.text_input("rule").value == text
    assert f"{text}\n     ^" in [each.value for each in app.code]
    assert "At character 6" in app.error[0].value
    assert "elsewhere" not in prose(app)
    assert page != "Your data" or "compare" in query or not app.metric


@pytest.mark.parametrize(("page", "query"), PLACES)
def test_a_formula_that_fails_in_a_band_says_where(open_app, page, query):
    app = open_app(page, rule="sigma*(j-2)", **query)
    said = unescaped(prose(app)) + " ".join(each.value for each in app.text)
    assert "In band w1, the formula sigma*(j-2) gave θ = -" in said


def test_a_formula_that_fails_only_in_a_sweep_costs_only_that_section(open_app):
    app = open_app("Compare", method="formula", methods="formula", rule="sigma*(7-j)")
    assert ["In band w8" in each.value for each in app.error] == [True]
    assert rows(app, "Rank")[0][:3] == ["Formula θ = sigma*(7-j)", "1", decibels(rule="sigma*(7-j)")]


def test_a_threshold_for_each_coefficient_has_no_ball(open_app):
    app = open_app(method="formula", rule="9*sigma^2/abs(w)")
    assert "each coefficient its own θ, so it is no projection" in prose(app)


def test_your_data_uses_the_formula(open_app):
    assert (
        float(open_app("Your data", data_method="formula", rule="0").metric[1].value) < 1e-6
    )  # the residual


def test_the_menu_carries_the_formula_to_compare():
    origin = {"method": "formula", "rule": RULE, "mode": "hard"}
    assert links.followed({"from": "", "last": "rule=1"}, origin, "Compare").items() >= origin.items()
    assert "rule" not in links.followed({"from": ""}, origin, "Geometry")


def test_the_contest_is_the_librarys_and_one_click_makes_it_equal(open_app):
    def expected(**terms):
        contest = run_contest(["universal", threshold_rule(RULE)], ["bumps"], 0.2, seed=3, **terms)
        lead = contest.lead("formula", "universal")
        return [lead.verdict, f"{lead.mean:+.2f} ± {lead.high - lead.mean:.2f} dB"]

    view = {"signal": "bumps", "noise": 20, "seed": 3, "methods": "universal,formula", "rule": RULE}
    app = open_app("Compare", contest=1, **view)
    assert rows(app, "Verdict")[1][1:3] == expected()
    assert [row[0] for row in rows(app, "Signal")][::3] == ["blocks", "signal-2", "all six"]
    assert "The numbers of shifts and the levels L differ" in prose(app)
    next(each for each in app.button if each.label == "Make them equal").click().run()
    first, second = rows(app, "Verdict")
    assert (second[1:3], first[4:]) == (expected(shifts=10, same_level=True), second[4:])
    assert "are equal for all" in prose(app)


def test_the_lessons_challenge_is_open_at_first_and_can_be_met(open_app):
    app = open_app("Lesson", step="own-rule")
    assert "beats the note on **0 of 6** signals and loses on 0." in prose(app)  # it is the note's own
    assert "**6 of 6** signals and loses on 0. Challenge met" in prose(
        app.selectbox("start").select("universal").run()
    )
    app.segmented_control("against").set_value("rigrsure").run().text_input("rule").set_value(
        "sure(sigma)"
    ).run()
    assert "beats SURE on **0 of 6** signals and loses on 0." in prose(app)


def test_every_method_has_a_colour_of_its_own(monkeypatch):
    for number in range(20):
        monkeypatch.setitem(METHODS, f"rule{number}", METHODS["formula"])
    assert len({theme.method_style(name).colour for name in METHODS}) == len(METHODS)


@pytest.mark.parametrize("text", [RULE, r"a_b_ \* `c` <d> [e](f)"])
def test_escaped_text_is_shown_as_it_is(text):
    assert html.unescape(MarkdownIt().renderInline(escaped(text))) == unescaped(escaped(text)) == text
