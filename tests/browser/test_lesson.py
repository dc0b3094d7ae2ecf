import re
from itertools import cycle

import pytest
import segno
from playwright.sync_api import expect

from pesl1_ui.course.notebook import notebook
from pesl1_ui.course.steps import STEPS

TOO_WIDE = """() => [...document.querySelectorAll('.stMain, .katex-display, .pesl1-table, [role=radiogroup]')]
    .filter(each => each.scrollWidth > each.clientWidth + 1).map(each => each.innerText)"""
SPOKEN = """word => (text => text.includes(word) && text)(
    document.querySelector('.pesl1-announcer').spoken.closest('[role=status]').textContent)"""
OFF_THE_SCREEN = """() => [...document.querySelectorAll('.stMain :is(h2, p, button, input, .main-svg)')]
    .filter(each => (box => box.bottom > innerHeight || box.right > innerWidth)(each.getBoundingClientRect()))
    .map(each => each.textContent)"""


@pytest.mark.thorough
def test_every_step_reads_on_a_dark_phone(visit):
    visitor = visit("/Lesson", viewport={"width": 390, "height": 800}, color_scheme="dark")
    page, diagrams = visitor.page, 0
    for step in STEPS:
        expect(page.locator("h2")).to_contain_text(step.title)
        visitor.settle()
        expect(page.locator("h2")).to_be_in_viewport()
        expect(page.locator("h2")).to_be_focused()
        expect(page.locator(".katex-display").first).to_be_visible()
        assert page.locator(".katex-error").count() == 0
        assert page.locator(".pesl1-chart[aria-label] .main-svg").count() > 0
        assert page.evaluate(TOO_WIDE) == []
        for label in page.locator(".pesl1-diagram text:first-of-type").all():
            assert label.evaluate(
                "text => getComputedStyle(text).fill === getComputedStyle(document.querySelector('h2')).color"
            )
            diagrams += 1
        if step is not STEPS[-1]:
            page.get_by_role("button", name="Next: ").click()
    assert diagrams == 2


def test_an_answer_the_list_of_steps_and_the_back_button(visit):
    visitor = visit("/Lesson?step=threshold&signal=cusp")
    page, field = visitor.page, visitor.page.get_by_role("textbox", name="The fourth entry")
    field.fill("−7")
    field.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("the hard rule gives")
    field.fill("-10/2")
    page.locator(".st-key-question").get_by_role("button", name="Check").click()
    expect(page.locator(".st-key-question").get_by_role("status")).to_contain_text("Right.")
    page.reload()
    visitor.settle()

    page.get_by_role("button", name="Step 6 of").click()
    expect(page.get_by_role("button", name=STEPS[-1].title)).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("button", name="6. Soft and hard")).to_contain_text("1 of 2 done")
    page.get_by_role("button", name="11. L from the spectrum").click()
    expect(page).to_have_url(re.compile("signal=cusp.*step=level"))
    visitor.settle()
    expect(page.get_by_role("button", name="12. The pyramid")).to_be_hidden()

    page.go_back()
    expect(page.locator("h2")).to_contain_text("Soft and hard")
    visitor.settle()
    page.get_by_role("radio", name="Hard").click()
    expect(page).to_have_url(re.compile("step=threshold&mode=hard"))
    expect(page.locator(".st-key-result")).to_contain_text("The best hard threshold")
    assert "The best hard threshold" in page.wait_for_function(SPOKEN, arg="hard").json_value()


def test_a_clicker_gives_the_lecture_and_every_slide_fits_the_screen(visit):
    visitor = visit("/Lesson")
    page = visitor.page
    page.get_by_role("button", name="Present").click()
    expect(page).to_have_url(re.compile("present=1"))
    expect(page.locator(".st-key-menu")).to_be_hidden()
    visitor.settle().slider("Noise level").press("ArrowRight")  # a slider keeps its arrows, but not PageDown
    expect(page).to_have_url(re.compile("noise=11&"))
    for step, key in zip(STEPS, cycle(["PageDown", "ArrowRight", "ArrowDown"])):
        expect(page.locator("h2")).to_contain_text(step.title)
        if step.prediction:
            page.keyboard.press(key)
            expect(page.get_by_role("button", name="Hide again")).to_be_visible()
        visitor.settle()
        assert page.evaluate(OFF_THE_SCREEN) == [], step.key
        assert page.locator(".st-key-result p").evaluate("p => parseInt(getComputedStyle(p).fontSize)") >= 20
        page.keyboard.press(key)
    page.keyboard.press("PageUp")
    expect(page.locator("h2")).to_contain_text(STEPS[-2].title)


def test_the_notebook_downloads_and_the_link_to_algorithm_1_lands_on_it(visit):
    visitor = visit("/Lesson?step=ball")
    assert visitor.download("Notebook of exercises").read_text() == notebook()
    visitor.page.get_by_role("link", name="Algorithm 1 row by row").click()
    heading = visitor.page.get_by_role("heading", name="Algorithm 1, row by row")
    expect(heading).to_be_focused()
    visitor.settle()
    expect(heading).to_be_in_viewport()
    expect(visitor.page.get_by_role("textbox", name="Your vector")).to_be_in_viewport()
    assert "section" not in visitor.go("Lesson").go("Geometry").page.url


def test_the_qr_code_holds_the_link_and_the_snippet_works_in_another_site(visit, tmp_path):
    visitor = visit("/Lesson?signal=cusp&seed=3&done=noise")
    page = visitor.page
    page.get_by_role("button", name="Next: ").click()
    expect(page).to_have_url(re.compile("step=haar"))
    link = visitor.settle().copy_link()
    page.get_by_role("button", name="Present").click()
    page.locator(".st-key-slide-bar").get_by_role("button", name="Share").click()
    expected = segno.make_qr(link).svg_data_uri(light="white", omitsize=True)
    expect(page.get_by_role("img", name="QR code")).to_have_attribute("src", expected)

    course = tmp_path / "course.html"
    course.write_text(f'<meta charset="utf-8"><h1>Week 5</h1>{page.get_by_test_id("stCode").inner_text()}')
    page.goto(course.as_uri())
    frame = page.frame_locator("iframe")
    expect(frame.locator("h2")).to_contain_text("Haar by hand")
    expect(frame.locator(".pesl1-chart .main-svg").first).to_be_visible()
    frame.get_by_role("radio", name="3").click()
    expect(frame.get_by_text("After split 3")).to_be_visible()
