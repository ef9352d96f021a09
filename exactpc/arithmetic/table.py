"""The entries of a matrix in additive form, with shifts applied only on demand."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING, Any

from exactpc.arithmetic import forms
from exactpc.arithmetic.base import Arithmetic, Kind, Number, Result, Scalar, grouped
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.logarithms import ROOM, LogNumber, Power, combination, estimate
from exactpc.arithmetic.real.value import Real
from exactpc.errors import LimitError
from exactpc.support.remembering import Memo

if TYPE_CHECKING:
    import numpy as np
    import sympy
    from numpy.typing import NDArray

    from exactpc.arithmetic.laplacian import Graph

_SCREENED_SIZE = 30
_MOST_ROOM = 400
_LONG_TERM_BITS = 200


class Table:
    """An antisymmetric n x n table of scalars, stored as given rows plus a shift.

    A shift d changes entry (k, l) by d[k] - d[l] and weight k by d[k]. Algorithms work on
    the weights and hand the outcome to `reweighted`, which costs O(n).

    With a `graph`, only its pairs are known. The others are stored as zero and never shifted.
    """

    def __init__(self, arithmetic: Arithmetic, rows: Any, graph: Graph | None = None) -> None:
        self.arithmetic = arithmetic
        self.n = len(rows)
        self.graph = graph
        # Costly results that belong to these entries, such as the eigenvector.
        self.remembered = Memo()
        self.has_other_weights = False
        self._given = rows
        self._unshifted: Table | None = None

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"remembered": Memo()}

    def from_upper(self, entry: Callable[[int, int], Scalar]) -> Table:
        """A table of the same shape and arithmetic, from its known entries above the diagonal."""
        rows = [[self.arithmetic.zero] * self.n for _ in range(self.n)]
        for i, j in self.pairs():
            rows[i][j] = value = entry(i, j)
            rows[j][i] = -value
        return self._with_rows(rows)

    def _with_rows(self, rows: Any) -> Table:
        return Table(self.arithmetic, rows, self.graph)

    def reweighted(self, weights: Sequence[Scalar]) -> Table:
        """The shift of this table that has the given weights, which must have the same sum."""
        table = self._with_rows(self._given)
        table._unshifted = self._unshifted or self
        table.weights, table.has_other_weights = tuple(weights), self.has_other_weights
        return table

    def reweighted_at(self, changed: dict[int, Scalar]) -> Table:
        """The same, where only these weights move."""
        weights = list(self.weights)
        for k, weight in changed.items():
            weights[k] = weight
        return self.reweighted(weights)

    def residuals(self) -> Table:
        """a_ij - (w_i - w_j), which is all zero if the table is consistent."""
        if "residuals" not in self.remembered:
            self.remembered["residuals"] = self.reweighted([self.arithmetic.zero] * self.n)
        residuals: Table = self.remembered["residuals"]
        return residuals

    def with_scaled_residuals(self, factor: Fraction) -> Table:
        """The table with the same weights, and every residual multiplied by the factor."""
        residuals = self.residuals()
        return self.from_upper(lambda i, j: self.entry(i, j) - residuals.entry(i, j) * (1 - factor))

    def weighted_by(self, weights: Sequence[Scalar], arithmetic: Arithmetic) -> Table:
        """The same entries under another rule for the weights, which a shift must move in the same way."""
        table = self.with_own_weights()
        table.arithmetic, table.weights, table.has_other_weights = arithmetic, tuple(weights), True
        return table

    def with_own_weights(self) -> Table:
        return Table(EXACT, self.rows, self.graph)

    def reordered(self, order: Sequence[int]) -> Table:
        rows = self.rows
        return Table(self.arithmetic, [[rows[i][j] for j in order] for i in order], self._reordered_graph(order))

    def transposed(self) -> Table:
        return self.from_upper(lambda i, j: -self.entry(i, j))

    def _reordered_graph(self, order: Sequence[int]) -> Graph | None:
        return None if self.graph is None else self.graph.reordered(order)

    def replaced(self, firsts: Sequence[int], seconds: Sequence[int], values: Sequence[Scalar]) -> Table:
        """The table with new values for some pairs, and for their mirrors."""
        rows = [list(row) for row in self.rows]
        for i, j, value in zip(firsts, seconds, values, strict=True):
            rows[i][j], rows[j][i] = value, -value
        return self._with_rows(rows)

    def completed(self, levels: Sequence[Scalar]) -> Table:
        """The complete table in which a missing pair is the difference of its levels."""
        missing = self.missing()
        table = self.replaced(
            [i for i, _ in missing], [j for _, j in missing], [levels[i] - levels[j] for i, j in missing]
        )
        table.graph = None
        return table

    def pairs(self) -> Iterator[tuple[int, int]]:
        """The known pairs."""
        return combinations(range(self.n), 2) if self.graph is None else self.graph.pairs()

    def missing(self) -> list[tuple[int, int]]:
        return [] if self.graph is None else self.graph.missing()

    def is_missing(self, i: int, j: int) -> bool:
        return self.graph is not None and i != j and not self.graph.known[i, j]

    @cached_property
    def weights(self) -> tuple[Scalar, ...]:
        """The least-squares weights, which are the row means if no pair is missing."""
        sums = self.row_sums
        if self.graph is not None:
            return tuple(self.graph.potentials(self.arithmetic, sums))
        return tuple(total / self.n for total in sums)

    @cached_property
    def row_sums(self) -> list[Scalar]:
        return [self.arithmetic.total(row) for row in self.rows]

    def canonical_weights(self) -> Sequence[Scalar]:
        """The weights, with one spelling for those that tie: large bases allow several."""
        weights = list(self.weights)
        places = [k for k, weight in enumerate(weights) if isinstance(weight, LogNumber)]
        for first, *tied in grouped(weights, EXACT.order(weights, places), EXACT.exceeds):
            for k in tied:
                weights[k] = weights[first]
        return weights

    def shown_weights(self, kind: Kind) -> list[Result]:
        return [self._in_kind(weight, kind) for weight in self.canonical_weights()]

    def exported_weights(self, kind: Kind) -> tuple[Number, ...]:
        return tuple(self.export(weight, self._room_for(weight)) for weight in self.shown_weights(kind))

    def _room_for(self, weight: Result) -> int:
        """There are only n weights, so each may be as long as a row, unless missing pairs make its terms long too."""
        level = weight.exponent if isinstance(weight, Power) else weight
        has_long_terms = isinstance(level, LogNumber) and level.denominator.bit_length() > _LONG_TERM_BITS
        return ROOM if has_long_terms else min(2 * self.n, _MOST_ROOM)

    def priorities(self) -> list[Result]:
        return list(self.arithmetic.shares(self.canonical_weights()))

    def export(self, value: Result | None, room: int = ROOM) -> Number:
        """A value as users get it. A missing one stays None."""
        if isinstance(value, Real) and self._is_long(value, room):
            from exactpc.arithmetic import long_sums

            return long_sums.exported(value)
        return None if value is None else self.arithmetic.export(value)

    def _is_long(self, value: Real, room: int) -> bool:
        if self.n <= _SCREENED_SIZE or self.arithmetic is not EXACT:
            return False
        from exactpc.arithmetic import long_sums

        return long_sums.is_long(value, room)

    def _in_kind(self, value: Scalar, kind: Kind) -> Result:
        """A long sum is not worked out only to learn that its exp is irrational."""
        if kind == "multiplicative" and isinstance(value, LogNumber) and (value.is_long() or len(value.terms) > ROOM):
            power = Power(value)
            if self._is_long(power, ROOM):
                return power
        return self.arithmetic.in_kind(value, kind)

    def shift_from(self, other: Table) -> list[Scalar]:
        zero = self.arithmetic.zero
        return [zero if new is old else new - old for new, old in zip(self.weights, other.weights, strict=True)]

    def unshifted(self) -> Table:
        """The table of which this one is a shift, or else itself."""
        return self._unshifted or self

    @cached_property
    def _shift(self) -> list[Scalar]:
        return self.shift_from(self.unshifted())

    @cached_property
    def _long_entries(self) -> dict[tuple[int, int], Scalar]:
        return {}

    def entry(self, i: int, j: int) -> Scalar:
        value: Scalar = self._given[i][j]
        if self._unshifted is None or i == j or self.is_missing(i, j):
            return value
        up, down, zero = self._shift[i], self._shift[j], self.arithmetic.zero
        if isinstance(up, LogNumber) and isinstance(down, LogNumber) and isinstance(value, Fraction | LogNumber):
            # These can be long, so each is made in one step, and only once.
            if (i, j) not in (made := self._long_entries):
                made[i, j] = combination(((1, value), (1, up), (-1, down)))
            return made[i, j]
        if up is not zero:
            value = value + up
        return value if down is zero else value - down

    @cached_property
    def rows(self) -> Any:
        return self._given if self._unshifted is None else self.from_upper(self.entry)._given

    def shown(self, i: int, j: int, kind: Kind) -> Result | None:
        """One entry as a matrix of the given kind shows it, or None if it is missing."""
        return None if self.is_missing(i, j) else self._in_kind(self.entry(i, j), kind)

    def shown_rows(self, kind: Kind) -> list[list[Result | None]]:
        return self._without_missing([[self._in_kind(value, kind) for value in row] for row in self.rows])

    def _without_missing(self, rows: list[list[Result | None]]) -> list[list[Result | None]]:
        for i, j in self.missing():
            rows[i][j] = rows[j][i] = None
        return rows

    def to_numpy(self, kind: Kind) -> NDArray[np.float64]:
        import numpy as np

        self.arithmetic.require_values("the entries as floats")
        array = np.empty((self.n, self.n))
        for i, row in enumerate(self.shown_rows(kind)):
            array[i] = floats = [math.nan if value is None else forms.to_float(value) for value in row]
            for j, near in enumerate(floats):
                if math.isinf(near) or (near == 0 and row[j]):
                    raise LimitError(
                        f"The entry in row {i + 1}, column {j + 1} is outside the range of floats. "
                        "Keep it exact, for example with to_sympy()."
                    )
        return array

    def to_sympy(self, kind: Kind) -> sympy.Matrix:
        import sympy

        self.arithmetic.require_values("a SymPy matrix, with its structural ==")
        rows = self.shown_rows(kind)
        cells = {(i, j): x for i, row in enumerate(rows) for j, x in enumerate(row) if isinstance(x, Fraction)}
        if len(cells) == self.n**2:
            return rational_matrix(self.n, cells)
        return sympy.Matrix([[sympy.nan if x is None else self.export(x) for x in row] for row in rows])

    @cached_property
    def largest(self) -> Scalar:
        """The largest entry, which by antisymmetry is also the largest in size."""
        return self.arithmetic.largest_size(self.entry(i, j) for i, j in self._pairs_near(None))

    def estimated(self) -> tuple[NDArray[np.float64], float]:
        """The additive entries of a numeric table as quick floats, and a bound on their error, perhaps infinite."""
        import numpy as np

        if "estimates" not in self.remembered:
            if self._unshifted is None:
                found = np.array([estimate(value) for i, row in enumerate(self.rows) for value in row[i + 1 :]])
                entries = np.zeros((self.n, self.n))
                entries[np.triu_indices(self.n, 1)], error = found[:, 0], float(found[:, 1].max())
                entries -= entries.T
            else:
                (entries, error), found = self._unshifted.estimated(), np.array([*map(estimate, self._shift)])
                moves = np.subtract.outer(found[:, 0], found[:, 0])
                entries = entries + (moves if self.graph is None else moves * self.graph.known)
                error = 2 * (error + 2 * float(found[:, 1].max()))
            self.remembered["estimates"] = entries, error
        result: tuple[NDArray[np.float64], float] = self.remembered["estimates"]
        return result

    def _pairs_near(self, size: Scalar | None) -> Iterable[tuple[int, int]]:
        """The known pairs, less any that floats show to be smaller than the size, or else than the largest entry."""
        if self.arithmetic is not EXACT or self.n <= _SCREENED_SIZE:
            return self.pairs()
        import numpy as np

        entries, error = self.estimated()
        least, doubt = (entries.max(), error) if size is None else estimate(size)
        near = np.argwhere(np.triu(np.abs(entries) >= least - doubt - error, 1)).tolist()
        return [(i, j) for i, j in near if not self.is_missing(i, j)]

    def pairs_beyond(self, bound: Scalar) -> list[tuple[int, int]]:
        return [(i, j) for i, j in self._pairs_near(bound) if self.arithmetic.exceeds(abs(self.entry(i, j)), bound)]

    def pairs_reaching(self, size: Scalar) -> list[tuple[int, int]]:
        return [(i, j) for i, j in self._pairs_near(size) if not self.arithmetic.exceeds(size, abs(self.entry(i, j)))]

    def is_consistent(self) -> bool:
        return self.arithmetic.all_equal(self._entries_and_gaps())

    def is_always_consistent(self) -> bool:
        """`is_consistent` for all values of the symbols at once, which is never open."""
        if self.arithmetic.name != "symbolic":
            return self.is_consistent()
        return self.arithmetic.always_equal(self._entries_and_gaps())

    def _entries_and_gaps(self) -> Iterator[tuple[Scalar, Scalar]]:
        # With symbols these become conditions, and the first column makes them triads, which are the shortest.
        by_triads = self.arithmetic.name == "symbolic" and self.graph is None
        weights = [self.entry(i, 0) for i in range(self.n)] if by_triads else self.weights
        return ((self.entry(i, j), weights[i] - weights[j]) for i, j in self.pairs())

    def same_entries(self, other: Table) -> bool:
        arithmetic = other.arithmetic if other.arithmetic.name == "symbolic" else self.arithmetic
        return self.graph == other.graph and arithmetic.all_same(
            (self.entry(i, j), other.entry(i, j)) for i, j in self.pairs()
        )

    def product(self, other: Table, factor: Fraction | int = 1) -> Result:
        """The Frobenius product, times a factor."""
        mine, theirs = self.rows, other.rows
        return self.arithmetic.products(2 * factor, ((mine[i][j], theirs[i][j]) for i, j in self.pairs()))

    def distance_squared(self, other: Table) -> Result:
        if self._given is other._given and self.graph is None:
            return self.arithmetic.products(2 * self.n, ((d, d) for d in self.shift_from(other)))
        if self._given is other._given and self.arithmetic is EXACT:
            shift = self.shift_from(other)
            return EXACT.products(2, ((d, d) for d in (shift[i] - shift[j] for i, j in self.pairs())))
        gap = self.minus(other)
        return gap.product(gap)

    def minus(self, other: Table) -> Table:
        return self.from_upper(lambda i, j: self.entry(i, j) - other.entry(i, j))


def rational_matrix(n: int, cells: dict[tuple[int, int], Fraction]) -> sympy.Matrix:
    """An n x n SymPy matrix that is zero outside `cells`, built without SymPy's slow per-cell checks."""
    from sympy import QQ
    from sympy.polys.matrices import DomainMatrix

    rows: dict[int, dict[int, object]] = {}
    for (i, j), value in cells.items():
        if value:
            rows.setdefault(i, {})[j] = QQ.dtype(value.numerator, value.denominator)
    return DomainMatrix(rows, (n, n), QQ).to_Matrix()
