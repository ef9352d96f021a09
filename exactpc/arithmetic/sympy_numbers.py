"""SymPy's real numbers as exact values, so that they are compared by value and not by form."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache, partial
from typing import cast

import sympy
from flint import acb, arb, fmpz_poly
from sympy import Expr

from exactpc.arithmetic import functions
from exactpc.arithmetic.forms import as_value
from exactpc.arithmetic.real import balls, signs
from exactpc.arithmetic.real.long_number import LongNumber
from exactpc.arithmetic.real.value import Atom, Operation, Value
from exactpc.errors import LimitError

# Symbols for numbers that are known only to lie between two others.
Ranges = Mapping[Expr, tuple[Expr, Expr]]


class UnsupportedError(Exception):
    """The number has a part that is not real, or is made of other functions than roots, exp and log."""


def sign_of(number: Expr, ranges: Ranges | None = None) -> int | None:
    """-1, 0 or 1, whatever values in their ranges the symbols have. None if that cannot be established.

    >>> sign_of(sympy.sqrt(3 + 2 * sympy.sqrt(2)) - sympy.sqrt(2) - 1), sign_of(sympy.log(3) - 1)
    (0, 1)
    """
    try:
        return signs.known_sign(value_of(number, ranges))
    except (ZeroDivisionError, LimitError):
        return None


def value_of(number: Expr, ranges: Ranges | None = None) -> Value:
    """Raises ZeroDivisionError if the number is not finite, and LimitError if that cannot be told."""
    known: dict[Expr, Value] = {}

    def visit(part: Expr) -> Value:
        if part in known:
            return known[part]
        if ranges and part in ranges:
            known[part] = Atom(part, partial(_between, visit(ranges[part][0]), visit(ranges[part][1])))
        elif isinstance(part, _FUNCTIONS):
            known[part] = as_value(_applied(part, list(map(visit, part.args))))
        else:
            known[part] = _leaf(part)
        return known[part]

    return visit(number)


_FUNCTIONS = (sympy.Add, sympy.Mul, sympy.Pow, sympy.exp, sympy.log, sympy.Abs, sympy.Max, sympy.Min)


def _leaf(part: Expr) -> Value:
    if part.is_Rational:
        return Fraction(int(part.p), int(part.q))
    if part is sympy.E:
        return functions.exp(Fraction(1))
    if isinstance(part, LongNumber):
        return cast(Value, getattr(part.source, "value", part.source))
    if isinstance(part, sympy.AlgebraicNumber):
        return value_of(part.as_expr())
    if isinstance(part, sympy.CRootOf) and part.is_real:
        polynomial = tuple(int(c) for c in part.poly.all_coeffs())
        return Atom((polynomial, part.index), lambda bits: _real_roots(polynomial, bits)[part.index], polynomial)
    raise UnsupportedError


def _applied(part: Expr, operands: list[Value]) -> Value | float:
    first, last = operands[0], operands[-1]
    if part.is_Add or part.is_Mul:
        return functions.total(operands) if part.is_Add else functions.product(operands)
    if isinstance(part, sympy.exp):
        return functions.exp(first)
    if isinstance(part, sympy.Abs):
        side = signs.known_sign(first)
        return Operation("abs", operands) if side is None else first * side
    if isinstance(part, sympy.Max):
        return Operation("max", operands)
    if isinstance(part, sympy.Min):
        return -Operation("max", [-x for x in operands])
    if part.is_Pow and part.exp.is_Integer:
        return functions.power(first, last)
    side = signs.sign(first)
    if side < 0 or (len(operands) > 1 and not part.is_Pow):
        raise UnsupportedError
    if side > 0:
        return functions.power(first, last) if part.is_Pow else functions.log(first)
    if part.is_Pow and last > 0:
        return Fraction(0)
    raise ZeroDivisionError


def _between(low: Value, high: Value, bits: int) -> arb:
    return balls.enclose(low, bits).union(balls.enclose(high, bits))


@lru_cache(maxsize=256)
def _real_roots(polynomial: tuple[int, ...], bits: int) -> list[arb]:
    """From the least, as CRootOf counts them. FLINT certifies which roots are real."""
    with balls.precision(bits):
        roots = cast(list[tuple[acb, int]], fmpz_poly(list(polynomial[::-1])).complex_roots())
        return sorted((root.real for root, _ in roots if root.imag.is_zero()), key=balls.middle)
