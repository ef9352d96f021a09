"""The number of alternatives, as a claim sees it."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any, NoReturn

from exactpc.proving.algebra.polynomials import ONE, Polynomial
from exactpc.proving.exploring.cases import Case
from exactpc.proving.exploring.plain import Plain
from exactpc.proving.exploring.terms import Term

# The unknown that stands for n.
N = Polynomial.unknown(0)
OUTSIDE = "the claim is outside the class that can be proved for every size"


def outside(case: Case, action: str) -> NoReturn:
    case.escape(f"{OUTSIDE}: it {action}")


def whole_polynomial(value: object) -> Polynomial | None:
    """The value, if on a real matrix it would be one of Python's integers."""
    if type(value) is Size:
        return value._polynomial
    return Polynomial.constant(int(value)) if type(value) in (int, bool) else None  # type: ignore[call-overload]


def _closed(name: str, combine: Callable[[Polynomial, Polynomial], Polynomial]) -> Callable[..., Any]:
    def method(self: Size, other: object) -> Any:
        if (that := whole_polynomial(other)) is None:
            return getattr(Plain, name)(self, other)
        return Size(self._run, combine(self._polynomial, that))

    return method


def _unless_whole(name: str, action: str) -> Callable[..., Any]:
    def method(self: Size, other: object) -> Any:
        return getattr(Plain, name)(self, other) if whole_polynomial(other) is None else outside(self._run, action)

    return method


def _refuse(action: str) -> Callable[..., NoReturn]:
    return lambda self, *_: outside(self._run, action)


_TO_FLOAT = "divides whole numbers, which gives a float; write 2 * x / A.n for 2 / A.n * x, or Fraction(2) / A.n"


class Size(Plain):
    """A.n, or a polynomial in it with whole coefficients. It stands for a Python integer, and acts like one."""

    __slots__ = ("_polynomial", "_run")

    def __init__(self, case: Case, polynomial: Polynomial = N) -> None:
        Term.__init__(self, case, polynomial)
        self._run, self._polynomial = case, polynomial

    __add__ = __radd__ = _closed("__add__", operator.add)
    __mul__ = __rmul__ = _closed("__mul__", operator.mul)
    __sub__ = _closed("__sub__", operator.sub)
    __rsub__ = _closed("__rsub__", lambda mine, other: other - mine)
    __truediv__ = _unless_whole("__truediv__", _TO_FLOAT)
    __rtruediv__ = _unless_whole("__rtruediv__", _TO_FLOAT)

    def __neg__(self) -> Size:
        return Size(self._run, -self._polynomial)

    def __abs__(self) -> Size:
        return self if self >= 0 else -self

    def __pow__(self, other: Any) -> Any:
        if type(other) is int and other < 0:
            outside(self._run, _TO_FLOAT)
        power = Plain.__pow__(self, other)  # which refuses an exponent that is too large
        return Size(self._run, math.prod([self._polynomial] * other, start=ONE)) if type(other) is int else power

    def __rpow__(self, other: Any) -> Any:
        if whole_polynomial(other) is not None:
            outside(self._run, "raises a whole number to the power n")
        return Plain.__rpow__(self, other)

    __index__ = property(_refuse("needs n as a plain integer, as range(A.n), len(A) and most functions do"))
    __int__ = __float__ = __repr__ = __str__ = __format__ = _refuse("needs n as a plain number")
    __mod__ = __rmod__ = __floordiv__ = __rfloordiv__ = _refuse("divides n with a remainder")
