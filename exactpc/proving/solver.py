"""The unknowns of a proof, and every question that z3 is asked about them."""

import time
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, Literal, NamedTuple

from exactpc.optional import require
from exactpc.proving.polynomials import Polynomial
from exactpc.proving.supervision import checked

z3 = require("z3", "prove")

_NONLINEAR_SECONDS = 5.0
_READABLE_SECONDS = 0.2
_READABLE_GRIDS = [(1, 1), (1, 3), (1, 9), (2, 9), (3, 9), (4, 9), (1, 99), (10, 9), (12, 9), (100, 99)]

Point = dict[int, Fraction]


class Condition(NamedTuple):
    """polynomial > 0, or polynomial == 0."""

    polynomial: Polynomial
    relation: Literal[">", "=="]

    def holds_for(self, value: Fraction) -> bool:
        return value > 0 if self.relation == ">" else value == 0


Fact = tuple[Condition, bool]


class Answer(NamedTuple):
    """Whether some matrix meets the facts. `point` is one, or only near one if it is not `exact`."""

    status: Literal["yes", "no", "unknown"]
    point: Point | None = None
    exact: bool = False


class Solver:
    """Real unknowns 0 to count - 1, which meet the `side` conditions.

    Later unknowns stand for a maximum or a square root of earlier ones.
    """

    def __init__(self, count: int, side: Sequence[Fact], deadline: float) -> None:
        self.count, self.side, self.deadline = count, tuple(side), deadline
        self._context = z3.Context()
        self._unknowns = [z3.Real(f"x{k}", self._context) for k in range(count)]
        self._derived: dict[tuple[Polynomial, ...] | Polynomial, int] = {}
        self._maxima: dict[int, tuple[Polynomial, ...]] = {}
        self._nonlinear: set[int] = set()
        self._squares: dict[int, Polynomial] = {}
        self._formulas: dict[Fact, Any] = {}
        self._scale = [self._formula(fact) for fact in side if self._is_linear(fact[0].polynomial)]
        self._curved = [fact for fact in side if not self._is_linear(fact[0].polynomial)]
        self._linear = z3.SimpleSolver(ctx=self._context)
        self._linear.add(self._scale)
        self._asserted: list[Fact] = []
        self._timeout_set_at = -1e9

    def anywhere(self) -> Answer:
        """Whether the side conditions can be met at all."""
        origin = dict.fromkeys(range(self.count), Fraction(0))
        if all(condition.holds_for(condition.polynomial.at(origin)) == holds for condition, holds in self.side):
            return Answer("yes", origin, exact=True)
        return self.ask([])

    def maximum(self, parts: tuple[Polynomial, ...]) -> Polynomial:
        """The greatest part, as one term that needs no case split of ours."""
        if parts not in self._derived:
            self._derived[parts] = number = len(self._unknowns)
            self._unknowns.append(z3.Real(f"max{number}", self._context))
            self._maxima[number] = parts
            if not all(map(self._is_linear, parts)):
                self._nonlinear.add(number)
        return Polynomial.unknown(self._derived[parts])

    def root(self, square: Polynomial) -> Polynomial:
        """The square root of a polynomial that is nowhere negative."""
        if square not in self._derived:
            self._derived[square] = number = len(self._unknowns)
            self._unknowns.append(z3.Real(f"root{number}", self._context))
            self._nonlinear.add(number)
            self._squares[number] = square
        return Polynomial.unknown(self._derived[square])

    def value(self, polynomial: Polynomial, point: Point) -> Fraction | None:
        """The value at a point, or None if that needs a root."""
        for number in polynomial.unknowns() - point.keys():
            values = [self.value(part, point) for part in self._maxima.get(number, ())]
            if not values or None in values:
                return None
            point[number] = max(value for value in values if value is not None)
        return polynomial.at(point)

    def ask(self, facts: Sequence[Fact]) -> Answer:
        facts = [*self._curved, *facts]
        linear = [fact for fact in facts if self._is_linear(fact[0].polynomial)]
        self._assert_only(linear)
        answer = self._check(self._linear)
        if answer.status == "no" or len(linear) == len(facts):
            return answer
        formulas = [*map(self._formula, facts)]
        # The scale brings in every unknown, so it is worth asking without it first.
        for extra in ([], self._scale) if self._scale else ([],):
            solver = z3.SolverFor("QF_NRA", ctx=self._context)
            solver.set(timeout=self._milliseconds(_NONLINEAR_SECONDS))
            solver.add(formulas + extra)
            if (answer := self._check(solver)).status == "no":
                break
        return answer

    def readable_points(self, facts: Sequence[Fact], entries: Sequence[Polynomial]) -> Iterator[Point]:
        """Points that meet the facts and whose entries are small integers or simple fractions."""
        formulas = [*map(self._formula, facts), *self._scale]
        for denominator, size in _READABLE_GRIDS:
            solver = z3.SimpleSolver(ctx=self._context)
            solver.set(timeout=self._milliseconds(_READABLE_SECONDS))
            solver.add(formulas)
            for k, entry in enumerate(entries):
                whole, bound = z3.Int(f"k{k}", self._context), size * denominator
                solver.add(self._expression(entry) * denominator == z3.ToReal(whole), -bound <= whole, whole <= bound)
            if (point := self._check(solver).point) is not None:
                yield point

    def _assert_only(self, facts: Sequence[Fact]) -> None:
        kept = 0
        while kept < min(len(facts), len(self._asserted)) and facts[kept] is self._asserted[kept]:
            kept += 1
        self._linear.pop(len(self._asserted) - kept)
        for fact in facts[kept:]:
            self._linear.push()
            self._linear.add(self._formula(fact))
        self._asserted = list(facts)
        if time.monotonic() - self._timeout_set_at > 1:  # setting it costs more than most questions
            self._timeout_set_at = time.monotonic()
            self._linear.set(timeout=self._milliseconds(1e6))

    def _milliseconds(self, most: float) -> int:
        return max(1, int(1000 * min(most, self.deadline - time.monotonic())))

    def _check(self, solver: Any) -> Answer:
        status = checked(solver)
        if status != z3.sat:
            return Answer("no" if status == z3.unsat else "unknown")
        model = solver.model()
        values = [model.eval(unknown, model_completion=True) for unknown in self._unknowns[: self.count]]
        exact = all(map(z3.is_rational_value, values))
        rounded = (value if exact or z3.is_rational_value(value) else value.approx(20) for value in values)
        return Answer("yes", {k: Fraction(value.as_string()) for k, value in enumerate(rounded)}, exact)

    def _is_linear(self, polynomial: Polynomial) -> bool:
        return all(len(m) < 2 and not self._nonlinear.intersection(m) for m, _ in polynomial.terms)

    def _definitions(self, polynomial: Polynomial) -> Iterator[Any]:
        """What the derived unknowns in a polynomial mean. Each can be met at every point."""
        needed = polynomial.unknowns()
        for number in reversed(range(len(self._unknowns))):
            if number in needed and number in self._squares:
                root = self._unknowns[number]
                yield z3.And(root >= 0, root * root == self._expression(self._squares[number]))
                needed |= self._squares[number].unknowns()
            elif number in needed and number in self._maxima:
                top, parts = self._unknowns[number], [*map(self._expression, self._maxima[number])]
                yield z3.And(*(top >= part for part in parts), z3.Or([top == part for part in parts]))
                needed.update(*(part.unknowns() for part in self._maxima[number]))

    def _expression(self, polynomial: Polynomial) -> Any:
        terms = [
            reduce(
                lambda product, number: product * self._unknowns[number],
                monomial,
                z3.RealVal(f"{c}/{polynomial.denominator}", self._context),
            )
            for monomial, c in polynomial.terms
        ]
        return z3.Sum(terms) if terms else z3.RealVal(0, self._context)

    def _formula(self, fact: Fact) -> Any:
        if fact not in self._formulas:
            (polynomial, relation), holds = fact
            expression = self._expression(polynomial)
            formula = expression > 0 if relation == ">" else expression == 0
            self._formulas[fact] = z3.And(formula if holds else z3.Not(formula), *self._definitions(polynomial))
        return self._formulas[fact]
