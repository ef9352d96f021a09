import math
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from draws import from_upper

import exactpc as pc

A = pc.sample("paper")
M = pc.sample("leader")


@pytest.mark.parametrize("arithmetic", ["auto", "exact", "float"])
@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (0, "not positive"),
        (-3, "not positive"),
        ("-1/3", "not positive"),
        (math.nan, "not a finite number"),
        (math.inf, "not a finite number"),
        (sp.oo, "not a finite number"),
        (sp.nan, "not a number"),
        ("NaN", "not a number"),
        ("7x", "not a number"),
        ("1_0", "not a number"),
        ("3-1", "not a number"),
        ("1/2/2024", "not a number"),
        ("1 1/2", "not a number"),
        ("__import__('os').getcwd()", "not a number"),
        (True, "not a number"),
        (2j, "not a number"),
        ([3], "not a number"),
        (sp.Symbol("x"), "not a number"),
        (sp.I, "not a number"),
        ("1/0", "divides by zero"),
        ("1e999999999", "digits"),
        ("1e-999999", "digits"),
        pytest.param("9" * 5000, "digits", id="long text"),
        pytest.param(10**5000, "digits", id="long integer"),
        ("9^(9^(9^9))", "digits"),
        ("exp(1e300)", "digits"),
        pytest.param("(" * 900 + "2^2" + ")" * 900, "deep", id="nested"),
        (5, "not reciprocal"),
    ],
)
def test_a_bad_cell_is_named(cell, cause, arithmetic):
    with pytest.raises(pc.ExactPCError, match=cause) as error:
        pc.multiplicative([[1, cell], ["1/3", 1]], ["Cost", "Range"], arithmetic)
    assert "row 'Cost', column 'Range'" in str(error.value)
    assert len(str(error.value)) < 400


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: pc.additive([[0, 1], [-1]]), pc.MatrixError, "not square.*row 2 has length 1"),
        (lambda: pc.additive(np.zeros((2, 3))), pc.MatrixError, "not square"),
        (lambda: pc.additive(sp.zeros(3, 2)), pc.MatrixError, "not square"),
        (lambda: pc.additive(np.zeros(4)), pc.MatrixError, "1 dimensions"),
        (lambda: pc.additive([]), pc.MatrixError, "at least 2"),
        (lambda: pc.additive([[0]]), pc.MatrixError, "at least 2"),
        (lambda: pc.additive("0 1; -1 0"), pc.MatrixError, "not a list"),
        (lambda: pc.additive([0, 1]), pc.MatrixError, "Row 1 is 0"),
        (lambda: pc.additive([[1, 2], [0.5, 1]]), pc.MatrixError, "diagonal must be 0"),
        (lambda: pc.additive([[0, 2], [2, 0]]), pc.MatrixError, "is 2, but row 'e2', column 'e1' is 2"),
        (lambda: pc.multiplicative([[1, 3], [0.33, 1]]), pc.MatrixError, "1/3 for 0.33"),
        (lambda: pc.additive([[0, sp.pi], [-sp.pi, 0]], arithmetic="exact"), pc.MatrixError, "no exact form"),
        (lambda: pc.additive([[0, "1e-400"], ["-1e-400", 0]], arithmetic="float"), pc.LimitError, "too small"),
        (lambda: pc.additive(np.array([[0, 1e200], [-1e200, 0]]), arithmetic="float"), pc.LimitError, "too large"),
        (lambda: pc.additive(from_upper(2, [10**400])).to_numpy(), pc.LimitError, "range of floats"),
        (
            lambda: pc.additive(from_upper(2, [999]), arithmetic="float").to_multiplicative().to_numpy(),
            pc.LimitError,
            "range of floats",
        ),
        (
            lambda: pc.additive(from_upper(7, [Fraction(1, 10**3900 + k) for k in range(21)])),
            pc.LimitError,
            "common denominator",
        ),
        (lambda: pc.additive([[0] * 6000] * 6000), pc.LimitError, "limit is 5,000"),
        (lambda: pc.additive([[0] * 1001] * 1001, arithmetic="exact"), pc.LimitError, "1,000"),
        (lambda: pc.additive(A, arithmetic="double"), pc.ArgumentError, "'auto', 'exact', 'float'"),
        (lambda: pc.additive(M), pc.ArgumentError, "to_additive"),
        (lambda: A.with_labels(["a", "b", "a", "c"]), pc.AlternativeError, "'a' is repeated"),
        (lambda: A.with_labels(["a", "b"]), pc.AlternativeError, "2 labels for 4"),
        (lambda: A.with_labels(["a", " ", "b", "c"]), pc.AlternativeError, "Label 2 is empty"),
        (lambda: A.with_labels("abcd"), pc.AlternativeError, "list of 4 names"),
        (lambda: A.with_labels(set("abcd")), pc.AlternativeError, "list of 4 names"),
        (lambda: A.reordered([0, 1, 1, 2]), pc.AlternativeError, "once"),
        (
            lambda: pc.additive(pd.DataFrame(np.zeros((2, 2)), list("ab"), list("ac"))),
            pc.AlternativeError,
            "'b' where the columns have 'c'",
        ),
        (lambda: A[0], pc.AlternativeError, "row and column"),
        (lambda: pc.promote(M, "charisme"), pc.AlternativeError, "Did you mean 'Charisma'"),
        (lambda: pc.promote(A, 4), pc.AlternativeError, "from 0 to 3"),
        (lambda: pc.promote(A, -1), pc.AlternativeError, "no alternative -1"),
        (lambda: pc.promote(A, True), pc.AlternativeError, "no alternative True"),
        (lambda: pc.promote(A, 0, "best"), pc.ArgumentError, "Unknown method 'best'"),
        (lambda: pc.promote([[0, 1], [-1, 0]], 0), pc.ArgumentError, "exactpc.additive"),
        (lambda: pc.promote(A, 0, margin=-1), pc.ArgumentError, "margin -1.*at least 0"),
        (lambda: pc.promote(M, 0, margin=0.05), pc.ArgumentError, "at least 1, as it is a ratio"),
        (lambda: pc.promote(A, 0, margin=math.nan), pc.ArgumentError, "not a finite number"),
        (lambda: pc.promote(A, 0, margin=sp.pi), pc.ArgumentError, "no exact form"),
        (lambda: pc.promote(pc.additive(A, arithmetic="float"), 3, margin=1e-15), pc.ArgumentError, "from a tie"),
        (lambda: pc.equate(A, "e2", 1), pc.AlternativeError, "Both alternatives are 'e2'"),
        (lambda: pc.equate(pc.additive(np.zeros((300, 300))), 0, 1, "gram-schmidt"), pc.LimitError, "closed-form"),
        (lambda: pc.nudge(A, 0, 1, 0), pc.ArgumentError, "above 0"),
        (lambda: pc.rsi(A, 0), pc.ArgumentError, "two alternatives"),
        (lambda: pc.rsi(A, 1, 1), pc.AlternativeError, "two different"),
        (lambda: pc.arsi(M, bound=1), pc.ArgumentError, "above 1"),
        (lambda: pc.consistency_index(M, 0), pc.ArgumentError, "at least 1"),
        (lambda: pc.consistency_index(M, 10**9), pc.LimitError, "precision"),
        (lambda: pc.frobenius_distance(A, pc.sample("house")), pc.MatrixError, "4 and 8"),
        (lambda: pc.frobenius_distance(A, A.reordered([1, 0, 2, 3])), pc.AlternativeError, "different orders"),
        (lambda: pc.tie_basis(1), pc.ArgumentError, "at least 2"),
        (lambda: pc.tie_basis(4.0), pc.ArgumentError, "whole number"),
        (lambda: pc.orthogonal_basis(10**6), pc.LimitError, "too large to build"),
        (lambda: pc.TieSpace(4).inner_product(0, 5), pc.ArgumentError, "numbered from 0"),
        (lambda: pc.TieSpace(3).project(A), pc.MatrixError, r"TieSpace\(4\)"),
        (lambda: pc.sample("../errors"), pc.ArgumentError, "Unknown sample"),
        (lambda: pc.read(3), pc.ArgumentError, "path of a file"),
    ],
)
def test_errors_name_the_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()
    assert issubclass(error, pc.ExactPCError)


