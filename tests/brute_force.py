"""Every way to change a few judgments, by NumPy's eigenvalues."""

from itertools import combinations, product

import numpy as np
from draws import SAATY

VALUES = np.array(SAATY, dtype=float)


def candidates(array, pairs):
    values = np.array(list(product(VALUES, repeat=len(pairs)))).reshape(17 ** len(pairs), len(pairs))
    stack = np.tile(array, (len(values), 1, 1))
    for (i, j), column in zip(pairs, values.T, strict=True):
        stack[:, i, j], stack[:, j, i] = column, 1 / column
    return stack


def passing(stack, largest):
    """The matrices whose lambda_max is at most `largest`. Collatz and Wielandt's lower bound spares most of them."""
    vectors = np.exp(np.log(stack).mean(axis=2))
    stack = stack[(np.einsum("kij,kj->ki", stack, vectors) / vectors).min(axis=1) <= largest + 1e-9]
    return stack[np.linalg.eigvals(stack).real.max(axis=1) <= largest + 1e-9] if len(stack) else stack


def fewest(rows, largest, most, locked=(), wanted=lambda weights: np.ones(len(weights), bool)):
    """The least count up to `most` and the least squared distance with it, or None."""
    array = np.array(rows, dtype=float)
    free = [pair for pair in combinations(range(len(array)), 2) if pair not in locked]
    for count in range(most + 1):
        stacks = (candidates(array, pairs) for pairs in combinations(free, count))
        found = [passing(stack[wanted(np.log(stack).mean(axis=2))], largest) for stack in stacks]
        if found and len(found := np.concatenate(found)):
            return count, (np.log(found / array) ** 2).sum(axis=(1, 2)).min()
    return None
