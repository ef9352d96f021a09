"""Cases in several symbols, as polynomial conditions.

A symbol that stands only in ratios is represented by its logarithm, which keeps most questions linear. A root is an
unknown with its equation, and a transcendental constant is one between close rational bounds.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from itertools import chain, islice
from operator import mul
from typing import TypeAlias

import sympy
from sympy.logic.boolalg import Boolean

from exactpc.arithmetic.algebra import BadNumberError
from exactpc.arithmetic.real import balls
from exactpc.arithmetic.symbolic import factoring, numbers, signs, spelling
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.formula import Formula, Relation, SignQuestion
from exactpc.arithmetic.symbolic.operations import Operations
from exactpc.arithmetic.symbolic.signs import ANY, NEGATIVE, POSITIVE, ZERO, Ratios, Signs
from exactpc.arithmetic.symbolic.terms import Base, Bracket, Log, Monomial, Symbol, Terms, Variable
from exactpc.proving.algebra.elimination import solved
from exactpc.proving.algebra.facts import equations
from exactpc.proving.algebra.polynomials import ONE, Polynomial
from exactpc.proving.by_cases.splitting import Chart, Probe, Redraw, with_signs
from exactpc.proving.by_cases.values import Assignment, CommonValue, at
from exactpc.proving.exploring.cases import Case
from exactpc.proving.guards.by_value import Judge
from exactpc.proving.solving.solver import Condition, Fact, Point, Solver

# A base, and which root of it is meant.
Atom = tuple[Base, int]

_SPARE_BITS = 200
_POINT_DIGITS = (1, 4, 12)
_LARGEST_LOG = 200
# The signs that each polynomial may have. Of a polynomial and its negative, only one is used as a key.
Region: TypeAlias = dict[Polynomial, Signs]

# Past these, conditions stay longer than they need be. They stay right.
_MOST_QUESTIONS = 4_000
_MOST_ADOPTIONS_TRIED = 600
_RELATIONS = {
    POSITIVE: sympy.Gt,
    NEGATIVE: sympy.Lt,
    ZERO: sympy.Eq,
    ANY - POSITIVE: sympy.Le,
    ANY - NEGATIVE: sympy.Ge,
    ANY - ZERO: sympy.Ne,
}


class _InexpressibleError(Exception):
    pass


class SeveralSymbols(Chart):
    def __init__(
        self, symbols: Sequence[Symbol], ratios: Ratios, logged: frozenset[Symbol], atoms: Sequence[Atom] = ()
    ) -> None:
        super().__init__(symbols, ratios)
        self._logged = logged
        own: list[Atom] = [(Log(Variable(s)) if s in logged else Variable(s), 1) for s in self.symbols]
        self._atoms = {atom: number for number, atom in enumerate([*own, *atoms])}
        self._count = len(self._atoms)
        self._polynomials: dict[Bracket, Polynomial] = {}
        self._formulas: dict[Polynomial, Terms] = {}

    def solver(self, deadline: float) -> Solver:
        side = [fact for atom in list(self._atoms) for fact in self._meaning(*atom)]
        return Solver(self._count, side, deadline)

    def _meaning(self, base: Base, root: int) -> list[Fact]:
        unknown = self._unknown(base, root)
        if root > 1:
            equation = reduce(mul, [unknown] * root) - self._power(base, 1)
            return with_signs(unknown, signs.POSITIVE) + with_signs(equation, signs.ZERO)
        if isinstance(base, Variable):
            return with_signs(unknown, self.domain(base.symbol))
        if sums.symbols_in(base):
            return []
        # Logarithms of large numbers can be that much closer to each other.
        sizes = [b.base.bit_length() for b, _ in self._atoms if isinstance(b, Log) and isinstance(b.base, int)]
        ball = balls.enclose(numbers.number_of(sums.single(base)), _SPARE_BITS + 2 * sum(sizes))
        low, high = map(Polynomial.constant, balls.ends(ball))
        return [
            fact for gap in (unknown - low, high - unknown) for fact in with_signs(gap, signs.POSITIVE | signs.ZERO)
        ]

    def decide(self, case: Case, factor: Terms, relation: Relation, ratios: Ratios) -> bool:
        # A root is an unknown of every case, so what stands under it must be positive in all.
        has_roots = any(exponent.denominator > 1 and sums.symbols_in(base) for key in factor for base, exponent in key)
        if has_roots and ratios & self.signed:
            self.give_up(case, factor, relation, "which has a root of a symbol that is not declared positive")
        return case.decide(self._standing_for(case, factor, relation), relation)

    def _standing_for(self, case: Case, factor: Terms, relation: Relation) -> Polynomial:
        if (key := sums.bracket(factor)) not in self._polynomials:
            self._polynomials[key] = polynomial = self._translated(case, factor, relation).primitive()
            self._formulas.setdefault(polynomial, factor)
            self._formulas.setdefault(-polynomial, sums.scaled(factor, -1))
        return self._polynomials[key]

    def first_greatest(self, case: Case, values: Sequence[Terms]) -> int | None:
        def is_linear(key: Monomial) -> bool:
            return not key or (len(key) == 1 and next(iter(key)) in self._atoms and next(iter(key))[1] == 1)

        def exceeds(i: int, j: int) -> Condition:
            return Condition(self._standing_for(case, sums.minus(values[i], values[j]), ">"), ">")

        if len(values) < 3 or not all(is_linear(key) for terms in values for key in terms):
            return None
        places = range(len(values))
        options = [
            [(exceeds(i, j), True) if j < i else (exceeds(j, i), False) for j in places if j != i] for i in places
        ]
        if any(condition.polynomial.as_constant() is not None for option in options for condition, _ in option):
            return None
        return _choose(case, options)

    def _translated(self, case: Case, factor: Terms, relation: Relation) -> Polynomial:
        """A polynomial with the factor's sign."""
        known = dict(self._atoms)
        for rewritten in (lambda terms: terms, self._in_logarithms, _in_products):
            with suppress(_InexpressibleError, BadNumberError):
                polynomial = self._polynomial(rewritten(factor))
                if len(self._atoms) == self._count:
                    return polynomial
                atoms, self._atoms = list(self._atoms)[len(self.symbols) :], known
                raise Redraw(SeveralSymbols(self.symbols, self.ratios, self._logged, atoms))
            self._atoms = dict(known)
        if self._logged & sums.symbols_of(factor):
            raise Redraw(SeveralSymbols(self.symbols, self.ratios, self._logged - sums.symbols_of(factor)))
        self.give_up(case, factor, relation, "which is polynomial neither in the symbols nor in their logarithms")

    def _in_logarithms(self, factor: Terms) -> Terms:
        sides = [{key: abs(c)} for key, c in sorted(factor.items(), key=lambda item: -item[1])]
        if len(sides) != 2 or min(factor.values()) * max(factor.values()) > 0:
            raise _InexpressibleError
        return sums.minus(*map(Operations(self.ratios).log, sides))

    def _polynomial(self, terms: Terms) -> Polynomial:
        return Polynomial.total(
            reduce(mul, (self._power(*power) for power in key), Polynomial.constant(c)) for key, c in terms.items()
        )

    def _power(self, base: Base, exponent: Fraction | int) -> Polynomial:
        if exponent < 0:
            raise _InexpressibleError
        if exponent.denominator > 1:
            self._power(base, 1)  # its equation needs these atoms
            unit = self._unknown(base, exponent.denominator)
        elif isinstance(base, int | Bracket):
            unit = self._polynomial(sums.opened(base))
        elif sums.symbols_in(base) and (base, 1) not in self._atoms:
            raise _InexpressibleError
        else:
            unit = self._unknown(base, 1)
        return reduce(mul, [unit] * exponent.numerator, ONE)

    def _unknown(self, base: Base, root: int) -> Polynomial:
        return Polynomial.unknown(self._atoms.setdefault((base, root), len(self._atoms)))

    def points(self, cases: Sequence[Case]) -> Iterator[tuple[Case, Assignment]]:
        for case in cases:
            if case.answer.point is not None:
                # The solver's own point can miss a boundary, since it has constants and roots only approximately.
                near = (self._point_near(case, case.answer.point, digits) for digits in _POINT_DIGITS)
                yield from islice(((case, point) for point in near if self._contains(case, point)), 1)

    def _point_near(self, case: Case, point: Point, digits: int) -> Assignment:
        """Short values for the free symbols, and exact ones for those that linear equations fix."""
        constants = {number: _as_sympy(*atom) for atom, number in self._atoms.items() if not sums.symbols_in(atom[0])}
        values = dict(constants)
        for number, symbol in enumerate(self.symbols):
            value = point[number].limit_denominator(10**digits)
            values[number] = sympy.Rational(value)
            if symbol in self._logged and abs(value) < _LARGEST_LOG:  # a rational ratio suits every function
                size = sympy.Rational(Fraction(math.exp(abs(value))).limit_denominator(10**digits))
                values[number] = sympy.log(size) if value > 0 else -sympy.log(size)
        linear = [x for x in equations(case.facts) if x.degree() == 1 and x.unknowns() <= values.keys()]
        for number, value_of_others in solved(linear, len(self.symbols)).items():
            terms = value_of_others.coefficients().items()
            values[number] = sympy.Add(*(sympy.Rational(c) * (values[m[0]] if m else 1) for m, c in terms))
        return {s: sympy.exp(values[k]) if s in self._logged else values[k] for k, s in enumerate(self.symbols)}

    def _contains(self, case: Case, point: Assignment) -> bool:
        domains = ((symbol, self.domain(symbol)) for symbol in self.symbols)
        facts = ((spelling.to_sympy(self._formulas[key]), allowed) for key, allowed in _region(case.facts).items())
        return all(Judge().compare(at(formula, point), 0) in allowed for formula, allowed in chain(domains, facts))

    def conditions(
        self, groups: Sequence[CommonValue], wanted: Sequence[CommonValue], excluded: Sequence[Case]
    ) -> list[tuple[CommonValue, Boolean]]:
        return Regions(self, self._formulas, groups, excluded).conditions(wanted)


