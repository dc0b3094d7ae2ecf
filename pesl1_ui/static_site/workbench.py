"""The Denoise page, precomputed: a view for each signal, noise level, method, L and band."""

from collections.abc import Callable
from html import escape
from typing import Any

from pesl1_core import METHODS
from pesl1_core.transform import max_level

from ..denoise import ball, by_hand, charts, layout, outcome
from ..denoise.settings import BAND, PARAMS
from ..denoise.variant import Variant
from ..figures.ball import caption, why_no_ball
from ..figures.notation import escaped
from ..figures.report import table_html
from ..figures.sections import Section
from ..view import entrants
from ..view.kinds import Choice, Number, Param
from ..view.settings import LENGTH, METHOD, METHOD_OPTIONS, NOISE, SEED, SIGNAL
from . import frame, markup
from .packs import Packs
from .plan import Plan
from .views import Control, Node, branch, drawn, leaf, option

_LEVEL = METHOD_OPTIONS["level"]
_LEVELS = (None, *range(1, max_level(LENGTH.default) + 1))
_CUT = "cut"  # the spectrum's handle
_VARIED = (SIGNAL, NOISE, METHOD, _LEVEL, BAND)
_ONLY_LIVE_FORMULA = "Only the live app takes another formula."
_ONLY_LIVE = "Thresholds can be dragged only in the live app. These are the ones that it starts from."

_BODY = """
<div class="explorer" id="workbench">
<div class="controls" data-controls></div>
<div class="bench" data-view>
<div class="outcome"><div data-text="numbers"></div><div data-charts="signal"></div></div>
<div data-charts="spectrum"></div>
<div data-charts="bands"></div>
<div class="ball"><div data-control="band"></div><div data-charts="ball"></div><div data-text="ball"></div>
<div data-text="status"></div>{live}</div>
</div>
<div class="columns" data-view>
<div><h2>What you are looking at</h2>{terms}<p><a href="lesson.html">New here? Take the lesson.</a></p>
<div data-text="level"></div><div data-text="others"></div><div data-charts="others"></div></div>
<div><div data-text="thresholds"></div><div data-charts="thresholds"></div>
<h2>The same in Python</h2><div data-text="code"></div></div>
</div>
</div>
"""


def page(plan: Plan, packs: Packs, progress: Callable[[float], object]) -> frame.Page:
    """Each method of a noisy signal gets a file, so a choice of L or of a band needs no request."""
    total, done = len(plan.signals) * len(plan.noise_levels) * len(plan.methods), 0

    def stored(signal: str, noise: float, method: str) -> Node:
        nonlocal done
        progress((done := done + 1) / total)
        return packs.store(_levels({SIGNAL: signal, NOISE: noise, METHOD: method}))

    signals = _control(SIGNAL, "Signal", {name: name for name in plan.signals})
    noises = _control(NOISE, "Noise level", {level: f"{level:g} %" for level in plan.noise_levels})
    methods = _control(METHOD, "Method", {name: METHODS[name].label for name in plan.methods})

    def with_noise(signal: str, noise: float) -> Node:
        return branch(methods, [stored(signal, noise, method) for method in plan.methods])

    def with_signal(signal: str) -> Node:
        by_noise = [with_noise(signal, noise) for noise in plan.noise_levels]
        return branch(noises._replace(kind="slider"), by_noise)

    explorer = {
        "id": "workbench",
        "prefix": "",
        "root": packs.store(branch(signals, [with_signal(signal) for signal in plan.signals])),
        "keys": [param.key for param in _VARIED],
        "live": plan.app_url,
        "panels": BAND.key,
    }
    return frame.Page(
        "index.html",
        "Watch noise leave a signal",
        "Choose a signal, its noise and a method, and see the spectrum, the thresholds and the ℓ1-ball that "
        "denoise it. After Cetin and Tofighi's lecture note on wavelet denoising.",
        _BODY.format(terms=markup.blocks(layout.TERMS), live=frame.live_link(plan)),
        explorers=[explorer],
        fixed={param.key: param.format(param.default) for param in (SEED, *PARAMS) if param not in _VARIED},
    )


