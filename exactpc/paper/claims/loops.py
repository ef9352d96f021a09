"""The paper's greedy and bubble loops: what one round does, and that the package's kernels are those loops."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import permutations
from typing import Literal, NamedTuple, TypeAlias

from exactpc.arithmetic.base import Arithmetic, Scalar
from exactpc.manipulation import kernels
from exactpc.manipulation.equating import equate
from exactpc.manipulation.promotion import promote
from exactpc.matrix.core import Matrix
from exactpc.paper.claims import printed
from exactpc.paper.claims.evidence import row_sums
from exactpc.paper.claims.induction import Checks, for_all_reals, on_whole_matrices
from exactpc.paper.claims.shared_work import shared

PaperMethod: TypeAlias = Literal["greedy", "bubble"]
PAPER_METHODS: tuple[PaperMethod, ...] = ("greedy", "bubble")


def _rival(method: PaperMethod, weights: Sequence[Scalar], p: int) -> int | None:
    return (printed.greedy_rival if method == "greedy" else printed.bubble_rival)(weights, p)


def _queue(method: PaperMethod, arithmetic: Arithmetic, weights: Sequence[Scalar], p: int) -> list[int]:
    return (kernels.greedy_queue if method == "greedy" else kernels.bubble_queue)(arithmetic, weights, p)


def paper_loop(method: PaperMethod, A: Matrix, p: int) -> Iterator[tuple[int, Matrix]]:
    """The rival and the matrix of each round. It has no bound on its rounds, as the paper's has none."""
    while (q := _rival(method, row_sums(A), p)) is not None:
        A = equate(A, p, q)
        yield q, A


class Round(NamedTuple):
    """One round of a loop on any matrix, as p, its rival q and any few others see it.

    The rival is the first or the last of those ahead, so it is that also among these few.
    """

    p: int
    q: int
    old: Sequence[Scalar]
    new: Sequence[Scalar]

    def others(self) -> list[int]:
        return [k for k in range(len(self.old)) if k not in (self.p, self.q)]

    def was_ahead(self, k: int) -> bool:
        return bool(self.old[k] > self.old[self.p])

    def is_ahead(self, k: int) -> bool:
        return bool(self.new[k] > self.new[self.p])


def in_every_round(method: PaperMethod, claim: Callable[..., object], others: int = 1, unknowns: int = 0) -> bool:
    """The claim gets a round with this many others, and then further unknowns."""
    size = 2 + others

    def lemma(p: int, _: Arithmetic, *values: Scalar) -> object:
        old = values[:size]
        if (q := _rival(method, old, p)) is None:
            return None
        return claim(Round(p, q, old, kernels.equalised(old, p, q)), *values[size:])

    # Ties go by position, so no one place for p stands for all.
    return for_all_reals(size + unknowns, *(partial(lemma, p) for p in range(size)))


def _stops_when_p_leads(method: PaperMethod, p: int, _: Arithmetic, *weights: Scalar) -> bool:
    return (_rival(method, weights, p) is None) == all(weight <= weights[p] for weight in weights)


def _starts_level(method: PaperMethod, p: int, arithmetic: Arithmetic, *weights: Scalar) -> bool:
    return sorted(_queue(method, arithmetic, weights, p)) == [k for k, w in enumerate(weights) if w > weights[p]]


def _keeps_pace(
    method: PaperMethod, places: Sequence[int], arithmetic: Arithmetic, level: Scalar, moved: Scalar, *start: Scalar
) -> bool | None:
    """The kernel turns to c, and k is any other.

    The invariant: p has not fallen, those still in the queue have not moved, and nobody else is ahead.
    """
    p, c, k = places
    queue = _queue(method, arithmetic, start, p)
    if c not in queue:
        return None
    waiting = k in queue[queue.index(c) :]

    def invariant(weights: Sequence[Scalar]) -> bool:
        return bool(weights[p] >= start[p] and (weights[k] == start[k] if waiting else weights[k] <= weights[p]))

    old = list(start)
    old[p], old[k] = level, moved
    if not invariant(old):
        return None
    path = kernels.equate_in_turn(arithmetic, old, p, [c])
    new = path.end()
    if path.rivals:
        as_printed = list(path.rivals) == [c] == [_rival(method, old, p)] and new == kernels.equalised(old, p, c)
    else:
        as_printed = new == old
    return as_printed and invariant(new) and bool(new[c] <= new[p])


def _same_steps(method: PaperMethod, p: int, A: Matrix) -> bool:
    result, rounds, last = promote(A, p, method), paper_loop(method, A, p), A
    for step in result.steps:
        q, last = next(rounds, (p, A))
        if step.rival != A.labels[q] or step.matrix != last:
            return False
    return next(rounds, None) is None and result.matrix == last


@shared
def kernel_is_the_loop(method: PaperMethod) -> Checks:
    """The kernel sorts once and passes down its queue, whereas the paper ranks anew in each round."""
    return {
        f"the {method} loop stops just when p leads": for_all_reals(
            3, *(partial(_stops_when_p_leads, method, p) for p in range(3))
        ),
        f"the {method} queue holds those ahead": for_all_reals(
            3, *(partial(_starts_level, method, p) for p in range(3))
        ),
        f"each turn of the {method} kernel is a round of the loop, or passes one who is not ahead": for_all_reals(
            5, *(partial(_keeps_pace, method, places) for places in permutations(range(3)))
        ),
        f"promote takes the steps of the {method} loop": on_whole_matrices(partial(_same_steps, method)),
    }
