"""Exact results that are no longer linear in the entries: powers, squares, roots and quotients.

Each keeps its parts and becomes text, SymPy or digits only when asked, because building and
evaluating a large SymPy expression costs far more than the algorithms do.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import accumulate, takewhile
from math import isqrt, lcm, prod
from typing import Any, TypeAlias

from exactpc.arithmetic import logarithms, notation
from exactpc.arithmetic.logarithms import CONSTANT, Exact, LogNumber, reduced, terms_of

# Multiplied out, products are canonical, so SymPy sees equal ones as equal. But they grow with
# the square of the number of bases.
_EXPANDED_BASES = 24


class Form(ABC):
    """An exact real number in closed form."""

    @property
    def has_symbols(self) -> bool:
        """Whether it is a formula in symbols, which has no digits."""
        return False

    @abstractmethod
    def text(self) -> str: ...

    @abstractmethod
    def latex(self) -> str: ...

    @abstractmethod
    def to_sympy(self) -> Any: ...

    @abstractmethod
    def evaluate(self, context: Any) -> Any:
        """The value at the precision of an mpmath context."""


Value: TypeAlias = Exact | Form


def has_symbols(value: object) -> bool:
    return isinstance(value, Form) and value.has_symbols


def text(value: Value) -> str:
    """The full exact spelling."""
    if isinstance(value, Fraction):
        return notation.rational_text(value)
    return value.text() if isinstance(value, Form) else notation.polynomial_text(notation.monomials(value))


def latex(value: Value) -> str:
    if isinstance(value, Form):
        return value.latex()
    return notation.polynomial_latex(notation.monomials(value))


def to_sympy(value: Value) -> Any:
    if isinstance(value, Fraction):
        return notation.rational_to_sympy(value)
    if isinstance(value, Form):
        return value.to_sympy()
    return notation.polynomial_to_sympy(notation.monomials(value))


def new_context(digits: int) -> Any:
    """A private mpmath context, so that the user's global precision is neither read nor changed."""
    import mpmath

    context = mpmath.MPContext()
    context.dps = digits
    return context


@lru_cache(maxsize=16)
def context_for(digits: int) -> Any:
    """A shared context, whose precision must be left as it is."""
    return new_context(digits)


def display_context() -> Any:
    return context_for(30)


def evaluate(value: Value, context: Any) -> Any:
    if isinstance(value, Form):
        return value.evaluate(context)
    near = logarithms.approximate(value, context.prec)
    return context.fdiv(near.numerator, near.denominator)


def to_float(value: Value | float) -> float:
    """The nearest float, which is infinite or zero for a value outside their range."""
    if isinstance(value, float):
        return value
    if isinstance(value, Fraction):
        try:
            return float(value)
        except OverflowError:
            return float("inf") if value > 0 else float("-inf")
    return float(evaluate(value, display_context()))


@dataclass(frozen=True)
class Power(Form):
    """exp(exponent): the multiplicative form of an additive value."""

    exponent: Exact

    def text(self) -> str:
        return notation.power_text(self.exponent)

    def latex(self) -> str:
        return notation.power_latex(self.exponent)

    def to_sympy(self) -> Any:
        return notation.power_to_sympy(self.exponent)

    def evaluate(self, context: Any) -> Any:
        # exp turns the exponent's absolute error into a relative one.
        extra = int(abs(logarithms.approximate(self.exponent, 1))).bit_length() + 4
        near = logarithms.approximate(self.exponent, context.prec + extra)
        return context.exp(context.fdiv(near.numerator, near.denominator, prec=context.prec + extra))


def exp(exponent: Exact) -> Fraction | Power:
    """exp(exponent), as a Fraction whenever it is rational."""
    exponent = reduced(exponent)
    terms = terms_of(exponent)
    if CONSTANT in terms or exponent.denominator != 1:
        return Power(exponent)
    return Fraction(
        prod(base**c for base, c in terms.items() if c > 0), prod(base**-c for base, c in terms.items() if c < 0)
    )


