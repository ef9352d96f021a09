"""Which pairs of an incomplete matrix were compared."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from exactpc.arithmetic.base import Arithmetic, Scalar
from exactpc.arithmetic.linear import Factorised, Inverse


class Graph:
    """`known` is a symmetric array of booleans with a false diagonal. The graph is connected."""

    def __init__(self, known: Any, exact: bool) -> None:
        self.known = known
        self._exact = exact
        self._last_inverse = Inverse()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Graph) and np.array_equal(self.known, other.known)

    def pairs(self) -> Iterator[tuple[int, int]]:
        return ((i, j) for i, j in np.argwhere(np.triu(self.known)).tolist())

    def missing(self) -> list[tuple[int, int]]:
        return [(i, j) for i, j in np.argwhere(np.triu(~self.known, 1)).tolist()]

    def reordered(self, order: Sequence[int]) -> Graph:
        return Graph(self.known[np.ix_(order, order)], self._exact)

    @cached_property
    def laplacian(self) -> Any:
        return laplacian(self.known, self._exact)

    @cached_property
    def _grounded(self) -> Factorised:
        return Factorised(self.laplacian[1:, 1:])

    @cached_property
    def _pseudoinverse(self) -> tuple[Any, int]:
        """Integers and their divisor, to be applied to all but the first of values that sum to zero."""
        n = len(self.known)
        self._last_inverse = inverse = Inverse().moved_to(self.laplacian, range(1, n))
        grounded = np.vstack([np.zeros(n - 1, dtype=object), inverse.adjugate])
        return n * grounded - grounded.sum(axis=0), n * inverse.determinant

    def potentials(self, arithmetic: Arithmetic, sums: Sequence[Scalar]) -> list[Scalar]:
        """pinv(L) times a vector that sums to zero: the weights that go with these row sums."""
        if self._exact:
            rows, divisor = self._pseudoinverse
            return [arithmetic.combination(row, sums[1:], divisor) for row in rows]
        values = [arithmetic.zero, *self._grounded.solve(sums[1:]).tolist()]
        mean = arithmetic.total(values) / len(values)
        return [value - mean for value in values]

    def sums(self, arithmetic: Arithmetic, potentials: Sequence[Scalar], rows: Sequence[int]) -> list[Scalar]:
        """These rows of L, times the potentials."""
        if self._exact:
            return [arithmetic.combination(self.laplacian[k], potentials) for k in rows]
        return list(self.laplacian[rows].dot(potentials).tolist())

    def grounded_potentials(self, arithmetic: Arithmetic, sums: dict[int, Scalar]) -> dict[int, Scalar]:
        """The potentials that give some rows these sums, when all the others are held at zero."""
        free = list(sums)
        if not self._exact:
            solution = Factorised(self.laplacian[np.ix_(free, free)]).solve(list(sums.values()))
            return dict(zip(free, solution.tolist(), strict=True))
        # One call and the next mostly differ in a few rows.
        self._last_inverse = inverse = self._last_inverse.moved_to(self.laplacian, free)
        right = [sums[k] for k in inverse.order]
        return {
            k: arithmetic.combination(row, right, inverse.determinant)
            for k, row in zip(inverse.order, inverse.adjugate, strict=True)
        }


def laplacian(linked: Any, exact: bool) -> Any:
    return (np.diag(linked.sum(axis=1)) - linked).astype(object if exact else float)
