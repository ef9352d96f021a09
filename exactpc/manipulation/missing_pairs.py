"""EQ and optimal promotion when only the known pairs may change.

The nearest change is still a shift y, applied to those pairs. It moves the least-squares weights by y and
costs 2 y'Ly, where L is the Laplacian of the known pairs.
"""

from fractions import Fraction

import numpy as np

from exactpc.arithmetic.base import Arithmetic, Scalar
from exactpc.arithmetic.graph import Graph
from exactpc.arithmetic.linear import Factorised
from exactpc.manipulation.kernels import Weights


def equalised(arithmetic: Arithmetic, graph: Graph, weights: Weights, i: int, j: int) -> list[Scalar]:
    """Send a current between i and j, just strong enough to close their gap."""
    current = [arithmetic.from_exact(Fraction((k == i) - (k == j))) for k in range(len(weights))]
    voltage = graph.potentials(arithmetic, current)
    strength = (weights[i] - weights[j]) / (voltage[i] - voltage[j])
    return [weight - strength * volts for weight, volts in zip(weights, voltage, strict=True)]


def optimal(arithmetic: Arithmetic, graph: Graph, weights: Weights, p: int, margin: Scalar) -> list[Scalar]:
    """With y_p = 0, each y_q has a ceiling. Hold all there, then release those that pull downwards.

    Released ones only ever sink, because L's submatrices have nonnegative inverses, so this takes fewer
    than n rounds.
    """
    n, laplacian = len(weights), graph.laplacian
    ceilings = [arithmetic.zero if q == p else weights[p] - margin - weights[q] for q in range(n)]
    shift = np.array(ceilings, dtype=laplacian.dtype)
    free: list[int] = []
    while True:
        pulls = laplacian.dot(shift)
        held = sorted(set(range(n)) - set(free))
        released = [q for q in held if q != p and arithmetic.exceeds(pulls[q], arithmetic.zero)]
        if not released:
            break
        free += released
        held = sorted(set(held) - set(released))
        right = -laplacian[np.ix_(free, held)].dot(shift[held])
        shift[free] = Factorised(laplacian[np.ix_(free, free)]).solve(right, arithmetic.total)
    mean = arithmetic.total(shift.tolist()) / n
    return [weight + y - mean for weight, y in zip(weights, shift.tolist(), strict=True)]
