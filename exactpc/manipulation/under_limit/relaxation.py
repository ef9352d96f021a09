"""The convex program: the least lambda_max when some pairs may take any value in their ranges."""

from typing import NamedTuple

import numpy as np

from exactpc.manipulation.under_limit.cuts import Cuts, cuts_from, eigen_flows
from exactpc.manipulation.under_limit.problem import Array, Problem

_PENALTY = 3.0
_DAMPING = 0.01
_LONGEST_STEP = 1.5


class Relaxed(NamedTuple):
    """For each row: where the search ended, a guess of its `value` above the level, and its strongest cut.

    A positive `excess` of that cut proves that the ranges hold no solution.
    """

    point: Array
    multipliers: Array
    value: Array
    cuts: Cuts
    excess: Array


def relax(
    problem: Problem, pairs: Array, low: Array, high: Array, point: Array, multipliers: Array, steps: int
) -> Relaxed:
    """A few Newton steps on an augmented Lagrangian. Stopping early weakens the cuts, but never makes them wrong."""
    point, best = np.clip(point, low, high), None
    for step in range(steps + 1):
        entries = problem.entries(pairs, point)
        logs, flows = eigen_flows(problem, entries)
        shortfalls = problem.margin - entries @ problem.leads.T
        if step:
            multipliers = np.maximum(multipliers + _PENALTY * shortfalls, 0)
        pulls = np.maximum(multipliers + _PENALTY * shortfalls, 0)
        cuts = cuts_from(problem, flows, multipliers if step else pulls)
        excess = cuts.excess(problem, pairs, low, high)
        if best is not None:
            better = excess > best.excess
            cuts = Cuts(
                np.where(better, cuts.offset, best.cuts.offset), np.where(better[:, None], cuts.slope, best.cuts.slope)
            )
            excess = np.maximum(excess, best.excess)
        value = logs - problem.level + (pulls * np.maximum(shortfalls, 0)).sum(axis=1)
        best = Relaxed(point, multipliers, value, cuts, excess)
        if step == steps or not pairs.shape[1]:
            break
        point = _stepped(problem, pairs, low, high, point, flows, pulls)
    assert best is not None
    return best


def _stepped(
    problem: Problem, pairs: Array, low: Array, high: Array, point: Array, flows: Array, pulls: Array
) -> Array:
    first, second = (side[pairs] for side in problem.pairs)
    rows, identity = np.arange(len(pairs))[:, None], np.eye(pairs.shape[1])
    forward, backward, normals = flows[rows, first, second], flows[rows, second, first], problem.leads.T[pairs]
    gradient = forward - backward - np.einsum("kel,kl->ke", normals, pulls)
    # Near consistency log(lambda_max) is a weighted sum of squared residuals.
    scale = np.sqrt(forward + backward + 1e-9)
    hessian = problem.residual_map[pairs[:, :, None], pairs[:, None, :]] + _DAMPING * identity
    hessian *= scale[:, :, None] * scale[:, None, :]
    if len(problem.leads):
        hessian += _PENALTY * (normals * (pulls > 0)[:, None, :]) @ normals.transpose(0, 2, 1)
    held = np.where(gradient > 0, point <= low, point >= high)
    hessian = np.where(held[:, :, None] | held[:, None, :], identity, hessian)
    move = np.linalg.solve(hessian, (gradient * ~held)[:, :, None])[:, :, 0]
    return np.clip(point - move / np.maximum(1, np.abs(move).max(axis=1, keepdims=True) / _LONGEST_STEP), low, high)
