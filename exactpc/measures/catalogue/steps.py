"""The intermediate values of a measure, for a worked example."""

from __future__ import annotations

from functools import cached_property
from typing import TypeAlias

from exactpc.arithmetic.base import Number, Result
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.matrix.on_values import Defined, Unexported, run_on_values
from exactpc.matrix.words import Word
from exactpc.measures import definitions

Steps: TypeAlias = dict[Defined, dict[tuple[object, ...], Result]]


class _Recording(Unexported):
    """Keeps the value of each word that a measure uses, by its positions."""

    @cached_property
    def steps(self) -> Steps:
        return {}

    def to_additive(self) -> Matrix:
        other = _Recording(table_of(self), "additive", self.labels)
        vars(other).update(steps=self.steps)
        return other

    def result_of(self, word: Defined, others: tuple[object, ...]) -> Number:
        value = super().result_of(word, others)
        self.steps.setdefault(word, {})[others] = value
        return value

    def weights(self) -> tuple[Number, ...]:
        self.steps[definitions.weight] = {(i,): w for i, w in enumerate(table_of(self).shown_weights("multiplicative"))}
        return super().weights()

    def priorities(self) -> tuple[Number, ...]:
        self.steps[definitions.priority] = {(i,): p for i, p in enumerate(super().priorities())}
        return super().priorities()


def steps_of(word: Word[Number], M: Matrix, *, by_position: bool) -> Steps:
    """The values that go into a measure of a complete matrix, innermost first. It must not need an eigenpair."""
    R, function = _Recording(table_of(M), "multiplicative", M.labels), word.function

    def run() -> list[Number]:
        return [function(R, i) for i in range(M.n)] if by_position else [function(R)]

    if M.arithmetic == "float":
        run()
    else:
        run_on_values(run)
    return R.steps
