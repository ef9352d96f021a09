"""The signs that a formula can take. Each rule may allow too many, and never too few."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, reduce
from typing import TypeAlias

import sympy
from sympy import Expr

from exactpc import limits
from exactpc.arithmetic.algebra import TooLargeError
from exactpc.arithmetic.real.signs import apparent_sign, known_sign
from exactpc.arithmetic.symbolic import factoring, spelling
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.numbers import number_of
from exactpc.arithmetic.symbolic.terms import Base, Bracket, Exp, Exponent, Log, Monomial, Symbol, Terms, Variable

Signs: TypeAlias = frozenset[int]
# The symbols that have no assumptions of their own, and are positive because they stand in a ratio.
Ratios: TypeAlias = frozenset[Symbol]

ANY, POSITIVE, ZERO, NEGATIVE = frozenset({-1, 0, 1}), frozenset({1}), frozenset({0}), frozenset({-1})
_KINDS_OF_NUMBER = ("integer", "rational", "algebraic", "even", "odd", "prime", "composite")
_ISOLATED_BITS = 2_000
_LARGEST_NUMBER_FIELD = 32
_SQUARED_TERMS = 30
_SQUARES_IN_EVERY_ORDER = 3


def of_symbol(symbol: Symbol, ratios: Ratios) -> Signs:
    if symbol in ratios:
        return POSITIVE
    facts = {1: symbol.is_positive, 0: symbol.is_zero, -1: symbol.is_negative}
    return frozenset(sign for sign, holds in facts.items() if holds is not False)


def may_be_of_its_kind(symbol: Symbol, value: Expr) -> bool:
    """Tell whether a SymPy value may meet the symbol's assumptions, apart from those on its sign."""
    facts = symbol.assumptions0
    return not any(getattr(value, f"is_{fact}") is (not facts[fact]) for fact in _KINDS_OF_NUMBER if fact in facts)


def of_sum(terms: Terms, ratios: Ratios) -> Signs:
    """The possible signs of an expanded sum, wherever it is defined."""
    if (exact := sums.to_exact(terms)) is not None:
        return frozenset({(exact > Fraction(0)) - (exact < Fraction(0))})
    return _of_bracket(sums.bracket(terms), ratios)


@lru_cache(maxsize=2**12)
def _of_bracket(bracket: Bracket, ratios: Ratios) -> Signs:
    possible = ANY
    with suppress(TooLargeError):
        for allowed in _rules(bracket.terms, ratios):
            possible &= allowed
            if len(possible) == 1:
                break
    return possible


def _rules(terms: Terms, ratios: Ratios) -> Iterator[Signs]:
    if not sums.symbols_of(terms):
        sign = known_sign(number_of(terms))
        yield frozenset({sign}) if sign is not None else ZERO if is_zero(terms) else ANY
        return
    yield _added(
        _multiplied([of_sum(coefficient, ratios), *(of_power(base, e, ratios) for base, e in key)])
        for key, coefficient in _by_symbols(terms).items()
    )
    if is_zero(terms):
        yield ZERO
    if sides := factoring.ratio_sides(terms):
        yield of_sum(sums.expanded(sums.minus(*sides)), ratios)
    elif len(terms) > 1:
        yield _of_one_symbol(terms, ratios)
        coefficient, powers = factoring.factored(terms)
        if list(powers.values()) != [1] or sums.opened(next(iter(powers))) != sums.primitive(terms)[1]:
            factors = (of_power(base, e, ratios) for base, e in powers.items())
            yield _multiplied([of_sum(sums.number(coefficient), ratios), *factors])
        yield from _by_completing_squares(terms, ratios)


def _by_symbols(terms: Terms) -> dict[Monomial, Terms]:
    """The constant coefficient of each product of symbols."""
    groups: dict[Monomial, Terms] = {}
    for key, c in terms.items():
        varying = frozenset(power for power in key if sums.symbols_in(power[0]))
        groups.setdefault(varying, {})[key - varying] = c
    return groups


def _multiplied(factors: Iterable[Signs]) -> Signs:
    return reduce(lambda first, second: frozenset(a * b for a in first for b in second), factors, POSITIVE)


def _added(parts: Iterable[Signs]) -> Signs:
    def add(first: Signs, second: Signs) -> Signs:
        return ANY if -1 in _multiplied([first, second]) else frozenset(a or b for a in first for b in second)

    return reduce(add, parts, ZERO)


