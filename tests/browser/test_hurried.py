"""Random series of actions by a visitor who does not wait, on a fast line and on a slow one.

At rest, the page must be the one that a small model predicts, and the same as a fresh visit to its address.
So must its downloads. HURRIED_SEEDS=FIRST:END names the series; `make test-hurried` plays many.
"""

import os
import random
from urllib.parse import parse_qsl, urlencode, urlsplit

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from pesl1_core import add_noise, denoise, make_signal
from tests.browser.conftest import OwnServer, Visit
from tests.browser.hand import FILES, STEP_KEYS, TITLES, Hand, send_file
from tests.browser.model import DEFAULTS, KEPT, SHARED, Model
from tests.browser.relay import Relay

SEEDS = range(*map(int, os.environ.get("HURRIED_SEEDS", "0:2").split(":")))
ACTIONS = 12
PAUSES_MS = (0, 0, 0, 30, 100, 250, 600, 1500)
STARTS = [
    ("Denoise", "", {"signal": "blocks", "noise": 20, "level": 6}),
    ("Your data", "Your_data", {}),
    ("Lesson", "Lesson", {}),
    ("Compare", "Compare", {}),
    ("Teach", "Teach", {}),
    ("Geometry", "Geometry", {}),
    ("Denoise", "", {}),
]

# All that a page shows, but for its replies to single actions, and for a fold that a link opens by itself.
SHOWN = """() => {
    const main = document.querySelector('.stMain');
    const replies = '[class*="st-key-feedback"], .stForm button, .stAlert:has([data-testid="stAlertContentInfo"])';
    const isShown = (each) => each.checkVisibility() && !each.closest(`${replies}, .st-key-more-open, .pesl1-chart`);
    const all = (selector) => [...main.querySelectorAll(selector)];
    return {
        texts: all('p, td, h1, h2, [data-testid="stText"]').filter(isShown).map((each) => each.textContent),
        fields: all('input:not([type=file], .stForm *, .st-key-more-open *)').map((each) => [each.value, each.checked]),
        handles: all('.pesl1-grip').map((each) => `${each.ariaLabel} ${each.ariaValueText}`).sort(),
        curves: all('.js-plotly-plot').map((plot) => plot._fullData.map(
            ({ y, z }) => [...(z ?? y ?? [])].flat().reduce((sum, value) => sum + (Math.abs(value) || 0), 0))),
    };
}"""


@pytest.fixture(scope="module")
def line(browser):
    """A server, the relay before it, and a visitor. All series are that visitor's, who has the scripts by then."""
    server = OwnServer()
    server.start()
    with Relay(server.port) as relay:
        visitor = Visit(browser, f"{relay.url}/_stcore/health")
        yield server, relay, visitor
        visitor.context.close()
    server.stop()


@pytest.mark.parametrize("delay_ms", [0, 150])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_hurried_hand_loses_nothing(line, seed, delay_ms):
    server, relay, visitor = line
    page, route, view = STARTS[
        (2 * seed + bool(delay_ms)) % len(STARTS)
    ]  # an odd count, so each meets both lines
    relay.delay = 0
    visitor.faults.clear()
    visitor.page.evaluate("localStorage.clear()")
    with visitor.another(f"{relay.url}/{route}?{urlencode(view)}") as tab:
        play(
            tab,
            Model([(page, view)] * 2, place=1),
            random.Random(f"{seed} {delay_ms}"),
            delay_ms,
            server,
            relay,
        )
    assert visitor.faults == []


