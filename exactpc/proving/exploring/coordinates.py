"""The unknowns that stand for a claim's arguments."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import combinations

from exactpc.proving.algebra.derived import Unknowns
from exactpc.proving.algebra.eigenpairs import balanced
from exactpc.proving.algebra.exponentials import exact_value
from exactpc.proving.algebra.facts import Fact, nonnegative, zero
from exactpc.proving.algebra.polynomials import ZERO, Polynomial
from exactpc.proving.algebra.smtlib import expression
from exactpc.proving.domain import Domain


def unknown_entries(n: int, first: int = 0) -> list[list[Polynomial]]:
    """Every additive matrix, as w_i - w_j + r_ij, where w and each row of r sum to zero.

    These coordinates are as general as the entries themselves, but a weight is one unknown. So
    distances are polynomials in n - 1 unknowns, which is few enough for the nonlinear solver.
    """
    last = n - 1
    weights = [Polynomial.unknown(first + k) for k in range(last)]
    weights.append(-Polynomial.total(weights))
    rest = [[ZERO] * n for _ in range(n)]
    for number, (i, j) in enumerate(combinations(range(last), 2), first + last):
        rest[i][j], rest[j][i] = Polynomial.unknown(number), -Polynomial.unknown(number)
    for i in range(last):
        rest[last][i] = Polynomial.total(rest[i])
        rest[i][last] = -rest[last][i]
    return [[weights[i] - weights[j] + rest[i][j] for j in range(n)] for i in range(n)]


def plain_entries(n: int, first: int = 0) -> list[list[Polynomial]]:
    """Every additive matrix, with one unknown for each pair."""
    rows = [[ZERO] * n for _ in range(n)]
    for number, (i, j) in enumerate(combinations(range(n), 2), first):
        rows[i][j], rows[j][i] = Polynomial.unknown(number), -Polynomial.unknown(number)
    return rows


class Coordinates:
    """`inputs` are the values of the domain, in additive form, as polynomials in `count` unknowns."""

    def __init__(self, domain: Domain, *, by_weights: bool = True) -> None:
        self.domain = domain
        self.count = domain.judgments + domain.scalars
        self._firsts = range(0, domain.judgments, domain.pairs)
        self.entries = [(unknown_entries if by_weights else plain_entries)(domain.n, first) for first in self._firsts]
        self.judgments = [rows[i][j] for rows in self.entries for i, j in combinations(range(domain.n), 2)]
        self.scalars = [*map(Polynomial.unknown, range(domain.judgments, self.count))]
        self.inputs = self.judgments + self.scalars

    @cached_property
    def inverse(self) -> list[Polynomial]:
        """The weights, residuals and scalars, as polynomials in the inputs."""
        found: list[Polynomial] = []
        for first in self._firsts:
            residuals, weights = balanced(plain_entries(self.domain.n, first))
            found += [*weights[:-1], *(residuals[i][j] for i, j in combinations(range(self.domain.n - 1), 2))]
        return found + self.scalars

    def scale(self, unknowns: Unknowns) -> list[Fact]:
        if self.domain.bound is None:
            return []
        bound = exact_value(unknowns, self.domain.bound)
        return [nonnegative(bound - side) for entry in self.judgments for side in (entry, -entry)]

    def consistency(self) -> list[Fact]:
        triads = [(rows, j, k) for rows in self.entries for j, k in combinations(range(1, self.domain.n), 2)]
        return [zero(rows[0][j] + rows[j][k] - rows[0][k]) for rows, j, k in triads]

    def values(self, point: dict[int, Fraction]) -> list[Fraction]:
        return [value.at(point) for value in self.inputs]

    def notes(self) -> Iterator[str]:
        form = "" if self.domain.kind == "additive" else "The logarithm of "
        for k, rows in enumerate(self.entries, 1):
            for i, j in combinations(range(self.domain.n), 2):
                yield f"{form}entry [{i}, {j}] of argument {k} is {expression(rows[i][j])}".capitalize()
        for k, scalar in enumerate(self.scalars, self.domain.matrices + 1):
            yield f"Argument {k} is {expression(scalar)}"
