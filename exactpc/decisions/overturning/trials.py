"""Trying sets of changed judgments, for the searches that find the fewest."""

import math
import time
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from exactpc.decisions.overturning.float_model import Array, FloatModel, Numbers

# New additive values, by the number of the judgment.
Changes: TypeAlias = dict[int, float]

# Far above the rounding errors of a total. Anything nearer to a tie is settled by recomputing the decision.
_SLACK = 1e-9


class Trials:
    """`values` are the only ones allowed, or if `any_between` a ladder of them. `confirm` recomputes the decision."""

    def __init__(
        self,
        model: FloatModel,
        p: int,
        margin: float,
        values: Sequence[float],
        confirm: Callable[[Changes], bool],
        *,
        any_between: bool,
        seconds: float,
        show: Callable[[int], None],
    ) -> None:
        self.model, self.p, self.margin, self.confirm, self._show = model, p, margin, confirm, show
        self.values, self.any_between = np.array(values), any_between
        self._deadline = time.monotonic() + seconds
        self.count = model.count
        self.slack = _SLACK * max(1.0, float(np.abs(model.given).max(initial=0)), values[-1]) * math.exp(margin)
        self._tried = 0

    def is_late(self) -> bool:
        return time.monotonic() > self._deadline

    def count_tried(self, sets: int) -> None:
        self._tried += sets
        self._show(self._tried)

    def leads(self, chosen: Numbers, values: Array, earlier: Array | float = 0.0) -> Array:
        self.count_tried(len(chosen))
        return self.model.leads(self.model.totals_after(chosen, values, earlier), self.p, self.margin)

    def moves(self, changes: Changes) -> Array:
        return self.model.moves(np.array([list(changes)], dtype=int), np.array([list(changes.values())]))

    def accepts(self, changes: Changes, lead: float) -> bool:
        return lead > self.slack or (not lead < -self.slack and self.confirm(changes))

    def size(self, changes: Changes) -> tuple[int, float]:
        return len(changes), sum((value - self.model.given[k]) ** 2 for k, value in changes.items())

    def best_moves(self, moves: Array) -> tuple[Array, Array, float]:
        """For each judgment the better end of the scale and its gain, to first order; and the gain that p needs.

        The rivals who are ahead count in proportion to how far.
        """
        model = self.model
        deficits = np.maximum(self.slack - model.leads(model.totals(moves), self.p, self.margin)[0], 0)
        shares = deficits / deficits.sum() if deficits.any() else deficits
        factors = np.insert(-shares * (1 if model.in_logs else math.exp(self.margin)), self.p, 1)
        slopes = model.slopes(moves, factors)[model.pair] * model.influence
        ends = np.copysign(self.values[-1], slopes)
        return ends, np.nan_to_num(slopes * (ends - model.given)), float(shares @ deficits)
