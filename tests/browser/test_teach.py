"""An instructor makes a lesson and its problem set, and a student takes the lesson."""

import re
import zipfile
from urllib.parse import urlsplit

import segno
from playwright.sync_api import expect

from pesl1_core.experiments.questions import question, variants
from pesl1_ui.course.lesson import Lesson
from pesl1_ui.course.steps import STEPS
from pesl1_ui.teach import run_sheet
from tests.browser.relay import Relay

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
TOO_WIDE = "(main => main.scrollWidth > main.clientWidth)(document.querySelector('.stMain'))"
# Notes every address that the tab is given, and all that Streamlit tells a host such as Community Cloud.
WATCH_ADDRESSES = """() => {
    window.told = [];
    for (const name of ['pushState', 'replaceState']) {
        const original = history[name].bind(history);
        history[name] = (...args) => (told.push(JSON.stringify(args)), original(...args));
    }
    addEventListener('message', (event) => told.push(JSON.stringify(event.data)));
}"""


def test_from_the_home_page_to_twenty_minutes_with_slides_and_a_problem_set(visit):
    tab = visit("/").go("Teach")
    page = tab.page
    page.evaluate(WATCH_ADDRESSES)
    for title in ("Noise and SNR", "Against the classic thresholds"):
        page.locator(".st-key-ticks").get_by_text(title).click()
    up = page.get_by_role("button", name="Move “L from the spectrum” up")
    up.focus()
    for _ in range(2):  # the focus moves with the step
        tab.settle().page.keyboard.press("Enter")
    page.get_by_role("radio", name="2", exact=True).click()
    expect(tab.settle().page.locator(".st-key-result")).to_contain_text("6 steps, 20 minutes")

    link = page.locator(".st-key-copy-students code").inner_text()
    assert link == f"{tab.url}Lesson?steps=filter-bank,threshold,ball,level,epigraph,two-steps"
    expected = segno.make_qr(link).svg_data_uri(light="white", omitsize=True)
    expect(page.get_by_role("img", name="QR code")).to_have_attribute("src", expected)

    assert "<td>16–20</td><td>6. The projection in two" in tab.download("Run sheet").read_text("utf-8")

    seed = page.get_by_role("textbox", name="Secret seed").input_value()
    with zipfile.ZipFile(tab.download("All five as a zip")) as bundle:
        files = {re.sub("-[0-9A-F]{4}", "", name): bundle.read(name).decode() for name in bundle.namelist()}
    assert sorted(name for name in files if seed in files[name]) == ["pesl1-key.html", "pesl1-key.tex"]
    assert variants("ball", int(seed), 1)[0].text in files["pesl1-sheet.html"]
    assert re.findall(r"Problem set (\w)-", files["pesl1-sheet.tex"]) == ["A", "B"]
    told = page.evaluate("told")
    assert any("steps=" in each for each in told)
    assert seed not in " ".join([*told, page.url, tab.copy_link()])

    page.reload()  # the key still belongs to the sheet
    assert tab.settle().download("Key (LaTeX)").read_text() == files["pesl1-key.tex"]

    with tab.another(page.locator(".st-key-copy-slides code").inner_text()) as slides:
        expect(slides.page.locator("h2")).to_have_text("1. The filter bank")
        slides.page.keyboard.press("PageDown")
        expect(slides.page.get_by_role("button", name="2 of 6")).to_be_visible()


def test_on_a_slow_line_a_typed_seed_counts_at_once_and_a_refused_one_makes_no_file(visit, server):
    with Relay(urlsplit(server).port) as relay:
        tab = visit(f"{relay.url}/Teach?steps=level", **PHONE)
        page, files = tab.page, []
        page.on("download", lambda download: files.append(download))
        assert not page.evaluate(TOO_WIDE)
        relay.delay = 0.15
        field, key = page.get_by_role("textbox", name="Secret seed"), "Key (HTML)"
        field.fill("9182736450")  # and no Enter
        assert "from the seed 9182736450." in tab.download(key).read_text("utf-8")
        tab.settle()
        field.fill("12x")
        page.get_by_role("button", name=key).click()
        expect(page.get_by_text("The file could not be made")).to_be_visible()
        relay.delay = 0
        page.reload()
        tab.settle()
        expect(field).to_have_value("12x")
        assert len(files) == 1
        page.close()


def test_the_run_sheet_of_every_step_is_one_page(browser):
    with browser.new_page() as page:
        page.set_content(
            run_sheet.write(Lesson(STEPS[::-1]), "https://example.org/course/")
        )  # the longest link
        expect(page.locator("tbody tr")).to_have_count(len(STEPS))
        for paper in ("A4", "Letter"):
            assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 1


def test_a_student_takes_a_chosen_lesson_on_a_phone(visit):
    tab = visit("/Lesson?steps=level,ball", **PHONE)
    page = tab.page
    expect(page.get_by_role("button", name="Step 1 of 2")).to_be_in_viewport()
    page.get_by_role("button", name="Next: A ball's radius").click()
    field = tab.settle().page.locator(".st-key-step-ball .st-key-question").get_by_role("textbox", name="θ")
    field.fill(question("ball", 0).solution)
    field.press("Enter")
    expect(page.get_by_text("end of this lesson of 2 steps")).to_be_visible()
    assert not tab.settle().page.evaluate(TOO_WIDE)

    page.get_by_role("link", name="builds on “Soft and hard thresholding”").click()
    expect(page.locator("h2")).to_have_text("Soft and hard thresholding")
    page.reload()
    tab.settle().page.locator(".st-key-next-top button").click()
    expect(page.locator("h2")).to_contain_text("2. A ball's radius")
    tab.settle().go("Teach").go("Lesson").page.get_by_role("button", name="Step 2 of 2").click()
    expect(page.locator(".st-key-all-steps:visible")).to_contain_text("1 of 2 done")
    page.keyboard.press("Escape")
    page.get_by_role("link", name="Take the full lesson").click()
    expect(page.get_by_role("button", name=f"Step 1 of {len(STEPS)}")).to_be_visible()
    page.go_back()
    expect(page.get_by_role("button", name="Step 2 of 2")).to_be_visible()
