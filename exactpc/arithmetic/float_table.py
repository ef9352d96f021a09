"""A table of floats in a NumPy array: the same operations, vectorised."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactpc.arithmetic.base import Kind, Result, Scalar
from exactpc.arithmetic.floating import FloatArithmetic, out_of_range
from exactpc.arithmetic.forms import to_float
from exactpc.arithmetic.laplacian import Graph
from exactpc.arithmetic.table import Table

Array: TypeAlias = NDArray[np.float64]


class FloatTable(Table):
    """`ratios` keeps multiplicative input as given, because exp(log(3.0)) is not 3.0."""

    arithmetic: FloatArithmetic

    def __init__(
        self, arithmetic: FloatArithmetic, rows: Array, graph: Graph | None = None, ratios: Array | None = None
    ) -> None:
        super().__init__(arithmetic, rows, graph)
        self._given_ratios = ratios

    def _with_rows(self, rows: Any) -> FloatTable:
        ratios = self._given_ratios if rows is self._given else None
        return FloatTable(self.arithmetic, np.asarray(rows), self.graph, ratios)

    def covering(self, size: float) -> FloatArithmetic:
        # The tolerance never shrinks: a result carries the rounding errors of its input.
        return FloatArithmetic(max(self.arithmetic.scale, size))

    def reweighted(self, weights: Sequence[Scalar]) -> Table:
        table = super().reweighted(weights)
        table.arithmetic = self.covering(to_float(max(weights)))
        return table

    def with_scaled_residuals(self, factor: Fraction) -> Table:
        weights = np.array(self.weights)
        rows = np.subtract.outer(weights, weights) + float(factor) * self.residuals().rows
        return FloatTable(self.covering(float(rows.max())), rows)

    def _kept_ratios(self) -> Array | None:
        return None if self._given_ratios is None else self.ratios

    def with_own_weights(self) -> FloatTable:
        return FloatTable(self.covering(self.largest), self.rows, self.graph, self._kept_ratios())

    def reordered(self, order: Sequence[int]) -> Table:
        cells, ratios = np.ix_(order, order), self._kept_ratios()
        return FloatTable(
            self.covering(self.largest),
            self.rows[cells],
            self._reordered_graph(order),
            None if ratios is None else ratios[cells],
        )

    def transposed(self) -> FloatTable:
        ratios = self._kept_ratios()
        return FloatTable(self.arithmetic, self.rows.T, self.graph, None if ratios is None else ratios.T)

    def replaced(self, firsts: Sequence[int], seconds: Sequence[int], values: Sequence[Scalar]) -> FloatTable:
        rows, ratios, new = self.rows.copy(), self._kept_ratios(), np.array(values, dtype=float)
        rows[firsts, seconds], rows[seconds, firsts] = new, -new
        arithmetic = self.covering(float(np.abs(new).max(initial=0)))
        if ratios is not None:
            arithmetic.exp(arithmetic.scale)  # raises if a ratio would overflow
            # The end of a scale should come back as 9, not as exp(log(9)), which is just past it.
            large = np.exp(np.abs(new))
            large = np.where(np.abs(np.round(large) - large) < 1e-15 * large, np.round(large), large)
            ratios = ratios.copy()
            ratios[firsts, seconds], ratios[seconds, firsts] = np.where(new > 0, [large, 1 / large], [1 / large, large])
        return FloatTable(arithmetic, rows, self.graph, ratios)

    @cached_property
    def row_sums(self) -> list[Scalar]:
        sums: list[Scalar] = self.rows.sum(axis=1).tolist()
        return sums

    def entry(self, i: int, j: int) -> float:
        return 0.0 if self.is_missing(i, j) else float(self._given[i, j] + (self._shift[i] - self._shift[j]))

    @cached_property
    def rows(self) -> Array:
        rows: Array = self._given if self._unshifted is None else self._shifted("additive")
        return rows

    @cached_property
    def ratios(self) -> Array:
        if self._unshifted is None and self._given_ratios is not None:
            return self._given_ratios
        return self._shifted("multiplicative")

    def shown(self, i: int, j: int, kind: Kind) -> float | None:
        if self.is_missing(i, j):
            return None
        return self.entry(i, j) if kind == "additive" else float(self.ratios[i, j])

    def shown_rows(self, kind: Kind) -> list[list[Result | None]]:
        return self._without_missing(self._shifted(kind).tolist())

    def to_numpy(self, kind: Kind) -> Array:
        array = self._shifted(kind)
        if self.graph is not None:
            array[~(self.graph.known | np.eye(self.n, dtype=bool))] = np.nan
        return array

    def _shifted(self, kind: Kind) -> Array:
        shift = (
            np.zeros(self.n) if self._unshifted is None else np.array(self.weights) - np.array(self._unshifted.weights)
        )
        # Subtracting first keeps the sum exactly antisymmetric; working in place needs one array.
        array: Array = np.subtract.outer(shift, shift)
        if self.graph is not None:
            array *= self.graph.known
        if kind == "additive" or self._given_ratios is None:
            array += self._given
        if kind == "multiplicative":
            with np.errstate(over="ignore", under="ignore"):
                np.exp(array, out=array)
                if self._given_ratios is not None:
                    array *= self._given_ratios
            if np.isinf(array.max()):
                raise out_of_range()
        return array

    @cached_property
    def largest(self) -> float:
        return float(self.rows.max())

    def estimated(self) -> tuple[Array, float]:
        return self.rows, 0.0

    def size_bound(self) -> float:
        """At least `largest`, and free of cost if the table is not shifted."""
        return self.arithmetic.scale if self._unshifted is None and self._given_ratios is not None else self.largest

    def _upper(self, chosen: NDArray[np.bool_]) -> list[tuple[int, int]]:
        return [(i, j) for i, j in np.argwhere(np.triu(chosen, 1)).tolist()]

    def pairs_beyond(self, bound: Scalar) -> list[tuple[int, int]]:
        return self._upper(np.abs(self.rows) - to_float(bound) > self.arithmetic.tolerance)

    def pairs_reaching(self, size: Scalar) -> list[tuple[int, int]]:
        return self._upper(to_float(size) - np.abs(self.rows) <= self.arithmetic.tolerance)

    def is_consistent(self) -> bool:
        return bool(self.residuals().largest <= self.arithmetic.tolerance)

    def product(self, other: Table, factor: Fraction | int = 1) -> float:
        return float(np.vdot(self.rows, other.rows) * float(factor))

    def minus(self, other: Table) -> Table:
        return self._with_rows(self.rows - other.rows)


def as_floats(table: Table, kind: Kind = "additive") -> FloatTable:
    """The table in float arithmetic, for work that mixes it with floats."""
    if isinstance(table, FloatTable):
        return table
    rows = np.nan_to_num(table.to_numpy("additive"))
    ratios = None if kind == "additive" else np.nan_to_num(table.to_numpy(kind), nan=1.0)
    graph = None if table.graph is None else Graph(table.graph.known, exact=False)
    return FloatTable(FloatArithmetic(max(float(rows.max()), float(ratios is not None))), rows, graph, ratios)
