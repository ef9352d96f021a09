"""A value of the symbolic arithmetic, and the one place where its sign is asked."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NoReturn, TypeAlias, cast

import sympy

from exactpc.arithmetic.algebra import TooLargeError
from exactpc.arithmetic.forms import Form
from exactpc.arithmetic.logarithms import Exact, LogNumber
from exactpc.arithmetic.remembering import IN_A_CASE
from exactpc.arithmetic.symbolic import enclosures, factoring, signs, spelling
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.signs import Ratios, Signs
from exactpc.arithmetic.symbolic.terms import Symbol, Terms
from exactpc.errors import ArgumentError, UndecidedError, quote_all

Relation: TypeAlias = Literal[">", "=="]

_LONGEST_SIDE = 300


@dataclass(frozen=True, eq=False)
class Written(Form):
    """A finished result, in the shape in which it is written."""

    terms: Terms
    ratios: Ratios = frozenset()

    @cached_property
    def symbols(self) -> frozenset[Symbol]:
        return sums.symbols_of(self.terms)

    @property
    def has_symbols(self) -> bool:
        return bool(self.symbols)

    @property
    def shape(self) -> Terms:
        return bare(self.terms)

    def text(self) -> str:
        return spelling.text(self.shape)

    def latex(self) -> str:
        return spelling.latex(self.shape)

    def to_sympy(self) -> Any:
        return spelling.to_sympy(self.shape)

    def mirrors(self) -> dict[str, Written]:
        """The negative, and the reciprocal of a product, by the sign that is written before them."""
        found = {"-": Written(sums.scaled(self.shape, -1))}
        if len(self.terms) == 1:
            ((key, coefficient),) = self.terms.items()
            found["1/"] = Written({sums.monomial({base: -e for base, e in key}): 1 / coefficient})
        return found

    def evaluate(self, context: Any) -> Any:
        if self.symbols:
            names = quote_all([symbol.name for symbol in in_name_order(self.symbols)])
            raise ArgumentError(f"A formula in {names} has no numerical value. Give the symbols values with subs.")
        return enclosures.evaluate(self.terms, context)

    def __eq__(self, other: object) -> bool:
        if IN_A_CASE.get() and isinstance(other, Written | Fraction | int | float):
            others = other.terms if isinstance(other, Written) else sums.number(Fraction(other))
            return holds(value_of(sums.expanded(sums.minus(self.terms, others)), self.ratios), "==")
        return self.terms == other.terms if isinstance(other, Written) else NotImplemented

    def __hash__(self) -> int:
        return 0  # equal values can be written in several ways


@dataclass(frozen=True, eq=False)
class Formula(Written):
    """An additive value that the exact arithmetic cannot hold. Its terms are expanded.

    It mixes with exact values, and turns into one where the symbols cancel. `==` and `bool` speak of all values
    of the symbols at once, except within a case, which they split.
    """

    @cached_property
    def shape(self) -> Terms:
        if not any(isinstance(base, sums.Bracket) for key in self.terms for base, _ in key):
            return self.terms
        return factoring.over_divisors(factoring.cancelled(self.terms))

    def __add__(self, other: Value) -> Value:
        return total((self, other)) if isinstance(other, _OPERANDS) else NotImplemented

    __radd__ = __add__

    def __neg__(self) -> Formula:
        return Formula({key: -c for key, c in self.terms.items()}, self.ratios)

    def __sub__(self, other: Value) -> Value:
        return self + -other

    def __rsub__(self, other: Value) -> Value:
        return -self + other

    def __mul__(self, factor: Fraction | int) -> Value:
        if not isinstance(factor, Fraction | int):
            return NotImplemented
        return value_of(sums.scaled(self.terms, factor), self.ratios)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Fraction | int) -> Value:
        return self * (1 / Fraction(divisor))

    def __abs__(self) -> Formula:
        if 1 not in possible_signs(self):
            return -self
        return -self if holds(-self, ">") else self

    def __bool__(self) -> bool:
        return not (holds(self, "==") if IN_A_CASE.get() else is_always_zero(self))

    def __eq__(self, other: object) -> bool:
        return not total((-self, cast(Value, other))) if isinstance(other, _OPERANDS) else NotImplemented

    def __hash__(self) -> int:
        exact = sums.to_exact(self.shape)
        return 0 if exact is None else hash(exact)


Value: TypeAlias = Exact | Formula
_OPERANDS = (Formula, Fraction, LogNumber, int)


def bare(terms: Terms) -> Terms:
    """Without the brackets around a lone sum."""
    if len(terms) == 1:
        ((key, c),) = terms.items()
        if len(key) == 1 and isinstance((power := next(iter(key)))[0], sums.Bracket) and power[1] == 1:
            return sums.scaled(power[0].terms, c)
    return terms


def in_name_order(symbols: Iterable[Symbol]) -> tuple[Symbol, ...]:
    return tuple(sorted(symbols, key=lambda symbol: sums.name_order(symbol.name)))


def terms_of(value: Value | Written) -> Terms:
    return value.terms if isinstance(value, Written) else sums.from_exact(value)


def value_of(terms: Terms, ratios: Ratios) -> Exact | Formula:
    exact = sums.to_exact(terms)
    return Formula(terms, ratios) if exact is None else exact


def ratios_of(values: Iterable[Value | Written]) -> Ratios:
    distinct = {value.ratios for value in values if isinstance(value, Written)}
    return distinct.pop() if len(distinct) == 1 else frozenset().union(*distinct)


def total(values: Iterable[Value]) -> Exact | Formula:
    values = tuple(values)
    return value_of(sums.total(map(terms_of, values)), ratios_of(values))


def is_always_zero(value: Value) -> bool:
    return signs.is_zero(value.terms) if isinstance(value, Formula) else not value


def possible_signs(value: Value) -> Signs:
    return signs.of_sum(terms_of(value), ratios_of([value]))


@dataclass(frozen=True)
class Question:
    """Whether `gap` > 0, or `gap` == 0, where the symbols' assumptions allow either answer."""

    gap: Formula
    relation: Relation

    def sides(self) -> tuple[Written, Written]:
        """Two formulas in the same relation. A comparison of logarithms becomes one of products."""
        terms = self.gap.terms
        if ratios := factoring.ratio_sides(terms):
            with suppress(TooLargeError):
                top, bottom = map(_with_numbers_joined, ratios)
                if not bare(top).keys() & bare(bottom).keys():
                    return Written(top), Written(bottom)
                terms = sums.minus(bare(top), bare(bottom)) or terms  # t + 1 < 16 is t < 15
        terms = sums.scaled(terms, 1 / abs(sums.primitive(terms)[0]))
        left, right = ({key: side * c for key, c in terms.items() if side * c > 0} for side in (1, -1))
        return Written(left), Written(right)

    def to_sympy(self) -> Any:
        """The condition, in the user's own symbols."""
        relation = sympy.Gt if self.relation == ">" else sympy.Eq
        return relation(*(side.to_sympy() for side in self.sides()), evaluate=False)

    def text(self) -> str:
        left, right = self.sides()
        relation = ">" if self.relation == ">" else "="
        if right.has_symbols and not left.has_symbols:
            left, right, relation = right, left, relation.replace(">", "<")
        texts = [side.text() for side in (left, right)]
        return f" {relation} ".join(t if len(t) <= _LONGEST_SIDE else t[:_LONGEST_SIDE] + "..." for t in texts)


