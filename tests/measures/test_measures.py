from fractions import Fraction
from itertools import combinations

import mpmath
import numpy as np
import oracles
import pytest
import sympy as sp
from draws import additive_rows, from_upper, matrices, random_saaty, saaty_rows, with_weights
from hypothesis import given

import exactpc as pc


@given(additive_rows())
def test_stability_indices_follow_their_definitions(rows):
    A, S = pc.additive(rows), sp.Matrix(rows)
    for bound, used in ((12, 12), (None, max(S) or 1)):
        pairs = {(i, j): oracles.rsi(S, i, j, used) for i, j in combinations(range(A.n), 2)}
        assert {(i, j): pc.rsi(A, j, i, bound) for i, j in pairs} == pairs
        assert pc.rsi(A, bound=bound) == min(pairs.values())
        assert pc.arsi(A, bound) == oracles.arsi(S, used)


def test_a_multiplicative_bound_is_a_ratio_and_at_least_nine():
    def two(ratio):
        return pc.multiplicative(from_upper(2, [ratio], "multiplicative"))

    assert pc.rsi(two(3)) == sp.Rational(1, 2)
    assert pc.rsi(two(3), bound=3) == pc.arsi(two(20)) == 1
    assert pc.rsi(two(2)) == sp.log(2) / (2 * sp.log(3))


@given(matrices())
def test_frobenius_measures(A):
    B = A.reordered(range(A.n)[::-1]).with_labels(A.labels)
    a, b = A.to_additive().to_sympy(), B.to_additive().to_sympy()
    assert pc.frobenius_product(A, B) == sp.expand(oracles.product(a, b))
    assert sp.expand(pc.frobenius_norm(A) ** 2) == sp.expand(oracles.product(a, a))
    assert sp.expand(pc.frobenius_distance(A, B) ** 2) == oracles.distance_squared(a, b)
    rounded = getattr(pc, A.kind)(B, arithmetic="float")
    assert pc.frobenius_distance(A, rounded) == pytest.approx(float(oracles.distance_squared(a, b)) ** 0.5, abs=1e-12)


def test_a_distance_over_many_primes():
    primes = list(sp.primerange(200))[:36]
    M = pc.multiplicative(from_upper(9, primes, "multiplicative"))
    result = pc.promote(M, 8)
    expected = ((np.log(M.to_numpy()) - np.log(result.matrix.to_numpy())) ** 2).sum()
    assert float(result.distance_squared) == pytest.approx(expected, rel=1e-12)


@given(matrices())
def test_consistency_means_that_every_triad_closes(A):
    expected = not any(oracles.triads(A.to_additive().to_sympy()))
    assert pc.is_consistent(A) == pc.is_consistent(getattr(pc, A.kind)(A, arithmetic="float")) == expected


def test_reciprocity():
    assert pc.is_reciprocal([[0, 2], [-2, 0]])
    assert not pc.is_reciprocal([[0, 2], [2, 0]])
    assert not pc.is_reciprocal([[2, 2], ["1/2", 2]])
    assert not pc.is_reciprocal([[1, 2], ["1/2", 1]], "additive")


@pytest.mark.parametrize("corner", [4, 1, Fraction(6 * 10**40 + 1, 10**40), 10**60, Fraction(1, 10**900)], ids=range(5))
@pytest.mark.parametrize("digits", [5, 50, 400])
def test_ci_matches_the_closed_form_for_three(corner, digits):
    M = pc.multiplicative(from_upper(3, [2, corner, 3], "multiplicative"))
    with mpmath.workdps(700):
        root = mpmath.cbrt(mpmath.mpf(6 * corner.denominator) / corner.numerator)
        expected = (root + 1 / root - 2) / 2
        assert abs(mpmath.mpf(pc.consistency_index(M, digits)) / expected - 1) < mpmath.mpf(10) ** -digits
    assert mpmath.mp.dps == 15


@pytest.mark.parametrize(
    "upper", [[10**9, 1, Fraction(1, 10**7), 10**8, 2, 10**11], [10**30, 3, 1, 1, Fraction(1, 10**40), 5]]
)
def test_ci_where_power_iteration_stalls(upper):
    rows = from_upper(4, upper, "multiplicative")
    expected = (max(sp.Matrix(rows).charpoly().real_roots()).evalf(60) - 4) / 3
    assert abs(pc.consistency_index(pc.multiplicative(rows), 40) / expected - 1) < 1e-39
    assert pc.consistency_index(pc.multiplicative(rows, arithmetic="float")) == pytest.approx(
        float(expected), rel=1e-11
    )


@given(saaty_rows(6))
def test_ci_matches_numpy_in_every_form(rows):
    n, M = len(rows), pc.multiplicative(rows)
    expected = (np.linalg.eigvals(np.array(rows, dtype=float)).real.max() - n) / (n - 1)
    for form in (M, M.to_additive(), pc.multiplicative(rows, arithmetic="float"), pc.promote(M, 0).matrix):
        assert pc.consistency_index(form) == pytest.approx(expected, abs=1e-12)


def test_ci_of_floats_at_high_precision_and_of_a_consistent_matrix():
    rows = random_saaty(5, seed=3)
    precise = pc.consistency_index(pc.multiplicative(rows, arithmetic="float"), 30)
    assert abs(precise - pc.consistency_index(pc.multiplicative(rows), 30)) < 1e-15
    consistent = pc.additive(with_weights([1, 5, 2]))
    assert pc.consistency_index(consistent) == 0 == pc.consistency_index(consistent, 50)
