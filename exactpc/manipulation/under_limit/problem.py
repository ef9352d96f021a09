"""The search problem in floats, and the effort that it may take."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

Array = Any
_ENTRIES_PER_BATCH = 60_000


@dataclass(frozen=True)
class Problem:
    """Change few `movable` entries of `given`, an upper triangle of logarithms, to values from `choices`.

    Wanted are log(lambda_max) <= `level` and `leads` @ entries >= `margin`. If `continuous`, any value between
    the least and the greatest choice is allowed, and the choices only serve to write an answer down.
    """

    n: int
    given: Array
    movable: Array
    choices: Array
    continuous: bool
    level: float
    leads: Array
    margin: float

    @cached_property
    def pairs(self) -> tuple[Array, Array]:
        first, second = np.triu_indices(self.n, 1)
        return first, second

    @cached_property
    def largest(self) -> float:
        """No entry of any candidate is larger."""
        return float(max(np.abs(self.given).max(), self.choices[-1]))

    @cached_property
    def residual_map(self) -> Array:
        """The projection that takes entries to their residuals."""
        rows = incidence(self.n)
        return np.eye(len(rows)) - rows @ rows.T / self.n

    @property
    def batch_size(self) -> int:
        return max(16, _ENTRIES_PER_BATCH // self.n**2)

    def entries(self, pairs: Array, values: Array) -> Array:
        """For each row of `pairs`, the given entries with those pairs at `values`."""
        entries = np.tile(self.given, (len(pairs), 1))
        np.put_along_axis(entries, pairs, values, axis=1)
        return entries

    def matrices(self, entries: Array) -> Array:
        first, second = self.pairs
        stack = np.zeros((len(entries), self.n, self.n))
        stack[:, first, second], stack[:, second, first] = entries, -entries
        return stack

    def nearest_choices(self, values: Array) -> Array:
        return np.searchsorted((self.choices[1:] + self.choices[:-1]) / 2, values)


def incidence(n: int) -> Array:
    """A row for each pair, with 1 for its first alternative and -1 for its second."""
    first, second = np.triu_indices(n, 1)
    return np.eye(n)[first] - np.eye(n)[second]


class ExhaustedError(Exception):
    """The time or the number of cases ran out."""


@dataclass
class Effort:
    """Counts the cases examined. A cap on them, unlike the deadline, gives the same answer on every machine."""

    deadline: float
    show: Callable[[int], None]
    most: float = math.inf
    cases: int = 0

    def spend(self, cases: int) -> None:
        if self.cases > self.most or time.monotonic() > self.deadline:
            raise ExhaustedError
        self.cases += cases
        self.show(self.cases)
