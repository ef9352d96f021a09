"""The paper's ranking stability indices."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from exactpc.arithmetic.base import Arithmetic, Number, Result, Scalar
from exactpc.errors import ArgumentError
from exactpc.matrix.amounts import read_bound
from exactpc.matrix.core import Matrix, require_complete
from exactpc.matrix.entries import export, table_of, with_room_for
from exactpc.matrix.labels import Alternative, distinct_positions
from exactpc.matrix.words import followed, is_traced


def rsi(A: Matrix, i: Alternative | None = None, j: Alternative | None = None, bound: object = None) -> Number:
    """The ranking stability index n |w_i - w_j| / (2 M) of a pair, or its minimum over all i < j.

    w are the additive weights and M is the additive form of `bound`. The paper prints the minimum over i <= j, which
    would always be 0.

    Parameters
    ----------
    A
        A matrix of either kind, with no missing pairs.
    i, j
        Two labels or positions, or neither for the minimum.
    bound
        The end of the scale, in the matrix's own kind. By default it is the matrix's `bound()`.

    Returns
    -------
    An exact SymPy number or formula, or a float for a float matrix.

    References
    ----------
    Szybowski, Kułakowski, Mazurek and Ernst, Establishing a leader in a pairwise comparisons method,
    arXiv:2403.14885.

    Examples
    --------
    >>> import exactpc as pc
    >>> A = pc.sample("paper")
    >>> rsi(A, "e1", "e4"), rsi(A)
    (2, 2/9)
    """
    if is_traced(A):
        return followed(rsi, A, i, j, bound)
    A = with_room_for(require_complete(A, "RSI"), bound=bound)
    table = table_of(A)
    arithmetic, weights = table.arithmetic, table.weights
    if (i is None) != (j is None):
        raise ArgumentError("Give two alternatives for a pair's index, or none for the whole matrix's.")
    if i is None:
        descending = [weights[k] for k in arithmetic.order(weights, range(A.n))]
        gap = arithmetic.least(high - low for high, low in pairwise(descending))
    else:
        first, second = distinct_positions(A.labels, i, j)
        gap = abs(weights[first] - weights[second])
    return export(A, gap_index(arithmetic, gap, A.n, read_bound(table, A.kind, bound)))


def arsi(A: Matrix, bound: object = None) -> Number:
    """The average ranking stability index: 2 / (n (n - 1)^2) times the sum of RSI over i < j.

    Parameters
    ----------
    A
        A matrix of either kind, with no missing pairs.
    bound
        The end of the scale, in the matrix's own kind. By default it is the matrix's `bound()`.

    Returns
    -------
    An exact SymPy number or formula, or a float for a float matrix.

    References
    ----------
    Szybowski, Kułakowski, Mazurek and Ernst, Establishing a leader in a pairwise comparisons method,
    arXiv:2403.14885.

    Examples
    --------
    >>> import exactpc as pc
    >>> arsi(pc.sample("paper"))
    28/81
    """
    if is_traced(A):
        return followed(arsi, A, bound)
    A = with_room_for(require_complete(A, "ARSI"), bound=bound)
    table = table_of(A)
    return export(A, average_index(table.arithmetic, table.weights, read_bound(table, A.kind, bound)))


def gap_index(arithmetic: Arithmetic, gap: Scalar, n: int, bound: Scalar) -> Result:
    """RSI of a pair whose weights are `gap` apart."""
    # A tie has index 0 on any scale, even the zero matrix's empty one.
    if not arithmetic.exceeds(gap, arithmetic.zero):
        return arithmetic.zero
    return arithmetic.quotient(gap * Fraction(n, 2), bound)


def average_index(arithmetic: Arithmetic, weights: Sequence[Scalar], bound: Scalar) -> Result:
    n = len(weights)
    order = arithmetic.order(weights, range(n))
    if not arithmetic.exceeds(weights[order[0]], weights[order[-1]]):
        return arithmetic.zero
    gaps = arithmetic.combination((place_factor(n, place) for place in range(n)), (weights[k] for k in order))
    return index_of_gaps(arithmetic, gaps, n, bound)


def place_factor(n: int, place: int) -> int:
    """In the sum of all gaps, the weight at this place is added n - 1 - place times and subtracted place times."""
    return n - 1 - 2 * place


def index_of_gaps(arithmetic: Arithmetic, gaps: Scalar, n: int, bound: Scalar) -> Result:
    """ARSI of weights whose gaps, over all pairs, sum to `gaps`."""
    return arithmetic.quotient(gaps / (n - 1) ** 2, bound)
