"""Spectra of matrices whose triads multiply to symbols, radicals or exponentials."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import prod
from operator import mul
from typing import Any

import sympy

from exactpc import limits
from exactpc.arithmetic import forms
from exactpc.arithmetic.algebra import BadNumberError, TooLargeError
from exactpc.arithmetic.base import Result, Scalar
from exactpc.arithmetic.symbolic import enclosures, expressions, factoring, formula, spelling
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.formula import Written
from exactpc.arithmetic.symbolic.operations import Operations
from exactpc.arithmetic.symbolic.terms import Monomial, Terms
from exactpc.arithmetic.table import Table
from exactpc.errors import LimitError
from exactpc.measures.spectra.in_integers import require_degree


class _Products:
    """Multiplies terms, and counts them. Brackets stay closed, so that an entry cancels against its mirror."""

    def __init__(self) -> None:
        self._left = limits.MAX_POLYNOMIAL_PRODUCTS
        self._known: dict[tuple[Monomial, Monomial], tuple[Monomial, Fraction]] = {}

    def of(self, first: Terms, second: Terms) -> Terms:
        self._left -= len(first) * len(second)
        if self._left < 0:
            raise LimitError(
                f"The characteristic polynomial needs more than {limits.MAX_POLYNOMIAL_PRODUCTS:,} products of "
                "terms. Use fewer alternatives or fewer symbols, or principal_eigenvalue for numbers."
            )
        result: Terms = {}
        for pair in product(first, second):
            if pair not in self._known:
                self._known[pair] = _without_whole_numbers(sums.merged(*pair))
            key, factor = self._known[pair]
            result[key] = result.get(key, 0) + first[pair[0]] * second[pair[1]] * factor
        return result


def _without_whole_numbers(key: Monomial) -> tuple[Monomial, Fraction]:
    """The monomial with each number's exponent between 0 and 1, and the rational that this takes out."""
    factor = prod((sums.rational_power(Fraction(b), e // 1) for b, e in key if isinstance(b, int)), start=Fraction(1))
    return sums.monomial({base: e % 1 if isinstance(base, int) else e for base, e in key}), factor


@dataclass(frozen=True)
class _Sum:
    """An element of the ring in which `berkowitz` works."""

    terms: Terms
    products: _Products

    def __add__(self, other: _Sum | int) -> _Sum:
        return _Sum(sums.total((self.terms, _terms(other))), self.products)

    def __mul__(self, other: _Sum | int) -> _Sum:
        return _Sum(self.products.of(self.terms, _terms(other)), self.products)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> _Sum:
        return _Sum(sums.scaled(self.terms, -1), self.products)


def _terms(value: _Sum | int) -> Terms:
    return value.terms if isinstance(value, _Sum) else sums.number(value)


def _ratio(exponent: Scalar) -> Terms:
    key, factor = _without_whole_numbers(sums.exponential(formula.terms_of(exponent)))
    return {key: factor}


def _result(terms: Terms) -> Result:
    rational = sums.as_rational(terms := sums.total([terms]))
    return Written(terms) if rational is None else rational


def _berkowitz(rows: Sequence[Sequence[Any]]) -> list[Any]:
    """det(xI - rows), with no division."""
    polynomial = [1]
    for k, row in enumerate(rows):
        factors, vector = [1, -row[k]], [above[k] for above in rows[:k]]
        for power in range(k):
            vector = [sum(map(mul, above, vector)) for above in rows[:k]] if power else vector
            factors.append(-sum(map(mul, row, vector)))
        polynomial = [sum(map(mul, polynomial, factors[power::-1])) for power in range(k + 2)]
    return polynomial


def characteristic(table: Table) -> list[Result]:
    require_degree(table.n, table.n)
    products = _Products()
    try:
        rows = [[_Sum(_ratio(value), products) for value in row] for row in table.rows]
        return [_result(_terms(c)) for c in _berkowitz(rows)]
    except TooLargeError as problem:
        raise LimitError(f"A coefficient of the characteristic polynomial {problem}.") from None


def of_triad(gap: Scalar) -> tuple[list[Result], Result, Result]:
    """The polynomial, lambda_max and CI of a 3 x 3 matrix whose triad has the product t = exp(gap).

    lambda_max is 1 + t^(1/3) + t^(-1/3). Its polynomial is the characteristic one, unless t is a cube.
    """
    roots = sums.total(formula.power_product(formula.terms_of(third)) for third in (gap / 3, -gap / 3))
    value = sums.total((sums.number(1), roots))
    constant = sums.minus(sums.number(2), sums.total((_ratio(gap), _ratio(-gap))))
    if not sums.symbols_of(constant) and (number := spelling.to_sympy(constant)).is_algebraic:
        require_degree(3, 3 * factoring.root_degree(constant))
        polynomial = _minimal(number, value)
    elif all(c.numerator % 3 == 0 for c in formula.terms_of(gap).values()):
        polynomial = [sums.number(1), sums.scaled(value, -1)]
    else:
        polynomial = [sums.number(1), sums.number(-3), {}, constant]
    index = sums.minus(sums.scaled(roots, Fraction(1, 2)), sums.number(1))
    return list(map(_result, polynomial)), _result(value), _result(index)


def _minimal(constant: Any, value: Terms) -> list[Terms]:
    """The minimal polynomial of `value`, which is a root of x^3 - 3x^2 + constant."""
    x = sympy.Dummy()
    norm = sympy.minimal_polynomial(constant, x, polys=True).compose(sympy.Poly(3 * x**2 - x**3, x))
    factors = [[Fraction(c.p, c.q) for c in factor.monic().all_coeffs()] for factor, _ in norm.factor_list()[1]]

    def at_value(coefficients: list[Fraction]) -> Terms:
        powers = (sums.scaled(sums.single(sums.bracket(value), k), c) for k, c in enumerate(reversed(coefficients)))
        return sums.total(powers)

    own, *others = [factor for factor in factors if len(factors) == 1 or enclosures.sign(at_value(factor)) is None]
    if others:
        raise LimitError("Two roots of the characteristic polynomial agree to thousands of digits.")
    return list(map(sums.number, own))


def logarithm(value: Result) -> Scalar:
    """Of a positive algebraic number, as a formula."""
    operations = Operations(frozenset())
    try:
        terms = expressions.evaluate(expressions.from_cell(forms.to_sympy(value), {}), operations)
        return formula.value_of(operations.additive_form(terms, True), frozenset())
    except BadNumberError as problem:
        raise LimitError(f"An entry of the eigenvector {problem}.") from None
