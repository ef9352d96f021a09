"""The internal interface to a changed matrix: what was computed, in the matrix's own arithmetic."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, overload

from exactpc.arithmetic.base import Number, Result, Scalar
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.table import Table
from exactpc.manipulation.kernels import Path
from exactpc.matrix.amounts import read_bound
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import in_kind, table_of, with_table
from exactpc.matrix.labels import named_pairs
from exactpc.measures.random_indices import DEFAULT_TABLE, TableChoice, index_for
from exactpc.measures.ratio_limit import RatioLimit
from exactpc.measures.stability import average_index


class Change(NamedTuple):
    """One judgment that was changed.

    Attributes
    ----------
    pair
        Two labels. The judgment is that of the first over the second.
    old, new
        Its values, in the matrix's own kind.

    Examples
    --------
    >>> import exactpc as pc
    >>> pc.promote(pc.from_upper([4]), "e2").changes
    (Change(pair=('e1', 'e2'), old=4, new=1),)
    """

    pair: tuple[str, str]
    old: Number
    new: Number


class Multipliers(NamedTuple):
    leads: dict[int, Scalar]
    scale: dict[tuple[int, int], Scalar]


@dataclass(frozen=True, eq=False)
class Baseline:
    """The input, its `view` under the chosen ranking, and the scale on which results are judged."""

    matrix: Matrix
    view: Matrix
    given_bound: Scalar | None
    # The zero matrix has no scale, so a margin stands in.
    margin: Scalar | None = None

    @classmethod
    def of(cls, matrix: Matrix, view: Matrix, bound: object = None) -> Baseline:
        return cls(matrix, view, None if bound is None else read_bound(table_of(view), view.kind, bound))

    @cached_property
    def bound(self) -> Scalar:
        if self.given_bound is not None:
            return self.given_bound
        bound = read_bound(table_of(self.view), self.view.kind, None)
        return self.margin if self.margin is not None and not bound else bound

    def arsi(self, table: Table) -> Result | None:
        return None if table.graph is not None else average_index(table.arithmetic, table.weights, self.bound)


@dataclass(frozen=True, eq=False)
class Working:
    """The changed `table`, measured against the baseline. A promotion also fills in those of the rest that it has."""

    baseline: Baseline
    table: Table
    margin: Scalar | None = None
    path: Path | None = None
    within: Scalar | None = None
    multipliers: Multipliers | None = None
    limit: RatioLimit | None = None

    @cached_property
    def view(self) -> Matrix:
        """The changed matrix under the baseline's ranking."""
        return with_table(self.baseline.view, self.table)

    @cached_property
    def distance_squared(self) -> Result:
        return self.table.distance_squared(table_of(self.baseline.view))

    @property
    def distance(self) -> Result:
        return self.table.arithmetic.root(self.distance_squared)

    @property
    def arsi(self) -> Result | None:
        return self.baseline.arsi(self.table)

    @property
    def index_table(self) -> TableChoice:
        """The table of random indices by which CR is given."""
        return index_for(self.table.n, DEFAULT_TABLE)[0] if self.limit is None else self.limit.table

    def changed_pairs(self) -> list[tuple[int, int]]:
        new, old = self.table, table_of(self.baseline.view)
        if new.arithmetic is EXACT and old.arithmetic is EXACT:  # most entries are often the very same objects
            pairs = ((i, j, new.entry(i, j), old.entry(i, j)) for i, j in new.pairs())
            return [(i, j) for i, j, x, y in pairs if x is not y and x != y]
        gap = new.minus(old)
        if gap.arithmetic.name == "symbolic":
            return [
                pair for pair in gap.pairs() if not gap.arithmetic.all_same([(gap.entry(*pair), gap.arithmetic.zero)])
            ]
        return gap.pairs_beyond(self.table.arithmetic.zero)

    def raised_pairs(self) -> list[tuple[int, int]]:
        """The changed pairs, each with the side that gains first."""
        old, new = table_of(self.baseline.matrix), self.table
        return [
            (j, i) if new.arithmetic.exceeds(old.entry(i, j), new.entry(i, j)) else (i, j)
            for i, j in self.changed_pairs()
        ]

    def changes(self, pairs: Sequence[tuple[int, int]] | None = None) -> list[Change]:
        """The old and new judgment of these pairs, by default of all that changed."""
        old, kind = table_of(self.baseline.view), self.view.kind
        pairs = self.changed_pairs() if pairs is None else pairs
        return [
            Change(name, old.shown(*pair, kind), self.table.shown(*pair, kind))
            for name, pair in zip(named_pairs(self.view.labels, pairs), pairs, strict=True)
        ]

    @overload
    def amount(self, value: Scalar) -> Result: ...
    @overload
    def amount(self, value: None) -> None: ...
    def amount(self, value: Scalar | None) -> Result | None:
        """A margin or the end of a scale, in the matrix's own kind."""
        return None if value is None else in_kind(self.baseline.view, value)
