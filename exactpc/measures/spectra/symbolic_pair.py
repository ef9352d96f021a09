"""The principal eigenpair of a matrix of formulas, from the factor of its polynomial that holds lambda_max.

Take each base of a power, other than a number, as a positive variable of its own. The matrix is then positive
everywhere, so lambda_max is a simple root that moves continuously. It can never pass from one factor to another, and
one point tells which factor has it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from operator import mul

import sympy
from flint import arb, arb_poly, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exactpc.arithmetic.base import Result
from exactpc.arithmetic.real.balls import precision
from exactpc.arithmetic.symbolic import spelling
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.formula import WrittenFormula
from exactpc.arithmetic.symbolic.terms import Terms
from exactpc.errors import ArgumentError, LimitError, UndecidedError
from exactpc.measures.spectra.formula_spectra import Lumping, finished, tidied
from exactpc.measures.spectra.largest_root import PerronRoot

_LAMBDA = sympy.Dummy("lambda_max", positive=True)


@dataclass(frozen=True, eq=False)
class _InLambda(WrittenFormula):
    """A formula that names lambda_max for people, and has its `root` in that place for SymPy."""

    root: Callable[[], sympy.Expr] = field(kw_only=True)

    def to_sympy(self) -> sympy.Expr:
        return super().to_sympy().xreplace({_LAMBDA: self.root()})

    def latex(self) -> str:
        return super().latex().replace(r"\lambda_{max}", r"\lambda_{\max}")


@dataclass(frozen=True, eq=False)
class _Unsolved(_InLambda):
    """lambda_max itself, where only its `polynomial` can say what it is."""

    polynomial: Sequence[Terms] = field(kw_only=True)

    def text(self) -> str:
        return f"PerronRoot({', '.join(map(spelling.text, self.polynomial[1:]))})"


class SymbolicPair:
    """A `Solution` for a table whose triads' products are formulas."""

    def __init__(self, lumping: Lumping) -> None:
        self._lumping, self._n = lumping, len(lumping.classes)
        self._factor = _perron_factor([c.terms for c in lumping.polynomial])
        self._radicals = _in_radicals(self._factor, self._n)
        self.polynomial = list(map(finished, self._factor))
        self.has_formula = self._radicals is not None
        if len(self._factor) > 2 and not any(map(sums.symbols_of, self._factor)):
            raise ArgumentError(
                f"lambda_max is a root of a polynomial of degree {len(self._factor) - 1} in these constants, and has "
                'no exact form here. Use characteristic_polynomial, or rebuild the matrix with arithmetic="float".'
            )
        self._lambda = sums.scaled(self._factor[1], -1) if len(self._factor) == 2 else _power_of_lambda(1)

    @cached_property
    def _root(self) -> sympy.Expr:
        if self._radicals is not None:
            return spelling.to_sympy(self._radicals)
        return PerronRoot(*map(spelling.to_sympy, self._factor[1:]))

    def _written(self, terms: Terms) -> Result:
        return finished(terms) if len(self._factor) == 2 else _InLambda(terms, root=lambda: self._root)

    @property
    def value(self) -> Result:
        if self._radicals is not None:
            return finished(self._radicals)
        return _Unsolved(self._lambda, root=lambda: self._root, polynomial=self._factor)

    @property
    def index(self) -> Result:
        return self._written(sums.scaled(sums.minus(self._lambda, sums.number(self._n)), Fraction(1, self._n - 1)))

    @cached_property
    def _entries(self) -> list[Terms]:
        """A column of the adjugate of lambda I - Q by Horner's rule, which is positive at lambda_max."""
        lumping, degree = self._lumping, len(self._factor) - 1
        factor, zero = list(map(lumping.lift, self._factor)), lumping.lift({})
        vectors = [[zero] * (len(lumping.rows) - 1) + [lumping.lift(sums.number(1))]]
        for c in lumping.polynomial[1:-1]:
            vectors.append([sum(map(mul, row, vectors[-1]), zero) for row in lumping.rows])
            vectors[-1][-1] += c
        by_class = []
        for entry in map(list, zip(*vectors, strict=True)):
            while len(entry) > degree:  # the remainder on division by the factor
                lead = -entry.pop(0)
                entry[:degree] = [x + lead * c for x, c in zip(entry, factor[1:], strict=False)]
            powers = map(_power_of_lambda, reversed(range(degree)))
            by_class.append(sums.total(map(sums.unexpanded_product, (c.terms for c in entry), powers)))
        scaled = zip(lumping.classes, lumping.scales, strict=True)
        return [(lumping.lift(by_class[k]) * scale).terms for k, scale in scaled]

    @property
    def direction(self) -> Sequence[Result]:
        return list(map(self._written, self._entries))

    @cached_property
    def shares(self) -> Sequence[Result]:
        divisor = sums.single(sums.bracket(sums.total(self._entries)), -1)
        tops = (entry if len(entry) == 1 else sums.single(sums.bracket(entry)) for entry in self._entries)
        return [self._written(sums.unexpanded_product(top, divisor)) for top in tops]

    @property
    def groups(self) -> list[list[int]]:
        raise UndecidedError("This eigenvector is not ranked in symbols. Give the symbols values with subs.")


