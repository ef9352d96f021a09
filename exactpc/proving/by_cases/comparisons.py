"""Answer what a function asks in one case: the package's own questions, and comparisons of SymPy formulas."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import sympy

from exactpc.arithmetic import forms
from exactpc.arithmetic.algebra import BadNumberError, TooLargeError
from exactpc.arithmetic.remembering import IN_A_CASE
from exactpc.arithmetic.symbolic import factoring, formula, signs
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.arithmetic import FIRST_GREATEST
from exactpc.arithmetic.symbolic.formula import ORACLE, Question, Relation, Value, holds
from exactpc.arithmetic.symbolic.signs import Ratios
from exactpc.arithmetic.symbolic.terms import Base, Bracket, Exponent, Symbol, Terms
from exactpc.errors import quote
from exactpc.proving.algebra.polynomials import Polynomial
from exactpc.proving.by_cases.chart import Chart, Redraw
from exactpc.proving.by_cases.values import read
from exactpc.proving.exploring.cases import Case
from exactpc.proving.guards.by_value import Judge
from exactpc.proving.solving.solver import Condition
from exactpc.proving.trial import Escape

_CONNECTIVES = (sympy.And, sympy.Or, sympy.Not, sympy.Xor, sympy.Implies, sympy.Equivalent, sympy.ITE)
_BRANCHING = (sympy.Abs, sympy.sign, sympy.Max, sympy.Min, sympy.Piecewise)
_TRUE_FOR = {">": {1}, ">=": {0, 1}, "<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}}


class NewSymbols(BaseException):
    """A question has symbols that the matrix has not, such as a margin's."""

    def __init__(self, symbols: frozenset[Symbol], ratios: Ratios) -> None:
        self.symbols, self.ratios = symbols, ratios


@lru_cache(maxsize=2**12)
def _open_factors(gap: Bracket, ratios: Ratios) -> tuple[int, list[tuple[Base, Exponent]]]:
    """The sign of the factors whose sign is certain, and the other factors."""
    coefficient, powers = factoring.factored(gap.terms)
    sign, rest = (coefficient > 0) - (coefficient < 0), []
    for base, e in sorted(powers.items(), key=lambda power: (power[1] > 0, sums.base_order(power[0]))):
        possible = signs.of_power(base, max(e, -e), ratios)
        if len(possible) == 1:
            sign *= min(possible)
        else:
            rest.append((base, e))
    return sign, rest


