"""What the later steps claim holds after any earlier step's "Try it", and a verdict holds for the figure on show."""

import re

import pytest

from pesl1_ui.course.steps import STEPS

# The shared settings with which each "Try it" that changes any may end.
TRIED = {
    "noise": {"noise": 20, "signal": "cusp"},
    "sparsity": {"signal": "blocks"},
    "level": {"noise": 100},
    "results": {"noise": 20, "signal": "heavy-sine"},
    "six-signals": {"noise": 1, "method": "universal"},
}


def test_every_step_that_changes_a_shared_setting_is_tried():
    assert {step.key for step in STEPS if step.shared} <= TRIED.keys()


def figures(app):
    return [float(each.replace("−", "-")) for each in re.findall(r"([−+]?\d+\.\d\d) dB", result(app))]


def result(app):
    return " ".join(each.value for each in app.markdown if re.search(r"\d\.\d\d dB", each.value))


@pytest.mark.parametrize("earlier", TRIED)
def test_the_claims_hold_after_an_earlier_try(open_app, live, earlier):
    def arrive_at(step):
        return open_app("Lesson", step=earlier, **TRIED[earlier]).button(f"open-{step}").click().run()

    waves, wavelets = figures(arrive_at("sparsity"))  # wavelets need fewer coefficients
    assert wavelets > waves

    text = " ".join(
        each.value for each in arrive_at("filter-bank").markdown
    )  # the signal is sparse, and noise is not
    signal, noise = map(float, re.findall(r"hold \**([\d.]+) %", text))
    assert signal > 2 * noise

    app = arrive_at("threshold")  # a θ that is too low leaves the noise
    at_zero, best = figures(live(app).slide("theta", 0))
    assert best > at_zero + 1

    worst, best, average = figures(arrive_at("shifts"))  # the artefacts partly cancel
    assert average > (worst + best) / 2

    app = arrive_at("what-works")  # "hardly any" of the gain is lost without the projection
    gain = figures(app)[-1]
    assert gain > 3
    assert figures(app.segmented_control("projection").set_value("none").run())[-1] > 0.9 * gain

    app = arrive_at("tilt-the-cone")  # a flatter cone scores higher
    assert figures(app)[0] < figures(live(app).slide("slope", "0.02"))[0]

    app = arrive_at("real-noise")  # there is advice, and following it helps
    for kind in ("impulsive", "hum"):
        app.query_params.pop("advice", None)
        without = figures(app.selectbox("noise_kind").set_value(kind).run())[-1]
        assert any("  \n**Its advice:** " in each.value for each in app.markdown)
        assert figures(app.toggle("advice").set_value(True).run())[-1] > without


def test_a_goals_verdict_goes_when_the_figure_changes(open_app, live):
    app = open_app("Lesson", step="threshold", theta=1.5)
    assert app.button("check-threshold-goal").click().run().success
    assert not live(app).slide("theta", 5).success


def test_a_radius_on_geometry_is_met_to_the_last_digit(open_app, live):
    app = live(open_app("Geometry", w="3,2")).drag("corner", [0, 3])
    assert any("lands on the cone, at (2, 1)" in each.value for each in app.markdown)
