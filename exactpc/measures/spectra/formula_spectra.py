"""Spectra of matrices whose triads multiply to symbols, radicals or exponentials."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import prod
from operator import mul

import sympy

from exactpc import limits
from exactpc.arithmetic import forms
from exactpc.arithmetic.algebra import BadNumberError, TooLargeError
from exactpc.arithmetic.base import Result, Scalar
from exactpc.arithmetic.real.signs import known_sign
from exactpc.arithmetic.symbolic import expressions, factoring, formula, numbers, spelling
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.formula import WrittenFormula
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
                f"The exact spectrum needs more than {limits.MAX_POLYNOMIAL_PRODUCTS:,} products of "
                "terms. Use fewer alternatives or fewer symbols, or principal_eigenvalue for numbers."
            )
        result: Terms = {}
        for pair in product(first, second):
            if pair not in self._known:
                self._known[pair] = _without_whole_numbers(sums.merged(*pair))
            key, factor = self._known[pair]
            result[key] = result.get(key, 0) + first[pair[0]] * second[pair[1]] * factor
        return {key: c for key, c in result.items() if c}


def _without_whole_numbers(key: Monomial) -> tuple[Monomial, Fraction]:
    """The monomial with each number's exponent between 0 and 1, and the rational that this takes out."""
    factor = prod((sums.rational_power(Fraction(b), e // 1) for b, e in key if isinstance(b, int)), start=Fraction(1))
    return sums.monomial({base: e % 1 if isinstance(base, int) else e for base, e in key}), factor


def tidied(term: tuple[Monomial, Fraction]) -> Terms:
    key, factor = _without_whole_numbers(term[0])
    return {key: term[1] * factor}


@dataclass(frozen=True)
class _Sum:
    """An element of the ring in which a polynomial is worked out."""

    terms: Terms
    products: _Products

    def __add__(self, other: _Sum) -> _Sum:
        return _Sum(sums.total((self.terms, other.terms)), self.products)

    def __mul__(self, other: _Sum) -> _Sum:
        return _Sum(self.products.of(self.terms, other.terms), self.products)

    def __neg__(self) -> _Sum:
        return _Sum(sums.scaled(self.terms, -1), self.products)


def _ratio(exponent: Scalar) -> Terms:
    return tidied((sums.exponential(formula.terms_of(exponent)), Fraction(1)))


def finished(terms: Terms) -> Result:
    rational = sums.as_rational(terms := sums.total([terms]))
    return WrittenFormula(terms) if rational is None else rational


class Lumping:
    """A smaller positive matrix Q with the same lambda_max, which has a row for each class of alternatives.

    Divide each m_ij by w_i / w_j, for the geometric means w. All members of a class must then give each class the same
    total. An eigenvector of Q, with each entry repeated for the class's members and times their `scales`, is one of M.
    """

    def __init__(self, table: Table, classes: Sequence[int]) -> None:
        self.classes, self._products = classes, _Products()
        firsts = [classes.index(k) for k in range(max(classes) + 1)]
        require_degree(table.n, len(firsts))
        levels = [table.weights[j] - table.weights[firsts[k]] for j, k in enumerate(classes)]
        self.scales = [self.lift(_ratio(level)) for level in levels]
        self.rows = []
        for i in firsts:
            row = [_ratio(table.entry(i, j) + level) for j, level in enumerate(levels)]
            self.rows.append(list(map(self.lift, _totals(row, classes))))

    @classmethod
    def coarsest(cls, table: Table) -> Lumping:
        """One perturbed entry leaves three classes, and a circulant one. Classes are split until all is even."""
        rows = [list(map(_ratio, row)) for row in table.residuals().rows]
        classes = [0] * table.n
        while True:
            totals = (tuple(frozenset(total.items()) for total in _totals(row, classes)) for row in rows)
            finer = _numbered(list(zip(classes, totals, strict=True)))
            if finer == classes:
                return cls(table, classes)
            classes = finer

    def lift(self, terms: Terms) -> _Sum:
        return _Sum(terms, self._products)

    @cached_property
    def polynomial(self) -> list[_Sum]:
        """det(xI - Q) by Berkowitz's rule, which needs no division."""
        zero, one = self.lift({}), self.lift(sums.number(1))
        polynomial = [one]
        for k, row in enumerate(self.rows):
            factors, vector = [one, -row[k]], [above[k] for above in self.rows[:k]]
            for power in range(k):
                vector = [sum(map(mul, above, vector), zero) for above in self.rows[:k]] if power else vector
                factors.append(-sum(map(mul, row, vector), zero))
            polynomial = [sum(map(mul, polynomial, factors[power::-1]), zero) for power in range(k + 2)]
        return polynomial


def _totals(row: Sequence[Terms], classes: Sequence[int]) -> list[Terms]:
    members: list[list[Terms]] = [[] for _ in range(max(classes) + 1)]
    for terms, k in zip(row, classes, strict=True):
        members[k].append(terms)
    return list(map(sums.total, members))


def _numbered(keys: Sequence[Hashable]) -> list[int]:
    """The same number for equal keys, in the order in which they first appear."""
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]


def characteristic(table: Table) -> list[Result]:
    """Each row that is a multiple of an earlier one only adds the eigenvalue 0."""
    try:
        shapes = [tuple(frozenset(_ratio(value - row[0]).items()) for value in row) for row in table.rows]
        polynomial = Lumping(table, _numbered(shapes)).polynomial
    except TooLargeError as problem:
        raise LimitError(f"A coefficient of the characteristic polynomial {problem}.") from None
    return [finished(c.terms) for c in polynomial] + [Fraction(0)] * (table.n + 1 - len(polynomial))


def of_triad(gap: Scalar) -> tuple[list[Result], Result, Result]:
    """The polynomial, lambda_max and CI of a 3 x 3 matrix whose triad has the product t = exp(gap).

    lambda_max is 1 + t^(1/3) + t^(-1/3). Its polynomial is the characteristic one, unless t is a cube.
    """
    roots = sums.total(sums.power_product(formula.terms_of(third)) for third in (gap / 3, -gap / 3))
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
    return list(map(finished, polynomial)), finished(value), finished(index)


def _minimal(constant: sympy.Expr, value: Terms) -> list[Terms]:
    """The minimal polynomial of `value`, which is a root of x^3 - 3x^2 + constant."""
    x = sympy.Dummy()
    norm = sympy.minimal_polynomial(constant, x, polys=True).compose(sympy.Poly(3 * x**2 - x**3, x))
    factors = [[Fraction(c.p, c.q) for c in factor.monic().all_coeffs()] for factor, _ in norm.factor_list()[1]]

    def at_value(coefficients: list[Fraction]) -> Terms:
        powers = (sums.scaled(sums.single(sums.bracket(value), k), c) for k, c in enumerate(reversed(coefficients)))
        return sums.total(powers)

    own, *others = [
        factor for factor in factors if len(factors) == 1 or not known_sign(numbers.number_of(at_value(factor)))
    ]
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
