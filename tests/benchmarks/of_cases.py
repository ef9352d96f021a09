"""Answers by cases, and proofs that do without cases."""

import sympy as sp
from sympy.core.cache import clear_cache
from timing import at_most, best_times

import exactpc as pc


def against_a_sweep():
    """The usual way to find where a ranking changes is to try many values."""
    x, house = sp.Symbol("x"), pc.sample("house")
    M = house.with_entry(0, 1, x)

    def ours():
        clear_cache()
        return pc.piecewise(pc.Matrix.ranking, M)

    def sweep():
        return {house.with_entry(0, 1, sp.Rational(k, 100)).ranking() for k in range(1, 1001)}

    assert sweep() <= {ranking for _, ranking in ours()}
    at_most("Rankings by cases in one judgment, n = 8, against trying 1,000 values", *best_times(ours, sweep), 2)


def one_formula():
    """No triad is inconsistent, or at least n - 2 are. With `without` it has no formula, and goes by cases."""

    def claim(A):
        count = pc.count(lambda i, j, k: A[i, j] + A[j, k] != A[i, k], A.n, increasing=True)
        return count == 0 or count >= A.n - 2

    def proof(claim, n):
        assert pc.prove(claim, n).status == "proved"

    times = best_times(lambda: proof(claim, 8), lambda: proof(lambda A: A.without(0).n > 0 and claim(A), 5))
    at_most("Proof of a count of triads as one formula at n = 8, against case by case at n = 5", *times, 1)


BENCHMARKS = [against_a_sweep, one_formula]
