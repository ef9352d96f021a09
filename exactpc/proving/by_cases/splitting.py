"""Answer what a function asks in one case: the package's own questions, and comparisons of SymPy formulas."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import NoReturn

import sympy
from sympy.logic.boolalg import Boolean

from exactpc.arithmetic import forms, intake
from exactpc.arithmetic.algebra import BadNumberError, TooLargeError
from exactpc.arithmetic.real.value import Value
from exactpc.arithmetic.symbolic import factoring, formula, signs
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.arithmetic import FIRST_GREATEST
from exactpc.arithmetic.symbolic.declarations import has_no_assumptions
from exactpc.arithmetic.symbolic.formula import ORACLE, Formula, Relation, SignQuestion, holds
from exactpc.arithmetic.symbolic.operations import OpenSignError
from exactpc.arithmetic.symbolic.signs import Ratios, Signs
from exactpc.arithmetic.symbolic.terms import Base, Bracket, Exponent, Symbol, Terms
from exactpc.errors import UndecidedError, quote
from exactpc.matrix.core import Matrix
from exactpc.proving.algebra.polynomials import Polynomial
from exactpc.proving.by_cases.values import Assignment, CommonValue, read
from exactpc.proving.exploring.cases import Case
from exactpc.proving.guards.frames import run_predicate
from exactpc.proving.guards.in_a_case import CaseJudge
from exactpc.proving.solving.solver import Condition, Fact, Solver
from exactpc.proving.trial import Escape
from exactpc.support.remembering import CaseScope

_CONNECTIVES = (sympy.And, sympy.Or, sympy.Not, sympy.Xor, sympy.Implies, sympy.Equivalent, sympy.ITE)
_BRANCHING = (sympy.Abs, sympy.sign, sympy.Max, sympy.Min, sympy.Piecewise)
_TRUE_FOR = {">": {1}, ">=": {0, 1}, "<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}}


class Redraw(BaseException):
    """The exploration must start again, since a comparison needs other unknowns. A user's handlers let it through."""

    def __init__(self, chart: Chart) -> None:
        self.chart = chart


class NewSymbols(BaseException):
    """A question has symbols that the matrix has not, such as a margin's."""

    def __init__(self, symbols: frozenset[Symbol], ratios: Ratios) -> None:
        self.symbols, self.ratios = symbols, ratios


class Chart(ABC):
    """The way from symbols to the solver's unknowns, and from its cases back to conditions on the symbols."""

    def __init__(self, symbols: Sequence[Symbol], ratios: Ratios) -> None:
        self.symbols, self.ratios = tuple(symbols), ratios
        self.signed = frozenset(symbol for symbol in symbols if self.domain(symbol) != signs.POSITIVE)

    def domain(self, symbol: Symbol) -> Signs:
        return signs.of_symbol(symbol, self.ratios)

    @abstractmethod
    def solver(self, deadline: float) -> Solver: ...

    @abstractmethod
    def decide(self, case: Case, factor: Terms, relation: Relation, ratios: Ratios) -> bool:
        """Whether a sum with no divisor is positive, or zero, in a case in which the `ratios` are positive."""

    @abstractmethod
    def points(self, cases: Sequence[Case]) -> Iterator[tuple[Case, Assignment]]:
        """Exact values of the symbols from each of these cases, and on its boundary if the case includes it."""

    @abstractmethod
    def conditions(
        self, groups: Sequence[CommonValue], wanted: Sequence[CommonValue], excluded: Sequence[Case]
    ) -> list[tuple[CommonValue, Boolean]]:
        """The wanted groups with their SymPy conditions, but for those whose cases others have adopted."""

    def first_greatest(self, case: Case, values: Sequence[Terms]) -> int | None:
        """Its place, or None to leave it to comparisons in turn."""
        return None

    def give_up(self, case: Case, factor: Terms, relation: Relation, cause: str) -> NoReturn:
        case.escape(f"it depends on whether {SignQuestion(Formula(factor, self.ratios), relation).text()}, {cause}")


