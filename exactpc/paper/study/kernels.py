"""The algorithms and measures for a whole stack of matrices at once. Tests hold them equal to the single ones."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactpc.arithmetic.floating import TIE_TOLERANCE, FloatArithmetic
from exactpc.measures.spectra import perron
from exactpc.measures.spectra.perron import Array

Integers: TypeAlias = NDArray[np.intp]

_AGREEMENT = 1e-10


def ranking_order(weights: Array, scale: Array) -> Integers:
    """For each row, the positions best first, with ties by position."""
    order = np.argsort(-weights, axis=1, kind="stable")
    gaps = -np.diff(np.take_along_axis(weights, order, axis=1), axis=1)
    for row in np.flatnonzero(((gaps > 0) & (gaps <= TIE_TOLERANCE * scale[:, None])).any(axis=1)):
        order[row] = FloatArithmetic(scale[row]).order(weights[row].tolist(), range(weights.shape[1]))
    return order


def steps(
    weights: Array, order: Integers, p: Integers, method: str, scale: Array, margin: float = 0.0
) -> Iterator[Integers]:
    """Change `weights` in place, one place of the ranking at a time. Yield the rows that took a step there.

    The optimal method's rivals get their weights only at the end.
    """
    count, n = weights.shape
    starts, tolerance = np.arange(count) * n, TIE_TOLERANCE * scale
    own = starts + p  # flat positions are much faster than pairs of indices
    level, size = weights.take(own) - margin, np.ones(count)
    pool = np.zeros(weights.shape, dtype=bool)
    for place in reversed(range(n)) if method == "bubble" else range(n):
        rivals = starts + order[:, place]
        gaps = weights.take(rivals) - level
        moved = np.flatnonzero((gaps > tolerance) & (rivals != own))
        if not len(moved):
            continue
        if method == "optimal":
            size[moved] = sizes = size.take(moved) + 1
            level[moved] = met = level.take(moved) + gaps.take(moved) / sizes
            pool.put(rivals.take(moved), True)
        else:
            level[moved] = met = level.take(moved) + gaps.take(moved) / 2
            weights.put(rivals.take(moved), met)
        weights.put(own.take(moved), met + margin)
        yield moved
    if method == "optimal":
        np.copyto(weights, level[:, None], where=pool)


def distances_squared(new: Array, old: Array) -> Array:
    shift = new - old
    squares: Array = np.einsum("ki,ki->k", shift, shift)
    return 2 * int(shift.shape[1]) * squares


def average_indices(weights: Array, bound: Array) -> Array:
    n = weights.shape[1]
    gaps = np.einsum("ki,i->k", np.sort(weights, axis=1), 2.0 * np.arange(n) - (n - 1))
    indices: Array = np.divide(gaps, (n - 1) ** 2 * bound, out=np.zeros(len(gaps)), where=bound > 0)
    return indices


def consistency_indices(ratios: Array, weights: Array) -> Array:
    n = ratios.shape[1]
    indices: Array = np.maximum(perron.solve(ratios, np.exp(weights), agreement=_AGREEMENT).values - n, 0) / (n - 1)
    return indices