def of_power(base: Base, exponent: Exponent, ratios: Ratios) -> Signs:
    if isinstance(base, int | Exp) or exponent.denominator > 1:
        return POSITIVE
    if isinstance(base, Variable):
        possible = of_symbol(base.symbol, ratios)
    elif isinstance(base, Log):
        possible = of_sum(sums.minus(sums.opened(base.base), sums.number(1)), ratios)
    else:
        possible = of_sum(sums.opened(base), ratios)
    return frozenset(sign if exponent % 2 else abs(sign) for sign in possible if sign or exponent > 0)


def _of_one_symbol(terms: Terms, ratios: Ratios) -> Signs:
    """Isolate the roots of a polynomial in one symbol, or in one root of it."""
    base, *others = {base for key in terms for base, _ in key}
    if others or not isinstance(base, Variable):
        return ANY
    powers = {dict(key).get(base, 0): c for key, c in terms.items()}
    root = math.lcm(*(e.denominator for e in powers))
    if min(powers) < 0 or max(powers) * root > limits.MAX_SIGN_DEGREE:
        return ANY
    bits = max(map(sums.bits, powers.values()))
    if bits > _ISOLATED_BITS or (max(powers) * root) ** 2 * bits > limits.MAX_ISOLATING_WORK:
        return ANY
    coefficients = {(int(e * root),): sympy.Rational(c.numerator, c.denominator) for e, c in powers.items()}
    polynomial = sympy.Poly.from_dict(coefficients, sympy.Dummy(), domain="QQ")
    domain = of_symbol(base.symbol, ratios)
    if base.symbol.is_integer and domain == POSITIVE:
        polynomial, domain = polynomial.shift(1), POSITIVE | ZERO
    possible = {int(sympy.sign(polynomial.TC()))} if 0 in domain else set()
    (order,), rest = polynomial.terms_gcd()
    for side in domain - ZERO:
        roots = rest.intervals(inf=0, fast=True) if side > 0 else rest.intervals(sup=0, fast=True)
        if any(multiplicity % 2 for _, multiplicity in roots):
            return ANY
        possible |= {int(sympy.sign(rest.TC())) * side**order, *[0] * bool(roots)}
    return frozenset(possible)


def _by_completing_squares(terms: Terms, ratios: Ratios) -> Iterator[Signs]:
    """a x^2 + b x + c is a times a square, plus c - b^2 / 4a."""
    if len(terms) > _SQUARED_TERMS:
        return
    squares = [(key, a) for key, a in sums.in_order(terms) if [e for _, e in key] == [2]]
    # What is left depends on the choice of x, but the number of orders grows as a factorial.
    for key, a in squares if len(squares) <= _SQUARES_IN_EVERY_ORDER else squares[:1]:
        ((x, _),) = key
        b = {other - {(x, 1)}: c for other, c in terms.items() if (x, 1) in other}
        c = {other: c for other, c in terms.items() if x not in dict(other)}
        if len(b) + len(c) + 1 == len(terms):
            rest = sums.minus(c, sums.scaled(sums.product(b, b), 1 / (4 * a)))
            yield _added([frozenset({0, 1 if a > 0 else -1}), of_sum(rest, ratios)])


def is_zero(terms: Terms) -> bool:
    """Tell whether an expanded sum can be shown to be zero for all values of its symbols."""
    if (exact := sums.to_exact(terms)) is not None:
        return not exact
    if not any(_has_other_forms(base) for key in terms for base, _ in key):
        return False
    if apparent_sign(number_of(terms)):  # this rules out nearly every formula that is not zero
        return False
    try:
        if sides := factoring.ratio_sides(terms):
            return is_zero(sums.expanded(sums.minus(*sides)))
        return all(map(_is_zero_constant, _by_symbols(factoring.common_factor(terms)[1]).values()))
    except TooLargeError:
        return False


def _has_other_forms(base: Base) -> bool:
    if isinstance(base, Log):
        return _has_other_forms(base.base)
    return not isinstance(base, Variable | Exp)


def _is_zero_constant(terms: Terms) -> bool:
    if (exact := sums.to_exact(terms)) is not None:
        return not exact
    sign = known_sign(number_of(terms))
    if sign is not None:
        return sign == 0
    # SymPy knows more of sines and cosines. With a CRootOf its minimal polynomial could take minutes.
    value = spelling.to_sympy(terms)
    if value.has(sympy.CRootOf) or factoring.root_degree(terms) > _LARGEST_NUMBER_FIELD:
        return False
    return value == 0 or bool(value.is_algebraic and sympy.minimal_polynomial(value, polys=True).is_monomial)
