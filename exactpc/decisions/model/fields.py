"""The numbers in which totals are worked out. Unlike a matrix's scalars, they multiply and divide."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cmp_to_key
from typing import Any, TypeAlias

from exactpc.arithmetic import forms, reals
from exactpc.arithmetic.base import Arithmetic, Number, Result, Scalar, grouped, near_ties
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.floating import TIE_TOLERANCE, out_of_range
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.measures.spectra import numeric

# A number of some field. It supports +, -, * and /, also with a Fraction.
Amount: TypeAlias = Any

# Up to this size, lists are quicker than NumPy.
_SMALL = 16
_MODERATE_LOG = 20


def as_float(value: Scalar | Amount) -> float:
    return value if isinstance(value, float) else reals.to_float(value)


class Field(ABC):
    name: str

    @abstractmethod
    def log_weights(self, M: Matrix) -> list[Amount]:
        """The logarithms of the priorities, up to a constant."""

    @abstractmethod
    def priorities(self, M: Matrix) -> list[Amount]: ...

    @abstractmethod
    def log(self, value: Amount) -> Amount: ...

    @abstractmethod
    def exp(self, value: Amount) -> Amount: ...

    @abstractmethod
    def exceeds(self, x: Amount, y: Amount) -> bool: ...

    def total(self, values: Iterable[Amount]) -> Amount:
        return sum(values)

    def scaled_to_one(self, values: Sequence[Amount]) -> list[Amount]:
        whole = self.total(values)
        return [value / whole for value in values]

    def weighted_sum(self, weights: Sequence[Amount], vectors: Sequence[Sequence[Amount]]) -> list[Amount]:
        columns = zip(*vectors, strict=True)
        return [self.total([x * w for x, w in zip(column, weights, strict=True)]) for column in columns]

    def mean_priorities(self, shares: Sequence[Fraction], matrices: Sequence[Matrix]) -> list[Amount]:
        return self.weighted_sum(shares, [self.priorities(M) for M in matrices])

    def largest(self, values: Sequence[Amount]) -> Amount:
        best = values[0]
        for value in values[1:]:
            if self.exceeds(value, best):
                best = value
        return best

    def ranking(self, values: Sequence[Amount], *, are_logs: bool) -> list[list[int]]:
        def comes_first(i: int, j: int) -> int:
            return -1 if self.exceeds(values[i], values[j]) else 0

        return grouped(values, sorted(range(len(values)), key=cmp_to_key(comes_first)), self.exceeds)

    def finished(self, value: Amount) -> Result:
        """The value as reports take it."""
        return value

    @abstractmethod
    def export(self, value: Result) -> Number: ...


class NumberField(Field):
    """A field without symbols, in which equations can be solved."""

    @abstractmethod
    def from_scalar(self, value: Scalar) -> Amount: ...

    @abstractmethod
    def weights(self, M: Matrix) -> list[Amount]:
        """The priorities, up to a factor."""

    @abstractmethod
    def root(self, square: Amount) -> Amount: ...

    @abstractmethod
    def sign(self, value: Amount) -> int:
        """Of a value about as large as a total, so that floats can allow for rounding."""

    @abstractmethod
    def strict_sign(self, value: Amount) -> int:
        """Of a value of any size."""

    @abstractmethod
    def apparent_sign(self, value: Amount) -> int:
        """For a choice between two ways that agree where the value is zero, so that a near zero needs no proof."""

    def exceeds(self, x: Amount, y: Amount) -> bool:
        return self.sign(x - y) > 0


class ExactField(NumberField):
    name = "exact"

    def from_scalar(self, value: Scalar) -> Amount:
        return reals.linear(value)

    def log_weights(self, M: Matrix) -> list[Amount]:
        return [reals.linear(weight) for weight in table_of(M).weights]

    def priorities(self, M: Matrix) -> list[Amount]:
        return self.scaled_to_one(self.weights(M))

    def weights(self, M: Matrix) -> list[Amount]:
        table = table_of(M)
        if "radical weights" in table.remembered:
            return list(table.remembered["radical weights"])
        weights = table.weights
        # Against the first, the weights of a consistent matrix of rationals are rational.
        if all((weight - weights[0]).denominator == 1 for weight in weights[1:]):
            weights = tuple(weight - weights[0] for weight in weights)
        table.remembered["radical weights"] = [reals.exp(weight) for weight in weights]
        return self.weights(M)

    def log(self, value: Amount) -> Amount:
        return reals.log(value)

    def exp(self, value: Amount) -> Amount:
        return reals.exp(value)

    def root(self, square: Amount) -> Amount:
        return reals.power(square, Fraction(1, 2))

    def sign(self, value: Amount) -> int:
        return reals.sign(value)

    strict_sign = sign

    def apparent_sign(self, value: Amount) -> int:
        return reals.apparent_sign(value)

    def total(self, values: Iterable[Amount]) -> Amount:
        return reals.total(values)

    def finished(self, value: Amount) -> Result:
        return reals.simplest(value)

    def export(self, value: Result) -> Number:
        return forms.to_sympy(value)


class FloatField(NumberField):
    """`scale` is the largest additive entry, on which the rounding errors of the weights depend."""

    name = "float"

    def __init__(self, scale: float, *, by_eigenvector: bool) -> None:
        self.tolerance = TIE_TOLERANCE * max(scale, 10.0 if by_eigenvector else 1.0)
        self._scale, self._by_eigenvector = scale, by_eigenvector

    def log_weights(self, M: Matrix) -> list[Amount]:
        if self._by_eigenvector and M.n > 3:  # up to 3 it is the geometric mean
            return [self.log(share) for share in numeric.in_floats(M)[1].tolist()]
        table = table_of(M)
        if table.graph is None and table.arithmetic.name == "float" and not table.has_other_weights:
            return [sum(row) / table.n for row in table.rows.tolist()] if table.n <= _SMALL else list(table.weights)
        return list(map(as_float, table.weights))

    def mean_priorities(self, shares: Sequence[Fraction], matrices: Sequence[Matrix]) -> list[Amount]:
        tables = list(map(table_of, matrices))
        are_plain = all(table.graph is None and table.arithmetic.name == "float" for table in tables)
        if not are_plain or tables[0].n > _SMALL or self._scale > _MODERATE_LOG:
            return super().mean_priorities(shares, matrices)
        from exactpc.decisions.model.stacks import mean_priorities

        logs = [table.rows for table in tables]
        return mean_priorities(list(map(float, shares)), logs, by_eigenvector=self._by_eigenvector)

    def from_scalar(self, value: Scalar) -> Amount:
        return as_float(value)

    def weights(self, M: Matrix) -> list[Amount]:
        return self.priorities(M)

    def priorities(self, M: Matrix) -> list[Amount]:
        logs = self.log_weights(M)
        top = max(logs)
        return self.scaled_to_one([math.exp(value - top) for value in logs])

    def log(self, value: Amount) -> Amount:
        if not value:
            raise out_of_range()
        return math.log(value)

    def exp(self, value: Amount) -> Amount:
        return math.exp(value)

    def root(self, square: Amount) -> Amount:
        return math.sqrt(square)

    def sign(self, value: Amount) -> int:
        return self.strict_sign(value) if abs(value) > self.tolerance else 0

    apparent_sign = sign

    def strict_sign(self, value: Amount) -> int:
        return int(value > 0) - int(value < 0)

    def total(self, values: Iterable[Amount]) -> Amount:
        return math.fsum(values)

    def largest(self, values: Sequence[Amount]) -> Amount:
        return max(values)

    def ranking(self, values: Sequence[Amount], *, are_logs: bool) -> list[list[int]]:
        return near_ties(values if are_logs else list(map(self.log, values)), range(len(values)), self.exceeds)

    def export(self, value: Result) -> Number:
        return float(value)


class ScreeningField(FloatField):
    """Exact matrices in floats, for a first look that settles every ranking without a near tie.

    An entry is off by at most 2e-11 here. That moves a priority by a relative 4e-11, and so even in the deepest tree
    it moves no total, nor its logarithm, by more than 1e-7.
    """

    def __init__(self) -> None:
        super().__init__(1.0, by_eigenvector=False)
        self.tolerance = 1e-6

    def log_weights(self, M: Matrix) -> list[Amount]:
        table = table_of(M)
        if table.graph is not None:
            logs = list(map(as_float, table.weights))
            size = max(map(abs, logs))
        else:
            logs, size = [0.0] * table.n, 0.0
            for i, j in table.pairs():
                entry = reals.to_float(table.rows[i][j])
                logs[i], logs[j], size = logs[i] + entry / table.n, logs[j] - entry / table.n, max(size, abs(entry))
        if size > _MODERATE_LOG:
            raise out_of_range()
        return logs


class FormulaField(Field):
    """For symbols, and for the unknowns of a proof: the arithmetic's own exported values do the work."""

    def __init__(self, arithmetic: Arithmetic) -> None:
        self.name = arithmetic.name
        self._arithmetic = arithmetic

    def log_weights(self, M: Matrix) -> list[Amount]:
        return list(M.to_additive().weights())

    def priorities(self, M: Matrix) -> list[Amount]:
        return list(M.priorities())

    def log(self, value: Amount) -> Amount:
        import sympy

        return sympy.log(value)

    def exp(self, value: Amount) -> Amount:
        import sympy

        return sympy.exp(value)

    def exceeds(self, x: Amount, y: Amount) -> bool:
        return bool(x > y)

    def export(self, value: Result) -> Number:
        return EXACT.export(value) if isinstance(value, Fraction) else value
