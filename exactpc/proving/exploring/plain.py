"""Unknowns that stand for Python's own numbers, where an entry stands for one of SymPy's."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from exactpc.proving.exploring.terms import Term


def _is_plain(value: object) -> bool:
    return type(value) in (int, bool, Fraction, float) or issubclass(type(value), Plain)


def _plain(operate: Any) -> Callable[..., Any]:
    def method(self: Plain, *others: object) -> Any:
        return operate(self, *others)._recast(Plain if all(map(_is_plain, others)) else Term)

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
    __truediv__, __rtruediv__ = _plain(Term.__truediv__), _plain(Term.__rtruediv__)
    __pow__ = _plain(Term.__pow__)
    __rpow__ = _plain(lambda x, base: Term.__pow__(x._operand(base), x))
    __gt__ = _ordering("__gt__", Term._exceeds)
    __lt__ = _ordering("__lt__", Term._is_exceeded_by)
    __le__ = _ordering("__le__", lambda x, y: not x._exceeds(y))
    __ge__ = _ordering("__ge__", lambda x, y: not x._is_exceeded_by(y))
