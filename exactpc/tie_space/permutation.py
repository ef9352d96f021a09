"""The permutations P_ij that bring two alternatives to the first two places."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from exactpc.arithmetic.table import rational_matrix
from exactpc.matrix.labels import Alternative, default_labels, distinct_positions
from exactpc.tie_space.basis import checked_size

if TYPE_CHECKING:
    import sympy


def front_position(i: int, j: int, k: int) -> int:
    """Where k goes when the pair i < j is brought to the front."""
    # The paper's third case is no permutation when the second alternative is one of the pair.
    # Its worked example then swaps the other one with the first, and so does this.
    for a, b in [(0, j)] if i == 1 else [(0, i), (1, j)]:
        if k in (a, b):
            return a + b - k
    return k


def front_order(n: int, i: int, j: int) -> list[int]:
    """An order that starts with i and j, and is its own inverse."""
    return [front_position(min(i, j), max(i, j), k) for k in range(n)]


def permutation_matrix(n: int, i: Alternative, j: Alternative) -> sympy.Matrix:
    """The paper's P_ij, for which P A P has alternatives i and j in its first two rows.

    Parameters
    ----------
    n
        The number of alternatives.
    i, j
        Positions counted from 0, so the paper's P_24 has i = 1 and j = 3.

    Returns
    -------
    A SymPy matrix.

    References
    ----------
    arXiv:2403.14885, section 3.1.

    Examples
    --------
    >>> permutation_matrix(4, 1, 3).tolist()
    [[0, 0, 0, 1], [0, 1, 0, 0], [0, 0, 1, 0], [1, 0, 0, 0]]
    """
    n = checked_size(n)
    order = front_order(n, *distinct_positions(default_labels(n), i, j))
    return rational_matrix(n, dict.fromkeys(enumerate(order), Fraction(1)))
