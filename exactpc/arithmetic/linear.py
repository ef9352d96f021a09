"""Linear systems with a positive semidefinite matrix, exactly or in floats."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from exactpc.arithmetic import logarithms
from exactpc.arithmetic.base import Scalar

_SMALLEST_PIVOT = 1e-10


class Factorised:
    """A symmetric matrix, of Python integers or of floats, ready to be solved against.

    Rows that depend on earlier ones are left out: `independent` lists the rest, and the other
    unknowns come out as zero.
    """

    def __init__(self, matrix: Any) -> None:
        self._exact = matrix.dtype == object
        self._matrix = matrix
        if self._exact:
            self.independent, self._rows = _eliminate(matrix.copy())
        else:
            self.independent = _independent_floats(matrix)

    def solve(self, right: Sequence[Scalar], total: Callable[[Iterable[Scalar]], Scalar] = logarithms.total) -> Any:
        """`total` adds values of the arithmetic that the right side is in."""
        kept = self.independent
        if not self._exact:
            solution = np.zeros(len(right))
            solution[kept] = np.linalg.solve(self._matrix[np.ix_(kept, kept)], np.asarray(right, dtype=float)[kept])
            return solution
        rows, values = self._rows, np.full(len(right), Fraction(0), dtype=object)
        for place, k in enumerate(kept):
            values[k] = right[k] - total(values[m] * rows[m, k] for m in kept[:place] if rows[m, k])
            values[k] = values[k] * Fraction(1, rows[k, k])
        for place, k in reversed(list(enumerate(kept))):
            later = total(values[m] * rows[k, m] for m in kept[place + 1 :] if rows[k, m])
            values[k] = values[k] * (rows[kept[place - 1], kept[place - 1]] if place else 1) - later / rows[k, k]
        return values


class Inverse(NamedTuple):
    """The inverse of the rows and columns `order` of a positive definite integer matrix is adjugate / determinant.

    Taking a row in or out costs n^2 operations, whose divisions are exact.
    """

    order: tuple[int, ...] = ()
    adjugate: Any = np.empty((0, 0), dtype=object)
    determinant: int = 1

    def moved_to(self, matrix: Any, rows: Sequence[int]) -> "Inverse":
        """The inverse for other rows of the same matrix."""
        unwanted = set(self.order) - set(rows)
        inverse = self if 2 * len(unwanted) < len(self.order) else Inverse()
        for k in unwanted & set(inverse.order):
            inverse = inverse._without(k)
        for k in sorted(set(rows) - set(inverse.order)):
            inverse = inverse._with(matrix, k)
        return inverse

    def _with(self, matrix: Any, k: int) -> "Inverse":
        border = matrix[k, list(self.order)]
        image = self.adjugate.dot(border)
        determinant = self.determinant * matrix[k, k] - image.dot(border)
        adjugate = np.full((len(image) + 1,) * 2, self.determinant, dtype=object)
        adjugate[:-1, :-1] = self._updated(self.adjugate, determinant, image, 1)
        adjugate[:-1, -1] = adjugate[-1, :-1] = -image
        return Inverse((*self.order, k), adjugate, determinant)

    def _without(self, k: int) -> "Inverse":
        kept, place = np.array(self.order) != k, self.order.index(k)
        determinant = self.adjugate[place, place]
        adjugate = self._updated(self.adjugate[np.ix_(kept, kept)], determinant, self.adjugate[place, kept], -1)
        return Inverse(self.order[:place] + self.order[place + 1 :], adjugate, determinant)

    def _updated(self, block: Any, determinant: int, column: Any, sign: int) -> Any:
        i, j = np.triu_indices(len(column))
        result = np.empty_like(block)
        result[i, j] = result[j, i] = (block[i, j] * determinant + (sign * column)[i] * column[j]) // self.determinant
        return result


def _eliminate(rows: Any) -> tuple[list[int], Any]:
    """Bareiss's elimination, whose divisions are exact. Here a zero pivot means a zero row."""
    kept, previous = [], 1
    for k in range(len(rows)):
        if pivot := rows[k, k]:
            rest = rows[k, k + 1 :]
            for m in range(k + 1, len(rows)):  # by symmetry the upper triangle is enough
                rows[m, m:] = (rows[m, m:] * pivot - rest[m - k - 1 :] * rows[k, m]) // previous
            kept.append(k)
            previous = pivot
    return kept, rows


def _independent_floats(matrix: Any) -> list[int]:
    least = _SMALLEST_PIVOT * matrix.diagonal().max(initial=0)
    try:
        if (np.linalg.cholesky(matrix).diagonal() ** 2 > least).all():
            return list(range(len(matrix)))
    except np.linalg.LinAlgError:
        pass
    rows, kept = matrix.copy(), []
    for k in range(len(rows)):
        if rows[k, k] > least:
            kept.append(k)
            rows[k + 1 :, k + 1 :] -= np.outer(rows[k, k + 1 :], rows[k, k + 1 :] / rows[k, k])
    return kept
