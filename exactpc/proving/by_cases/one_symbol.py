"""Cases in one symbol, which are intervals with exact ends.

The ends may be algebraic or transcendental. The solver sees a rational mark for each, in the same order, so that
every question to it is linear and every case is known to be feasible.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cmp_to_key, partial
from itertools import count, groupby
from typing import NamedTuple

import sympy
from sympy.logic.boolalg import Boolean

from exactpc import limits
from exactpc.arithmetic.algebra import BadNumberError
from exactpc.arithmetic.real.value import Value
from exactpc.arithmetic.symbolic import factoring, signs, spelling
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.formula import Relation, possible_signs, terms_of
from exactpc.arithmetic.symbolic.signs import Ratios, Signs
from exactpc.arithmetic.symbolic.terms import Base, Bracket, Exp, Log, Symbol, Terms, Variable
from exactpc.proving.algebra.polynomials import Polynomial
from exactpc.proving.by_cases.splitting import Chart, with_signs
from exactpc.proving.by_cases.values import Assignment, CommonValue, at, read
from exactpc.proving.exploring.cases import Case
from exactpc.proving.guards.by_value import Judge
from exactpc.proving.solving.solver import Solver

_X = Polynomial.unknown(0)
_MOST_INTEGERS_TRIED = 2_000


def _compare(first: sympy.Expr, second: sympy.Expr) -> int:
    return 0 if first == second else sign(first - second)


_BY_VALUE = cmp_to_key(_compare)


class _Cell(NamedTuple):
    """A point, or the open interval between two neighbours. None stands for no end."""

    low: sympy.Expr
    high: sympy.Expr
    mark: Fraction

    @property
    def is_point(self) -> bool:
        return self.low is self.high

    def lies_in(self, domain: Signs) -> bool:
        return (self.mark > 0) - (self.mark < 0) in domain

    def member(self) -> sympy.Expr:
        return self.low if self.is_point else _between(self.low, self.high)


class _Boundary(NamedTuple):
    """A point between two intervals, as a `Place`."""

    point: Assignment

    def agree(self, first: Value, second: Value) -> bool:
        return Judge().compare(*(at(spelling.to_sympy(terms_of(x)), self.point) for x in (first, second))) == 0

    def is_nonzero(self, divisor: sympy.Expr) -> bool:
        return bool(Judge().compare(at(divisor, self.point), 0))


class OneSymbol(Chart):
    def __init__(self, symbol: Symbol, ratios: Ratios) -> None:
        super().__init__([symbol], ratios)
        self._symbol, self._domain = symbol, self.domain(symbol)
        self._points: list[sympy.Expr] = [sympy.S.Zero]
        self._marks = [Fraction(0)]
        self._patterns: dict[tuple[Bracket, bool], tuple[list[Fraction], list[int | None]]] = {}

    def solver(self, deadline: float) -> Solver:
        return Solver(1, with_signs(_X, self._domain), deadline)

    def decide(self, case: Case, factor: Terms, relation: Relation, ratios: Ratios) -> bool:
        is_ratio = self._symbol in ratios
        key = sums.bracket(factor), is_ratio
        if key not in self._patterns:
            try:
                self._patterns[key] = self._pattern(factor, signs.POSITIVE if is_ratio else self._domain)
            except UnsolvedError as error:
                self.give_up(case, factor, relation, str(error))
        marks, found = self._patterns[key]
        answers = [None if s is None else s > 0 if relation == ">" else s == 0 for s in found]
        for k, mark in enumerate(marks):
            before, on, after = answers[2 * k : 2 * k + 3]
            if before != on and case.decide(Polynomial.constant(mark) - _X, ">"):
                return bool(before)
            if on != after and not case.decide(_X - Polynomial.constant(mark), ">"):
                return bool(on)
        return bool(answers[-1])

    def _pattern(self, factor: Terms, domain: Signs) -> tuple[list[Fraction], list[int | None]]:
        """The marks of zero and of the factor's zeros, and its sign in each cell between and at them."""
        roots = zeros(factor, self._symbol, positive=domain == signs.POSITIVE)
        zero_marks = {self._mark(root) for root in roots if sign(root) in domain}
        marks = sorted({*zero_marks, Fraction(0)})
        formula = spelling.to_sympy(factor)

        def sign_in(cell: _Cell) -> int | None:
            if not cell.lies_in(domain):
                return None
            if cell.is_point and cell.mark in zero_marks:
                return 0
            return sign(at(formula, {self._symbol: cell.member()}))

        return marks, list(map(sign_in, self._cells(marks)))

    def _mark(self, point: sympy.Expr) -> Fraction:
        place = bisect_left(self._points, _BY_VALUE(point), key=_BY_VALUE)
        if place == len(self._points) or _BY_VALUE(self._points[place]) != _BY_VALUE(point):
            self._marks.insert(place, _middle(self._marks[place - 1 : place], self._marks[place : place + 1]))
            self._points.insert(place, point)
        else:
            self._points[place] = min(self._points[place], point, key=lambda number: len(str(number)))
        return self._marks[place]

    def _cells(self, marks: list[Fraction]) -> list[_Cell]:
        points = [None, *(self._points[self._marks.index(mark)] for mark in marks), None]
        cells = []
        for k in range(len(marks) + 1):
            cells.append(_Cell(points[k], points[k + 1], _middle(marks[k - 1 : k], marks[k : k + 1])))
            cells += [_Cell(points[k + 1], points[k + 1], mark) for mark in marks[k : k + 1]]
        return cells

    def _allowed_cells(self) -> list[_Cell]:
        return [cell for cell in self._cells(self._marks) if cell.lies_in(self._domain)]

    def points(self, cases: Sequence[Case]) -> Iterator[tuple[Case, Assignment]]:
        for cell in self._allowed_cells():
            case = next((case for case in cases if _contains(case, cell)), None)
            if case is not None and (value := _value_in(cell, self._symbol)) is not None:
                yield case, {self._symbol: value}

    def conditions(
        self, groups: Sequence[CommonValue], wanted: Sequence[CommonValue], excluded: Sequence[Case]
    ) -> list[tuple[CommonValue, Boolean]]:
        cells = self._allowed_cells()
        owners = [next((g for g in groups if any(_contains(case, cell) for case in g.cases)), None) for cell in cells]
        for k, cell in enumerate(cells):
            if cell.is_point and (owner := owners[k]) is not None:
                owners[k] = self._adopter(owner, cell.low, [*owners[max(k - 1, 0) : k], *owners[k + 1 : k + 2]])
        pieces: dict[CommonValue | None, list[sympy.Expr]] = {}
        for owner, run in groupby(zip(cells, owners, strict=True), lambda pair: pair[1]):
            own = [cell for cell, _ in run]
            if any(_value_in(cell, self._symbol) is not None for cell in own):
                pieces.setdefault(owner, []).append(self._interval(own, own[0] is cells[0], own[-1] is cells[-1]))
        return [(group, sympy.Or(*own)) for group, own in pieces.items() if group is not None and group in wanted]

    def _adopter(self, owner: CommonValue, point: sympy.Expr, neighbours: list[CommonValue | None]) -> CommonValue:
        """A neighbour whose formula gives the same value at this point, as a continuous one does."""

        if owner not in neighbours:
            for other in neighbours:
                if other is not None and other.can_stand_for(owner, _Boundary({self._symbol: point})):
                    other.absorb(owner)
                    return other
        return owner

    def _interval(self, cells: list[_Cell], is_first: bool, is_last: bool) -> sympy.Expr:
        """The ends of the symbol's own range go without saying."""
        x, first, last = self._symbol, cells[0], cells[-1]
        if len(cells) == 1 and first.is_point:
            return sympy.Eq(x, first.low, evaluate=False)
        low = [] if is_first else [(sympy.Ge if first.is_point else sympy.Gt)(x, first.low, evaluate=False)]
        high = [] if is_last else [(sympy.Le if last.is_point else sympy.Lt)(x, last.high, evaluate=False)]
        return sympy.And(*low, *high)