def _with_numbers_joined(terms: Terms) -> Terms:
    ((key, coefficient),) = terms.items()
    whole = {base: int(e) for base, e in key if isinstance(base, int) and e.denominator == 1}
    for base, e in whole.items():
        coefficient *= sums.rational_power(Fraction(base), e)
    return {key.difference(whole.items()): coefficient}


def power_product(exponent: Terms) -> Terms:
    """exp of an expanded sum, as it is written."""
    return _with_numbers_joined({sums.exponential(exponent): Fraction(1)})


def refuse(question: Question) -> NoReturn:
    if not question.gap.has_symbols:
        raise UndecidedError(
            f"Whether {question.text()} could not be decided: the sides agree to thousands of digits, but were "
            "not proved equal. Write the constants in one form."
        )
    raise UndecidedError(
        f"The answer depends on whether {question.text()}, which the symbols' assumptions do not settle. "
        "Use piecewise or the command `exactpc cases` for the answer by cases, or give the symbols values with subs."
    )


# Answers what the assumptions leave open. An exploration by cases puts its own in place.
ORACLE: ContextVar[Callable[[Question], bool]] = ContextVar("oracle for open signs", default=refuse)


def as_ratios(symbols: Ratios) -> Ratios:
    """Those of these symbols that may be taken as positive. Where a case lets one be negative, it splits on that."""
    scope = IN_A_CASE.get()
    if scope is None or symbols.isdisjoint(scope.signed):
        return symbols
    signed = in_name_order(symbols & scope.signed)
    return symbols - {s for s in signed if not ORACLE.get()(Question(Formula(sums.single(sums.Variable(s))), ">"))}


def holds(gap: Value, relation: Relation) -> bool:
    """Tell whether gap > 0, or gap == 0."""
    if IN_A_CASE.get() and isinstance(gap, Formula):
        assumed = gap.ratios & gap.symbols
        if names := [symbol.name for symbol in in_name_order(assumed - as_ratios(assumed))]:
            raise UndecidedError(f"A ratio needs {quote_all(names)} to be positive. Declare it so in the matrix.")
    answers = {sign > 0 if relation == ">" else sign == 0 for sign in possible_signs(gap)}
    if len(answers) == 1:
        return answers.pop()
    assert isinstance(gap, Formula)
    return ORACLE.get()(Question(gap, relation))
