"""Sums of products of rational powers: the data behind every formula.

In an expanded sum, a number's exponent lies between 0 and 1, and a bracket's is below 1. Equal polynomials
then have equal terms, and so have equal sums of logarithms of irreducible polynomials.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from sympy import Expr
from sympy import Symbol as Symbol

from exactpc import limits
from exactpc.arithmetic import logarithms
from exactpc.arithmetic.algebra import TooLargeError
from exactpc.arithmetic.logarithms import CONSTANT, Exact

# A key to sort by, which is made of numbers, names and further keys.
Order: TypeAlias = tuple["Fraction | int | str | Order", ...]


@dataclass(frozen=True)
class Variable:
    symbol: Symbol


@dataclass(frozen=True)
class Constant:
    """A real SymPy constant that is not taken apart, such as pi."""

    value: Expr


@dataclass(frozen=True)
class Log:
    """The logarithm of a positive base."""

    base: Base


@dataclass(frozen=True)
class Exp:
    exponent: Monomial


@dataclass(frozen=True)
class Bracket:
    """A sum that is used as a factor."""

    items: frozenset[tuple[Monomial, Fraction]]

    @property
    def terms(self) -> Terms:
        return dict(self.items)


# An integer is a base from `factors.split`. A base with a fractional exponent is positive.
Base: TypeAlias = int | Variable | Constant | Log | Exp | Bracket
Exponent: TypeAlias = Fraction | int
Monomial: TypeAlias = frozenset[tuple[Base, Exponent]]
Terms: TypeAlias = dict[Monomial, Fraction]

UNIT: Monomial = frozenset()
_MOST_BITS = int(limits.MAX_POWER_DIGITS * math.log2(10))


class TooComplexError(TooLargeError):
    def __init__(self, problem: str = f"multiplies out to more than {limits.MAX_FORMULA_TERMS:,} terms") -> None:
        Exception.__init__(self, f"{problem}. Use a simpler formula, or one symbol for a part of it")


def number(value: Exponent) -> Terms:
    return {UNIT: Fraction(value)} if value else {}


def monomial(powers: Mapping[Base, Exponent]) -> Monomial:
    return frozenset((base, e.numerator if e.denominator == 1 else e) for base, e in powers.items() if e)


def single(base: Base, exponent: Exponent = 1) -> Terms:
    return {monomial({base: exponent}): Fraction(1)}


def bracket(terms: Terms) -> Bracket:
    return Bracket(frozenset(terms.items()))


def opened(base: Base) -> Terms:
    """A base as an expanded sum."""
    if isinstance(base, int):
        return number(base)
    return base.terms if isinstance(base, Bracket) else single(base)


def as_rational(terms: Terms) -> Fraction | None:
    return terms.get(UNIT, Fraction(0)) if len(terms) == (UNIT in terms) else None


def total(sums: Iterable[Terms]) -> Terms:
    result: Terms = {}
    for terms in sums:
        for key, c in terms.items():
            result[key] = result[key] + c if key in result else c
    return {key: c for key, c in result.items() if c}


def scaled(terms: Terms, factor: Exponent) -> Terms:
    return {key: c * factor for key, c in terms.items()} if factor else {}


def minus(first: Terms, second: Terms) -> Terms:
    return total((first, {key: -c for key, c in second.items()}))


def merged(first: Monomial, second: Monomial) -> Monomial:
    if not first or not second:
        return first or second
    powers = dict(first)
    for base, e in second:
        powers[base] = powers.get(base, 0) + e
    return monomial(powers)


def unexpanded_product(first: Terms, second: Terms) -> Terms:
    return total({merged(a, b): c * d for b, d in second.items()} for a, c in first.items())


def product(first: Terms, second: Terms) -> Terms:
    """The expanded product, unless it is past the limits."""
    if len(first) * len(second) > limits.MAX_FORMULA_PRODUCTS:
        raise TooComplexError
    result = expanded(unexpanded_product(first, second))
    if len(result) > limits.MAX_FORMULA_TERMS:
        raise TooComplexError
    if sum(map(bits, result.values())) > 4 * _MOST_BITS:
        raise TooLargeError
    return result


def bits(value: Exponent) -> int:
    return value.numerator.bit_length() + value.denominator.bit_length()


def _whole_part(base: Base, exponent: Exponent) -> int:
    if isinstance(base, int) or (isinstance(base, Bracket) and exponent > 0):
        return math.floor(exponent)
    return 0


def expanded(terms: Terms) -> Terms:
    if not any(_whole_part(base, e) for key in terms for base, e in key):
        return terms
    return total(_expanded_term(key, c) for key, c in terms.items())


def _expanded_term(key: Monomial, coefficient: Fraction) -> Terms:
    result = {monomial({base: e - _whole_part(base, e) for base, e in key}): coefficient}
    for base, e in key:
        whole = _whole_part(base, e)
        if isinstance(base, int):
            result = scaled(result, rational_power(Fraction(base), whole))
        elif whole > limits.MAX_SIGN_DEGREE:
            raise TooComplexError
        else:
            for _ in range(whole):
                result = product(result, opened(base))
    return result


def rational_power(base: Fraction, exponent: int) -> Fraction:
    if (bits(base) - 2) * abs(exponent) > _MOST_BITS:
        raise TooLargeError(f"stands for a power of more than about {limits.MAX_POWER_DIGITS:,} digits")
    return base**exponent


def logarithm_base(key: Monomial) -> Base | None:
    """The b of a monomial that is just log(b)."""
    if len(key) != 1:
        return None
    ((base, exponent),) = key
    return base.base if isinstance(base, Log) and exponent == 1 else None


def exponential(terms: Terms) -> Monomial:
    """exp of an expanded sum, as a product of powers."""
    return monomial({logarithm_base(key) or Exp(key): c for key, c in terms.items()})


def bare(terms: Terms) -> Terms:
    """Without the brackets around a lone sum."""
    if len(terms) == 1:
        ((key, c),) = terms.items()
        if len(key) == 1 and isinstance((power := next(iter(key)))[0], Bracket) and power[1] == 1:
            return scaled(power[0].terms, c)
    return terms


def with_numbers_joined(terms: Terms) -> Terms:
    ((key, coefficient),) = terms.items()
    whole = {base: int(e) for base, e in key if isinstance(base, int) and e.denominator == 1}
    for base, e in whole.items():
        coefficient *= rational_power(Fraction(base), e)
    return {key.difference(whole.items()): coefficient}


def power_product(exponent: Terms) -> Terms:
    """exp of an expanded sum, as it is written."""
    return with_numbers_joined({exponential(exponent): Fraction(1)})


def from_exact(value: Exact) -> Terms:
    value = logarithms.reduced(value)
    return {
        UNIT if base == CONSTANT else monomial({Log(base): 1}): Fraction(c, value.denominator)
        for base, c in logarithms.terms_of(value).items()
    }


def to_exact(terms: Terms) -> Exact | None:
    """The sum as a value of the exact arithmetic, if it is one."""
    found: dict[int, Fraction] = {}
    for key, c in terms.items():
        base = logarithm_base(key) if key else CONSTANT
        if not isinstance(base, int):
            return None
        found[base] = c
    common = math.lcm(*(c.denominator for c in found.values()))
    return logarithms.combine({base: int(c * common) for base, c in found.items()}, common)


def inside(base: Base) -> Iterator[tuple[Base, Exponent]]:
    """The powers that a base is made of."""
    if isinstance(base, Log):
        yield base.base, 1
    elif isinstance(base, Exp):
        yield from base.exponent
    elif isinstance(base, Bracket):
        yield from (power for key, _ in base.items for power in key)


@lru_cache(maxsize=2**14)
def symbols_in(base: Base) -> frozenset[Symbol]:
    if isinstance(base, Variable):
        return frozenset([base.symbol])
    return frozenset().union(*(symbols_in(part) for part, _ in inside(base)))


def symbols_of(terms: Terms) -> frozenset[Symbol]:
    return frozenset().union(*(symbols_in(base) for key in terms for base, _ in key))


def degree(key: Monomial) -> Exponent:
    """The total degree, in which a divisor counts as a factor does. Numbers and exponentials do not count."""
    return sum(max(e, -e) * _base_degree(base) for base, e in key)


@lru_cache(maxsize=2**14)
def _base_degree(base: Base) -> Exponent:
    if isinstance(base, Bracket):
        return max([1, *(degree(key) for key, _ in base.items)])
    return 0 if isinstance(base, int | Exp) else 1


def name_order(name: str) -> Order:
    """A key that sorts a2 before a10."""
    pieces = re.split(r"([0-9]{1,18})", name)
    return tuple(int(piece) if k % 2 else piece for k, piece in enumerate(pieces)), name


@lru_cache(maxsize=2**14)
def base_order(base: Base) -> Order:
    """A key that sorts factors as they are written."""
    if isinstance(base, int):
        return 0, base
    if isinstance(base, Constant):
        return 1, str(base.value)
    if isinstance(base, Variable):
        # Two matrices may each have their own symbol of one name, and `primitive` needs one order for them.
        return 2, name_order(base.symbol.name), hash(base.symbol)
    if isinstance(base, Bracket):
        return 3, tuple((monomial_order(key), c) for key, c in in_order(base.terms))
    return (4, base_order(base.base)) if isinstance(base, Log) else (5, monomial_order(base.exponent))


@lru_cache(maxsize=2**14)
def monomial_order(key: Monomial) -> Order:
    """A key that sorts terms as they are written: by falling degree in the symbols, then by name."""
    varying = [(base, e) for base, e in key if symbols_in(base)]
    names = sorted((not symbols_in(base), base_order(base), -e) for base, e in key)
    return not varying, -sum(e for _, e in varying), not key, tuple(names)


def in_order(terms: Terms) -> list[tuple[Monomial, Fraction]]:
    return sorted(terms.items(), key=lambda item: monomial_order(item[0]))


def primitive(terms: Terms) -> tuple[Fraction, Terms]:
    """A nonzero sum as a rational times one with coprime whole coefficients, the first of them positive."""
    content = Fraction(
        math.gcd(*(c.numerator for c in terms.values())), math.lcm(*(c.denominator for c in terms.values()))
    )
    if terms[min(terms, key=monomial_order)] < 0:
        content = -content
    return content, scaled(terms, 1 / content)
