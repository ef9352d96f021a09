"""Claims about RSI and ARSI."""

from fractions import Fraction
from itertools import combinations, combinations_with_replacement

from exactpc.arithmetic.base import Arithmetic, Scalar
from exactpc.manipulation.promotion import promote
from exactpc.matrix.core import Matrix
from exactpc.measures import stability
from exactpc.measures.stability import arsi, rsi
from exactpc.paper.claims import printed
from exactpc.paper.claims.evidence import RECOMPUTATION, Evidence, row_sums
from exactpc.paper.claims.induction import Checks, by_induction, extreme, for_all_reals, on_whole_matrices
from exactpc.paper.claims.loops import PAPER_METHODS, Round, in_every_round, kernel_is_the_loop
from exactpc.paper.claims.shared_work import shared

# The scale on which whole functions are compared. In the lemmas it is an unknown.
_SCALE = 3
_SIZES = (2, 3, 4, 5, 24)


def _adds_a_column(_: Arithmetic, M: Scalar, columns: Scalar, gap: Scalar, x: Scalar, y: Scalar) -> object:
    """`gap` is the difference of two rows' sums over that many columns, and x and y are their next entries."""
    if not (abs(x) <= M and abs(y) <= M):
        return None
    own_columns = abs(x + x) <= 2 * M  # each of them adds the entry between the two
    return own_columns and (abs(gap) > 2 * M * (columns - 1) or abs(gap + x - y) <= 2 * M * columns)


def _scales_the_gap(arithmetic: Arithmetic, M: Scalar, n: Scalar, gap: Scalar) -> object:
    if not (M > 0 and n >= 2 and 0 <= gap <= 2 * M * (n - 1)):
        return None
    index = stability.gap_index(arithmetic, gap / n, n, M)
    return index == gap / (2 * M) and 0 <= index <= n - 1


def _rsi_is_as_printed(i: int, A: Matrix) -> bool:
    sums = row_sums(A)
    return all(rsi(A, i, j, _SCALE) == printed.rsi(sums[i], sums[j], _SCALE) for j in range(i))


def rsi_range() -> Evidence:
    checks = {
        "each further column adds at most 2M to the gap": for_all_reals(5, _adds_a_column),
        "the index is the gap over 2M": for_all_reals(3, _scales_the_gap),
        "rsi is as printed": on_whole_matrices(_rsi_is_as_printed),
        "the upper end is reached": all(rsi(extreme(n), 0, n - 1) == n - 1 for n in _SIZES),
    }
    return by_induction(
        checks,
        "The pair's own two columns put at most $2M$ between its row sums, and so does each of the other $n - 2$.",
    )


def rsi_minimum() -> Evidence:
    A = printed.A[1]
    as_printed = min(printed.rsi(a, b, A.bound()) for a, b in combinations_with_replacement(row_sums(A), 2))
    if as_printed == rsi(A):
        return Evidence("holds", RECOMPUTATION, "Both minima agree on the paper's example.")
    detail = (
        f"The terms with $i = j$ make the printed minimum ${as_printed}$, so it should run over $i < j$, "
        f"which gives ${rsi(A)}$ on the paper's example."
    )
    return Evidence("misprint", RECOMPUTATION, detail)


def _adds_a_last_place(_: Arithmetic, n: Scalar, place: Scalar) -> object:
    """One more alternative, ranked last, adds its gap to each of the others."""
    factor = stability.place_factor
    return factor(1, 0) == 0 and factor(n + 1, place) == factor(n, place) + 1 and factor(n + 1, n) == -n


def _scales_the_gaps(arithmetic: Arithmetic, M: Scalar, n: Scalar, gaps: Scalar) -> object:
    """`gaps` is the sum over all pairs of the gap between their row sums."""
    if not (M > 0 and n >= 2):
        return None
    return stability.index_of_gaps(arithmetic, gaps / n, n, M) == printed.arsi_factor(n) * gaps / (2 * M)


