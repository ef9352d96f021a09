"""Building and editing matrices, against rows that are written out in full."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy as sp

import exactpc as pc

ROWS = [[1, 3, 5], ["1/3", 1, "1/2"], ["1/5", 2, 1]]
M = pc.multiplicative(ROWS, labels=["a", "b", "c"])


@pytest.mark.parametrize(
    "values",
    [
        [3, 5, "1/2"],
        [[3, 5], [0.5]],
        [[3, 5], [Fraction(1, 2)], []],
        np.array([3, 5, 0.5]),
        np.array([3, 5, 0.5], dtype=np.float32),
        sp.Matrix([3, 5, sp.Rational(1, 2)]),
        iter([sp.Float("3", 30), "5.0", "4^(-1/2)"]),
    ],
)
def test_an_upper_triangle(values):
    built = pc.from_upper(values)
    assert (built, built.arithmetic, built.shape) == (M, "exact", (3, 3))


def test_the_mirror_is_exact_in_each_kind():
    assert pc.from_upper([0.333])[1, 0] == sp.Rational(1000, 333)
    assert pc.from_upper([sp.sqrt(2)])[1, 0] == sp.sqrt(2) / 2
    assert pc.from_upper(["log(2)+1", -0.1, 0], kind="additive").to_list()[1:] == [
        [-1 - sp.log(2), 0, 0],
        [sp.Rational(1, 10), 0, 0],
    ]
    assert pc.from_upper([np.pi]) == pc.from_upper([sp.pi]) == pc.multiplicative([[1, np.pi], [1 / np.pi, 1]])
    assert pc.from_upper([3], arithmetic="float").to_list() == [[1.0, 3.0], [1 / 3, 1.0]]


def test_pairs():
    built = pc.from_pairs({("a", "b"): 3, ("c", "a"): "1/5", ("c", "b"): 2, ("b", "c"): 0.5})
    assert (built, built.labels) == (M, M.labels)
    assert pc.from_pairs({(2, 1): 2, (0, 1): 3, (0, 2): 5}) == M
    assert pc.from_pairs([("c", "b", 2), (0, 1, 3), ("a", 2, 5)], labels=M.labels) == M
    assert pc.from_pairs({(3, 2): 2, (1, 2): 3, (1, 3): 5}, labels=[1, 2, 3]) == M
    assert pc.from_pairs({(2021, 2020): 2}).labels == ("2021", "2020")
    assert pc.from_pairs({("a", "b"): 3, ("b", "c"): 2}).missing_pairs() == (("a", "c"),)


def test_weights():
    assert pc.from_weights([6, 2, "3/2"]) == pc.multiplicative([[1, 3, 4], ["1/3", 1, "4/3"], ["1/4", "3/4", 1]])
    assert pc.from_weights([1, 0, 5], kind="additive") == pc.additive([[0, 1, -4], [-1, 0, -5], [4, 5, 0]])
    assert pc.from_weights(M.weights()).weights() == M.weights()
    assert pc.from_weights({"x": 1, "y": 3}, labels=["y", "x"]).to_list()[0] == [1, 3]
    assert pc.from_weights(pd.Series({"x": 1, "y": 3})).ranking() == (("y",), ("x",))
    floats = pc.from_weights(pc.eigenvector(M))
    assert floats.arithmetic == "float"
    assert floats.priorities() == pytest.approx(pc.eigenvector(M))


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize("kind", ["additive", "multiplicative"])
def test_editing(kind, arithmetic):
    def upper(*values):
        return pc.from_upper(values, kind=kind, arithmetic=arithmetic)

    A = upper(2, 4, 8, 2, None, 4)
    assert np.array_equal(A.transposed().to_numpy(), A.to_numpy().T, equal_nan=True)
    assert A.with_entry(0, 1, "1/4") == upper(0.25, 4, 8, 2, None, 4)
    assert A.with_entry("e2", "e4", 8) == upper(2, 4, 8, 2, 8, 4)
    assert A.with_entry(3, 0, None) == upper(2, 4, None, 2, None, 4)
    assert A.without("e2") == upper(4, 8, 4)
    assert A.without(0) == upper(2, None, 4)
    assert A.without(0, "e2").labels == ("e3", "e4")
    assert pc.consistency_index(A.without(3)) >= 0  # nothing is missing any more
    assert A.with_entry(0, 1, 7).arithmetic == A.without(0).arithmetic == A.transposed().arithmetic == arithmetic
    assert upper(2, 4, 8, 2, None, 4) == A


def test_editing_a_promoted_matrix():
    P = pc.promote(pc.sample("leader"), 1).matrix
    assert P.transposed().to_sympy() == P.to_sympy().T
    assert P.without(0).to_sympy() == P.to_sympy()[1:, 1:]
    assert P.with_entry(0, 1, None).with_entry(0, 1, P[0, 1]) == P
    assert pc.multiplicative(P.to_pandas(exact=True)) == P
    assert P.with_entry(0, 1, np.pi).arithmetic == "float"


def test_building_and_editing_inside_a_proof():
    def claim(A):
        upper = [A[0, 1], A[0, 2], A[1, 2]]
        return (
            pc.from_upper(upper, kind="additive") == A
            and pc.from_pairs({(1, 0): A[1, 0], (0, 2): A[0, 2], (1, 2): A[1, 2]}, kind="additive") == A
            and pc.from_weights(A.weights(), kind="additive").weights() == A.weights()
            and A.transposed()[0, 1] == A[1, 0]
            and A.without(1)[0, 1] == A[0, 2]
            and pc.is_consistent(A.with_entry(0, 2, A[0, 1] + A[1, 2]))
        )

    assert pc.prove(claim, 3).status == "proved"
    assert pc.prove(lambda A: A.with_entry(0, 1, 5) == A, 3).status == "refuted"


def test_nan_is_a_missing_pair():
    gaps = pc.sample("gaps")
    frame = gaps.to_pandas()
    for rows in (gaps.to_numpy(), gaps.to_numpy().tolist(), gaps.to_sympy(), frame, frame.convert_dtypes()):
        assert pc.multiplicative(rows) == gaps
    assert pc.multiplicative(frame).labels == gaps.labels
    assert pc.multiplicative(frame, arithmetic="float").missing_pairs() == gaps.missing_pairs()


@pytest.mark.parametrize("name", ["house", "gaps"])
def test_a_rounded_table(name):
    sample = pc.sample(name)
    table = sample.to_pandas().round(3)
    with pytest.raises(pc.MatrixError, match="rounded=True"):
        pc.multiplicative(table)
    with pytest.warns(pc.ReadingWarning, match="rounded reciprocals"):
        built = pc.multiplicative(table, rounded=True)
    assert (built, built.labels) == (sample, sample.labels)
    assert built.notes


def test_a_wrong_mirror_is_no_rounding():
    with pytest.raises(pc.MatrixError, match="not reciprocal"):
        pc.multiplicative([[1, 3], [0.25, 1]], rounded=True)


def test_an_enclosure_as_a_float():
    expected = np.linalg.eigvals(M.to_numpy()).real.max()
    for matrix in (M, pc.multiplicative(ROWS, arithmetic="float")):
        assert float(pc.principal_eigenvalue(matrix)) == pytest.approx(expected, rel=1e-13)


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: pc.from_upper([1, 2]), "2 alternatives need 1, and 3 need 3"),
        (lambda: pc.from_upper([]), "No upper triangle has 0"),
        (lambda: pc.from_upper("123"), "as a list"),
        (lambda: pc.from_upper([[1], [2, 3]]), "Row 1 has 1"),
        (lambda: pc.from_upper(ROWS), "Row 2 has 3"),
        (lambda: pc.from_upper([[1, 2], 3]), "row 2"),
        (lambda: pc.from_upper([1, 0, 2]), "row 'e1', column 'e3', 0 is not positive"),
        (lambda: pc.from_upper(["1)*(2"]), "not a number"),
        (lambda: pc.from_upper([True]), "not a number"),
        (lambda: pc.from_upper([1, None, None]), "never compared"),
        (lambda: pc.from_upper([1], kind="ratio"), "Unknown kind"),
        (lambda: pc.from_pairs({}), "at least 2"),
        (lambda: pc.from_pairs({"ab": 2}), "not two alternatives"),
        (lambda: pc.from_pairs({("a", "b"): 2, ("b", "a"): 2}), "not reciprocal"),
        (lambda: pc.from_pairs({("a", "b"): 2, ("a", "a"): 2}), "diagonal"),
        (lambda: pc.from_pairs([("a", "b", 2), ("a", "b", 3)]), "given twice"),
        (lambda: pc.from_pairs({("b", "a"): -2}, labels=["a", "b"]), "row 'b', column 'a', -2 is not positive"),
        (lambda: pc.from_pairs({("a", "z"): 2}, labels=["a", "b"]), "no alternative 'z'"),
        (lambda: pc.from_weights([1, 0]), "weight of 'e2', 0, is not positive"),
        (lambda: pc.from_weights([1, None]), "weight of 'e2' is missing"),
        (lambda: pc.from_weights([1]), "at least 2"),
        (lambda: M.with_entry(0, 0, 1), "two different"),
        (lambda: M.with_entry("b", "a", "x"), "row 'b', column 'a', 'x' is not a number"),
        (lambda: M.without(0, 1), "at least 2"),
        (lambda: M.with_entry(0, 2, None).without(1), "never compared"),
    ],
)
def test_refusals_name_the_cause(build, cause):
    with pytest.raises(pc.ExactPCError, match=cause):
        build()


def test_building_and_editing_with_symbols():
    x, y = sp.symbols("x y")
    S = pc.from_upper([x, 5, 1 / y])
    assert S.to_sympy() == sp.Matrix([[1, x, 5], [1 / x, 1, 1 / y], [sp.Rational(1, 5), y, 1]])
    assert pc.from_pairs({(0, 1): x, (2, 0): "1/5", (2, 1): y}) == S
    assert pc.from_weights([x, y, 2]).to_list()[0] == [1, x / y, x / 2]
    assert pc.from_weights([x, y, 0.5], kind="additive").to_list()[0] == [0, x - y, x - sp.Rational(1, 2)]
    assert pc.from_weights([sp.pi, 1], arithmetic="symbolic")[0, 1] == sp.pi
    assert S.transposed().to_sympy() == S.to_sympy().T
    assert M.with_entry(0, 1, x).with_entry(2, 1, y) == S
    assert S.with_entry(0, 1, 3).with_entry(2, 1, 2) == M
    assert S.without(2).symbols == (x,)
    assert S.without(1) == M.without(1)
    assert pc.multiplicative(S.to_pandas()) == S
    assert pc.from_upper([x, None, y]).missing_pairs() == (("e1", "e3"),)
