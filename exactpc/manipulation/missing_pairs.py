"""EQ and optimal promotion when only the known pairs may change.

The nearest change is still a shift y, applied to those pairs. It moves the least-squares weights by y and
costs 2 y'Ly, where L is the Laplacian of the known pairs.
"""

from fractions import Fraction

from exactpc import limits
from exactpc.arithmetic import forms
from exactpc.arithmetic.base import Arithmetic, Scalar
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.floating import FloatArithmetic
from exactpc.arithmetic.laplacian import Graph
from exactpc.arithmetic.table import Table
from exactpc.manipulation.kernels import Weights


def equalised(arithmetic: Arithmetic, graph: Graph, weights: Weights, i: int, j: int) -> list[Scalar]:
    """Send a current between i and j, just strong enough to close their gap."""
    current = [arithmetic.from_exact(Fraction((k == i) - (k == j))) for k in range(len(weights))]
    voltage = graph.potentials(arithmetic, current)
    strength = (weights[i] - weights[j]) / (voltage[i] - voltage[j])
    return [weight - strength * volts for weight, volts in zip(weights, voltage, strict=True)]


def optimal(table: Table, p: int, margin: Scalar) -> list[Scalar]:
    """Hold every rival at `margin` below p, then release those that pull downwards.

    Released ones only ever sink, because L's submatrices have nonnegative inverses, so this takes fewer
    than n rounds. A released one keeps its row sum.
    """
    arithmetic, weights, free = table.arithmetic, table.weights, []
    if arithmetic is EXACT:
        if all(q == p or not weight > weights[p] - margin for q, weight in enumerate(weights)):
            return list(weights)
        free = _likely_free(table, p, margin)
    assert table.graph is not None
    levels, _ = _released(arithmetic, table.graph, weights, table.row_sums, p, margin, free)
    mean = arithmetic.total(levels) / table.n
    held_weight = -mean
    return [held_weight if level is arithmetic.zero else level - mean for level in levels]


def _released(
    arithmetic: Arithmetic, graph: Graph, weights: Weights, sums: Weights, p: int, margin: Scalar, guess: list[int]
) -> tuple[list[Scalar], list[int]]:
    """The new weights, measured from the held rivals, and the free rivals. A wrong guess at those only costs time."""
    n, zero, free = len(sums), arithmetic.zero, guess
    while True:
        levels = [margin if q == p else zero for q in range(n)]
        held = sorted(set(range(n)) - {p, *free})
        if free:
            for q, shift in graph.harmonic(arithmetic, {q: levels[q] - weights[q] for q in (p, *held)}).items():
                levels[q] = weights[q] + shift
        if free is guess and any(arithmetic.exceeds(levels[q], zero) for q in free):
            free = []
            continue
        reached = graph.sums(arithmetic, levels, held)
        released = [q for q, total in zip(held, reached, strict=True) if arithmetic.exceeds(total, sums[q])]
        if not released:
            return levels, free
        free = free + released


def _likely_free(table: Table, p: int, margin: Scalar) -> list[int]:
    """The same search in floats, which spares the exact one all its rounds but the last."""
    assert table.graph is not None
    *floats, lead = values = [forms.to_float(value) for value in (*table.weights, *table.row_sums, margin)]
    scale = max(map(abs, values))
    if not 0 < scale < limits.MAX_FLOAT:
        return []
    graph = Graph(table.graph.known, exact=False)
    return _released(FloatArithmetic(scale), graph, floats[: table.n], floats[table.n :], p, lead, [])[1]
