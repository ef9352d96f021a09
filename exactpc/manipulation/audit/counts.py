"""Quick bounds on how many judgments must change for each alternative to lead.

They are worked out in floats, with an allowance for rounding that always weakens the bound.
"""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from exactpc.arithmetic import forms
from exactpc.arithmetic.base import Scalar
from exactpc.arithmetic.float_table import Array, FloatTable
from exactpc.arithmetic.laplacian import laplacian
from exactpc.arithmetic.table import Table

# On the scale [-1, 1]. It exceeds both the tolerance of a tie in floats and the rounding of the weights.
_ALLOWANCE = 1e-7
_LEADERS_TRIED = 3


class CountBounds(NamedTuple):
    """Fewer than `least` changes cannot make an alternative lead.

    It does lead once its judgments against the `raised` are at the end of the scale, and the `levelled` pairs are even.
    """

    least: int
    raised: Sequence[int]
    levelled: Sequence[tuple[int, int]] = ()

    @property
    def most(self) -> int:
        return len(self.raised) + len(self.levelled)


class CountEstimator:
    """Bounds for the alternatives of one table, whose judgments may go up to `scale`."""

    def __init__(self, table: Table, scale: Scalar) -> None:
        self._table, self._scale = table, scale
        self._known = ~np.eye(table.n, dtype=bool) if table.graph is None else table.graph.known
        self._inverse = None if table.graph is None else np.linalg.inv(laplacian(self._known, False) + 1)
        entries, error = table.estimated()
        unit = forms.to_float(scale)
        tolerance = table.arithmetic.tolerance if isinstance(table, FloatTable) else 0
        self._is_usable = 1e-200 < unit < 1e200 and error * table.n + tolerance < _ALLOWANCE * unit / 10
        self._entries = entries / unit if self._is_usable else np.zeros_like(entries)
        self._weights = self._weights_of(self._entries.sum(axis=1))
        self._leaders = np.argsort(-self._weights)[:_LEADERS_TRIED].tolist()

    def of(self, p: int) -> CountBounds:
        """For an alternative that does not lead."""
        if not self._is_usable:
            return self._at_worst(p, 1)
        least = max(1, *(self._to_pass(p, q) for q in self._leaders if q != p))
        gains = (1 - self._entries[p]) * self._known[p]
        weakest = np.argsort(-gains, kind="stable")[: np.count_nonzero(gains > _ALLOWANCE)]

        def leads(count: int) -> bool:
            sums = np.zeros(len(gains))
            sums[weakest[:count]] = -gains[weakest[:count]]
            sums[p] = -sums.sum()
            weights = self._weights + self._weights_of(sums)
            return int(np.count_nonzero(weights > weights[p] - _ALLOWANCE)) == 1

        count = bisect_left(range(len(weakest) + 1), True, lo=min(least, len(weakest)), key=leads)
        return CountBounds(least, weakest[:count].tolist()) if count <= len(weakest) else self._at_worst(p, least)

    def _weights_of(self, sums: Array) -> Array:
        return sums / len(sums) if self._inverse is None else self._inverse @ sums

    def _to_pass(self, p: int, q: int) -> int:
        """The largest possible gains against this one rival must cover the deficit."""
        current = np.zeros(len(self._weights))
        current[p], current[q] = 1, -1
        potentials = self._weights_of(current)
        # Only pairs whose potentials differ can help, and in a complete matrix those all hold p or q.
        rows = np.flatnonzero(potentials)
        counted = self._known[rows] & ((potentials == 0) | (np.arange(len(current)) > rows[:, None]))
        rates = (potentials[rows, None] - potentials)[counted]
        gains = np.sort(np.abs(rates) - rates * self._entries[rows][counted])[::-1]
        return 1 + int(np.count_nonzero(gains.cumsum() < self._weights[q] - self._weights[p] - _ALLOWANCE))

    def _at_worst(self, p: int, least: int) -> CountBounds:
        """Nobody can be ahead of one whose judgments are all at the end, if all are known or the others are even."""
        table = self._table
        equal, zero = table.arithmetic.equal, table.arithmetic.zero
        raised = [k for k in np.flatnonzero(self._known[p]).tolist() if not equal(table.entry(p, k), self._scale)]
        others = [] if table.graph is None else [pair for pair in table.pairs() if p not in pair]
        return CountBounds(least, raised, [pair for pair in others if not equal(table.entry(*pair), zero)])
