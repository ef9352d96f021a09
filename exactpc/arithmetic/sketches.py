"""A few integers that stand for a long sum of logarithms. Sums add and scale at the cost of their sketches."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from exactpc.arithmetic.factors import TRIAL_BOUND

# The key of a sum's rational part. No logarithm needs it, since log(1) = 0.
CONSTANT = 1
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
    low, high = log_bounds(base, PRECISION)
    if CONSTANT < base < TRIAL_BOUND:
        return Sketch(low, high - low, pow(3, base**2, MODULUS), pow(5, base**2, MODULUS))
    return Sketch(low, high - low, 0, 0)


@lru_cache(maxsize=2**14)
def log_bounds(base: int, precision: int) -> tuple[int, int]:
    """Integers that enclose log(base) * 2**precision."""
    if base == CONSTANT:
        return 1 << precision, 1 << precision
    # The low-level interval functions take the precision as an argument and touch no global state.
    from mpmath import libmp

    point = libmp.from_int(base)
    low, high = libmp.mpi_log((point, point), precision + 32)
    return int(libmp.to_fixed(low, precision)) - 1, int(libmp.to_fixed(high, precision)) + 2
