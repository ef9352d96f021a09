"""Counting CR <= 0.1 on Saaty's scale, against NumPy's eigenvalues of matrices that are already drawn."""

import numpy as np
from timing import at_most, best_times, faster

import exactpc as pc

SCALE = np.array([*range(1, 10), *(1 / k for k in range(2, 10))])
SAMPLES = 100_000


def count(n, samples):
    return pc.how_often(lambda M: pc.consistency_ratio(M) <= 0.1, n, samples=samples, progress=False)


def stack(n):
    i, j = np.triu_indices(n, 1)
    matrices, upper = np.ones((SAMPLES, n, n)), np.random.default_rng(0).choice(SCALE, (SAMPLES, len(i)))
    matrices[:, i, j], matrices[:, j, i] = upper, 1 / upper
    return matrices


def counting():
    matrices = stack(6)
    ours, theirs, tenfold = best_times(
        lambda: count(6, SAMPLES), lambda: np.linalg.eigvals(matrices), lambda: count(6, 10 * SAMPLES)
    )
    faster("Counting CR ≤ 0.1 on 100,000 matrices at n = 6, against `eigvals` alone", ours, theirs, 2)
    at_most("The same on 1,000,000 matrices, against 100,000", tenfold, ours, 11)


def counting_all():
    matrices = stack(4)
    ours, theirs = best_times(lambda: count(4, "all"), lambda: np.linalg.eigvals(matrices))
    work = "Counting CR ≤ 0.1 on all 17⁶ matrices at n = 4, against `eigvals` (timed on a slice and scaled)"
    faster(work, ours, theirs * 17**6 / SAMPLES, 5)


BENCHMARKS = [counting, counting_all]
