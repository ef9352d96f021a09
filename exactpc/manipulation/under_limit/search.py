"""The search: a first answer, then ever larger counts until one has a solution, then a small change.

The values of the chosen pairs are found by branch and bound over ranges of choices.
"""

import contextlib
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from exactpc.manipulation.under_limit.cuts import (
    ROUNDING,
    Array,
    Cuts,
    Effort,
    ExhaustedError,
    Problem,
    eigen_flows,
    incidence,
    lead_cuts,
)
from exactpc.manipulation.under_limit.subsets import (
    Ranges,
    Relaxed,
    Subsets,
    all_subsets,
    first_bound,
    guessed_subsets,
    none_can_do,
    relax,
)

# For each changed pair, the place of its new value among the choices.
Picks = dict[int, int]

_STEPS = 2
_ESTIMATE_ERROR = 1e-9
_WAYS_BACK = np.linspace(0, 1, 12)[:, None, None]
_RETRACED = 16


@dataclass
class Best:
    """The solution with the fewest changes so far, and among those the nearest. `accepts` has the last word."""

    problem: Problem
    accepts: Callable[[Picks], bool]
    picks: Picks | None = None
    count: float = math.inf
    distance: float = math.inf

    def distance_to_beat(self, count: int) -> float:
        # Of equally near solutions the first stays, whatever the rounding.
        return math.inf if count < self.count else self.distance * (1 - 1e-9) if count == self.count else -math.inf

    def offer(self, pairs: Array, picks: Array, *, screen: bool = True) -> None:
        """With `screen`, only the candidates that pass in floats are checked."""
        problem, values = self.problem, self.problem.choices[picks]
        distances = ((values - problem.given[pairs]) ** 2).sum(axis=1)
        rows = np.flatnonzero(distances < self.distance_to_beat(pairs.shape[1]))
        if screen and len(rows):
            entries = problem.entries(pairs[rows], values[rows])
            leading = (entries @ problem.leads.T >= problem.margin - _ESTIMATE_ERROR).all(axis=1)
            rows = rows[leading & (eigen_flows(problem, entries)[0] <= problem.level + _ESTIMATE_ERROR)]
        for row in rows[np.argsort(distances[rows].round(9), kind="stable")]:
            if self.accepts(found := dict(zip(pairs[row].tolist(), picks[row].tolist(), strict=True))):
                changed = np.abs(values[row] - problem.given[pairs[row]]) > ROUNDING
                self.picks, self.count, self.distance = found, len(found), float(distances[row])
                if not changed.all():  # a pair that kept its value is no change
                    self.offer(pairs[[row]][:, changed], picks[[row]][:, changed], screen=False)
                return


class Boxes(NamedTuple):
    """In each row, each of the `pairs` takes a choice from place `low` to place `high`."""

    pairs: Array
    low: Array
    high: Array
    point: Array
    multipliers: Array

    def rows(self, chosen: Array | slice) -> "Boxes":
        return Boxes(*(field[chosen] for field in self))


def search_values(
    problem: Problem, subsets: Subsets, best: Best, effort: Effort, most: float = math.inf, *, until_found: bool = False
) -> bool:
    """Offer `best` the solutions that change these subsets, in `most` cases. Tell whether all were seen."""
    low = np.zeros(subsets.pairs.shape, int)
    pending = [Boxes(subsets.pairs, low, low + len(problem.choices) - 1, subsets.point, subsets.multipliers)]
    settled, start, is_first = True, effort.cases, True
    while pending:
        if effort.cases - start > most or (until_found and best.count <= subsets.pairs.shape[1]):
            return False
        boxes = _able_to_lead(problem, _near_enough(problem, pending.pop(), best))
        if not len(boxes.pairs):
            continue
        effort.spend(len(boxes.pairs))
        ranges = Ranges(boxes.pairs, problem.choices[boxes.low], problem.choices[boxes.high])
        relaxed = relax(problem, ranges, boxes.point, boxes.multipliers, _STEPS * (1 + is_first), np.inf)
        boxes = _narrowed(problem, boxes, relaxed)
        best.offer(boxes.pairs, np.clip(problem.nearest_choices(boxes.point), boxes.low, boxes.high))
        if is_first:
            _offer_ways_back(problem, boxes, best)
        # A continuous range is as small as it gets when it lies between two neighbouring choices.
        smallest = (boxes.high - boxes.low <= problem.continuous).all(axis=1)
        if problem.continuous:
            settled &= not smallest.any()
        else:
            points = _able_to_lead(problem, boxes.rows(np.flatnonzero(smallest)))
            best.offer(points.pairs, points.low, screen=False)
        halves, is_first = _halves(problem, boxes.rows(np.flatnonzero(~smallest))), False
        size = problem.batch_size // 4
        pending += [halves.rows(slice(k, k + size)) for k in reversed(range(0, len(halves.pairs), size))]
    return settled


