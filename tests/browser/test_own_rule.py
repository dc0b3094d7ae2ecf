"""A formula under a hurried hand, and rules from a file on every page."""

from urllib.parse import parse_qsl, urlsplit

import pandas as pd
import pytest
from playwright.sync_api import expect

from benchmarks.server import app_command, free_port, serving
from pesl1_core import add_noise, denoise, make_signal, snr, threshold_rule
from pesl1_core.experiments.contest import run_contest
from tests.browser.relay import Relay

CLEAN = make_signal("piece-regular")
RULE = "sigma*(1+1/j)"


def decibels(rule, seed=0):
    return f"{snr(CLEAN, denoise(add_noise(CLEAN, 0.1, seed), 'formula', rule=rule).signal):.2f} dB"


def test_a_formula_goes_from_the_field_to_a_contest_on_a_slow_line(visit, server):
    with Relay(urlsplit(server).port) as relay:
        tab = visit(f"{relay.url}/?method=formula", viewport={"width": 390, "height": 844})
        page, relay.delay = tab.page, 0.15
        field = page.get_by_role("textbox", name="Formula for θ")
        field.fill(RULE)
        page.get_by_role("button", name="New noise").click()  # with no Enter before it
        page.get_by_role("button", name="Keep").click()
        assert tab.settle().metrics()[1] == decibels(RULE, seed=1)
        expect(
            page.get_by_text(f"A: {decibels(RULE, seed=1)}. Your formula with θ = {RULE};")
        ).to_be_attached()

        page.get_by_role("button", name="Does it beat the note?").click()
        expect(page.get_by_role("cell", name="all six")).to_be_attached(timeout=90_000)
        relay.delay = 0
        table = pd.read_csv(tab.settle().download("Download the contest as CSV"))
        lead = run_contest(["pes-wavelet", threshold_rule(RULE)], seed=1).lead("formula", "pes-wavelet")
        assert table.iloc[-1]["difference"] == pytest.approx(lead.mean, abs=1e-3)
        assert table.iloc[-1]["label"] == f"Formula θ = {RULE}"
        assert page.evaluate("document.querySelector('.stMain').scrollWidth") <= 390

        page.go_back()
        expect(page).to_have_title("Denoise · PES-ℓ1")
        tab.settle().page.reload()
        expect(field).to_have_value(RULE)
        assert dict(parse_qsl(urlsplit(tab.settle().page.url).query))["rule"] == RULE
        page.close()


@pytest.mark.thorough
def test_the_rules_of_a_file_are_on_every_page(visit, rule_file):
    path = rule_file("fragile = threshold_rule(lambda band: 1 / (band.index - 2) ** 2, name='fragile')")
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    with serving([*app_command(port), "--rules", path], url):
        path.write_text("raise SystemExit")  # jobs use the file as it was at the start
        tab = visit(url).choose("Method", "Two sigma")
        page = tab.page
        assert tab.metrics()[1] == decibels("2*sigma")
        tab.choose("Method", "Fragile")
        expect(page.get_by_text("In band w2, the rule fragile raised ZeroDivisionError")).to_be_visible()

        page.goto(f"{url}/Compare?methods=universal,two_sigma,fragile&contest=1")
        expect(page.get_by_text("Two sigma is better than Universal threshold")).to_be_visible(timeout=90_000)
        expect(page.get_by_text("It is left out.")).to_be_visible()
        page.goto(f"{url}/Table?extra=two_sigma")
        expect(page.get_by_role("cell", name="Two sigma")).to_be_visible(timeout=90_000)
        page.goto(f"{url}/Your_data?data_method=two_sigma")
        expect(tab.settle().page.get_by_text("Two sigma on ")).to_be_visible()
        page.close()
