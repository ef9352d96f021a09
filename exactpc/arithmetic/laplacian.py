"""Which pairs of an incomplete matrix were compared, and the linear systems of their Laplacian L."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from exactpc.arithmetic.base import Arithmetic, Scalar
from exactpc.arithmetic.linear import Array, solve_in_integers


class Graph:
    """`known` is a symmetric array of booleans with a false diagonal. The graph is connected."""

    def __init__(self, known: Array, exact: bool) -> None:
        self.known = known
        self._exact = exact

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Graph) and np.array_equal(self.known, other.known)

    def pairs(self) -> Iterator[tuple[int, int]]:
        return ((i, j) for i, j in np.argwhere(np.triu(self.known)).tolist())

    def missing(self) -> list[tuple[int, int]]:
        return [(i, j) for i, j in np.argwhere(np.triu(~self.known, 1)).tolist()]

    def reordered(self, order: Sequence[int]) -> Graph:
        return Graph(self.known[np.ix_(order, order)], self._exact)

    @cached_property
    def laplacian(self) -> Array:
        return laplacian(self.known, self._exact)

    @cached_property
    def _pseudoinverse(self) -> tuple[Array, int]:
        """Integers and their divisor, to be applied to all but the first of values that sum to zero."""
        n = len(self.known)
        inverse, denominator = solve_in_integers(self.laplacian[1:, 1:], np.eye(n - 1, dtype=int))
        grounded = np.vstack([np.zeros(n - 1, dtype=object), inverse])
        return n * grounded - grounded.sum(axis=0), n * denominator

    def potentials(self, arithmetic: Arithmetic, sums: Sequence[Scalar]) -> list[Scalar]:
        """pinv(L) times a vector that sums to zero: the weights that go with these row sums."""
        if self._exact:
            rows, divisor = self._pseudoinverse
            return [arithmetic.combination(row, sums[1:], divisor) for row in rows]
        values = [arithmetic.zero, *np.linalg.solve(self.laplacian[1:, 1:], np.array(sums[1:], dtype=float)).tolist()]
        mean = arithmetic.total(values) / len(values)
        return [value - mean for value in values]

    def sums(self, arithmetic: Arithmetic, potentials: Sequence[Scalar], rows: Sequence[int]) -> list[Scalar]:
        """These rows of L, times the potentials."""
        if self._exact:
            return [arithmetic.combination(self.laplacian[k], potentials) for k in rows]
        return list(self.laplacian[rows].dot(np.array(potentials)).tolist())

    def harmonic(self, arithmetic: Arithmetic, fixed: dict[int, Scalar]) -> dict[int, Scalar]:
        """The potentials of all other alternatives at which their rows of L give zero."""
        free, values = [k for k in range(len(self.known)) if k not in fixed], list(fixed.values())
        block, right = self.laplacian[free][:, free], -self.laplacian[free][:, list(fixed)]
        if not self._exact:
            return dict(zip(free, np.linalg.solve(block, right.dot(np.array(values))).tolist(), strict=True))
        rows, denominator = solve_in_integers(block, right)
        return {k: arithmetic.combination(row, values, denominator) for k, row in zip(free, rows, strict=True)}


def laplacian(linked: Array, exact: bool) -> Array:
    return np.array(np.diag(linked.sum(axis=1)) - linked, dtype=object if exact else float)
