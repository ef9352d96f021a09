"""Values in floats at many points at once. They guide the search and the proof, but settle nothing."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactpc.measures.spectra import perron
from exactpc.proving.algebra.derived import Choice, Maximum, Perron, Rows, Unknowns
from exactpc.proving.algebra.facts import Fact
from exactpc.proving.algebra.polynomials import Polynomial

Array: TypeAlias = NDArray[np.float64]

_TIE = 1e-10
_LARGEST = 10**300


def as_float(top: int, bottom: int) -> float:
    return top / bottom if abs(top) < bottom * _LARGEST else np.inf if top > 0 else -np.inf


class FloatPoints:
    """`columns` holds the values of the free unknowns at `size` points."""

    def __init__(self, unknowns: Unknowns, columns: Mapping[int, Array], size: int) -> None:
        self._unknowns, self._columns, self.size = unknowns, dict(columns), size
        self._shortfalls: dict[Fact, Array] = {}
        self._eigenpairs: dict[Rows, Array] = {}

    def measured(self, polynomial: Polynomial) -> tuple[Array, Array]:
        """The values, with zero for those lost in rounding, and the size of the terms that made them."""
        value, size = np.zeros(self.size), np.zeros(self.size)
        with np.errstate(all="ignore"):
            for monomial, c in polynomial.terms:
                term = np.full(self.size, as_float(c, polynomial.denominator))
                bound = np.abs(term)
                for number in monomial:
                    column = self._column(number)
                    term *= column
                    bound *= column if number in self._unknowns.exponents else np.maximum(np.abs(column), 1)
                value += term
                size += bound
            return np.where(np.abs(value) <= _TIE * size, 0 * size, value), size

    def value(self, polynomial: Polynomial) -> Array:
        return self.measured(polynomial)[0]

    def shortfall(self, facts: Iterable[Fact]) -> Array:
        """Zero where all the facts seem to hold, and elsewhere a measure of how far they are from it."""
        total = np.zeros(self.size)
        for fact in facts:
            if fact not in self._shortfalls:
                (polynomial, relation), holds = fact
                value, size = self.measured(polynomial)
                with np.errstate(all="ignore"):
                    met = ((value > 0 if relation == ">" else value == 0) == holds) & np.isfinite(value)
                    # A tie where none is allowed is usually a degenerate matrix, from which no small step helps.
                    distance = np.where(value == 0, 1, np.nan_to_num(np.abs(value) / size, nan=1))
                self._shortfalls[fact] = np.where(met, 0, distance)
            total += self._shortfalls[fact]
        return total

    def _column(self, number: int) -> Array:
        if number not in self._columns:
            meaning = self._unknowns.meanings[number]
            if isinstance(meaning, Maximum):
                column = np.max([*map(self.value, meaning.parts)], axis=0)
            elif isinstance(meaning, Choice):
                is_met = np.any([self.shortfall([fact]) == 0 for fact in meaning.facts], axis=0)
                column = np.where(is_met, self.value(meaning.then), self.value(meaning.otherwise))
            elif isinstance(meaning, Perron):
                column = self._eigenpair(meaning.rows)[:, meaning.index]
            elif meaning.function == "near":
                column = self.value(meaning.argument)
            elif meaning.function == "exp":
                column = np.exp(self.value(meaning.argument))
            else:
                x = self.value(meaning.argument)
                function = {"sqrt": np.sqrt, "1/": np.reciprocal}.get(meaning.function, np.log)
                column = np.where(x == 0 if meaning.function == "1/" else x <= 0, 0, function(x))
            self._columns[number] = column
        return self._columns[number]

    def _eigenpair(self, rows: Rows) -> Array:
        if rows not in self._eigenpairs:
            entries = np.array([[self.value(entry) for entry in row] for row in rows])
            values, logs = perron.solve_logs(entries.transpose(2, 0, 1))
            logs -= logs[:, :1].copy()
            logs[:, 0] = np.log(values)
            self._eigenpairs[rows] = logs
        return self._eigenpairs[rows]
