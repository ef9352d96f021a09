"""Cases in one symbol, which are intervals with exact ends.

The ends may be algebraic or transcendental. The solver sees a rational mark for each, in the same order, so that
every question to it is linear and every case is known to be feasible.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from functools import cmp_to_key, partial
from itertools import count, groupby
from typing import Any, NamedTuple

import sympy

from exactpc.arithmetic.symbolic import signs, spelling
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.formula import Relation, Value, terms_of
from exactpc.arithmetic.symbolic.signs import Ratios
from exactpc.arithmetic.symbolic.terms import Bracket, Symbol, Terms
from exactpc.proving.algebra.polynomials import Polynomial
from exactpc.proving.by_cases.chart import Chart, with_signs
from exactpc.proving.by_cases.roots import UnsolvedError, sign, zeros
from exactpc.proving.by_cases.values import CommonValue
from exactpc.proving.exploring.cases import Case
from exactpc.proving.guards.by_value import Judge
from exactpc.proving.solving.solver import Solver

_X = Polynomial.unknown(0)
_MOST_INTEGERS_TRIED = 2_000


def _compare(first: Any, second: Any) -> int:
    return 0 if first == second else sign(first - second)


_BY_VALUE = cmp_to_key(_compare)


class _Cell(NamedTuple):
    """A point, or the open interval between two neighbours. None stands for no end."""

    low: Any
    high: Any
    mark: Fraction

    @property
    def is_point(self) -> bool:
        return self.low is self.high


class OneSymbol(Chart):
    def __init__(self, symbol: Symbol, ratios: Ratios) -> None:
        super().__init__([symbol], ratios)
        self._symbol, self._domain = symbol, self.domain(symbol)
        self._points: list[Any] = [sympy.S.Zero]
        self._marks = [Fraction(0)]
        self._patterns: dict[Bracket, tuple[list[Fraction], list[int | None]]] = {}

    def solver(self, deadline: float) -> Solver:
        return Solver(1, with_signs(_X, self._domain), deadline)

    def decide(self, case: Case, factor: Terms, relation: Relation) -> bool:
        if (key := sums.bracket(factor)) not in self._patterns:
            try:
                self._patterns[key] = self._pattern(factor)
            except UnsolvedError as error:
                self.give_up(case, factor, relation, str(error))
        marks, found = self._patterns[key]
        answers = [None if s is None else s > 0 if relation == ">" else s == 0 for s in found]
        for k, mark in enumerate(marks):
            before, at, after = answers[2 * k : 2 * k + 3]
            if before != at and case.decide(Polynomial.constant(mark) - _X, ">"):
                return bool(before)
            if at != after and not case.decide(_X - Polynomial.constant(mark), ">"):
                return bool(at)
        return bool(answers[-1])

    def _pattern(self, factor: Terms) -> tuple[list[Fraction], list[int | None]]:
        """The marks of zero and of the factor's zeros, and its sign in each cell between and at them."""
        roots = zeros(factor, self._symbol, positive=self._domain == signs.POSITIVE)
        zero_marks = {self._mark(root) for root in roots if sign(root) in self._domain}
        marks = sorted({*zero_marks, Fraction(0)})
        formula = spelling.to_sympy(factor)

        def sign_in(cell: _Cell) -> int | None:
            if not self._holds(cell):
                return None
            if cell.is_point and cell.mark in zero_marks:
                return 0
            return sign(formula.xreplace({self._symbol: cell.low if cell.is_point else _between(cell.low, cell.high)}))

        return marks, list(map(sign_in, self._cells(marks)))

    def _mark(self, point: Any) -> Fraction:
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

    def _holds(self, cell: _Cell) -> bool:
        return (cell.mark > 0) - (cell.mark < 0) in self._domain

    def conditions(
        self, groups: Sequence[CommonValue], wanted: Sequence[CommonValue], excluded: Sequence[Case]
    ) -> list[tuple[CommonValue, Any]]:
        cells = list(filter(self._holds, self._cells(self._marks)))
        owners = [next((g for g in groups if any(_contains(case, cell) for case in g.cases)), None) for cell in cells]
        for k, cell in enumerate(cells):
            if cell.is_point and (owner := owners[k]) is not None:
                owners[k] = self._adopter(owner, cell.low, [*owners[max(k - 1, 0) : k], *owners[k + 1 : k + 2]])
        pieces: dict[CommonValue | None, list[Any]] = {}
        for owner, run in groupby(zip(cells, owners, strict=True), lambda pair: pair[1]):
            own = [cell for cell, _ in run]
            if any(_has_value(self._symbol, cell) for cell in own):
                pieces.setdefault(owner, []).append(self._interval(own, own[0] is cells[0], own[-1] is cells[-1]))
        return [(group, sympy.Or(*own)) for group, own in pieces.items() if group is not None and group in wanted]

    def _adopter(self, owner: CommonValue, point: Any, neighbours: list[CommonValue | None]) -> CommonValue:
        """A neighbour whose formula gives the same value at this point, as a continuous one does."""

        def agree(first: Value, second: Value) -> bool:
            values = (spelling.to_sympy(terms_of(value)).xreplace({self._symbol: point}) for value in (first, second))
            return Judge().compare(*values) == 0

        if owner in neighbours:
            return owner
        return next((other for other in neighbours if other is not None and other.adopts(owner, agree)), owner)

    def _interval(self, cells: list[_Cell], is_first: bool, is_last: bool) -> Any:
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


def _between(low: Any, high: Any) -> Any:
    """A short rational in an open interval."""
    middle = (
        high - 1 - abs(high.evalf())
        if low is None
        else low + 1 + abs(low.evalf())
        if high is None
        else (low + high) / 2
    )
    for digits in (2**k for k in count(1)):
        guess = sympy.Rational(str(middle.evalf(digits, maxn=100 + 2 * digits)))
        if (low is None or sign(guess - low) > 0) and (high is None or sign(high - guess) > 0):
            break
    return guess


def _has_value(symbol: Symbol, cell: _Cell) -> bool:
    """Tell whether the cell has a number of the symbol's kind, such as an odd one."""
    fits = partial(signs.may_be_of_its_kind, symbol)
    if not symbol.is_integer:
        return not cell.is_point or fits(cell.low)
    if (low := cell.low) is None or cell.high is None:
        return True
    floor = sympy.Integer(int(low.evalf(30 + len(str(int(low.evalf()))))))
    for k in (floor + step for step in range(-1, _MOST_INTEGERS_TRIED)):
        if (room := sign(cell.high - k)) <= 0:
            return cell.is_point and not room and fits(k)
        if sign(k - low) > 0 and fits(k):
            return True
    return True
