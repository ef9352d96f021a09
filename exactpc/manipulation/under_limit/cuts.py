"""Linear inequalities that every solution meets.

Take any positive flow f on the ordered pairs that sums to 1, with row sums r. By Jensen's inequality on the rows of
M v = lambda v,

    log(lambda) >= sum f_ij (a_ij - log(f_ij / r_i)) + sum_j log(v_j) (inflow_j - r_j).

The last sum vanishes for a balanced flow, and is bounded for any other. So a cut holds however its flow was found,
and the flow of a matrix's own eigenvectors makes it touch there.
"""

from typing import NamedTuple

import numpy as np

from exactpc.manipulation.under_limit.problem import Array, Problem
from exactpc.measures.spectra import perron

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
        return self.offset + self.slope @ problem.given + (slopes * moves).sum(axis=1)

    def gains(self, problem: Problem) -> Array:
        """The most that changing each pair can take off the excess."""
        return np.maximum(self.slope * problem.given + np.abs(self.slope) * problem.choices[-1], 0)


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
    return flows / np.einsum("kij->k", flows)[:, None, None]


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
