"""Weights of many small matrices at once, in floats. A stack holds them in additive form, with 0 for a missing pair."""

import numpy as np
from numpy.typing import NDArray

from exactpc.arithmetic.laplacian import laplacian
from exactpc.measures.spectra import perron
from exactpc.measures.spectra.perron import Array


def normalised(logs: Array) -> Array:
    """Logarithms of priorities that sum to 1 along the last axis."""
    shifted = logs - logs.max(axis=-1, keepdims=True)
    return np.asarray(shifted - np.log(np.exp(shifted).sum(axis=-1, keepdims=True)))


def are_complete(known: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """For each matrix, from the cells that were judged."""
    n = known.shape[1]
    return np.asarray(known.sum(axis=(1, 2)) == n * (n - 1))


def inverse_laplacians(known: NDArray[np.bool_]) -> Array:
    """What takes each matrix's row sums to its least-squares weights. If all are complete, one serves them all."""
    n = known.shape[1]
    if are_complete(known).all():
        return np.asarray(np.eye(n)[None] / n)
    return np.asarray(np.linalg.inv([laplacian(pairs, False) + 1 for pairs in known]))


def log_weights(stack: Array, known: NDArray[np.bool_], *, by_eigenvector: bool) -> Array:
    """A row for each matrix. With missing pairs there is no eigenvector, and the row is not a number."""
    if by_eigenvector:
        return np.where(are_complete(known)[:, None], perron.solve_logs(stack)[1], np.nan)
    return np.asarray((inverse_laplacians(known) @ stack.sum(axis=2, keepdims=True))[:, :, 0])