@pytest.mark.parametrize("first", [1, 1.5])
@pytest.mark.parametrize("cell", [True, np.complex128(1 + 2j), 1j, Fraction(1, 10**400), np.array([1.0])], ids=range(5))
def test_a_bad_cell_late_in_a_list_of_floats(first, cell):
    rows = from_upper(3, [first, 2, 1])
    rows = [[x if isinstance(x, float) else int(x) for x in row] for row in rows]
    rows[1][2] = cell
    with pytest.raises(pc.ExactPCError, match="In row 'e2', column 'e3'"):
        pc.additive(rows, arithmetic="float")


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: pc.audit("house"), r"exactpc.read\(path\)"),
        (lambda: pc.arsi(pc.promote(pc.sample("paper"), 3)), r"Pass its \.matrix"),
        (lambda: pc.promote(pc.additive([[0, 1], [-1, 0]], [2020, 2021]), 2021), "for the label, write '2021'"),
        (lambda: pc.promote(pc.sample("gaps"), "c", "greedy"), 'Or use method="optimal"'),
    ],
)
def test_errors_give_advice_that_fits(call, advice):
    with pytest.raises(pc.ExactPCError, match=advice):
        call()


def test_gaps_in_a_data_frame_are_nan_or_none():
    frame = pytest.importorskip("pandas").DataFrame([[1, 2, None], [0.5, 1, 3], [None, 1 / 3, 1]])
    assert pc.multiplicative(frame).missing_pairs() == (("e1", "e3"),)
    assert pc.multiplicative(frame.astype(object).where(frame.notna(), None)).missing_pairs() == (("e1", "e3"),)
