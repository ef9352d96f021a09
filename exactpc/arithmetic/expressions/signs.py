"""The sign of a SymPy number by its value. A nonzero one shows in an interval, and zero needs a proof."""

from math import log2, prod
from typing import Any

import sympy
from mpmath import libmp

from exactpc.arithmetic.expressions.intervals import NearZeroError, Ranges, UnsupportedError, enclose, sign_of
from exactpc.arithmetic.expressions.normal_form import reduces_to_zero

_NO_RANGES: Ranges = {}
_FIRST_BITS = 96
_FURTHER_BITS = (512, 4096)
_MOST_SEPARATING_BITS = 20_000


def sign(number: Any, ranges: Ranges = _NO_RANGES) -> int | None:
    """-1, 0 or 1, whatever values in their ranges the symbols have. None if that cannot be established.

    Raises UnsupportedError for a number that is not real, or is made of other functions than roots, exp and log.

    >>> sign(sympy.sqrt(3 + 2 * sympy.sqrt(2)) - sympy.sqrt(2) - 1), sign(sympy.log(3) - 1)
    (0, 1)
    """
    if number.is_Rational:
        return int(number.p > 0) - int(number.p < 0)
    is_exact = not (ranges and number.free_symbols)
    is_defined = False
    for bits in (_FIRST_BITS, *(_FURTHER_BITS if is_exact else ())):
        try:
            if (found := sign_of(enclose(number, bits, ranges))) is not None:
                return found
        except NearZeroError as error:
            if sign(error.argument, ranges) == 0:
                return _sign_if_finite(number.xreplace({error.argument: sympy.S.Zero}), ranges)
            continue
        if not is_defined and reduces_to_zero(number, lambda part: sign(part, ranges)):
            return 0
        is_defined = True
    return _sign_if_algebraic(number) if is_exact and is_defined else None


def _sign_if_finite(number: Any, ranges: Ranges) -> int | None:
    return None if number.has(sympy.zoo, sympy.nan) else sign(number, ranges)


def _sign_if_algebraic(number: Any) -> int | None:
    """By Liouville's inequality, a nonzero number of degree d and height h is at least 2^(-d h) in size."""
    degrees: dict[Any, int] = {}
    try:
        height = _height(number, degrees)
    except UnsupportedError:
        return None
    if (degree := prod(degrees.values())) > _MOST_SEPARATING_BITS or degree * height > _MOST_SEPARATING_BITS:
        return None
    bits = int(degree * height) + 2
    interval = enclose(number, max(bits + 2 * int(height) + _FIRST_BITS, _FURTHER_BITS[-1]), {})
    if libmp.mpf_lt(libmp.mpi_abs(interval)[1], libmp.from_man_exp(1, -bits)):
        return 0
    return sign_of(interval)


def _height(part: Any, degrees: dict[Any, int]) -> float:
    """A bound on the logarithmic Weil height, in bits. `degrees` collects those of the roots in the number."""
    if part.is_Rational:
        return log2(max(abs(int(part.p)), int(part.q)))
    if part.is_Add or part.is_Mul or isinstance(part, sympy.Abs):
        return sum(_height(term, degrees) for term in part.args) + (log2(len(part.args)) if part.is_Add else 0)
    if part.is_Pow and part.exp.is_Rational:
        degrees[part.base, part.exp.q] = int(part.exp.q)
        return abs(float(part.exp)) * _height(part.base, degrees)
    if isinstance(part, sympy.CRootOf):  # its polynomial is irreducible, with whole coefficients
        degrees[part] = degree = int(part.poly.degree())
        return log2(sum(abs(int(c)) for c in part.poly.all_coeffs())) / degree
    raise UnsupportedError
