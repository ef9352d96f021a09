"""The fewest members who can make p lead within a scale. HiGHS searches in floats; the witness is solved exactly."""

import math
import time
from collections.abc import Callable
from typing import Any, TypeVar

import highspy
import numpy as np

from exactpc.arithmetic import logarithms
from exactpc.decisions.coalition_program import CoalitionProgram
from exactpc.manipulation import highs as solver
from exactpc.manipulation.results import Minimality

Witness = TypeVar("Witness")

# Far above HiGHS's own tolerances, so that rounding loses no coalition.
_RELAXATION = 1e-6


def counting_bound(everyone: CoalitionProgram) -> int:
    """To pass a rival, the members who can gain most against that rival alone must cover the deficit."""
    least, surplus, slack = 0, everyone.surplus(everyone.given), everyone.tolerance * everyone.unit
    total: Any = logarithms.total if everyone.exact else math.fsum
    for q in np.flatnonzero(surplus < -slack):
        rates = everyone.differences(everyone.gradients[:, q])
        useful = np.flatnonzero(rates != 0)
        gains = np.abs(rates[useful]) * everyone.bound - rates[useful] * everyone.given[useful]
        by_member = np.split(gains, np.flatnonzero(np.diff(everyone.member[useful])) + 1)
        deficit, count = -surplus[q], 0
        for gain in sorted(map(total, by_member), reverse=True):
            if not deficit > slack:
                break
            deficit, count = deficit - gain, count + 1
        least = max(least, count)
    return least


def _model(program: CoalitionProgram, size: int, least: int) -> Any:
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
    """The smallest coalition found, what `witness` made of it, and what is known of its size."""
    deadline, size = time.monotonic() + seconds, int(everyone.member.max()) + 1
    least = exact_least = counting_bound(everyone)
    highs, coalition, found = _model(everyone.in_floats(), size, least), [], None
    while found is None and (left := deadline - time.monotonic()) > 0:
        highs.setOptionValue("time_limit", min(left, 1e9))
        solver.run(highs)
        info = highs.getInfo()
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            break
        if math.isfinite(info.mip_dual_bound):
            least = max(least, math.ceil(info.mip_dual_bound - 1e-4))
        taken = np.array(highs.getSolution().col_value[:size]) > 0.5
        coalition = np.flatnonzero(taken).tolist()
        if (found := witness(coalition)) is None:  # then none of its parts can do it either
            others = np.flatnonzero(~taken).astype(np.int32)
            highs.addRow(1, math.inf, len(others), others, np.ones(len(others)))
    if found is None:
        found = witness(coalition := list(range(size)))
    least = min(least, len(coalition))
    return (
        coalition,
        found,
        Minimality(len(coalition) == least, least, "exact bound" if least == exact_least else "HiGHS"),
    )
