"""Which pairs of an incomplete matrix were compared."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from exactpc.arithmetic.base import Arithmetic, Scalar
from exactpc.arithmetic.linear import Factorised


class Graph:
    """`known` is a symmetric array of booleans with a false diagonal. The graph is connected."""

    def __init__(self, known: Any, exact: bool) -> None:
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
    def laplacian(self) -> Any:
        return laplacian(self.known, self._exact)

    @cached_property
    def _grounded(self) -> Factorised:
        return Factorised(self.laplacian[1:, 1:])

    def potentials(self, arithmetic: Arithmetic, sums: Sequence[Scalar]) -> list[Scalar]:
        """pinv(L) times a vector that sums to zero: the weights that go with these row sums."""
        values = [arithmetic.zero, *self._grounded.solve(sums[1:], arithmetic.total).tolist()]
        mean = arithmetic.total(values) / len(values)
        return [value - mean for value in values]


def laplacian(linked: Any, exact: bool) -> Any:
    return (np.diag(linked.sum(axis=1)) - linked).astype(object if exact else float)
