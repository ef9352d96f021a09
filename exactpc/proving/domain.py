"""What a claim is about: its matrices, then its real numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exactpc.arithmetic.base import Kind
from exactpc.arithmetic.exact import EXACT
from exactpc.matrix.build import from_fractions


@dataclass(frozen=True)
class Domain:
    """A member is a flat list of values: each matrix's judgments above the diagonal, then the scalars.

    Judgments and `within` are in the matrices' own kind.
    """

    n: int
    kind: Kind = "additive"
    matrices: int = 1
    scalars: int = 0
    within: Fraction | None = None

    @property
    def pairs(self) -> int:
        return self.n * (self.n - 1) // 2

    @property
    def judgments(self) -> int:
        return self.matrices * self.pairs

    def contains(self, values: Sequence[Fraction]) -> bool:
        judgments = values[: self.judgments]
        if self.kind == "additive":
            return self.within is None or max(map(abs, judgments)) <= self.within
        return all(x > 0 and (self.within is None or max(x, 1 / x) <= self.within) for x in judgments)

    def arguments(self, values: Sequence[Fraction]) -> tuple[Any, ...]:
        """The exact matrices and SymPy numbers that a claim is called with."""
        starts = range(0, self.judgments, self.pairs)
        matrices = (from_fractions(self.n, values[start : start + self.pairs], self.kind) for start in starts)
        return (*matrices, *map(EXACT.export, values[self.judgments :]))

    def example(self, values: Sequence[Fraction]) -> Any:
        """The arguments as a verdict holds them: a lone matrix stands by itself."""
        arguments = self.arguments(values)
        return arguments if len(arguments) > 1 else arguments[0]
