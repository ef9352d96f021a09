"""The principal eigenvalue and eigenvector of positive float matrices, a whole stack at a time.

For any positive x, the Collatz-Wielandt bounds say that the eigenvalue lies between the least and the greatest of
(Mx)_i / x_i. Iteration improves x until they agree. All sums have positive terms, so nothing cancels.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

AGREEMENT = 1e-14
_MOST_STEPS = 304
_SQUARINGS = (6, 12, 24, 48)
# A block of this many entries stays in the processor's cache.
_BLOCK_ENTRIES = 150_000
# Below this many multiplications a matrix product costs about as much as a call to NumPy, so squaring beats stepping.
_CHEAP_PRODUCT = 40_000


class Estimates(NamedTuple):
    """For each matrix of a stack: low <= lambda_max <= high, and the vector that shows it, scaled to sum to 1.

    The bounds allow for all rounding here, and for two units in the last place of each entry. They are nan where
    floats overflow.
    """

    low: Array
    high: Array
    vectors: Array

    @property
    def values(self) -> Array:
        return (self.low + self.high) / 2


def solve(
    stack: Array,
    start: Array | None = None,
    *,
    agreement: float = AGREEMENT,
    threshold: float | None = None,
    squaring: bool = True,
) -> Estimates:
    """Estimates for a stack of shape (count, n, n), from `start` vectors of shape (count, n) if any are known.

    A matrix is done when its bounds are within a relative `agreement`, apart from rounding, or as soon as they leave
    out the `threshold`. Without `squaring`, those that converge slowly are left with wide bounds.
    A long stack is fastest as the view `entries.transpose(2, 0, 1)` of an array whose last axis counts the matrices.

    >>> found = solve(np.array([[[1, 2, 1], [1 / 2, 1, 4], [1, 1 / 4, 1]]]))
    >>> found.values.round(9), found.vectors.round(9)
    (array([3.5]), array([[0.4, 0.4, 0.2]]))
    """
    count, n, _ = stack.shape
    goal = _Goal(agreement + 2 * _slack(n), threshold)
    with np.errstate(all="ignore"):
        if squaring and count * n**3 <= _CHEAP_PRODUCT:
            return _by_squaring(stack, goal)
        found = Estimates(np.empty(count), np.empty(count), np.empty((count, n)))
        size = max(1, _BLOCK_ENTRIES // n**2)
        for first in range(0, count, size):
            block = slice(first, first + size)
            vectors = np.ones((n, len(stack[block]))) if start is None else np.ascontiguousarray(start[block].T)
            _by_steps(stack[block], vectors, goal, Estimates(*(field[block] for field in found)))
        slow = np.flatnonzero(~goal.is_met(found.low, found.high))
        if squaring and len(slow):
            found.low[slow], found.high[slow], found.vectors[slow] = _by_squaring(stack[slow], goal)
    return found


def solve_one(matrix: Array, *, is_moderate: bool) -> tuple[float, Array] | None:
    """lambda_max and the eigenvector of one matrix, or None if floats cannot settle them.

    `is_moderate` promises entries below e**5. Where larger ones make the iteration slow, close bounds on the
    eigenvalue say little about the vector, so such a matrix is given up.
    """
    n = len(matrix)
    if is_moderate and n**3 <= _CHEAP_PRODUCT:
        # One try without the cost of a stack. Even 34 * e**5 to the 64th power is a float.
        power = matrix
        for _ in range(5):
            power = power.dot(power)
        vector = power.dot(power.sum(axis=1))
        quotients = (matrix.dot(vector) / vector).tolist()
        low, high = min(quotients), max(quotients)
        if high - low < AGREEMENT * high:
            return (low + high) / 2, vector / vector.sum()
    found = solve(matrix[None], squaring=is_moderate)
    is_settled = _Goal(AGREEMENT + 2 * _slack(n), None).is_met(found.low, found.high)[0]
    return (found.values.item(), found.vectors[0]) if is_settled else None


def solve_logs(logs: Array, *, agreement: float = AGREEMENT) -> tuple[Array, Array]:
    """lambda_max, and the logarithms of the eigenvector with sum 0, for a stack of matrices in additive form.

    Only the residuals are exponentiated, so the weights may be far outside the range of floats.
    """
    means = logs.mean(axis=2)
    with np.errstate(all="ignore"):
        found = solve(np.exp(logs - means[:, :, None] + means[:, None, :]), agreement=agreement)
        vectors = np.log(found.vectors)
        return found.values, means + vectors - vectors.mean(axis=1, keepdims=True)


def bounds(stack: Array, vectors: Array) -> Estimates:
    """The Collatz-Wielandt bounds that these positive vectors give."""
    quotients = (stack @ vectors[:, :, None])[:, :, 0] / vectors
    slack = _slack(stack.shape[1])
    return Estimates(quotients.min(axis=1) * (1 - slack), quotients.max(axis=1) * (1 + slack), vectors)


def squared(stack: Array, times: int, rescaled_every: int = 3) -> Array:
    """A multiple of each matrix to the power 2**times. Its row and column sums tend to the two eigenvectors."""
    for step in range(times):
        if step % rescaled_every == 0:
            stack = stack / np.einsum("kij->k", stack)[:, None, None]
        stack = stack @ stack
    return stack


def _slack(n: int) -> float:
    """Twice the most that n products, their sum and a division can be off."""
    return (n + 4) * 2.0**-52


class _Goal(NamedTuple):
    width: float
    threshold: float | None

    def is_met(self, low: Array, high: Array) -> NDArray[np.bool_]:
        close = high - low < self.width * high
        return close if self.threshold is None else close | (low > self.threshold) | (high < self.threshold)


def _by_steps(stack: Array, vectors: Array, goal: _Goal, found: Estimates) -> None:
    """Power iteration, written into `found`. Here the last axis counts the matrices, to make NumPy's loops long."""
    count, n, _ = stack.shape
    matrices, places = stack.transpose(1, 2, 0), np.arange(count)
    if count > 1:
        matrices = np.ascontiguousarray(matrices)
    steps, slack = (8 if goal.threshold is None else 3), _slack(n)
    for _ in range(_MOST_STEPS // steps):
        for _ in range(steps):
            previous = vectors
            vectors = np.einsum("ijk,jk->ik", matrices, vectors) if count > 1 else stack[0] @ vectors
        quotients = vectors / previous
        low, high = quotients.min(axis=0) * (1 - slack), quotients.max(axis=0) * (1 + slack)
        # A further step never widens the bounds, so they hold for the newer vector too.
        sums = vectors.sum(axis=0)
        vectors /= sums
        low[sums == np.inf] = np.nan
        rows = slice(None) if len(places) == count else places
        found.low[rows], found.high[rows], found.vectors[rows] = low, high, vectors.T
        left = np.flatnonzero(~goal.is_met(low, high))
        if not len(left):
            return
        if len(left) < len(places):
            places, matrices, vectors = places[left], matrices.take(left, axis=2), vectors.take(left, axis=1)


def _by_squaring(stack: Array, goal: _Goal) -> Estimates:
    shifted = stack
    for times in _SQUARINGS:
        vectors = np.einsum("kij->ki", squared(shifted, times, 3 if shifted is stack else 1))
        vectors /= vectors.sum(axis=1, keepdims=True)
        found = bounds(stack, vectors)
        if goal.is_met(found.low, found.high).all():
            break
        # A strong cycle has other eigenvalues of nearly the same size. Adding lambda_max to the diagonal shrinks them.
        sizes = np.exp(np.log(np.einsum("kij,kj->ki", stack, vectors) / vectors).mean(axis=1))
        shifted = stack + np.nan_to_num(sizes)[:, None, None] * np.eye(stack.shape[1])
    return found
