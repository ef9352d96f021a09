"""Ways in which an answer by cases could differ from the function on numbers."""

import functools
import math

import pytest
import sympy as sp

import exactpc as pc

R = sp.Rational
x, u, t = sp.Symbol("x", positive=True), sp.Symbol("u"), sp.Symbol("t")
M = pc.from_upper([x, 4, 2])
KNOWN = {pc.from_upper([3, 4, 2])}


def additive(*upper):
    return pc.from_upper(upper, kind="additive")


def value_at(cases, point):
    (value,) = (value for condition, value in cases if condition.subs(point))
    return value.subs(point) if isinstance(value, sp.Expr) else value


def group(M):
    return pc.Group([M, pc.from_upper([1, 2, 3])])


def test_a_group_keeps_nothing_from_a_case():
    G = group(M)
    condition = pc.where(lambda M: M.ranking() == G.ranking(), M)
    for value in (R(1, 999), R(1, 384), R(1, 100), R(1, 2), R(4, 5), 2, 16, 20, 288, 300):
        numbers = M.subs({x: value})
        assert bool(condition.subs(x, value)) == (numbers.ranking() == group(numbers).ranking())
    with pytest.raises(pc.UndecidedError):
        G.ranking()


def test_a_result_from_outside_keeps_nothing_from_a_case():
    result = pc.equate(additive(u, 1, 0), 0, 1)
    assert len(pc.piecewise(lambda _: result.ranking(), result)) == 1
    assert len(pc.piecewise(lambda _: result.bound(), result)) > 1
    with pytest.raises(pc.UndecidedError):
        result.bound()


def test_a_truth_test_inside_the_package_splits():
    def arsi(A):
        return pc.promote(A, 0, margin=1).arsi

    cases = pc.piecewise(arsi, additive(u, 0, 0))
    assert value_at(cases, {u: 0}) == R(1, 2)
    assert all(value_at(cases, {u: point}) == arsi(additive(point, 0, 0)) for point in (-1, R(1, 2), 1, 2, 3, 5))


def test_a_boundary_joins_no_formula_that_is_undefined_on_it():
    def quotient(M):
        return 0 if pc.is_consistent(M) else pc.characteristic_polynomial(M).all_coeffs()[-1] / pc.koczkodaj_index(M)

    cases = pc.piecewise(quotient, M)
    assert [value_at(cases, {x: value}) for value in (1, 2, 4)] == [-1, 0, -1]

    def slope(A):
        return (A[0, 1] ** 2 - A[0, 2] ** 2) / (A[0, 1] - A[0, 2]) if A[0, 1] != A[0, 2] else 2 * A[0, 1]

    assert value_at(pc.piecewise(slope, additive(u, t, 0)), {u: 3, t: 3}) == 6
    assert value_at(pc.piecewise(lambda A: A[0, 1] / A[0, 1], additive(u)), {u: 0}) is sp.nan


@pytest.mark.parametrize(
    ("claim", "A", "expected"),
    [
        (lambda M: M[0, 1] / 0.58 <= R(100, 58), M, x <= 1),
        (lambda M: M[0, 1] * 0.1 * 3 <= R(3, 10), M, x <= 1),
        (lambda M: M[0, 1] <= 1 / 3, M, x <= R(1, 3)),
        (lambda A: A[0, 1] <= 0 or pc.from_upper([A[0, 1]]).ranking()[0] == ("e1",), additive(u), (u <= 0) | (u > 1)),
        (lambda M: pc.is_reciprocal([[1, M[0, 1]], [R(1, 2), 1]]), M, sp.Eq(x, 2)),
        (lambda M: pc.is_reciprocal([[M[0, 1], 2], [R(1, 2), 1]]), M, sp.Eq(x, 1)),
        (lambda M: len({M, pc.from_upper([2, 4, 2])}) == 1, M, sp.Eq(x, 2)),
        (lambda M: M in KNOWN, M, sp.Eq(x, 3)),
        (lambda A: A.weights().count(0) == 2, additive(u), sp.Eq(u, 0)),
        (lambda M: M[0, 1].is_positive and M.to_sympy().det() == 0, M, sp.Eq(x, 2)),
    ],
)
def test_comparisons_go_by_value(claim, A, expected):
    assert pc.where(claim, A) == expected


@pytest.mark.parametrize(
    ("claim", "cause"),
    [
        (lambda A: A[0, 1] <= math.sqrt(2), "rounded number"),
        (lambda A: A[0, 1] <= 0.1 * 3, "rounded number"),
        (lambda A: A[0, 1] / sp.Float(0.58) <= 1, "rounded number"),
        (lambda A: pc.from_upper([A[0, 1]]).ranking()[0] == ("e1",), "u > 0"),
        (lambda A: pc.from_weights([A[0, 1], 1]).n == 2, "u > 0"),
        (lambda A: A.to_sympy().rank() == 0, "asks SymPy for rank"),
        (lambda A: A.to_sympy().is_symmetric(), "asks SymPy for is_symmetric"),
        (lambda A: bool((A[0, 1] - 7).is_zero), "asks SymPy for is_zero"),
        (lambda A: bool(A[0, 1].equals(7)), "asks SymPy for equals"),
        (functools.cache(lambda A: A.ranking()[0] == ("e1",)), "the same each time"),
        # Only the replay on numbers sees this one, at a boundary.
        (lambda A: A[0, 1] > 3 or str(A[0, 1]) == "3", "at u = 3 the function gives True"),
    ],
)
def test_what_would_be_wrong_is_refused(claim, cause):
    with pytest.raises(pc.UndecidedError, match=cause):
        pc.where(claim, additive(u))
