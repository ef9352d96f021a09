"""Claims about the greedy and bubble algorithms."""

from dataclasses import replace
from functools import partial
from itertools import permutations

from exactpc.arithmetic.base import Arithmetic, Scalar
from exactpc.manipulation.equating import equate, nudge
from exactpc.manipulation.promotion import promote
from exactpc.manipulation.results import working_of
from exactpc.matrix.build import additive
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.paper.claims import printed
from exactpc.paper.claims.evidence import COUNTEREXAMPLE, RECOMPUTATION, Evidence, objection, recomputed, row_sums
from exactpc.paper.claims.induction import by_induction, for_all_reals, on_whole_matrices
from exactpc.paper.claims.loops import PAPER_METHODS, PaperMethod, Round, in_every_round, kernel_is_the_loop
from exactpc.tie_space.permutation import permutation_matrix
from exactpc.tie_space.space import TieSpace

_EXAMPLE, _LAST = printed.A[1], 3


def _listed(values: tuple[object, ...]) -> str:
    return f"$({', '.join(map(str, values))})$"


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


def _leaves_fewer_ahead(step: Round) -> bool:
    (k,) = step.others()
    return step.was_ahead(step.q) and not step.is_ahead(step.q) and (step.was_ahead(k) or not step.is_ahead(k))


def greedy_steps() -> Evidence:
    checks = {"each round leaves fewer ahead of p": in_every_round("greedy", _leaves_fewer_ahead)}
    return by_induction(
        checks | kernel_is_the_loop("greedy"),
        "At most $n - 1$ alternatives are ahead of $p$, and each round of the paper's loop brings one of them "
        "level with $p$ and lets no other get ahead.",
    )


def greedy_reverses() -> Evidence:
    old, new = _EXAMPLE.weights()[:_LAST], promote(_EXAMPLE, _LAST, "greedy").weights[:_LAST]
    reversed_ = all((old[a] > old[b]) == (new[a] < new[b]) for a, b in permutations(range(_LAST), 2))
    detail = f"Promoting $e_4$ in the paper's example takes the others' weights from {_listed(old)} to {_listed(new)}."
    # One example that kept the order would refute nothing.
    return Evidence("holds" if reversed_ else "undecided", RECOMPUTATION, detail, _EXAMPLE)


def example_bubble() -> Evidence:
    result = promote(_EXAMPLE, _LAST, "bubble")
    comparisons = {
        "the matrix": result.matrix == printed.BUBBLE,
        "the weights": result.weights == printed.BUBBLE_WEIGHTS,
    }
    return recomputed(comparisons, "Both agree when the first rival is the one directly ahead of $p$.")


def bubble_pseudocode() -> Evidence:
    A, rival = _EXAMPLE, printed.greedy_rival(row_sums(_EXAMPLE), _LAST)
    for _ in range(A.n):
        if rival is not None:
            A = equate(A, _LAST, rival)
            rival = printed.bubble_rival(row_sums(A), _LAST)
    if A == printed.BUBBLE:
        return Evidence("holds", RECOMPUTATION, "The listing ends in the printed matrix.")
    detail = (
        f"The listing starts with the leader as rival and ends in this matrix, with weights {_listed(A.weights())} "
        f"for the printed {_listed(printed.BUBBLE_WEIGHTS)}, so its first line should pick the alternative "
        "directly ahead of $p$."
    )
    return Evidence("misprint", RECOMPUTATION, detail, A)


def _keeps_strict_order(step: Round) -> bool:
    pairs = permutations([step.q, *step.others()], 2)
    return all(step.new[a] > step.new[b] or step.old[a] <= step.old[b] for a, b in pairs)


def bubble_order() -> Evidence:
    def keeps_a_tie(A: Matrix) -> bool:
        old, new = A.weights(), promote(A, 2, "bubble").weights
        return bool(new[0] == new[1] or old[0] != old[1])

    checks = {"each round keeps a strict order": in_every_round("bubble", _keeps_strict_order, others=2)}
    sentence = (
        "The rival of each step is the lowest of those ahead of $p$ and stays above all who are not, "
        "so a strict order is kept"
    )
    evidence = by_induction(checks | kernel_is_the_loop("bubble"), f"{sentence}.")
    split = objection(lambda n: [keeps_a_tie], range(3, 4))
    if evidence.verdict != "holds" or split is None or split.witness is None:
        return evidence
    detail = f"{sentence}, though a tie can be split, as when $e_3$ is promoted in this matrix."
    return replace(evidence, detail=detail, witness=split.witness)


def _moves_away(step: Round, *start: Scalar) -> object:
    """The invariant: p has not fallen from its start, and whoever has moved is not ahead."""
    p, q, old, new = step
    (k,) = step.others()

    def invariant(weights: Scalar) -> bool:
        return weights[p] >= start[p] and all(weights[a] == start[a] or weights[a] <= weights[p] for a in (q, k))

    if not invariant(old):
        return None
    farther = new[p] > old[p] and old[q] == start[q] != new[q] and new[k] == old[k]
    return invariant(new) and farther and sum(new) == sum(old)


def _adds_a_shift(_: Arithmetic, n: Scalar, total: Scalar, squares: Scalar, d: Scalar) -> object:
    """n shifts with this total and sum of squares move a matrix by `squared`, and d joins them."""

    def squared(n: Scalar, total: Scalar, squares: Scalar) -> Scalar:
        return 2 * n * squares - 2 * total**2

    row_and_column = 2 * (squares - 2 * d * total + n * d**2)
    return squared(n + 1, total + d, squares + d**2) == squared(n, total, squares) + row_and_column


def _reports_its_distance(method: PaperMethod, p: int, A: Matrix) -> bool:
    changes = ((working_of(step), table_of(step.matrix).minus(table_of(A))) for step in promote(A, p, method).steps)
    return all(working.distance_squared == change.product(change) for working, change in changes)


def distance_grows() -> Evidence:
    checks = {"the squared distance is 2n times the weights' squared moves": for_all_reals(4, _adds_a_shift)}
    for method in PAPER_METHODS:
        checks |= kernel_is_the_loop(method) | {
            f"a {method} round moves the weights away": in_every_round(method, _moves_away, unknowns=3),
            f"a {method} step reports its distance": on_whole_matrices(partial(_reports_its_distance, method)),
        }
    return by_induction(
        checks,
        "The squared distance is $2n$ times the sum of the weights' squared changes, and each step of either "
        "algorithm raises $p$ further and lowers a rival that had not yet moved.",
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
        f"Each single step is minimal but their sequence is not: $e_4$ shares first place in this matrix, at a squared "
        f"Frobenius distance of ${squared}$ from the paper's example, against ${greedy}$ for greedy and ${bubble}$ "
        "for bubble."
    )
    return Evidence("false", COUNTEREXAMPLE, detail, best.matrix)


def _passes_just_one(step: Round) -> bool:
    (k,) = step.others()
    return step.was_ahead(step.q) and not step.is_ahead(step.q) and step.is_ahead(k) == step.was_ahead(k)


def bubble_lbr_steps() -> Evidence:
    checks = {"each round leaves one fewer ahead of p": in_every_round("bubble", _passes_just_one)}
    contrary = by_induction(
        checks | kernel_is_the_loop("bubble"),
        "Each bubble step leaves exactly one alternative fewer ahead of $p$, so the last in the ranking always "
        "takes $n - 1$ steps unless it is tied.",
    )
    if contrary.verdict != "holds":
        return contrary
    return replace(contrary, verdict="false", kind=f"contrary {contrary.kind}")
