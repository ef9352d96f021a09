"""Matrices whose weights are sums of very many logarithms."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from draws import three_decimal_ratios

import exactpc as pc
from exactpc.arithmetic import linear, logarithms


def test_the_report_of_bubble_adds_up_few_sums_for_each_step(monkeypatch):
    M, sums, add_up = pc.from_upper(three_decimal_ratios(51)), [], logarithms._added_up
    monkeypatch.setattr(logarithms, "_added_up", lambda *given: sums.append(1) or add_up(*given))
    result = pc.promote(M, "e51", "bubble")
    arsi = pc.promote(pc.multiplicative(M, arithmetic="float"), "e51", "bubble").arsi
    assert f"≈{arsi:.4f}" in pc.report(result).to_text()
    assert len(sums) < 20 * len(result.steps)


@pytest.mark.parametrize("guess", [None, [], range(11)], ids=["from floats", "none", "wrong"])
def test_a_promotion_with_missing_pairs_is_certified_whatever_the_guess(monkeypatch, guess):
    if guess is not None:
        monkeypatch.setattr("exactpc.manipulation.missing_pairs._likely_free", lambda *_: list(guess))
    M = pc.from_upper(three_decimal_ratios(12, missing=0.4))
    result = pc.promote(M, "e12", margin=Fraction(21, 20))
    assert pc.check_optimality(M, result.matrix, "e12", result.certificate, margin=Fraction(21, 20))


def test_a_singular_system_is_solved_on_its_independent_rows():
    factor = sp.Matrix([[1, 2, 0], [2, 4, 0], [0, 1, 1], [1, 3, 1], [5, 0, 2]])
    matrix = np.array((factor * factor.T).tolist(), dtype=int).astype(object)
    right = matrix.dot([Fraction(k, 7) for k in range(5)])
    solution, kept = linear.solve(matrix, right)
    assert kept == [0, 2, 4]
    assert list(matrix.dot(solution)) == list(right)


@pytest.mark.parametrize("missing", [0, 0.1])
def test_long_results_reach_sympy_without_being_spelt_out(missing):
    ratios, margin = three_decimal_ratios(32, missing), 1 + Fraction(1, 10**90)
    M = pc.from_upper(ratios)
    result, again, other = (pc.promote(pc.from_upper(ratios), "e32", margin=m) for m in (None, None, margin))
    floats = pc.promote(pc.from_upper(ratios, arithmetic="float"), "e32")
    assert "LongNumber" in str(result.distance)
    assert float(result.distance) == pytest.approx(floats.distance, rel=1e-12)
    assert result.distance**2 == result.distance_squared == again.distance_squared != other.distance_squared
    assert 0 < (other.distance_squared - result.distance_squared).evalf(5, maxn=200) < 1e-80
    pair, _, new = next(change for change in result.changes if "e32" in change.pair)
    assert {new} == {again.matrix[pair], pickle.loads(pickle.dumps(new))}
    assert float(new) == pytest.approx(floats.matrix[pair], rel=1e-12)
    assert result.certificate.leads.keys() == floats.certificate.leads.keys()
    assert pc.check_optimality(M, result.matrix, "e32", result.certificate)
    assert not pc.check_optimality(M, other.matrix, "e32", result.certificate, margin=margin)
    if not missing:
        assert abs((new.doit() / new).evalf(40) - 1) < 1e-35
        assert pc.from_upper([new]) == pc.from_upper([new.doit()])


def test_long_entries_cancel_as_spelt_out_ones_do():
    M = pc.from_upper(three_decimal_ratios(32))
    X = pc.equate(M, 0, 1)
    a, A, x = X[0, 2], X.to_additive(), sp.Symbol("x")
    assert "LongNumber" in str(a)
    assert (a * X[2, 0], A[0, 2] + A[2, 0], a / a.doit()) == (1, 0, 1)
    assert (1 / a, sp.S.One / a, -A[0, 2], a + a, a * a) == (X[2, 0], X[2, 0], A[2, 0], 2 * a, a**2)
    assert a * X[2, 3] / X[0, 3] == M[0, 2] * M[2, 3] / M[0, 3]
    for formula in (lambda t: 1 - t, lambda t: t * -2, lambda t: 2**t, lambda t: t * 0.5, lambda t: 3 / t - t):
        assert all(float(formula(t)) == pytest.approx(formula(float(t))) for t in (a, A[0, 2]))
    assert sp.lambdify(x, a * x)(2) == pytest.approx(2 * float(a))
    assert float(pc.frobenius_norm(M)) == pytest.approx(np.linalg.norm(M.to_additive().to_numpy()))
    assert len(str(pc.frobenius_norm(M))) < 50


def test_column_means_of_thousands_of_digits_print_and_are_tested():
    M = pc.from_upper([Fraction(7**k % 10**60, 11**k % 10**60) for k in range(100, 145)])
    means, floats = pc.column_means(M), pc.multiplicative(M, arithmetic="float")
    assert means[0].q > 10**4300
    assert str(means).startswith("(Rational(0.")
    assert {means[0]} == {sp.Rational(means[0].p, means[0].q)}
    found = [pc.efficiency(M, means), *(pc.efficiency(A, "column-mean") for A in (M, M.to_additive()))]
    assert {result.overrated for result in found} == {pc.efficiency(floats, "column-mean").overrated}


def test_short_results_of_a_large_matrix_are_spelt_out():
    M = pc.from_upper(three_decimal_ratios(32))
    assert all(factor.is_Rational or factor.is_Pow for factor in M.weights()[0].args)
    assert pc.equate(M, 0, 1)[2, 3] == three_decimal_ratios(32)[61]
    assert pc.equate(pc.from_weights(M.weights()), 0, 1)[0, 1] == 1
