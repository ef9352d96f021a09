"""Prove that an expression in radicals, their quotients and logarithms is zero.

It is multiplied out into monomials. Roots of pairwise coprime integers, none a perfect power, are linearly independent
over the rationals (Besicovitch), and stay so beside powers of e and times logarithms (Lindemann, Baker). So a true
zero cancels term by term. Any other function of a sum is an atom of its own, which can only miss a zero.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from fractions import Fraction
from typing import Any, TypeAlias

from exactpc import limits
from exactpc.arithmetic import factors, logarithms
from exactpc.arithmetic.logarithms import CONSTANT, Exact, terms_of

# Atoms with their exponents. An atom above CONSTANT is that integer, CONSTANT is e, and the rest are negative.
Monomial: TypeAlias = frozenset[tuple[int, Any]]
Polynomial: TypeAlias = dict[Monomial, Fraction]

_ONE: Monomial = frozenset()
_MOST_MATCHED_TERMS = 64


class TooManyTermsError(Exception):
    """Multiplying out would take too long."""


class Expansion:
    """The operations of one proof. `leaves` are all the exact values that will take part."""

    def __init__(self, leaves: Iterable[Exact]) -> None:
        large = {base for leaf in leaves for base in terms_of(leaf) if base >= factors.TRIAL_BOUND}
        coprime = factors.coprime_powers((base, 1) for base in large)
        self._roots = [factors.primitive_root(base)[0] for base in coprime]
        self._atoms: dict[Hashable, int] = {}
        self._divisors: dict[int, Polynomial] = {}
        self._logged: dict[frozenset[Monomial], list[Polynomial]] = defaultdict(list)
        self._work = 0

    def _atom(self, key: Hashable) -> int:
        return self._atoms.setdefault(key, -1 - len(self._atoms))

    def _coefficients(self, value: Exact) -> dict[int, Fraction]:
        found: dict[int, Fraction] = defaultdict(Fraction)
        for base, c in terms_of(value).items():
            small = base < factors.TRIAL_BOUND
            for root, count in [(base, 1)] if small else ((r, factors.remove(base, r)[1]) for r in self._roots):
                if count:
                    found[root] += Fraction(c * count, value.denominator)
        return {base: c for base, c in found.items() if c}

    def linear(self, value: Exact) -> Polynomial:
        return {
            _ONE if base == CONSTANT else frozenset({(self._atom(("log", base)), 1)}): c
            for base, c in self._coefficients(value).items()
        }

    def exp(self, exponent: Exact) -> Polynomial:
        return dict([_carried(self._coefficients(exponent), Fraction(1))])

    def opaque(self, function: Hashable, argument: Polynomial) -> Polynomial:
        return {frozenset({(self._atom((function, frozenset(argument.items()))), 1)}): Fraction(1)}

    def log(self, argument: Polynomial) -> Polynomial:
        """Arguments that differ by a radical factor share an atom."""
        alike = self._logged[frozenset(map(_without_radicals, argument))]
        for earlier in (earlier for earlier in alike if len(earlier) == len(argument) <= _MOST_MATCHED_TERMS):
            first, c = next(iter(earlier.items()))
            for monomial, d in argument.items():
                if _without_radicals(monomial) != _without_radicals(first):
                    continue
                factor = _times(monomial, d, frozenset((atom, -power) for atom, power in first), 1 / c)
                if all(argument.get(m) == x for m, x in (_times(*term, *factor) for term in earlier.items())) and (
                    (shift := self._log_of_radical(*factor)) is not None
                ):
                    return self.total([self.opaque("log", earlier), shift])
        alike.append(argument)
        return self.opaque("log", argument)

    def _log_of_radical(self, monomial: Monomial, coefficient: Fraction) -> Polynomial | None:
        """None unless it is positive and has only small primes, which are atoms in every proof."""
        if coefficient < 0:
            return None
        logs = [logarithms.log(coefficient), *(logarithms.log(Fraction(atom)) * x for atom, x in monomial)]
        are_small = all(base < factors.TRIAL_BOUND for value in logs for base in terms_of(value))
        return self.total(map(self.linear, logs)) if are_small else None

    def total(self, parts: Iterable[Polynomial]) -> Polynomial:
        found: Polynomial = defaultdict(Fraction)
        for part in parts:
            for monomial, c in part.items():
                found[monomial] += c
        return {monomial: c for monomial, c in found.items() if c}

    def product(self, first: Polynomial, second: Polynomial) -> Polynomial:
        self._work += len(first) * len(second)
        if self._work > limits.MAX_TIE_TERMS:
            raise TooManyTermsError
        return self.total(dict([_times(*left, *right)]) for left in first.items() for right in second.items())

    def inverse(self, divisor: Polynomial) -> Polynomial:
        if len(divisor) == 1:
            ((monomial, c),) = divisor.items()
            return dict([_carried({atom: -power for atom, power in monomial}, 1 / c)])
        return self.reciprocal_atom(divisor)

    def reciprocal_atom(self, divisor: Polynomial) -> Polynomial:
        """Equal divisors share one, so the ties that come from symmetry cancel before anything is multiplied out."""
        atom = self._atom(("inverse", frozenset(divisor.items())))
        self._divisors[atom] = divisor
        return {frozenset({(atom, 1)}): Fraction(1)}

    def is_zero(self, value: Polynomial) -> bool:
        """Clear the divisors, the latest first, since only a later one can hold an earlier."""
        for atom in sorted(self._divisors):
            by_power: dict[int, Polynomial] = defaultdict(dict)
            for monomial, c in value.items():
                power = dict(monomial).get(atom, 0)
                by_power[power][monomial - {(atom, power)}] = c
            if not by_power:
                break
            value = by_power[min(by_power)]
            for power in range(min(by_power) + 1, max(by_power) + 1):
                value = self.total([self.product(value, self._divisors[atom]), by_power[power]])
        return not value


def _without_radicals(monomial: Monomial) -> Monomial:
    return frozenset(item for item in monomial if item[0] <= CONSTANT)


def _times(left: Monomial, c: Fraction, right: Monomial, d: Fraction) -> tuple[Monomial, Fraction]:
    powers = dict(left)
    for atom, power in right:
        powers[atom] = powers[atom] + power if atom in powers else power
    return _carried(powers, c * d)


def _carried(powers: dict[int, Any], coefficient: Fraction) -> tuple[Monomial, Fraction]:
    """Move whole powers of integers into the coefficient."""
    for atom, power in powers.items():
        if atom > CONSTANT and (whole := power.numerator // power.denominator):
            coefficient *= Fraction(atom) ** whole
            powers[atom] = power - whole
    return frozenset(item for item in powers.items() if item[1]), coefficient
