"""The paper's definitions, written out slowly on plain lists of fractions.

`verify` takes its findings from here, and holds the package to them. So this file must import nothing of the package.
Positions count from 0, except where a docstring says "as printed".
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import TypeAlias

Rows: TypeAlias = list[list[Fraction]]
Cells: TypeAlias = dict[tuple[int, int], Fraction | int]

PAPER_METHODS = ("greedy", "bubble")


def from_cells(n: int, upper: Cells) -> Rows:
    """The additive matrix with these entries and their mirrors, and 0 elsewhere."""
    return [[Fraction(upper.get((i, j), 0) - upper.get((j, i), 0)) for j in range(n)] for i in range(n)]


def from_upper(n: int, values: Sequence[Fraction | int]) -> Rows:
    return from_cells(n, dict(zip(combinations(range(n), 2), values, strict=True)))


def weights(A: Rows) -> list[Fraction]:
    return [sum(row, Fraction(0)) / len(A) for row in A]


def largest(A: Rows) -> Fraction:
    return max(map(max, A))


def inner(A: Rows, B: Rows) -> Fraction:
    """The Frobenius product."""
    return sum((a * b for x, y in zip(A, B, strict=True) for a, b in zip(x, y, strict=True) if b), Fraction(0))


def plus(A: Rows, factor: Fraction | int, B: Rows) -> Rows:
    """A + factor B."""
    return [[a + factor * b if b else a for a, b in zip(x, y, strict=True)] for x, y in zip(A, B, strict=True)]


def distance_squared(A: Rows, B: Rows) -> Fraction:
    gaps = (A[i][j] - B[i][j] for i, j in combinations(range(len(A)), 2))
    return 2 * sum((gap * gap for gap in gaps), Fraction(0))


def times(A: Rows, B: Rows) -> Rows:
    columns = list(zip(*B, strict=True))
    return [[sum((a * b for a, b in zip(x, y, strict=True)), Fraction(0)) for y in columns] for x in A]


def rsi(w: Sequence[Fraction], i: int, j: int, M: Fraction | int) -> Fraction:
    """Of a matrix with the weights w, whose row sums are n times those."""
    return abs(len(w) * w[i] - len(w) * w[j]) / (2 * M)


def arsi(w: Sequence[Fraction], M: Fraction | int) -> Fraction:
    n = len(w)
    return Fraction(2, n * (n - 1) ** 2) * sum(rsi(w, i, j, M) for i, j in combinations(range(n), 2))


def basis(n: int) -> dict[str, Rows]:
    """The matrices C, E, F and G by name, from the formulas as printed. For n = 2 there are none."""
    family: dict[str, Cells] = {f"C({q},{r})": {(q, r): 1} for q, r in combinations(range(3, n + 1), 2)}
    family |= {"E(1)": {(1, 2): 1, (2, n): 2}} if n > 2 else {}
    family |= {f"F({p})": {(1, p): 1, (2, n): 1} for p in range(3, n + 1)}
    family |= {f"G({p})": {(2, p): 1, (n, 2): 1} for p in range(3, n)}
    return {name: from_cells(n, {(i - 1, j - 1): x for (i, j), x in cells.items()}) for name, cells in family.items()}


def projection(A: Rows, orthogonal: Sequence[Rows]) -> Rows:
    result = from_cells(len(A), {})
    for H in orthogonal:
        result = plus(result, inner(A, H) / inner(H, H), H)
    return result


@cache
def orthogonal_basis(n: int) -> Sequence[Rows]:
    """The matrices H that Gram-Schmidt makes of the basis."""
    found: list[Rows] = []
    for B in basis(n).values():
        found.append(plus(B, -1, projection(B, found)))
    return found


def printed_permutation(n: int, i: int, j: int) -> Rows:
    """P_ij by the three cases as printed, with 1 <= i < j <= n."""
    return _swapping(n, [(2, j)] if i == 1 else [(1, i)] if j == 2 else [(1, i), (2, j)])


def permutation(n: int, i: int, j: int) -> Rows:
    """P_ij for i < j. Where the printed formula fails, it follows the paper's worked example."""
    return _swapping(n, [(1, j + 1)]) if i == 1 else printed_permutation(n, i + 1, j + 1)


def _swapping(n: int, swaps: list[tuple[int, int]]) -> Rows:
    moved, positions = {k for swap in swaps for k in swap}, range(1, n + 1)
    ones = {*swaps, *((b, a) for a, b in swaps), *((k, k) for k in positions if k not in moved)}
    return [[Fraction(int((row, column) in ones)) for column in positions] for row in positions]


def permuted(A: Rows, i: int, j: int) -> Rows:
    """P_ij A P_ij, which only reorders A, as P_ij is symmetric."""
    order = [row.index(Fraction(1)) for row in permutation(len(A), min(i, j), max(i, j))]
    return [[A[row][column] for column in order] for row in order]


def equated_by_basis(A: Rows, i: int, j: int) -> Rows:
    """EQ by the paper's route: permute, project, and permute back."""
    return permuted(projection(permuted(A, i, j), orthogonal_basis(len(A))), i, j)


def equated(A: Rows, i: int, j: int) -> Rows:
    """EQ without a basis. The tie space is a hyperplane, so take away the part of A along its normal."""
    normal = from_cells(len(A), {(row, k): 1 if row == i else -1 for row in (i, j) for k in range(len(A))})
    return plus(A, -inner(A, normal) / inner(normal, normal), normal)


def rival(method: str, w: Sequence[Fraction] | Sequence[float], p: int) -> int | None:
    """The best alternative for greedy, and the one directly ahead of p for bubble. It is None once p leads.

    The paper does not say how a ranking lists ties. Here they stand by position.
    """
    ahead = [k for k in range(len(w)) if w[k] > w[p]]
    if method == "greedy":
        return max(ahead, key=lambda k: w[k], default=None)
    return min(reversed(ahead), key=lambda k: w[k], default=None)


def rounds(method: str, A: Rows, p: int) -> Iterator[tuple[int, Rows]]:
    """The rival and the matrix of each round of the paper's loop, which ranks anew each time."""
    while (q := rival(method, weights(A), p)) is not None:
        A = equated(A, p, q)
        yield q, A


def nearest_promotion(A: Rows, p: int, margin: Fraction | int = 0) -> Rows:
    """The nearest matrix in which p leads by the margin, by the max-of-means formula of isotonic regression."""
    n, old = len(A), weights(A)
    others = sorted((old[k] for k in range(n) if k != p), reverse=True)
    level = max((old[p] - margin + sum(others[:count])) / (count + 1) for count in range(n))
    moves = [(level + margin if k == p else min(old[k], level)) - old[k] for k in range(n)]
    return [[A[i][j] + moves[i] - moves[j] for j in range(n)] for i in range(n)]
