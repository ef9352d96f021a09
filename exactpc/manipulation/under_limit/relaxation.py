"""The convex program: the least lambda_max when some pairs may take any value in their ranges."""

from typing import NamedTuple

import numpy as np

from exactpc.manipulation.under_limit.cuts import Cuts, cuts_from, eigen_flows
from exactpc.manipulation.under_limit.problem import Array, Problem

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
    return move / np.maximum(1, np.abs(move).max(axis=1, keepdims=True) / _LONGEST_STEP)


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
        return np.einsum("kij,kj->ki", matrices, vectors)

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
