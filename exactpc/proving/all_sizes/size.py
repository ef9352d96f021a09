"""The number of alternatives, as a claim sees it."""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NoReturn

from exactpc.proving.cases import Case
from exactpc.proving.polynomials import Polynomial
from exactpc.proving.terms import Term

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


def _is_plain(value: object) -> bool:
    return type(value) in (int, bool, Fraction, float) or issubclass(type(value), Plain)


def recast(term: Any, kind: type[Term]) -> Term:
    """The same number, to act as that kind does."""
    same = kind(term._case, term._top, term._bottom)
    same._square, same._log, same._working = term._square, term._log, term._working
    return same


def _plain(operate: Callable[..., Term]) -> Callable[..., Any]:
    def method(self: Plain, *others: object) -> Any:
        return recast(operate(self, *others), Plain if all(map(_is_plain, others)) else Term)

    return method


def _ordering(name: str, holds: Callable[[Term, object], bool]) -> Callable[..., Any]:
    def method(self: Plain, other: object) -> Any:
        return holds(self, other) if _is_plain(other) else getattr(Term, name)(self, other)

    return method


class Plain(Term):
    """Made of A.n and Python's numbers alone. On a real matrix it is one of those, and is ordered into a bool."""

    __slots__ = ()

    __add__, __radd__, __sub__, __rsub__ = map(_plain, (Term.__add__, Term.__radd__, Term.__sub__, Term.__rsub__))
    __mul__, __rmul__, __neg__, __abs__ = map(_plain, (Term.__mul__, Term.__rmul__, Term.__neg__, Term.__abs__))
    __truediv__, __rtruediv__ = map(_plain, (Term.__truediv__, Term.__rtruediv__))
    __pow__ = _plain(Term.__pow__)
    __rpow__ = _plain(lambda x, base: Term.__pow__(x._operand(base), x))
    __gt__ = _ordering("__gt__", Term._exceeds)
    __lt__ = _ordering("__lt__", Term._is_exceeded_by)
    __le__ = _ordering("__le__", lambda x, y: not x._exceeds(y))
    __ge__ = _ordering("__ge__", lambda x, y: not x._is_exceeded_by(y))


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
        power = Plain.__pow__(self, other)
        return Size(self._run, power._top) if type(other) is int else power

    def __rpow__(self, other: Any) -> Any:
        if whole_polynomial(other) is not None:
            outside(self._run, "raises a whole number to the power n")
        return Plain.__rpow__(self, other)

    __index__ = property(_refuse("needs n as a plain integer, as range(A.n), len(A) and most functions do"))
    __int__ = __float__ = __repr__ = __str__ = __format__ = _refuse("needs n as a plain number")
    __mod__ = __rmod__ = __floordiv__ = __rfloordiv__ = _refuse("divides n with a remainder")
