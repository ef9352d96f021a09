"""Multiplicative structure of integers, found without factoring large ones."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache, lru_cache
from math import gcd, isqrt, prod

# The key of the rational part in a sum of logarithms. No logarithm needs it, since log(1) = 0.
CONSTANT = 1
# SymPy tries divisors up to the same bound, so it finds no small factor that was missed here.
TRIAL_BOUND = 2**15


def is_known_prime(base: int) -> bool:
    """Tell whether a base from `split` is certainly prime."""
    return base < TRIAL_BOUND**2


@cache
def _small_primes() -> tuple[int, ...]:
    sieve = bytearray([1]) * TRIAL_BOUND
    for k in range(2, isqrt(TRIAL_BOUND) + 1):
        sieve[k * k :: k] = bytes(len(range(k * k, TRIAL_BOUND, k)))
    return tuple(k for k in range(2, TRIAL_BOUND) if sieve[k])


@cache
def _primorial() -> int:
    return prod(_small_primes())


def remove(number: int, factor: int) -> tuple[int, int]:
    """Divide by `factor` as often as possible; return the rest and the count."""
    count = 0
    while number % factor == 0:
        number //= factor
        count += 1
    return number, count


@lru_cache(maxsize=2**16)
def split(number: int) -> tuple[tuple[int, int], ...]:
    """Write a positive integer as powers of small primes and one unfactored rest.

    >>> split(360)
    ((2, 3), (3, 2), (5, 1))
    """
    powers = []
    smooth = number if number < TRIAL_BOUND else gcd(number, _primorial())
    for prime in _small_primes():
        if prime * prime > smooth:
            break
        if smooth % prime == 0:
            smooth, _ = remove(smooth, prime)
            number, count = remove(number, prime)
            powers.append((prime, count))
    if smooth > 1:
        number, count = remove(number, smooth)
        powers.append((smooth, count))
    if number > 1:
        powers.append((number, 1))
    return tuple(powers)


def exponents(ratio: Fraction) -> dict[int, int]:
    """A positive rational as powers of the bases that `split` finds."""
    return dict(split(ratio.numerator)) | {base: -count for base, count in split(ratio.denominator)}


def coprime_powers(powers: Iterable[tuple[int, int]]) -> dict[int, int]:
    """Rewrite a product of powers over pairwise coprime bases, using only gcds.

    >>> sorted(coprime_powers([(6, 1), (10, 2)]).items())
    [(2, 3), (3, 1), (5, 2)]
    """
    settled: dict[int, int] = {}
    product = 1
    pending = list(powers)
    while pending:
        base, exponent = pending.pop()
        if base == 1 or exponent == 0:
            continue
        if gcd(product, base) == 1:
            settled[base] = exponent
            product *= base
            continue
        other, common = next((b, g) for b in settled if (g := gcd(b, base)) > 1)
        other_exponent = settled.pop(other)
        product //= other
        pending += [(common, exponent + other_exponent), (base // common, exponent), (other // common, other_exponent)]
    return settled


@lru_cache(maxsize=2**16)
def primitive_root(base: int) -> tuple[int, int]:
    """Write a base from `split` as root**power with the largest possible power."""
    if is_known_prime(base):
        return base, 1
    from flint import fmpz

    number = fmpz(base)
    if not number.is_perfect_power():
        return base, 1
    prime = next(prime for prime in _small_primes() if number.root(prime) ** prime == number)
    root, power = primitive_root(int(number.root(prime)))
    return root, power * prime
