"""axe-core on every page and every step of the lesson, in both themes."""

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import expect

from pesl1_ui.course.steps import STEPS
from pesl1_ui.widgets.frame import PAGES

# The themes differ only in their colours, so the second needs only the rules that look at those.
COLOUR_RULES = ["color-contrast", "link-in-text-block"]

THEME = "getComputedStyle(document.querySelector('.stApp')).colorScheme"
STILL = "document.getAnimations().every(each => each.playState != 'running')"
SERIOUS = """async (rules) => {
    const options = { resultTypes: ["violations"], ...(rules && { runOnly: rules }) };
    const { violations } = await axe.run(options);
    return violations.flatMap(({ id, nodes }) => nodes
        .filter(({ impact }) => ["serious", "critical"].includes(impact))
        .map(({ html, failureSummary }) => `${id}: ${html.slice(0, 200)} ${failureSummary}`));
}"""


def findings(visitor):
    """Those of the view in the theme that it has, and then in the other, which it keeps."""
    page = visitor.settle().page
    page.mouse.move(0, 0)
    page.wait_for_function(STILL)
    found, other = page.evaluate(SERIOUS, None), "dark" if page.evaluate(THEME) == "light" else "light"
    page.emulate_media(color_scheme=other)
    page.wait_for_function(f"{THEME} == '{other}' && {STILL}")
    return [f"{page.url}: {each}" for each in found + page.evaluate(SERIOUS, COLOUR_RULES)]


# A step with a goal and one with a prediction have nearly all that any step has.
TYPICAL = (
    next(step for step in STEPS if step.goal),
    next(step for step in STEPS if step.prediction),
    STEPS[-1],
)


@pytest.mark.parametrize(
    "steps", [pytest.param(TYPICAL, id="typical"), pytest.param(STEPS, id="all", marks=pytest.mark.thorough)]
)
def test_no_serious_finding(visit, steps):
    visitor = visit()
    page, found = visitor.page, []
    page.evaluate(AXE_SCRIPT)
    for name in [name for name in PAGES if name != "Lesson"]:
        found += findings(visitor.go(name))
    page.goto(f"{visitor.url}Lesson?steps={','.join(step.key for step in steps)}")
    visitor.settle().page.evaluate(AXE_SCRIPT)
    for step in steps:
        expect(page.locator("h2")).to_contain_text(step.title)
        if step.prediction:
            page.locator(".st-key-vote button").first.click()
            visitor.settle()
            page.get_by_role("button", name="Reveal").click()
            expect(page.get_by_role("button", name="Hide again")).to_be_visible()
        if step.goal:  # feedback on a wrong answer, and a hint
            for name in ("Check", "Hint"):
                visitor.settle().page.locator(".st-key-goal").get_by_role("button", name=name).click()
        found += findings(visitor)
        page.get_by_role("button", name="Present" if step is STEPS[-1] else "Next: ").click()
    page.locator(".st-key-slide-bar").get_by_role("button", name="Share").click()
    expect(page.get_by_role("img", name="QR code")).to_be_visible()
    found += findings(visitor)
    assert not found, "\n".join(found)