def _contains(case: Case, cell: _Cell) -> bool:
    return all(condition.holds_for(condition.polynomial.at({0: cell.mark})) == holds for condition, holds in case.facts)


def _middle(below: list[Fraction], above: list[Fraction]) -> Fraction:
    """A mark between two, either of which may be absent."""
    return (below[0] + above[0]) / 2 if below and above else below[0] + 1 if below else above[0] - 1


def _between(low: sympy.Expr, high: sympy.Expr) -> sympy.Expr:
    """A short rational in an open interval."""
    if low is None:
        middle = high - 1 - abs(high.evalf())
    else:
        middle = low + 1 + abs(low.evalf()) if high is None else (low + high) / 2
    for digits in (2**k for k in count(1)):
        guess = sympy.Rational(str(middle.evalf(digits, maxn=100 + 2 * digits)))
        if (low is None or sign(guess - low) > 0) and (high is None or sign(high - guess) > 0):
            break
    return guess


def _value_in(cell: _Cell, symbol: Symbol) -> sympy.Expr | None:
    """A number of the cell, or None if it has none of the symbol's kind, such as an odd one.

    If the search for one gives up, the number is of another kind.
    """
    fits = partial(signs.may_be_of_its_kind, symbol)
    if cell.is_point:
        return cell.low if fits(cell.low) and (not symbol.is_integer or not sign(cell.low - _near(cell.low))) else None
    if symbol.is_integer:
        start, end, way = (cell.high, None, -1) if cell.low is None else (cell.low, cell.high, 1)
        first = _near(start)
        for k in (first + way * step for step in range(_MOST_INTEGERS_TRIED)):
            if end is not None and sign(end - k) <= 0:
                return None
            if sign(k - start) == way and fits(k):
                return k
    return cell.member()


