"""The principal eigenpair in floats, by iteration that bounds its own error."""

from typing import Any

import numpy as np

from exactpc.arithmetic.float_table import FloatTable

_AGREEMENT = 1e-14
# Up to this size a matrix product costs no more than a call to NumPy, so squaring beats stepping.
_SQUARING_SIZE = 32
_MODERATE_LOG = 5.0
_LARGEST_LOG = 100.0
_NEARLY_CONSISTENT = 1e-6


def solve(table: FloatTable) -> tuple[float, Any] | None:
    """lambda_max - n and the eigenvector, or None if floats cannot settle them."""
    n, moderate = table.n, table.size_bound() < _MODERATE_LOG
    logs = None if moderate else table.residuals().to_numpy("additive")
    if logs is not None and logs.max() > _LARGEST_LOG:
        return None
    matrix = table.ratios if logs is None else np.exp(logs)
    power = matrix
    if moderate and n <= _SQUARING_SIZE:
        for _ in range(5):  # even 32 * e**5 to the 64th power is a float
            power = power.dot(power)
    vector = power.dot(power.sum(axis=1)) if moderate else np.ones(n)
    for _ in range(300):
        vector /= vector.sum()
        image = matrix.dot(vector)
        ratios = (image / vector).tolist()
        low, high = min(ratios), max(ratios)
        if high - low <= _AGREEMENT * high:
            break
        vector = power.dot(matrix.dot(image)) if moderate else image
    else:
        return None
    excess = (low + high) / 2 - n
    if excess < _NEARLY_CONSISTENT:
        # The subtraction has lost the digits, but lambda - n is also the mean over rows of sum(cosh(e_ij) - 1).
        errors = (table.rows if logs is None else logs) - np.subtract.outer(np.log(vector), np.log(vector))
        excess = 0.0 if table.is_consistent() else float((2 * np.sinh(errors / 2) ** 2).sum() / n)
    if logs is not None:
        weights = np.array(table.weights) + np.log(vector)
        vector = np.exp(weights - weights.max())
        vector /= vector.sum()
    return excess, vector


def bounds(table: FloatTable, vector: Any) -> tuple[float, float]:
    """Collatz-Wielandt bounds, widened by the most that n products, their sum and a division can be off."""
    vector = np.maximum(vector, 1e-150)
    ratios = table.ratios.dot(vector) / vector
    slack = (table.n + 4) * 2.0**-52
    return float(ratios.min() * (1 - slack)), float(ratios.max() * (1 + slack))
