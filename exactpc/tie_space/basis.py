"""The paper's basis C, E, F, G of the tie space."""

from collections.abc import Iterator
from itertools import combinations
from typing import TypeAlias

from exactpc import limits
from exactpc.errors import LimitError, quote, whole_number

Pair: TypeAlias = tuple[int, int]
# An antisymmetric matrix, as its nonzero entries above the diagonal.
Sparse: TypeAlias = dict[Pair, int]


def checked_size(n: object) -> int:
    size = whole_number("n", n, 2)
    if size > limits.MAX_BASIS_SIZE:
        raise LimitError(
            f"The basis for n = {quote(n)} is too large to build; the limit is n = {limits.MAX_BASIS_SIZE}. "
            'equate with method="closed-form" needs no basis.'
        )
    return size


def basis_matrix(q: int, r: int, last: int) -> list[tuple[Pair, int]]:
    """The matrix of the pair q < r: a 1 there, and at (1, last) what makes the first two rows tie."""
    if q >= 2:
        return [((q, r), 1)]
    return [((q, r), 1), ((1, last), -1 if q == 1 else 2 if r == 1 else 1)]


def _name(q: int, r: int) -> str:
    if q >= 2:
        return f"C({q + 1},{r + 1})"
    return "E(1)" if r == 1 else f"{'FG'[q]}({r + 1})"


def named_basis(n: int) -> Iterator[tuple[str, Sparse]]:
    """The basis in the paper's order, with a matrix for each pair but one. Names count from 1, and entries from 0."""
    if n == 2:  # the tie space is {0}, and the formula for E does not apply
        return
    last = n - 1
    for q, r in sorted(combinations(range(n), 2), key=lambda pair: pair[0] < 2):
        if (q, r) != (1, last):
            yield _name(q, r), dict(basis_matrix(q, r, last))