def _arsi_is_as_printed(p: int, A: Matrix) -> bool:
    if p < A.n - 1:  # no alternative is singled out, so once is enough
        return True
    # In descending order, no gap needs a case of its own for its sign.
    sums = sorted(row_sums(A), reverse=True)
    total = sum((high - low) / (2 * _SCALE) for high, low in combinations(sums, 2))
    return bool(arsi(A, _SCALE) == printed.arsi_factor(Fraction(A.n)) * total)


@shared
def _arsi_is_the_sum_of_gaps() -> Checks:
    return {
        "the factors of the places sum the gaps": for_all_reals(2, _adds_a_last_place),
        "the index scales that sum as printed": for_all_reals(3, _scales_the_gaps),
        "arsi is as printed": on_whole_matrices(_arsi_is_as_printed),
    }


def _greatest_arsi(n: Scalar) -> Scalar:
    return (n + 1) / (3 * (n - 1))


def _bounds_one_entry(_: Arithmetic, M: Scalar, n: Scalar, high: Scalar, low: Scalar, entry: Scalar) -> object:
    """An entry stands in the row sum at one place, and its mirror in that at a lower place."""
    if not (-M <= entry <= M and high < low):
        return None
    factor = stability.place_factor(n, high) - stability.place_factor(n, low)
    return entry * factor <= M * factor == 2 * M * (low - high)


def _sums_the_bounds(_: Arithmetic, M: Scalar, n: Scalar) -> object:
    def to_the_next(m: Scalar) -> Scalar:  # the distances from m places to the one after them
        return m * (m + 1) / 2

    def between_all(m: Scalar) -> Scalar:
        return (m**3 - m) / 6

    if not (M > 0 and n >= 1):
        return None
    start = to_the_next(1) == 1 and between_all(1) == 0
    step = to_the_next(n + 1) == to_the_next(n) + n + 1 and between_all(n + 1) == between_all(n) + to_the_next(n)
    return start and step and (n < 2 or printed.arsi_factor(n) * between_all(n) == _greatest_arsi(n) <= 1)


def arsi_range() -> Evidence:
    checks = _arsi_is_the_sum_of_gaps() | {
        "an entry adds at most 2M for each place between its alternatives": for_all_reals(5, _bounds_one_entry),
        "those bounds sum to the greatest value": for_all_reals(2, _sums_the_bounds),
        "that value is reached": all(arsi(extreme(n)) == _greatest_arsi(Fraction(n)) for n in _SIZES),
    }
    return by_induction(
        checks,
        "ARSI is a mean of absolute values and is greatest, at $(n + 1)/(3(n - 1))$, when every entry above the "
        "diagonal is $M$, so it reaches $1$ only for $n = 2$.",
    )


def _narrows_the_gaps(step: Round) -> object:
    p, q, old, new = step
    (k,) = step.others()
    from_k = [abs(w[k] - w[p]) + abs(w[k] - w[q]) for w in (old, new)]
    return new[k] == old[k] and abs(new[p] - new[q]) < abs(old[p] - old[q]) and from_k[1] <= from_k[0]


def arsi_falls() -> Evidence:
    checks = dict(_arsi_is_the_sum_of_gaps())
    for method in PAPER_METHODS:
        steps = promote(extreme(_SIZES[-1]), _SIZES[-1] - 1, method, bound=_SCALE).steps
        checks |= kernel_is_the_loop(method) | {
            f"a {method} round narrows the gaps": in_every_round(method, _narrows_the_gaps),
            f"a {method} step reports its ARSI": all(step.arsi == arsi(step.matrix, _SCALE) for step in steps),
        }
    return by_induction(
        checks,
        "With $M$ fixed, each step of either algorithm closes the gap between $p$ and its rival, and does not "
        "widen the sum of any third alternative's gaps to those two.",
    )
