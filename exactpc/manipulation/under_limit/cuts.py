"""The search problem in floats, and linear inequalities that every solution meets.

Take any positive flow f on the ordered pairs that sums to 1, with row sums r. By Jensen's inequality on the rows of
M v = lambda v,

    log(lambda) >= sum f_ij (a_ij - log(f_ij / r_i)) + sum_j log(v_j) (inflow_j - r_j).

The last sum vanishes for a balanced flow, and is bounded for any other. So a cut holds however its flow was found,
and the flow of a matrix's own eigenvectors makes it touch there.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from exactpc.arithmetic.linear import Array as Array
from exactpc.measures.spectra import perron

_ENTRIES_PER_BATCH = 60_000


@dataclass(frozen=True)
class Problem:
    """Change few `movable` entries of `given`, an upper triangle of logarithms, to values from `choices`.

    Wanted are log(lambda_max) <= `level` and `leads` @ entries >= `margin`. If `continuous`, any value between
    the least and the greatest choice is allowed, and the choices only serve to write an answer down.
    """

    n: int
    given: Array
    movable: Array
    choices: Array
    continuous: bool
    level: float
    leads: Array
    margin: float

    @cached_property
    def pairs(self) -> tuple[Array, Array]:
        first, second = np.triu_indices(self.n, 1)
        return first, second

    @cached_property
    def largest(self) -> float:
        """No entry of any candidate is larger."""
        return float(max(np.abs(self.given).max(), self.choices[-1]))

    @cached_property
    def residual_map(self) -> Array:
        """The projection that takes entries to their residuals."""
        rows = incidence(self.n)
        return np.asarray(np.eye(len(rows)) - rows @ rows.T / self.n)

    @property
    def batch_size(self) -> int:
        return max(16, _ENTRIES_PER_BATCH // self.n**2)

    def entries(self, pairs: Array, values: Array) -> Array:
        """For each row of `pairs`, the given entries with those pairs at `values`."""
        entries = np.tile(self.given, (len(pairs), 1))
        np.put_along_axis(entries, pairs, values, axis=1)
        return entries

    def matrices(self, entries: Array) -> Array:
        first, second = self.pairs
        stack = np.zeros((len(entries), self.n, self.n))
        stack[:, first, second], stack[:, second, first] = entries, -entries
        return stack

    def nearest_choices(self, values: Array) -> Array:
        return np.searchsorted((self.choices[1:] + self.choices[:-1]) / 2, values)


def incidence(n: int) -> Array:
    """A row for each pair, with 1 for its first alternative and -1 for its second."""
    first, second = np.triu_indices(n, 1)
    return np.eye(n)[first] - np.eye(n)[second]


class ExhaustedError(Exception):
    """The time or the number of cases ran out."""


@dataclass
class Effort:
    """Counts the cases examined. A cap on them, unlike the deadline, gives the same answer on every machine."""

    deadline: float
    show: Callable[[int], None]
    most: float = math.inf
    cases: int = 0

    def spend(self, cases: int) -> None:
        if self.cases > self.most or time.monotonic() > self.deadline:
            raise ExhaustedError
        self.cases += cases
        self.show(self.cases)


# Per unit of size. It is ten times both the worst rounding in sums of 900 terms, and the tolerance of a float tie.
ROUNDING = 1e-11
_SQUARINGS = 6
_BALANCING_STEPS = 4


class Cuts(NamedTuple):
    """Every solution has offset + slope @ entries <= 0, for each row."""

    offset: Array
    slope: Array

    def excess(self, problem: Problem, pairs: Array, low: Array, high: Array) -> Array:
        """The least that each cut is missed by, if its `pairs` move in their ranges and the others stay."""
        slopes = np.take_along_axis(self.slope, pairs, axis=1)
        moves = np.where(slopes > 0, low, high) - problem.given[pairs]
        return np.asarray(self.offset + self.slope @ problem.given + (slopes * moves).sum(axis=1))

    def gains(self, problem: Problem) -> Array:
        """The most that changing each pair can take off the excess."""
        return np.asarray(np.maximum(self.slope * problem.given + np.abs(self.slope) * problem.choices[-1], 0))


def eigen_flows(problem: Problem, entries: Array) -> tuple[Array, Array]:
    """An estimate of log(lambda_max) for each row of entries, and the flow u_i m_ij v_j of its eigenvectors."""
    balanced = np.exp(problem.matrices(entries @ problem.residual_map))
    power = perron.squared(balanced, _SQUARINGS)
    left, right = np.einsum("kij->kj", power), np.einsum("kij->ki", power)
    flows = balanced * left[:, :, None] * right[:, None, :]
    totals = np.einsum("kij->k", flows)
    return np.log(totals / np.einsum("ki,ki->k", left, right)), flows / totals[:, None, None]


def kept_flows(problem: Problem, kept: Array) -> Array:
    """Flows that circulate only on the `kept` pairs, so that their cuts hold however the others change."""
    n, given = problem.n, problem.matrices(problem.given[None])
    mask, weights = np.abs(problem.matrices(kept * 1.0)), np.zeros((len(kept), n))

    def residuals() -> Array:
        return np.clip((given - weights[:, :, None] + weights[:, None, :]) * mask, -20, 20)

    for step in range(_BALANCING_STEPS):  # least squares, and then Newton's method for the least sum of cosh
        pull, stiffness = (np.sinh(t := residuals()), np.cosh(t) * mask) if step else (residuals(), mask)
        laplacian = np.eye(n) * (stiffness.sum(axis=2) * (1 + 1e-9) + 1e-6)[:, :, None] - stiffness
        weights += np.linalg.solve(laplacian, pull.sum(axis=2)[:, :, None])[:, :, 0]
    flows = np.exp(residuals())
    return np.asarray(flows / np.einsum("kij->k", flows)[:, None, None])


def cuts_from(problem: Problem, flows: Array, multipliers: Array | None = None) -> Cuts:
    """`multipliers`, which are not negative, add the leads to the cuts."""
    first, second = problem.pairs
    flows = np.maximum(flows, 1e-300)
    rows = np.einsum("kij->ki", flows)
    entropy = np.einsum("ki,ki->k", rows, np.log(rows)) - np.einsum("kij,kij->k", flows, np.log(flows))
    # No two entries of an eigenvector differ by more than a factor exp(2 * largest).
    imbalance = np.abs(np.einsum("kij->kj", flows) - rows).sum(axis=1) * problem.largest
    slack = ROUNDING * (1 + problem.largest)
    offset, slope = entropy - imbalance - slack - problem.level, flows[:, first, second] - flows[:, second, first]
    if multipliers is None:
        return Cuts(offset, slope)
    return Cuts(offset + multipliers.sum(axis=1) * (problem.margin - slack), slope - multipliers @ problem.leads)


def lead_cuts(problem: Problem) -> Cuts:
    """Each lead by itself."""
    return Cuts(np.full(len(problem.leads), problem.margin - ROUNDING * (1 + problem.largest)), -problem.leads)
