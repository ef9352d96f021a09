"""Which pairs to change: every set of one size that the cuts do not rule out, or a quick guess at a good one.

A set is judged by a convex program: the least lambda_max when its pairs may take any value in their ranges.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from exactpc.manipulation.under_limit.cuts import (
    Array,
    Cuts,
    Effort,
    Problem,
    cuts_from,
    eigen_flows,
    kept_flows,
    lead_cuts,
)

_DAMPING = 0.01
_LONGEST_STEP = 1.5
# For the alternating direction method, in units in which the Hessian and the leads are of size 1.
_ROUNDS, _RANGE_STIFFNESS, _LEAD_STIFFNESS = 12, 1.0, 1.0


class Relaxed(NamedTuple):
    """For each row: where the search ended, a guess of its `value` above the level, and its strongest cut.

    A positive `excess` of that cut proves that the ranges hold no solution.
    """

    point: Array
    multipliers: Array
    value: Array
    cuts: Cuts
    excess: Array


class Ranges(NamedTuple):
    """In each row, each of the `pairs` may go from `low` to `high`."""

    pairs: Array
    low: Array
    high: Array


def relax(problem: Problem, ranges: Ranges, point: Array, multipliers: Array, steps: int, price: float) -> Relaxed:
    """A few Newton steps. Stopping early weakens the cuts, but never makes them wrong.

    A lead may be missed at this `price`, which is thus the largest multiplier.
    """
    point, strongest = np.clip(point, ranges.low, ranges.high), None
    for step in range(steps + 1):
        entries = problem.entries(ranges.pairs, point)
        logs, flows = eigen_flows(problem, entries)
        shortfalls = problem.margin - entries @ problem.leads.T
        if not ranges.pairs.shape[1]:
            multipliers = price * np.maximum(shortfalls, 0) / max(np.maximum(shortfalls, 0).sum(), 1e-9)
        cuts = cuts_from(problem, flows, multipliers)
        excess = cuts.excess(problem, *ranges)
        if strongest is not None:
            (old, old_excess), better = strongest, excess > strongest[1]
            cuts = Cuts(np.where(better, cuts.offset, old.offset), np.where(better[:, None], cuts.slope, old.slope))
            excess = np.maximum(excess, old_excess)
        strongest = cuts, excess
        if step == steps or not ranges.pairs.shape[1]:
            break
        gradient, hessian = _model(problem, ranges.pairs, flows)
        low, high = np.maximum(ranges.low - point, -_LONGEST_STEP), np.minimum(ranges.high - point, _LONGEST_STEP)
        if len(problem.leads):
            moves = Ranges(ranges.pairs, low, high)
            move, multipliers = _move_with_leads(problem, moves, gradient, hessian, shortfalls, multipliers, price)
        else:
            move = _free_move(gradient, hessian, held=np.where(gradient > 0, low >= 0, high <= 0))
        point = np.clip(point + move, ranges.low, ranges.high)
    value = logs - problem.level + np.maximum(shortfalls, 0).max(axis=1, initial=0)
    return Relaxed(point, multipliers, value, cuts, excess)


def _model(problem: Problem, pairs: Array, flows: Array) -> tuple[Array, Array]:
    """The gradient, and the Hessian that log(lambda_max) has as a weighted sum of squared residuals."""
    first, second = (side[pairs] for side in problem.pairs)
    rows = np.arange(len(pairs))[:, None]
    forward, backward = flows[rows, first, second], flows[rows, second, first]
    scale = np.sqrt(forward + backward + 1e-9)
    hessian = problem.residual_map[pairs[:, :, None], pairs[:, None, :]] + _DAMPING * np.eye(pairs.shape[1])
    return forward - backward, hessian * scale[:, :, None] * scale[:, None, :]


def _free_move(gradient: Array, hessian: Array, held: Array) -> Array:
    hessian = np.where(held[:, :, None] | held[:, None, :], np.eye(held.shape[1]), hessian)
    move = -np.linalg.solve(hessian, (gradient * ~held)[:, :, None])[:, :, 0]
    return np.asarray(move / np.maximum(1, np.abs(move).max(axis=1, keepdims=True) / _LONGEST_STEP))


def _move_with_leads(
    problem: Problem,
    moves: Ranges,
    gradient: Array,
    hessian: Array,
    shortfalls: Array,
    multipliers: Array,
    price: float,
) -> tuple[Array, Array]:
    """Minimise the model by the alternating direction method of multipliers, which never cycles."""

    def times(matrices: Array, vectors: Array) -> Array:
        return np.asarray(np.einsum("kij,kj->ki", matrices, vectors))

    unit = 2 / problem.n**2
    tight, firm = _RANGE_STIFFNESS * unit, _LEAD_STIFFNESS * unit * problem.n**2
    columns = problem.leads.T[moves.pairs]
    rows = columns.transpose(0, 2, 1)
    inverse = np.linalg.inv(hessian + tight * np.eye(gradient.shape[1]) + firm * columns @ rows)
    move, gained = np.zeros_like(gradient), np.maximum(shortfalls, 0) * (multipliers < price)
    slope = gradient - times(columns, multipliers)
    pressure = np.where(np.where(slope > 0, moves.low >= 0, moves.high <= 0), -slope, 0)
    for _ in range(_ROUNDS):
        wished = times(inverse, tight * move - pressure - gradient + times(columns, firm * gained + multipliers))
        move = np.clip(wished + pressure / tight, moves.low, moves.high)
        pressure = pressure + tight * (wished - move)
        reached = times(rows, wished)
        updated = np.clip(multipliers + firm * (shortfalls - reached), 0, price)
        gained, multipliers = reached + (updated - multipliers) / firm, updated
    return move, multipliers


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

    def rows(self, chosen: Array | slice) -> "Subsets":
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
        return np.asarray(cuts.offset + cuts.slope @ problem.given <= (gains * chosen).sum(axis=1) + further)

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
