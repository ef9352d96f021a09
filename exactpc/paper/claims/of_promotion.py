"""Claims about the greedy and bubble algorithms, checked on the paper's own definitions."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, permutations, product

from exactpc.paper.claims import printed, reference
from exactpc.paper.claims.evidence import COUNTEREXAMPLE, RECOMPUTATION, Evidence, Sample, for_all_sizes, recomputed
from exactpc.paper.claims.reference import PAPER_METHODS, Rows, distance_squared, weights

_EXAMPLE, _LAST = printed.A[1], 3


def _vector(values: Sequence[Fraction]) -> str:
    return f"$({', '.join(map(str, values))})$"


def _promoted(method: str, A: Rows = _EXAMPLE, p: int = _LAST) -> Rows:
    return [A, *(rows for _, rows in reference.rounds(method, A, p))][-1]


def example_greedy() -> Evidence:
    rounds = list(reference.rounds("greedy", _EXAMPLE, _LAST))
    comparisons = {"the steps": rounds == [(0, printed.A[4]), (1, printed.A[7]), (2, printed.A[10])]}
    for rival in range(3):
        k = 3 * rival + 1
        permuted = reference.permuted(printed.A[k], rival, _LAST)
        projected = reference.equated_by_basis(permuted, 0, 1)
        derived = [permuted, projected, reference.permuted(projected, rival, _LAST)]
        comparisons |= {f"A({m})": matrix == printed.A[m] for m, matrix in enumerate(derived, k + 1)}
    comparisons["the weights"] = all(weights(printed.A[k]) == shown for k, shown in printed.WEIGHTS.items())
    nudged = reference.plus(printed.A[10], Fraction(1, 10), reference.from_cells(4, {(3, 2): 1}))
    comparisons["the nudge"] = weights(nudged) == printed.NUDGED_WEIGHTS
    return recomputed(comparisons, "All nine matrices, the weights and the nudged weights agree.")


def greedy_steps() -> Evidence:
    return for_all_sizes(
        lambda sample: all(len(run.rivals) <= sample.n - 1 for run in sample.runs("greedy")),
        "At most $n - 1$ alternatives are ahead of $p$, and each round of the paper's loop brings one of them "
        "level with $p$ and lets no other get ahead.",
    )


def greedy_reverses() -> Evidence:
    old, new = weights(_EXAMPLE)[:_LAST], weights(_promoted("greedy"))[:_LAST]
    reverses = all((old[a] > old[b]) == (new[a] < new[b]) for a, b in permutations(range(_LAST), 2))
    detail = f"Promoting $e_4$ in the paper's example takes the others' weights from {_vector(old)} to {_vector(new)}."
    # One example that kept the order would refute nothing.
    return Evidence("holds" if reverses else "undecided", RECOMPUTATION, detail, _EXAMPLE)


def example_bubble() -> Evidence:
    result = _promoted("bubble")
    comparisons = {"the matrix": result == printed.BUBBLE, "the weights": weights(result) == printed.BUBBLE_WEIGHTS}
    return recomputed(comparisons, "Both agree when the first rival is the one directly ahead of $p$.")


def bubble_pseudocode() -> Evidence:
    _, after_the_leader = next(reference.rounds("greedy", _EXAMPLE, _LAST))
    A = _promoted("bubble", after_the_leader)
    if A == printed.BUBBLE:
        return Evidence("holds", RECOMPUTATION, "The listing ends in the printed matrix.")
    detail = (
        f"The listing starts with the leader as rival and ends in this matrix, with weights {_vector(weights(A))} "
        f"for the printed {_vector(printed.BUBBLE_WEIGHTS)}, so its first line should pick the alternative "
        "directly ahead of $p$."
    )
    return Evidence("misprint", RECOMPUTATION, detail, A)


def bubble_order() -> Evidence:
    def keeps_strict_order(sample: Sample) -> bool:
        old = sample.weights
        return all(
            run.weights[-1][a] > run.weights[-1][b]
            for run in sample.runs("bubble")
            for a, b in permutations(range(sample.n), 2)
            if run.p not in (a, b) and old[a] > old[b]
        )

    sentence = (
        "The rival of each step is the lowest of those ahead of $p$ and stays above all who are not, "
        "so a strict order is kept"
    )
    evidence = for_all_sizes(keeps_strict_order, f"{sentence}.")
    for upper in product((0, 1, -1), repeat=3):
        A = reference.from_upper(3, upper)
        old, new = weights(A), weights(_promoted("bubble", A, 2))
        if evidence.verdict == "holds" and old[0] == old[1] and new[0] != new[1]:
            detail = f"{sentence}, though a tie can be split, as when $e_3$ is promoted in this matrix."
            return replace(evidence, detail=detail, witness=A)
    return evidence


def distance_grows() -> Evidence:
    def holds(sample: Sample) -> bool:
        courses = ([distance_squared(sample.rows, rows) for rows in run.matrices] for run in sample.runs())
        return all(before < after for course in courses for before, after in pairwise(course))

    return for_all_sizes(
        holds,
        "The squared distance is $2n$ times the sum of the weights' squared changes, and each step of either "
        "algorithm raises $p$ further and lowers a rival that had not yet moved.",
    )


def minimal_change() -> Evidence:
    best = reference.nearest_promotion(_EXAMPLE, _LAST)
    squared = distance_squared(_EXAMPLE, best)
    greedy, bubble = (distance_squared(_EXAMPLE, _promoted(method)) for method in PAPER_METHODS)
    if weights(best)[_LAST] < max(weights(best)) or squared >= min(greedy, bubble):
        return Evidence("undecided", RECOMPUTATION, "No nearer matrix was found for the paper's example.")
    detail = (
        f"Each single step is minimal but their sequence is not: $e_4$ shares first place in this matrix, at a squared "
        f"Frobenius distance of ${squared}$ from the paper's example, against ${greedy}$ for greedy and ${bubble}$ "
        "for bubble."
    )
    return Evidence("false", COUNTEREXAMPLE, detail, best)


def bubble_lbr_steps() -> Evidence:
    def passes_each_in_turn(sample: Sample) -> bool:
        w = sample.weights
        return all(len(run.rivals) == len([x for x in w if x > w[run.p]]) for run in sample.runs("bubble"))

    contrary = for_all_sizes(
        passes_each_in_turn,
        "Each bubble step leaves exactly one alternative fewer ahead of $p$, so the last in the ranking always "
        "takes $n - 1$ steps unless it is tied.",
    )
    if contrary.verdict != "holds":
        return replace(contrary, verdict="undecided")
    checked = contrary.checked.replace(" it ", " the contrary ", 1)
    return replace(contrary, verdict="false", kind=f"contrary {contrary.kind}", checked=checked)