class Splitter(Judge):
    """Every answer holds throughout `case`, which splits where it must."""

    def __init__(self, chart: Chart, case: Case) -> None:
        super().__init__()
        self._chart, self._case = chart, case

    @contextmanager
    def answering(self) -> Iterator[None]:
        oracle, inside = ORACLE.set(self._answer), IN_A_CASE.set(True)
        greatest = FIRST_GREATEST.set(self._first_greatest)
        try:
            yield
        finally:
            FIRST_GREATEST.reset(greatest)
            IN_A_CASE.reset(inside)
            ORACLE.reset(oracle)

    def _answer(self, question: Question) -> bool:
        gap, relation = question.gap, question.relation
        if not gap.symbols:
            self._chart.give_up(self._case, gap.terms, relation, "whose sides agree closely but were not proved equal")
        if not gap.symbols <= set(self._chart.symbols):
            raise NewSymbols(gap.symbols, gap.ratios)
        try:
            sign, factors = _open_factors(sums.bracket(gap.terms), self._chart.ratios)
            if sign and [e for _, e in factors] == [1]:
                return self._chart.decide(self._case, sums.scaled(sums.opened(factors[0][0]), sign), relation)
            for base, e in factors:
                if self._chart.decide(self._case, factor := sums.opened(base), "=="):
                    if e < 0:
                        self._chart.give_up(self._case, gap.terms, relation, "which divides by zero for some values")
                    return relation == "=="
                if e % 2 and relation == ">" and not self._chart.decide(self._case, factor, ">"):
                    sign = -sign
        except TooLargeError as problem:
            self._case.escape(f"it compares a formula that {problem}")
        return sign > 0 if relation == ">" else sign == 0

    def _first_greatest(self, values: Sequence[Value]) -> int | None:
        return self._chart.first_greatest(self._case, list(map(formula.terms_of, values)))

    def is_defined(self, terms: Terms) -> bool:
        """Tell whether no divisor in a sum is zero."""
        return all(self._is_defined(base, e) for key in terms for base, e in key)

    def _is_defined(self, base: Base, exponent: Exponent) -> bool:
        if not all(self._is_defined(*power) for power in sums.inside(base)):
            return False
        if exponent > 0 or 0 not in signs.of_power(base, -exponent, self._chart.ratios):
            return True
        return not holds(formula.value_of(sums.opened(base), self._chart.ratios), "==")

    def compare(self, first: object, second: object, *, ordered: bool = True) -> int | None:
        x, y = self.operand(first), self.operand(second)
        if x is None or y is None or x.is_infinite or y.is_infinite:
            return None
        if not (x.free_symbols or y.free_symbols):
            return super().compare(x, y, ordered=ordered)
        return self._sign(_exact(x) - _exact(y), ordered)

    def cannot_tell(self, difference: Any) -> None:
        if not difference.has(sympy.Float):
            self._case.escape(f"it compares {quote(difference)} with 0, which could not be settled")

    def hashes(self, number: Any) -> None:
        if number.free_symbols:
            self._case.escape("it puts a formula in a set or uses it as a key, where equal values can look different")

    def truth(self, statement: Any) -> bool:
        """Of a SymPy comparison, or a combination of them."""
        if isinstance(statement, sympy.Rel):
            found = self.compare(statement.lhs, statement.rhs, ordered=statement.rel_op not in ("==", "!="))
            if found is not None:
                return found in _TRUE_FOR[statement.rel_op]
        elif isinstance(statement, sympy.And | sympy.Or):
            return (all if isinstance(statement, sympy.And) else any)(map(self.truth, statement.args))
        elif isinstance(statement, _CONNECTIVES):
            return bool(statement.func(*map(self.truth, statement.args)))
        elif statement is sympy.true or statement is sympy.false:
            return statement is sympy.true
        self._case.escape(f"it needs the truth of {quote(statement)}, which is no comparison of real formulas")

    def _sign(self, difference: Any, ordered: bool = True) -> int:
        difference = self._without_branches(difference)
        if (found := self._sign_with_root(difference)) is not None:
            return found
        try:
            gap = read(difference, self._chart.ratios)
        except BadNumberError as problem:
            self._case.escape(f"it compares {quote(difference)} with 0, but that {problem}")
        if not ordered:
            return int(not holds(gap, "=="))
        return 1 if holds(gap, ">") else -holds(-gap, ">")

    def _without_branches(self, expression: Any) -> Any:
        if not expression.has(*_BRANCHING):
            return expression
        if isinstance(expression, sympy.Piecewise):
            taken = next((value for value, condition in expression.args if self.truth(condition)), sympy.nan)
            return self._without_branches(taken)
        first, *rest = parts = list(map(self._without_branches, expression.args))
        if isinstance(expression, sympy.Abs | sympy.sign):
            return self._sign(first) * (first if isinstance(expression, sympy.Abs) else sympy.S.One)
        if isinstance(expression, sympy.Max | sympy.Min):
            for part in rest:
                first = part if (self._sign(part - first) > 0) == isinstance(expression, sympy.Max) else first
            return first
        return expression.func(*parts)

    def _sign_with_root(self, difference: Any) -> int | None:
        """p + q sqrt(a), as with a distance, compares through p^2 - q^2 a."""
        roots = [power for power in difference.atoms(sympy.Pow) if power.exp is sympy.S.Half and power.free_symbols]
        roots = [root for root in roots if not root.base.is_Symbol]
        root, stand_in = max(sympy.ordered(roots), key=sympy.count_ops, default=None), sympy.Dummy()
        if root is None or (q := (linear := difference.xreplace({root: stand_in})).diff(stand_in)).has(stand_in):
            return None
        p = linear.xreplace({stand_in: sympy.S.Zero})
        if any(power.base == root.base and not power.exp.is_Integer for power in linear.atoms(sympy.Pow)):
            return None  # squaring would bring the root back
        if (inner := self._sign(root.base)) < 0:
            self._case.escape(f"it takes the root of {quote(root.base)}, which is negative for some values")
        plain, rooted = self._sign(p), inner and self._sign(q)
        return plain * self._sign(p**2 - q**2 * root.base) if plain * rooted < 0 else plain or rooted


def _exact(number: Any) -> Any:
    """With each float as the decimal that it prints as, before SymPy's arithmetic can round it."""
    return number.xreplace({f: forms.to_sympy(read(f, frozenset())) for f in number.atoms(sympy.Float)})


class _AtWitness(Case):
    """Answers as the case's known point does, which takes no solver."""

    def decide(self, polynomial: Polynomial, relation: Relation) -> bool:
        return Condition(polynomial, relation).holds_for(polynomial.at(self.answer.point or {}))


def agree_throughout(chart: Chart, case: Case) -> Callable[[Value, Value], bool]:
    """A test that is true only of two values that are defined and equal in all of a finished case."""

    def agree_in(probe: Case, first: Value, second: Value) -> bool:
        splitter = Splitter(chart, probe)
        try:
            with splitter.answering():
                equal = holds(first - second, "==")
                equal = equal and all(splitter.is_defined(formula.terms_of(value)) for value in (first, second))
        except (Escape, Redraw, NewSymbols):
            return False
        return equal and not probe.alternatives

    kinds = [_AtWitness, Case] if case.answer.exact else [Case]
    return lambda *values: all(
        agree_in(kind(case.solver, case.answer, facts=list(case.facts)), *values) for kind in kinds
    )
