"""How consistent each member is, how far from the group, and how well the members agree."""

import math

import numpy as np

from exactpc.arithmetic.base import Result
from exactpc.decisions.model import stacks
from exactpc.decisions.model.panel import Panel, leading_arithmetic
from exactpc.matrix.core import Matrix, require_complete
from exactpc.matrix.entries import has_missing_pairs, table_of
from exactpc.measures.random_indices import index_for
from exactpc.measures.spectra import numeric, perron
from exactpc.measures.spectra.perron import Array

# Within these, an eigenvalue from a stack has nearly all the digits of a float.
_MODERATE_LOG, _LEAST_EXCESS = 5, 1e-3


def consistency_ratio(M: Matrix, table: str) -> float | None:
    """CR in floats. With missing pairs there is none."""
    table_of(M).arithmetic.require_numbers("an eigenvalue")
    if has_missing_pairs(M):
        return None
    index = index_for(max(M.n, 2), table)[1]
    return numeric.in_floats(M)[0] / (M.n - 1) / index if index else 0.0


def plain_ratios(panel: Panel, table: str) -> dict[int, float]:
    """The CRs that can be found for all members at once, by position. The rest need `consistency_ratio`."""
    n = len(panel.labels)
    if any(M.arithmetic not in ("exact", "float") for M in panel.matrices) or n < 3:
        return {}
    members = np.flatnonzero(stacks.are_complete(panel.known) & (panel.stack.max(axis=(1, 2)) < _MODERATE_LOG))
    if not len(members):
        return {}
    excess, index = perron.solve_logs(panel.stack[members])[0] - n, index_for(n, table)[1]
    return {k: x / (n - 1) / index for k, x in zip(members.tolist(), excess.tolist(), strict=True) if x > _LEAST_EXCESS}


def distances(panel: Panel) -> list[Result]:
    """Each member's Frobenius distance from the mean, over the pairs that the member judged."""
    mean = table_of(panel.mean)
    gaps = (table.from_upper(lambda i, j, t=table: t.entry(i, j) - mean.entry(i, j)) for table in panel.tables)  # type: ignore[misc]
    return [mean.arithmetic.root(gap.product(gap)) for gap in gaps]


def rounded_distances(panel: Panel) -> list[float]:
    """The same in floats."""
    gaps = (panel.stack - panel.collapsed().stack) * panel.known
    return list(np.sqrt((gaps**2).sum(axis=(1, 2))).tolist())


def consensus(panel: Panel, *, by_eigenvector: bool) -> float:
    """Goepel's S*, from the entropy of the mean priorities less the mean of their entropies."""
    leading_arithmetic(panel.matrices).require_numbers("the consensus")
    if by_eigenvector:
        for name, M in zip(panel.names or (), panel.matrices, strict=True):
            require_complete(M, f"The eigenvector of {name!r}")
    logs = stacks.log_weights(panel.stack, panel.known, by_eigenvector=by_eigenvector)
    for k in np.flatnonzero(~np.isfinite(logs).all(axis=1)).tolist():  # too inconsistent for floats
        logs[k] = np.log(numeric.in_floats(panel.aligned[k])[1])
    n, shares, vectors = len(panel.labels), np.array(panel.shares, dtype=float), np.exp(stacks.normalised(logs))
    if (vectors == vectors[0]).all():
        return 1.0
    between = float(_entropy(shares @ vectors) - shares @ _entropy(vectors))
    least = math.exp(_entropy(np.array([9] + [1] * (n - 1)) / (n + 8))) / n
    return (math.exp(-max(between, 0.0)) - least) / (1 - least)


def _entropy(priorities: Array) -> Array:
    return np.asarray(-(priorities * np.log(np.where(priorities > 0, priorities, 1))).sum(axis=-1))
