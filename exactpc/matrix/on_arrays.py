"""Run a measure in floats with arrays for its positions, so that NumPy does its sums.

Each sum adds a leading axis to the values inside it. The function must not branch on an entry or a position.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from exactpc.arithmetic.base import Number
from exactpc.arithmetic.float_table import as_floats
from exactpc.arithmetic.linear import Array
from exactpc.errors import LimitError
from exactpc.matrix.core import Matrix
from exactpc.matrix.labels import Alternative
from exactpc.matrix.on_values import Defined, Unexported
from exactpc.matrix.words import Aggregate, OwnRange

_REDUCTIONS = {"total": np.add, "product": np.multiply, "largest": np.maximum, "least": np.minimum}
# Up to this size all the choices of positions fit in one array.
_SMALL = 24


class _ArrayRange(OwnRange):
    depth = 0  # the number of sums that are being worked out

    def aggregate(self, name: Aggregate, f: Callable[..., Number], count: int, increasing: bool) -> Number:
        combine, shape = _REDUCTIONS[name], (-1, *[1] * (self.depth + 1))
        self.depth += 1
        try:
            parts = []
            for places in self._blocks(count, increasing):
                positions = [place.reshape(shape) for place in places]
                values = np.broadcast_arrays(f(*positions), max(positions, key=len))[0]
                parts.append(combine.reduce(values, axis=0, dtype=float))
        finally:
            self.depth -= 1
        return combine.reduce(parts)

    def _blocks(self, count: int, increasing: bool) -> Iterator[list[Array]]:
        """All the choices of positions, a block for each first position unless they are few."""
        n, fixed = int(self), int(count > 1 and self > _SMALL)
        rest = np.indices([n] * (count - fixed)).reshape(count - fixed, -1)
        rest = rest[:, (np.diff(rest, axis=0) > 0).all(axis=0)] if increasing else rest
        for first in itertools.product(range(n), repeat=fixed):
            start = int(np.searchsorted(rest[0], first[0] + 1)) if first and increasing else 0
            if start < rest.shape[1]:
                yield [*(np.array([k]) for k in first), *rest[:, start:]]


class _InArrays(Unexported):
    @cached_property
    def n(self) -> _ArrayRange:
        return _ArrayRange(self._table.n)

    @cached_property
    def _other_form(self) -> _InArrays:
        other = _InArrays(self._table, "multiplicative" if self.kind == "additive" else "additive", self.labels)
        vars(other).update(n=self.n, _other_form=self)
        return other

    @cached_property
    def _entries(self) -> Array:
        return self._table.to_numpy(self.kind).ravel()

    def __getitem__(self, pair: tuple[Alternative, Alternative]) -> Number:
        return self._entries.take(np.multiply(pair[0], self._table.n) + pair[1])

    def weights(self) -> Array:  # type: ignore[override]
        return np.array(self._weights)

    def priorities(self) -> Array:  # type: ignore[override]
        return np.array(self._priorities)

    def result_of(self, word: Defined, others: tuple[object, ...]) -> Number:
        function = word.function
        if len(others) != 1:
            return function(self, *others)
        if (function,) not in self._results:
            outer, self.n.depth = self.n.depth, 0
            values = function(self, np.arange(self._table.n))
            self._results[function,], self.n.depth = np.broadcast_to(values, self._table.n), outer
        return np.take(self._results[function,], np.asarray(others[0]))


def run_on_arrays(function: Callable[..., Number], M: Matrix, *positions: Array) -> list[float]:
    """The function's value, or its value at each of the positions."""
    table = as_floats(M._table, M.kind)
    with np.errstate(all="ignore"):
        values = np.ravel(function(_InArrays(table, M.kind, M.labels), *positions)).astype(float)
    if not np.isfinite(values).all():
        raise LimitError('A step of this measure is outside the range of floats. Use arithmetic="exact".')
    return [float(value) for value in values]
