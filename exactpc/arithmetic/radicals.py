"""The largest real root of an irreducible polynomial as a SymPy number."""

from typing import Any

import sympy

from exactpc.arithmetic.algebraic import Coefficients

_LONGEST_RADICALS = 100
_LARGEST_BITS = 400


def sympy_poly(coefficients: Coefficients) -> sympy.Poly:
    return sympy.Poly(coefficients, sympy.Symbol("x"), domain=sympy.ZZ)


def in_radicals(minimal: Coefficients) -> Any | None:
    """The root in real radicals, unevaluated so that it prints as one would write it. None if that is not short."""
    degree = len(minimal) - 1
    if degree > 4 or max(map(abs, minimal)).bit_length() > _LARGEST_BITS:
        return None
    centre = sympy.Rational(-minimal[1], degree * minimal[0])
    _, _, *lower = sympy_poly(minimal).to_field().monic().shift(centre).all_coeffs()
    solvers: dict[int, Any] = {1: list, 2: _of_quadratic, 3: _of_cubic, 4: _of_quartic}
    terms = solvers[degree](*lower)
    if terms is None:
        return None
    root = sympy.Add(*filter(None, [centre, *terms]), evaluate=False)
    return root if len(sympy.sstr(root, order="none")) <= _LONGEST_RADICALS else None


def as_root_of(minimal: Coefficients) -> Any:
    poly = sympy_poly(minimal)
    return sympy.CRootOf(poly, place_of_largest(minimal))


def place_of_largest(minimal: Coefficients) -> int:
    """CRootOf counts the real roots first, from the least."""
    return len(sympy_poly(minimal).intervals(fast=True, sqf=True)) - 1


def _of_quadratic(q: Any) -> list[Any]:
    return [sympy.sqrt(-q)]


def _of_cubic(p: Any, q: Any) -> list[Any] | None:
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


def _of_quartic(p: Any, q: Any, r: Any) -> list[Any] | None:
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