# The solver keeps what two questions share if it meets the very same facts again.
@lru_cache(maxsize=2**12)
def with_signs(polynomial: Polynomial, allowed: Signs) -> list[Fact]:
    """The facts that leave a polynomial just these signs."""
    tests = {1: Condition(polynomial, ">"), 0: Condition(polynomial, "=="), -1: Condition(-polynomial, ">")}
    if len(allowed) == 1:
        return [(tests[min(allowed)], True)]
    return [(tests[sign], False) for sign in signs.ANY - allowed]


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


class Splitter(CaseJudge):
    """Every answer holds throughout `case`, which splits where it must."""

    def __init__(self, chart: Chart, case: Case, keys: Sequence[Matrix] = ()) -> None:
        super().__init__(CaseScope(chart.signed), list(keys))
        self._chart, self._case = chart, case

    @contextmanager
    def answering(self) -> Iterator[None]:
        oracle, greatest = ORACLE.set(self._answer), FIRST_GREATEST.set(self._first_greatest)
        try:
            with self.in_its_case():
                yield
        finally:
            FIRST_GREATEST.reset(greatest)
            ORACLE.reset(oracle)

    def value_of(self, function: Callable[[Matrix], object], matrix: Matrix) -> object:
        """Run the function, and leave nothing in its value to decide once the case is over."""
        return self._settled(run_predicate(function, (matrix,)))

    def _settled(self, value: object) -> object:
        if isinstance(value, Boolean) and not isinstance(value, sympy.Expr):
            return self.truth(value)
        if type(value) is list:
            return [self._settled(part) for part in value]
        if type(value) is tuple or isinstance(value, Iterator):
            return tuple(self._settled(part) for part in value)
        return {key: self._settled(part) for key, part in value.items()} if type(value) is dict else value

    def _answer(self, question: SignQuestion) -> bool:
        gap, relation = question.gap, question.relation
        if not gap.symbols:
            self._chart.give_up(self._case, gap.terms, relation, "whose sides agree closely but were not proved equal")
        if not gap.symbols <= set(self._chart.symbols):
            raise NewSymbols(gap.symbols, gap.ratios)
        ratios = self._chart.ratios | (gap.ratios & gap.symbols)
        try:
            sign, factors = _open_factors(sums.bracket(gap.terms), ratios)
            if sign and [e for _, e in factors] == [1]:
                return self._chart.decide(self._case, sums.scaled(sums.opened(factors[0][0]), sign), relation, ratios)
            for base, e in factors:
                factor = sums.opened(base)
                if self._chart.decide(self._case, factor, "==", ratios):
                    if e < 0:
                        self._chart.give_up(self._case, gap.terms, relation, "which divides by zero for some values")
                    return relation == "=="
                if e % 2 and relation == ">" and not self._chart.decide(self._case, factor, ">", ratios):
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
        if x is None or y is None:
            return None
        if x.has(sympy.nan, sympy.zoo) or y.has(sympy.nan, sympy.zoo):
            if ordered:
                self._case.escape("it compares a formula that divides by zero for some values")
            return None
        if x.is_infinite or y.is_infinite:
            return None
        if not (x.free_symbols or y.free_symbols):
            return super().compare(x, y, ordered=ordered)
        return self._sign(self._without_floats(x) - self._without_floats(y), ordered)

    def from_float(self, value: float) -> sympy.Expr:
        """The short decimal or fraction that a float stands for, before SymPy can round it. Any other stays a float."""
        meant = intake.simple_rational(value) if math.isfinite(value) else None
        return sympy.Float(value) if meant is None else forms.to_sympy(meant)

    def _without_floats(self, expression: sympy.Expr) -> sympy.Expr:
        exact = {}
        for number in expression.atoms(sympy.Float):
            meant = intake.simple_rational(float(number))
            if meant is None:
                self._case.escape(f"it compares a formula with the rounded number {quote(number)}; use a Rational")
            exact[number] = forms.to_sympy(meant)
        return expression.xreplace(exact)

    def vanishes(self, formula: sympy.Expr) -> bool:
        # A symbol of the function's own, such as a polynomial's variable, does not range over anything.
        return formula.free_symbols <= set(self._chart.symbols) and self.compare(formula, 0, ordered=False) == 0

    def cannot_tell(self, difference: sympy.Expr) -> None:
        if not difference.has(sympy.Float):
            self._case.escape(f"it compares {quote(difference)} with 0, which could not be settled")

    def tests_form(self, name: str) -> None:
        self._case.escape(f"it asks SymPy for {name}, which overlooks special values; compare with == or < instead")

    def hashes(self, number: sympy.Expr) -> None:
        if number.free_symbols:
            self._case.escape("it puts a formula in a set or uses it as a key, where equal values can look different")

    def truth(self, statement: Boolean) -> bool:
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

    def _sign(self, difference: sympy.Expr, ordered: bool = True) -> int:
        difference = self._without_branches(difference)
        if (found := self._sign_with_root(difference)) is not None:
            return found
        try:
            gap = self._read(difference)
        except BadNumberError as problem:
            self._case.escape(f"it compares {quote(difference)} with 0, but that {problem}")
        if not ordered:
            return int(not holds(gap, "=="))
        return 1 if holds(gap, ">") else -holds(-gap, ">")

    def _read(self, expression: sympy.Expr) -> Value:
        try:
            return read(expression, self._chart.ratios)
        except OpenSignError:  # a root or a logarithm of a symbol that may be positive in this case
            plain = frozenset(filter(has_no_assumptions, expression.free_symbols & self._chart.signed))
            return read(expression, self._chart.ratios | formula.as_ratios(plain))

    def _without_branches(self, expression: sympy.Expr) -> sympy.Expr:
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

    def _sign_with_root(self, difference: sympy.Expr) -> int | None:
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


