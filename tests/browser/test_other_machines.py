"""What visitors bring: a phone's width, a keyboard, no WebGL."""

from playwright.sync_api import expect

NO_WEBGL = """const getContext = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    return kind.includes("webgl") ? null : getContext.call(this, kind, ...rest);
};"""


def test_without_webgl_the_cone_is_a_flat_picture(visit):
    tab = visit("/Geometry", settle=False)
    tab.context.add_init_script(NO_WEBGL)
    tab.page.reload()
    cone = tab.settle().page.locator('[data-name="cone"]')
    expect(cone).not_to_contain_text("WebGL")
    expect(cone.locator(".scatterlayer .point")).to_have_count(4)
    expect(cone.locator(".legendtext").first).to_have_text("(w, 0)")


def test_on_a_phone_all_controls_of_compare_are_within_the_screen(visit):
    tab = visit("/Compare?methods=", viewport={"width": 390, "height": 800})
    controls = tab.page.locator(":is(.st-key-toolbar, .st-key-line-up) :is(input, button):visible").all()
    assert len(controls) >= 5
    assert max(box["x"] + box["width"] for box in (each.bounding_box() for each in controls)) <= 390


def test_a_chart_has_our_two_buttons_and_not_plotlys_toolbar(visit):
    page = visit("/Geometry").page
    expect(page.locator(".modebar-btn")).to_have_count(0)
    expect(page.locator('[data-name="cone"] .pesl1-save button')).to_have_text(["SVG", "PNG"])


def test_no_label_of_the_slide_bar_can_end_in_an_ellipsis(visit):
    """Firefox would put one where a label is wider than its box by a fraction of a pixel."""
    labels = visit("/Lesson?present=1").page.locator(".st-key-slide-bar .stPopover .stMarkdownEllipsis")
    assert set(labels.evaluate_all("all => all.map(each => getComputedStyle(each).textOverflow)")) == {"clip"}
