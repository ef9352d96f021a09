"""Promotion over a stack of matrices."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from exactpc import limits
from exactpc.arithmetic.base import KINDS, Kind
from exactpc.arithmetic.floating import TIE_TOLERANCE, FloatArithmetic, out_of_range
from exactpc.arithmetic.forms import to_float
from exactpc.errors import AlternativeError, ArgumentError, ExactPCError, MatrixError, quote, require_choice
from exactpc.manipulation.promotion import SHIFT_METHODS
from exactpc.matrix.amounts import read_amount
from exactpc.matrix.build import build
from exactpc.measures.spectra.perron import Array
from exactpc.paper.study import kernels
from exactpc.paper.study.kernels import Integers


@dataclass(frozen=True, eq=False)
class Batch:
    """The result of `promote_batch`, in floats. Each array has one row for each matrix.

    Attributes
    ----------
    kind : str
        That of the stack.
    promoted, steps, distance_squared : numpy.ndarray
        The position that now leads, the number of steps, and the squared Frobenius distance from the input.
    weights, shifts : numpy.ndarray
        The new weights, and the change in each additive weight.
    """

    kind: Kind
    promoted: Integers
    steps: Integers
    distance_squared: Array
    weights: Array
    shifts: Array
    _stack: Array

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Batch):
            return NotImplemented
        return all(np.array_equal(value, vars(other)[name]) for name, value in vars(self).items())

    def __hash__(self) -> int:
        return hash((self.kind, self._stack.shape))

    def matrices(self) -> Array:
        """The changed matrices."""
        change = self.shifts[:, :, None] - self.shifts[:, None, :]
        if self.kind == "additive":
            return self._stack + change
        with np.errstate(over="ignore"):
            changed = self._stack * np.exp(change)
        if np.isinf(changed).any():
            raise out_of_range()
        return changed


def promote_batch(
    stack: ArrayLike,
    p: ArrayLike,
    method: Literal["optimal", "greedy", "bubble"] = "optimal",
    margin: object = None,
    *,
    kind: Kind | None = None,
) -> Batch:
    """`promote` for many matrices at once, in floats.

    Parameters
    ----------
    stack : array_like
        The matrices, of shape (count, n, n).
    p : int, array_like or "last"
        A position, one position for each matrix, or the last in each ranking.
    method, margin
        As in `promote`, without "fewest".
    kind : {"additive", "multiplicative"}, optional
        By default the diagonal tells the kind.

    Returns
    -------
    Batch

    Examples
    --------
    >>> import exactpc as pc
    >>> promote_batch(pc.random_matrices(5, 3, alpha=2), "last", "bubble").steps
    array([4, 4, 4])
    """
    require_choice("method", method, SHIFT_METHODS)
    given, kind, logs, scale = _checked_stack(stack, kind)
    lead = 0.0 if margin is None else to_float(read_amount("margin", margin, kind, FloatArithmetic(1), allow_zero=True))
    if 0 < lead <= 4 * TIE_TOLERANCE * scale.max():
        raise ArgumentError(f"The margin {quote(margin)} is too small to tell from a tie in floats. Use a larger one.")
    start = logs.mean(axis=2)
    order, weights, counts = kernels.ranking_order(start, scale), start.copy(), np.zeros(len(start), dtype=int)
    promoted = _positions(p, order)
    for moved in kernels.steps(weights, order, promoted, method, scale, lead if method == "optimal" else 0.0):
        counts[moved] += 1
    if lead and method != "optimal":
        _gain_margin(weights, promoted, method, scale, lead)
    shown = weights if kind == "additive" else np.exp(weights)
    return Batch(kind, promoted, counts, kernels.distances_squared(weights, start), shown, weights - start, given)


def _gain_margin(weights: Array, promoted: Integers, method: str, scale: Array, lead: float) -> None:
    if method == "greedy":
        list(kernels.steps(weights, kernels.ranking_order(weights, scale), promoted, "optimal", scale, lead))
        return
    own = np.arange(weights.shape[1]) == promoted[:, None]
    lift = np.maximum(np.where(own, -np.inf, weights).max(axis=1) + lead - weights[own], 0)
    weights += lift[:, None] * (own - 1 / weights.shape[1])


def _checked_stack(stack: ArrayLike, kind: Kind | None) -> tuple[Array, Kind, Array, Array]:
    try:
        given = np.array(stack)
    except ValueError:
        given = np.empty(0)
    if (
        given.ndim != 3
        or given.shape[1] != given.shape[2]
        or given.shape[1] < 2
        or not len(given)
        or given.dtype.kind not in "iuf"
    ):
        raise MatrixError(f"Give numbers in an array of shape (count, n, n), not {given.dtype} in {given.shape}.")
    given = given.astype(float, copy=False)
    kind = kind or ("multiplicative" if given[0, 0, 0] > 0.5 else "additive")
    require_choice("kind", kind, KINDS)
    with np.errstate(all="ignore"):
        logs = given if kind == "additive" else np.log(given)
        scale = np.maximum(np.abs(logs).max(axis=(1, 2)), float(kind == "multiplicative"))
        sound = np.abs(logs + logs.transpose(0, 2, 1)).max(axis=(1, 2)) <= TIE_TOLERANCE * scale
    for k in np.flatnonzero(~(sound & (np.abs(given).max(axis=(1, 2)) <= limits.MAX_FLOAT) & np.isfinite(scale))):
        try:
            build(given[k], kind, None, "float")
        except ExactPCError as error:
            raise type(error)(f"Matrix {k} of the stack: {error}") from None
    return given, kind, logs, scale


def _positions(p: ArrayLike, order: Integers) -> Integers:
    count, n = order.shape
    if isinstance(p, str) and p == "last":
        return order[:, -1]
    positions = np.asarray(p)
    if (
        positions.dtype.kind not in "iu"
        or positions.shape not in ((), (count,))
        or not ((positions >= 0) & (positions < n)).all()
    ):
        raise AlternativeError(
            f'p must be "last", a position from 0 to {n - 1}, or {count:,} such positions, not {quote(p)}.'
        )
    return np.broadcast_to(positions, count).astype(int)
