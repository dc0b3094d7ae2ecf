import re

import numpy as np
import pytest

from pesl1_core import METHODS, add_noise, denoise, make_signal, snr

CLEAN = make_signal("piece-regular")


def score(method, seed=0, kind="white", **options):
    return snr(CLEAN, denoise(add_noise(CLEAN, 0.1, seed, kind=kind), method, **options).signal)


def test_the_methods_are_chosen_in_groups(open_app):
    app = open_app("Compare", methods="pes-wavelet,adaptive")
    groups = {group.label: group.options for group in app.pills}
    assert list(groups) == ["The note's", "Classic", "Beyond the note", "Your own"]
    offered = [label for labels in groups.values() for label in labels]
    assert offered == [method.label for name, method in METHODS.items() if name != "manual"]
    assert app.pills[1].select("fdr").run().query_params["methods"] == "pes-wavelet,fdr,adaptive"


def test_the_switch_gives_every_wavelet_method_the_same_shifts(open_app, live):
    app = open_app("Compare", methods="pes-wavelet,rigrsure,pes-pyramid")
    live(app.toggle("same_shifts").set_value(True).run()).slide("shifts", 4)
    table = next(each.proto.body for each in app.get("html") if "Rank" in each.proto.body)
    curves = {trace["name"]: trace["y"] for trace in live(app).chart("noise sweep")["figure"]["data"]}
    for method, options in (("pes-wavelet", {"shifts": 4}), ("rigrsure", {"shifts": 4}), ("pes-pyramid", {})):
        assert re.search(
            rf"{METHODS[method].label}</td><td>\d</td><td>{score(method, **options):.2f} dB", table
        )
        assert curves[METHODS[method].label][3] == pytest.approx(score(method, **options))


def test_a_cell_of_the_map_is_a_mean_and_opens_on_the_denoise_page(open_app, live):
    app = open_app("Compare", method="universal", seed=3, noise_kind="coloured")
    (cells,) = live(app).chart("map")["figure"]["data"]
    draws = [score("universal", seed, "coloured", wavelet="db4", level=2) for seed in range(3, 9)]
    assert cells["z"][cells["y"].index("db4")][cells["x"].index(2)] == pytest.approx(
        np.mean(draws), abs=0.005
    )
    live(app).click("map", 2, "db4")
    assert app.metric[1].value == f"{draws[0]:.2f} dB"
    assert app.query_params.items() >= {"wavelet": "db4", "level": "2", "noise_kind": "coloured"}.items()


def test_the_map_waits_for_the_end_of_a_drag(open_app, live):
    app = open_app("Compare", methods="")
    before = live(app).chart("map")["alt"]
    assert live(live(app).slide("noise", 50, done=False)).chart("map")["alt"] == before
    assert live(live(app).slide("noise", 50)).chart("map")["alt"] != before
