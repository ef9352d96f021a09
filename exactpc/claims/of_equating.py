"""Claims about the tie space, the permutations and EQ."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations

import sympy
from sympy.polys.matrices import DomainMatrix

from exactpc.claims import all_sizes, printed
from exactpc.claims.evidence import (
    COUNTEREXAMPLE,
    RECOMPUTATION,
    SYMBOLIC,
    Evidence,
    prove_all,
    proved_for,
    recomputed,
    row_sums,
    together,
)
from exactpc.manipulation.equating import EQUATE_METHODS, EquateMethod, equate
from exactpc.manipulation.promotion import SHIFT_METHODS, PromoteMethod, promote
from exactpc.matrix.build import additive
from exactpc.matrix.core import Matrix
from exactpc.proving.trial import Predicate
from exactpc.tie_space.permutation import permutation_matrix
from exactpc.tie_space.space import TieSpace, tie_basis


def theorem_5() -> Evidence:
    sizes, comparisons = range(3, 13), {"the basis for n = 2 is empty": not tie_basis(2)}
    for n in sizes:
        basis = tie_basis(n)
        rank = DomainMatrix.from_Matrix(sympy.Matrix([list(B) for B in basis])).to_field().rank()
        tied = all(B.T == -B and sum(B.row(0)) == sum(B.row(1)) for B in basis)
        comparisons[f"n = {n}"] = tied and rank == len(basis) == n * (n - 1) // 2 - 1
    detail = (
        "The matrices lie in the tie space, which is a hyperplane, and their exact rank is its dimension. "
        "For n = 2 the space is {0} and the basis is empty: the formula for E does not apply there."
    )
    return recomputed(comparisons, detail, proved_for(sizes))


def example_basis() -> Evidence:
    space = TieSpace(4)
    comparisons = {
        "B": [additive(B) for B in space.basis()] == printed.B,
        "H": [additive(H) for H in space.orthogonal_basis()] == printed.H,
        "the squared norms": all(space.squared_norms()[k - 1] == norm for k, norm in printed.SQUARED_NORMS.items()),
    }
    for k, products in printed.INNER_PRODUCTS.items():
        comparisons[f"the products with B{k}"] = tuple(space.inner_product(h, k - 1) for h in range(k - 1)) == products
    return recomputed(comparisons, "All five B, all five H and every printed inner product agree.")


def permutation_isometry() -> Evidence:
    sizes, comparisons = range(2, 7), {}
    for n in sizes:
        difference = all_sizes.antisymmetric("d", n)
        for i, j in combinations(range(n), 2):
            P = permutation_matrix(n, i, j)
            norms = {sympy.expand(sum(x**2 for x in D)) for D in (difference, P * difference, difference * P)}
            comparisons[f"P({i + 1},{j + 1}) for n = {n}"] = len(norms) == 1 and P.T == P and sympy.eye(n) == P * P
    detail = "Checked with symbolic entries for every pair, with the swaps that the paper's example uses."
    return recomputed(comparisons, detail, proved_for(sizes))


def permutation_formula() -> Evidence:
    cases = [(n, i, j) for n in range(3, 7) for i, j in combinations(range(1, n + 1), 2) if (i, j) != (1, 2)]
    wrong = [case for case in cases if (P := printed.permutation_formula(*case)) * P.T != sympy.eye(case[0])]
    if not wrong:
        return Evidence("holds", RECOMPUTATION, "Each formula gives a permutation matrix for n = 3 to 6.")
    n, i, j = wrong[0]
    rows = ", ".join(map(str, sorted({i for _, i, _ in wrong})))
    return Evidence(
        "misprint",
        COUNTEREXAMPLE,
        f"For n = {n}, i = {i}, j = {j} the third case gives "
        f"{printed.permutation_formula(n, i, j).tolist()}, which is no permutation. For n = 3 to 6 it fails "
        f"only when i = {rows}. The second case, j = 2, never occurs with i < j. The paper's own example "
        f"shows the remedy: its P24 swaps 1 and 4.",
    )


def theorem_9() -> Evidence:
    def holds(i: int, j: int, route: EquateMethod, A: Matrix) -> bool:
        tied = equate(A, i, j, route)
        old, new = (row_sums(matrix) for matrix in (A, tied))
        old[i] = old[j] = (old[i] + old[j]) / 2
        return old == new and tied == equate(A, i, j)

    def claims(n: int) -> Iterator[Predicate]:
        return (partial(holds, i, j, route) for i, j in combinations(range(n), 2) for route in EQUATE_METHODS)

    detail = (
        "With n a symbol, projecting along the tie space's normal gives both parts, and it equals the closed "
        "form of EQ: the shift with d_j = -d_i = (w_i - w_j)/2."
    )
    return together(
        recomputed(all_sizes.theorem_9() | all_sizes.closed_form(), detail, SYMBOLIC),
        prove_all(claims, range(2, 7), "Both of the package's routes to EQ are proved to do so for n = 2 to 6."),
    )


def inconsistency_kept() -> Evidence:
    def holds(method: PromoteMethod, p: int, A: Matrix) -> bool:
        B = promote(A, p, method).matrix
        return all(
            A[i, j] + A[j, k] - A[i, k] == B[i, j] + B[j, k] - B[i, k] for i, j, k in combinations(range(A.n), 3)
        )

    detail = (
        "EQ is a shift, and a shift keeps every triad. Multiplicatively it is a diagonal similarity, so CI "
        "stays too. The final nudge of one judgment is no shift, and can change both."
    )
    return together(
        recomputed(all_sizes.closed_form() | all_sizes.triads_are_kept(), detail, SYMBOLIC),
        prove_all(
            lambda n: (partial(holds, method, p) for method in SHIFT_METHODS for p in range(n)),
            range(3, 5),
            "The package's three methods are proved to keep triads for n = 3 and 4.",
        ),
    )


def scale_kept() -> Evidence:
    evidence = prove_all(
        lambda n: [lambda A: not equate(A, 0, 1).pairs_outside(1)], range(2, 5), "No entry leaves [-1, 1].", within=1
    )
    if evidence.witness is None:
        return evidence
    tied = equate(evidence.witness, 0, 1)
    i, j = map(tied.labels.index, tied.pairs_outside(1)[0])
    detail = f"With M = 1, EQ(1, 2) of this matrix has {tied[i, j]} in row {i + 1}, column {j + 1}."
    return replace(evidence, detail=detail)
