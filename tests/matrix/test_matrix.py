import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy as sp
from draws import from_upper, matrices, saaty_rows, with_weights
from hypothesis import given

import exactpc as pc

R = sp.Rational
EXPECTED = sp.Matrix([[1, 3, R(5, 8)], [R(1, 3), 1, R(1, 10)], [R(8, 5), 10, 1]])
FLOATS = [[1, 3, 0.625], [1 / 3, 1, 0.1], [1.6, 10, 1]]


@pytest.mark.parametrize(
    "rows",
    [
        FLOATS,
        [["1", " 3 ", "0.625"], ["1 / 3", "1.0", "1e-1"], ["+1.6", "10", "2/2"]],
        ((1, 3, Decimal("0.625")), (Fraction(1, 3), 1, sp.Float(0.1)), (R(8, 5), np.int8(10), 1)),
        EXPECTED,
        np.array(FLOATS),
        np.array(FLOATS, dtype=np.float32),
        np.array([[str(cell) for cell in row] for row in EXPECTED.tolist()]),
        pd.DataFrame(FLOATS),
    ],
)
def test_every_source_gives_the_same_exact_matrix(rows):
    M = pc.multiplicative(rows)
    assert (M.kind, M.arithmetic, M.labels) == ("multiplicative", "exact", ("e1", "e2", "e3"))
    assert M.to_sympy() == EXPECTED
    assert M.to_numpy().tolist() == pc.multiplicative(rows, arithmetic="float").to_numpy().tolist() == FLOATS


def test_a_frame_gives_its_labels_and_its_rows_are_matched_by_name():
    frame = pd.DataFrame(FLOATS, index=list("abc"), columns=list("abc"))
    for source in (frame, frame.loc[list("cab")], frame.reset_index(drop=True)):
        M = pc.multiplicative(source)
        assert (M.labels, M.to_sympy()) == (("a", "b", "c"), EXPECTED)
    assert pc.multiplicative(frame, labels=[2020, 2021, 2022]).labels == ("2020", "2021", "2022")


def test_a_frame_with_mixed_columns_keeps_large_integers():
    big = 2**60 + 1
    frame = pd.DataFrame({0: [0, -big, 1], 1: [big, 0, 1], 2: [-1.0, -1.0, 0.0]})
    assert pc.additive(frame)[0, 1] == big


@pytest.mark.parametrize(
    ("value", "arithmetic"),
    [
        (0.1, "exact"),
        (2 / 7, "exact"),
        (1e-20, "exact"),
        (0.1 + 0.2, "float"),
        (math.pi, "float"),
        (sp.pi, "float"),
        (sp.sqrt(2), "float"),
    ],
)
def test_auto_is_exact_only_for_exact_numbers(value, arithmetic):
    A = pc.additive([[0, value], [-value, 0]])
    assert A.arithmetic == arithmetic
    assert float(A[0, 1]) == float(value)


def test_auto_turns_to_floats_past_two_hundred():
    assert pc.additive(np.zeros((200, 200))).arithmetic == "exact"
    assert pc.additive(np.zeros((201, 201))).arithmetic == "float"
    assert pc.additive(np.zeros((201, 201)), arithmetic="exact").arithmetic == "exact"


def test_a_float_reciprocal_of_an_exact_number_is_exact():
    for k in range(1, 1000):
        assert pc.multiplicative([[1, 1 / (k / 997)], [k / 997, 1]])[1, 0] == R(k, 997)
    assert pc.multiplicative([[1, 0.123457], [1 / 0.123457, 1]])[1, 0] == R(10**6, 123457)


def test_forced_exact_takes_a_float_as_it_prints():
    M = pc.multiplicative([[1, math.pi], [1 / math.pi, 1]], arithmetic="exact")
    assert M[0, 1] == R("3.141592653589793") == 1 / M[1, 0]
    noisy = pc.additive([[1e-17, 0.1 + 0.2], [-0.3, 0]])
    assert noisy.arithmetic == "float"


