"""Claims about EQ, and the printed formulas that lead to it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations

import sympy

from exactpc.manipulation.equating import EQUATE_METHODS, EquateMethod, equate
from exactpc.manipulation.promotion import SHIFT_METHODS, PromoteMethod, promote
from exactpc.matrix.build import additive
from exactpc.matrix.core import Matrix
from exactpc.paper.claims import all_sizes, printed
from exactpc.paper.claims.evidence import (
    COUNTEREXAMPLE,
    RECOMPUTATION,
    SYMBOLIC,
    Evidence,
    objection,
    recomputed,
    row_sums,
)
from exactpc.proving.trial import Predicate
from exactpc.tie_space.space import TieSpace


def example_basis() -> Evidence:
    space = TieSpace(4)
    comparisons = {
        "B": [additive(B) for B in space.basis()] == printed.B,
        "H": [additive(H) for H in space.orthogonal_basis()] == printed.H,
        "the squared norms": all(space.squared_norms()[k - 1] == norm for k, norm in printed.SQUARED_NORMS.items()),
    }
    for k, products in printed.INNER_PRODUCTS.items():
        comparisons[f"the products with B{k}"] = tuple(space.inner_product(h, k - 1) for h in range(k - 1)) == products
    return recomputed(comparisons, "All five matrices $B$, all five $H$ and every printed inner product agree.")


def permutation_formula() -> Evidence:
    cases = [(n, i, j) for n in range(3, 7) for i, j in combinations(range(1, n + 1), 2) if (i, j) != (1, 2)]
    wrong = [case for case in cases if (P := printed.permutation_formula(*case)) * P.T != sympy.eye(case[0])]
    if not wrong:
        return Evidence("holds", RECOMPUTATION, "Each formula gives a permutation matrix for $n = 3$ to $6$.")
    n, i, j = wrong[0]
    sums = [sum(row) for row in printed.permutation_formula(n, i, j).tolist()]
    row, rows = sums.index(max(sums)) + 1, ", ".join(map(str, sorted({i for _, i, _ in wrong})))
    detail = (
        f"For $n = {n}$, $i = {i}$, $j = {j}$ the third case gives row {row} the sum ${max(sums)}$; up to $n = 6$ "
        f"it fails only for $i = {rows}$, where swapping $1$ and $j$ mends it, as in the paper's own $P_24$."
    )
    return Evidence("misprint", COUNTEREXAMPLE, detail)


def theorem_9() -> Evidence:
    def holds(i: int, j: int, route: EquateMethod, A: Matrix) -> bool:
        tied = equate(A, i, j, route)
        old, new = (row_sums(matrix) for matrix in (A, tied))
        old[i] = old[j] = (old[i] + old[j]) / 2
        return old == new and tied == equate(A, i, j)

    def claims(n: int) -> Iterator[Predicate]:
        return (partial(holds, i, j, route) for i, j in combinations(range(n), 2) for route in EQUATE_METHODS)

    detail = (
        "Projecting along the normal of the tie space adds $d_k - d_l$ to each entry $a_kl$, with "
        "$d_j = -d_i = (w_i - w_j)/2$ and every other $d_k = 0$, which gives both parts."
    )
    identities = all_sizes.theorem_9() | all_sizes.closed_form()
    return objection(claims, range(2, 5)) or recomputed(identities, detail, SYMBOLIC)


def inconsistency_kept() -> Evidence:
    def holds(method: PromoteMethod, p: int, A: Matrix) -> bool:
        B = promote(A, p, method).matrix
        return all(
            A[i, j] + A[j, k] - A[i, k] == B[i, j] + B[j, k] - B[i, k] for i, j, k in combinations(range(A.n), 3)
        )

    def claims(n: int) -> Iterator[Predicate]:
        return (partial(holds, method, p) for method in SHIFT_METHODS for p in range(n))

    detail = (
        "EQ adds $d_k - d_l$ to each entry $a_kl$, which keeps every triad $a_ij + a_jk - a_ik$ and, being a "
        "diagonal similarity of the multiplicative matrix, keeps CI."
    )
    identities = all_sizes.closed_form() | all_sizes.triads_are_kept()
    return objection(claims, range(3, 4)) or recomputed(identities, detail, SYMBOLIC)


def scale_kept() -> Evidence:
    evidence = objection(lambda n: [lambda A: not equate(A, 0, 1).pairs_outside(1)], range(2, 5), within=1)
    if evidence is None or evidence.witness is None:
        return evidence or Evidence("undecided", "none", "No entry leaves $[-1, 1]$ for $n = 2$ to $4$.")
    tied = equate(evidence.witness, 0, 1)
    i, j = map(tied.labels.index, tied.pairs_outside(1)[0])
    detail = f"This matrix lies within $[-1, 1]$, but $EQ(A, 1, 2)$ has ${tied[i, j]}$ in row {i + 1}, column {j + 1}."
    return replace(evidence, detail=detail)
