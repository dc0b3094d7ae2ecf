"""Work out what the noise is: the kinds of noise propose models, and one decision chooses among them or mixes them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..validation import Array, Floats
from .counts import assume_counts
from .decision import Decision, from_scores, score
from .evidence import gather_evidence
from .model import NoiseModel, Rival
from .proposals import PROPOSERS, Survey, propose, steady
from .quantisation import find_hold_lengths

CHOICES = tuple(dict.fromkeys(("auto", "white", "coloured", "counts", *PROPOSERS, "none")))
"""The values of the option `noise`. With the first two the decision is asked; the others are taken on trust."""
MAX_UNFLAGGED_RISK = 0.08
"""A result is ambiguous if the probability that its model harms the signal is above this. `make train` prints how
many harmed results and how many good ones this flags."""


class Verdict(NamedTuple):
    """The `model` that the caller is told of, and the weighted `mixture` of models whose noise is removed."""

    model: NoiseModel
    mixture: tuple[tuple[float, NoiseModel], ...]

    @classmethod
    def certain(cls, model: NoiseModel) -> "Verdict":
        return cls(model, ((1.0, model),))


def hear_proposals(samples: Array, zero: float, choice: str = "auto") -> tuple[dict[str, NoiseModel], Floats]:
    """The proposals for the samples, and a row of evidence for each. A reading that is held counts once."""
    lengths = find_hold_lengths(samples) if choice == "auto" else None
    held = NoiseModel(0.0, hold_lengths=lengths)
    survey = Survey(held.readings(samples), zero)
    proposals = propose(survey, white_only=choice == "white")
    evidence = gather_evidence(survey, proposals, held.hold)
    return {name: replace(model, hold_lengths=lengths) for name, model in proposals.items()}, evidence


def leading_proposal(decision: Decision) -> int:
    """The proposal with the most weight, or the plain one if nothing is removed."""
    return int(decision.weights.argmax())


def risk_of_harm(decision: Decision) -> float:
    """The probability that the model in use harms the signal, if its noise is removed in full.

    If no model is in use, it is that for the models that might have been, each by its chance of being the best.
    """
    weights = decision.weights if decision.weights.any() else decision.probabilities
    return float(weights @ decision.risks / weights.sum())


def _verdict(proposals: dict[str, NoiseModel], decision: Decision) -> Verdict:
    models, lead = list(proposals.values()), leading_proposal(decision)
    mixture = tuple(
        (float(w), m) for w, m in zip(decision.weights, models, strict=True) if w and m.kind != "none"
    )
    share = min(sum(weight for weight, _ in mixture), 1.0)
    # A model that is applied only in part has itself, applied in full, for a rival.
    rivals = [
        Rival(name, float(probability), float(risk))
        for (name, model), weight, probability, risk in zip(proposals.items(), *decision, strict=True)
        if weight < 1 - 1e-9 and model.kind != "none"
    ]
    if share:
        rivals.append(Rival("none", max(1 - float(decision.probabilities.sum()), 0.0), 0.0))
    ambiguous = models[lead].kind != "none" and risk_of_harm(decision) > MAX_UNFLAGGED_RISK
    rivals.sort(key=lambda rival: -rival.probability)
    return Verdict(replace(models[lead], ambiguous=ambiguous, share=share, rivals=tuple(rivals)), mixture)


def _on_the_callers_word(samples: Array, zero: float, choice: str) -> NoiseModel:
    """The model of one proposer, or the plain one where that kind of noise cannot be fitted."""
    if choice == "counts":
        return assume_counts(samples, zero).model(samples)
    held = NoiseModel(0.0, hold_lengths=find_hold_lengths(samples))
    survey = Survey(held.readings(samples), zero)
    return replace(PROPOSERS[choice](survey, True) or steady(survey, False), hold_lengths=held.hold_lengths)


def weigh_noise(samples: Array, zero: float, choice: str = "auto") -> Verdict:
    """The noise in samples that lie within ±2, and in which 0 has moved to `zero`. `choice` is the option `noise`."""
    if choice == "none" or not np.ptp(samples):
        return Verdict.certain(NoiseModel(0.0))
    if choice in PROPOSERS:
        return Verdict.certain(_on_the_callers_word(samples, zero, choice))
    proposals, evidence = hear_proposals(samples, zero, choice)
    return _verdict(proposals, from_scores(score(evidence)))


def estimate_noise(samples: Array, zero: float, choice: str = "auto") -> NoiseModel:
    """The leading model of `weigh_noise`."""
    return weigh_noise(samples, zero, choice).model
