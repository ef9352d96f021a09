"""Statements about unknowns: the outcome of one comparison, and lemmas made of such outcomes."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Literal, NamedTuple

from exactpc.proving.algebra.polynomials import Polynomial


class Condition(NamedTuple):
    """polynomial > 0, or polynomial == 0."""

    polynomial: Polynomial
    relation: Literal[">", "=="]

    def holds_for(self, value: Fraction | float) -> bool:
        return value > 0 if self.relation == ">" else value == 0


Fact = tuple[Condition, bool]
# At least one of these holds.
Clause = tuple[Fact, ...]
Squares = tuple[tuple[Fraction, Polynomial], ...]


class Lemma(NamedTuple):
    """Clauses that are true at every point, given what the derived unknowns mean.

    `identity` is a polynomial and the weighted squares that add up to it, if the lemma rests on that.
    """

    reason: str
    clauses: tuple[Clause, ...]
    identity: tuple[Polynomial, Squares] | None = None

    def polynomials(self) -> Iterator[Polynomial]:
        return (condition.polynomial for clause in self.clauses for condition, _ in clause)


def positive(polynomial: Polynomial) -> Fact:
    return Condition(polynomial.primitive(), ">"), True


def nonnegative(polynomial: Polynomial) -> Fact:
    return Condition(-polynomial.primitive(), ">"), False


def zero(polynomial: Polynomial) -> Fact:
    return Condition(polynomial.primitive(), "=="), True


def negated(fact: Fact) -> Fact:
    return fact[0], not fact[1]


def each(facts: Iterable[Fact]) -> tuple[Clause, ...]:
    return tuple((fact,) for fact in facts)


def equivalent(first: Fact, second: Fact) -> tuple[Clause, ...]:
    return (negated(first), second), (first, negated(second))


def same_sign(first: Polynomial, second: Polynomial) -> tuple[Clause, ...]:
    return equivalent(positive(first), positive(second)) + equivalent(positive(-first), positive(-second))


def polynomials_of(facts: Iterable[Fact]) -> list[Polynomial]:
    return [condition.polynomial for condition, _ in facts]


def equations(facts: Iterable[Fact]) -> list[Polynomial]:
    """The polynomials that the facts set to zero, directly or by bounding them on both sides."""
    facts = list(facts)
    bounded = {condition.polynomial for condition, holds in facts if condition.relation == ">" and not holds}
    return [
        polynomial
        for (polynomial, relation), holds in facts
        if (holds if relation == "==" else not holds and -polynomial in bounded)
    ]
