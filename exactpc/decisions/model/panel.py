"""What judges one set of labels: a matrix, the members of a group, or direct scores."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar

from exactpc.arithmetic import forms
from exactpc.arithmetic.base import Arithmetic, Scalar
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.floating import FloatArithmetic
from exactpc.arithmetic.table import Table
from exactpc.errors import MatrixError
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of, with_table

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from exactpc.arithmetic.laplacian import Graph

Aggregate: TypeAlias = Literal["judgments", "priorities"]
AGGREGATES: tuple[Aggregate, ...] = ("judgments", "priorities")

Item = TypeVar("Item")

_WHOLE = Fraction(1)


@dataclass(frozen=True, eq=False)
class Panel:
    """`matrices` are as given, each with its own order of the `labels`. Only a group has `names`.

    The members' shares are in proportion to the whole numbers `parts`. Direct `scores` have the consistent matrix of
    the labels whose score is not 0.
    """

    labels: tuple[str, ...]
    matrices: tuple[Matrix, ...]
    names: tuple[str, ...] | None = None
    parts: tuple[int, ...] = (1,)
    aggregate: Aggregate = "judgments"
    scores: Mapping[str, object] | None = None

    def ordered_as(self, labels: tuple[str, ...]) -> Panel:
        return self if labels == self.labels else replace(self, labels=labels)

    def identity(self) -> tuple[object, ...]:
        """What equal panels have in common. The order in which a matrix lists its labels is no part of it."""
        return self.labels, self.aligned, self.names, self.parts, self.aggregate, self.scores is None

    @cached_property
    def shares(self) -> tuple[Fraction, ...]:
        known = {part: Fraction(part, self._whole) for part in set(self.parts)}
        return tuple(map(known.__getitem__, self.parts))

    @cached_property
    def aligned(self) -> tuple[Matrix, ...]:
        labels = self.labels
        if self.scores is not None:
            labels = tuple(filter(set(self.matrices[0].labels).__contains__, labels))
        return tuple(M if M.labels == labels else M.reordered(labels) for M in self.matrices)

    def spread(self, values: Sequence[Item], zero: Item) -> list[Item]:
        """A value for each label, from those for the rows of `mean`, which leaves out the scores of 0."""
        if len(values) == len(self.labels):
            return list(values)
        by_label = dict(zip(self.mean.labels, values, strict=True))
        return [by_label.get(label, zero) for label in self.labels]

    @property
    def has_zeros(self) -> bool:
        return self.matrices[0].n < len(self.labels)

    @property
    def is_averaged(self) -> bool:
        """Whether the priorities come from a mean of several members' judgments."""
        return len(self.matrices) > 1 and self.aggregate == "judgments"

    def collapsed(self) -> Panel:
        """The mean alone."""
        return Panel(self.labels, (self.mean,))

    def of_member(self, name: str) -> Panel:
        """That member's matrix alone, or the panel as it is if the member is not in it."""
        if name not in (self.names or ()):
            return self
        return Panel(self.labels, (self.matrices[(self.names or ()).index(name)],))

    @cached_property
    def tables(self) -> Sequence[Table]:
        """The aligned members, all in one arithmetic."""
        return in_one_arithmetic(self.aligned)

    @cached_property
    def mean(self) -> Matrix:
        """Each pair's weighted mean, in additive form, over those who judged it."""
        if len(self.matrices) == 1:
            return self.aligned[0]
        floats = self.tables[0].arithmetic.name == "float"
        return with_table(self.aligned[0], (_float_mean if floats else _mean)(self.tables, self.parts))

    @property
    def voices(self) -> Sequence[tuple[Fraction, Matrix]]:
        """The matrices from which priorities are taken, and the share of each in the panel's own."""
        if len(self.matrices) == 1 and self.matrices[0].labels == self.labels:
            return [(_WHOLE, self.matrices[0])]
        return [(_WHOLE, self.mean)] if self.aggregate == "judgments" else self._own_voices

    @cached_property
    def _own_voices(self) -> Sequence[tuple[Fraction, Matrix]]:
        return list(zip(self.shares, self.aligned, strict=True))

    @cached_property
    def _absence(self) -> dict[tuple[int, int], int]:
        """For each pair, the parts of those who did not judge it."""
        found: dict[tuple[int, int], int] = defaultdict(int)
        for part, M in zip(self.parts, self.aligned, strict=True):
            for i, j in table_of(M).missing():
                found[i, j] = found[j, i] = found[i, j] + part
        return found

    @cached_property
    def _whole(self) -> int:
        return sum(self.parts)

    def influence(self, member: int, i: int, j: int) -> Fraction:
        """How far a pair of the member's voice moves when the member's judgment of it moves by 1."""
        if self.aggregate == "priorities":
            return Fraction(1)
        return Fraction(self.parts[member], self._whole - self._absence[i, j])

    @cached_property
    def judgment_count(self) -> int:
        pairs = len(self.labels) * (len(self.labels) - 1) // 2
        return 0 if self.scores else sum(pairs - len(table_of(M).missing()) for M in self.matrices)

    @cached_property
    def stack(self) -> NDArray[np.float64]:
        """The aligned members in additive form, rounded to floats. A missing pair is 0."""
        import numpy as np

        n, is_exact = self.aligned[0].n, np.array([M.arithmetic != "float" for M in self.aligned])
        stack = np.empty((len(self.matrices), n, n))
        for k in np.flatnonzero(~is_exact).tolist():
            stack[k] = table_of(self.aligned[k]).rows
        # Each of a survey's few values is rounded once.
        cells = [x for M in self.aligned if M.arithmetic != "float" for row in table_of(M).rows for x in row]
        _, firsts, places = np.unique(np.fromiter(map(id, cells), np.intp), return_index=True, return_inverse=True)
        stack[is_exact] = np.array([forms.to_float(cells[k]) for k in firsts.tolist()])[places].reshape(-1, n, n)
        return stack

    @cached_property
    def known(self) -> NDArray[np.bool_]:
        """Which cells of `stack` were judged."""
        import numpy as np

        known = np.tile(~np.eye(self.aligned[0].n, dtype=bool), (len(self.matrices), 1, 1))
        for k, M in enumerate(self.aligned):
            if (graph := table_of(M).graph) is not None:
                known[k] &= graph.known
        return known

    def with_tables(self, tables: Mapping[int, Table]) -> Panel:
        """The panel in which some members have other entries, given in the panel's order."""
        matrices = list(self.matrices)
        for member, table in tables.items():
            new, own = with_table(self.aligned[member], table), matrices[member].labels
            matrices[member] = new if own == self.labels else new.reordered(own)
        return replace(self, matrices=tuple(matrices))

    def substituted(self, values: Mapping[object, object]) -> Panel:
        """Each matrix takes the values of its own symbols. Scores become ratios to the first."""

        def own(M: Matrix) -> dict[object, object]:
            names = {symbol.name for symbol in M.symbols}
            return {key: value for key, value in values.items() if not isinstance(key, str) or key in names}

        if all(M.arithmetic != "symbolic" for M in self.matrices):
            return self
        matrices = tuple(M.subs(own(M)) for M in self.matrices)
        scores = self.scores and dict.fromkeys(self.scores, 0) | score_ratios(matrices[0])
        return replace(self, matrices=matrices, scores=scores)

    def without(self, label: str) -> Panel:
        labels = tuple(other for other in self.labels if other != label)
        if self.scores is None:
            return replace(self, labels=labels, matrices=tuple(M.without(label) for M in self.matrices))
        M, scores = self.matrices[0], {other: score for other, score in self.scores.items() if other != label}
        if M.labels == (label,):
            raise MatrixError("Under one criterion all the other scores are 0. Leave that criterion out.")
        if label in M.labels:
            M = lone_matrix(M.labels[M.labels[0] == label]) if M.n == 2 and len(labels) > 1 else M.without(label)
        return replace(self, labels=labels, matrices=(M,), scores=scores)


