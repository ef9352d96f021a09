"""The problem in the matrix's own arithmetic, where every answer of the search is checked."""

import math
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property

import numpy as np

from exactpc import limits
from exactpc.arithmetic import forms, intake
from exactpc.arithmetic.base import Scalar
from exactpc.arithmetic.table import Table
from exactpc.errors import LimitError
from exactpc.manipulation.on_scale import saaty_values
from exactpc.manipulation.results import Minimality
from exactpc.manipulation.under_limit.cuts import Effort, Problem, eigen_flows, incidence
from exactpc.manipulation.under_limit.search import Picks, search
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import in_kind, table_of, with_table
from exactpc.measures.ratio_limit import RatioLimit

_DIGITS = 3
_CLEARLY = 1e-7


class NoSolutionError(Exception):
    """It is proved that no number of changes will do."""


@dataclass(frozen=True)
class LimitGoal:
    """Meet the `limit` with new values up to `bound`, from Saaty's scale if `saaty`, and spare the `locked` pairs.

    Each of the `leaders` must be ahead of the others by `margin`, and if `strictly` by more.
    """

    matrix: Matrix
    limit: RatioLimit
    bound: Scalar
    saaty: bool
    margin: Scalar
    leaders: Collection[int] = ()
    strictly: bool = False
    locked: Collection[tuple[int, int]] = ()

    def fewest_changes(
        self, seconds: float, show: Callable[[int], None], most_cases: float = math.inf
    ) -> tuple[Table, Minimality]:
        table, deadline = table_of(self.matrix), time.monotonic() + seconds
        if self._leads(table) and self.limit.is_met_by(self.matrix):
            return table, Minimality(True, 0, "exact bound")
        self._require_searchable()
        picks, least = search(self._problem, self._accepts, Effort(deadline, show, most_cases))
        if least is None:
            raise NoSolutionError
        if picks is None:
            raise LimitError(
                f"No solution was found in the time allowed. If there is one, it changes at least {least} of the "
                "judgments. Raise the timeout or the limit."
            )
        changed = self._changed(picks)
        if not self.limit.is_met_by(with_table(self.matrix, changed)):
            raise LimitError("The answer that floats found is not certain to meet the limit. Use another limit.")
        return changed, Minimality(len(picks) <= least, min(least, len(picks)), "eigenvalue bounds")

    def _require_searchable(self) -> None:
        table = table_of(self.matrix)
        if table.n > limits.MAX_REPAIR_SIZE:
            raise LimitError(
                f"The fewest judgments under a limit on CR are searched for up to n = {limits.MAX_REPAIR_SIZE}, "
                f'not {table.n:,}. A repair, unlike a promotion, can use method="keep-weights" at any size.'
            )
        if forms.to_float(max(table.largest, self.bound)) > math.log(limits.MAX_REPAIR_RATIO):
            raise LimitError(
                f"The fewest judgments under a limit on CR are searched for among ratios up to "
                f'{limits.MAX_REPAIR_RATIO:,}. Use a smaller scale, or for a repair method="keep-weights".'
            )

    def _leads(self, table: Table) -> bool:
        exceeds = table.arithmetic.exceeds
        for p, q in self._rivalries:
            gap = table.weights[p] - table.weights[q]
            if not exceeds(gap, self.margin) if self.strictly and q not in self.leaders else exceeds(self.margin, gap):
                return False
        return True

    @cached_property
    def _rivalries(self) -> list[tuple[int, int]]:
        return [(p, q) for p in self.leaders for q in range(self.matrix.n) if q != p]

    def _accepts(self, picks: Picks) -> bool:
        changed, problem = self._changed(picks), self._problem
        if not self._leads(changed):
            return False
        # A clear case waits for its proof until it is known to be the answer.
        entries = problem.entries(np.array([list(picks)], int), problem.choices[None, list(picks.values())])
        is_clear = self.limit.ratio <= 1 and eigen_flows(problem, entries)[0][0] < problem.level - _CLEARLY
        return is_clear or self.limit.is_met_by(with_table(self.matrix, changed))

    def _changed(self, picks: Picks) -> Table:
        firsts, seconds = (side[list(picks)].tolist() for side in self._problem.pairs)
        return table_of(self.matrix).replaced(firsts, seconds, [self._choice(pick) for pick in picks.values()])

    @cached_property
    def _sizes(self) -> list[tuple[float, Fraction | None, Scalar]]:
        """The choices from 0 upwards: each as a float, and as a value to type or else in additive form."""
        M, zero = self.matrix, table_of(self.matrix).arithmetic.zero
        named = [x for x in saaty_values(M, self.bound) if not x < zero] if self.saaty else [zero, self.bound]
        sizes: list[tuple[float, Fraction | None, Scalar]] = [(forms.to_float(x), None, x) for x in named]
        if not self.saaty:
            end, near = sizes[-1][0], float if M.kind == "additive" else math.log
            typed = _short_decimals(M.kind == "additive", forms.to_float(in_kind(M, self.bound)))
            sizes += [(size, x, zero) for x in typed if 0 < (size := near(x)) < end * (1 - 1e-9)]
        return sorted(sizes, key=lambda size: size[0])

    def _choice(self, pick: int) -> Scalar:
        place = pick - (len(self._sizes) - 1)
        _, typed, size = self._sizes[abs(place)]
        if typed is not None:
            size = table_of(self.matrix).arithmetic.from_exact(intake.additive_form(typed, self.matrix.kind))
        return size if place >= 0 else -size

    @cached_property
    def _problem(self) -> Problem:
        table, sizes = table_of(self.matrix), [size for size, _, _ in self._sizes]
        n, pairs = table.n, list(table.pairs())
        links = incidence(n)
        leads = [(links[:, p] - links[:, q]) / n for p, q in self._rivalries]
        return Problem(
            n,
            np.array([forms.to_float(table.entry(*pair)) for pair in pairs]),
            np.array([pair not in self.locked for pair in pairs]),
            np.array([*(-size for size in sizes[:0:-1]), *sizes]),
            not self.saaty,
            math.log(self.limit.eigenvalue),
            np.array(leads).reshape(len(leads), len(pairs)),
            forms.to_float(self.margin),
        )


@cache
def _short_decimals(additive: bool, end: float) -> list[Fraction]:
    """Values with three digits up to the end of the scale: evenly spaced differences, or ratios from 1."""
    top = math.floor(math.log10(end or 1))
    if additive:
        return [k * Fraction(10) ** (top + 1 - _DIGITS) for k in range(10**_DIGITS)]
    mantissas = range(10 ** (_DIGITS - 1), 10**_DIGITS)
    return [k * Fraction(10) ** (power + 1 - _DIGITS) for power in range(top + 1) for k in mantissas]
