"""Claims about RSI and ARSI, checked on the paper's own definitions."""

from fractions import Fraction
from itertools import combinations, combinations_with_replacement, pairwise

from exactpc.paper.claims import printed, reference
from exactpc.paper.claims.evidence import RECOMPUTATION, SCALE, Evidence, Sample, extreme, for_all_sizes
from exactpc.paper.claims.reference import arsi, rsi, weights


def _is_on_scale(sample: Sample) -> bool:
    return all(entry <= SCALE for row in sample.rows for entry in row)


def rsi_range() -> Evidence:
    def holds(sample: Sample) -> bool:
        indices = (rsi(sample.weights, i, j, SCALE) for i, j in combinations(range(sample.n), 2))
        return not _is_on_scale(sample) or all(0 <= index <= sample.n - 1 for index in indices)

    return for_all_sizes(
        holds,
        "The pair's own two columns put at most $2M$ between its row sums, and so does each of the other $n - 2$.",
    )


def rsi_minimum() -> Evidence:
    w, M = weights(printed.A[1]), reference.largest(printed.A[1])
    as_printed = min(rsi(w, i, j, M) for i, j in combinations_with_replacement(range(len(w)), 2))
    as_meant = min(rsi(w, i, j, M) for i, j in combinations(range(len(w)), 2))
    if as_printed == as_meant:
        return Evidence("holds", RECOMPUTATION, "Both minima agree on the paper's example.")
    detail = (
        f"The terms with $i = j$ make the printed minimum ${as_printed}$, so it should run over $i < j$, "
        f"which gives ${as_meant}$ on the paper's example."
    )
    return Evidence("misprint", RECOMPUTATION, detail)


def arsi_range() -> Evidence:
    def holds(sample: Sample) -> bool:
        greatest = Fraction(sample.n + 1, 3 * (sample.n - 1))
        reached = arsi(weights(extreme(sample.n)), SCALE) == greatest
        return reached and (not _is_on_scale(sample) or 0 <= arsi(sample.weights, SCALE) <= greatest <= 1)

    return for_all_sizes(
        holds,
        "ARSI is a mean of absolute values and is greatest, at $(n + 1)/(3(n - 1))$, when every entry above the "
        "diagonal is $M$, so it reaches $1$ only for $n = 2$.",
    )


def arsi_falls() -> Evidence:
    def holds(sample: Sample) -> bool:
        courses = ([arsi(w, SCALE) for w in run.weights] for run in sample.runs())
        return all(before > after for course in courses for before, after in pairwise(course))

    return for_all_sizes(
        holds,
        "With $M$ fixed, each step of either algorithm closes the gap between $p$ and its rival, and does not "
        "widen the sum of any third alternative's gaps to those two.",
    )
