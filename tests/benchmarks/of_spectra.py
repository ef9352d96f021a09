"""Exact eigenpairs."""

import random

import numpy as np
import sympy as sp
from timing import best_times, faster

import exactpc as pc

SAATY = [sp.Integer(k) ** sign for k in range(1, 10) for sign in (1, -1)]


def saaty_matrices(n, seed):
    generator = random.Random(seed)
    while True:
        yield pc.from_upper(generator.choices(SAATY, k=n * (n - 1) // 2))


def against_eigenvects():
    for n in (9, 15):
        # SymPy remembers the roots that it has met, so each run gets a matrix that is new to it.
        mine, theirs = saaty_matrices(n, 1), saaty_matrices(n, 2)

        def ours(matrices=mine):
            found = pc.exact_eigenpair(next(matrices))
            return found.value, found.vector

        times = best_times(ours, lambda matrices=theirs: next(matrices).to_sympy().eigenvects())
        faster(f"Exact eigenpair of a Saaty matrix, n = {n}, against SymPy's eigenvects", *times, 5)
        M = next(mine)
        assert np.allclose([float(share) for share in pc.exact_eigenpair(M).vector], pc.eigenvector(M))


def in_symbols():
    x, n = sp.Symbol("x", positive=True), 12
    upper = [sp.Rational(i + 1, j + 1) * (x if (i, j) == (0, 1) else 1) for i in range(n) for j in range(i + 1, n)]
    plain = pc.from_upper(upper).to_sympy()

    def theirs():
        sp.core.cache.clear_cache()
        return plain.eigenvals()

    times = best_times(lambda: pc.exact_eigenpair(pc.from_upper(upper)).value, theirs)
    faster(f"λmax with one symbolic entry, n = {n}, against SymPy's eigenvals", *times, 1)


BENCHMARKS = [against_eigenvects, in_symbols]
