"""Formulas for the generic matrix."""

import oracles
import sympy as sp
from sympy.core.cache import clear_cache
from timing import best_times, faster

import exactpc as pc
from exactpc.arithmetic.symbolic import spelling


def generic_equate():
    n = 9
    plain = pc.generic(n).to_sympy()
    basis = [(H, oracles.product(H, H)) for H in pc.orthogonal_basis(n)]

    # Both sides start without the expressions that an earlier round built.
    def projection():
        clear_cache()
        return sum((oracles.product(plain, H) / norm * H for H, norm in basis), sp.zeros(n)).expand()

    def ours(method):
        clear_cache()
        spelling.term_to_sympy.cache_clear()
        return pc.equate(pc.generic(n), 0, 1, method).to_sympy()

    assert ours("closed-form") == ours("gram-schmidt") == projection()
    closed, by_basis, theirs = best_times(lambda: ours("closed-form"), lambda: ours("gram-schmidt"), projection)
    faster(f"EQ of the generic {n}×{n} to SymPy, against the projection in plain SymPy", closed, theirs, 10)
    faster("The same by Gram-Schmidt", by_basis, theirs, 1)


BENCHMARKS = [generic_equate]
