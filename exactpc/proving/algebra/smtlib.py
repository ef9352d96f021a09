"""What a verdict rests on, as one script in SMT-LIB 2 that any solver can recheck."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from exactpc.errors import printable
from exactpc.proving.algebra.facts import Clause, Fact
from exactpc.proving.algebra.polynomials import Polynomial

_WORD = re.compile(r"[A-Za-z_][\w.!]*")
_NUMBER = re.compile(r"\(- (?:\d+|\(/ \d+ \d+\))\)|\(/ \d+ \d+\)|(?<= )\d+(?=[ )])")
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

    def text(self, status: str) -> str:
        defined: dict[str, str] = {}
        body: list[str] = []

        def named(formula: str, prefix: str, *comments: str) -> str:
            """Many obligations share a formula, so each is written once."""
            if formula not in defined:
                defined[formula] = f"{prefix}{len(defined) + 1}"
                body.extend([*comments, f"(define-fun {defined[formula]} () Bool {formula})"])
            return defined[formula]

        for k, (note, formulas, lemmas) in enumerate(self.obligations, 1):
            parts = [named(formula, "fact") for formula in formulas]
            parts += [named(formula, "lemma", _comment(f"Lemma: {reason}")) for reason, formula in lemmas]
            body += [_comment(note), f"(define-fun obligation{k} () Bool {all_of(parts)})"]
        lines = [*map(_comment, (f"The expected answer is {status}.", *self.notes)), "(set-info :smt-lib-version 2.6)"]
        lines.append(f"(set-logic {'QF_LRA' if all(map(_is_linear, defined)) else 'QF_NRA'})")
        lines += [*declarations(names_in(defined)), *body]
        lines.append(f"(assert {any_of(f'obligation{k + 1}' for k in range(len(self.obligations)))})")
        return "\n".join([*lines, "(check-sat)", ""])


def _is_linear(formula: str) -> bool:
    """Tell whether each product is a number times an unknown. Solvers are far quicker if they are told so."""
    text = _NUMBER.sub("#", formula)
    return text.count("(* ") == len(re.findall(r"\(\* # [\w.!]+\)", text)) and "(/ " not in text


def names_in(formulas: Iterable[str]) -> set[str]:
    return {name for text in formulas for name in _WORD.findall(text)} - _BUILT_IN


def declarations(names: Iterable[str]) -> list[str]:
    return [f"(declare-const {name} Real)" for name in sorted(names, key=lambda name: (len(name), name))]


def _comment(text: str) -> str:
    return f"; {printable(text)}"


def _joined(operator: str, parts: Iterable[str], empty: str) -> str:
    parts = list(parts)
    return f"({operator} {' '.join(parts)})" if len(parts) > 1 else parts[0] if parts else empty


def all_of(formulas: Iterable[str]) -> str:
    return _joined("and", formulas, "true")


def any_of(formulas: Iterable[str]) -> str:
    return _joined("or", formulas, "false")


def number(value: Fraction | int) -> str:
    size = str(abs(value.numerator)) if value.denominator == 1 else f"(/ {abs(value.numerator)} {value.denominator})"
    return f"(- {size})" if value < 0 else size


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