def _near(number: sympy.Expr) -> sympy.Integer:
    """The nearest whole number."""
    return sympy.Integer(round(number.evalf(30 + len(str(int(number.evalf()))))))


class UnsolvedError(Exception):
    """Completes the sentence "It depends on whether ..., "."""


def sign(number: sympy.Expr) -> int:
    if (found := Judge().compare(number, 0)) is not None:
        return found
    with suppress(BadNumberError):  # formulas cancel constants such as pi, which the judge can only evaluate
        if len(possible := possible_signs(read(number, frozenset()))) == 1:
            return min(possible)
    raise UnsolvedError("and two of its boundaries could be neither told apart nor proved equal")


def zeros(terms: Terms, symbol: Symbol, *, positive: bool) -> list[sympy.Expr]:
    """All of them for an expanded sum with no divisor, in any order. If the symbol is `positive`, at least those."""
    varying = {base for key in terms for base, _ in key if sums.symbols_in(base)}
    if not varying:
        return []
    x = Variable(symbol)
    if len(varying) == 1:
        (base,) = varying
        if base == Log(x) or base == x or base == Exp(sums.monomial({x: 1})):
            return _through(base, terms, positive)
    if sides := factoring.ratio_sides(terms):
        return zeros(factoring.common_factor(sums.expanded(sums.minus(*sides)))[1], symbol, positive=positive)
    return _by_elimination(terms, symbol, positive)


def _through(base: Base, terms: Terms, positive: bool) -> list[sympy.Expr]:
    """Solve for one power of x, of log(x) or of exp(x), and go back to x."""
    coefficients: dict[Fraction, Terms] = {}
    for key, c in terms.items():
        e = dict(key).get(base, 0)
        coefficients.setdefault(Fraction(e), {})[key - {(base, e)}] = c
    if (
        isinstance(base, Log)
        and coefficients.keys() == {0, 1}
        and (slope := sums.as_rational(coefficients[Fraction(1)]))
    ):
        return [spelling.to_sympy(sums.power_product(sums.scaled(coefficients[Fraction(0)], -1 / slope)))]
    positive = isinstance(base, Exp) or (positive and isinstance(base, Variable))
    step = Fraction(1, math.lcm(*(e.denominator for e in coefficients)))
    if positive:
        step *= math.gcd(*(int(e / step) for e in coefficients))
    elif step != 1:
        raise UnsolvedError("which has a root of a logarithm")
    found = _of_polynomial({int(e / step): spelling.to_sympy(c) for e, c in coefficients.items()})
    found = [u for u in found if not positive or sign(u) > 0]
    power = sympy.Rational(step.denominator, step.numerator)
    if isinstance(base, Variable):
        return [_tidied(u**power) for u in found]
    return [sympy.exp(u) if isinstance(base, Log) else sympy.log(u) * power for u in found]


