"""Priorities of many small float matrices at once."""

from collections.abc import Sequence
from typing import Any

import numpy as np

Array = Any

_MOST_SQUARINGS = 60


def mean_priorities(shares: Sequence[float], logs: Sequence[Array], *, by_eigenvector: bool) -> list[float]:
    """The weighted mean of the priorities of complete matrices in additive form, whose entries are moderate."""
    stack = np.array(logs)
    weights = np.exp(log_eigenvectors(stack) if by_eigenvector else stack.mean(axis=2))
    found: list[float] = np.dot(shares, weights / weights.sum(axis=1, keepdims=True)).tolist()
    return found


def log_eigenvectors(logs: Array) -> Array:
    """By squaring the balanced matrices. All terms are positive, so nothing cancels."""
    means = logs.mean(axis=2)
    power = np.exp(logs - means[:, :, None] + means[:, None, :])
    vectors = np.zeros_like(means)
    for _ in range(_MOST_SQUARINGS):
        power /= power.sum(axis=(1, 2), keepdims=True)
        previous, vectors = vectors, np.log(power.sum(axis=2))
        if np.abs(vectors - previous).max(initial=0) < 1e-13:
            break
        power = power @ power
    return means + vectors - vectors.mean(axis=1, keepdims=True)
