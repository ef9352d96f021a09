"""An exact number whose closed form is too long for SymPy to build, or too deep for it to evaluate."""

from __future__ import annotations

from collections.abc import Callable, Hashable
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
        return type(self), (self.source,)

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

    def _pythoncode(self, printer: Printer) -> str:
        return str(printer.doprint(self.evalf(50)))

    _numpycode = _mpmathcode = _pythoncode  # for lambdify


def _by_value(name: str) -> Callable[[LongEntry, object], sympy.Expr]:
    def operator(self: LongEntry, other: object) -> sympy.Expr:
        found = self.source.operated(name, other)
        return getattr(LongNumber, name)(self, other) if found is None else found

    return operator


class LongEntry(LongNumber):
    """A sum of logarithms, or its exp. Its operators cancel what SymPy would cancel if it were spelt out."""

    _op_priority = 10.005  # above SymPy's numbers, and below its matrices

    __add__, __sub__, __mul__, __truediv__ = map(_by_value, ("__add__", "__sub__", "__mul__", "__truediv__"))
    __radd__, __rsub__, __rmul__, __rtruediv__ = map(_by_value, ("__radd__", "__rsub__", "__rmul__", "__rtruediv__"))
    __pow__ = _by_value("__pow__")

    def __neg__(self) -> sympy.Expr:
        return self * -1


class LongRational(sympy.Rational):  # type: ignore[misc]
    """A Rational with more digits than Python will print. It shows its first few."""

    def __hash__(self) -> int:
        return hash(sympy.Rational(self.p, self.q))

    def _sympystr(self, printer: Printer) -> str:
        return f"Rational({self.evalf(12)}...)"

    _latex = LongNumber._latex
