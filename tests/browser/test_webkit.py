"""The app in WebKit, which most phones run. This needs Debian's webkit2gtk-driver and xvfb."""

import os
import subprocess
from glob import glob

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait


@pytest.fixture
def display(require):
    command = [require("Xvfb"), "-displayfd", "1", "-screen", "0", "1400x1000x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as screen:
        yield f":{screen.stdout.readline().strip()}"
        screen.terminate()


@pytest.fixture
def webkit(require, display):
    options = webdriver.WebKitGTKOptions()
    options.binary_location = require(*glob("/usr/lib/*/webkit2gtk-4.*/MiniBrowser"), "MiniBrowser")
    options.add_argument("--automation")
    service = webdriver.WebKitGTKService(require("WebKitWebDriver"), env={**os.environ, "DISPLAY": display})
    with webdriver.WebKitGTK(options, service) as driver:
        driver.set_window_size(1366, 900)
        yield driver


def test_charts_draw_a_grip_drags_and_a_slide_advances(webkit, server):
    wait = WebDriverWait(webkit, 90, poll_frequency=0.2)

    def find(selector):
        return webkit.find_elements(By.CSS_SELECTOR, selector)

    webkit.get(server)
    wait.until(lambda _: len(find(".pesl1-chart:not([data-drawing]):has(.js-line)")) == 4)
    (grip,) = find('.pesl1-grip[data-name="cut"]')
    (spectrum,) = find('[data-name^="spectrum"] .nsewdrag')
    octave = spectrum.rect["width"] / 10  # the axis spans ten, and the cut starts at L = 3
    webdriver.ActionChains(webkit).drag_and_drop_by_offset(grip, -round(2 * octave), 0).perform()
    wait.until(lambda _: "level=5" in webkit.current_url)

    webkit.get(f"{server}/Lesson?present=1")
    wait.until(lambda _: find(".pesl1-chart .js-line"))
    webdriver.ActionChains(webkit).send_keys(webdriver.Keys.PAGE_DOWN).perform()
    wait.until(lambda _: "step=haar" in webkit.current_url)
