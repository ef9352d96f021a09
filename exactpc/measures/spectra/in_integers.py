"""The principal eigenpair in integers, for a matrix whose triads multiply to rationals or to radicals."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, cmp_to_key
from itertools import count
from operator import mul

from exactpc import limits
from exactpc.arithmetic import forms
from exactpc.arithmetic.base import Scalar, grouped
from exactpc.arithmetic.logarithms import CONSTANT, Exact, LogNumber, reduced, terms_of
from exactpc.arithmetic.real.algebraic import DominantRoot, as_poly, coefficients_of, primitive
from exactpc.arithmetic.table import Table
from exactpc.errors import ArgumentError, LimitError

_ZERO = Fraction(0)


class TranscendentalError(ArgumentError):
    """A triad's product is no algebraic number."""


class IntegerEigenpair:
    """lambda_max as a `root`, and an eigenvector whose entry i is exp(scales[i]) * column[i](lambda_max).

    It rests on a rational matrix with the same lambda_max, which is `rows` over `denominator`. If `is_similar`,
    that has the same size and spectrum.
    """

    def __init__(self, entries: Sequence[Sequence[Exact]]) -> None:
        self.n = len(entries)
        rational = all(root_degree(row[0]) == 1 for row in entries)
        # Dividing out the first column leaves the products of the triads that hold the first alternative.
        self.scales = [_ZERO if rational else row[0] for row in entries]
        rows = _lifted(
            [[x - self.scales[i] + self.scales[j] for j, x in enumerate(row)] for i, row in enumerate(entries)]
        )
        self.is_similar = len(rows) == self.n
        self.denominator = math.lcm(*(value.denominator for row in rows for value in row))
        self.rows = [[int(value * self.denominator) for value in row] for row in rows]

    @cached_property
    def _scaled_polynomial(self) -> list[int]:
        from flint import fmpz_mat

        return coefficients_of(fmpz_mat(self.rows).charpoly())

    @cached_property
    def root(self) -> DominantRoot:
        return DominantRoot(primitive(self._unscaled(self._scaled_polynomial)))

    def _unscaled(self, coefficients: Sequence[int]) -> list[int]:
        """A polynomial in the integer matrix's eigenvalue, as one in lambda_max."""
        return [c * self.denominator ** (len(coefficients) - k) for k, c in enumerate(coefficients, 1)]

    @cached_property
    def column(self) -> list[list[int]]:
        """The first column of the adjugate of xI - M, by Horner's rule. At lambda_max it is positive."""
        vectors = [[1] + [0] * (len(self.rows) - 1)]
        for c in self._scaled_polynomial[1:-1]:
            vectors.append([sum(map(mul, row, vectors[-1])) for row in self.rows])
            vectors[-1][0] += c
        return jointly_primitive([self._unscaled([vector[i] for vector in vectors]) for i in range(self.n)])

    def compare(self, i: int, j: int, log_ratio: Exact = _ZERO) -> int:
        """The sign of v_i - exp(log_ratio) * v_j."""
        exponent = reduced(log_ratio + self.scales[j] - self.scales[i])
        degree = root_degree(exponent)
        for bits in (32 << k for k in count()):
            (low, high), (least, most) = (self.root.bounds_of(self.column[k], bits) for k in (i, j))
            below, above = _exp_bounds(exponent, bits)
            if low > most * above or high < least * below:
                return 1 if low > most * above else -1
            # A radical of higher degree than lambda_max is not in its field, and so is no ratio of two entries.
            if bits == 64 and degree is not None and degree <= self.root.degree and self._tie(i, j, exponent, degree):
                break
        return 0

    def _tie(self, i: int, j: int, exponent: Exact, degree: int) -> bool:
        power = _rational(exponent * degree)
        first, second = (as_poly(self.column[k]) ** degree for k in (i, j))
        return self.root.is_root_of(coefficients_of(first * power.denominator - second * power.numerator))

    @cached_property
    def ranking(self) -> list[list[int]]:
        order = sorted(range(self.n), key=cmp_to_key(self.compare), reverse=True)
        return grouped(range(self.n), order, lambda i, j: self.compare(i, j) > 0)


