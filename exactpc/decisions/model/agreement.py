"""How consistent each member is, how far from the group, and how well the members agree."""

import math
from collections.abc import Sequence

from exactpc.arithmetic.base import Result
from exactpc.decisions.model.panel import Panel, leading_arithmetic
from exactpc.decisions.model.weighing import FloatWeighing
from exactpc.matrix.core import Matrix, require_complete
from exactpc.matrix.entries import has_missing_pairs, table_of
from exactpc.measures.random_indices import index_for
from exactpc.measures.spectra import numeric


def consistency_ratio(M: Matrix, table: str) -> float | None:
    """CR in floats, which is quick enough for thousands of members. With missing pairs there is none."""
    table_of(M).arithmetic.require_numbers("an eigenvalue")
    if has_missing_pairs(M):
        return None
    index = index_for(max(M.n, 2), table)[1]
    return numeric.in_floats(M)[0] / (M.n - 1) / index if index else 0.0


def distances(panel: Panel) -> list[Result]:
    """Each member's Frobenius distance from the mean, over the pairs that the member judged."""
    mean = table_of(panel.mean)
    gaps = (table.from_upper(lambda i, j, t=table: t.entry(i, j) - mean.entry(i, j)) for table in panel.tables)  # type: ignore[misc]
    return [mean.arithmetic.root(gap.product(gap)) for gap in gaps]


def consensus(panel: Panel, *, by_eigenvector: bool) -> float:
    """Goepel's S*, from the entropy of the mean priorities less the mean of their entropies."""
    leading_arithmetic(panel.matrices).require_numbers("the consensus")
    if by_eigenvector:
        for name, M in zip(panel.names or (), panel.matrices, strict=True):
            require_complete(M, f"The eigenvector of {name!r}")
    weighing, n = FloatWeighing(1.0, by_eigenvector=by_eigenvector), len(panel.labels)
    shares, vectors = list(map(float, panel.shares)), [weighing.priorities(M) for M in panel.aligned]
    if all(vector == vectors[0] for vector in vectors):
        return 1.0
    mean = [math.fsum(s * x for s, x in zip(shares, column, strict=True)) for column in zip(*vectors, strict=True)]
    between = _entropy(mean) - math.fsum(s * _entropy(vector) for s, vector in zip(shares, vectors, strict=True))
    least = math.exp(_entropy([9 / (n + 8)] + [1 / (n + 8)] * (n - 1))) / n
    return (math.exp(-max(between, 0.0)) - least) / (1 - least)


def _entropy(priorities: Sequence[float]) -> float:
    return -math.fsum(x * math.log(x) for x in priorities if x)
