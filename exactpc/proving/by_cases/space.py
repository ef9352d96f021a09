"""Cases in several symbols, as polynomial conditions.

A symbol that stands only in ratios is represented by its logarithm, which keeps most questions linear. A root is an
unknown with its equation, and a transcendental constant is one between close rational bounds.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import Any

from mpmath import libmp

from exactpc.arithmetic import forms
from exactpc.arithmetic.algebra import BadNumberError
from exactpc.arithmetic.symbolic import enclosures, factoring, signs
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.formula import Relation
from exactpc.arithmetic.symbolic.operations import Operations
from exactpc.arithmetic.symbolic.signs import Ratios
from exactpc.arithmetic.symbolic.terms import Base, Bracket, Log, Monomial, Symbol, Terms, Variable
from exactpc.proving.algebra.polynomials import ONE, Polynomial
from exactpc.proving.by_cases.chart import Chart, Redraw, with_signs
from exactpc.proving.by_cases.regions import Regions
from exactpc.proving.by_cases.values import CommonValue
from exactpc.proving.exploring.cases import Case
from exactpc.proving.solving.solver import Condition, Fact, Solver

# A base, and which root of it is meant.
Atom = tuple[Base, int]

_SPARE_BITS = 200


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
        interval = next(enclosures.enclosures(sums.single(base), _SPARE_BITS + 2 * sum(sizes)))
        lossless = forms.new_context(interval.ctx.prec)
        low, high = (Polynomial.constant(_fraction(end, lossless)) for end in (interval.a, interval.b))
        return [
            fact for gap in (unknown - low, high - unknown) for fact in with_signs(gap, signs.POSITIVE | signs.ZERO)
        ]

    def decide(self, case: Case, factor: Terms, relation: Relation) -> bool:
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

    def conditions(
        self, groups: Sequence[CommonValue], wanted: Sequence[CommonValue], excluded: Sequence[Case]
    ) -> list[tuple[CommonValue, Any]]:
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


def _fraction(end: Any, context: Any) -> Fraction:
    return Fraction(*map(int, libmp.to_rational(context.mpf(end)._mpf_)))
