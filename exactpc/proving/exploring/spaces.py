"""The arguments of a claim at one size, both as unknowns and as real members of a case."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, islice
from typing import TypeAlias

import numpy as np

from exactpc.arithmetic.algebra import Entry
from exactpc.arithmetic.table import Table
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import from_table
from exactpc.proving.algebra.facts import Fact, polynomials_of
from exactpc.proving.algebra.sampling import as_float
from exactpc.proving.domain import Arguments, Domain, shrink, simpler_number, simpler_ratio
from exactpc.proving.exploring.cases import Case
from exactpc.proving.exploring.coordinates import Coordinates
from exactpc.proving.exploring.terms import Term
from exactpc.proving.exploring.unknowns import UnknownArithmetic
from exactpc.proving.exploring.witnesses import Witnesses
from exactpc.proving.solving.solver import Point, Solver

Fails: TypeAlias = Callable[..., bool]

_SHRINKING_SECONDS = 3.0
_MOST_POINTS = 6


def unknown_arguments(coordinates: Coordinates, case: Case, arithmetic: UnknownArithmetic) -> list[Matrix | Term]:
    tables = (Table(arithmetic, [[Term(case, x) for x in row] for row in rows]) for rows in coordinates.entries)
    matrices = (from_table(table, coordinates.domain.kind) for table in tables)
    return [*matrices, *(Term(case, x) for x in coordinates.scalars)]


def _simplest(domain: Domain, candidates: Iterable[Sequence[Entry]], fails: Fails, deadline: float) -> Arguments | None:
    """The first candidate on which the claim fails, made as simple as it can be."""

    def confirmed(values: Sequence[Entry]) -> bool:
        return domain.contains(values) and fails(*domain.arguments(values))

    def simpler(item: tuple[int, Entry]) -> Iterator[tuple[int, Entry]]:
        place, value = item
        is_ratio = domain.kind == "multiplicative" and place < domain.judgments
        return ((place, x) for x in (simpler_ratio if is_ratio else simpler_number)(value))

    if (found := next(filter(confirmed, candidates), None)) is None:
        return None
    deadline = min(time.monotonic() + _SHRINKING_SECONDS, deadline)
    items = shrink([*enumerate(found)], simpler, lambda items: confirmed([x for _, x in items]), deadline)
    return domain.arguments([value for _, value in items])


class OneSize:
    """All the members of a domain."""

    def __init__(self, domain: Domain) -> None:
        self._domain, self.coordinates = domain, Coordinates(domain)

    def solver(self, deadline: float) -> Solver:
        self._solver = solver = Solver(self.coordinates.count, [], deadline)
        solver.restrict(self.coordinates.scale(solver.unknowns))
        solver.seems_possible = lambda facts: len(self._witnesses().known(facts)) > 0
        self._finders: dict[bool, Witnesses] = {}
        self._drawn = 0
        return solver

    def _is_logarithmic(self) -> bool:
        # An eigenvalue is algebraic only if the ratios are.
        return self._domain.kind == "multiplicative" or bool(self._solver.unknowns.spectra)

    def _witnesses(self) -> Witnesses:
        if (logarithmic := self._is_logarithmic()) not in self._finders:
            solver = self._solver
            self._finders[logarithmic] = Witnesses(self.coordinates, solver.unknowns, solver.side, logarithmic)
        return self._finders[logarithmic]

    def _is_rational(self, case: Case) -> bool:
        """Tell whether the solver's own points are members."""
        unknowns = self._solver.unknowns
        behind = unknowns.behind(polynomials_of(case.facts)) if unknowns.exponents or unknowns.logarithms else []
        return not self._is_logarithmic() and not any(map(unknowns.is_transcendental, behind))

    def member(self, case: Case) -> Arguments | None:
        """Real arguments that lie in the case, if any are known."""
        point = case.answer.point
        if point is not None and self._is_rational(case):
            return self._domain.arguments(self.coordinates.values(point)) if case.answer.exact else None
        witnesses, facts = self._witnesses(), case.facts
        pooled = (values for row in witnesses.known(facts)[:1] for values in witnesses.exact(row, facts))
        members = filter(self._domain.contains, chain(pooled, self._near_point(point, case.facts)))
        return next(map(self._domain.arguments, members), None)

    def _near_point(self, point: Point | None, facts: Sequence[Fact]) -> Iterator[list[Entry]]:
        if point is not None:
            values = self.coordinates.values(point)
            yield from self._witnesses().exact(np.array([as_float(*x.as_integer_ratio()) for x in values]), facts)

    def counterexample(self, case: Case, fails: Fails) -> Arguments | None:
        """Real arguments on which `fails` is true, looked for in and near the case."""
        return _simplest(self._domain, self._candidates(case), fails, self._solver.deadline)

    def _candidates(self, case: Case) -> Iterator[Sequence[Entry]]:
        point, facts = case.answer.point, case.facts
        if point is not None and self._is_rational(case):
            yield from map(self.coordinates.values, self._solver.readable_points(facts, self.coordinates.inputs))
            values = self.coordinates.values(point)
            yield from ([value.limit_denominator(10**digits) for value in values] for digits in range(12))
            yield values
            return
        # Many inequalities are tight only for consistent matrices, which a search would not hit by chance.
        consistent = [*facts, *self.coordinates.consistency()]
        for wanted, on_scale in ((facts, True), (consistent, True), (facts, False)):
            for row in self._witnesses().searched(wanted, on_scale=on_scale)[:_MOST_POINTS]:
                yield from islice(self._witnesses().exact(row, wanted), 2)
        point = point or self._solver.ask_linear(facts).point
        yield from self._near_point(point, facts)
        if point is not None and case.answer.status == "yes":
            yield self._domain.in_kind(self.coordinates.values(point))

    def search(self, tries: int, fails: Fails) -> Arguments | None:
        """The same, among that many further arguments drawn at random."""
        witnesses = self._witnesses()
        points = witnesses.known([])
        order = np.random.default_rng(0).permutation(len(points))[self._drawn : self._drawn + tries]
        self._drawn += tries
        return _simplest(self._domain, map(witnesses.member, points[np.sort(order)]), fails, self._solver.deadline)

    def is_plain(self, arguments: Arguments) -> bool:
        """Tell whether a counterexample is easy to read: ratios should be on Saaty's scale."""
        if self._domain.kind == "additive":
            return True
        entries = (x for matrix in arguments if isinstance(matrix, Matrix) for x in matrix.to_sympy())
        return all(x.is_Rational and max(Fraction(x), 1 / Fraction(x)) in range(10) for x in entries)
