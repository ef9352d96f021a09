"""Sums of squares: an exact test for one quadratic, and a search among the combinations of several."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from exactpc.proving.algebra.facts import Squares
from exactpc.proving.algebra.polynomials import Polynomial
from exactpc.proving.algebra.sampling import Array

# The place of the constant 1 among the unknowns of a quadratic.
_ONE = -1
_DENOMINATORS = (1, 4, 12, 60, 400, 10_000)
_RADIUS = 100.0


def _gram(quadratic: Polynomial) -> dict[int, dict[int, Fraction]]:
    rows: dict[int, dict[int, Fraction]] = defaultdict(dict)
    for monomial, c in quadratic.coefficients().items():
        i, j = (*monomial, _ONE, _ONE)[:2]
        rows[i][j] = rows[j][i] = c if i == j else c / 2
    return rows


def completed_squares(quadratic: Polynomial) -> Squares | None:
    """Positive multiples of squares whose sum differs from it by linear terms only, if there are any."""
    rows, squares = _gram(quadratic), []
    for i in sorted(rows.keys() - {_ONE}):
        row = {j: c for j, c in rows.pop(i).items() if c and (j > i or j in (i, _ONE))}
        if row.keys() <= {_ONE}:
            continue
        if row.get(i, 0) <= 0:
            return None
        line = Polynomial.from_coefficients({() if j == _ONE else (j,): c / row[i] for j, c in row.items()})
        squares.append((row[i], line))
        for j in row.keys() - {i, _ONE}:
            factor = row[j] / row[i]
            for k, c in row.items():
                if k >= j or k == _ONE:
                    rows[j][k] = rows[j].get(k, 0) - factor * c
    return tuple(squares)


def nonpositive_combinations(
    forms: Sequence[Polynomial], strict: Sequence[bool], signed: Sequence[bool]
) -> Iterator[Polynomial]:
    """Combinations of quadratics that seem in floats to be nowhere positive, found by the ellipsoid method.

    Only a `signed` form may have a negative multiplier, and some `strict` one has a positive multiplier.
    """
    sizes = [max(map(abs, form.coefficients().values())) for form in forms]
    grams = [_gram(form.scaled(-1 / size)) for form, size in zip(forms, sizes, strict=True)]
    places = sorted({i for gram in grams for i in gram})
    stack = np.array([[[float(gram[i].get(j, 0)) for j in places] for i in places] for gram in grams])
    count, required = len(forms), np.array(strict, dtype=float)
    centre, shape, best = np.zeros(count), np.eye(count) * _RADIUS**2, 0.1
    tried: set[tuple[Fraction, ...]] = set()
    for _ in range(60 * count**2):
        # Each cut says that normal @ x >= level at every solution.
        lowest = int(np.argmin(np.where(signed, np.inf, centre)))
        if required @ centre < 1:
            normal, level = required, 1.0
        elif centre[lowest] < 0:
            normal, level = np.eye(count)[lowest], 0.0
        else:
            least, direction = _least_eigenpair(stack, centre)
            if -least < best:
                best = -least / 2
                for rounded in _roundings(centre, tried):
                    if required @ rounded > 0 and _least_eigenpair(stack, np.array(rounded, dtype=float))[0] > -1e-11:
                        yield Polynomial.total(f.scaled(m / s) for f, m, s in zip(forms, rounded, sizes, strict=True))
            if least > -1e-13:
                return
            normal, level = stack @ direction @ direction, 0.0
        width = float(np.sqrt(max(normal @ shape @ normal, 0)))
        if width <= max(1e-14, (level - normal @ centre) / 1.01):
            return
        step = shape @ normal / width
        centre = centre + step / (count + 1)
        shape = (shape - 2 / (count + 1) * np.outer(step, step)) * count**2 / (count**2 - 1)


def _least_eigenpair(stack: Array, multipliers: Array) -> tuple[float, Array]:
    values, vectors = np.linalg.eigh(np.tensordot(multipliers / np.abs(multipliers).max(), stack, 1))
    return float(values[0]), vectors[:, 0]


def _roundings(multipliers: Array, tried: set[tuple[Fraction, ...]]) -> Iterator[tuple[Fraction, ...]]:
    scaled = [*map(Fraction, (multipliers / np.abs(multipliers).max()).tolist())]
    for denominator in _DENOMINATORS:
        if (rounded := tuple(x.limit_denominator(denominator) for x in scaled)) not in tried:
            tried.add(rounded)
            yield rounded
