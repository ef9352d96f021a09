"""Intervals around formulas that have no symbol, or around their values at one arbitrary point."""

import zlib
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import mpmath
import sympy

from exactpc.arithmetic.expressions.intervals import enclose
from exactpc.arithmetic.symbolic.terms import Base, Bracket, Constant, Exp, Exponent, Log, Monomial, Terms, Variable

_DOUBLINGS = 8
_LARGEST_EXPONENT = 10**12


@lru_cache(maxsize=32)
def _context(precision: int) -> Any:
    context = type(mpmath.iv)()
    context.prec = precision
    return context


def enclosures(terms: Terms, precision: int = 100) -> Iterator[Any]:
    """Ever narrower intervals, up to a precision at which the value is in all likelihood zero."""
    for doublings in range(_DOUBLINGS):
        try:
            yield _sum(terms, _context(precision << doublings))
        except mpmath.libmp.ComplexResult:  # the interval of a small positive base still reaches below zero
            continue
        except OverflowError:
            return


def _rational(value: Exponent, context: Any) -> Any:
    return context.mpf(value.numerator) / value.denominator


def _sum(terms: Terms, context: Any) -> Any:
    return sum((_rational(c, context) * _product(key, context) for key, c in terms.items()), context.mpf(0))


def _product(key: Monomial, context: Any) -> Any:
    result = context.mpf(1)
    for base, e in key:
        if isinstance(base, Exp):
            result *= _exp(_rational(e, context) * _product(base.exponent, context), context)
        elif e.denominator == 1:
            result *= _base(base, context) ** int(e)
        else:
            result *= context.exp(_rational(e, context) * context.ln(_base(base, context)))
    return result


def _exp(exponent: Any, context: Any) -> Any:
    if abs(exponent).b > _LARGEST_EXPONENT:
        raise OverflowError
    return context.exp(exponent)


def _base(base: Base, context: Any) -> Any:
    if isinstance(base, Variable):
        size = context.mpf(2**32 + zlib.crc32(base.symbol.name.encode(errors="replace"))) / 2**32
        return -size if base.symbol.is_positive is False else size
    if isinstance(base, Log):
        return context.ln(_base(base.base, context))
    if isinstance(base, Bracket):
        return _sum(base.terms, context)
    if isinstance(base, Constant) and isinstance(base.value, sympy.CRootOf):  # SymPy's own evalf only bisects
        return context.make_mpf(enclose(base.value, context.prec, {}))
    if isinstance(base, Constant):
        near = context.mpf(str(base.value.evalf(context.dps + 10, strict=True)))
        return near * (1 + context.mpf([-1, 1]) / 2**context.prec)
    return context.mpf(base)


def may_be_zero(terms: Terms) -> bool:
    """A quick look, which rules out nearly every formula that is not zero for all values of its symbols."""
    return 0 in next(enclosures(terms), [0])


def sign(terms: Terms) -> int | None:
    """The sign, unless the value cannot be told from zero."""
    for interval in enclosures(terms):
        if 0 not in interval:
            return 1 if interval.a > 0 else -1
    return None


def evaluate(terms: Terms, context: Any) -> Any:
    """The value at the precision of an mpmath context."""
    for interval in enclosures(terms, context.prec + 20):
        if 0 not in interval and interval.delta.b < abs(interval).a / 2**context.prec:
            return context.mpf(interval.mid)
    return context.zero
