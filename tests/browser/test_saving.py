"""A chart or a diagram as a file for slides and papers."""

from xml.etree import ElementTree

import numpy as np
from PIL import Image

from pesl1_core import add_noise, denoise, make_signal

BLOCKS = "/?signal=blocks&noise=20&method=pes-wavelet&seed=0"
RESULT = denoise(add_noise(make_signal("blocks"), 0.2, rng=0), "pes-wavelet")


def saved(tab, place, kind):
    with tab.page.expect_download() as event:
        tab.page.locator(place).get_by_role("button", name=f"Save as {kind}").first.click()
    return event.value


def chart(name):
    return f'.pesl1-chart[data-name^="{name}"]'


def words(file):
    root = ElementTree.parse(file.path()).getroot()
    return [" ".join("".join(each.itertext()).split()) for each in root.iterfind(".//{*}text")]


def test_an_svg_has_the_labels_that_are_drawn_over_its_chart_and_its_link(visit):
    tab = visit(BLOCKS, color_scheme="dark")
    bands = saved(tab, chart("bands"), "SVG")
    assert bands.suggested_filename == "pesl1-denoise-bands-blocks-1024-pes-wavelet.svg"
    for band in RESULT.bands:
        assert {f"θ {band.threshold:.3g}", f"{band.survivors} of {band.size} survive"} <= set(words(bands))
    assert ElementTree.parse(bands.path()).findtext(".//{*}metadata//{*}source") == tab.page.url
    assert f"L = {RESULT.level}" in words(saved(tab, chart("spectrum"), "SVG"))
    assert f"d = {RESULT.bands[-1].radius:.4g}" in words(saved(tab, chart("ball"), "SVG"))


def test_a_png_is_large_and_on_white_whatever_the_theme(visit):
    tab = visit("/Lesson?step=pyramid&vote=2", color_scheme="dark")
    for place in (".pesl1-chart", ".st-key-diagram"):
        with Image.open(saved(tab, place, "PNG").path()) as image:
            grey = np.asarray(image.convert("L"))
            assert image.text["Source"] == tab.url.removesuffix("&vote=2")
        assert grey.shape[1] > 1400
        assert grey[0, 0] == np.median(grey) == 255
        assert 0.002 < np.mean(grey < 100) < 0.2  # there is dark ink on it


def test_the_cone_is_saved(visit):
    with Image.open(saved(visit("/Geometry"), chart("cone"), "PNG").path()) as image:
        assert np.mean(np.asarray(image.convert("L")) < 245) > 0.05
