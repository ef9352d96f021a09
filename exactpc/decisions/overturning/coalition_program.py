"""A coalition's least change within a scale: the quadratic program of one matrix, over its members' judgments."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import lcm, sqrt

import numpy as np

from exactpc.arithmetic.forms import rough_float
from exactpc.arithmetic.linear import Array
from exactpc.arithmetic.table import Table
from exactpc.decisions.model.panel import Panel
from exactpc.manipulation.solvers.quadratic_program import Program


@dataclass(frozen=True)
class CoalitionProgram(Program):
    """A variable is one `member`'s judgment of a pair, and moves the mean in proportion to its `influence`.

    `mean` is the program of the group's matrix, whose `unit` is multiplied by `scale`. `offset` is the part of each
    surplus that does not depend on the variables.
    """

    member: Array
    influence: Array
    scale: int | float
    mean: Program
    offset: Array

    @staticmethod
    def among(panel: Panel, members: Sequence[int], mean: Program, end: float = 1.0) -> CoalitionProgram:
        """If `mean` is a program in floats on the scale [-1, 1], `end` is what its 1 stands for."""
        places = [(k, i, j) for k in members for i, j in panel.tables[k].pairs()]
        member, first, second = np.array(places, dtype=int).T
        entries = [panel.tables[k].entry(i, j) for k, i, j in places]
        given = np.array(entries, dtype=object) if mean.exact else np.array(list(map(rough_float, entries))) / end
        influences = [panel.influence(*place) for place in places]
        # The exact solver needs whole numbers.
        scale = lcm(*{x.denominator for x in influences}) if mean.exact else 1
        influence = np.array([int(x * scale) if mean.exact else float(x) for x in influences], dtype=given.dtype)
        movable = np.ones(len(given), dtype=bool)
        return CoalitionProgram(
            mean.p, first, second, given, movable, mean.gradients, 1, mean.bound, mean.margin,
            member, influence, scale, mean, np.array(mean.zero),
        )._anchored()  # fmt: skip

    def _anchored(self) -> CoalitionProgram:
        """With the offset that makes the surplus of the given judgments that of the mean."""
        wanted = self.mean.surplus(self.mean.given) * self.scale
        own = self.times(self.gradients.T, self.row_sums(self.given))
        return replace(self, unit=self.mean.unit * self.scale, offset=wanted - own)

    def in_floats(self) -> CoalitionProgram:
        mean, bound = self.mean.in_floats(), rough_float(self.bound)
        influence = (self.influence / self.scale).astype(float)
        # At this scale the dual is as steep as that of one matrix, for which the solver's steps are made.
        scale = sqrt(len(mean.given) / influence.dot(influence))
        given = np.array([rough_float(value) / bound for value in self.given.tolist()])
        scaled = replace(self, gradients=mean.gradients, bound=1.0, margin=mean.margin)
        return replace(scaled, given=given, influence=influence * scale, scale=scale, mean=mean)._anchored()

    def row_sums(self, values: Array) -> Array:
        return super().row_sums(values * self.influence)

    def differences(self, potentials: Array) -> Array:
        return super().differences(potentials) * self.influence

    def surplus(self, x: Array) -> Array:
        return self.times(self.gradients.T, self.row_sums(x)) + self.offset

    def normal_products(self, rivals: list[int], clipped: Array) -> Array:
        free = self.movable & (clipped == 0)
        links = np.zeros((self.n, self.n), dtype=self.given.dtype)
        np.add.at(links, (self.first[free], self.second[free]), self.influence[free] ** 2)
        links = links + links.T
        gradients = self.gradients[:, rivals]
        return np.asarray(gradients.T.dot((np.diag(links.sum(axis=1)) - links).dot(gradients)))

    def tables(self, panel: Panel, values: Array) -> dict[int, Table]:
        """The new table of each member whose judgments move."""
        moved = np.flatnonzero(np.abs(values - self.given) > self.tolerance)
        values = values if self.exact else values.clip(-rough_float(self.bound), rough_float(self.bound))
        found = {}
        for own in np.split(moved, np.flatnonzero(np.diff(self.member[moved])) + 1) if len(moved) else ():
            k = int(self.member[own[0]])
            found[k] = panel.tables[k].replaced(
                self.first[own].tolist(), self.second[own].tolist(), values[own].tolist()
            )
        return found
