"""Run a measure on the exact values behind a matrix, where it is written for the SymPy numbers that users get.

That is far quicker, and its comparisons go by value, where SymPy's == goes by form.
"""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from fractions import Fraction
from functools import cached_property
from typing import Protocol, TypeVar, cast

from exactpc.arithmetic.base import UNKNOWNS, Kind, Number
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.real.value import Real
from exactpc.matrix.core import Matrix
from exactpc.matrix.labels import Alternative, position

T = TypeVar("T")

# Set during such a run, in which sums and functions of exact values stay exact values.
ON_VALUES: ContextVar[bool] = ContextVar("a measure runs on exact values", default=False)


class Defined(Protocol):
    """A `Word`, whose module imports this one."""

    @property
    def function(self) -> Callable[..., Number]: ...
    @property
    def text(self) -> str: ...
    @property
    def latex(self) -> str: ...


class Unexported(Matrix):
    """Its entries, weights and priorities are exact values. Other members give SymPy numbers, which mix with them."""

    @cached_property
    def _cells(self) -> dict[tuple[int, int], Number]:
        return {}

    def __getitem__(self, pair: tuple[Alternative, Alternative]) -> Number:
        i, j = (position(self.labels, alternative) for alternative in pair)
        if (i, j) not in self._cells:
            self._cells[i, j] = self._table.shown(i, j, self.kind)
        return self._cells[i, j]

    @cached_property
    def _weights(self) -> tuple[Number, ...]:
        return tuple(self._table.shown_weights(self.kind))

    @cached_property
    def _priorities(self) -> tuple[Number, ...]:
        return tuple(self._table.priorities())

    @cached_property
    def _other_form(self) -> Unexported:
        kind: Kind = "multiplicative" if self.kind == "additive" else "additive"
        return Unexported(self._table, kind, self.labels)

    @cached_property
    def _results(self) -> dict[tuple[object, ...], Number]:
        return {}

    def result_of(self, word: Defined, others: tuple[object, ...]) -> Number:
        """A word's value. One that depends on a single position, as a column's sum does, is worked out once."""
        function = word.function
        if len(others) != 1 or type(others[0]) is not int:
            return function(self, *others)
        if (key := (function, *others)) not in self._results:
            self._results[key] = function(self, *others)
        return self._results[key]

    def weights(self) -> tuple[Number, ...]:
        return self._weights

    def priorities(self) -> tuple[Number, ...]:
        return self._priorities

    def to_additive(self) -> Matrix:
        return self if self.kind == "additive" else self._other_form

    def to_multiplicative(self) -> Matrix:
        return self._other_form if self.kind == "additive" else self


def can_run_on_values(*arguments: object) -> bool:
    matrices = [x for x in arguments if isinstance(x, Matrix)]
    are_exact = bool(matrices) and all(M._table.arithmetic is EXACT for M in matrices)
    return are_exact and UNKNOWNS.get() is None and not any(isinstance(x, float) for x in arguments)


def run_on_values(function: Callable[..., T], *arguments: object) -> T:
    """The function's result before it is exported. Its matrices must be exact."""
    token = ON_VALUES.set(True)
    try:
        result = function(*(Unexported(x._table, x.kind, x.labels) if type(x) is Matrix else x for x in arguments))
    finally:
        ON_VALUES.reset(token)
    if isinstance(result, float):
        raise TypeError(f"{function.__name__} made a float of exact values. For a root use sqrt or power, and not **.")
    return cast(T, Matrix(result._table, result.kind, result.labels)) if isinstance(result, Matrix) else result


def is_value(value: object) -> bool:
    return isinstance(value, Real) or type(value) in (Fraction, int)


def exported(value: object) -> Number:
    """An exact value as a SymPy number, and anything else as it is."""
    return EXACT.export(value) if isinstance(value, Real | Fraction) else value
