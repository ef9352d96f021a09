"""The fewest members who can make p lead within a scale. HiGHS searches in floats; the witness is solved exactly."""

import math
import time
from collections.abc import Callable
from typing import TypeVar

import highspy
import numpy as np

from exactpc.decisions.overturning.coalition_program import CoalitionProgram
from exactpc.manipulation.results import Minimality
from exactpc.manipulation.solvers import highs as solver

Witness = TypeVar("Witness")

# Far above HiGHS's own tolerances, so that rounding loses no coalition.
_RELAXATION = 1e-6
# Far above the rounding errors of a sum of gains, so that the count is a true bound.
_ROUNDING = 1e-9


def _by_counting(everyone: CoalitionProgram, size: int) -> tuple[int, list[int]]:
    """A lower bound, and the members in order of their use against the rival who sets it.

    To pass a rival, the members who can gain most against that rival alone must cover the deficit.
    """
    least, order = 1, list(range(size))
    for q, surplus in enumerate(everyone.surplus(everyone.given)):
        if surplus < 0:
            rates = everyone.differences(everyone.gradients[:, q])
            gains = np.bincount(everyone.member, np.abs(rates) - rates * everyone.given, size)
            best_first = np.argsort(-gains, kind="stable")
            count = int(np.searchsorted(np.cumsum(gains[best_first]), -surplus - _ROUNDING)) + 1
            if count >= least:
                least, order = min(count, size), best_first.tolist()
    return least, order


def _model(program: CoalitionProgram, size: int, least: int) -> highspy.Highs:
    """A binary for each member, and then how far each pair of the mean moves, which those members bound."""
    mean, highs = program.mean, highspy.Highs()
    pairs, members = len(mean.given), np.arange(size, dtype=np.int32)
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.addVars(size + pairs, np.repeat([0, -math.inf], [size, pairs]), np.repeat([1, math.inf], [size, pairs]))
    highs.changeColsIntegrality(size, members, np.ones(size, dtype=np.uint8))
    highs.changeColsCost(size, members, np.ones(size))
    highs.addRow(least, math.inf, size, members, np.ones(size))
    # Scaled so that a member of average share counts about 1.
    influence = program.influence / program.scale * size
    for pair, (i, j) in enumerate(zip(mean.first, mean.second, strict=True)):
        own = np.flatnonzero((program.first == i) & (program.second == j))
        columns = np.append(program.member[own], size + pair).astype(np.int32)
        for side in (1, -1):
            room = influence[own] * (1 - side * program.given[own]) + _RELAXATION / size
            highs.addRow(0, math.inf, len(columns), columns, np.append(room, -side))
    moves = np.arange(size, size + pairs, dtype=np.int32)
    for q, surplus in enumerate(mean.surplus(mean.given)):
        rates = mean.differences(mean.gradients[:, q]) * mean.n
        highs.addRow(-surplus * mean.n * size - 10 * _RELAXATION, math.inf, pairs, moves, rates)
    return highs


def search(
    everyone: CoalitionProgram, witness: Callable[[list[int]], Witness | None], seconds: float
) -> tuple[list[int], Witness | None, Minimality]:
    """The smallest coalition found, what `witness` made of it, and what is known of its size.

    `everyone` is in floats on the scale [-1, 1], and p does not lead as yet.
    """
    deadline, size = time.monotonic() + seconds, int(everyone.member.max()) + 1
    counted, order = _by_counting(everyone, size)
    least, coalition = counted, sorted(order[:counted])
    found, highs = witness(coalition), None
    while found is None and (left := deadline - time.monotonic()) > 0:
        highs = highs or _model(everyone, size, least)
        # No part of a coalition that failed can do it either.
        others = np.setdiff1d(range(size), coalition).astype(np.int32)
        highs.addRow(1, math.inf, len(others), others, np.ones(len(others)))
        highs.setOptionValue("time_limit", min(left, 1e9))
        solver.run(highs)
        info = highs.getInfo()
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            break
        if math.isfinite(info.mip_dual_bound):
            least = max(least, math.ceil(info.mip_dual_bound - 1e-4))
        found = witness(coalition := np.flatnonzero(np.array(highs.getSolution().col_value[:size]) > 0.5).tolist())
    count = least
    while found is None and len(coalition) < size:  # out of time
        count = min(size, count + 1 + count // 4)
        found = witness(coalition := sorted(order[:count]))
    least = min(least, len(coalition))
    return coalition, found, Minimality(len(coalition) == least, least, "exact bound" if least == counted else "HiGHS")
