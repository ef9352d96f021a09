"""Functions of exact values. Those that measures are written with take floats too."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property, reduce
from itertools import accumulate, chain
from operator import mul
from typing import TYPE_CHECKING, TypeVar, overload

from exactpc.arithmetic import logarithms
from exactpc.arithmetic.forms import Rounded, latex, text, to_float, to_sympy
from exactpc.arithmetic.logarithms import CONSTANT, Exact, LogNumber, Power, reduced, terms_of
from exactpc.arithmetic.real import balls, notation, signs
from exactpc.arithmetic.real.nodes import fold, operands_of
from exactpc.arithmetic.real.value import Computed, Real, Value, not_positive, operate
from exactpc.arithmetic.real.value import total as exact_total

if TYPE_CHECKING:
    from flint import arb
    from sympy import Expr

# Multiplied out, products are canonical, so SymPy sees equal ones as equal. But they grow with
# the square of the number of bases.
_EXPANDED_BASES = 24
# A value of up to this many leaves is looked at with four times the usual bits, to see if it is rational.
_CLOSELY_SEEN_LEAVES = 2_000

T = TypeVar("T")


@overload
def exp(x: Value) -> Value: ...
@overload
def exp(x: float) -> float: ...
def exp(x: Value | float) -> Value | float:
    if isinstance(x, float):
        return math.exp(x)
    return x.apply("exp", (x,)) if isinstance(x, Real) else logarithms.exp(Fraction(x))


@overload
def log(x: Value) -> Value: ...
@overload
def log(x: float) -> float: ...
def log(x: Value | float) -> Value | float:
    if isinstance(x, Real):
        return x.apply("log", (x,))
    if x <= 0:
        raise not_positive()
    return math.log(x) if isinstance(x, float) else logarithms.log(Fraction(x))


@overload
def sqrt(x: Value) -> Value: ...
@overload
def sqrt(x: float) -> float: ...
def sqrt(x: Value | float) -> Value | float:
    if isinstance(x, Real):
        return x.apply("sqrt", (x,))
    if x < 0:
        raise not_positive()
    if isinstance(x, float):
        return math.sqrt(x)
    guess = Fraction(math.isqrt(x.numerator), math.isqrt(x.denominator))
    return guess if guess * guess == x else Computed("sqrt", (Fraction(x),))


def power(base: Value | float, exponent: Value | float) -> Value | float:
    """base ** exponent. Python's own operator gives a float for a root of a Fraction."""
    if isinstance(base, float) or isinstance(exponent, float):
        return math.pow(to_float(base), to_float(exponent))
    if isinstance(base, Real):
        return base**exponent
    if not isinstance(exponent, Real) and exponent.denominator == 1:
        return Fraction(base) ** exponent.numerator
    return Fraction(0) if base == 0 and exponent > 0 else exp(log(Fraction(base)) * exponent)


def sign(x: Value | float) -> int:
    return x.sign() if isinstance(x, Real) else int(x > 0) - int(x < 0)


def total(values: Iterable[Value | float]) -> Value | float:
    """The sum as one operation, which is quicker and shorter than Python's `sum`."""
    values = list(values)
    exact = [x for x in values if not isinstance(x, float)]
    return exact_total(exact) if len(exact) == len(values) else math.fsum(map(_as_float, values))


def product(values: Iterable[Value | float]) -> Value | float:
    values = list(values)
    exact = [x for x in values if not isinstance(x, float)]
    return reduce(mul, exact, Fraction(1)) if len(exact) == len(values) else math.prod(map(_as_float, values))


def _as_float(value: Value | float) -> float:
    if isinstance(value, Real):
        raise TypeError("An exact irrational value does not mix with floats.")
    return float(value)


def largest(values: Iterable[Value | float]) -> Value | float:
    """Like `max`, but where symbols leave the order open, the result is a formula with a maximum in it."""
    values = list(values)
    exact = [Fraction(x) if isinstance(x, int) else x for x in values if not isinstance(x, float)]
    if len(exact) < len(values):
        return max(map(_as_float, values))
    return operate("max", exact) if any(isinstance(x, Real) for x in exact) else max(exact)


def least(values: Iterable[Value | float]) -> Value | float:
    return -largest([-x for x in values])


def simplest(value: T) -> T | Fraction:
    """A Fraction if the value is rational, however it was made. It is guessed from digits, and then proved.

    >>> simplest(sqrt(3 + 2 * sqrt(Fraction(2))) - sqrt(Fraction(2)))
    Fraction(1, 1)
    """
    if not isinstance(value, Real) or isinstance(value, LogNumber | Power | Share | Rounded) or value.has_symbols:
        return value
    number = value.definition if value.operation == "defined" else value
    is_short = isinstance(value, Computed) and value.leaves() <= _CLOSELY_SEEN_LEAVES and not _has_long_sums(value)
    for bits in (balls.FIRST_BITS, 4 * balls.FIRST_BITS)[: 1 + is_short]:
        guess = balls.rational_in(balls.enclose(number, bits))
        if guess is not None and signs.known_sign(number - guess) == 0:
            return guess
    return value