def _choose(case: Case, options: list[list[Fact]]) -> int | None:
    """Which of these conjunctions holds, of which exactly one does at each point. The case splits among them."""
    if case.followed_its_trail() and not any(set(option) <= set(case.trail) for option in options):
        branches = []
        for option in options:
            new = [fact for fact in dict.fromkeys(option) if fact not in case.trail]
            if (answer := case.solver.ask([*case.facts, *new])).status != "no":
                branches.append(Case(case.solver, answer, [*case.trail, *new], [*case.facts, *new]))
        if not branches:  # then the case is empty, which the solver had left open
            return None
        case.answer, case.trail, case.facts = branches[0].answer, branches[0].trail, branches[0].facts
        case.alternatives += branches[1:]
    taken = set(case.trail)
    chosen = next((k for k, option in enumerate(options) if set(option) <= taken), None)
    for condition, _ in () if chosen is None else options[chosen]:
        case.decide(*condition)
    return chosen


def _in_products(factor: Terms) -> Terms:
    if (sides := factoring.ratio_sides(factor)) is None:
        raise _InexpressibleError
    return sums.expanded(sums.minus(*sides))


def _as_sympy(base: Base, root: int) -> sympy.Expr:
    return spelling.to_sympy(sums.single(base, Fraction(1, root)))


