"""EQ, the basis and promotion."""

import tracemalloc

import numpy as np
import oracles
import sympy as sp
from draws import METHODS, random_saaty
from timing import at_most, best_times, faster, megabytes

import exactpc as pc
from exactpc.tie_space.space import orthogonal_matrices


def integer_rows(n):
    upper = np.triu(np.random.default_rng(n).integers(-9, 10, (n, n)), 1)
    return upper - upper.T


def with_cvxpy(rows, p, within=None):
    import cvxpy as cp

    A = np.array(rows, dtype=float)
    X = cp.Variable(A.shape)
    sums = cp.sum(X, axis=1)
    constraints = [X == -X.T, sums <= sums[p], *([] if within is None else [within >= X])]
    return cp.Problem(cp.Minimize(cp.sum_squares(X - A)), constraints).solve(solver=cp.CLARABEL)


def exact_eq():
    A, basis = sp.Matrix(integer_rows(9)), pc.orthogonal_basis(9)

    def projection():
        return sum((oracles.product(A, H) / oracles.product(H, H) * H for H in basis), sp.zeros(9))

    matrix = pc.additive(A)
    assert pc.equate(matrix, 0, 1).to_sympy() == projection()
    faster(
        "Exact EQ, n = 9, against the projection in SymPy",
        *best_times(lambda: pc.equate(matrix, 0, 1).to_sympy(), projection),
        100,
    )


def basis():
    def cold():
        orthogonal_matrices.cache_clear()
        return pc.orthogonal_basis(12)

    given = pc.tie_basis(12)
    faster("Orthogonal basis, n = 12, against dense SymPy", *best_times(cold, lambda: oracles.gram_schmidt(given)), 100)


def optimal():
    rows = integer_rows(100).tolist()
    p = int(np.sum(rows, axis=1).argmin())

    def ours(arithmetic, **options):
        return pc.promote(pc.additive(rows, arithmetic=arithmetic), p, **options).distance_squared

    assert abs(with_cvxpy(rows, p) / float(ours("exact")) - 1) < 1e-5
    exact, floats, theirs = best_times(lambda: ours("exact"), lambda: ours("float"), lambda: with_cvxpy(rows, p))
    faster("Optimal, n = 100, exact, against CVXPY", exact, theirs, 10)
    faster("Optimal, n = 100, float, against CVXPY", floats, theirs, 300)
    assert abs(with_cvxpy(rows, p, 9) / ours("float", within=9) - 1) < 1e-5
    faster(
        "Within a scale, n = 100, float, against CVXPY",
        *best_times(lambda: ours("float", within=9), lambda: with_cvxpy(rows, p, 9)),
        1,
    )


def saaty():
    rows = random_saaty(9, seed=1)
    floats, last = np.array(rows, dtype=float), pc.multiplicative(rows).ranking()[-1][0]

    def work(source, arithmetic):
        M = pc.multiplicative(source, arithmetic=arithmetic)
        return [pc.promote(M, last, method).matrix.ranking() for method in METHODS]

    at_most(
        "Three methods on a 9×9 Saaty matrix, exact against float",
        *best_times(lambda: work(rows, "exact"), lambda: work(floats, "float")),
        20,
    )


def large():
    array = np.random.default_rng(0).normal(size=(2000, 2000))
    array -= array.T
    d = array.mean(axis=1)
    A, p = pc.additive(array), int(d.argmin())
    for method in METHODS:

        def work(method=method):
            return pc.promote(A, p, method).matrix.to_numpy()

        at_most(
            f"Float {method}, n = 2000, against one NumPy shift",
            *best_times(work, lambda: array + d[:, None] - d[None, :]),
            3,
        )

    def from_array():
        return pc.promote(pc.additive(array), p, "bubble").matrix.to_numpy()

    at_most(
        "The same, with building and checking the matrix",
        *best_times(from_array, lambda: array + d[:, None] - d[None, :]),
        3,
    )
    tracemalloc.start()
    from_array()
    at_most("Its peak memory, against one matrix", tracemalloc.get_traced_memory()[1], array.nbytes, 3, megabytes)
    tracemalloc.stop()


def on_scale():
    slowest = 0
    for seed in range(5):
        M = pc.multiplicative(random_saaty(15, seed))
        slowest = max(
            slowest, *best_times(lambda M=M: pc.promote(M, M.ranking()[-1][0], within=9).distance_squared, seconds=0)
        )
    at_most("Within a scale, n = 15, exact, slowest of 5", slowest, 1, 1)
    slowest = 0
    for M in [pc.sample("house"), *(pc.multiplicative(random_saaty(9, seed)) for seed in range(5))]:
        slowest = max(slowest, *best_times(lambda M=M: pc.audit(M), seconds=0))
    at_most("A whole audit with the fewest judgments, n ≤ 9, slowest of 6", slowest, 2, 1)


BENCHMARKS = [exact_eq, basis, optimal, saaty, large, on_scale]
