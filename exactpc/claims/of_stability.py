"""Claims about RSI and ARSI."""

from fractions import Fraction
from functools import partial
from itertools import combinations, combinations_with_replacement, pairwise

from exactpc.claims import printed
from exactpc.claims.evidence import RECOMPUTATION, Evidence, prove_all, recomputed, row_sums, together
from exactpc.claims.of_promotion import PAPER_METHODS, SIZES, for_each_alternative
from exactpc.manipulation.promotion import PromoteMethod, promote
from exactpc.matrix.build import from_fractions
from exactpc.matrix.core import Matrix
from exactpc.measures.stability import arsi, rsi


def _extreme(n: int) -> Matrix:
    """Each alternative beats every later one by the whole scale."""
    return from_fractions(n, [Fraction(1)] * (n * (n - 1) // 2), "additive")


def rsi_range() -> Evidence:
    def holds(i: int, j: int, A: Matrix) -> bool:
        return bool(0 <= rsi(A, i, j, bound=1) <= A.n - 1)

    sizes = range(2, 7)
    return together(
        prove_all(
            lambda n: (partial(holds, i, j) for i, j in combinations(range(n), 2)),
            sizes,
            "The index depends only on A/M, so M = 1 covers every scale.",
            within=1,
        ),
        recomputed({f"n = {n}": rsi(_extreme(n), 0, n - 1) == n - 1 for n in sizes}, "The upper end is reached."),
    )


def rsi_minimum() -> Evidence:
    A = printed.A[1]
    sums = row_sums(A)
    as_printed = min(abs(a - b) / (2 * A.bound()) for a, b in combinations_with_replacement(sums, 2))
    if as_printed == rsi(A):
        return Evidence("holds", RECOMPUTATION, "Both minima agree on the paper's example.")
    detail = (
        f"The term i = j is always 0, so the printed minimum is too. On the paper's example it is "
        f"{as_printed}, and the minimum over i < j, which is clearly meant, is {rsi(A)}."
    )
    return Evidence("misprint", RECOMPUTATION, detail)


def arsi_range() -> Evidence:
    def greatest(n: int) -> Fraction:
        return Fraction(n + 1, 3 * (n - 1))

    return together(
        prove_all(
            lambda n: [lambda A: 0 <= arsi(A, bound=1) <= greatest(n) <= 1],
            SIZES,
            "The bound 1 is tight only for n = 2: ARSI is at most (n + 1)/(3(n - 1)).",
            within=1,
        ),
        recomputed(
            {f"n = {n}": arsi(_extreme(n)) == greatest(n) for n in SIZES},
            "That value is reached when every entry above the diagonal is M.",
        ),
    )


def arsi_falls() -> Evidence:
    def holds(method: PromoteMethod, p: int, A: Matrix) -> bool:
        indices = [arsi(A, bound=1), *(step.arsi for step in promote(A, p, method, bound=1).steps)]
        return all(before > after for before, after in pairwise(indices))

    return together(
        *(
            prove_all(
                for_each_alternative(partial(holds, method)),
                range(2, 5),
                f"With M fixed, it falls strictly under {method}.",
            )
            for method in PAPER_METHODS
        )
    )