def _perron_factor(polynomial: Sequence[Terms]) -> list[Terms]:
    """The monic irreducible factor of a positive matrix's characteristic polynomial that has its Perron root."""
    if len(polynomial) == 2:
        return list(polynomial)
    powers = [power for c in polynomial for key in c for power in key]
    bases = sorted({base for base, _ in powers}, key=sums.base_order)
    # Variable k stands for bases[k] ** (1 / roots[k]), and a common factor clears the negative powers.
    roots = [math.lcm(*(e.denominator for b, e in powers if b == base)) for base in bases]
    lowest = [min(0, *(e for b, e in powers if b == base)) for base in bases]
    whole = {}
    for degree, c in enumerate(reversed(polynomial)):
        for key, number in c.items():
            found = dict(key)
            exponents = (int((found.get(b, 0) - low) * r) for b, r, low in zip(bases, roots, lowest, strict=True))
            whole[degree, *exponents] = fmpq(number.numerator, number.denominator)
    ring = fmpq_mpoly_ctx.get(("x", len(bases) + 1), "lex")
    factors = [factor for factor, _ in ring.from_dict(whole).factor()[1] if factor.degrees()[0]]
    # A number keeps its value, since whole powers of its roots have gone into the coefficients.
    point = [(base if isinstance(base, int) else 1, root) for base, root in zip(bases, roots, strict=True)]
    factor = _with_largest_root(factors, point)
    (top, *offsets), lead = next(iter(factor.terms()))  # the whole leads with one term, so each factor does
    coefficients: list[Terms] = [{} for _ in range(top + 1)]
    for (degree, *own), coefficient in (factor / lead).terms():
        places = zip(bases, own, offsets, roots, strict=True)
        key = sums.monomial({base: Fraction(int(e - offset), root) for base, e, offset, root in places})
        coefficients[top - degree][key] = Fraction(int(coefficient.p), int(coefficient.q))
    return [sums.total(map(tidied, c.items())) for c in coefficients]


def _with_largest_root(factors: Sequence[fmpq_mpoly], point: Sequence[tuple[int, int]]) -> fmpq_mpoly:
    """The factor that has the Perron root where each variable is base ** (1 / root), by bisection.

    Write a monic factor in powers of x - t. It has a negative term if t is below one of its real roots, and none if t
    is beyond the real parts of all its roots. So just below the Perron root, only the factor with that root has one.
    """
    bits = 256 + 8 * max(c.height_bits() for factor in factors for c in factor.coeffs())
    with precision(bits):
        values, polynomials = [arb(base).root(root) for base, root in point], []
        for factor in factors:
            polynomial = arb_poly([])
            for (degree, *powers), number in factor.terms():
                polynomial += arb_poly([0] * int(degree) + [math.prod(map(pow, values, powers), start=arb(number))])
            polynomials.append(polynomial * (1 / polynomial.coeffs()[-1]))
        low, high = arb(0), 1 + max(c.abs_upper() for polynomial in polynomials for c in polynomial.coeffs())
        for _ in range(bits):
            middle = ((low + high) / 2).mid()
            shifted = [polynomial(arb_poly([middle, 1])).coeffs() for polynomial in polynomials]
            beyond = [k for k, terms in enumerate(shifted) if any(c < 0 for c in terms)]
            if beyond and sum(all(c > 0 for c in terms) for terms in shifted) == len(factors) - 1:
                return factors[beyond[0]]
            low, high = (middle, high) if beyond else (low, middle)
    raise LimitError("Two roots of the characteristic polynomial are too close to tell which is lambda_max.")


def _in_radicals(polynomial: Sequence[Terms], n: int) -> Terms | None:
    """Its Perron root, where a formula is known to take no root of a negative number."""
    if len(polynomial) == 2:
        return sums.scaled(polynomial[1], -1)
    if len(polynomial) == 3:
        half = sums.scaled(polynomial[1], Fraction(-1, 2))
        square = sums.total(map(tidied, sums.unexpanded_product(half, half).items()))
        return sums.total((half, _root(sums.minus(square, polynomial[2]), 2)))
    if len(polynomial) > 4 or polynomial[1:3] != [sums.number(-n), {}]:
        return None
    # Cardano's formula for x^3 - n x^2 + c. Since lambda_max >= n, c <= 0, and so the middle is at least n^3.
    middle = sums.minus(sums.number(n**3), sums.scaled(polynomial[3], Fraction(27, 2)))
    spread = _root(sums.minus(sums.single(sums.bracket(middle), 2), sums.number(n**6)), 2)
    roots = (_root(sums.total((middle, sums.scaled(spread, side))), 3) for side in (1, -1))
    return sums.scaled(sums.total((sums.number(n), *roots)), Fraction(1, 3))


def _root(terms: Terms, degree: int) -> Terms:
    return sums.single(sums.bracket(terms), Fraction(1, degree))


def _power_of_lambda(exponent: int) -> Terms:
    return sums.single(sums.Variable(_LAMBDA), exponent)
