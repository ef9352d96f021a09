"""The mixed-integer model of which pairs to change, for HiGHS."""

import math

import highspy
import numpy as np

from exactpc.arithmetic.linear import Array
from exactpc.manipulation.solvers.highs import run
from exactpc.manipulation.solvers.quadratic_program import Program

# Far above HiGHS's own tolerances, on the scale [-1, 1].
_RELAXATION = 1e-6


class IntegerProgram:
    """Each option moves one pair by `reach`. A binary says whether it is taken.

    With `choices` an option goes all the way to a given value. Without, it goes any part of the way to one end
    of the scale, but since going further is never forced, that part is a variable only when size counts.
    """

    def __init__(self, program: Program, choices: Array | None, least: int) -> None:
        self._continuous = choices is None
        targets = np.array([-1.0, 1.0]) if choices is None else choices
        pairs, picks = (grid.ravel() for grid in np.indices((len(program.given), len(targets))))
        reach = targets[picks] - program.given[pairs]
        side = program.sides()
        # Lowering p's own judgment never helps it.
        useful = (np.abs(reach) > 1e-12) & (reach * side[pairs] >= 0)
        self._pairs, self._picks, self._reach = pairs[useful], picks[useful], reach[useful]
        self._count = count = len(self._pairs)
        self._taken = np.arange(count, dtype=np.int32)
        self._highs = highs = highspy.Highs()
        for option, value in {"output_flag": False, "mip_rel_gap": 0.0, "presolve": "off"}.items():
            highs.setOptionValue(option, value)
        for heuristic in ("feasibility_jump", "rins", "rens", "root_reduced_cost"):  # slow on models this small
            highs.setOptionValue(f"mip_heuristic_run_{heuristic}", False)
        columns = count * (2 if self._continuous else 1)
        highs.addVars(columns, np.zeros(columns), np.ones(columns))
        highs.changeColsIntegrality(count, self._taken, np.ones(count, dtype=np.uint8))
        highs.changeColsCost(count, self._taken, np.ones(count))
        self._moved = self._taken + count if self._continuous else self._taken
        if self._continuous:
            starts, indices = (
                np.arange(0, 2 * count, 2, dtype=np.int32),
                np.stack([self._moved, self._taken], 1).ravel(),
            )
            highs.addRows(
                count,
                np.full(count, -math.inf),
                np.zeros(count),
                2 * count,
                starts,
                indices,
                np.tile([1.0, -1.0], count),
            )
        starts = np.unique(self._pairs, return_index=True)[1].astype(np.int32)
        highs.addRows(
            len(starts), np.zeros(len(starts)), np.ones(len(starts)), count, starts, self._taken, np.ones(count)
        )
        surplus = program.surplus(program.given)
        for q in range(program.n):
            if q != program.p:
                gains = program.differences(program.gradients[:, q])[self._pairs] * self._reach * program.n
                self._add_row(-surplus[q] * program.n - _RELAXATION, math.inf, self._moved, gains)
        self._add_row(least, math.inf, self._taken, np.ones(count))

    def _add_row(self, low: float, high: float, columns: Array, values: Array) -> None:
        used = values != 0
        self._highs.addRow(low, high, int(used.sum()), columns[used], values[used])

    def solve(self, seconds: float) -> tuple[dict[int, int] | None, float]:
        """The best choice found for each changed pair, and a lower bound on the objective."""
        highs = self._highs
        highs.setOptionValue("time_limit", min(seconds, 1e9))
        run(highs)
        if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return None, math.inf
        info = highs.getInfo()
        bound = math.ceil(info.mip_dual_bound - 1e-4) if math.isfinite(info.mip_dual_bound) else 0
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return None, bound
        taken = np.array(highs.getSolution().col_value[: self._count]) > 0.5
        return dict(zip(self._pairs[taken].tolist(), self._picks[taken].tolist(), strict=True)), bound

    def exclude(self, picks: dict[int, int]) -> None:
        """Cut off a solution that failed the exact check."""
        if self._continuous:  # no subset of its pairs can work either
            self._add_row(1, math.inf, self._taken, 1.0 - np.isin(self._pairs, list(picks)))
        else:
            same = np.array([picks.get(pair) == pick for pair, pick in zip(self._pairs, self._picks, strict=True)])
            self._add_row(-math.inf, len(picks) - 1, self._taken, 2.0 * same - 1)

    def prefer_small_changes(self, count: int) -> None:
        """Fix the number of changes, and minimise their total size instead."""
        self._add_row(0, count, self._taken, np.ones(self._count))
        self._highs.changeColsCost(self._count, self._taken, np.zeros(self._count))
        self._highs.changeColsCost(self._count, self._moved, np.abs(self._reach) ** (1 if self._continuous else 2))
        self._highs.setOptionValue("mip_rel_gap", 0.01)