def lone_matrix(label: str) -> Matrix:
    """Of one row, which no builder allows."""
    return Matrix(Table(EXACT, [[EXACT.zero]]), "multiplicative", (label,))


def score_ratios(M: Matrix) -> dict[str, object]:
    """The scores that a consistent matrix stands for, as ratios to the first."""
    return {label: M[label, M.labels[0]] for label in M.labels}


def leading_arithmetic(matrices: Sequence[Matrix]) -> Arithmetic:
    """The arithmetic that can hold them all. Each of the others takes in exact numbers."""
    others = [found for M in matrices if (found := table_of(M).arithmetic) is not EXACT]
    floats = [found for found in others if found.name == "float"]
    if floats and len(floats) < len(others):
        next(found for found in others if found.name != "float").require_numbers("a mixture with floats")
    return (floats or others or [EXACT])[0]


def in_one_arithmetic(matrices: Sequence[Matrix]) -> list[Table]:
    arithmetic = leading_arithmetic(matrices)
    if arithmetic.name == "float":
        from exactpc.arithmetic.float_table import as_floats

        return [as_floats(table_of(M), M.kind) for M in matrices]
    return [_lifted(table_of(M), arithmetic) for M in matrices]


def _lifted(table: Table, arithmetic: Arithmetic) -> Table:
    if table.arithmetic is not EXACT or arithmetic is EXACT:
        return table
    return Table(arithmetic, table.rows, table.graph).from_upper(lambda i, j: arithmetic.from_exact(table.entry(i, j)))