@dataclass(frozen=True)
class Products(Form):
    """factor * sum(x * y for x, y in pairs)."""

    factor: Fraction | int
    pairs: Sequence[tuple[Exact, Exact]]

    def _has_many_bases(self) -> bool:
        bases: set[int] = set()
        for x, y in self.pairs:
            bases.update(terms_of(reduced(x)), terms_of(reduced(y)))
            if len(bases) > _EXPANDED_BASES:
                return True
        return False

    def is_longer_than(self, room: int) -> bool:
        """Tell it without spelling out more than is needed."""
        if self._has_many_bases() and any(length > room for length in accumulate(len(text(x)) for x, _ in self.pairs)):
            return True
        return len(self.text()) > room

    def _expanded(self) -> list[notation.Monomial] | None:
        if self._has_many_bases():
            return None
        pairs = [(reduced(x), reduced(y)) for x, y in self.pairs]
        denominator = lcm(*(x.denominator * y.denominator for x, y in pairs))
        sums: Counter[tuple[int, int]] = Counter()
        for x, y in pairs:
            scale = denominator // (x.denominator * y.denominator)
            for a, c in terms_of(x).items():
                for b, d in terms_of(y).items():
                    sums[min(a, b), max(a, b)] += scale * c * d
        return [
            (Fraction(c, denominator) * self.factor, tuple(base for base in bases if base != CONSTANT))
            for bases, c in sorted(sums.items())
            if c
        ]

    def text(self) -> str:
        if (expanded := self._expanded()) is not None:
            return notation.polynomial_text(expanded)
        parts = (f"({text(x)})^2" if x is y else f"({text(x)})*({text(y)})" for x, y in self.pairs)
        return f"{self.factor}*({' + '.join(parts)})"

    def latex(self) -> str:
        if (expanded := self._expanded()) is not None:
            return notation.polynomial_latex(expanded)
        parts = (f"({latex(x)})^2" if x is y else f"({latex(x)})({latex(y)})" for x, y in self.pairs)
        return f"{latex(Fraction(self.factor))}({'+'.join(parts)})"

    def to_sympy(self) -> Any:
        import sympy

        if (expanded := self._expanded()) is not None:
            return notation.polynomial_to_sympy(expanded)
        parts = (to_sympy(x) ** 2 if x is y else to_sympy(x) * to_sympy(y) for x, y in self.pairs)
        return notation.rational_to_sympy(self.factor) * sympy.Add(*parts)

    def evaluate(self, context: Any) -> Any:
        # Only sums of squares are ever printed, and those cannot cancel.
        parts = (
            evaluate(x, context) ** 2 if x is y else evaluate(x, context) * evaluate(y, context) for x, y in self.pairs
        )
        return context.fsum(parts) * self.factor.numerator / self.factor.denominator


def products(factor: Fraction | int, pairs: Sequence[tuple[Exact, Exact]]) -> Fraction | Products:
    pairs = [(x, y) for x, y in pairs if x and y]
    rational = [x * y for x, y in pairs if isinstance(x, Fraction) and isinstance(y, Fraction)]
    return factor * sum(rational, Fraction(0)) if len(rational) == len(pairs) else Products(factor, pairs)


@dataclass(frozen=True)
class Root(Form):
    """The square root of a positive value."""

    square: Value

    def text(self) -> str:
        return f"sqrt({text(self.square)})"

    def latex(self) -> str:
        # A root sign cannot break across lines.
        square = latex(self.square)
        return rf"\sqrt{{{square}}}" if len(square) < 60 else f"({square})^{{1/2}}"

    def to_sympy(self) -> Any:
        import sympy

        square = to_sympy(self.square)
        bits = sum(int(c.p * c.q).bit_length() for c in square.atoms(sympy.Rational))
        return sympy.sqrt(square, evaluate=bits <= notation.EVALUATED_ROOT_BITS)

    def evaluate(self, context: Any) -> Any:
        return context.sqrt(evaluate(self.square, context))


