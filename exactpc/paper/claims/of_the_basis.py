"""Theorem 5 and the permutations, for all n. Positions are unknowns here, and count from 0."""

from functools import partial
from itertools import combinations

import sympy
from sympy.polys.matrices import DomainMatrix

from exactpc.arithmetic.base import Arithmetic, Scalar
from exactpc.paper.claims import all_sizes, printed
from exactpc.paper.claims.evidence import Evidence
from exactpc.paper.claims.induction import by_induction, for_all_reals
from exactpc.tie_space import basis, permutation
from exactpc.tie_space.space import tie_basis


def _are_positions(last: Scalar, *positions: Scalar) -> bool:
    """All that the proofs need of whole numbers: none lies between 0 and 1, or between 1 and 2."""
    return all(k <= last and (k == 0 or k == 1 or k >= 2) for k in (last, *positions))


def _has_a_matrix(q: Scalar, r: Scalar, last: Scalar) -> bool:
    return bool(last >= 2 and q < r and _are_positions(last, q, r) and (q, r) != (1, last))


def _entry_is_as_printed(_: Arithmetic, q: Scalar, r: Scalar, last: Scalar, row: Scalar, column: Scalar) -> bool | None:
    if not (_has_a_matrix(q, r, last) and row < column):
        return None
    entry = sum(value for pair, value in basis.basis_matrix(q, r, last) if pair == (row, column))
    is_private = (row, column) == (1, last) or entry == ((row, column) == (q, r))
    return is_private and entry == printed.basis_entry(q + 1, r + 1, last + 1, row + 1, column + 1)


def _lead(cells: list[tuple[tuple[Scalar, Scalar], int]]) -> int:
    """The first row's sum less the second's."""
    return sum(value * ((i == 0) - (j == 0) - (i == 1) + (j == 1)) for (i, j), value in cells)


def _is_tied(_: Arithmetic, q: Scalar, r: Scalar, last: Scalar) -> bool | None:
    if not _has_a_matrix(q, r, last):
        return None
    # The one pair without a matrix breaks the tie by itself, so the other entries of a tied matrix fix it.
    return _lead(basis.basis_matrix(q, r, last)) == 0 and _lead([((1, last), 1)]) != 0


def _is_a_basis(n: int) -> bool:
    matrices = tie_basis(n)
    rank = DomainMatrix.from_Matrix(sympy.Matrix([list(B) for B in matrices])).to_field().rank()
    tied = all(B.T == -B and sum(B.row(0)) == sum(B.row(1)) for B in matrices)
    return tied and rank == len(matrices) == (n * n - n - 2) // 2


def theorem_5() -> Evidence:
    checks = {
        "each matrix is as printed, and is alone nonzero at its own pair": for_all_reals(5, _entry_is_as_printed),
        "each matrix is tied": for_all_reals(3, _is_tied),
        "tie_basis has the full rank": not tie_basis(2) and all(map(_is_a_basis, range(3, 10))),
    }
    return by_induction(
        checks,
        "For $n >= 3$, each matrix of the family is tied and has a $1$ where all the others have $0$, and these places "
        "cover the upper triangle except $(2, n)$, whose entry the tie fixes.",
    )


def _swaps(_: Arithmetic, i: Scalar, j: Scalar, last: Scalar, k: Scalar) -> bool | None:
    if not (i < j and _are_positions(last, i, j, k)):
        return None
    move = partial(permutation.front_position, i, j)
    return bool(0 <= move(k) <= last and move(move(k)) == k and (move(0), move(1)) in ((i, j), (j, i)))


def _keeps_distances(n: int, i: int, j: int) -> bool:
    difference, P = all_sizes.antisymmetric("d", n), permutation.permutation_matrix(n, i, j)
    norms = {sum(x**2 for x in D) for D in (difference, P * difference, difference * P)}
    return len(norms) == 1 and P.T == P and sympy.eye(n) == P * P


def permutation_isometry() -> Evidence:
    checks = {
        "each position comes back when it is moved twice": for_all_reals(4, _swaps),
        "permutation_matrix keeps distances": all(
            _keeps_distances(n, i, j) for n in range(2, 6) for i, j in combinations(range(n), 2)
        ),
    }
    return by_induction(
        checks,
        "With the swaps that the paper's example uses, $P_ij$ sends each position back when it is applied twice, "
        "so it only rearranges the terms of a distance.",
    )
