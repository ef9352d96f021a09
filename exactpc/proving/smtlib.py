"""What a verdict rests on, as one script in SMT-LIB 2 that any solver can recheck."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from exactpc.errors import printable
from exactpc.proving.polynomials import Polynomial

_WORD = re.compile(r"[A-Za-z_][\w.!]*")
_BUILT_IN = {"and", "or", "not", "ite", "let", "true", "false", "distinct", "xor"}


class Obligation(NamedTuple):
    """Formulas that cannot all hold, if the proof is right. Each name in them is a real unknown."""

    note: str
    formulas: tuple[str, ...]


@dataclass(frozen=True)
class Script:
    """It asks whether any obligation can be met: unsat for a proof, and sat for a refutation.

    `notes` say what the unknowns mean and what is taken on trust.
    """

    notes: tuple[str, ...]
    obligations: tuple[Obligation, ...]

    def text(self, status: str) -> str:
        names = {name for _, formulas in self.obligations for f in formulas for name in _WORD.findall(f)} - _BUILT_IN
        lines = [*map(_comment, self.notes), "(set-info :smt-lib-version 2.6)", "(set-logic QF_NRA)"]
        lines.append(f"(set-info :status {status})")
        lines += [f"(declare-const {name} Real)" for name in sorted(names, key=lambda name: (len(name), name))]
        for k, (note, formulas) in enumerate(self.obligations, 1):
            lines += [_comment(note), f"(define-fun obligation{k} () Bool {all_of(formulas)})"]
        lines.append(f"(assert {any_of(f'obligation{k + 1}' for k in range(len(self.obligations)))})")
        return "\n".join([*lines, "(check-sat)", ""])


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


def expression(polynomial: Polynomial) -> str:
    """The polynomial, with unknown k named xk."""
    terms = []
    for monomial, c in polynomial.terms:
        coefficient = Fraction(c, polynomial.denominator)
        factors = [] if coefficient == 1 else [number(coefficient)]
        terms.append(_joined("*", [*factors, *(f"x{k}" for k in monomial)], "1"))
    return _joined("+", terms, "0")
