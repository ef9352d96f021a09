import oracles
import pytest
import sympy as sp
from draws import additive_rows, matrices, with_pair
from hypothesis import given
from hypothesis import strategies as st

import exactpc as pc

routes = pytest.mark.parametrize("route", ["closed-form", "gram-schmidt"])


def logs(A):
    return A.to_additive().to_sympy()


@routes
@given(case=with_pair(matrices()))
def test_theorem_9(route, case):
    A, i, j = case
    tied = pc.equate(A, i, j, route)
    before, after = oracles.row_means(logs(A)), oracles.row_means(logs(tied))
    assert all(after[k] == before[k] for k in range(A.n) if k not in (i, j))
    assert after[i] == after[j] == (before[i] + before[j]) / 2
    assert list(tied.to_additive().weights()) == after


@given(with_pair(additive_rows(5)))
def test_the_residual_is_orthogonal_to_the_tie_space(case):
    rows, i, j = case
    residual = sp.Matrix(rows) - pc.equate(pc.additive(rows), i, j).to_sympy()
    P = pc.permutation_matrix(len(rows), i, j)
    assert [oracles.product(residual, P * B * P) for B in pc.tie_basis(len(rows))].count(0) == pc.TieSpace(
        len(rows)
    ).dimension


@given(with_pair(matrices()))
def test_both_routes_and_both_orders_give_the_projection(case):
    A, i, j = case
    tied = pc.equate(A, i, j)
    assert tied == pc.equate(A, j, i) == pc.equate(A, i, j, "gram-schmidt") == pc.equate(A, j, i, "gram-schmidt")
    assert logs(tied) == oracles.equate(logs(A), i, j)
    assert (tied.kind, tied.labels, tied.arithmetic) == (A.kind, A.labels, "exact")


@routes
@given(case=with_pair(matrices()))
def test_idempotent_and_keeps_triads(route, case):
    A, i, j = case
    tied = pc.equate(A, i, j, route)
    assert pc.equate(tied, i, j, route) == tied
    assert oracles.triads(logs(tied)) == oracles.triads(logs(A))


@routes
@given(case=with_pair(matrices()), data=st.data())
def test_commutes_with_relabelling(route, case, data):
    A, i, j = case
    order, pair = data.draw(st.permutations(A.labels)), (A.labels[i], A.labels[j])
    assert pc.equate(A.reordered(order), *pair, route) == pc.equate(A, *pair, route).reordered(order)


@routes
@given(case=with_pair(matrices()))
def test_float_agrees_with_exact(route, case):
    A, i, j = case
    rounded = pc.equate(getattr(pc, A.kind)(A, arithmetic="float"), i, j, route)
    exact = pc.equate(A, i, j)
    assert rounded.arithmetic == "float"
    assert rounded.to_numpy() == pytest.approx(exact.to_numpy(), abs=1e-11)
    assert rounded.ranking() == exact.ranking()


def test_the_routes_do_not_call_each_other(monkeypatch):
    A = pc.sample("paper")
    expected = oracles.equate(A.to_sympy(), 1, 3)
    with monkeypatch.context() as patch:
        patch.setattr("exactpc.manipulation.kernels.equalised", None)
        assert pc.equate(A, 1, 3, "gram-schmidt").to_sympy() == expected
    monkeypatch.setattr("exactpc.manipulation.equating.project", None)
    assert pc.equate(A, 1, 3).to_sympy() == expected


def test_a_long_chain_of_changes():
    A = pc.sample("paper")
    for k in range(1500):
        A = pc.equate(A, k % 3, 3)
    assert abs(A.to_numpy()).max() < 1e-100


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_a_nudge_multiplies_one_ratio(arithmetic):
    M = pc.multiplicative([[1, 3, 5], ["1/3", 1, 7], ["1/5", "1/7", 1]], arithmetic=arithmetic)
    nudged = pc.nudge(M, 1, 0, 6).to_numpy()
    assert [nudged[0, 1], nudged[1, 0]] == pytest.approx([0.5, 2])
    assert [nudged[0, 2], nudged[1, 2]] == [5, 7]