def _near_enough(problem: Problem, boxes: Boxes, best: Best) -> Boxes:
    given = problem.given[boxes.pairs]
    gaps = given - np.clip(given, problem.choices[boxes.low], problem.choices[boxes.high])
    return boxes.rows((gaps**2).sum(axis=1) < best.distance_to_beat(boxes.pairs.shape[1]))


def _able_to_lead(problem: Problem, boxes: Boxes) -> Boxes:
    for offset, slope in zip(*lead_cuts(problem), strict=True):
        cuts = Cuts(offset, np.broadcast_to(slope, (len(boxes.pairs), len(slope))))
        boxes = boxes.rows(
            cuts.excess(problem, boxes.pairs, problem.choices[boxes.low], problem.choices[boxes.high]) <= 0
        )
    return boxes


def _narrowed(problem: Problem, boxes: Boxes, relaxed: Relaxed) -> Boxes:
    """The boxes that their cuts leave, the most promising first, each without the choices that its cut excludes."""
    choices, slopes = problem.choices, np.take_along_axis(relaxed.cuts.slope, boxes.pairs, axis=1)
    room = (ROUNDING - relaxed.excess[:, None]) / np.maximum(np.abs(slopes), 1e-100) + ROUNDING
    top = np.searchsorted(choices, choices[boxes.low] + room, "right") - 1 + problem.continuous
    bottom = np.searchsorted(choices, choices[boxes.high] - room, "left") - problem.continuous
    low = np.where(slopes < 0, np.maximum(boxes.low, bottom), boxes.low)
    high = np.where(slopes > 0, np.minimum(boxes.high, top), boxes.high)
    order = np.argsort(relaxed.value, kind="stable")
    return Boxes(boxes.pairs, low, high, relaxed.point, relaxed.multipliers).rows(order[~(relaxed.excess[order] > 0)])


def _offer_ways_back(problem: Problem, boxes: Boxes, best: Best) -> None:
    """The least lambda_max is usually more than is asked for, so try part of the way there."""
    pairs, point = boxes.pairs[:_RETRACED], boxes.point[:_RETRACED]
    values = point + _WAYS_BACK * (problem.given[pairs] - point)
    best.offer(np.tile(pairs, (len(_WAYS_BACK), 1)), problem.nearest_choices(np.concatenate(values)))


def _halves(problem: Problem, boxes: Boxes) -> Boxes:
    """Split the widest range of each box. Continuous halves share their middle."""
    splittable = boxes.high - boxes.low > problem.continuous
    widest = ((problem.choices[boxes.high] - problem.choices[boxes.low]) * splittable).argmax(axis=1)
    rows = np.arange(len(widest))
    low, high = boxes.low[rows, widest], boxes.high[rows, widest]
    centre = np.searchsorted(problem.choices, (problem.choices[low] + problem.choices[high]) / 2) - 1
    middle = np.clip(centre, low + problem.continuous, high - 1)
    halves = boxes.rows(np.repeat(rows, 2))
    halves.high[2 * rows, widest] = middle
    halves.low[2 * rows + 1, widest] = middle + (not problem.continuous)
    return halves


_CASES_PER_GUESS = 600
_CASES_PER_CONTINUOUS_BATCH = 20_000
_REFINING_CASES = 8_000


class SearchResult(NamedTuple):
    """No fewer than `least` changes will do. It is None if no number of them will."""

    picks: Picks | None
    least: int | None


def search(problem: Problem, accepts: Callable[[Picks], bool], effort: Effort) -> SearchResult:
    """The given entries must be no solution themselves."""
    best, movable = Best(problem, accepts), int(problem.movable.sum())
    if not movable:
        return SearchResult(None, None)
    _first_answer(problem, best)
    if best.picks is None and none_can_do(problem):
        return SearchResult(None, None)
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
    return SearchResult(best.picks, least if least <= movable or best.picks is not None else None)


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
    step = problem.choices[min(int(np.searchsorted(problem.choices, problem.margin + 1e-9)), len(problem.choices) - 1)]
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
