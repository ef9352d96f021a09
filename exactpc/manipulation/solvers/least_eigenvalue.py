"""The values of the missing pairs that make lambda_max least, in floats.

log(lambda_max) is convex in them, and its gradient vanishes exactly when each missing a_ij is t_i - t_j, where t is
half the log of the right over the left eigenvector. Newton's method solves for both eigenvectors at once, in
logarithms, so that nothing overflows. It starts from the consistent matrix, whose solution is known, and lets the
residuals grow to their full size in strides that it can follow.
"""

import numpy as np

from exactpc import limits
from exactpc.errors import LimitError
from exactpc.measures.spectra.perron import Array

_SETTLED = 1e-13
_ON_THE_WAY = 1e-7
# Below this the error may rise for a step, or the search would crawl along a curved valley.
_NEAR = 1e-3
_NEWTON_STEPS = 100
# Two cycles of equal strength that barely touch would make the system singular. This is per unit of error.
_RIDGE = 0.01


def levels(residuals: Array, missing: Array) -> Array:
    """The t for a matrix whose least-squares weights are zero. `missing` is a symmetric array of booleans."""
    n, size = len(residuals), max(1.0, float(np.abs(residuals).max()))
    point = np.zeros((2, n))  # logarithms of the right and the left eigenvector
    reached, stride, slope = 0.0, min(1.0, 8 / size), np.zeros((2, n))
    for _ in range(limits.MAX_NEWTON_STRIDES):
        goal = min(1.0, reached + stride)
        tolerance = _SETTLED * size if goal == 1 else max(_ON_THE_WAY, _SETTLED * size * goal)
        found = _newton(goal * residuals, missing, point + (goal - reached) * slope, tolerance)
        if found is None:
            stride = (goal - reached) / 4
        elif goal == 1:
            return np.asarray((found[0] - found[1]) / 2)
        elif goal > reached:
            point, slope, reached, stride = found, (found - point) / (goal - reached), goal, 2 * stride
    raise LimitError(
        "The judgments contradict each other by too many orders of magnitude for floats to find the least "
        'eigenvalue. Scale them down, or use method="least-squares".'
    )


def _newton(known: Array, missing: Array, point: Array, tolerance: float) -> Array | None:
    """None if the point is too far from the solution."""
    logs, shares = _row_sums(known, missing, point)
    for _ in range(_NEWTON_STEPS):
        if (error := np.ptp(logs, axis=1).max()) <= tolerance:
            return point
        jacobian = _jacobian(shares, missing, _RIDGE * min(error, 1))
        try:
            step = np.linalg.solve(jacobian, (logs.mean(axis=1, keepdims=True) - logs).ravel())
        except np.linalg.LinAlgError:
            return None
        for damping in 0.25 ** np.arange(8):
            trial = point + damping * step.reshape(point.shape)
            logs, shares = _row_sums(known, missing, trial)
            if np.ptp(logs, axis=1).max() < max(error, _NEAR):
                break
        else:
            return None
        point = trial
    return None


def _row_sums(known: Array, missing: Array, point: Array) -> tuple[Array, Array]:
    """log((Mv)_i / v_i) for both eigenvectors, which is constant at the solution, and each entry's share of it."""
    t = (point[0] - point[1]) / 2
    filled = np.where(missing, np.subtract.outer(t, t), known)
    terms = np.stack([filled, filled.T]) + point[:, None, :] - point[:, :, None]
    top = terms.max(axis=2)
    shares = np.exp(terms - top[:, :, None])
    sums = shares.sum(axis=2)
    return top + np.log(sums), shares / sums[:, :, None]


def _jacobian(shares: Array, missing: Array, ridge: float) -> Array:
    """Each vector's sum takes the place of the unknown log(lambda_max), which also fixes the vector's scale."""
    n = len(missing)
    jacobian = np.empty((2, n, 2, n))
    for side, own in enumerate(shares):
        through_gaps = own * missing / 2
        through_gaps -= np.diag(through_gaps.sum(axis=1))
        jacobian[side, :, side] = own - (1 + ridge) * np.eye(n) - through_gaps - 1 / n
        jacobian[side, :, 1 - side] = through_gaps
    return jacobian.reshape(2 * n, 2 * n)
