"""The real zeros of a formula in one symbol, as exact SymPy numbers."""

import math
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any

import sympy

from exactpc import limits
from exactpc.arithmetic.algebra import BadNumberError
from exactpc.arithmetic.symbolic import factoring, spelling
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.formula import possible_signs, power_product
from exactpc.arithmetic.symbolic.terms import Base, Bracket, Exp, Log, Symbol, Terms, Variable
from exactpc.proving.by_cases.values import read
from exactpc.proving.guards.by_value import Judge


class UnsolvedError(Exception):
    """Completes the sentence "It depends on whether ..., "."""


def sign(number: Any) -> int:
    if (found := Judge().compare(number, 0)) is not None:
        return found
    with suppress(BadNumberError):  # formulas cancel constants such as pi, which the judge can only evaluate
        if len(possible := possible_signs(read(number, frozenset()))) == 1:
            return min(possible)
    raise UnsolvedError("and two of its boundaries could be neither told apart nor proved equal")


def zeros(terms: Terms, symbol: Symbol, *, positive: bool) -> list[Any]:
    """All of them for an expanded sum with no divisor, in any order. If the symbol is `positive`, at least those."""
    varying = {base for key in terms for base, _ in key if sums.symbols_in(base)}
    if not varying:
        return []
    x = Variable(symbol)
    if len(varying) == 1:
        (base,) = varying
        if base == Log(x) or base == x or base == Exp(sums.monomial({x: 1})):
            return _through(base, terms, positive)
    if sides := factoring.ratio_sides(terms):
        return zeros(factoring.common_factor(sums.expanded(sums.minus(*sides)))[1], symbol, positive=positive)
    return _by_elimination(terms, symbol, positive)


def _through(base: Base, terms: Terms, positive: bool) -> list[Any]:
    """Solve for one power of x, of log(x) or of exp(x), and go back to x."""
    coefficients: dict[Fraction, Terms] = {}
    for key, c in terms.items():
        e = dict(key).get(base, 0)
        coefficients.setdefault(Fraction(e), {})[key - {(base, e)}] = c
    if (
        isinstance(base, Log)
        and coefficients.keys() == {0, 1}
        and (slope := sums.as_rational(coefficients[Fraction(1)]))
    ):
        return [spelling.to_sympy(power_product(sums.scaled(coefficients[Fraction(0)], -1 / slope)))]
    positive = isinstance(base, Exp) or (positive and isinstance(base, Variable))
    step = Fraction(1, math.lcm(*(e.denominator for e in coefficients)))
    if positive:
        step *= math.gcd(*(int(e / step) for e in coefficients))
    elif step != 1:
        raise UnsolvedError("which has a root of a logarithm")
    found = _of_polynomial({int(e / step): spelling.to_sympy(c) for e, c in coefficients.items()})
    found = [u for u in found if not positive or sign(u) > 0]
    power = sympy.Rational(step.denominator, step.numerator)
    if isinstance(base, Variable):
        return [_tidied(u**power) for u in found]
    return [sympy.exp(u) if isinstance(base, Log) else sympy.log(u) * power for u in found]


def _tidied(number: Any) -> Any:
    return number if number.has(sympy.CRootOf) else min(number, number.expand(), key=sympy.count_ops)


def _of_polynomial(coefficients: dict[int, Any]) -> list[Any]:
    coefficients = {power: c for power, c in coefficients.items() if sign(c)}
    degree, u = max(coefficients, default=0), sympy.Dummy("u")
    _require_degree(degree)
    if degree == 0:
        return []
    polynomial = sympy.Add(*(c * u**power for power, c in coefficients.items()))
    if all(c.is_Rational for c in coefficients.values()):
        return _real_roots(polynomial, u)
    c, b, a = (coefficients.get(power, sympy.S.Zero) for power in range(3))
    if degree == 1:
        return [_tidied(-c / b)]
    if degree == 2:
        discriminant = (b**2 - 4 * a * c).expand()
        sides = {1: (-1, 1), 0: (0,), -1: ()}[sign(discriminant)]
        return [_tidied((side * sympy.sqrt(discriminant) - b) / (2 * a)) for side in sides]
    return _of_norm(polynomial, u, lambda _: True)


def _by_elimination(terms: Terms, symbol: Symbol, positive: bool) -> list[Any]:
    if any(isinstance(base, Log | Exp) and sums.symbols_in(base) for key in terms for base, _ in key):
        raise UnsolvedError("which mixes logarithms or exponentials with other functions of the symbol")
    u = sympy.Dummy("u")
    radicands = [base.terms for key in terms for base, _ in key if isinstance(base, Bracket)]

    def is_inside(root: Any) -> bool:
        parts = (spelling.to_sympy(radicand).xreplace({symbol: root}) for radicand in radicands)
        return (not positive or sign(root) > 0) and all(sign(part) > 0 for part in parts)

    return _of_norm(spelling.to_sympy(terms).xreplace({symbol: u}), u, is_inside)


def _of_norm(expression: Any, u: Any, is_inside: Callable[[Any], bool]) -> list[Any]:
    """The zeros of an algebraic function are among those of its product with all its conjugates."""
    norm, degree = expression, 1
    while roots := [power for power in norm.atoms(sympy.Pow) if power.exp.is_Rational and power.exp.q > 1]:
        base = max(sympy.ordered(root.base for root in roots), key=sympy.count_ops)
        own = [root for root in roots if root.base == base]
        order, r = math.lcm(*(root.exp.q for root in own)), sympy.Dummy("r")
        _require_degree(degree := degree * order)
        top = norm.xreplace({root: r ** (root.exp * order) for root in own}).as_numer_denom()[0]
        norm = sympy.resultant(top, (r**order - base).as_numer_denom()[0], r)
    polynomial = norm.as_poly(u)
    if polynomial is None or polynomial.is_zero or not all(c.is_Rational for c in polynomial.coeffs()):
        raise UnsolvedError("whose boundary has no exact form here")
    _require_degree(polynomial.degree())
    return [root for root in _real_roots(norm, u) if is_inside(root) and not sign(expression.xreplace({u: root}))]


def _real_roots(polynomial: Any, u: Any) -> list[Any]:
    roots = sympy.Poly(polynomial, u).real_roots(multiple=False)
    return [root for root, _ in roots]


def _require_degree(degree: int) -> None:
    if degree > limits.MAX_BOUNDARY_DEGREE:
        raise UnsolvedError(f"whose boundary has a degree above the limit of {limits.MAX_BOUNDARY_DEGREE}")
