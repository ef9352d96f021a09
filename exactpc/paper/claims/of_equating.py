"""Claims about the tie space and EQ, checked on the paper's own definitions."""

from dataclasses import replace
from itertools import combinations, product

from exactpc.paper.claims import printed, reference
from exactpc.paper.claims.evidence import (
    COUNTEREXAMPLE,
    PROVED,
    RECOMPUTATION,
    SMALL,
    Evidence,
    Sample,
    for_all_sizes,
    recomputed,
)
from exactpc.paper.claims.reference import Rows, inner, times

BASIS_SIZES = range(2, 7)


def _by_size(comparisons: dict[str, bool], detail: str) -> Evidence:
    """Like `for_all_sizes`, for a claim that is about a size and not about a matrix."""
    evidence = recomputed(comparisons, detail)
    checked = f"recomputed it exactly for $n = {BASIS_SIZES[0]}$ to ${BASIS_SIZES[-1]}$"
    return replace(evidence, kind=PROVED, checked=checked) if evidence.verdict == "holds" else evidence


def theorem_5() -> Evidence:
    def is_a_basis(n: int) -> bool:
        tied = all(sum(B[0]) == sum(B[1]) for B in reference.basis(n).values())
        # Gram-Schmidt leaves a zero matrix for each dependent one, and the tie takes one dimension away.
        rank = sum(inner(H, H) > 0 for H in reference.orthogonal_basis(n))
        return tied and rank == len(reference.basis(n)) == (n * n - n - 2) // 2

    return _by_size(
        {f"$n = {n}$": is_a_basis(n) for n in BASIS_SIZES},
        "For $n >= 3$, each matrix of the family is tied and has a $1$ where all the others have $0$, and these places "
        "cover the upper triangle except $(2, n)$, whose entry the tie fixes.",
    )


def example_basis() -> Evidence:
    B, H = list(reference.basis(4).values()), reference.orthogonal_basis(4)
    comparisons = {
        "B": B == printed.B,
        "H": H == printed.H,
        "the squared norms": all(inner(H[k - 1], H[k - 1]) == norm for k, norm in printed.SQUARED_NORMS.items()),
    }
    for k, products in printed.INNER_PRODUCTS.items():
        comparisons[f"the products with B{k}"] = [inner(H[h], B[k - 1]) for h in range(k - 1)] == products
    return recomputed(comparisons, "All five matrices $B$, all five $H$ and every printed inner product agree.")


def _is_its_own_inverse(P: Rows) -> bool:
    """A symmetric P with this property is orthogonal, so it keeps distances."""
    square = times(P, P)
    return all(P[i][j] == P[j][i] and square[i][j] == (i == j) for i, j in product(range(len(P)), repeat=2))


def permutation_isometry() -> Evidence:
    return _by_size(
        {
            f"$n = {n}$": all(_is_its_own_inverse(reference.permutation(n, i, j)) for i, j in combinations(range(n), 2))
            for n in BASIS_SIZES
        },
        "With the swaps that the paper's example uses, $P_ij$ sends each position back when it is applied twice, "
        "so it only rearranges the terms of a distance.",
    )


def permutation_formula() -> Evidence:
    cases = [(n, i, j) for n in range(3, 7) for i, j in combinations(range(1, n + 1), 2) if (i, j) != (1, 2)]
    wrong = [case for case in cases if not _is_its_own_inverse(reference.printed_permutation(*case))]
    if not wrong:
        return Evidence("holds", RECOMPUTATION, "Each formula gives a permutation matrix for $n = 3$ to $6$.")
    n, i, j = wrong[0]
    sums = [sum(row) for row in reference.printed_permutation(n, i, j)]
    row, rows = sums.index(max(sums)) + 1, ", ".join(map(str, sorted({i for _, i, _ in wrong})))
    detail = (
        f"For $n = {n}$, $i = {i}$, $j = {j}$ the third case gives row {row} the sum ${max(sums)}$; up to $n = 6$ "
        f"it fails only for $i = {rows}$, where swapping $1$ and $j$ mends it, as in the paper's own $P_24$."
    )
    return Evidence("misprint", COUNTEREXAMPLE, detail)


def theorem_9() -> Evidence:
    def holds(sample: Sample) -> bool:
        for i, j in sample.pairs():
            tied, expected = reference.equated(sample.rows, i, j), list(sample.weights)
            expected[i] = expected[j] = (expected[i] + expected[j]) / 2
            if reference.weights(tied) != expected:
                return False
            if sample.n <= SMALL and tied != reference.equated_by_basis(sample.rows, i, j):
                return False
        return True

    return for_all_sizes(
        holds,
        "Projecting along the normal of the tie space adds $d_k - d_l$ to each entry $a_kl$, with "
        "$d_j = -d_i = (w_i - w_j)/2$ and every other $d_k = 0$, which gives both parts.",
    )


def inconsistency_kept() -> Evidence:
    def holds(sample: Sample) -> bool:
        # Every triad is a sum of triads that hold the first alternative.
        A, pairs = sample.rows, list(combinations(range(1, sample.n), 2))
        results = (run.matrices[-1] for run in sample.runs())
        return all(A[0][j] + A[j][k] - A[0][k] == B[0][j] + B[j][k] - B[0][k] for B in results for j, k in pairs)

    return for_all_sizes(
        holds,
        "EQ adds $d_k - d_l$ to each entry $a_kl$, which keeps every triad $a_ij + a_jk - a_ik$ and, being a "
        "diagonal similarity of the multiplicative matrix, keeps CI.",
    )


def scale_kept() -> Evidence:
    for upper in product((0, 1, -1), repeat=3):
        A = reference.from_upper(3, upper)
        tied = reference.equated_by_basis(A, 0, 1)
        for i, j in combinations(range(3), 2):
            if abs(tied[i][j]) > 1:
                entry = f"${tied[i][j]}$ in row {i + 1}, column {j + 1}"
                detail = f"This matrix lies within $[-1, 1]$, but $EQ(A, 1, 2)$ has {entry}."
                return Evidence("false", COUNTEREXAMPLE, detail, A)
    return Evidence("undecided", "none", "No entry leaves $[-1, 1]$ on the matrices that were tried.")
