"""Claims about the greedy and bubble algorithms."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise, permutations

from exactpc.claims import printed
from exactpc.claims.evidence import COUNTEREXAMPLE, RECOMPUTATION, Evidence, prove_all, recomputed, row_sums, together
from exactpc.manipulation.equating import equate, nudge
from exactpc.manipulation.promotion import PromoteMethod, promote
from exactpc.matrix.build import additive
from exactpc.matrix.core import Matrix
from exactpc.proving.trial import Predicate
from exactpc.tie_space.permutation import permutation_matrix
from exactpc.tie_space.space import TieSpace

SIZES = range(2, 6)
PAPER_METHODS: tuple[PromoteMethod, ...] = ("greedy", "bubble")
_EXAMPLE, _LAST = printed.A[1], 3


def for_each_alternative(claim: Callable[[int, Matrix], bool]) -> Callable[[int], Iterator[Predicate]]:
    # Ties go by position, so no one alternative stands for all.
    return lambda n: (partial(claim, p) for p in range(n))


def _listed(values: tuple[object, ...]) -> str:
    return f"({', '.join(map(str, values))})"


def example_greedy() -> Evidence:
    result = promote(_EXAMPLE, _LAST, "greedy")
    comparisons = {"the steps": [step.matrix for step in result.steps] == [printed.A[k] for k in (4, 7, 10)]}
    for rival in range(3):
        k, P = 3 * rival + 1, permutation_matrix(4, rival, _LAST)
        permuted = additive(P * printed.A[k].to_sympy() * P)
        projected = TieSpace(4).project(permuted)
        derived = [permuted, projected, additive(P * projected.to_sympy() * P)]
        comparisons |= {f"A({m})": matrix == printed.A[m] for m, matrix in enumerate(derived, k + 1)}
    comparisons["the weights"] = all(printed.A[k].weights() == weights for k, weights in printed.WEIGHTS.items())
    comparisons["the nudge"] = nudge(result.matrix, 3, 2, "0.1").weights() == printed.NUDGED_WEIGHTS
    return recomputed(comparisons, "All nine matrices, the weights and the nudged weights agree.")


def greedy_steps() -> Evidence:
    def holds(p: int, A: Matrix) -> bool:
        result = promote(A, p, "greedy")
        return len(result.steps) <= A.n - 1 and all(result.weights[p] >= weight for weight in result.weights)

    return prove_all(for_each_alternative(holds), SIZES, "Any alternative leads after at most n - 1 steps.")


def greedy_reverses() -> Evidence:
    old, new = _EXAMPLE.weights()[:_LAST], promote(_EXAMPLE, _LAST, "greedy").weights[:_LAST]
    reversed_ = all((old[a] > old[b]) == (new[a] < new[b]) for a, b in permutations(range(_LAST), 2))
    detail = f"Promoting e4 in the example takes the others' weights from {_listed(old)} to {_listed(new)}."
    # One example that kept the order would refute nothing.
    return Evidence("holds" if reversed_ else "undecided", RECOMPUTATION, detail, _EXAMPLE)


def example_bubble() -> Evidence:
    result = promote(_EXAMPLE, _LAST, "bubble")
    comparisons = {
        "the matrix": result.matrix == printed.BUBBLE,
        "the weights": result.weights == printed.BUBBLE_WEIGHTS,
    }
    return recomputed(comparisons, "Both agree when the first rival is the one directly ahead of p.")


def bubble_pseudocode() -> Evidence:
    A, rival = _EXAMPLE, _EXAMPLE.ranking()[0][0]
    for _ in range(A.n):
        A = equate(A, _LAST, rival)
        ahead = [
            label for group in A.ranking() for label in group if A.weights()[A.labels.index(label)] > A.weights()[_LAST]
        ]
        if not ahead:
            break
        rival = ahead[-1]
    if A == printed.BUBBLE:
        return Evidence("holds", RECOMPUTATION, "The listing ends in the printed matrix.")
    detail = (
        f"The listing starts with the leader as rival, and ends in this matrix, with weights "
        f"{_listed(A.weights())} instead of {_listed(printed.BUBBLE_WEIGHTS)}. Its first line should pick "
        f"the alternative directly ahead of p."
    )
    return Evidence("misprint", RECOMPUTATION, detail, A)


def bubble_order() -> Evidence:
    def keeps(strict: bool, p: int, A: Matrix) -> bool:
        old, new = A.weights(), promote(A, p, "bubble").weights
        pairs = list(permutations([k for k in range(A.n) if k != p], 2))
        if strict:  # asking about the new order first spares most case splits
            return all(new[a] > new[b] or old[a] <= old[b] for a, b in pairs)
        return all(new[a] == new[b] or old[a] != old[b] for a, b in pairs)

    evidence = prove_all(
        for_each_alternative(partial(keeps, True)), SIZES, "A strict order between two others is kept."
    )
    ties = prove_all(lambda n: [partial(keeps, False, n - 1)], range(3, 4), "")
    if evidence.verdict != "holds" or ties.witness is None:
        return evidence
    detail = f"{evidence.detail} A tie can be split, as when the last alternative of this matrix is promoted."
    return replace(evidence, detail=detail, witness=ties.witness)


def distance_grows() -> Evidence:
    def holds(method: PromoteMethod, p: int, A: Matrix) -> bool:
        distances = [0, *(step.distance_squared for step in promote(A, p, method).steps)]
        return all(before < after for before, after in pairwise(distances))

    return together(
        *(
            prove_all(for_each_alternative(partial(holds, method)), range(2, 5), f"It grows strictly under {method}.")
            for method in PAPER_METHODS
        )
    )


def minimal_change() -> Evidence:
    best = promote(_EXAMPLE, _LAST)
    greedy, bubble = (promote(_EXAMPLE, _LAST, method).distance_squared for method in PAPER_METHODS)
    # The rival matrix is checked from its entries, not taken on trust.
    sums = row_sums(best.matrix)
    squared = sum(x**2 for x in best.matrix.to_sympy() - _EXAMPLE.to_sympy())
    if sums[_LAST] < max(sums) or squared >= min(greedy, bubble):
        return Evidence("undecided", RECOMPUTATION, "No nearer matrix was found for the paper's example.")
    detail = (
        f"The matrix below is the optimal promotion of e4 in the paper's example, and e4 shares first place with "
        f"{len(best.ranking[0]) - 1} others in it. Its squared Frobenius distance from the example is "
        f"{squared}, against {greedy} for greedy and {bubble} for bubble. Each single step is minimal, but their "
        "sequence is not."
    )
    return Evidence("false", COUNTEREXAMPLE, detail, best.matrix)


def bubble_lbr_steps() -> Evidence:
    def holds(p: int, A: Matrix) -> bool:
        weights = A.weights()
        return len(promote(A, p, "bubble").steps) == sum(1 for weight in weights if weight > weights[p])

    count = prove_all(
        for_each_alternative(holds),
        SIZES,
        "Bubble takes one step for each alternative strictly ahead of p. For the last one that is n - 1, "
        "unless it is tied.",
    )
    # The count, once proved, is what contradicts the claim.
    if count.verdict != "holds":
        return replace(count, verdict="undecided")
    return replace(count, verdict="false", detail=f"What is proved is the contrary. {count.detail}")
