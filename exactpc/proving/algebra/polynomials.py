"""Polynomials with rational coefficients in numbered unknowns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache, reduce
from math import gcd, lcm

from exactpc import limits

# The unknowns that are multiplied, in ascending order. The empty one is the constant term.
Monomial = tuple[int, ...]

# Each case runs the claim from its start, so most sums and products have been worked out before.
_REMEMBERED, _LONGEST_REMEMBERED = 2048, 200


@dataclass(frozen=True)
class Polynomial:
    """Sorted integer terms over one positive denominator, in lowest terms, so equal ones compare equal."""

    terms: tuple[tuple[Monomial, int], ...]
    denominator: int = 1

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.terms, self.denominator))

    @staticmethod
    def of(terms: Mapping[Monomial, int], denominator: int) -> Polynomial:
        common = gcd(denominator, *terms.values())
        return Polynomial(tuple(sorted((m, c // common) for m, c in terms.items() if c)), denominator // common)

    @staticmethod
    def from_coefficients(terms: Mapping[Monomial, Fraction]) -> Polynomial:
        denominator = lcm(*(c.denominator for c in terms.values()))
        return Polynomial.of({m: c.numerator * (denominator // c.denominator) for m, c in terms.items()}, denominator)

    @staticmethod
    def constant(value: Fraction | int) -> Polynomial:
        return Polynomial((((), value.numerator),) if value else (), value.denominator)

    @staticmethod
    def unknown(number: int) -> Polynomial:
        return Polynomial((((number,), 1),))

    @staticmethod
    def total(parts: Iterable[Polynomial]) -> Polynomial:
        parts = tuple(parts)
        is_short = sum([len(part.terms) for part in parts]) <= _LONGEST_REMEMBERED
        return _remembered_total(parts) if is_short else _total(parts)

    def __add__(self, other: Polynomial) -> Polynomial:
        return Polynomial.total((self, other))

    def __neg__(self) -> Polynomial:
        return Polynomial(tuple((monomial, -c) for monomial, c in self.terms), self.denominator)

    def __sub__(self, other: Polynomial) -> Polynomial:
        return self + -other

    def __mul__(self, other: Polynomial) -> Polynomial:
        if other is ONE or self is ONE:
            return self if other is ONE else other
        is_short = len(self.terms) * len(other.terms) <= _LONGEST_REMEMBERED
        return _remembered_product(self, other) if is_short else self._product(other)

    def _product(self, other: Polynomial) -> Polynomial:
        terms: dict[Monomial, int] = {}
        for first, c in self.terms:
            for second, d in other.terms:
                monomial = tuple(sorted(first + second)) if first and second else first or second
                terms[monomial] = terms.get(monomial, 0) + c * d
        return Polynomial.of(terms, self.denominator * other.denominator)

    def scaled(self, factor: Fraction | int) -> Polynomial:
        if factor == 1:
            return self
        return Polynomial.of({m: c * factor.numerator for m, c in self.terms}, self.denominator * factor.denominator)

    def substituted(self, values: Mapping[int, Polynomial]) -> Polynomial:
        """With all the given unknowns replaced at once."""
        if values.keys().isdisjoint(self.unknowns()):
            return self
        parts = (
            reduce(Polynomial.__mul__, (values.get(k) or Polynomial.unknown(k) for k in monomial), ONE).scaled(c)
            for monomial, c in self.coefficients().items()
        )
        return Polynomial.total(parts)

    def coefficients(self) -> dict[Monomial, Fraction]:
        return {monomial: Fraction(c, self.denominator) for monomial, c in self.terms}

    def degree(self) -> int:
        return max((len(monomial) for monomial, _ in self.terms), default=0)

    def is_huge(self) -> bool:
        """Tell whether squaring it again and again would soon fill the memory."""
        too_long = (
            len(m) > limits.MAX_CLAIM_DEGREE or c.bit_length() > limits.MAX_COEFFICIENT_BITS for m, c in self.terms
        )
        return self.denominator.bit_length() > limits.MAX_COEFFICIENT_BITS or any(too_long)

    def as_constant(self) -> Fraction | None:
        if self.terms and self.terms[-1][0]:
            return None
        return Fraction(self.terms[0][1] if self.terms else 0, self.denominator)

    def primitive(self) -> Polynomial:
        """The positive multiple with coprime integer coefficients, which has the same sign everywhere."""
        return self._primitive

    @cached_property
    def _primitive(self) -> Polynomial:
        common = gcd(*(c for _, c in self.terms))
        return Polynomial(tuple((monomial, c // common) for monomial, c in self.terms))

    def unknowns(self) -> set[int]:
        return {number for monomial, _ in self.terms for number in monomial}

    def at(self, point: Mapping[int, Fraction]) -> Fraction:
        top, bottom = 0, 1  # whole numbers are several times quicker than Fractions
        for monomial, c in self.terms:
            above, below = c, 1
            for number in monomial:
                value = point[number]
                above, below = above * value.numerator, below * value.denominator
            common = lcm(bottom, below)
            top, bottom = top * (common // bottom) + above * (common // below), common
        return Fraction(top, bottom * self.denominator)


def _total(parts: tuple[Polynomial, ...]) -> Polynomial:
    denominator = lcm(*(part.denominator for part in parts))
    terms: dict[Monomial, int] = {}
    for part in parts:
        factor = denominator // part.denominator
        for monomial, c in part.terms:
            terms[monomial] = terms.get(monomial, 0) + c * factor
    return Polynomial.of(terms, denominator)


_remembered_total = lru_cache(_REMEMBERED)(_total)
_remembered_product = lru_cache(_REMEMBERED)(Polynomial._product)

ONE = Polynomial.constant(1)
ZERO = Polynomial.constant(0)