def _tidied(number: sympy.Expr) -> sympy.Expr:
    return number if number.has(sympy.CRootOf) else min(number, number.expand(), key=sympy.count_ops)


def _of_polynomial(coefficients: dict[int, sympy.Expr]) -> list[sympy.Expr]:
    coefficients = {power: c for power, c in coefficients.items() if sign(c)}
    degree, u = max(coefficients, default=0), sympy.Dummy("u")
    _require_degree(degree)
    if degree == 0:
        return []
    polynomial = sympy.Add(*(c * u**power for power, c in coefficients.items()))
    if all(c.is_Rational for c in coefficients.values()):
        return _real_roots(polynomial, u)
    c, b, a = (coefficients.get(power, sympy.S.Zero) for power in range(3))
    if degree == 1:
        return [_tidied(-c / b)]
    if degree == 2:
        discriminant = (b**2 - 4 * a * c).expand()
        sides = {1: (-1, 1), 0: (0,), -1: ()}[sign(discriminant)]
        return [_tidied((side * sympy.sqrt(discriminant) - b) / (2 * a)) for side in sides]
    return _of_norm(polynomial, u, lambda _: True)


def _by_elimination(terms: Terms, symbol: Symbol, positive: bool) -> list[sympy.Expr]:
    if any(isinstance(base, Log | Exp) and sums.symbols_in(base) for key in terms for base, _ in key):
        raise UnsolvedError("which mixes logarithms or exponentials with other functions of the symbol")
    u = sympy.Dummy("u")
    radicands = [base.terms for key in terms for base, _ in key if isinstance(base, Bracket)]

    def is_inside(root: sympy.Expr) -> bool:
        parts = (at(spelling.to_sympy(radicand), {symbol: root}) for radicand in radicands)
        return (not positive or sign(root) > 0) and all(sign(part) > 0 for part in parts)

    return _of_norm(at(spelling.to_sympy(terms), {symbol: u}), u, is_inside)


def _of_norm(expression: sympy.Expr, u: sympy.Expr, is_inside: Callable[[sympy.Expr], bool]) -> list[sympy.Expr]:
    """The zeros of an algebraic function are among those of its product with all its conjugates."""
    norm, degree = expression, 1
    while roots := [power for power in norm.atoms(sympy.Pow) if power.exp.is_Rational and power.exp.q > 1]:
        base = max(sympy.ordered(root.base for root in roots), key=sympy.count_ops)
        own = [root for root in roots if root.base == base]
        order, r = math.lcm(*(root.exp.q for root in own)), sympy.Dummy("r")
        _require_degree(degree := degree * order)
        top = norm.xreplace({root: r ** (root.exp * order) for root in own}).as_numer_denom()[0]
        norm = sympy.resultant(top, (r**order - base).as_numer_denom()[0], r)
    polynomial = norm.as_poly(u)
    if polynomial is None or polynomial.is_zero or not all(c.is_Rational for c in polynomial.coeffs()):
        raise UnsolvedError("whose boundary has no exact form here")
    _require_degree(polynomial.degree())
    return [root for root in _real_roots(norm, u) if is_inside(root) and not sign(expression.xreplace({u: root}))]


def _real_roots(polynomial: sympy.Expr, u: sympy.Expr) -> list[sympy.Expr]:
    roots = sympy.Poly(polynomial, u).real_roots(multiple=False)
    return [root for root, _ in roots]


def _require_degree(degree: int) -> None:
    if degree > limits.MAX_BOUNDARY_DEGREE:
        raise UnsolvedError(f"whose boundary has a degree above the limit of {limits.MAX_BOUNDARY_DEGREE}")
