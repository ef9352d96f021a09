"""A value of the symbolic arithmetic, and the one place where its sign is asked."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from typing import TYPE_CHECKING, Literal, NoReturn, TypeAlias

import sympy
from sympy import Expr

from exactpc.arithmetic import forms
from exactpc.arithmetic.algebra import BadNumberError, TooLargeError
from exactpc.arithmetic.forms import Rounded
from exactpc.arithmetic.logarithms import Exact, LogNumber
from exactpc.arithmetic.real.signs import known_sign
from exactpc.arithmetic.real.value import Computed, Real, Value, not_positive
from exactpc.arithmetic.symbolic import expressions, factoring, numbers, signs, spelling
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.operations import Operations
from exactpc.arithmetic.symbolic.signs import Ratios, Signs
from exactpc.arithmetic.symbolic.terms import Symbol, Terms
from exactpc.errors import ArgumentError, LimitError, UndecidedError, quote_all
from exactpc.support.remembering import IN_A_CASE

if TYPE_CHECKING:
    from mpmath import MPContext, mpf

Relation: TypeAlias = Literal[">", "=="]


class Symbolic(Real):
    """An exact value with a user's symbols or constants in it. An order that they leave open is asked of `ORACLE`.

    Outside a case of `piecewise`, `==` and `bool` speak of all values of the symbols at once, and never ask.
    """

    rank = 4
    ratios: Ratios

    @cached_property
    def definition(self) -> Value:
        if self.symbols:
            names = quote_all([symbol.name for symbol in in_name_order(self.symbols)])
            raise ArgumentError(f"A formula in {names} has no numerical value. Give the symbols values with subs.")
        return numbers.number_of(terms_of(self))

    def apply(self, operation: str, operands: Sequence[Value]) -> Value:
        first, last = operands[0], operands[-1]
        if operation == "sum" and all(isinstance(x, _LINEAR) for x in operands):
            return total(operands)
        if operation == "product" and isinstance(first, Fraction) and isinstance(last, Formula):
            return value_of(sums.scaled(last.terms, first), last.ratios)
        if operation == "max":
            candidates = reduce(with_candidate, operands[1:], [first])
            if len(candidates) == 1 or IN_A_CASE.get():
                return max(candidates)
            operands = candidates
        divides = operation == "quotient" or (operation == "power" and last < 0)
        if divides and IN_A_CASE.get() and not (last if operation == "quotient" else first):
            raise ZeroDivisionError("division by a formula that is zero in this case")
        is_whole = operation == "power" and isinstance(last, Fraction) and last.denominator == 1
        if operation in ("log", "sqrt", "power") and not is_whole and _loose_signs(first) == signs.NEGATIVE:
            raise not_positive()
        return expression(_IN_SYMPY[operation](*map(_to_sympy, operands)), ratios_of(operands))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, float) and IN_A_CASE.get():
            other = Fraction(other)
        return super().__eq__(other)

    def __hash__(self) -> int:
        return 0

    def sign(self) -> int:
        return 1 if holds(self, ">") else 0 if holds(self, "==") else -1

    def is_positive(self) -> bool:
        return holds(self, ">")

    def __abs__(self) -> Value:
        possible = _loose_signs(self)
        if {1, -1} <= possible and not IN_A_CASE.get():
            return self.apply("abs", (self,))
        return -self if 1 not in possible or (-1 in possible and self < 0) else self

    def __bool__(self) -> bool:
        return not (holds(self, "==") if IN_A_CASE.get() else is_always_zero(self))

    def evaluate(self, context: MPContext) -> mpf:
        number = self.definition
        return forms.evaluate(number if known_sign(number) else Fraction(0), context)


_IN_SYMPY: dict[str, Callable[..., Expr]] = {
    "sum": sympy.Add,
    "product": sympy.Mul,
    "quotient": lambda top, bottom: top / bottom,
    "power": sympy.Pow,
    "sqrt": sympy.sqrt,
    "log": sympy.log,
    "exp": sympy.exp,
    "abs": lambda x: sympy.Abs(x, evaluate=False),
    "max": lambda *values: sympy.Max(*values, evaluate=False),
}


def _to_sympy(value: Value) -> Expr:
    if isinstance(value, Rounded):
        raise ArgumentError("A rounded value does not mix with a formula, which is exact.")
    return value.closed_form() if type(value) is Computed else forms.to_sympy(value)


@dataclass(frozen=True, eq=False)
class Expression(Symbolic):
    """What products, quotients and functions of formulas give. It is multiplied out only if its sign is asked."""

    shape: Expr
    ratios: Ratios

    @cached_property
    def symbols(self) -> frozenset[Symbol]:
        return frozenset(self.shape.free_symbols)

    def text(self) -> str:
        return str(self.shape).replace("**", "^")

    def latex(self) -> str:
        names = {symbol: spelling.name_latex(symbol.name) for symbol in self.symbols}
        return str(sympy.latex(self.shape, ln_notation=True, symbol_names=names))

    def to_sympy(self) -> Expr:
        return self.shape


def expression(shape: Expr, ratios: Ratios) -> Value:
    if shape.has(sympy.zoo, sympy.nan):
        raise ZeroDivisionError("division by a formula that is zero")
    return Fraction(int(shape.p), int(shape.q)) if shape.is_Rational else Expression(shape, ratios)


@dataclass(frozen=True, eq=False)
class WrittenFormula(Symbolic):
    """A result in the shape in which a person would write it. What stands under its roots may be zero."""

    terms: Terms
    ratios: Ratios = frozenset()

    @cached_property
    def symbols(self) -> frozenset[Symbol]:
        return sums.symbols_of(self.terms)

    @property
    def shape(self) -> Terms:
        return sums.bare(self.terms)

    def text(self) -> str:
        return spelling.text(self.shape)

    def latex(self) -> str:
        return spelling.latex(self.shape)

    def to_sympy(self) -> Expr:
        return spelling.to_sympy(self.shape)

    def mirrors(self) -> dict[str, Symbolic]:
        found: dict[str, Symbolic] = {"-": WrittenFormula(sums.scaled(self.shape, -1))}
        if len(self.terms) == 1:
            ((key, coefficient),) = self.terms.items()
            found["1/"] = WrittenFormula({sums.monomial({base: -e for base, e in key}): 1 / coefficient})
        return found


@dataclass(frozen=True, eq=False)
class Formula(WrittenFormula):
    """An additive value, such as an entry or a weight. Its terms are expanded, so it is exact where symbols cancel."""

    @cached_property
    def shape(self) -> Terms:
        if not any(isinstance(base, sums.Bracket) for key in self.terms for base, _ in key):
            return self.terms
        return factoring.over_divisors(factoring.cancelled(self.terms))

    def __add__(self, other: Value | float) -> Value:
        return total((self, other)) if isinstance(other, Formula | Fraction | LogNumber) else super().__add__(other)

    def __neg__(self) -> Formula:
        return Formula({key: -c for key, c in self.terms.items()}, self.ratios)

    def __abs__(self) -> Value:
        return -self if 1 not in possible_signs(self) or holds(-self, ">") else self

    def __hash__(self) -> int:
        exact = sums.to_exact(self.shape)
        return 0 if exact is None else hash(exact)


_LINEAR = (Formula, Fraction, LogNumber, int)


def in_name_order(symbols: Iterable[Symbol]) -> tuple[Symbol, ...]:
    return tuple(sorted(symbols, key=lambda symbol: sums.name_order(symbol.name)))


def terms_of(value: Value | float) -> Terms:
    value = forms.as_value(value)
    if isinstance(value, WrittenFormula):
        return value.terms
    return sums.from_exact(value) if isinstance(value, Fraction | LogNumber) else _multiplied_out(value)


def _multiplied_out(value: Value) -> Terms:
    """Absolute values, maxima and roots of what may be zero are settled first, which may ask."""
    ratios = ratios_of([value])

    def is_open(part: Expr) -> bool:
        return isinstance(part, sympy.Abs | sympy.Max) or (
            part.is_Pow and part.exp.is_positive and not part.exp.is_integer
        )

    def settled(part: Expr) -> Expr:
        first, *others = (expression(argument, ratios) for argument in part.args)
        if part.is_Pow:
            return sympy.S.Zero if holds(first, "==") else part
        return _to_sympy(max(first, *others) if others else -first if first < 0 else first)

    try:
        tree = expressions.from_cell(_to_sympy(value).replace(is_open, settled), {})
        return Operations(ratios).additive_form(expressions.evaluate(tree, Operations(ratios)), is_ratio=False)
    except BadNumberError as problem:
        error = LimitError if isinstance(problem, TooLargeError) else UndecidedError
        raise error(f"A formula that is compared {problem}.") from None


def value_of(terms: Terms, ratios: Ratios) -> Exact | Formula:
    exact = sums.to_exact(terms)
    return Formula(terms, ratios) if exact is None else exact


def expanded(value: Value) -> Exact | Formula:
    if isinstance(value, Formula | Fraction | LogNumber | int):
        return value
    return value_of(_multiplied_out(value), ratios_of([value]))


def ratios_of(values: Iterable[object]) -> Ratios:
    distinct = {value.ratios for value in values if isinstance(value, Symbolic)}
    return distinct.pop() if len(distinct) == 1 else frozenset().union(*distinct)


def total(values: Iterable[Value]) -> Exact | Formula:
    values = tuple(values)
    return value_of(sums.total(map(terms_of, values)), ratios_of(values))


def is_always_zero(value: Value | float) -> bool:
    if isinstance(value, Formula):
        return signs.is_zero(value.terms)
    return _loose_signs(value) == signs.ZERO if isinstance(value, Symbolic) else not value


def possible_signs(value: Value | float) -> Signs:
    value = forms.as_value(value)
    if isinstance(value, Real) and not isinstance(value, Symbolic):
        return frozenset({value.sign()})
    return signs.of_sum(terms_of(expanded(value)), ratios_of([value]))


def _loose_signs(value: Value) -> Signs:
    """The same, but every sign is possible for a formula that cannot be multiplied out."""
    try:
        return possible_signs(value)
    except (UndecidedError, LimitError):
        return signs.ANY


def with_candidate(candidates: list[Value], value: Value) -> list[Value]:
    """Those that may be the greatest, once there is one more value."""
    gaps = [_loose_signs(value - other) for other in candidates]
    if not all(1 in possible for possible in gaps):
        return candidates
    return [other for other, possible in zip(candidates, gaps, strict=True) if -1 in possible] + [value]


@dataclass(frozen=True)
class SignQuestion:
    """Whether `gap` > 0, or `gap` == 0, where the symbols' assumptions allow either answer."""

    gap: Formula
    relation: Relation

    def sides(self) -> tuple[WrittenFormula, WrittenFormula]:
        """Two formulas in the same relation. A comparison of logarithms becomes one of products."""
        left, right = factoring.sides(self.gap.terms)
        return WrittenFormula(left), WrittenFormula(right)

    def to_sympy(self) -> Expr:
        """The condition, in the user's own symbols."""
        relation = sympy.Gt if self.relation == ">" else sympy.Eq
        return relation(*(side.to_sympy() for side in self.sides()), evaluate=False)

    def text(self) -> str:
        return spelling.condition(self.gap.terms, self.relation[0])


