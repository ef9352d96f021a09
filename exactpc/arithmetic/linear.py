"""Linear systems with a positive semidefinite matrix, exactly with FLINT or in floats."""

from collections.abc import Sequence
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from exactpc.arithmetic.base import Scalar
from exactpc.arithmetic.exact import EXACT

# Of floats, or of Python objects where the work is exact.
Array: TypeAlias = NDArray[Any]

_SMALLEST_PIVOT = 1e-10


def solve_in_integers(matrix: Array, right: Array) -> tuple[Array, int]:
    """The solution for an invertible integer matrix and several right sides, over one positive denominator."""
    if not right.size:
        return right, 1
    from flint import fmpq_mat, fmpz_mat

    numerators, denominator = cast(fmpq_mat, fmpz_mat(matrix.tolist()).solve(fmpz_mat(right.tolist()))).numer_denom()
    return np.array([int(c) for c in numerators.entries()], dtype=object).reshape(right.shape), int(denominator)


def independent_rows(matrix: Array) -> list[int]:
    """The rows that do not depend on earlier ones."""
    if matrix.dtype == object:
        from flint import fmpz_mat

        echelon, _, rank = fmpz_mat(matrix.tolist()).rref()
        return [next(k for k, c in enumerate(row) if c) for row in echelon.tolist()[:rank]]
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


def solve(matrix: Array, right: Sequence[Scalar] | Array) -> tuple[Array, list[int]]:
    """A solution, and the independent rows that gave it. The unknowns of the other rows are zero.

    With a matrix of Python integers the right side is exact, and may hold logarithms.
    """
    kept = independent_rows(matrix)
    block, values = matrix[np.ix_(kept, kept)], [right[k] for k in kept]
    if matrix.dtype != object:
        solution = np.zeros(len(right))
        solution[kept] = np.linalg.solve(block, np.array(values, dtype=float))
        return solution, kept
    inverse, denominator = solve_in_integers(block, np.eye(len(kept), dtype=int))
    exact = np.full(len(right), EXACT.zero, dtype=object)
    for k, row in zip(kept, inverse, strict=True):
        exact[k] = EXACT.combination(row, values, denominator)
    return exact, kept