def spectrum_of(table: Table, *, any_digits: bool = False) -> IntegerEigenpair:
    """The spectrum of a complete table in exact arithmetic, or else a TranscendentalError or a LimitError."""
    if "spectrum" not in table.remembered:
        require_degree(table.n, table.n)
        table.remembered["spectrum"] = IntegerEigenpair(table.rows)
    spectrum: IntegerEigenpair = table.remembered["spectrum"]
    if not any_digits:
        _require_digits(len(spectrum.rows) * max(map(max, spectrum.rows)).bit_length())
    return spectrum


def has_rational_triads(table: Table) -> bool:
    rows = table.rows
    return all(root_degree(rows[0][i] + rows[i][j] - rows[0][j]) == 1 for i, j in table.pairs())


def jointly_primitive(polynomials: Sequence[Sequence[Fraction | int]]) -> list[list[int]]:
    """Polynomials of one length, scaled by one positive number to coprime integers."""
    flat, length = primitive(c for polynomial in polynomials for c in polynomial), len(polynomials[0])
    return [flat[start : start + length] for start in range(0, len(flat), length)]


def _lifted(entries: list[list[Exact]]) -> list[list[Fraction]]:
    """A nonnegative rational matrix whose Perron vector begins with that of exp(entries).

    Up to rational factors, the entries generate a finite group of radicals. There is a row for each radical g
    and alternative i, with m_ij g / h in the column of j and the one radical h that makes it rational.
    Then g v_i is an eigenvector, for the same eigenvalue.
    """
    n = len(entries)
    degrees = {root_degree(value) for row in entries for value in row}
    if None in degrees:
        raise TranscendentalError(
            "lambda_max has no exact form here, since a triad's product such as exp(a_12 + a_23 - a_13) is "
            "transcendental. Give the judgments as ratios, or use principal_eigenvalue for rigorous bounds."
        )
    if degrees == {1}:
        return [[_rational(value) for value in row] for row in entries]
    radicals: list[Exact] = [_ZERO]
    rows: list[dict[int, Fraction]] = []
    for radical in radicals:  # the list grows until it is the whole group
        for row in entries:
            rows.append({})
            for j, value in enumerate(row):
                product = value + radical
                place = next((k for k, h in enumerate(radicals) if root_degree(product - h) == 1), len(radicals))
                if place == len(radicals):
                    radicals.append(product)
                    require_degree(n, n * len(radicals))
                rows[-1][place * n + j] = _rational(product - radicals[place])
    return [[row.get(k, _ZERO) for k in range(len(rows))] for row in rows]


def root_degree(exponent: Scalar) -> int | None:
    """The least power of exp(exponent) that is rational, which is its degree. None if there is no such power."""
    if not isinstance(exponent, Fraction | LogNumber):
        return None
    exponent = reduced(exponent)
    return None if CONSTANT in terms_of(exponent) else exponent.denominator


def _rational(exponent: Exact) -> Fraction:
    value = forms.exp(exponent)
    assert isinstance(value, Fraction)
    return value


def _exp_bounds(exponent: Exact, bits: int) -> tuple[Fraction, Fraction]:
    if root_degree(exponent) == 1:
        return (value := _rational(exponent)), value
    from exactpc.measures.spectra.in_balls import exp_bounds

    return exp_bounds(exponent, bits)


def require_degree(n: int, degree: int) -> None:
    if degree > limits.MAX_SPECTRUM_DEGREE:
        cause = (
            f"has {n:,} alternatives" if degree == n else "has radicals in its triads that raise the degree past that"
        )
        raise LimitError(
            f"Exact eigenvalues are limited to polynomials of degree {limits.MAX_SPECTRUM_DEGREE}, and this matrix "
            f"{cause}. Use principal_eigenvalue for rigorous bounds, and eigenvector for any number of digits."
        )


def _require_digits(bits: int) -> None:
    if (digits := int(bits * math.log10(2))) > limits.MAX_SPECTRUM_DIGITS:
        raise LimitError(
            f"The characteristic polynomial would need about {digits:,} digits; the limit is "
            f"{limits.MAX_SPECTRUM_DIGITS:,}. Round the judgments, or use principal_eigenvalue for rigorous bounds."
        )
