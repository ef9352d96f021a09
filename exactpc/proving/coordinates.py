"""The unknowns that stand for a claim's arguments."""

from fractions import Fraction
from itertools import combinations

from exactpc.arithmetic.table import Table
from exactpc.matrix.entries import from_table
from exactpc.proving.cases import Case
from exactpc.proving.domain import Domain
from exactpc.proving.polynomials import ZERO, Polynomial
from exactpc.proving.solver import Condition, Fact, Point
from exactpc.proving.terms import Term
from exactpc.proving.unknowns import UnknownArithmetic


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


class Coordinates:
    """`inputs` are the values of the domain, in additive form, as polynomials in `count` unknowns."""

    def __init__(self, domain: Domain) -> None:
        self.domain = domain
        self.count = domain.judgments + domain.scalars
        self.entries = [unknown_entries(domain.n, first) for first in range(0, domain.judgments, domain.pairs)]
        self.judgments = [rows[i][j] for rows in self.entries for i, j in combinations(range(domain.n), 2)]
        self.scalars = [*map(Polynomial.unknown, range(domain.judgments, self.count))]
        self.inputs = self.judgments + self.scalars

    def scale(self) -> list[Fact]:
        if self.domain.within is None:
            return []
        bound = Polynomial.constant(self.domain.within)
        return [(Condition(side - bound, ">"), False) for entry in self.judgments for side in (entry, -entry)]

    def arguments(self, case: Case, arithmetic: UnknownArithmetic) -> list[object]:
        tables = (Table(arithmetic, [[Term(case, entry) for entry in row] for row in rows]) for rows in self.entries)
        return [*(from_table(table, self.domain.kind) for table in tables), *(Term(case, x) for x in self.scalars)]

    def values(self, point: Point) -> list[Fraction]:
        return [value.at(point) for value in self.inputs]
