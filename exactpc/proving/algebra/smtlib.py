"""Formulas in SMT-LIB 2, for the solver and for the scripts that record what a verdict rests on."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from exactpc.proving.algebra.facts import Clause, Fact
from exactpc.proving.algebra.polynomials import Polynomial

_WORD = re.compile(r"[A-Za-z_][\w.!]*")
_BUILT_IN = {"and", "or", "not", "ite", "let", "true", "false", "distinct", "xor"}


class Obligation(NamedTuple):
    """Formulas that cannot all hold, if the proof is right. Each name in them is a real unknown.

    `lemmas` are further formulas that are always true, each after the reason why.
    """

    note: str
    formulas: tuple[str, ...]
    lemmas: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Script:
    """It asks whether any obligation can be met: unsat for a proof, and sat for a refutation.

    `notes` say what the unknowns mean and what is taken on trust.
    """

    notes: tuple[str, ...]
    obligations: tuple[Obligation, ...]


def names_in(formulas: Iterable[str]) -> set[str]:
    return {name for text in formulas for name in _WORD.findall(text)} - _BUILT_IN


def declarations(names: Iterable[str]) -> list[str]:
    return [f"(declare-const {name} Real)" for name in sorted(names, key=lambda name: (len(name), name))]


def _joined(operator: str, parts: Iterable[str], empty: str) -> str:
    parts = list(parts)
    return f"({operator} {' '.join(parts)})" if len(parts) > 1 else parts[0] if parts else empty


def all_of(formulas: Iterable[str]) -> str:
    return _joined("and", formulas, "true")


def any_of(formulas: Iterable[str]) -> str:
    return _joined("or", formulas, "false")


def number(value: Fraction | int) -> str:
    """A fraction is written (/ (- 1) 3), since QF_LRA allows only that form as a coefficient."""
    top = f"(- {-value.numerator})" if value < 0 else str(value.numerator)
    return top if value.denominator == 1 else f"(/ {top} {value.denominator})"


def expression(polynomial: Polynomial, *, flat: bool = False) -> str:
    """The polynomial, with unknown k named xk. If `flat`, a product of unknowns is one name."""
    terms = []
    for monomial, c in polynomial.terms:
        coefficient = c if polynomial.denominator == 1 else Fraction(c, polynomial.denominator)
        names = [f"x{k}" for k in monomial]
        factors = ["_".join(names)] if flat and names else names
        terms.append(_joined("*", factors if coefficient == 1 else [number(coefficient), *factors], "1"))
    return _joined("+", terms, "0")


def _literal(fact: Fact, flat: bool) -> str:
    (polynomial, relation), holds = fact
    operator = (">" if holds else "<=") if relation == ">" else ("=" if holds else "distinct")
    return f"({operator} {expression(polynomial, flat=flat)} 0)"


def formula(clauses: Iterable[Clause], *, flat: bool = False) -> str:
    return all_of(any_of(_literal(fact, flat) for fact in clause) for clause in clauses)
