"""The whole search: a first answer, then ever larger counts until one has a solution, then a small change."""

import contextlib
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from exactpc.manipulation.under_limit.cuts import eigen_flows
from exactpc.manipulation.under_limit.problem import Effort, ExhaustedError, Problem, incidence
from exactpc.manipulation.under_limit.subsets import all_subsets, first_bound, guessed_subsets, none_can_do
from exactpc.manipulation.under_limit.values import Best, Picks, search_values

_CASES_PER_GUESS = 600
_CASES_PER_CONTINUOUS_BATCH = 20_000
_REFINING_CASES = 8_000


class Found(NamedTuple):
    """No fewer than `least` changes will do. It is None if no number of them will."""

    picks: Picks | None
    least: int | None


def search(problem: Problem, accepts: Callable[[Picks], bool], effort: Effort) -> Found:
    """The given entries must be no solution themselves."""
    best, movable = Best(problem, accepts), int(problem.movable.sum())
    if not movable:
        return Found(None, None)
    _first_answer(problem, best)
    if best.picks is None and none_can_do(problem):
        return Found(None, None)
    least = first_bound(problem)
    with contextlib.suppress(ExhaustedError):
        for subsets in guessed_subsets(problem, effort):
            search_values(problem, subsets, best, effort, _CASES_PER_GUESS)
            if subsets.pairs.shape[1] >= best.count:
                break
        for size in range(least, movable + 1):
            if _is_too_few(problem, size, best, effort):
                least += least == size
            elif best.count <= size:
                _refine(problem, size, best, effort)
                break
    return Found(best.picks, least if least <= movable or best.picks is not None else None)


def _is_too_few(problem: Problem, size: int, best: Best, effort: Effort) -> bool:
    """Stop at the first solution. With continuous values, a set may also stay unsettled."""
    settled, most = True, _CASES_PER_CONTINUOUS_BATCH if problem.continuous else np.inf
    for subsets in all_subsets(problem, size, effort) if size < best.count else ():
        settled &= search_values(problem, subsets, best, effort, most, until_found=True)
        if best.count <= size:
            break
    return settled and best.count > size


def _refine(problem: Problem, size: int, best: Best, effort: Effort) -> None:
    effort.most = min(effort.most, effort.cases + _REFINING_CASES)
    for subsets in all_subsets(problem, size, effort):
        search_values(problem, subsets, best, effort)


def _first_answer(problem: Problem, best: Best) -> None:
    """Quick enough to need no deadline: move the judgments, the worst first, to those of a consistent matrix."""
    links = incidence(problem.n)
    weights = problem.given @ links / problem.n
    # With two levels only, the consistent matrix is on the scale.
    leaders = (problem.leads @ links).max(axis=0, initial=0) > 0.5
    step = problem.choices[min(np.searchsorted(problem.choices, problem.margin + 1e-9), len(problem.choices) - 1)]
    for levels in (weights, weights / 2, step * leaders):
        picks = problem.nearest_choices(links @ levels)
        moves = np.where(problem.movable, problem.choices[picks] - problem.given, 0)
        order = np.argsort(-np.abs(moves), kind="stable")[: np.count_nonzero(np.abs(moves) > 1e-9)]
        taken = np.zeros((len(order), len(moves)))
        taken[:, order] = np.tri(len(order))
        entries = problem.given + taken * moves
        passing = eigen_flows(problem, entries)[0] <= problem.level + 1e-9
        passing &= (entries @ problem.leads.T >= problem.margin - 1e-9).all(axis=1)
        for count in (*np.flatnonzero(passing)[:3] + 1, len(order)):
            best.offer(order[None, :count], picks[order[None, :count]])
