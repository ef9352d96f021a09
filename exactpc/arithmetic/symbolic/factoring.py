"""Sums as products, by way of SymPy's polynomial rings."""

import math
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from typing import TypeAlias

from sympy import ZZ, CRootOf
from sympy.polys.rings import ring

from exactpc import limits
from exactpc.arithmetic.algebra import TooLargeError
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.terms import UNIT, Base, Bracket, Constant, Exponent, Monomial, Terms, TooComplexError

Powers: TypeAlias = dict[Base, Exponent]

# Factoring a larger polynomial can take minutes. It is left whole, which changes its form but no answer.
_FACTORED_DEGREE = 12
_FACTORED_BASES = 6
_FACTORED_TERMS = 60
_FACTORED_BITS = 100


def common_factor(terms: Terms) -> tuple[Powers, Terms]:
    """An expanded sum as the powers that its terms share, divisors included, times a sum with no divisor."""
    keys = [dict(key) for key in terms]
    shared: Powers = {}
    for base in {base for key in keys for base in key if not isinstance(base, int)}:
        if least := min(key.get(base, 0) for key in keys):
            shared[base] = least
    inverse = sums.monomial({base: -e for base, e in shared.items()})
    if _divisors(sums.monomial(shared)):
        work = (_products_to_expand(sums.merged(key, inverse)) for key in terms)
        if any(so_far > limits.MAX_CLEARING_PRODUCTS for so_far in accumulate(work)):
            raise TooComplexError("has too many different divisors to be put over one")
    return shared, sums.product(terms, {inverse: Fraction(1)}) if shared else terms


def _products_to_expand(key: Monomial) -> int:
    """An estimate of the products of terms, from the number of monomials that each degree has."""
    work, size, degree, bases = 0, 1, 0, set[Base]()
    for bracket, e in sorted(key, key=lambda power: sums.base_order(power[0])):
        if isinstance(bracket, Bracket):
            bases.update(base for base, _ in sums.inside(bracket))
            for _ in range(min(math.floor(e), limits.MAX_SIGN_DEGREE)):
                work += size * len(bracket.items)
                degree += math.ceil(sums.degree(sums.monomial({bracket: 1})))
                size = min(size * len(bracket.items), math.comb(degree + len(bases), degree), limits.MAX_FORMULA_TERMS)
    return work


def factored(terms: Terms) -> tuple[Fraction, Powers]:
    """An expanded sum as a rational times powers, in which small polynomials are irreducible."""
    powers, rest = common_factor(terms)
    if not rest:
        return Fraction(0), {}
    coefficient, rest = sums.primitive(rest)
    for factor, count in _factors(sums.bracket(rest)):
        content, part = sums.primitive(factor.terms)
        coefficient *= content**count
        for base, e in next(iter(part)) if len(part) == 1 else [(sums.bracket(part), 1)]:
            powers[base] = powers.get(base, 0) + e * count
    return coefficient, {base: e for base, e in powers.items() if e}


@lru_cache(maxsize=2**10)
def _factors(polynomial: Bracket) -> list[tuple[Bracket, int]]:
    terms = polynomial.terms
    bases = sorted({base for key in terms for base, _ in key}, key=sums.base_order)
    if (
        len(bases) > _FACTORED_BASES
        or len(terms) > _FACTORED_TERMS
        or any(e.denominator > 1 for key in terms for _, e in key)
        or not 1 < max(sum(e for _, e in key) for key in terms) <= _FACTORED_DEGREE
        or max(map(sums.bits, terms.values())) > _FACTORED_BITS
    ):
        return [(polynomial, 1)]
    polynomials = ring([f"x{k}" for k in range(len(bases))], ZZ)[0]
    sign, factors = polynomials(
        {tuple(int(dict(key).get(base, 0)) for base in bases): int(c) for key, c in terms.items()}
    ).factor_list()
    found = [(sums.bracket(sums.number(int(sign))), 1)]
    for factor, count in factors:
        part = {sums.monomial(dict(zip(bases, key, strict=True))): Fraction(int(c)) for key, c in factor.items()}
        found.append((sums.bracket(part), count))
    return found