def root(square: Value) -> Fraction | Root:
    if isinstance(square, Fraction):
        guess = Fraction(isqrt(square.numerator), isqrt(square.denominator))
        if guess * guess == square:
            return guess
    return Root(square)


@dataclass(frozen=True)
class Sum(Form):
    """A sum of positive values. All priorities divide by the same one, so it remembers its forms."""

    parts: Sequence[Value]

    def __getstate__(self) -> dict[str, Any]:
        return {"parts": self.parts}  # the numbers of a private mpmath context do not pickle

    @cached_property
    def _text(self) -> str:
        return " + ".join(map(text, self.parts))

    @cached_property
    def _sympy(self) -> Any:
        import sympy

        return sympy.Add(*map(to_sympy, self.parts))

    @cached_property
    def _values(self) -> dict[int, Any]:
        return {}

    def text(self) -> str:
        return self._text

    def latex(self) -> str:
        return "+".join(map(latex, self.parts))

    def to_sympy(self) -> Any:
        return self._sympy

    def evaluate(self, context: Any) -> Any:
        if context.prec not in self._values:
            self._values[context.prec] = context.fsum(evaluate(part, context) for part in self.parts)
        return self._values[context.prec]


@dataclass(frozen=True)
class Quotient(Form):
    top: Value
    bottom: Value

    def text(self) -> str:
        return f"({text(self.top)})/({text(self.bottom)})"

    def latex(self) -> str:
        return f"({latex(self.top)})/({latex(self.bottom)})"

    def to_sympy(self) -> Any:
        top, bottom = to_sympy(self.top), to_sympy(self.bottom)
        if isinstance(self.top, Power) and not notation.is_safe_to_evaluate(self.top.exponent):
            import sympy

            return sympy.Mul(top, sympy.Pow(bottom, -1, evaluate=False), evaluate=False)
        return top / bottom

    def evaluate(self, context: Any) -> Any:
        return evaluate(self.top, context) / evaluate(self.bottom, context)


@dataclass(frozen=True)
class Shortfall(Form):
    """1 - exp(-gap), for a positive gap."""

    gap: Exact

    def text(self) -> str:
        return f"1 - {Power(-self.gap).text()}"

    def latex(self) -> str:
        return f"1-{Power(-self.gap).latex()}"

    def to_sympy(self) -> Any:
        return 1 - Power(-self.gap).to_sympy()

    def evaluate(self, context: Any) -> Any:
        return -context.expm1(-evaluate(self.gap, context))


def shortfall(gap: Exact) -> Value:
    ratio = exp(-gap)
    return 1 - ratio if isinstance(ratio, Fraction) else Shortfall(gap)


def quotient(top: Value, bottom: Value) -> Value:
    """top / bottom. Of two linear values, it is a Fraction whenever it is rational."""
    if isinstance(top, Form) or isinstance(bottom, Form) or logarithms.are_plainly_incommensurable(top, bottom):
        return Quotient(top, bottom)
    if not isinstance(bottom := reduced(bottom), LogNumber):
        return reduced(top / bottom)
    # Any base that has one form on both sides reveals the only possible rational ratio.
    top = reduced(top)
    base = min(bottom.terms)
    ratio = Fraction(terms_of(top).get(base, 0) * bottom.denominator, top.denominator * bottom.terms[base])
    return ratio if top == bottom * ratio else Quotient(top, bottom)


def shares(exponents: Sequence[Exact]) -> list[Value]:
    """exp of each value, scaled so that they sum to 1."""
    ratios = (exp(exponent - exponents[0]) for exponent in exponents)
    rational: list[Any] = list(takewhile(lambda ratio: isinstance(ratio, Fraction), ratios))
    if len(rational) == len(exponents):
        whole = sum(rational)
        return [ratio / whole for ratio in rational]
    # A long power is spelt the same if it is rational, and finding that out would cost all its terms.
    weights = Sum([Power(x) if isinstance(x, LogNumber) and x.is_long() else exp(x) for x in exponents])
    return [Quotient(weight, weights) for weight in weights.parts]
