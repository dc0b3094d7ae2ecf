"""The closing challenge: a threshold rule of the student's own, against the note's."""

from functools import lru_cache

import streamlit as st

from pesl1_core import METHODS, formulas, threshold_rule
from pesl1_core.experiments.contest import Contest, Verdict, run_contest
from pesl1_core.methods import formula
from pesl1_core.methods.rules import RuleError
from pesl1_core.options import OPTIONS

from ...figures import verdicts
from ...figures.notation import escaped
from ...view import state
from ...view.kinds import Choice
from ...view.scene import Scene
from ...view.settings import RULE
from ...widgets import controls, formula_editor
from ..step import Outcome, Step

_STARTS = {"ball": "The note's ball", "two-sigma": "Two sigma", "universal": "Universal"}
# SURE's rule in the note's transform, so that only θ differs.
_RIVALS = {"pes-wavelet": METHODS["pes-wavelet"], "rigrsure": threshold_rule("sure(sigma)", name="rigrsure")}
_RIVAL_NAMES = {"pes-wavelet": "the note", "rigrsure": "SURE"}

START = Choice("start", "ball", tuple(_STARTS))
RIVAL = Choice("against", "pes-wavelet", tuple(_RIVALS))

TEXT = r"""
The note asks how to choose $\theta$. Now give your own answer, as a formula that is worked out for each band.
It may use

- `sigma`, the noise's standard deviation, and `w`, the band's coefficients;
- `K`, how many they are, `j`, the band's number, and `N`, the signal's length;
- `sqrt`, `log`, `abs`, `sum`, `max`, `mean`, `median` and `quantile`;
- `ball(d)`, the $\theta$ that projects the band onto the ball of radius $d$.

The note's own rule is `ball(sum(abs(w))/(K+1))`. Yours gets the same wavelet, the same $L$ and the same ten shifts, so
only $\theta$ differs.

One draw of noise can favour any rule. So both rules get the same $n = 30$ draws. If $D_i$ is your SNR less the rival's
on draw $i$, and $s$ is the standard deviation of those differences, the chart shows your **lead**

$$
\bar D \pm 2.05\, s / \sqrt{n}.
$$

That interval holds the true lead 95 times in 100. You win on a signal only if all of it lies above zero.

SURE, which estimates each threshold's error from the noisy band, is a harder rival. And a rule can be tuned to the very
signals that it is tested on. So when yours wins here, take it to the fair contest on the page Compare, and try it on
other signals and at other noise levels.
"""


@lru_cache(maxsize=128)
def _contest(rule: str, rival: str, noise: float, seed: int) -> Contest:
    return run_contest([_RIVALS[rival], threshold_rule(rule)], noise=noise / 100, seed=seed)


def experiment(scene: Scene) -> Outcome:
    chosen = controls.select(
        START, "Start from", "", format_func=_STARTS.get, then=_forget_the_formula, width=160
    )
    start = formula.STARTING_POINTS[_STARTS[chosen]].rule
    rival = controls.segments(RIVAL, "Against", "", format_func=_RIVAL_NAMES.get)
    bound = controls.bind(RULE, start, lambda text: text.strip() or None)
    rule = st.text_input(OPTIONS["rule"].label, autocomplete="off", width=300, **bound)
    terms = rival, *state.at_rest("own rule", (scene.noise, scene.seed))
    try:
        return _outcome("Your rule", rule, _contest(rule, *terms))
    except formulas.FormulaError as error:
        formula_editor.show_fault(error)
    except RuleError as error:
        st.error(escaped(str(error)))
    return _outcome("Until that is mended, this is the starting rule. It", start, _contest(start, *terms))


def _forget_the_formula(_start_before: str) -> None:
    state.put(RULE, None)


def _outcome(subject: str, rule: str, contest: Contest) -> Outcome:
    rival, yours = contest.methods
    found = [contest.lead(yours, rival, signal).verdict for signal in contest.signals]
    wins, losses = found.count(Verdict.BETTER), found.count(Verdict.WORSE)
    result = (
        f"{subject}, $\\theta = {formulas.typeset(formulas.parse(rule).tree)}$, beats {_RIVAL_NAMES[rival]} on "
        f"**{wins} of 6** signals and loses on {losses}."
    )
    return Outcome(
        [[verdicts.leads_chart(contest, rival)]], result + " Challenge met!" * (wins == len(found))
    )


STEP = Step(
    key="own-rule",
    title="Challenge: your own rule",
    source="This step goes beyond the note.",
    point="A rule for θ is one line. To judge it, give it and its rival the same draws of noise, many of them, "
    "on several signals.",
    text=TEXT,
    try_it="Write a formula that beats the note's rule on all six signals. Then try to beat SURE.",
    experiment=experiment,
    minutes=4,
    cue="Take formulas from the room, and type them in. Does any win on all six?",
    needs=("threshold",),
    settings=(START, RIVAL, RULE),
)
