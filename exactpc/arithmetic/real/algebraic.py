"""The dominant root of an integer polynomial, and exact signs of polynomials at it.

A polynomial is a sequence of integers, with the leading coefficient first.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING, TypeAlias

from exactpc.arithmetic.real import balls
from exactpc.arithmetic.real.value import Atom, Computed, Real, Value

if TYPE_CHECKING:
    from flint import arb, fmpz_poly

Coefficients: TypeAlias = Sequence[int]

_FIRST_BITS = 64


def primitive(values: Iterable[Fraction | int]) -> list[int]:
    """The positive multiple whose entries are coprime integers."""
    values = list(values)
    scale = math.lcm(*(value.denominator for value in values))
    whole = [value.numerator * (scale // value.denominator) for value in values]
    common = math.gcd(*whole) or 1
    return [value // common for value in whole]


def as_poly(coefficients: Coefficients) -> fmpz_poly:
    from flint import fmpz_poly

    return fmpz_poly(list(coefficients)[::-1])


def coefficients_of(poly: fmpz_poly) -> list[int]:
    return [int(c) for c in reversed(poly.coeffs())] or [0]


def _scaled_value(coefficients: Coefficients, top: int, bits: int) -> int:
    """The value at top / 2**bits, times 2**(bits * degree)."""
    value = 0
    for k, c in enumerate(coefficients):
        value = value * top + (c << bits * k)
    return value


class DominantRoot:
    """A simple root of at least 1 that exceeds every other root in modulus, as a Perron root does.

    To its right the polynomial f is convex, so Newton's step f/f' never overshoots. And f'/f is the sum of
    1/(x - root) over all roots, so the distance that remains is at most the degree times that step.

    >>> root = DominantRoot([1, -1, -1])  # the golden ratio
    >>> root.sign([1, -2]), root.sign([1, 0, -2, -1]), root.sign([8, -12])
    (-1, 0, 1)
    """

    def __init__(self, coefficients: Coefficients) -> None:
        self.coefficients = coefficients
        self.degree = len(coefficients) - 1
        self._slope = [c * (self.degree - k) for k, c in enumerate(coefficients[:-1])]
        # Fujiwara's bound, which is too large by a factor of at most a few times the degree.
        lead = coefficients[0].bit_length() - 1
        size = max((c.bit_length() - lead) // k + 2 for k, c in enumerate(coefficients) if k)
        self._bits, self._low, self._high = 0, 1, 1 << max(size, 1)

    def _bounds(self, bits: int) -> tuple[int, int]:
        """Close integers that enclose the root times 2**bits."""
        if bits <= self._bits:
            return self._low >> self._bits - bits, (self._high >> self._bits - bits) + 1
        high = self._high << bits - self._bits
        while step := _scaled_value(self.coefficients, high, bits) // _scaled_value(self._slope, high, bits):
            high -= step
        self._bits, self._low, self._high = bits, high - self.degree, high
        return self._low, self._high

    def enclosures(self, polynomial: Coefficients) -> Iterator[tuple[int, int, int]]:
        """Ever closer (low, high, bits), with low <= the polynomial at the root, times 2**bits, <= high."""
        gains, losses = [max(c, 0) for c in polynomial], [max(-c, 0) for c in polynomial]
        bits = _FIRST_BITS
        while True:
            low, high = self._bounds(bits)
            yield (
                _scaled_value(gains, low, bits) - _scaled_value(losses, high, bits),
                _scaled_value(gains, high, bits) - _scaled_value(losses, low, bits),
                bits * (len(polynomial) - 1),
            )
            bits *= 2

    def bounds_of(self, polynomial: Coefficients, bits: int) -> tuple[Fraction, Fraction]:
        """Bounds within a relative 2**-bits of each other, on a value that is not zero."""
        low, high, scale = next(
            (low, high, scale)
            for low, high, scale in self.enclosures(polynomial)
            if (high - low) << bits + 2 < min(abs(low), abs(high))
        )
        spare = max(0, min(abs(low), abs(high)).bit_length() - bits - 4)
        unit = Fraction(2) ** (spare - scale)
        return (low >> spare) * unit, ((high >> spare) + 1) * unit

    def at(self, polynomial: Coefficients) -> Value:
        """The polynomial at the root, where it must not be zero."""
        root = Atom(tuple(self.coefficients), partial(self._ball, [1, 0]), self.minimal)
        return root if list(polynomial) == [1, 0] else _AtRoot(polynomial, root, partial(self._ball, polynomial))

    def _ball(self, polynomial: Coefficients, bits: int) -> arb:
        low, high = (balls.enclose(end, bits) for end in self.bounds_of(polynomial, bits))
        return low.union(high)

    def sign(self, polynomial: Coefficients) -> int:
        enclosures = self.enclosures(polynomial)
        low, high, _ = next(enclosures)
        if low <= 0 <= high and self.is_root_of(polynomial):
            return 0
        while low <= 0 <= high:
            low, high, _ = next(enclosures)
        return 1 if low > 0 else -1

    def is_root_of(self, polynomial: Coefficients) -> bool:
        if not any(polynomial):
            return True
        whole = as_poly(self.coefficients)
        shared = whole.gcd(as_poly(polynomial))
        return self._vanishing([coefficients_of(shared), coefficients_of(whole // shared)]) == 0

    @cached_property
    def minimal(self) -> list[int]:
        """The irreducible factor that has the root."""
        factors = [coefficients_of(factor) for factor, _ in as_poly(self.coefficients).factor()[1]]
        return factors[self._vanishing(factors)]

    def _vanishing(self, factors: Sequence[Coefficients]) -> int:
        """The place of the one factor that is zero at the root. The others show in the end that they are not."""
        open_ones = {k: self.enclosures(factor) for k, factor in enumerate(factors)}
        while len(open_ones) > 1:
            latest = {k: next(enclosures) for k, enclosures in open_ones.items()}
            open_ones = {k: open_ones[k] for k, (low, high, _) in latest.items() if low <= 0 <= high}
        return next(iter(open_ones))


class _AtRoot(Real):
    """A polynomial at a root. A proof of a tie multiplies it out, and so finds how two of them are related."""

    has_own_ball = True

    def __init__(self, polynomial: Coefficients, root: Atom, ball: Callable[[int], arb]) -> None:
        self._polynomial, self._root, self._ball, self.known = polynomial, root, ball, {}

    def ball(self, bits: int) -> arb:
        return self._ball(bits)

    @cached_property
    def definition(self) -> Value:
        value: Value = Fraction(0)
        for coefficient in self._polynomial:
            value = Computed("sum", (Computed("product", (value, self._root)), Fraction(coefficient)))
        return value
