"""Which pairs to change: every set of one size that the cuts do not rule out, or a quick guess at a good one."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from exactpc.manipulation.under_limit.cuts import Cuts, cuts_from, kept_flows, lead_cuts
from exactpc.manipulation.under_limit.problem import Array, Effort, Problem
from exactpc.manipulation.under_limit.relaxation import Ranges, Relaxed, relax

_STEPS = 2
# While pairs are still to be chosen, a lead that is missed must not drown out lambda_max.
_PRICE = 0.3
_GUESSED_BRANCHES = 4
_GUESSED_ENTRIES = 3_000


class Subsets(NamedTuple):
    """Each row has the `pairs` chosen so far, good values for them, and the pairs that are still `open`."""

    pairs: Array
    point: Array
    multipliers: Array
    open: Array

    def rows(self, chosen: Array) -> "Subsets":
        return Subsets(*(field[chosen] for field in self))


def _empty(problem: Problem) -> Subsets:
    return Subsets(np.zeros((1, 0), int), np.zeros((1, 0)), np.zeros((1, len(problem.leads))), problem.movable[None])


def _relaxed(problem: Problem, subsets: Subsets, steps: int = _STEPS) -> Relaxed:
    end = problem.choices[-1]
    return relax(problem, Ranges(subsets.pairs, -end, end), subsets.point, subsets.multipliers, steps, _PRICE)


def _extended(problem: Problem, subsets: Subsets, relaxed: Relaxed, rows: Array, added: Array, rest: Array) -> Subsets:
    return Subsets(
        np.column_stack([subsets.pairs[rows], added]),
        np.column_stack([relaxed.point[rows], problem.given[added]]),
        relaxed.multipliers[rows],
        rest,
    )


def all_subsets(problem: Problem, size: int, effort: Effort) -> Iterator[Subsets]:
    """Batches that hold every set of `size` pairs in which a solution may lie, the likeliest first."""
    pending = [_empty(problem)]
    while pending:
        subsets = pending.pop()
        left = size - subsets.pairs.shape[1]
        if not left:
            yield subsets
            continue
        effort.spend(len(subsets.pairs))
        children = _children(problem, subsets.rows(_may_succeed(problem, subsets, left)), left)
        starts = range(0, len(children.pairs), problem.batch_size)
        pending += [children.rows(slice(start, start + problem.batch_size)) for start in reversed(starts)]


def _may_succeed(problem: Problem, subsets: Subsets, left: int) -> Array:
    """Test each lead, and the pairs that are settled as unchanged, against the best `left` further changes."""
    chosen = np.zeros(subsets.open.shape, bool)
    np.put_along_axis(chosen, subsets.pairs, True, axis=1)

    def reachable(cuts: Cuts) -> Array:
        gains = cuts.gains(problem)
        further = np.sort(gains * subsets.open, axis=1)[:, -left:].sum(axis=1)
        return cuts.offset + cuts.slope @ problem.given <= (gains * chosen).sum(axis=1) + further

    possible = np.ones(len(chosen), bool)
    for offset, slope in zip(*lead_cuts(problem), strict=True):
        possible &= reachable(Cuts(offset, slope))
    if left > 1:
        possible &= reachable(cuts_from(problem, kept_flows(problem, ~(chosen | subsets.open))))
    return possible


def _children(problem: Problem, subsets: Subsets, left: int) -> Subsets:
    """Child k takes the open pair with the k-th largest gain, and leaves those before it unchanged for good."""
    relaxed = _relaxed(problem, subsets)
    gains = np.where(subsets.open, relaxed.cuts.gains(problem), -np.inf)
    order = np.argsort(-gains, axis=1, kind="stable")
    windows = np.lib.stride_tricks.sliding_window_view(np.take_along_axis(gains, order, axis=1), left, axis=1)
    rows, places = np.nonzero(windows.sum(axis=2) >= relaxed.excess[:, None])
    rest = subsets.open[rows] & (np.argsort(order, axis=1)[rows] > places[:, None])
    return _extended(problem, subsets, relaxed, rows, order[rows, places], rest)


def guessed_subsets(problem: Problem, effort: Effort) -> Iterator[Subsets]:
    """A beam search: ever larger sets, of which those that seem to hold a solution are yielded."""
    subsets, width = _empty(problem), max(1, _GUESSED_ENTRIES // problem.n**2)
    relaxed = _relaxed(problem, subsets)
    beam = np.arange(1)
    for remaining in range(int(problem.movable.sum()), 0, -1):
        gains = np.where(subsets.open, relaxed.cuts.gains(problem), -np.inf)[beam]
        added = np.argsort(-gains, axis=1, kind="stable")[:, : min(remaining, _GUESSED_BRANCHES)]
        rows = np.repeat(beam, added.shape[1])
        rest = subsets.open[rows]
        rest[np.arange(len(rows)), added.ravel()] = False
        subsets = _extended(problem, subsets, relaxed, rows, added.ravel(), rest)
        subsets = subsets.rows(np.unique(np.packbits(rest, axis=1), axis=0, return_index=True)[1])
        effort.spend(len(subsets.pairs))
        relaxed = _relaxed(problem, subsets, 2 * _STEPS)
        beam = np.argsort(relaxed.value, kind="stable")[:width]
        if len(hopeful := beam[relaxed.value[beam] < 1e-4]):
            yield subsets._replace(point=relaxed.point, multipliers=relaxed.multipliers).rows(hopeful)


def first_bound(problem: Problem) -> int:
    """How many changes the cut at the given entries, or any one lead, demands. This needs no deadline."""
    least = 1
    for cuts in (_relaxed(problem, _empty(problem)).cuts, lead_cuts(problem)):
        gained = (-np.sort(-cuts.gains(problem)[:, problem.movable], axis=1)).cumsum(axis=1)
        too_few = gained < (cuts.offset + cuts.slope @ problem.given)[:, None]
        least = max(least, 1 + int(too_few.sum(axis=1).max(initial=0)))
    return least


def none_can_do(problem: Problem) -> bool:
    """Tell whether a cut shows that even changing every movable pair is not enough."""
    pairs, end = np.flatnonzero(problem.movable)[None], problem.choices[-1]
    given, multipliers = problem.given[pairs], np.zeros((1, len(problem.leads)))
    relaxed = relax(
        problem, Ranges(pairs, np.minimum(given, -end), np.maximum(given, end)), given, multipliers, 60, np.inf
    )
    return bool(relaxed.excess[0] > 0)
