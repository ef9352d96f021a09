"""What a claim is about: its matrices, then its real numbers. Also how to make a counterexample easier to read."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias, TypeVar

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

T = TypeVar("T")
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


def shrink(
    values: Sequence[T], simpler: Callable[[T], Iterable[T]], fails: Callable[[list[T]], bool], deadline: float
) -> list[T]:
    """Replace one value at a time by a strictly simpler one, for as long as the claim still fails."""
    current = list(values)
    improved = True
    while improved:
        improved = False
        for k in range(len(current)):
            for candidate in simpler(current[k]):
                if time.monotonic() > deadline:
                    return current
                if fails(trial := [*current[:k], candidate, *current[k + 1 :]]):
                    current, improved = trial, True
                    break
    return current


def _near(value: Entry) -> Fraction:
    return value if isinstance(value, Fraction) else Fraction(min(max(forms.to_float(value), -1e300), 1e300))


def simpler_number(value: Entry) -> Iterator[Fraction]:
    def complexity(x: Fraction) -> tuple[int, int, bool]:
        return x.denominator, abs(x.numerator), x < 0

    near = _near(value)
    nearby = {Fraction(k) for k in (0, 1, -1, 2, -2, int(near), int(near / 2), round(near))}
    nearby |= {-near, *(near.limit_denominator(d) for d in (2, 4, 10, 100))}
    return (x for x in sorted(nearby, key=complexity) if complexity(x) < complexity(near))


def simpler_ratio(value: Entry) -> Iterator[Fraction]:
    """Those on Saaty's scale come first."""

    def complexity(x: Fraction) -> tuple[int, int]:
        return min(x.numerator, x.denominator), max(x.numerator, x.denominator)

    near = _near(value) or Fraction(1)
    size = max(near, 1 / near)
    sizes = {Fraction(k) for k in (*range(1, 10), int(size), int(size) + 1, int(size / 2) + 1)}
    sizes |= {size.limit_denominator(d) for d in (2, 4, 10, 100)}
    return (x if near > 1 else 1 / x for x in sorted(sizes, key=complexity) if complexity(x) < complexity(near))