@given(saaty_rows())
def test_weights_are_geometric_means(rows):
    M, n = pc.multiplicative(rows), len(rows)
    assert [sp.expand(weight**n) for weight in M.weights()] == [math.prod(row) for row in rows]
    products = [math.prod(row) for row in rows]
    expected = [tuple(f"e{k + 1}" for k in range(n) if products[k] == p) for p in sorted(set(products), reverse=True)]
    assert M.ranking() == pc.multiplicative(rows, arithmetic="float").ranking() == tuple(expected)
    means = np.array(products, dtype=float) ** (1 / n)
    assert [float(share) for share in M.priorities()] == pytest.approx(means / means.sum())


def test_radicals_and_rational_priorities():
    M = pc.multiplicative(from_upper(4, [2, 4, 9, 1, 1, 1], "multiplicative"))
    assert M.weights()[0] == 2 ** R(3, 4) * sp.sqrt(3)
    assert pc.multiplicative([[1, 2], [0.5, 1]]).priorities() == (R(2, 3), R(1, 3))


@given(matrices())
def test_conversion_is_lossless(A):
    other = A.to_multiplicative() if A.kind == "additive" else A.to_additive()
    assert getattr(pc, other.kind)(other.to_sympy()) == other != A
    assert getattr(other, f"to_{A.kind}")() == A
    assert np.exp(A.to_additive().to_numpy()) == pytest.approx(A.to_multiplicative().to_numpy())


def test_matrices_are_immutable():
    source = np.array([[0, math.pi], [-math.pi, 0]])
    A = pc.additive(source)
    source[0, 1] = A.to_numpy()[0, 1] = A.to_sympy()[0, 1] = A.to_list()[0][1] = 5
    assert A[0, 1] == math.pi
    with pytest.raises(TypeError):
        A[0, 1] = 5
    with pytest.raises(AttributeError):
        A.labels = ("a", "b")


def test_equality_and_hash_follow_the_values():
    rows = [[1, 2], [0.5, 1]]
    same = {pc.multiplicative(rows), pc.multiplicative(rows, ["a", "b"]), pc.multiplicative(rows, arithmetic="float")}
    assert len(same) == 1
    assert pc.multiplicative([[1, 3], ["1/3", 1]]) not in same
    assert pc.multiplicative(rows) != rows


@pytest.mark.parametrize("scale", [1e-30, 1, 1e30])
def test_the_float_tolerance_is_relative(scale):
    A = pc.additive(np.array(with_weights([1, 1 + 1e-14, 1 - 1e-9, 0])) * scale, arithmetic="float")
    assert A.ranking() == (("e1", "e2"), ("e3",), ("e4",))


def test_repr_shows_how_to_build_the_matrix():
    M = pc.multiplicative([[1, "sqrt(8)"], ["2^-1.5", 1]], ["a", "b"])
    assert repr(M) == "multiplicative([[1, '2^(3/2)'], ['2^(-3/2)', 1]], labels=['a', 'b'])"


@pytest.mark.parametrize("kind", [sp.Float, mpmath.mpf])
def test_a_precise_float_is_not_cut_and_called_exact(kind):
    with mpmath.workdps(30):
        y = sp.Float("1.00000000000000000001", 30) if kind is sp.Float else kind("1.00000000000000000001")
        rows = from_upper(3, [y, -1, 1])
    assert pc.additive(rows).arithmetic == "float"
    assert pc.additive(rows, arithmetic="exact").ranking() == (("e1",), ("e3",), ("e2",))
    assert pc.additive(from_upper(2, [sp.Float("0.1", 30)]))[0, 1] == R(1, 10)


def test_other_number_types():
    weights = np.array([0.2345, 0.71234, 1.377], dtype=np.float32)
    assert pc.multiplicative(weights[:, None] / weights).ranking() == (("e3",), ("e2",), ("e1",))
    frame = pd.DataFrame({0: np.array([1, 1 / 3], dtype=np.float32), 1: [3, 1]})
    assert pc.multiplicative(frame)[1, 0] == pc.additive(from_upper(2, [sp.QQ(1, 3)]))[0, 1] == R(1, 3)
    assert np.array(pc.multiplicative(FLOATS)).tolist() == FLOATS