def _divisors(key: Monomial) -> Monomial:
    return frozenset((base, e) for base, e in key if isinstance(base, Bracket) and e < 0)


def cancelled(terms: Terms) -> Terms:
    """An expanded sum, without the divisors that cancel when it is put over one denominator."""
    divisors = [base for key in terms for base, _ in _divisors(key)]
    if len(divisors) == len(set(divisors)):
        return terms
    try:
        coefficient, powers = factored(terms)
        if all(powers.get(base, 0) <= min(dict(key).get(base, 0) for key in terms) for base in divisors):
            return terms
        return sums.expanded(sums.scaled({sums.monomial(powers): Fraction(1)}, coefficient))
    except TooLargeError:
        return terms


def as_factor(terms: Terms) -> Terms:
    """A sum as one term, with a bracket if it needs one."""
    if len(terms) <= 1:
        return terms
    content, rest = sums.primitive(terms)
    return sums.scaled(sums.single(sums.bracket(rest)), content)


def over_divisors(terms: Terms) -> Terms:
    """An expanded sum, with the terms that have the same bracket as divisor written over it once."""
    groups: dict[Monomial, Terms] = {}
    for key, c in terms.items():
        divisors = _divisors(key)
        groups.setdefault(divisors, {})[key - divisors] = c
    whole = groups.pop(UNIT, {})
    fractions = (sums.unexpanded_product(as_factor(top), {bottom: Fraction(1)}) for bottom, top in groups.items())
    return sums.total((whole, *fractions))


def ratio_sides(terms: Terms) -> tuple[Terms, Terms] | None:
    """For a sum of logarithms and a rational, two products that compare as the sum does with zero."""
    if not any(terms) or any(key and sums.logarithm_base(key) is None for key in terms):
        return None
    unit = abs(sums.primitive(terms)[0])
    varying = {key: c for key, c in terms.items() if key and not isinstance(sums.logarithm_base(key), int)}
    if varying and max(map(abs, terms.values())) > _FACTORED_DEGREE**2 * unit:
        unit = abs(sums.primitive(varying)[0])  # roots of numbers are then the lesser evil
    top, bottom = (
        sums.exponential({key: side * c / unit for key, c in terms.items() if side * c > 0}) for side in (1, -1)
    )
    return {top: Fraction(1)}, {bottom: Fraction(1)}


def sides(gap: Terms) -> tuple[Terms, Terms]:
    """Two formulas that compare as the gap does with zero. A comparison of logarithms becomes one of products."""
    ratios = ratio_sides(gap)
    if ratios:
        with suppress(TooLargeError):
            top, bottom = map(sums.with_numbers_joined, ratios)
            if not sums.bare(top).keys() & sums.bare(bottom).keys():
                return top, bottom
            gap = sums.minus(sums.bare(top), sums.bare(bottom)) or gap  # t + 1 < 16 is t < 15
    gap = sums.scaled(gap, 1 / abs(sums.primitive(gap)[0]))
    return {key: c for key, c in gap.items() if c > 0}, {key: -c for key, c in gap.items() if c < 0}


def root_degree(terms: Terms) -> int:
    """A bound on the degree of the number field that holds all the roots in a sum."""
    degrees: dict[Base, int] = {}
    pending = [power for key in terms for power in key]
    while pending:
        base, e = pending.pop()
        if base not in degrees:
            pending += sums.inside(base)
        degrees[base] = math.lcm(degrees.get(base, 1), e.denominator)
    roots = [base.value for base in degrees if isinstance(base, Constant) and isinstance(base.value, CRootOf)]
    return math.prod([*degrees.values(), *(int(root.poly.degree()) for root in roots)])
