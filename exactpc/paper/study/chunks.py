"""One chunk of a study: its runs, reduced to sums."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from exactpc.matrix.amounts import SAATY_BOUND
from exactpc.measures.spectra.perron import Array
from exactpc.paper.study import kernels
from exactpc.paper.study.generator import chunk_matrices
from exactpc.paper.study.kernels import Integers
from exactpc.paper.study.settings import METHODS, STRATEGIES, Chunk, Settings
from exactpc.paper.study.statistics import moments

CI_BIN = 0.01
# The last bin takes every larger CI too.
LAST_CI_BIN = 300


class Key(NamedTuple):
    """What a block of sums is about. `place` is a step or a bin of CI."""

    measure: str
    n: int
    method: str = ""
    strategy: str = ""
    place: int = 0


Sums = dict[Key, Array]


class Runs(NamedTuple):
    """Each array has a row for each matrix. `distances` and `indices` have a column for each step, from 0."""

    promoted: Integers
    steps: Integers
    distances: Array
    indices: Array

    def final_distances(self) -> Array:
        return self.distances[np.arange(len(self.steps)), self.steps]


class Stack:
    """The matrices of a chunk, with what all their runs share."""

    def __init__(self, settings: Settings, chunk: Chunk) -> None:
        self.ratios = chunk_matrices(settings, chunk)
        logs = np.log(self.ratios)
        self.weights, largest = np.einsum("kij->ki", logs) / chunk.n, logs.reshape(len(logs), -1).max(axis=1)
        self._scale = np.maximum(largest, 1)
        self._order = kernels.ranking_order(self.weights, self._scale)
        self._bound = largest if settings.arsi_bound == "largest" else np.full(len(logs), math.log(SAATY_BOUND))
        self.indices = kernels.average_indices(self.weights, self._bound)

    def run(self, method: str, strategy: str) -> Runs:
        count, n = self.weights.shape
        promoted = np.full(count, n - 1) if strategy == "LBN" else self._order[:, -1]
        runs = Runs(promoted, np.zeros(count, dtype=int), np.zeros((count, n)), np.zeros((count, n)))
        runs.indices[:, 0] = self.indices
        weights = self.weights.copy()
        for moved in kernels.steps(weights, self._order, promoted, method, self._scale):
            runs.steps[moved] = taken = runs.steps.take(moved) + 1
            if method != "optimal":
                cells, now = moved * n + taken, weights.take(moved, axis=0)
                runs.distances.put(cells, np.sqrt(kernels.distances_squared(now, self.weights.take(moved, axis=0))))
                runs.indices.put(cells, kernels.average_indices(now, self._bound.take(moved)))
        if method == "optimal":  # only its end is wanted
            runs.distances[np.arange(count), runs.steps] = np.sqrt(kernels.distances_squared(weights, self.weights))
        return runs


def chunk_sums(settings: Settings, chunk: Chunk) -> Sums:
    stack, n, alphas = Stack(settings, chunk), chunk.n, len(settings.alphas)
    ci = kernels.consistency_indices(stack.ratios, stack.weights)
    bins = np.minimum(ci / CI_BIN, LAST_CI_BIN).astype(int)
    width = bins.max() + 1
    cells = np.repeat(np.arange(chunk.profiles), alphas) * width + bins
    sums: Sums = {}

    def by_profile(values: ArrayLike) -> Array:
        grouped = np.reshape(values, (chunk.profiles, alphas, *np.shape(values)[1:]))
        totals: Array = np.einsum("pa...->p...", grouped, dtype=float)
        return totals

    def by_bin(values: ArrayLike) -> Array:
        return np.bincount(cells, values, chunk.profiles * width).astype(float).reshape(chunk.profiles, width)

    def record(key: Key, *totals: Array) -> None:
        blocks = moments(*totals)
        for place, block in enumerate(blocks if blocks.ndim == 3 else [blocks]):
            if block[0, 0]:
                sums[key._replace(place=place)] = block

    ones = np.ones(len(ci))
    record(Key("arsi", n), by_profile(ones), by_profile(stack.indices))
    for strategy in STRATEGIES:
        results = {method: stack.run(method, strategy) for method in METHODS}
        best = results.pop("optimal")
        least = best.final_distances()
        record(Key("steps", n, "optimal", strategy), by_profile(ones), by_profile(best.steps))
        for method, runs in results.items():
            steps, taken = runs.steps, np.arange(n) <= runs.steps[:, None]
            excess = np.divide(runs.final_distances() - least, least, out=np.zeros(len(ci)), where=least > 0)
            regular = (np.diff(runs.distances) > 0) & (np.diff(runs.indices) < 0) & taken[:, 1:]
            for measure, values in {
                "steps": (ones, steps),
                "excess": (least > 0, excess),
                "distance by step": (taken, runs.distances),
                "arsi by step": (taken, runs.indices),
                "regular steps": (steps, np.einsum("ki->k", regular, dtype=float)),
                "correlation": (ones, ci, steps, ci * ci, ci * steps, steps * steps),
            }.items():
                record(Key(measure, n, method, strategy), *map(by_profile, values))
            record(Key("steps by ci", n, method, strategy), by_bin(ones), by_bin(steps))
    return sums
