"""The unknowns that stand for matrices of any size from some n on."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, count
from typing import Any

from exactpc.matrix.core import Matrix
from exactpc.proving.algebra.derived import Unknowns
from exactpc.proving.algebra.exponentials import exact_value
from exactpc.proving.algebra.facts import Fact, nonnegative
from exactpc.proving.algebra.polynomials import ONE, ZERO, Polynomial
from exactpc.proving.algebra.smtlib import expression
from exactpc.proving.all_sizes.naming import Labels, Layout, Naming
from exactpc.proving.all_sizes.size import N, Size
from exactpc.proving.all_sizes.table import AnySizeTable
from exactpc.proving.domain import Domain
from exactpc.proving.exploring.terms import Term
from exactpc.proving.exploring.unknowns import UnknownArithmetic
from exactpc.proving.solving.solver import Point


@dataclass(frozen=True)
class _Parts:
    """One matrix, as `AnySizeTable` describes it."""

    pairs: dict[tuple[int, int], Polynomial]
    sums: dict[int, Polynomial]
    remainder: list[Polynomial]

    def row_sum(self, k: int) -> Polynomial:
        entries = (entry if k == i else -entry for (i, j), entry in self.pairs.items() if k in (i, j))
        return Polynomial.total([self.sums[k], *entries])


class Sums:
    """Every matrix with at least one alternative that is not named has such coordinates. The domain's n is unused."""

    def __init__(self, domain: Domain, layout: Layout) -> None:
        self._domain, self._layout = domain, layout
        self._others = N - Polynomial.constant(layout.named)
        numbers = count(1)
        fresh = map(Polynomial.unknown, numbers)
        # As in Gram-Schmidt, each matrix's remainder adds one direction to those of the earlier ones.
        self._matrices = [
            _Parts(
                {pair: next(fresh) for pair in combinations(layout.places, 2)},
                {k: next(fresh) for k in layout.places},
                [next(fresh) if earlier <= own else ZERO for earlier in range(domain.matrices * layout.norms)],
            )
            for own in range(domain.matrices)
        ]
        self._scalars = [next(fresh) for _ in range(domain.scalars)]
        self.count = next(numbers)

    def scale(self, unknowns: Unknowns) -> Iterator[Fact]:
        """What `within` implies."""
        if self._domain.bound is None:
            return
        bound, others = exact_value(unknowns, self._domain.bound), self._others
        for parts in self._matrices:
            yield from (nonnegative(bound - side) for x in parts.pairs.values() for side in (x, -x))
            yield from (nonnegative(bound * others - side) for x in parts.sums.values() for side in (x, -x))
            if self._layout.norms:  # the squares over all pairs that hold one of the others, times their number
                pairs = others.scaled(self._layout.named) + (others * (others - ONE)).scaled(Fraction(1, 2))
                squares = [*(x * x for x in parts.sums.values()), *(others * x * x for x in parts.remainder)]
                yield nonnegative(others * pairs * bound * bound - Polynomial.total(squares))

    def arguments(self, naming: Naming, arithmetic: UnknownArithmetic) -> list[Any]:
        case, places = naming.case, self._layout.places
        n, labels = Size(case), Labels(naming)
        tables = [
            AnySizeTable(
                naming,
                arithmetic,
                n,
                {pair: Term(case, entry) for pair, entry in parts.pairs.items()},
                {k: Term(case, parts.row_sum(k), N) for k in places},
                {k: Term(case, total) for k, total in parts.sums.items()},
                {k: Term(case, ZERO) for k in places},
                [Term(case, x) for x in parts.remainder],
            )
            for parts in self._matrices
        ]
        matrices = (Matrix(table, self._domain.kind, labels) for table in tables)  # type: ignore[arg-type]
        return [*matrices, *(Term(case, x) for x in self._scalars)]

    def inputs(self, n: int) -> list[Polynomial]:
        """The values of a `Patterned` member of that size, in additive form."""
        found: list[Polynomial] = []
        for parts in self._matrices:
            means = (total.scaled(Fraction(1, n - self._layout.named)) for total in parts.sums.values())
            found += [*parts.pairs.values(), *means, *parts.remainder, *[ZERO] * self._layout.norms]
        return found + self._scalars

    def values(self, point: Point, n: int) -> list[Fraction]:
        return [value.at(point) for value in self.inputs(n)]

    def notes(self) -> Iterator[str]:
        def name(place: int) -> str:
            return str(place) if place >= 0 else f"n - {-place}"

        yield f"{expression(N)} is n. Entries are in additive form, and the others are the alternatives not named here."
        for k, parts in enumerate(self._matrices, 1):
            for (i, j), entry in parts.pairs.items():
                yield f"{expression(entry)} is entry [{name(i)}, {name(j)}] of argument {k}"
            for i, total in parts.sums.items():
                yield f"{expression(total)} is the sum of row {name(i)} of argument {k} over the others"
            if parts.remainder:
                yield (
                    f"({', '.join(map(expression, parts.remainder))}) are orthogonal coordinates of what those leave "
                    f"of argument {k} above its diagonal"
                )
        for k, scalar in enumerate(self._scalars, len(self._matrices) + 1):
            yield f"Argument {k} is {expression(scalar)}"
