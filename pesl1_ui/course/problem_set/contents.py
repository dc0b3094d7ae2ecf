"""What a problem set asks, in each of its versions."""

from collections import Counter
from dataclasses import dataclass
from hashlib import sha256
from string import ascii_uppercase

from pesl1_core.experiments.questions import MOST_VARIANTS, variants
from pesl1_core.experiments.questions.forms import Question
from pesl1_core.experiments.questions.longer import Problem, longer_problems

from ..lesson import Lesson
from ..step import Step

MAX_VERSIONS = 8


@dataclass(frozen=True)
class Version:
    """One sheet. Its `code`, such as "B-07C4", pairs it with its key without telling the seed."""

    code: str
    short: list[tuple[Step, Question]]
    longer: list[Problem]


@dataclass(frozen=True)
class ProblemSet:
    """The questions of a lesson's steps, with numbers from `seed`. Links lead to the app at `address`.

    Asking for more versions keeps the first ones, and a step's question does not depend on the other steps.
    """

    lesson: Lesson
    seed: int
    address: str
    version_count: int = 1
    with_longer: bool = True

    @property
    def code(self) -> str:
        """It changes with whatever changes the questions, so a key cannot be taken for that of another sheet."""
        return sha256(f"{self.seed} {self.lesson.keys} {self.with_longer}".encode()).hexdigest()[:4].upper()

    @property
    def asking_steps(self) -> list[Step]:
        return [step for step in self.lesson.steps if step.question]

    def versions(self) -> list[Version]:
        if not 1 <= self.version_count <= MAX_VERSIONS:
            raise ValueError(
                f"A problem set can have 1 to {MAX_VERSIONS} versions, not {self.version_count}."
            )
        if not self.asking_steps:
            raise ValueError("No step with a question is chosen. Tick one first.")
        drawn = [(step, self._with_new_answers_first(step)) for step in self.asking_steps]
        return [
            Version(
                f"{ascii_uppercase[index]}-{self.code}",
                [(step, questions[index]) for step, questions in drawn],
                longer_problems(self.seed, index, self.lesson.keys) if self.with_longer else [],
            )
            for index in range(self.version_count)
        ]

    def _with_new_answers_first(self, step: Step) -> list[Question]:
        """The step's variants, in such an order that neighbours in an exam share an answer as seldom as can be."""
        seen: Counter[str] = Counter()

        def repeats(question: Question) -> int:
            seen[question.solution] += 1
            return seen[question.solution]

        return sorted(variants(step.key, self.seed, MOST_VARIANTS, step.question), key=repeats)
