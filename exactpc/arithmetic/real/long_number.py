"""An exact number whose closed form is too long for SymPy to build, or too deep for it to evaluate."""

from __future__ import annotations

from collections.abc import Hashable
from functools import lru_cache
from typing import Protocol

import sympy
from mpmath import MPContext, mpf
from sympy.printing.printer import Printer


class _Source(Protocol):
    def fingerprint(self) -> str | tuple[Hashable, ...]: ...
    def evaluate(self, context: MPContext) -> mpf: ...
    def closed_form(self) -> sympy.Expr: ...


@lru_cache(maxsize=16)
def _context(bits: int) -> MPContext:
    context = MPContext()
    context.prec = bits
    return context


class LongNumber(sympy.AtomicExpr):  # type: ignore[misc]
    """It acts as a constant such as pi does: exact, and quick to evaluate to any precision. `doit` spells it out."""

    is_number = is_commutative = is_real = True

    def __new__(cls, value: _Source) -> LongNumber:
        number: LongNumber = super().__new__(cls)
        number.source = value
        return number

    def __reduce_ex__(self, protocol: object) -> tuple[object, ...]:
        return LongNumber, (self.source,)

    def _hashable_content(self) -> tuple[Hashable, ...]:
        key: str | tuple[Hashable, ...] = self.source.fingerprint()
        return (key,) if isinstance(key, str) else key

    def _eval_evalf(self, precision: int) -> sympy.Float:
        context = _context(precision + 16)
        return sympy.Float(self.source.evaluate(context), precision=precision)

    def doit(self, **hints: object) -> sympy.Expr:
        return self.source.closed_form()

    def _sympystr(self, printer: Printer) -> str:
        return f"LongNumber({self.evalf(12)}...)"

    _sympyrepr = _sympystr

    def _latex(self, printer: Printer) -> str:
        return rf"\left({sympy.latex(self.evalf(12))}\ldots\right)"
