"""Answers by cases."""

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


BENCHMARKS = [against_a_sweep]