def play(tab, model, rng, delay_ms, server, relay):
    tab.page.evaluate("location.hash = 'spare'")  # an entry before the first view; see `Hand.act`
    tab.page.evaluate("history.replaceState(history.state, '', location.pathname + location.search)")
    hand = Hand(tab, model, rng, server)

    relay.delay = delay_ms / 1000
    for _ in range(ACTIONS):
        print(hand.act(), model.page, model.view)  # pytest shows these if the test fails
        tab.page.wait_for_timeout(rng.choice(PAUSES_MS))
    hand.rest()
    files = hand.wait_for_downloads()
    relay.delay = 0

    assert_address_is_the_models(tab, model)
    for file, (page, view) in zip(files, hand.ordered, strict=True):
        assert_download_is_of(pd.read_csv(file), Model([(page, view)]))
    assert_same_as_a_fresh_visit(tab, model)
    assert_progress_is_the_models(tab, model, relay.url)


def assert_address_is_the_models(tab, model):
    expect(tab.page.locator("h1")).to_have_text(TITLES[model.page])
    given = dict(parse_qsl(urlsplit(tab.page.url).query, keep_blank_values=True))
    keys = [*DEFAULTS, "level", *(["wavelet"] if not model["zeroed"] else [])]
    assert {key: given.get(key, str(DEFAULTS.get(key))) for key in keys} == {
        key: str(model[key]) for key in keys
    }
    assert given.get("thresholds", "").startswith("0") == bool(model["zeroed"])
    assert float(given.get("sigma", 0)) == (model.sigma() or 0)
    assert ("own" in given) == bool(model["file"])
    for key in KEPT:
        assert (key in given) == bool(model[key])
        if model[key]:
            kept = dict(entry.split(".", 1) for entry in given[key].split("~"))
            assert kept.items() >= {name: str(model[key].get(name, SHARED[name])) for name in SHARED}.items()
    if model["file"]:
        expect(tab.page.get_by_text("Your file is gone")).to_have_count(0 if model.shows_a_file else 1)


def assert_download_is_of(table, model):
    if model.page == "Your data":
        for number, name in ((2, "force"), (3, "strain")):
            samples, sigma = FILES[model["file"]][name].to_numpy(), (model["columns"] or {}).get(number)
            expected = denoise(samples, sigma=sigma, spikes=bool(model["spikes"])).signal
            np.testing.assert_allclose(table[f"{name}_denoised"], expected, rtol=1e-6, atol=1e-9)
        return
    noisy = add_noise(make_signal(model["signal"]), model["noise"] / 100, model["seed"])
    np.testing.assert_allclose(table["noisy"], noisy)
    if model["zeroed"]:  # then the finest band keeps its noise, which is most of that in the differences
        assert np.std(np.diff(table["denoised"] - table["clean"])) > 0.8 * np.std(
            np.diff(noisy - table["clean"])
        )
    else:
        options = {name: model[name] for name in ("level", "wavelet") if model[name]}
        np.testing.assert_allclose(table["denoised"], denoise(noisy, model["method"], **options).signal)


def assert_same_as_a_fresh_visit(tab, model):
    with tab.another(tab.page.url) as fresh:
        if model.page == "Your data" and model.shows_a_file:
            send_file(fresh.page, model["file"])
            expect(fresh.page.locator(".pesl1-chart").first).to_be_visible(timeout=90_000)
        hurried, patient = tab.page.evaluate(SHOWN), fresh.settle().page.evaluate(SHOWN)
        for part in hurried:
            assert hurried[part] == patient[part], part
        if model.page == "Denoise" or (model.page == "Your data" and model.shows_a_file):
            assert tab.download("Download CSV").read_bytes() == fresh.download("Download CSV").read_bytes()


def assert_progress_is_the_models(tab, model, url):
    if not (model.solved or model.wrong_answers):
        return
    with tab.another(f"{url}/Lesson") as fresh:
        fresh.page.get_by_role("button", name="Step 1 of").click()
        steps = fresh.page.locator('.st-key-all-steps [class*="st-key-open-"] button:visible')
        expect(steps).to_have_count(len(STEP_KEYS))
        marks = zip(STEP_KEYS, steps.all_inner_texts(), strict=True)
        assert {step for step, text in marks if "done" in text} == model.solved
