"""Real matrices with given named entries and sums."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations, islice
from typing import Any

from exactpc.arithmetic import intake
from exactpc.arithmetic.algebra import Entry
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.table import Table
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import from_table
from exactpc.proving.all_sizes.naming import Layout
from exactpc.proving.domain import Domain


@dataclass(frozen=True)
class Patterned(Domain):
    """The matrices of one size in which the alternatives that are not named look alike.

    Each is given by its entries among the named, and then one entry for each named row against all the others.
    With norms there follow the first few entries among the others, and one for all their remaining pairs.
    """

    layout: Layout = field(kw_only=True)

    @property
    def pairs(self) -> int:
        named = self.layout.named
        return named * (named + 1) // 2 + (self.matrices + 1) * self.layout.norms

    def arguments(self, values: Sequence[Entry]) -> tuple[Any, ...]:
        judgments = [intake.additive_form(value, self.kind) for value in values[: self.judgments]]
        matrices = (self._matrix(judgments[k * self.pairs : (k + 1) * self.pairs]) for k in range(self.matrices))
        return (*matrices, *map(EXACT.export, values[self.judgments :]))

    def _matrix(self, judgments: Sequence[Any]) -> Matrix:
        n, layout, unread = self.n, self.layout, iter(judgments)
        others = range(layout.front, n - layout.back)
        usual = judgments[-1] if layout.norms else EXACT.zero
        rows = [[-usual] * i + [EXACT.zero] + [usual] * (n - 1 - i) for i in range(n)]

        def put(pairs: Any, value: Any) -> None:
            for i, j in pairs:
                rows[i][j], rows[j][i] = value, -value

        for pair in combinations(layout.places, 2):
            put([pair], next(unread))
        for k in layout.places:
            put(((k, other) for other in others), next(unread))
        for pair in islice(combinations(others, 2), self.matrices * layout.norms):
            put([pair], next(unread))
        return from_table(Table(EXACT, rows), self.kind)