def refuse(question: SignQuestion) -> NoReturn:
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
ORACLE: ContextVar[Callable[[SignQuestion], bool]] = ContextVar("oracle for open signs", default=refuse)


def as_ratios(symbols: Ratios) -> Ratios:
    """Those of these symbols that may be taken as positive. Where a case lets one be negative, it splits on that."""
    scope = IN_A_CASE.get()
    if scope is None or symbols.isdisjoint(scope.signed):
        return symbols
    signed = in_name_order(symbols & scope.signed)
    return symbols - {s for s in signed if not ORACLE.get()(SignQuestion(Formula(sums.single(sums.Variable(s))), ">"))}


def holds(gap: Value | float, relation: Relation) -> bool:
    """Tell whether gap > 0, or gap == 0."""
    gap = expanded(gap) if isinstance(gap, Symbolic) else gap
    if IN_A_CASE.get() and isinstance(gap, Formula):
        assumed = gap.ratios & gap.symbols
        if names := [symbol.name for symbol in in_name_order(assumed - as_ratios(assumed))]:
            raise UndecidedError(f"A ratio needs {quote_all(names)} to be positive. Declare it so in the matrix.")
    answers = {sign > 0 if relation == ">" else sign == 0 for sign in possible_signs(gap)}
    if len(answers) == 1:
        return answers.pop()
    assert isinstance(gap, Formula)
    return ORACLE.get()(SignQuestion(gap, relation))