class _AtWitness(Case):
    """Answers as the case's known point does, which takes no solver."""

    def decide(self, polynomial: Polynomial, relation: Relation) -> bool:
        return Condition(polynomial, relation).holds_for(polynomial.at(self.answer.point or {}))


class Probe:
    """Asks about all of a finished case, which stays as it is."""

    def __init__(self, chart: Chart, case: Case) -> None:
        self._chart, self._case = chart, case

    def agree(self, first: Value, second: Value) -> bool:
        def test(splitter: Splitter) -> bool:
            return holds(first - second, "==") and all(map(splitter.is_defined, map(formula.terms_of, (first, second))))

        return self._holds_throughout(test)

    def is_nonzero(self, divisor: sympy.Expr) -> bool:
        return self._holds_throughout(lambda splitter: not splitter.vanishes(divisor))

    def parts_by_zeros(self, divisor: sympy.Expr) -> list[Case]:
        """The parts that the zeros of a divisor cut the case into, as far as they can be found."""
        _, part = self._tested(Case, lambda splitter: splitter.vanishes(divisor))
        return [part, *part.alternatives] if part.alternatives else []

    def _holds_throughout(self, test: Callable[[Splitter], bool]) -> bool:
        kinds = [_AtWitness, Case] if self._case.answer.exact else [Case]
        outcomes = (self._tested(kind, test) for kind in kinds)
        return all(passed and not part.alternatives for passed, part in outcomes)

    def _tested(self, kind: type[Case], test: Callable[[Splitter], bool]) -> tuple[bool, Case]:
        part = kind(self._case.solver, self._case.answer, facts=list(self._case.facts))
        splitter = Splitter(self._chart, part)
        try:
            with splitter.answering():
                return test(splitter), part
        except (Escape, Redraw, NewSymbols, UndecidedError):
            return False, part
