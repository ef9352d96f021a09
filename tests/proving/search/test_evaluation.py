import random
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from theorems import THEOREMS, C, L, harmonic_index, power, v

import exactpc as pc
from exactpc.proving.search.evaluation import Evaluator
from exactpc.proving.statements.tracing import trace


def swapped(M, p, q):
    def place(i):
        return q if i == p else p if i == q else i

    return pc.from_function(lambda i, j: M[place(i), place(j)], M.n)


def triad(M, i, j, k):
    t = M[i, j] * M[j, k] / M[i, k]
    return max(t, 1 / t)


QUANTITIES = {
    "eigenvalue": L,
    "eigenvector": lambda M: v(M)[-1],
    "harmonic": lambda M: harmonic_index(power(M, 2)),
    "corner": lambda M: L(C(M, M[0, 1])),
    "gci": pc.geometric_consistency_index,
    "koczkodaj": pc.koczkodaj_index,
    "arsi": pc.arsi,
    "product": lambda M: pc.product(lambda i, j, k: triad(M, i, j, k), M.n, increasing=True) ** Fraction(1, 4),
    "signed product": lambda M: pc.product(lambda j: M[0, j] - Fraction(3, 2), M.n),
    "count": lambda M: pc.count(lambda i, j: i != j and M[i, j] > Fraction(5, 2), M.n),
    "powers": lambda M: (M[0, 1] - 10) ** -3 + (M[0, 2] - 10) ** 2 + sp.sqrt(abs(M[0, 3] - 1)),
    "renumbered": lambda M: pc.total(lambda p, q: swapped(M, p, q)[0, 1] * M[p, 2], M.n),
    "nested": lambda M: pc.least(lambda i: pc.largest(lambda j: M[i, j] / M.priorities()[j], M.n), M.n),
}


def members(count, n=4):
    draws, sizes = random.Random(0), [1, 2, 3, 9, 1000]
    uppers = (
        [Fraction(draws.choice(sizes)) ** draws.choice([1, -1]) for _ in range(n * (n - 1) // 2)] for _ in range(count)
    )
    matrices = list(map(pc.from_upper, uppers))
    return matrices, np.stack([M.to_additive().to_numpy() for M in matrices], axis=-1)


@pytest.mark.parametrize("name", QUANTITIES)
def test_the_bounds_hold_the_exact_value_and_are_close(name):
    quantity, (matrices, stack) = QUANTITIES[name], members(3)
    margins = Evaluator(trace(lambda M: quantity(M) > 0, kind="multiplicative"), 4)([stack]).conclusion
    for M, low, high in zip(matrices, *margins, strict=True):
        value = sp.N(quantity(M), 30)
        assert low <= value <= high
        assert high - low < 1e-6 * (1 + abs(value))


def test_a_tie_or_a_missing_value_is_a_close_call():
    stack = np.zeros((3, 3, 1))
    stack[0, 1:, 0], stack[1, 2] = (0.1, 0.3), 0.2
    stack -= stack.swapaxes(0, 1)
    for claim in (pc.is_consistent, lambda A: A[0, 1] + A[1, 2] > A[0, 2], lambda A: 1 / (3 * A[0, 1] - A[0, 2]) != 0):
        outcomes = Evaluator(trace(claim), 3)([stack])
        assert not (outcomes.holds | outcomes.fails | outcomes.excluded).any()


@pytest.mark.parametrize("row", [row for row, theorem in THEOREMS.items() if "within" not in theorem.options])
def test_no_theorem_fails_in_floats(row):
    options, draws = dict(THEOREMS[row].options), np.random.default_rng(row)
    statement = trace(THEOREMS[row].claim, options.pop("assuming", None), **options)
    stacks = draws.normal(size=(len(statement.matrices), 5, 5, 200)) * draws.choice([0, 1e-8, 1, 20], 200)
    scalars = draws.uniform(0, 3, (len(statement.scalars), 200))
    assert not Evaluator(statement, 5)(list(stacks - stacks.swapaxes(1, 2)), list(scalars)).fails.any()


def test_a_count_that_surely_reaches_its_bound_is_no_close_call():
    # Floats cannot tell that the diagonal is not counted, and need not.
    statement = trace(lambda A: pc.count(lambda i, j: A[i, j] > 0, A.n) < 3)
    rows = np.array([[0.0, 1, 2], [-1, 0, 3], [-2, -3, 0]])
    assert Evaluator(statement, 3)([rows[:, :, None]]).fails.all()