def _region(facts: Iterable[Fact]) -> Region:
    region: Region = {}
    for (polynomial, relation), holds in facts:
        way = 1 if polynomial.terms[-1][1] > 0 else -1
        true_for = ZERO if relation == "==" else frozenset({way})
        key = polynomial if way > 0 else -polynomial
        region[key] = region.get(key, ANY) & (true_for if holds else ANY - true_for)
    return region


def _is_flat(case: Case) -> bool:
    return ZERO in _region(case.trail).values()


class Regions:
    def __init__(
        self,
        chart: Chart,
        formulas: Mapping[Polynomial, Terms],
        groups: Sequence[CommonValue],
        excluded: Sequence[Case],
    ) -> None:
        self._chart, self._formulas, self._solver = chart, formulas, groups[0].cases[0].solver
        self._questions = 0
        # An answer with long conditions is better than none in time.
        self._stop = (2 * time.monotonic() + self._solver.deadline) / 3
        self._cases: dict[CommonValue | None, list[Case]] = {group: list(group.cases) for group in groups}
        self._adopt_boundaries(groups)
        self._cases[None] = list(excluded)
        self._known = [(owner, _region(case.trail)) for owner, cases in self._cases.items() for case in cases]

    def _adopt_boundaries(self, groups: Sequence[CommonValue]) -> None:
        """A case with an equation goes to a formula that gives the same value there, as a continuous one does."""
        flat = [group for group in groups if group.leaves and all(map(_is_flat, group.cases))]
        solid = [group for group in groups if group not in flat]
        if sum(len(group.cases) for group in flat) * len(solid) > _MOST_ADOPTIONS_TRIED:
            return
        for group in flat:
            self._cases[group] = []
            for case in group.cases:
                place = Probe(self._chart, case)
                able = (other for other in solid if time.monotonic() < self._stop and other.can_stand_for(group, place))
                adopter = next(able, group)
                adopter.absorb(group)
                self._cases[adopter].append(case)

    def conditions(self, wanted: Sequence[CommonValue]) -> list[tuple[CommonValue, Boolean]]:
        joined = [(group, self._joined(group)) for group in wanted if self._cases[group]]
        joined.sort(key=lambda pair: min(list(region.values()).count(ZERO) for region in pair[1]))  # ties come last
        return [(group, sympy.Or(*map(self._condition, regions))) for group, regions in joined]

    def _joined(self, group: CommonValue) -> list[Region]:
        regions = [_region(case.facts) for case in self._cases[group]]
        if len(regions) == 1:
            return [self._without_redundancy(regions[0])]
        others = [region for owner, region in self._known if owner is not group]
        if self._avoids(hull := self._hull([region for owner, region in self._known if owner is group]), others):
            return [self._without_redundancy(hull)]
        joined: list[Region] = []
        for region in regions:
            if not any(self._lies_in(region, larger) for larger in joined):
                region = self._widened(region, others)
                joined = [*(kept for kept in joined if not self._lies_in(kept, region)), region]
        return joined

    def _is_empty(self, first: Region, second: Region, *, always: bool = False) -> bool:
        """True only if no point lies in both."""
        if any(not first[key] & second[key] for key in first.keys() & second.keys()):
            return True
        self._questions += not always
        if (self._questions > _MOST_QUESTIONS and not always) or time.monotonic() > self._stop:
            return False
        facts = [fact for region in (first, second) for item in region.items() for fact in with_signs(*item)]
        return self._solver.ask(facts).status == "no"

    def _avoids(self, region: Region, others: list[Region]) -> bool:
        for k, other in enumerate(others):
            if not self._is_empty(region, other):
                others.insert(0, others.pop(k))  # it is likely to be in the way next time too
                return False
        return True

    def _lies_in(self, region: Region, larger: Region) -> bool:
        return all(self._is_empty(region, {key: ANY - allowed}) for key, allowed in larger.items())

    def _hull(self, regions: list[Region]) -> Region:
        """The signs that hold in all these regions."""
        hull: Region = {}
        for key in dict.fromkeys(key for region in regions for key in region):
            taken = {s for s in ANY if any(not self._is_empty(region, {key: frozenset({s})}) for region in regions)}
            if taken != ANY:
                hull[key] = frozenset(taken)
        return hull

    def _widened(self, region: Region, others: list[Region]) -> Region:
        for key, allowed in reversed(list(region.items())):
            rest = {other: signs for other, signs in region.items() if other != key}
            wider = [rest, *(region | {key: allowed | {s}} for s in sorted(ANY - allowed) if len(allowed) == 1)]
            region = next((candidate for candidate in wider if self._avoids(candidate, others)), region)
        return region

    def _without_redundancy(self, region: Region) -> Region:
        for key, allowed in list(region.items()):  # bounds that leave no room are an equation
            if len(allowed) == 2 and 0 in allowed and self._is_empty(region, {key: allowed - ZERO}, always=True):
                region = region | {key: ZERO}
        for key, allowed in list(region.items()):
            rest = {other: signs for other, signs in region.items() if other != key}
            if self._is_empty(rest, {key: ANY - allowed}, always=True):
                region = rest
        return region

    def _condition(self, region: Region) -> Boolean:
        return sympy.And(*(self._comparison(key, allowed) for key, allowed in region.items()))

    def _comparison(self, key: Polynomial, allowed: Signs) -> Boolean:
        left, right = SignQuestion(Formula(self._formulas[key], self._chart.ratios), ">").sides()
        comparison = _RELATIONS[allowed](left.to_sympy(), right.to_sympy(), evaluate=False)
        return comparison if left.has_symbols else comparison.reversed
