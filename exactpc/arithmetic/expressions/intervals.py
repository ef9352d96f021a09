"""Rigorous intervals around SymPy's real numbers, with every rounding directed outwards."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any, TypeAlias

import sympy
from mpmath import libmp

# A pair of mpmath's raw numbers. Its low-level functions take the precision as an argument and touch no global state.
Interval: TypeAlias = tuple[Any, Any]
# The numbers that some symbols stand for are known only to lie between two others.
Ranges: TypeAlias = Mapping[Any, tuple[Any, Any]]

_FIRST_ROOT_BITS = 24


class UnsupportedError(Exception):
    """The expression has a part that is not real, or not known here."""


class NearZeroError(Exception):
    """The argument of a root, a logarithm or a division cannot be told from zero at this precision."""

    def __init__(self, argument: Any) -> None:
        self.argument = argument


def sign_of(interval: Interval) -> int | None:
    low, high = map(libmp.mpf_sign, interval)
    return low if low == high else None


def enclose(number: Any, bits: int, ranges: Ranges) -> Interval:
    known: dict[Any, Interval] = {}

    def visit(part: Any) -> Interval:
        if part not in known:
            known[part] = evaluate(part)
        return known[part]

    def positive(part: Any) -> Interval:
        if (sign := sign_of(visit(part))) == -1:
            raise UnsupportedError
        if not sign:
            raise NearZeroError(part)
        return visit(part)

    def evaluate(part: Any) -> Interval:
        if part.is_Rational:
            return _rational(Fraction(int(part.p), int(part.q)), bits)
        if part in ranges:
            return _hull(*map(visit, ranges[part]))
        if part.is_Add or part.is_Mul:
            combine = libmp.mpi_add if part.is_Add else libmp.mpi_mul
            return reduce(lambda x, y: combine(x, y, bits), map(visit, part.args))
        if part.is_Pow and part.exp.is_Integer:
            if part.exp.p < 0 and not sign_of(visit(part.base)):
                raise NearZeroError(part.base)
            return _pair(libmp.mpi_pow_int(visit(part.base), int(part.exp), bits))
        if part.is_Pow:
            logarithm = _widened(libmp.mpi_log(positive(part.base), bits), bits)
            return _widened(libmp.mpi_exp(libmp.mpi_mul(logarithm, visit(part.exp), bits), bits), bits)
        if part is sympy.E or isinstance(part, sympy.exp):
            return _widened(libmp.mpi_exp(visit(part.args[0] if part.args else sympy.S.One), bits), bits)
        if isinstance(part, sympy.log) and len(part.args) == 1:
            return _widened(libmp.mpi_log(positive(part.args[0]), bits), bits)
        if isinstance(part, sympy.Abs):
            return _pair(libmp.mpi_abs(visit(part.args[0]), bits))
        if isinstance(part, sympy.Max | sympy.Min):
            pick = _greater if isinstance(part, sympy.Max) else _lesser
            return _pair([reduce(pick, ends) for ends in zip(*map(visit, part.args), strict=True)])
        if isinstance(part, sympy.CRootOf) and part.is_real:
            return _root(part, bits)
        if isinstance(part, sympy.AlgebraicNumber):
            return visit(part.as_expr())
        raise UnsupportedError

    return visit(number)


def _pair(ends: Any) -> Interval:
    return ends[0], ends[1]


def _rational(value: Fraction, bits: int) -> Interval:
    return _pair([libmp.from_rational(value.numerator, value.denominator, bits, way) for way in "fc"])


def _widened(interval: Interval, bits: int) -> Interval:
    """mpmath rounds exp and log from an approximation, so allow for its last bits."""
    slack = libmp.from_man_exp(1, 4 - bits)
    return _pair(libmp.mpi_mul(interval, (libmp.mpf_sub(libmp.fone, slack), libmp.mpf_add(libmp.fone, slack)), bits))


def _lesser(x: Any, y: Any) -> Any:
    return x if libmp.mpf_lt(x, y) else y


def _greater(x: Any, y: Any) -> Any:
    return y if libmp.mpf_lt(x, y) else x


def _hull(first: Interval, second: Interval) -> Interval:
    return _lesser(first[0], second[0]), _greater(first[1], second[1])


@lru_cache(maxsize=256)
def _root(root: Any, bits: int) -> Interval:
    """Newton's method on intervals, which keeps the root inside, from SymPy's exact but slow bisection."""
    coefficients = [int(c) for c in root.poly.all_coeffs()]
    slopes = [c * power for power, c in zip(range(len(coefficients) - 1, 0, -1), coefficients, strict=False)]
    working = 2 * bits + max(map(abs, coefficients)).bit_length()

    def at(polynomial: list[int], x: Interval) -> Interval:
        terms = [_rational(Fraction(c), working) for c in polynomial]
        return reduce(lambda total, c: libmp.mpi_add(libmp.mpi_mul(total, x, working), c, working), terms)

    start = _FIRST_ROOT_BITS
    while True:
        radius = Fraction(1, 2**start)
        near = Fraction(*map(int, root.eval_rational(dx=sympy.Rational(radius)).as_numer_denom()))
        interval = _hull(_rational(near - radius, working), _rational(near + radius, working))
        for _ in range(bits.bit_length() + 2):
            if libmp.mpf_lt(libmp.mpf_sub(interval[1], interval[0]), libmp.from_man_exp(1, -bits)):
                return interval
            if not sign_of(slope := at(slopes, interval)):
                break
            middle = (libmp.mpi_mid(interval, working),) * 2
            low, high = libmp.mpi_sub(middle, libmp.mpi_div(at(coefficients, middle), slope, working), working)
            interval = _greater(low, interval[0]), _lesser(high, interval[1])
        start *= 2
