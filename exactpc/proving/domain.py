"""What a claim is about: its matrices, then its real numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from exactpc import limits
from exactpc.arithmetic import forms, intake
from exactpc.arithmetic.algebra import Entry
from exactpc.arithmetic.base import Kind, Number
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.logarithms import Exact
from exactpc.arithmetic.table import Table
from exactpc.errors import LimitError, whole_number
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import from_table

# What a claim is called with.
Arguments: TypeAlias = tuple[Matrix | Number, ...]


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

    @property
    def bound(self) -> Exact | None:
        """`within` in additive form."""
        return None if self.within is None else intake.additive_form(self.within, self.kind)

    def in_kind(self, values: Sequence[Exact]) -> list[Entry]:
        """The member whose judgments have these additive forms."""
        count = 0 if self.kind == "additive" else self.judgments
        return [*map(forms.exp, values[:count]), *values[count:]]

    def contains(self, values: Sequence[Entry]) -> bool:
        logs = (intake.additive_form(value, self.kind) for value in values[: self.judgments])
        return (bound := self.bound) is None or not any(x > bound or -x > bound for x in logs)

    def arguments(self, values: Sequence[Entry]) -> Arguments:
        """The exact matrices and SymPy numbers that a claim is called with."""
        unread = iter(values)

        def matrix() -> Matrix:
            table = Table(EXACT, range(self.n)).from_upper(lambda i, j: intake.additive_form(next(unread), self.kind))
            return from_table(table, self.kind)

        return (*(matrix() for _ in range(self.matrices)), *map(EXACT.export, unread))


def checked_counts(matrices: object, scalars: object) -> tuple[int, int]:
    counts = whole_number("matrices", matrices, 1), whole_number("scalars", scalars, 0)
    if sum(counts) > limits.MAX_CLAIM_ARGUMENTS:
        raise LimitError(f"A claim takes up to {limits.MAX_CLAIM_ARGUMENTS} matrices and scalars in all. Use fewer.")
    return counts
