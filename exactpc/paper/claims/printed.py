"""The figures and formulas as arXiv:2403.14885 prints them (CC BY 4.0). They are what is checked."""

from collections.abc import Sequence

import sympy

from exactpc.arithmetic.base import Scalar
from exactpc.matrix.build import additive
from exactpc.matrix.core import Matrix


def _matrix(text: str) -> Matrix:
    return additive([row.split() for row in text.split(";")])


def numbers(text: str) -> tuple[sympy.Rational, ...]:
    return tuple(map(sympy.Rational, text.split()))


B = [
    _matrix("0 0 0 0; 0 0 0 0; 0 0 0 1; 0 0 -1 0"),
    _matrix("0 1 0 0; -1 0 0 2; 0 0 0 0; 0 -2 0 0"),
    _matrix("0 0 1 0; 0 0 0 1; -1 0 0 0; 0 -1 0 0"),
    _matrix("0 0 0 1; 0 0 0 1; 0 0 0 0; -1 -1 0 0"),
    _matrix("0 0 0 0; 0 0 1 -1; 0 -1 0 0; 0 1 0 0"),
]
H = [
    *B[:2],
    _matrix("0 -2/5 1 0; 2/5 0 0 1/5; -1 0 0 0; 0 -1/5 0 0"),
    _matrix("0 -1/3 -1/6 1; 1/3 0 0 1/6; 1/6 0 0 0; -1 -1/6 0 0"),
    _matrix("0 2/7 1/7 1/7; -2/7 0 1 -1/7; -1/7 -1 0 0; -1/7 1/7 0 0"),
]
# For each B, its products with the earlier H.
INNER_PRODUCTS = {2: numbers("0"), 3: numbers("0 4"), 4: numbers("0 4 2/5"), 5: numbers("0 -4 -2/5 -1/3")}
SQUARED_NORMS = dict(zip((2, 3, 4), numbers("10 12/5 7/3"), strict=True))

A = {
    1: _matrix("0 1 2 9; -1 0 1 8; -2 -1 0 7; -9 -8 -7 0"),
    2: _matrix("0 9 2 1; -9 0 -7 -8; -2 7 0 -1; -1 8 1 0"),
    3: _matrix("0 0 -2.5 -3.5; 0 0 -2.5 -3.5; 2.5 2.5 0 -1; 3.5 3.5 1 0"),
    4: _matrix("0 -3.5 -2.5 0; 3.5 0 1 3.5; 2.5 -1 0 2.5; 0 -3.5 -2.5 0"),
    5: _matrix("0 -3.5 -2.5 0; 3.5 0 1 3.5; 2.5 -1 0 2.5; 0 -3.5 -2.5 0"),
    6: _matrix("0 0 -0.75 1.75; 0 0 -0.75 1.75; 0.75 0.75 0 2.5; -1.75 -1.75 -2.5 0"),
    7: _matrix("0 -1.75 -2.5 -1.75; 1.75 0 -0.75 0; 2.5 0.75 0 0.75; 1.75 0 -0.75 0"),
    8: _matrix("0 0.75 2.5 0.75; -0.75 0 1.75 0; -2.5 -1.75 0 -1.75; -0.75 0 1.75 0"),
    9: _matrix("0 0 2.125 0.375; 0 0 2.125 0.375; -2.125 -2.125 0 -1.75; -0.375 -0.375 1.75 0"),
    10: _matrix("0 -1.75 -2.125 -2.125; 1.75 0 -0.375 -0.375; 2.125 0.375 0 0; 2.125 0.375 0 0"),
}
WEIGHTS = {
    1: numbers("3 2 1 -6"),
    4: numbers("-1.5 2 1 -1.5"),
    7: numbers("-1.5 0.25 1 0.25"),
    10: numbers("-1.5 0.25 0.625 0.625"),
}
NUDGED_WEIGHTS = numbers("-1.5 0.25 0.6 0.65")
BUBBLE = _matrix("0 1.625 3.875 0; -1.625 0 2.25 -1.625; -3.875 -2.25 0 -3.875; 0 1.625 3.875 0")
BUBBLE_WEIGHTS = numbers("1.375 -0.25 -2.5 1.375")


def permutation_formula(n: int, i: int, j: int) -> sympy.Matrix:
    """P_ij by the three printed cases, with 1 <= i < j <= n and (i, j) != (1, 2)."""
    swaps = [(2, j)] if i == 1 else [(1, i)] if j == 2 else [(1, i), (2, j)]
    moved = {k for swap in swaps for k in swap}
    ones = {*swaps, *((b, a) for a, b in swaps), *((k, k) for k in range(1, n + 1) if k not in moved)}
    return sympy.Matrix(n, n, lambda row, column: int((row + 1, column + 1) in ones))


def basis_entry(q: Scalar, r: Scalar, n: Scalar, row: Scalar, column: Scalar) -> int:
    """An entry above the diagonal of C^qr, of E^1 for (1, 2), of F^r for (1, r), or of G^r for (2, r)."""
    cell = (row, column)
    if q >= 3:
        return int(cell == (q, r))
    if (q, r) == (1, 2):
        return 1 if cell == (1, 2) else 2 if cell == (2, n) else 0
    if q == 1:
        return int(cell in ((1, r), (2, n)))
    return 1 if cell == (2, r) else -1 if cell == (2, n) else 0


def rsi(first_sum: Scalar, second_sum: Scalar, M: Scalar) -> Scalar:
    return abs(first_sum - second_sum) / (2 * M)


def arsi_factor(n: Scalar) -> Scalar:
    """What the sum of every pair's RSI is multiplied by."""
    return 2 / (n * (n - 1) ** 2)


# The paper does not say how a ranking lists ties. Here they stand by position.


def greedy_rival(weights: Sequence[Scalar], p: int) -> int | None:
    """The best alternative, or None once p ranks with it."""
    q = max(range(len(weights)), key=weights.__getitem__)
    return None if weights[q] == weights[p] else q


def bubble_rival(weights: Sequence[Scalar], p: int) -> int | None:
    """The alternative directly ahead of p, if there is one."""
    ahead = [k for k, weight in enumerate(weights) if weight > weights[p]]
    return min(reversed(ahead), key=weights.__getitem__, default=None)