def _union_of_graphs(tables: Sequence[Table], *, exact: bool) -> Graph | None:
    """The graph of the pairs that anyone judged, or None if that is all of them."""
    graphs = [table.graph.known for table in tables if table.graph is not None]
    if len(graphs) < len(tables):
        return None
    import numpy as np

    from exactpc.arithmetic.laplacian import Graph

    union = Graph(np.any(graphs, axis=0), exact)
    return union if union.missing() else None


def _mean(tables: Sequence[Table], parts: Sequence[int]) -> Table:
    arithmetic, grids = tables[0].arithmetic, [table.rows for table in tables]
    incomplete = [k for k, table in enumerate(tables) if table.graph is not None]

    def entry(i: int, j: int) -> Scalar:
        cells, shares = [rows[i][j] for rows in grids], list(parts)
        for k in incomplete:
            shares[k] *= not tables[k].is_missing(i, j)
        # A survey repeats a few values, as the same objects, so each is multiplied and not added again and again.
        values, counts = (
            dict(zip(map(id, cells), cells, strict=True)),
            Counter(zip(map(id, cells), shares, strict=True)),
        )
        factors = [share * count for (_, share), count in counts.items()]
        return arithmetic.combination(factors, [values[key] for key, _ in counts], sum(shares))

    return Table(arithmetic, tables[0].rows, _union_of_graphs(tables, exact=True)).from_upper(entry)


def _float_mean(tables: Sequence[Any], parts: Sequence[int]) -> Table:
    import numpy as np

    from exactpc.arithmetic.float_table import FloatTable

    n, largest = tables[0].n, max(parts)
    shares = np.array([part / largest for part in parts])
    attendance = np.full((n, n), shares[[table.graph is None for table in tables]].sum())
    for k in (k for k, table in enumerate(tables) if table.graph):
        attendance += shares[k] * tables[k].graph.known
    sums = np.triu(np.tensordot(shares, np.array([table.rows for table in tables]), 1))
    upper = np.divide(sums, attendance, out=sums, where=attendance > 0)
    arithmetic = FloatArithmetic(max(table.arithmetic.scale for table in tables))
    return FloatTable(arithmetic, upper - upper.T, _union_of_graphs(tables, exact=False))
