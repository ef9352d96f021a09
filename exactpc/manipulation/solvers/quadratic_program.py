"""Promotion within a scale as a quadratic program, in NumPy arrays of exact scalars or of floats.

minimise   1/2 sum over known pairs of (x_e - a_e)^2
subject to w_p(x) - w_q(x) >= margin for each rival q,  and  -bound <= x_e <= bound.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from math import lcm
from operator import itemgetter
from typing import NamedTuple, cast

import numpy as np

from exactpc.arithmetic import forms, linear, logarithms
from exactpc.arithmetic.base import Scalar
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.floating import TIE_TOLERANCE
from exactpc.arithmetic.forms import as_exact
from exactpc.arithmetic.laplacian import laplacian
from exactpc.arithmetic.linear import Array
from exactpc.arithmetic.table import Table

# Past this size, the nearest float of each entry would take longer than a short search.
_ROUGH_SIZE = 30


class Point(NamedTuple):
    """The nearest x at which some constraints hold with equality, and their multipliers.

    `rivals` are the active leads. `clipped` is 1 or -1 where a pair is held at that end of the scale.
    """

    x: Array
    rivals: list[int]
    clipped: Array
    lead_multipliers: Array
    scale_multipliers: Array


@dataclass(frozen=True)
class Program:
    """Column q of `gradients`, times the row sums, is `unit` * (w_p - w_q). Only `movable` pairs may change."""

    p: int
    first: Array
    second: Array
    given: Array
    movable: Array
    gradients: Array
    unit: int | float
    bound: Scalar
    margin: Scalar

    @staticmethod
    def of(table: Table, p: int, bound: Scalar, margin: Scalar) -> Program:
        n, exact = table.n, table.arithmetic.name == "exact"
        known = ~np.eye(n, dtype=bool) if table.graph is None else table.graph.known
        first, second = np.nonzero(np.triu(known))
        gradients = (np.eye(n, dtype=int)[:, [p]] - np.eye(n, dtype=int)).astype(object if exact else float)
        unit = n
        if table.graph is not None:
            columns = [table.graph.potentials(table.arithmetic, column) for column in gradients.T]
            unit = lcm(*(as_exact(value).denominator for column in columns for value in column)) if exact else 1
            scaled = (
                [[int(cast(Fraction, value * unit)) for value in column] for column in columns] if exact else columns
            )
            gradients = np.array(scaled, dtype=gradients.dtype).T
        given = np.array(table.rows, dtype=gradients.dtype)[first, second]
        return Program(p, first, second, given, np.ones(len(given), dtype=bool), gradients, unit, bound, margin)

    @property
    def exact(self) -> bool:
        return bool(self.given.dtype == object)

    @property
    def n(self) -> int:
        return len(self.gradients)

    @property
    def zero(self) -> Scalar:
        return Fraction(0) if self.exact else 0.0

    @property
    def tolerance(self) -> Scalar:
        """A tenth of the tie tolerance, so that a lead that is accepted here counts as a tie at worst."""
        return self.zero if self.exact else TIE_TOLERANCE / 10 * self.bound

    def in_floats(self) -> Program:
        """The same program in floats, on the scale [-1, 1]."""

        def scaled(value: Scalar) -> float:
            return forms.to_float(value / self.bound)

        if not self.exact:
            given = self.given / self.bound
        elif self.n > _ROUGH_SIZE and 1e-200 < (end := forms.rough_float(self.bound)) < 1e200:
            given = (np.array(list(map(forms.rough_float, self.given))) / end).clip(-1, 1)
        else:
            known = {value: scaled(value) for value in set(self.given.tolist())}
            given = np.array([known[value] for value in self.given])
        gradients = (self.gradients / self.unit).astype(float)
        return replace(self, given=given, gradients=gradients, unit=1, bound=1.0, margin=scaled(self.margin))

    def row_sums(self, values: Array) -> Array:
        if not self.exact:
            return np.bincount(self.first, values, self.n) - np.bincount(self.second, values, self.n)
        terms: list[list[Scalar]] = [[] for _ in range(self.n)]
        for i, j, value in zip(self.first.tolist(), self.second.tolist(), values, strict=True):
            terms[i].append(value)
            terms[j].append(-value)
        return np.array([EXACT.total(row) for row in terms], dtype=object)

    def differences(self, potentials: Array) -> Array:
        return potentials[self.first] - potentials[self.second]

    def surplus(self, x: Array) -> Array:
        """unit * (w_p - w_q - margin) for each q, and zero for p."""
        surplus: Array = self.times(self.gradients.T, self.row_sums(x)) - self.margin * self.unit
        surplus[self.p] = self.zero
        return np.asarray(surplus)

    def rivals_ahead(self, x: Array) -> Array:
        """For each q, whether p fails to lead it by the margin."""
        return np.asarray(self.surplus(x) < -self.tolerance * self.unit)

    def sides(self) -> Array:
        """For each pair, 1 if p is its first, -1 if p is its second, and otherwise 0."""
        return np.asarray((self.first == self.p).astype(int) - (self.second == self.p))

    def times(self, matrix: Array, vector: Array) -> Array:
        if not self.exact:
            return np.asarray(matrix.dot(vector))
        return np.array(
            [logarithms.combination([*filter(itemgetter(0), zip(row, vector, strict=True))]) for row in matrix],
            dtype=object,
        )

    def normal_products(self, rivals: list[int], clipped: Array) -> Array:
        """The products of the active leads' normals, over the pairs that are free to move."""
        free = self.movable & (clipped == 0)
        linked = np.zeros((self.n, self.n), dtype=bool)
        linked[self.first[free], self.second[free]] = True
        gradients = self.gradients[:, rivals]
        return np.asarray(gradients.T.dot(laplacian(linked | linked.T, self.exact).dot(gradients)))

    def solve_for(self, rivals: list[int], clipped: Array) -> Point:
        """Leads that the others already determine are dropped from the active set."""
        x = self.given.copy()
        x[clipped > 0], x[clipped < 0] = self.bound, -self.bound
        multipliers, kept = linear.solve(self.normal_products(rivals, clipped), -self.surplus(x)[rivals])
        rivals, multipliers = [rivals[k] for k in kept], multipliers[kept]
        wished = self.given + self.differences(self.times(self.gradients[:, rivals], multipliers))
        free = self.movable & (clipped == 0)
        x[free] = wished[free]
        pressure = np.full(len(x), self.zero, dtype=x.dtype)
        held = clipped != 0
        pressure[held] = (wished[held] - x[held]) * clipped[held].astype(x.dtype)
        return Point(x, rivals, clipped, multipliers, pressure)
