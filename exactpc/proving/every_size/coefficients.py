"""Rational functions of n, and their signs on a range of sizes."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache, reduce
from typing import NamedTuple, TypeAlias, cast

from flint import acb, fmpq, fmpq_poly, fmpz

from exactpc.proving.statements import building
from exactpc.proving.statements.terms import Const, Expr, N

# The signs that a value may have.
Signs: TypeAlias = frozenset[int]
POSITIVE, NEGATIVE, NOUGHT = frozenset([1]), frozenset([-1]), frozenset([0])
NOT_NEGATIVE, NOT_POSITIVE, NOT_ZERO = POSITIVE | NOUGHT, NEGATIVE | NOUGHT, POSITIVE | NEGATIVE
ANY_SIGN = NOT_ZERO | NOUGHT
SIGNS_OF = {"<": NEGATIVE, "<=": NOT_POSITIVE, "==": NOUGHT, "!=": NOT_ZERO, ">=": NOT_NEGATIVE, ">": POSITIVE}

_FACTORED_BITS = 64


@lru_cache
def product_signs(first: Signs, second: Signs) -> Signs:
    return frozenset(x * y for x in first for y in second)


@lru_cache
def sum_signs(first: Signs, second: Signs) -> Signs:
    return ANY_SIGN if -1 in product_signs(first, second) else frozenset(x or y for x in first for y in second)


class InN:
    """A quotient of polynomials in n, in lowest terms, that is no constant."""

    def __init__(self, top: fmpq_poly, bottom: fmpq_poly) -> None:
        self.top, self.bottom = top, bottom
        self._text = f"({top})/({bottom})"

    def __repr__(self) -> str:
        return self._text

    def __hash__(self) -> int:
        return hash(self._text)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, InN) and self._text == other._text

    def __add__(self, other: Coefficient) -> Coefficient:
        top, bottom = parts(other)
        return _reduced(self.top * bottom + top * self.bottom, self.bottom * bottom)

    def __mul__(self, other: Coefficient) -> Coefficient:
        if other == 1:
            return self
        top, bottom = parts(other)
        return _reduced(self.top * top, self.bottom * bottom)

    def __neg__(self) -> InN:
        return InN(-self.top, self.bottom)

    __radd__, __rmul__ = __add__, __mul__


Coefficient: TypeAlias = int | Fraction | InN
_UNIT = fmpq_poly([1])
SIZE = InN(fmpq_poly([0, 1]), _UNIT)


def plain(value: Coefficient) -> Coefficient:
    """A whole number as an int."""
    return value.numerator if type(value) is Fraction and value.denominator == 1 else value


def _fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def parts(value: Coefficient) -> tuple[fmpq_poly, fmpq_poly]:
    if isinstance(value, InN):
        return value.top, value.bottom
    return fmpq_poly([value.numerator], value.denominator), _UNIT


def _reduced(top: fmpq_poly, bottom: fmpq_poly = _UNIT) -> Coefficient:
    common = top.gcd(bottom) * bottom[bottom.degree()]
    top, bottom = top // common, bottom // common
    return InN(top, bottom) if max(top.degree(), bottom.degree()) > 0 else plain(_fraction(top[0]))


def reciprocal(value: Coefficient) -> Coefficient:
    return _reduced(value.bottom, value.top) if isinstance(value, InN) else plain(1 / Fraction(value))


def raised(value: Coefficient, exponent: int) -> Coefficient:
    base = value if exponent >= 0 else reciprocal(value)
    if isinstance(base, InN):
        return _reduced(base.top ** abs(exponent), base.bottom ** abs(exponent))
    return plain(Fraction(base) ** abs(exponent))


def listed(polynomial: Coefficient) -> list[Fraction]:
    """The coefficients of a polynomial in n, lowest first."""
    top, bottom = parts(polynomial)
    assert bottom == _UNIT
    return [_fraction(c) for c in top.coeffs()]


def is_negative(value: Coefficient) -> bool:
    """Tell whether it is negative for large n."""
    return bool(value.top[value.top.degree()] < 0) if isinstance(value, InN) else value < 0


def whole_part(value: Coefficient) -> int:
    """The floor of a number, or of the constant term of a rational function's polynomial part."""
    return math.floor(_fraction((value.top // value.bottom)[0]) if isinstance(value, InN) else value)


def common_denominator(values: Iterable[Coefficient]) -> Coefficient:
    bottoms = (value.bottom for value in values if isinstance(value, InN))
    return _reduced(reduce(lambda x, y: x * y // x.gcd(y), bottoms, _UNIT))


def common_divisor(polynomials: Iterable[Coefficient]) -> Coefficient:
    return _reduced(reduce(lambda x, y: x.gcd(y), (parts(value)[0] for value in polynomials), fmpq_poly([])))


@lru_cache(1024)
def factors(value: Coefficient) -> tuple[tuple[Coefficient, int], ...]:
    """The primes and the irreducible polynomials in a value, with their exponents. Its sign for large n is left out."""
    found: list[tuple[Coefficient, int]] = []
    content = Fraction(1)
    for polynomial, direction in zip(parts(value), (1, -1), strict=True):
        number, irreducible = polynomial.factor()
        content *= abs(_fraction(number)) ** direction
        found += [(_reduced(factor), direction * count) for factor, count in irreducible]
    for whole, direction in ((content.numerator, 1), (content.denominator, -1)):
        primes = fmpz(whole).factor() if whole.bit_length() <= _FACTORED_BITS else [(fmpz(whole), 1)]
        found += [(int(prime), direction * count) for prime, count in primes]
    return tuple(found)


@lru_cache(1024)
def coefficient_term(value: Coefficient) -> Expr:
    if not isinstance(value, InN):
        return Const(Fraction(value))

    def written(polynomial: fmpq_poly) -> Expr:
        terms = enumerate(map(_fraction, polynomial.coeffs()))
        return building.add(*(building.multiply(Const(c), building.power(N, building.const(k))) for k, c in terms))

    return building.divide(written(value.top), written(value.bottom))


class SizeRange(NamedTuple):
    least: int
    most: int | None = None

    def __str__(self) -> str:
        if self.most is None:
            return f"n >= {self.least}"
        return f"n = {self.least}" if self.most == self.least else f"{self.least} <= n <= {self.most}"

    def has(self, n: int) -> bool:
        return self.least <= n and (self.most is None or n <= self.most)

    def cut(self, starts: Iterable[int]) -> list[SizeRange]:
        """The pieces, if a new one begins at each of these sizes."""
        firsts = sorted({self.least, *filter(self.has, starts)})
        return [*map(SizeRange, firsts, [*(first - 1 for first in firsts[1:]), self.most])]


@lru_cache(4096)
def sign_changes(value: InN, sizes: SizeRange) -> tuple[tuple[int, int], ...]:
    """The first size of the range and each one at which the sign changes, with the sign there. A pole counts as 0."""
    polynomial = (value.top * value.bottom).numer()
    near = {sizes.least}
    if min(polynomial(type(polynomial)([sizes.least, 1])).coeffs()) <= 0:
        # The stubs of flint leave out the multiplicities.
        for root, _ in cast("list[tuple[acb, int]]", polynomial.complex_roots()):
            low, high = (int(end.floor().unique_fmpz() or 0) for end in (root.real.lower(), root.real.upper()))
            if high - low > 2 or not root.real.rad() < 1:
                raise OverflowError("a number in the claim is too large")
            near.update(range(low, high + 2))
    changes: list[tuple[int, int]] = []
    for n in sorted(filter(sizes.has, near)):
        sign = int(polynomial(n) > 0) - int(polynomial(n) < 0)
        if not changes or changes[-1][1] != sign:
            changes.append((n, sign))
    return tuple(changes)