def _has_long_sums(value: Real) -> bool:
    def is_long(node: Value, parts: list[bool]) -> bool:
        inner: Iterable[Value] = [node.exponent if isinstance(node, Power) else node]
        if isinstance(node, Products):
            inner = chain.from_iterable(node.pairs)
        return any(parts) or any(isinstance(x, LogNumber) and x.is_long() for x in inner)

    return fold(value, is_long, "long sums", lambda node: () if isinstance(node, Products) else operands_of(node))


class Products(Real):
    """factor * sum(x * y for x, y in pairs), such as a squared distance. It is multiplied out if that is short."""

    has_own_ball = True

    def __init__(self, factor: Fraction | int, pairs: Sequence[tuple[Exact, Exact]]) -> None:
        self.factor, self.pairs, self.known = factor, pairs, {}

    def __reduce__(self) -> tuple[object, ...]:
        return Products, (self.factor, self.pairs)

    def ball(self, bits: int) -> arb:
        result = balls.step(Fraction(0), [], bits)
        for x, y in self.pairs:
            first = balls.step(x, [], bits)
            result += first * (first if x is y else balls.step(y, [], bits))
        return result * balls.step(Fraction(self.factor), [], bits)

    @cached_property
    def definition(self) -> Value:
        terms = Computed("sum", [Computed("product", pair) for pair in self.pairs])
        return Computed("product", (Fraction(self.factor), terms))

    def sign(self) -> int:
        """No factor is zero, so a sum of squares needs no digits."""
        return sign(Fraction(self.factor)) if all(x is y for x, y in self.pairs) else super().sign()

    def has_many_bases(self) -> bool:
        bases: set[int] = set()
        for x, y in self.pairs:
            bases.update(terms_of(reduced(x)), terms_of(reduced(y)))
            if len(bases) > _EXPANDED_BASES:
                return True
        return False

    def is_longer_than(self, room: int) -> bool:
        """Tell it without spelling out more than is needed."""
        if self.has_many_bases() and any(length > room for length in accumulate(len(text(x)) for x, _ in self.pairs)):
            return True
        return len(self.text()) > room

    def _expanded(self) -> list[notation.Monomial] | None:
        if self.has_many_bases():
            return None
        pairs = [(reduced(x), reduced(y)) for x, y in self.pairs]
        denominator = math.lcm(*(x.denominator * y.denominator for x, y in pairs))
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

    def to_sympy(self) -> Expr:
        import sympy

        if (expanded := self._expanded()) is not None:
            return notation.polynomial_to_sympy(expanded)
        parts = (to_sympy(x) ** 2 if x is y else to_sympy(x) * to_sympy(y) for x, y in self.pairs)
        return notation.rational_to_sympy(self.factor) * sympy.Add(*parts)


def products(factor: Fraction | int, pairs: Iterable[tuple[Exact, Exact]]) -> Fraction | Products:
    pairs = [(x, y) for x, y in pairs if x and y]
    rational = [x * y for x, y in pairs if isinstance(x, Fraction) and isinstance(y, Fraction)]
    return factor * sum(rational, Fraction(0)) if len(rational) == len(pairs) else Products(factor, pairs)


class Share(Computed):
    """An irrational quotient whose sides are too long for a fraction bar, such as a priority."""

    def latex(self) -> str:
        return "({})/({})".format(*map(latex, self.operands))

    def to_sympy(self) -> Expr:
        top, bottom = self.operands
        if isinstance(top, Power) and not top.is_safe_for_sympy():
            return notation.operation_to_sympy("quotient", [top.to_sympy(), to_sympy(bottom)], tidy=False)
        return to_sympy(top) / to_sympy(bottom)


def share(top: Value, bottom: Value) -> Value:
    """top / bottom, spelt on one line."""
    quotient = top / bottom
    # Of two sums of logarithms, the division has already found any rational ratio.
    if isinstance(quotient, Computed) and not all(isinstance(x, Fraction | LogNumber) for x in (top, bottom)):
        quotient = simplest(quotient)
    return Share("quotient", (top, bottom)) if isinstance(quotient, Computed) else quotient


def shares(exponents: Sequence[Exact]) -> list[Value]:
    """exp of each value, scaled so that they sum to 1."""
    ratios = []
    for exponent in exponents:
        ratio = logarithms.exp(exponent - exponents[0])
        if not isinstance(ratio, Fraction):
            break
        ratios.append(ratio)
    else:
        whole = sum(ratios)
        return [ratio / whole for ratio in ratios]
    # A long power is spelt the same if it is rational, and finding that out would cost all its terms.
    weights = [Power(x) if isinstance(x, LogNumber) and x.is_long() else logarithms.exp(x) for x in exponents]
    bottom = Computed("sum", weights)
    return [Share("quotient", (weight, bottom)) for weight in weights]


def shortfall(gap: Value) -> Value:
    """1 - exp(-gap), in that order."""
    ratio = exp(-gap)
    return Computed("sum", (Fraction(1), -ratio)) if isinstance(ratio, Power) else 1 - ratio
