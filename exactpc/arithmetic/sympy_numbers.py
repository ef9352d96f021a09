"""SymPy's real numbers as exact values, to compare them by value, and roots of polynomials as SymPy's numbers."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache, partial
from typing import cast

import sympy
from flint import acb, arb, fmpz_poly
from sympy import Expr

from exactpc import limits
from exactpc.arithmetic import functions
from exactpc.arithmetic.forms import as_value
from exactpc.arithmetic.real import balls, signs
from exactpc.arithmetic.real.algebraic import Coefficients
from exactpc.arithmetic.real.long_number import LongNumber
from exactpc.arithmetic.real.value import Atom, Computed, Value
from exactpc.errors import LimitError

_LARGEST_BITS = 400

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
        return Computed("abs", operands) if side is None else first * side
    if isinstance(part, sympy.Max):
        return Computed("max", operands)
    if isinstance(part, sympy.Min):
        return -Computed("max", [-x for x in operands])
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


def sympy_poly(coefficients: Coefficients) -> sympy.Poly:
    return sympy.Poly(coefficients, sympy.Symbol("x"), domain=sympy.ZZ)


def in_radicals(minimal: Coefficients) -> Expr | None:
    """The largest root in real radicals, unevaluated so that it prints as one would write it. None if that is long."""
    degree = len(minimal) - 1
    if degree > 4 or max(map(abs, minimal)).bit_length() > _LARGEST_BITS:
        return None
    centre = sympy.Rational(-minimal[1], degree * minimal[0])
    _, _, *lower = sympy_poly(minimal).to_field().monic().shift(centre).all_coeffs()
    solvers: dict[int, Callable[..., list[Expr] | None]] = {1: list, 2: _of_quadratic, 3: _of_cubic, 4: _of_quartic}
    terms = solvers[degree](*lower)
    if terms is None:
        return None
    root = sympy.Add(*filter(None, [centre, *terms]), evaluate=False)
    return root if len(sympy.sstr(root, order="none")) <= limits.MAX_RADICAL_CHARACTERS else None


def as_root_of(minimal: Coefficients) -> Expr:
    poly = sympy_poly(minimal)
    return sympy.CRootOf(poly, place_of_largest(minimal))


def place_of_largest(minimal: Coefficients) -> int:
    """CRootOf counts the real roots first, from the least."""
    return len(sympy_poly(minimal).intervals(fast=True, sqf=True)) - 1


def _of_quadratic(q: Expr) -> list[Expr]:
    return [sympy.sqrt(-q)]


def _of_cubic(p: Expr, q: Expr) -> list[Expr] | None:
    """Cardano's formula for x^3 + px + q. With three real roots there is none in real radicals."""
    if (discriminant := q**2 / 4 + p**3 / 27) < 0:
        return None
    cubes = filter(None, (-q / 2 + sympy.sqrt(discriminant), -q / 2 - sympy.sqrt(discriminant)))
    third = sympy.Rational(1, 3)
    return [
        sympy.Pow(cube, third, evaluate=False)
        if cube > 0
        else sympy.Mul(-1, sympy.Pow(-cube, third, evaluate=False), evaluate=False)
        for cube in cubes
    ]


def _of_quartic(p: Expr, q: Expr, r: Expr) -> list[Expr] | None:
    """x^4 + px^2 + qx + r, if square roots alone solve it."""
    if not q:
        return [sympy.sqrt(-p / 2 + sympy.sqrt(p**2 / 4 - r))]
    # It is (x^2 - sx + a)(x^2 + sx + b) if s^2 is a root of the resolvent. The sign of s picks the factor.
    squares = sympy.Poly([1, 2 * p, p**2 - 4 * r, -(q**2)], sympy.Dummy()).ground_roots()
    if not (positive := [square for square in squares if square > 0]):
        return None
    candidates = []
    for s in (sympy.sqrt(max(positive)), -sympy.sqrt(max(positive))):
        if (radicand := -(s**2) / 4 - p / 2 - q / (2 * s)) > 0:
            candidates.append([s / 2, sympy.sqrt(radicand)])
    return max(candidates, key=sum)
