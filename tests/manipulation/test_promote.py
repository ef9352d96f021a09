import pickle
from fractions import Fraction
from itertools import combinations

import numpy as np
import oracles
import pytest
import sympy as sp
from draws import METHODS, additive_rows, from_upper, matrices, random_saaty, with_pair, with_weights
from hypothesis import given
from hypothesis import strategies as st

import exactpc as pc

margins = st.sampled_from([0, Fraction(1, 10), 1, 7])
methods = pytest.mark.parametrize("method", METHODS)


def logs(A):
    return A.to_additive().to_sympy()


@pytest.mark.parametrize("method", ["greedy", "bubble"])
@given(case=with_pair(matrices()))
def test_every_step_matches_the_literal_algorithm(method, case):
    A, p, _ = case
    result, expected = pc.promote(A, p, method), oracles.promote(logs(A), p, method)
    assert [(A.labels.index(step.rival), logs(step.matrix)) for step in result.steps] == expected
    for step, (_, matrix) in zip(result.steps, expected, strict=True):
        assert step.distance_squared == oracles.distance_squared(logs(A), matrix)
        bound = A.bound() if A.kind == "additive" else sp.log(9)
        assert abs((step.arsi - oracles.arsi(matrix, bound)).evalf(30)) < 1e-25
    assert result.matrix == (result.steps[-1].matrix if expected else A)


@given(with_pair(matrices()), margins)
def test_the_optimum_meets_its_kkt_conditions(case, margin):
    A, p, _ = case
    before, after = logs(A), pc.promote(A.to_additive(), p, margin=margin).matrix.to_sympy()
    old, new = oracles.row_means(before), oracles.row_means(after)
    others = [q for q in range(A.n) if q != p]
    multipliers = {q: old[q] - new[q] for q in others}
    slack = {q: new[p] - new[q] - margin for q in others}
    assert (
        after - before == sum((multipliers[q] * oracles.gap_normal(A.n, p, q) for q in others), sp.zeros(A.n)).expand()
    )
    assert all(multipliers[q] >= 0 and slack[q] >= 0 for q in others)
    assert all(multipliers[q] == 0 or slack[q] == 0 for q in others)


@given(with_pair(matrices()), margins)
def test_the_optimum_is_never_farther(case, margin):
    A, p, _ = case
    best, *others = (pc.promote(A.to_additive(), p, method, margin).distance_squared for method in METHODS)
    assert all(best <= other for other in others)


@methods
@given(case=with_pair(matrices()), margin=margins)
def test_the_margin_is_met_and_triads_are_kept(method, case, margin):
    A, p, _ = case
    result = pc.promote(A, p, method, margin if A.kind == "additive" else 1 + margin)
    lead = margin if A.kind == "additive" else sp.expand_log(sp.log(1 + margin), factor=True)
    w = oracles.row_means(logs(result.matrix))
    assert all((w[p] - w[q] - lead).evalf(30) > -1e-25 for q in range(A.n) if q != p)
    assert not margin or result.matrix.ranking()[0] == (A.labels[p],)
    assert oracles.triads(logs(result.matrix)) == oracles.triads(logs(A))
    assert result.distance_squared == oracles.distance_squared(logs(A), logs(result.matrix))


@given(with_pair(additive_rows()), margins)
def test_bubble_keeps_the_strict_order_of_the_others(case, margin):
    rows, p, _ = case
    old = oracles.row_means(sp.Matrix(rows))
    new = pc.promote(pc.additive(rows), p, "bubble", margin).weights
    others = [q for q in range(len(rows)) if q != p]
    assert all(new[a] > new[b] for a in others for b in others if old[a] > old[b])


@methods
@given(case=with_pair(matrices()), margin=st.sampled_from([None, 2]))
def test_float_agrees_with_exact(method, case, margin):
    A, p, _ = case
    exact = pc.promote(A, p, method, margin)
    rounded = pc.promote(getattr(pc, A.kind)(A, arithmetic="float"), p, method, margin)
    assert (exact.arithmetic, rounded.arithmetic) == ("exact", "float")
    assert [step.rival for step in rounded.steps] == [step.rival for step in exact.steps]
    assert rounded.matrix.ranking() == exact.matrix.ranking()
    assert rounded.matrix.to_numpy() == pytest.approx(exact.matrix.to_numpy(), abs=1e-11)
    assert rounded.pairs_outside == exact.pairs_outside
    for name in ("distance_squared", "distance", "arsi"):
        assert getattr(rounded, name) == pytest.approx(float(getattr(exact, name)), abs=1e-10)


def test_tied_rivals_are_taken_by_position():
    A = pc.additive(with_weights([4, 4, 0, 4]))
    assert [step.rival for step in pc.promote(A, 2, "greedy").steps] == ["e1", "e2", "e4"]
    assert [step.rival for step in pc.promote(A, 2, "bubble").steps] == ["e4", "e2", "e1"]


@methods
def test_a_leader_is_left_alone(method):
    A = pc.sample("paper")
    result = pc.promote(A, "e1", method, margin=1)
    assert (result.matrix, result.steps, result.distance_squared, result.left_scale) == (A, (), 0, False)


def test_a_result_says_when_it_leaves_the_scale():
    A = pc.additive(from_upper(3, [-1, 1, 1]))
    result = pc.promote(A, 0)
    assert result.matrix[0, 2] == sp.Rational(4, 3)
    assert (result.bound, result.left_scale, result.pairs_outside) == (1, True, (("e1", "e3"),))
    assert not pc.promote(A, 0, bound="4/3").left_scale
    assert pc.equate(A, 0, 1).pairs_outside(A.bound()) == (("e1", "e3"),)


def test_bubble_on_thirty_alternatives_finishes_and_prints():
    M = pc.multiplicative(random_saaty(30, seed=1))
    result = pc.promote(M, M.ranking()[-1][0], "bubble")
    exact = result.matrix.to_sympy()
    assert max(power.exp.q for power in exact.atoms(sp.Pow)) > 2**28
    assert not exact.has(sp.Float)
    assert "**(" in str(exact)
    assert "**(" in str((result.weights, result.matrix.priorities()[:2]))
    rounded = pc.promote(pc.multiplicative(M, arithmetic="float"), result.alternative, "bubble")
    assert np.array(exact.evalf(), dtype=float) == pytest.approx(rounded.matrix.to_numpy())
    assert all(exact[i, j] * exact[j, i] == 1 for i, j in combinations(range(6), 2))
    assert pc.multiplicative(exact) == result.matrix


@methods
def test_large_matrices_use_floats(method):
    upper = np.triu(np.random.default_rng(0).integers(-9, 10, (400, 400)), 1)
    result = pc.promote(pc.additive(upper - upper.T), 7, method, margin=0.5)
    array = result.matrix.to_numpy()
    weights = array.mean(axis=1)
    assert result.arithmetic == "float"
    assert weights[7] - np.delete(weights, 7).max() == pytest.approx(0.5)
    assert result.distance_squared == pytest.approx(((array - upper + upper.T) ** 2).sum())
    assert (array == -array.T).all()


def test_results_are_immutable_and_can_be_pickled():
    result = pc.promote(pc.sample("house"), "Age", "greedy")
    with pytest.raises(AttributeError):
        result.method = "optimal"
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.matrix, copy.distance_squared) == (result.matrix, result.distance_squared)
