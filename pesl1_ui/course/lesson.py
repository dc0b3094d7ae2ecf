"""A lesson: some of the steps, in some order. Their numbers, and what they say of each other, follow from it."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

from ..view.scene import Scene
from .step import Outcome, Step
from .steps import BY_KEY, STEPS

_MINUTES_FOR_A_TASK = 4  # a guess; no students have been timed
_REFERENCE = re.compile(r"\[\[([\w-]+)\]\]")


@dataclass(frozen=True)
class Lesson:
    steps: tuple[Step, ...]

    @classmethod
    def of(cls, keys: Iterable[str]) -> Self:
        """The steps that have these keys, in this order. Unknown keys are passed over."""
        return cls(tuple(BY_KEY[key] for key in keys if key in BY_KEY))

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(step.key for step in self.steps)

    @property
    def is_whole(self) -> bool:
        """Whether it has every step, in whatever order."""
        return set(self.keys) >= set(BY_KEY)

    @property
    def minutes(self) -> int:
        """How long it takes as a lecture."""
        return sum(step.minutes for step in self.steps)

    @property
    def minutes_alone(self) -> int:
        """Roughly how long it takes a student who also does each question and goal, rounded up to five."""
        minutes = self.minutes + _MINUTES_FOR_A_TASK * sum(len(step.tasks) for step in self.steps)
        return 5 * math.ceil(minutes / 5)

    def number(self, step: Step) -> int | None:
        """The step's place, counted from 1, or None if it was left out."""
        return self.keys.index(step.key) + 1 if step.key in self.keys else None

    def missing_before(self, step: Step) -> list[Step]:
        """The steps that `step` builds on, but that were left out or come after it."""
        seen = self.keys[: self.number(step)]
        return [BY_KEY[key] for key in step.needs if key not in seen]

    def worded(self, step: Step, *, with_anchors: bool = False) -> Step:
        """The step as this lesson shows it: each [[key]] in its texts becomes that step's number, or else its title.

        `with_anchors` makes each number a link to `#key`, for a page that holds all the steps.
        """

        def mention(found: re.Match[str]) -> str:
            if not (other := BY_KEY.get(found[1])):
                raise ValueError(f"The step {step.key!r} refers to {found[0]}, but no step has that key.")
            if not (number := self.number(other)):
                return f"the full lesson's step “{other.title}”"
            return f"[step {number}](#{other.key})" if with_anchors else f"step {number}"

        def filled(text: str) -> str:
            return _REFERENCE.sub(mention, text)

        def experiment(scene: Scene) -> Outcome:
            outcome = step.experiment(scene)
            return replace(outcome, result=filled(outcome.result))

        vote = step.prediction
        return replace(
            step,
            point=filled(step.point),
            text=filled(step.text),
            try_it=filled(step.try_it),
            cue=filled(step.cue),
            experiment=experiment,
            prediction=vote and vote._replace(point=filled(vote.point), text=filled(vote.text)),
        )


WHOLE = Lesson(STEPS)