def first_variant(plan: Plan) -> Variant:
    """The result that the bare address shows."""
    offered: dict[Param, Any] = {SIGNAL: plan.signals, NOISE: plan.noise_levels, METHOD: plan.methods}
    return Variant.of({param: _default(param, list(values)) for param, values in offered.items()})


def _default(param: Param, values: list[Any]) -> Any:
    return param.default if param.default in values else values[0]


def _control(param: Choice | Number, label: str, texts: dict[Any, str]) -> Control:
    options = [option(param.key, param.format(value), text) for value, text in texts.items()]
    return Control(param.key, label, "select", options, param.format(_default(param, list(texts))))


def _levels(settings: dict[Param, Any]) -> Node:
    if "level" not in METHODS[settings[METHOD]].options:
        return _bands(Variant.of(settings))
    options = [
        option(_LEVEL.key, _LEVEL.format(level), _LEVEL.format(level), level and 2.0**-level)
        for level in _LEVELS
    ]
    control = Control(_LEVEL.key, "Levels L", "slider", options, _LEVEL.format(None), [_CUT])
    return branch(control, [_bands(Variant.of(settings | {_LEVEL: level})) for level in _LEVELS])


def _bands(variant: Variant) -> Node:
    """The views of one result, which differ in the band whose ball is shown."""
    rest = charts.without_ball(variant, {})
    level, thresholds, *others = rest.details
    code = outcome.snippet(variant.scene, variant.method, variant.options, with_band=False)
    texts = {
        "numbers": _numbers(outcome.headline(variant.scene, variant.result)),
        "status": _status(variant),
        "level": _section(level),
        "thresholds": _section(thresholds),
        "others": "".join(map(_section, others)),
        "code": f"<pre>{escape(code)}</pre>",
    }
    shared: dict[str, Any] = {
        "signal": [drawn(rest.signal)],
        "spectrum": [drawn(rest.spectrum, [_CUT])],
        "bands": [drawn(rest.bands)],
        "thresholds": [drawn(chart) for chart in thresholds.charts],
        "others": [drawn(chart) for section in others for chart in section.charts],
    }
    if reason := why_no_ball(variant.result):
        return leaf(texts | {"ball": markup.blocks(reason)}, shared)

    def with_ball(place: int) -> Node:
        bench = charts.with_ball(rest, variant, place)
        assert bench.ball
        words = markup.blocks(caption(bench.ball.band, bench.ball.cut))
        bands = shared["bands"][0] | {"figure": bench.bands.figure}
        return leaf(texts | {"ball": words}, shared | {"bands": [bands], "ball": [drawn(bench.ball.chart)]})

    names = ball.band_names(variant)
    options = [option(BAND.key, str(place), name) for place, name in names.items()]
    control = Control(BAND.key, "Ball of", "buttons", options, options[-1].value)
    return branch(control, [with_ball(place) for place in names])


def _numbers(headline: dict[str, str]) -> str:
    pairs = (
        f"<div><dt>{escape(name)}</dt><dd>{escape(value)}</dd></div>" for name, value in headline.items()
    )
    return f'<dl class="numbers">{"".join(pairs)}</dl>'


def _status(variant: Variant) -> str:
    said = [f"**{escaped(variant.describe())}.** {layout.summary(variant)}"]
    said += [_ONLY_LIVE] if variant.method == by_hand.MANUAL else []
    said += [_ONLY_LIVE_FORMULA] if entrants.takes_formula(variant.method) else []
    said += [f"Noise as the method sees it: {variant.result.noise.text}"]
    warnings = [*variant.notices, *(item.text for item in variant.advice)]
    return "".join(f'<p class="notice">{markup.inline(text)}</p>' for text in warnings) + "".join(
        map(markup.blocks, said)
    )


def _section(section: Section) -> str:
    table = table_html(section.table) if section.table else ""
    return f"<h2>{escape(section.title)}</h2>{markup.blocks(section.text)}{table}"
