"""Polynomials with rational coefficients in Coq terms, their atoms. An atom that is not 0 may have a negative power."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from exactpc.errors import ExportError
from exactpc.proving.export.reasoning.syntax import CoqTerm, joined, make, number, raised

AtomPowers: TypeAlias = tuple[tuple[CoqTerm, int], ...]
_MOST_PRODUCTS = 100_000


def monomial(factors: Iterable[tuple[CoqTerm, int]]) -> AtomPowers:
    powers: dict[CoqTerm, int] = {}
    for atom, power in factors:
        powers[atom] = powers.get(atom, 0) + power
    return tuple(sorted(((atom, power) for atom, power in powers.items() if power), key=lambda pair: pair[0].text))


def monomial_term(factors: AtomPowers) -> CoqTerm:
    return joined("*", [raised(atom, power) for atom, power in factors])


def monomial_order(factors: AtomPowers) -> tuple[int, list[str]]:
    """Higher degrees first. Multiplying two monomials without negative powers by a third keeps their order."""
    return -sum(power for _, power in factors), [atom.text for atom, power in factors for _ in range(abs(power))]


@dataclass(frozen=True)
class AtomPolynomial:
    """Its monomials are sorted, and no coefficient is 0. Build it with `polynomial`."""

    items: tuple[tuple[AtomPowers, Fraction], ...]

    def __iter__(self) -> Iterator[tuple[AtomPowers, Fraction]]:
        return iter(self.items)

    def __len__(self) -> int:
        return len(self.items)

    def __add__(self, other: AtomPolynomial) -> AtomPolynomial:
        return polynomial([*self, *other])

    def __mul__(self, other: AtomPolynomial) -> AtomPolynomial:
        if len(self) * len(other) > _MOST_PRODUCTS:
            raise ExportError("A product in the proof has too many terms to be multiplied out for Coq.")
        return polynomial((monomial(x + y), a * b) for x, a in self for y, b in other)

    def __pow__(self, exponent: int) -> AtomPolynomial:
        return math.prod([self] * exponent, start=constant(1))

    def scaled(self, factor: Fraction | int, factors: AtomPowers = ()) -> AtomPolynomial:
        return polynomial((monomial(x + factors), a * factor) for x, a in self)

    @property
    def atoms(self) -> list[CoqTerm]:
        return list(dict.fromkeys(atom for factors, _ in self for atom, _ in factors))

    @property
    def divisors(self) -> list[CoqTerm]:
        return list(dict.fromkeys(atom for factors, _ in self for atom, power in factors if power < 0))

    @property
    def value(self) -> Fraction | None:
        """The polynomial as a number, if it is one."""
        return None if any(factors for factors, _ in self) else sum((a for _, a in self), Fraction(0))

    @property
    def is_atom(self) -> bool:
        return len(self) == 1 and self.items[0][1] == 1 and [power for _, power in self.items[0][0]] == [1]

    def primitive(self) -> tuple[Fraction, AtomPowers, AtomPolynomial]:
        """A number, a monomial, and the rest: coprime whole coefficients, the first positive, and no common atom."""
        numbers = [a for _, a in self]
        size = Fraction(math.gcd(*(a.numerator for a in numbers)), math.lcm(*(a.denominator for a in numbers)))
        common = monomial((atom, min(dict(factors).get(atom, 0) for factors, _ in self)) for atom in self.atoms)
        rest = self.scaled(1 / size, tuple((atom, -power) for atom, power in common))
        return (size, common, rest) if rest.items[0][1] > 0 else (-size, common, rest.scaled(-1))

    @cached_property
    def term(self) -> CoqTerm:
        summands: list[CoqTerm] = []
        for factors, a in self:
            size = abs(a) if summands else a
            part = monomial_term(factors) if size == 1 else number(size)
            part = make("*", part, monomial_term(factors)) if factors and size != 1 else part
            summands.append(part if size == a else make("minus", part))
        return joined("+", summands)


def polynomial(items: Iterable[tuple[AtomPowers, Fraction]]) -> AtomPolynomial:
    sums: dict[AtomPowers, Fraction] = {}
    for factors, a in items:
        sums[factors] = sums[factors] + a if factors in sums else a
    kept = [(factors, a) for factors, a in sums.items() if a]
    if len(kept) > 1:
        kept.sort(key=lambda item: (monomial_order(item[0]), [power for _, power in item[0]]))
    return AtomPolynomial(tuple(kept))


def constant(value: Fraction | int) -> AtomPolynomial:
    return polynomial([((), Fraction(value))])


def of_monomial(factors: AtomPowers) -> AtomPolynomial:
    return polynomial([(factors, Fraction(1))])


def of_atom(atom: CoqTerm, power: int = 1) -> AtomPolynomial:
    return of_monomial(((atom, power),))


def written_out(term: CoqTerm) -> AtomPolynomial:
    """The term as `lra` sees it: sums, products and powers are multiplied out, and all else is an atom."""
    parts = term.parts
    if term.head == "number":
        return constant(term.value)
    if term.head == "+":
        return polynomial(item for part in parts for item in written_out(part))
    if term.head == "*":
        return math.prod(map(written_out, parts), start=constant(1))
    if term.head in ("minus", "opp"):
        return written_out(parts[0]).scaled(-1)
    return written_out(parts[0]) ** int(term.value) if term.head == "^" else of_atom(term)


def _cancelled(factors: AtomPowers) -> AtomPolynomial | None:
    """The monomial with a sum that divides it cancelled against its leading term, or split from another divisor."""
    powers = dict(factors)
    divisors = [atom for atom, power in factors if power < 0]
    for divisor in (atom for atom in divisors if atom.head == "+"):
        (lead, size), *others = written_out(divisor)
        rest, cancelled = polynomial(others), of_monomial(monomial((*factors, (divisor, 1))))
        if all(powers.get(atom, 0) >= power for atom, power in lead):
            return (cancelled + rest.scaled(-1, factors)).scaled(1 / size, tuple((x, -k) for x, k in lead))
        for other in divisors:
            share = size / written_out(other).items[0][1]
            gap = (written_out(divisor) + written_out(other).scaled(-share)).value
            if gap:
                return (cancelled + of_monomial(monomial((*factors, (other, 1)))).scaled(-share)).scaled(1 / gap)
    return None


def in_partial_fractions(value: AtomPolynomial) -> AtomPolynomial:
    """The same value, in which no monomial can be cancelled. This makes rational functions of n unique."""
    while any(atom.head == "+" for atom in value.divisors):
        parts = [(_cancelled(factors), factors, a) for factors, a in value]
        if all(part is None for part, _, _ in parts):
            break
        value = polynomial(item for part, factors, a in parts for item in (part or of_monomial(factors)).scaled(a))
    return value
