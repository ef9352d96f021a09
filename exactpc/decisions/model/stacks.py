"""Priorities of many small float matrices at once."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from exactpc.measures.spectra import perron

Array = Any


def mean_priorities(shares: Sequence[float], logs: Sequence[Array], *, by_eigenvector: bool) -> list[float]:
    """The weighted mean of the priorities of complete matrices in additive form, whose entries are moderate."""
    stack = np.array(logs)
    weights = np.exp(perron.solve_logs(stack)[1] if by_eigenvector else stack.mean(axis=2))
    found: list[float] = np.dot(shares, weights / weights.sum(axis=1, keepdims=True)).tolist()
    return found
