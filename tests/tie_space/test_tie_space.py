from itertools import permutations

import oracles
import pytest
import sympy as sp
from draws import additive_rows
from hypothesis import given

import exactpc as pc


@pytest.mark.parametrize("n", range(2, 8))
def test_the_basis_spans_the_tie_space(n):
    basis = pc.tie_basis(n)
    assert len(basis) == pc.TieSpace(n).dimension == (n * n - n - 2) // 2
    assert all(sp.zeros(n) == B.T + B and sum(B.row(0)) == sum(B.row(1)) for B in basis)
    assert sp.Matrix([list(B) for B in basis]).rank() == len(basis)


@pytest.mark.parametrize("n", range(2, 8))
def test_sparse_gram_schmidt_matches_the_dense_one(n):
    assert list(pc.orthogonal_basis(n)) == oracles.gram_schmidt(pc.tie_basis(n))


def test_squared_norms_follow_the_closed_form():
    n = 40
    expected = [2] * ((n - 2) * (n - 3) // 2) + [10] + [sp.Rational(2 * (k + 1), k) for k in range(5, 2 * n)]
    assert list(pc.TieSpace(n).squared_norms()) == expected


@given(additive_rows(5))
def test_coefficients_build_the_projection(rows):
    n, A = len(rows), sp.Matrix(rows)
    space, orthogonal = pc.TieSpace(n), pc.orthogonal_basis(n)
    coefficients = space.coefficients(pc.additive(rows))
    assert list(coefficients) == [oracles.product(A, H) / oracles.product(H, H) for H in orthogonal]
    combination = sum((c * H for c, H in zip(coefficients, orthogonal, strict=True)), sp.zeros(n))
    assert combination == oracles.equate(A, 0, 1) == space.project(pc.additive(rows)).to_sympy()


@pytest.mark.parametrize("n", range(2, 6))
def test_permutations_are_involutions_that_bring_the_pair_forward(n):
    for i, j in permutations(range(n), 2):
        P = pc.permutation_matrix(n, i, j)
        assert P * P == P * P.T == sp.eye(n)
        assert set((P * sp.Matrix(range(n)))[:2]) == {i, j}


def test_changing_a_returned_matrix_changes_nothing_else():
    pc.orthogonal_basis(3)[0][0, 1] = 99
    assert pc.orthogonal_basis(3)[0][0, 1] == 1
