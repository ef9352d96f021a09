"""Normal forms as data: sums of monomials, whose coefficients and exponents are rational functions of n.

An atom of a monomial is a term that the normal form does not take apart:

- an entry with its positions in order, a scalar, an eigenvalue or an entry of an eigenvector;
- `exp` of one monomial, `log` of an atom, and `abs` of a form;
- a total that does not factor, and a largest value;
- a switch, which is 1 where its condition holds and otherwise 0. The switch for i == j is called a delta;
- a base: a prime, n, or a sum of monomials, under a root or as a divisor;
- a quotient, a power or a logarithm that is not known to have a value.

An exponent is negative only if its atom is known not to be zero, and not whole only if it is known not to be negative.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from typing import TypeAlias

from exactpc.proving.every_size.coefficients import Coefficient, coefficient_term, plain
from exactpc.proving.statements import building
from exactpc.proving.statements.terms import (
    ONE,
    ZERO,
    At,
    Binder,
    Const,
    Element,
    Expr,
    MatrixVar,
    N,
    Op,
    Position,
    ScalarVar,
    SizeVar,
)

Monomial: TypeAlias = tuple[tuple[Expr, Coefficient], ...]

_LONGEST_KEY = 120
_FIRST_SPARE = 1000


@lru_cache(1 << 16)
def key(term: Expr) -> str:
    """Orders terms in the same way in every run. Named positions come first, and bound ones last."""
    match term:
        case At(index):
            return f"@{index < 0:d}{abs(index):04}"
        case Position(name):
            return f"p{name >= 0:d}{abs(name):012}"
        case Const(value):
            text = f"#{value.numerator:x}/{value.denominator:x}"
        case ScalarVar(name) | MatrixVar(name):
            text = f"${name}"
        case _:
            head = term.operator if isinstance(term, Op) else type(term).__name__
            head += f"{term.aggregate}{term.increasing:d}" if isinstance(term, Binder) else ""
            text = f"{head}({','.join(map(key, (*term.bound, *term.parts)))})"
    return text if len(text) <= _LONGEST_KEY else text[:40] + hashlib.sha256(text.encode()).hexdigest()[:32]


@lru_cache(1 << 14)
def monomial_key(monomial: Monomial) -> tuple[tuple[str, str], ...]:
    return tuple((key(atom), str(exponent)) for atom, exponent in monomial)


def spare(count: int, taken: Iterable[Expr]) -> list[Position]:
    """Positions to stand for bound ones. The same few are used again and again, so that results can be remembered."""
    used = set(taken)
    names = (Position(_FIRST_SPARE + k) for k in range(count + len(used)))
    return [name for name in names if name not in used][:count]


def switch(condition: Expr) -> Expr:
    return Op("if", (condition, ONE, ZERO))


def operator_of(atom: Expr) -> str | None:
    return atom.operator if type(atom) is Op else atom.aggregate if type(atom) is Binder else None


def is_base(atom: Expr) -> bool:
    return atom is N or type(atom) is Const or operator_of(atom) == "+"


def delta_of(atom: Expr) -> tuple[Expr, ...]:
    """The two positions of a delta, in order. Any other atom has none."""
    if type(atom) is Op and atom.operator == "if":
        condition = atom.operands[0]
        if operator_of(condition) == "==" and condition.parts[0].sort == "position":
            return condition.parts
    return ()


def is_count(exponent: Coefficient) -> bool:
    return type(exponent) is int and exponent > 0


def is_even(exponent: Coefficient) -> bool:
    return type(exponent) is int and exponent % 2 == 0


def free_in(monomial: Monomial) -> frozenset[Position]:
    return frozenset[Position]().union(*(atom.free for atom, _ in monomial))


@lru_cache(1 << 14)
def monomial_term(monomial: Monomial, coefficient: Coefficient = 1) -> Expr:
    def written(atom: Expr, exponent: Coefficient) -> Expr:
        if operator_of(atom) == "exp":
            return Op("exp", (building.multiply(coefficient_term(exponent), atom.parts[0]),))
        return atom if exponent == 1 else Op("**", (atom, coefficient_term(exponent)))

    return building.multiply(coefficient_term(coefficient), *(written(atom, exponent) for atom, exponent in monomial))


class Form:
    """A sum of monomials. To multiply two, use an `Algebra`, since the result depends on what is known."""

    def __init__(self, terms: Iterable[tuple[Monomial, Coefficient]] = ()) -> None:
        found: dict[Monomial, Coefficient] = {}
        for monomial, c in terms:
            found[monomial] = found[monomial] + c if monomial in found else c
        self.terms = {monomial: plain(c) for monomial, c in found.items() if c != 0}

    @staticmethod
    def constant(value: Coefficient) -> Form:
        return Form([((), value)])

    @staticmethod
    def atom(atom: Expr) -> Form:
        return Form([(((atom, 1),), 1)])

    @staticmethod
    def sum(forms: Iterable[Form]) -> Form:
        return Form(term for form in forms for term in form)

    def __iter__(self) -> Iterator[tuple[Monomial, Coefficient]]:
        return iter(self.terms.items())

    def __len__(self) -> int:
        return len(self.terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Form) and self.terms == other.terms

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(frozenset(self.terms))

    def __add__(self, other: Form) -> Form:
        return Form([*self, *other])

    def __sub__(self, other: Form) -> Form:
        return self + -other

    def __neg__(self) -> Form:
        return Form((monomial, -c) for monomial, c in self)

    def scaled(self, factor: Coefficient) -> Form:
        return self if factor == 1 else Form((monomial, c * factor) for monomial, c in self)

    @property
    def value(self) -> Coefficient | None:
        """The form as a function of n alone, if it is one."""
        return None if self.terms.keys() - {()} else self.terms.get((), 0)

    @cached_property
    def ordered(self) -> list[tuple[Monomial, Coefficient]]:
        return sorted(self, key=lambda term: monomial_key(term[0]))

    @cached_property
    def atoms(self) -> list[Expr]:
        return sorted({atom for monomial in self.terms for atom, _ in monomial}, key=key)

    @cached_property
    def free(self) -> frozenset[Position]:
        return frozenset[Position]().union(*(atom.free for atom in self.atoms))

    @cached_property
    def term(self) -> Expr:
        terms = tuple(monomial_term(monomial, c) for monomial, c in self.ordered)
        return Op("+", terms) if len(terms) > 1 else terms[0] if terms else ZERO


NOTHING, UNIT = Form(), Form.constant(1)


def lone(monomial: Monomial) -> Form:
    return Form([(monomial, 1)])


def named_in(*terms: Expr) -> list[Expr]:
    """The positions that the terms are about, the latest first."""
    named = {part for part in building.subterms(*terms) if isinstance(part, At)}
    free = {position for term in terms for position in term.free}
    return [*sorted(free, key=key, reverse=True), *sorted(named, key=key)]


def is_about_scalars(term: Expr) -> bool:
    """Tell whether it depends on no matrix and no position."""
    return all(isinstance(part, ScalarVar | SizeVar | Const | Op) for part in building.subterms(term))


def mentions(term: Expr, matrix: Expr) -> bool:
    return any(isinstance(part, Element) and part.matrix is matrix for part in building.subterms(term))
