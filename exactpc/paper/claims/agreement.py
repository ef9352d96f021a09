"""Whether the package computes what the paper defines. A finding is about the package only as far as it does."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations
from math import isclose
from typing import cast

from exactpc.arithmetic.base import Number
from exactpc.manipulation.equating import EQUATE_METHODS, equate, nudge
from exactpc.manipulation.promotion import PromoteMethod, promote
from exactpc.manipulation.results import Outcome
from exactpc.matrix.core import Matrix
from exactpc.measures.consistency import consistency_index
from exactpc.measures.frobenius import frobenius_distance, frobenius_norm, frobenius_product
from exactpc.measures.stability import arsi, rsi
from exactpc.paper.claims import reference
from exactpc.paper.claims.evidence import SCALE, SMALL, Check, Evidence, Run, Sample, objection, shared
from exactpc.paper.claims.of_equating import BASIS_SIZES
from exactpc.paper.claims.reference import Rows, inner
from exactpc.tie_space.permutation import permutation_matrix
from exactpc.tie_space.space import TieSpace, orthogonal_basis, tie_basis

_MARGIN = Fraction(2, 3)


def _same(A: Matrix, rows: Rows) -> bool:
    return A.to_list() == rows


def _is_root(root: Number, square: Fraction) -> bool:
    return bool(root**2 == square and float(root) >= 0)


def _weights(sample: Sample) -> bool:
    A, w = sample.matrix, sample.weights
    places = [tuple(A.labels[k] for k in range(A.n) if w[k] == level) for level in sorted(set(w), reverse=True)]
    return _same(A, sample.rows) and list(A.weights()) == w and list(A.ranking()) == places


def _basis(n: int) -> bool:
    space, B, H = TieSpace(n), reference.basis(n), reference.orthogonal_basis(n)
    products = ((h, b, inner(H[h], rows)) for b, rows in enumerate(B.values()) for h in range(len(H)))
    return (
        (space.dimension, space.names) == (len(B), tuple(B))
        and [matrix.tolist() for matrix in tie_basis(n)] == list(B.values())
        and [matrix.tolist() for matrix in orthogonal_basis(n)] == H
        and list(space.squared_norms()) == [inner(rows, rows) for rows in H]
        and all(space.inner_product(h, b) == product for h, b, product in products)
    )


def _permutations(n: int) -> bool:
    return all(
        permutation_matrix(n, i, j).tolist() == reference.permutation(n, min(i, j), max(i, j))
        for i, j in permutations(range(n), 2)
    )


def _projection(sample: Sample) -> bool:
    if sample.n > SMALL:
        return True
    space, H = TieSpace(sample.n), reference.orthogonal_basis(sample.n)
    factors = [inner(sample.rows, rows) / inner(rows, rows) for rows in H]
    projected = reference.projection(sample.rows, H)
    return list(space.coefficients(sample.matrix)) == factors and _same(space.project(sample.matrix), projected)


def _equate(sample: Sample) -> bool:
    routes = EQUATE_METHODS if sample.n <= 2 * SMALL else EQUATE_METHODS[:1]
    for i, j in sample.pairs():
        tied = reference.equated(sample.rows, i, j)
        results = [equate(sample.matrix, j, i), *(equate(sample.matrix, i, j, route) for route in routes)]
        if not all(_same(result, tied) and list(result.weights()) == reference.weights(tied) for result in results):
            return False
    return True


def _nudge(sample: Sample) -> bool:
    return all(
        _same(nudge(sample.matrix, j, i, _MARGIN), reference.plus(sample.rows, _MARGIN, unit))
        for i, j in sample.pairs()
        for unit in [reference.from_cells(sample.n, {(j, i): 1})]
    )


def _takes_the_steps(sample: Sample, run: Run) -> bool:
    result = promote(sample.matrix, run.p, cast(PromoteMethod, run.method))
    return (
        [step.rival for step in result.steps] == [sample.matrix.labels[q] for q in run.rivals]
        and [list(step.weights) for step in result.steps] == run.weights[1:]
        and list(result.weights) == run.weights[-1]
        and _same(result.matrix, run.matrices[-1])
    )


def _optimal(sample: Sample) -> bool:
    return all(
        _same(
            promote(sample.matrix, p, "optimal", margin).matrix,
            reference.nearest_promotion(sample.rows, p, margin or 0),
        )
        for p in sample.alternatives()
        for margin in (None, 0, _MARGIN)
    )


def _outcomes(sample: Sample, bound: Fraction | int | None = None) -> Iterator[tuple[Outcome, Rows]]:
    """Results and steps of the package, each with the matrix that it should hold."""
    for run in sample.runs():
        result = promote(sample.matrix, run.p, cast(PromoteMethod, run.method), bound=bound)
        yield result, run.matrices[-1]
        yield from zip(result.steps[:SMALL], run.matrices[1:], strict=False)


def _distances(sample: Sample) -> bool:
    A, rows = sample.matrix, sample.rows
    for outcome, changed in _outcomes(sample):
        square = reference.distance_squared(rows, changed)
        roots = outcome.distance, frobenius_distance(A, outcome.matrix)
        if outcome.distance_squared != square or not all(_is_root(root, square) for root in roots):
            return False
    # A matrix that is no shift of A, which takes another way through the code.
    other = Sample([row[::-1] for row in rows[::-1]])
    return (
        _is_root(frobenius_distance(A, other.matrix), reference.distance_squared(rows, other.rows))
        and _is_root(frobenius_norm(A), inner(rows, rows))
        and frobenius_product(A, other.matrix) == inner(rows, other.rows)
    )


def _default_scale(sample: Sample) -> Fraction | int:
    """The zero matrix has none, but its indices are 0 on any."""
    return reference.largest(sample.rows) or 1


def _rsi(sample: Sample) -> bool:
    A, w = sample.matrix, sample.weights
    for bound, M in [(SCALE, SCALE), (None, _default_scale(sample))]:
        least = min(reference.rsi(w, i, j, M) for i, j in combinations(range(A.n), 2))
        pairs = (rsi(A, i, j, bound) == rsi(A, j, i, bound) == reference.rsi(w, i, j, M) for i, j in sample.pairs())
        if rsi(A, bound=bound) != least or not all(pairs):
            return False
    return True


def _arsi(sample: Sample) -> bool:
    for bound, M in [(SCALE, SCALE), (None, _default_scale(sample))]:
        steps = (
            outcome.arsi == reference.arsi(reference.weights(rows), M) for outcome, rows in _outcomes(sample, bound)
        )
        if arsi(sample.matrix, bound) != reference.arsi(sample.weights, M) or not all(steps):
            return False
    # A margin leaves the scale as it is, unless there was none.
    ahead = reference.weights(reference.nearest_promotion(sample.rows, 0, _MARGIN))
    index = reference.arsi(ahead, reference.largest(sample.rows) or _MARGIN)
    return bool(promote(sample.matrix, 0, "optimal", _MARGIN).arsi == index)


def _pairs_outside(sample: Sample) -> bool:
    A, M = sample.matrix, reference.largest(sample.rows)

    def outside(rows: Rows, bound: Fraction | int) -> tuple[tuple[str, str], ...]:
        return tuple((A.labels[i], A.labels[j]) for i, j in combinations(range(A.n), 2) if abs(rows[i][j]) > bound)

    # Some entries lie exactly on these bounds, and some just beyond.
    bounds = [Fraction(0), M, M * Fraction(10**20 - 1, 10**20), abs(sample.rows[0][1])]
    return (
        A.bound() == M
        and all(A.pairs_outside(bound) == outside(sample.rows, bound) for bound in bounds)
        and all(
            (outcome.pairs_outside, outcome.left_scale) == (outside(rows, M), bool(outside(rows, M)))
            for outcome, rows in _outcomes(sample)
        )
    )


def _consistency_index(sample: Sample) -> bool:
    import numpy as np

    if sample.n > 2 * SMALL:
        return True
    eigenvalue = np.linalg.eigvals(np.exp(np.array(sample.rows, dtype=float))).real.max()
    index = (eigenvalue - sample.n) / (sample.n - 1)
    matrices = [sample.matrix, promote(sample.matrix, sample.n - 1, "greedy").matrix]
    return all(isclose(consistency_index(A), index, rel_tol=1e-6, abs_tol=1e-6) for A in matrices)


def _loop(method: str) -> Check:
    return lambda sample: all(_takes_the_steps(sample, run) for run in sample.runs(method))


# z3 holds these to the paper on every real matrix of a small size, and not only on the samples.
_SOLVED: dict[str, Check] = {"EQ": _equate, "greedy loop": _loop("greedy"), "bubble loop": _loop("bubble")}
_SAMPLED: dict[str, Check] = {
    "weights": _weights,
    "projection": _projection,
    "nudge": _nudge,
    "nearest promotion": _optimal,
    "distances": _distances,
    "RSI": _rsi,
    "ARSI": _arsi,
    "pairs outside the scale": _pairs_outside,
    "CI": _consistency_index,
}
_BY_SIZE: dict[str, Callable[[int], bool]] = {"bases": _basis, "permutations": _permutations}


@shared
def disagreement(part: str) -> Evidence | None:
    """Where this part of the package departs from the paper. That refutes no claim, but leaves it undecided."""
    departs = f"The package departs from the paper's definitions in its {part}"
    if part in _BY_SIZE:
        wrong = [n for n in BASIS_SIZES if not _BY_SIZE[part](n)]
        return Evidence("undecided", "none", f"{departs} for $n = {wrong[0]}$.") if wrong else None
    found = objection((_SOLVED | _SAMPLED)[part], solved=part in _SOLVED)
    if found is None or found.verdict == "undecided":
        return found
    return replace(found, verdict="undecided", kind="none", detail=f"{departs} on this matrix.")
