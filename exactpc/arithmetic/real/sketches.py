"""A few integers that stand for a long sum of logarithms. Sums add and scale at the cost of their sketches."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from exactpc.arithmetic.real import balls
from exactpc.arithmetic.real.factors import CONSTANT, TRIAL_BOUND

PRECISION = 256
MODULUS = 2**61 - 1


class Sketch(NamedTuple):
    """The number times 2**PRECISION is within `radius` of `middle`.

    `first` and `second` are linear functions, modulo a prime, of the coefficients of the small primes' logarithms.
    Those coefficients are unique. So a number is irrational if either is nonzero, and two numbers have no rational
    ratio if these are not in proportion. The converses do not hold.
    """

    middle: int
    radius: int
    first: int
    second: int

    def is_irrational(self) -> bool:
        return bool(self.first or self.second)

    def is_incommensurable(self, other: "Sketch") -> bool:
        return (self.first * other.second - self.second * other.first) % MODULUS != 0


def of_terms(terms: Mapping[int, int], denominator: int) -> Sketch | None:
    return of_sum(((c, _of_logarithm(base)) for base, c in terms.items()), denominator)


def of_sum(parts: Iterable[tuple[int, Sketch]], denominator: int) -> Sketch | None:
    """The sketch of sum(c * x) / denominator, or None if the modulus divides the denominator."""
    if denominator % MODULUS == 0:
        return None
    middle = radius = first = second = 0
    for c, part in parts:
        middle += c * part.middle
        radius += abs(c) * part.radius
        first += c * part.first
        second += c * part.second
    if denominator != 1:
        inverse = _inverse(denominator)
        # Each of the two divisions rounds by less than 1.
        middle, radius = middle // denominator, radius // denominator + 2
        first, second = first * inverse, second * inverse
    return Sketch(middle, radius, first % MODULUS, second % MODULUS)


@lru_cache(maxsize=256)
def _inverse(denominator: int) -> int:
    return pow(denominator, -1, MODULUS)


@lru_cache(maxsize=2**14)
def _of_logarithm(base: int) -> Sketch:
    from flint import arb

    with balls.precision(2 * PRECISION):
        low, high = balls.ends((arb(1) if base == CONSTANT else arb(base).log()) * 2**PRECISION)
    checksums = [pow(k, base**2, MODULUS) if CONSTANT < base < TRIAL_BOUND else 0 for k in (3, 5)]
    return Sketch(int(low), int(high - low) + 2, *checksums)
