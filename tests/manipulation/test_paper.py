"""Every figure that the paper prints, typed from arXiv:2403.14885."""

import pytest
import sympy as sp

import exactpc as pc


def matrix(text):
    return sp.Matrix([[sp.Rational(cell) for cell in row.split()] for row in text.split(";")])


def vector(text):
    return tuple(matrix(text))


B = [
    matrix("0 0 0 0; 0 0 0 0; 0 0 0 1; 0 0 -1 0"),
    matrix("0 1 0 0; -1 0 0 2; 0 0 0 0; 0 -2 0 0"),
    matrix("0 0 1 0; 0 0 0 1; -1 0 0 0; 0 -1 0 0"),
    matrix("0 0 0 1; 0 0 0 1; 0 0 0 0; -1 -1 0 0"),
    matrix("0 0 0 0; 0 0 1 -1; 0 -1 0 0; 0 1 0 0"),
]
H = [
    B[0],
    B[1],
    matrix("0 -2/5 1 0; 2/5 0 0 1/5; -1 0 0 0; 0 -1/5 0 0"),
    matrix("0 -1/3 -1/6 1; 1/3 0 0 1/6; 1/6 0 0 0; -1 -1/6 0 0"),
    matrix("0 2/7 1/7 1/7; -2/7 0 1 -1/7; -1/7 -1 0 0; -1/7 1/7 0 0"),
]
A = {
    1: matrix("0 1 2 9; -1 0 1 8; -2 -1 0 7; -9 -8 -7 0"),
    2: matrix("0 9 2 1; -9 0 -7 -8; -2 7 0 -1; -1 8 1 0"),
    3: matrix("0 0 -2.5 -3.5; 0 0 -2.5 -3.5; 2.5 2.5 0 -1; 3.5 3.5 1 0"),
    4: matrix("0 -3.5 -2.5 0; 3.5 0 1 3.5; 2.5 -1 0 2.5; 0 -3.5 -2.5 0"),
    5: matrix("0 -3.5 -2.5 0; 3.5 0 1 3.5; 2.5 -1 0 2.5; 0 -3.5 -2.5 0"),
    6: matrix("0 0 -0.75 1.75; 0 0 -0.75 1.75; 0.75 0.75 0 2.5; -1.75 -1.75 -2.5 0"),
    7: matrix("0 -1.75 -2.5 -1.75; 1.75 0 -0.75 0; 2.5 0.75 0 0.75; 1.75 0 -0.75 0"),
    8: matrix("0 0.75 2.5 0.75; -0.75 0 1.75 0; -2.5 -1.75 0 -1.75; -0.75 0 1.75 0"),
    9: matrix("0 0 2.125 0.375; 0 0 2.125 0.375; -2.125 -2.125 0 -1.75; -0.375 -0.375 1.75 0"),
    10: matrix("0 -1.75 -2.125 -2.125; 1.75 0 -0.375 -0.375; 2.125 0.375 0 0; 2.125 0.375 0 0"),
}
P = [
    matrix("1 0 0 0; 0 0 0 1; 0 0 1 0; 0 1 0 0"),
    matrix("0 0 0 1; 0 1 0 0; 0 0 1 0; 1 0 0 0"),
    matrix("0 0 1 0; 0 0 0 1; 1 0 0 0; 0 1 0 0"),
]


def test_bases():
    assert list(pc.tie_basis(4)) == B
    assert list(pc.orthogonal_basis(4)) == H


def test_inner_products():
    space = pc.TieSpace(4)
    printed = {2: "0", 3: "0 4", 4: "0 4 2/5", 5: "0 -4 -2/5 -1/3"}
    for k, products in printed.items():
        assert tuple(space.inner_product(h, k - 1) for h in range(k - 1)) == vector(products)
    assert space.squared_norms()[1:4] == vector("10 12/5 7/3")


def test_the_sample_is_the_example():
    assert pc.sample("paper").to_sympy() == A[1]
    assert pc.sample("paper").weights() == (3, 2, 1, -6)


@pytest.mark.parametrize("rival", range(3))
def test_each_greedy_iteration(rival):
    before, permuted, projected, after = (A[3 * rival + k] for k in range(1, 5))
    swap = pc.permutation_matrix(4, rival, 3)
    assert swap == P[rival]
    assert swap * before * swap == permuted
    assert pc.TieSpace(4).project(pc.additive(permuted)).to_sympy() == projected
    for method in ("closed-form", "gram-schmidt"):
        assert pc.equate(pc.additive(before), rival, 3, method).to_sympy() == after


def test_greedy():
    result = pc.promote(pc.additive(A[1]), 3, "greedy")
    assert [step.rival for step in result.steps] == ["e1", "e2", "e3"]
    assert [step.matrix.to_sympy() for step in result.steps] == [A[4], A[7], A[10]]
    assert [step.weights for step in result.steps] == [
        vector("-1.5 2 1 -1.5"),
        vector("-1.5 0.25 1 0.25"),
        vector("-1.5 0.25 0.625 0.625"),
    ]
    assert result.matrix.ranking() == (("e3", "e4"), ("e2",), ("e1",))


def test_the_nudge():
    winning = pc.nudge(pc.additive(A[10]), "e4", "e3", "0.1")
    assert winning.to_sympy() - A[10] == -B[0] / 10
    assert winning.weights() == vector("-1.5 0.25 0.6 0.65")
    assert pc.promote(pc.additive(A[1]), 3, "greedy", margin="0.05").weights == winning.weights()


def test_bubble():
    result = pc.promote(pc.additive(A[1]), 3, "bubble")
    printed = "0 1.625 3.875 0; -1.625 0 2.25 -1.625; -3.875 -2.25 0 -3.875; 0 1.625 3.875 0"
    assert result.matrix.to_sympy() == matrix(printed)
    assert result.weights == vector("1.375 -0.25 -2.5 1.375")
