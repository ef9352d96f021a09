"""Computing with symbols and then substituting equals substituting and then computing."""

from itertools import combinations

import oracles
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import exactpc as pc

x, y = sp.symbols("x y")
HALF = sp.Rational(1, 2)
CELLS = {
    "additive": [x, y, -x, 2 * x + 1, x * y - 3, (x + y) ** 2, 1 / (x**2 + 1), x / (x**2 + 1), 0, 2, HALF],
    "multiplicative": [x, 1 / y, x + 1, 2 * x + 1, (x + y) ** 2 / 6, x**2 + x, sp.sqrt(x * y), 1 + 1 / x, 1, 3, HALF],
}


@st.composite
def families(draw, missing=False):
    """A matrix, a point, and the matrix that SymPy's own substitution gives there."""
    kind, n = draw(st.sampled_from(list(CELLS))), draw(st.integers(3, 4))
    upper = [x, *(sp.S(draw(st.sampled_from(CELLS[kind]))) for _ in range(n * (n - 1) // 2 - 1))]
    if missing:
        upper[1] = None
    tops = st.integers(-4 if kind == "additive" else 1, 6)
    point = {symbol: sp.Rational(draw(tops), draw(st.integers(1, 3))) for symbol in (x, y)}
    instance = pc.from_upper([cell if cell is None else cell.subs(point) for cell in upper], kind=kind)
    assert instance.arithmetic == "exact"
    return pc.from_upper(upper, kind=kind), point, instance


def agree(formulas, point, values):
    return all(abs(f.evalf(40, subs=point) - v.evalf(40)) < 1e-30 for f, v in zip(formulas, values, strict=True))


@given(families())
def test_matrices_commute(family):
    A, point, instance = family
    assert (A.subs(point), A.subs(point).arithmetic) == (instance, "exact")
    for change in (
        lambda A: pc.equate(A, 2, 0),
        lambda A: pc.equate(A, 2, 0, "gram-schmidt"),
        lambda A: pc.nudge(A, 1, 2, "3/2"),
        lambda A: A.transposed().without(1).to_additive(),
        lambda A: A.with_entry(0, 2, 7).to_multiplicative(),
    ):
        assert change(A).subs(point) == change(instance)


@settings(max_examples=20)
@given(families())
def test_formulas_commute(family):
    A, point, instance = family

    def values(A):
        tied = pc.equate(A, 0, 1)
        measures = [pc.frobenius_norm(A), pc.frobenius_distance(A, tied), pc.frobenius_product(tied, A)]
        measures += [pc.geometric_consistency_index(A), *[pc.relative_error(A)] * (instance != instance.transposed())]
        return [*A.weights(), *A.priorities(), *pc.TieSpace(A.n).coefficients(A), *tied.to_sympy(), *measures]

    assert agree(values(A), point, values(instance))


@settings(max_examples=15)
@given(families(missing=True))
def test_missing_pairs_commute(family):
    A, point, instance = family
    assert pc.complete(A).subs(point) == pc.complete(instance)
    assert pc.equate(A, 0, 2).subs(point) == pc.equate(instance, 0, 2)
    assert agree(A.weights(), point, instance.weights())


@given(families(), st.sampled_from(["optimal", "greedy", "bubble"]))
def test_whatever_is_decided_holds_at_every_point(family, method):
    A, point, instance = family
    for question in (pc.Matrix.ranking, pc.is_consistent, lambda A: pc.promote(A, 0, method).matrix.subs(point)):
        try:
            answer = question(A)
        except pc.UndecidedError:
            continue
        assert answer == question(instance)


@pytest.mark.parametrize("n", [2, 3, 4, 5])
def test_the_generic_matrix_against_sympys_own(n):
    A = pc.generic(n)
    plain = A.to_sympy()
    assert [symbol.name for symbol in A.symbols] == [f"a{i}{j}" for i, j in combinations(range(1, n + 1), 2)]
    assert list(A.weights()) == [sp.expand(mean) for mean in oracles.row_means(plain)]
    for method in ("closed-form", "gram-schmidt"):
        assert pc.equate(A, n - 1, 0, method).to_sympy() == oracles.equate(plain, n - 1, 0)
    H = oracles.gram_schmidt(pc.tie_basis(n))
    coefficients = [sp.expand(oracles.product(plain, h) / oracles.product(h, h)) for h in H]
    assert list(pc.TieSpace(n).coefficients(A)) == coefficients
    distance = pc.frobenius_distance(A, pc.equate(A, 0, 1))
    assert sp.expand(distance**2) == oracles.distance_squared(plain, oracles.equate(plain, 0, 1))


def test_results_are_in_the_form_that_a_person_writes():
    a, b, c = pc.generic(3).symbols
    assert pc.geometric_consistency_index(pc.generic(3)) == (a - b + c) ** 2 / 3
    assert pc.frobenius_norm(pc.generic(3)) == sp.sqrt(2 * a**2 + 2 * b**2 + 2 * c**2)
    assert pc.from_upper([x]).priorities() == (x / (x + 1), 1 / (x + 1))
    assert pc.from_upper([x**2 + 2 * x + 1]).weights() == (x + 1, 1 / (x + 1))
    assert pc.complete(pc.from_upper([x, None, y + 1]))[0, 2] == x * (y + 1)
    assert pc.from_upper([1 / (x + 1), x / (x + 1), 0], kind="additive").weights()[0] == sp.Rational(1, 3)
    assert pc.relative_error(pc.from_upper([x, x, x], kind="additive")) == sp.Rational(1, 9)
    assert pc.from_upper([2**x])[0, 1] == 2**x


@pytest.mark.parametrize("method", ["optimal", "greedy", "bubble"])
def test_a_promotion_whose_signs_are_settled(method):
    t = sp.Symbol("t", positive=True)
    paper = pc.sample("paper")
    result = pc.promote(pc.additive(paper.to_sympy() * t), "e4", method)
    assert result.matrix.to_sympy() == pc.promote(paper, "e4", method).matrix.to_sympy() * t
    assert result.distance == pc.promote(paper, "e4", method).distance * t
    assert pc.rsi(result.original) == sp.Rational(2, 9)


def test_amounts_may_be_symbols():
    t = sp.Symbol("t", positive=True)
    A = pc.from_upper([0, 0, 0], kind="additive")
    result = pc.promote(A, 0, margin=t)
    assert result.weights == (2 * t / 3, -t / 3, -t / 3)
    assert pc.check_optimality(A, result.matrix, 0, result.certificate, margin=t)
    assert not pc.check_optimality(A, result.matrix, 0, result.certificate, margin=2 * t)
    assert pc.promote(A.to_multiplicative(), 0, margin=1 + t).matrix[0, 1] == 1 + t
    assert pc.nudge(pc.sample("leader"), 0, 1, x)[0, 1] == 4 * x
    assert pc.rsi(pc.sample("paper"), "e1", "e4", bound=t) == 18 / t
    with pytest.raises(pc.UndecidedError, match="x < 0"):
        pc.promote(A, 0, margin=x)
    with pytest.raises(pc.ArgumentError, match="too small"):
        pc.nudge(A, 0, 1, -t)


def test_an_open_sign_is_named():
    M = pc.from_upper([x, 4, 2])
    for question in (M.ranking, lambda: pc.promote(M, "e2"), lambda: pc.rsi(M)):
        with pytest.raises(pc.UndecidedError, match=r"2\*x\^2 [<>] 1.*piecewise"):
            question()
    with pytest.raises(pc.UndecidedError, match=r"a12 \+ a23 = a13"):
        pc.is_consistent(pc.generic(3))
    assert not pc.is_consistent(pc.from_upper([x, 1, 1, 1, 1, 2]))
    assert pc.is_consistent(pc.from_weights([x, y, x + y]))


@pytest.mark.parametrize(
    "call",
    [
        pc.audit,
        pc.consistency_index,
        pc.consistency_ratio,
        pc.eigenvector,
        pc.principal_eigenvalue,
        pc.column_means,
        pc.Matrix.to_numpy,
        lambda M: pc.promote(M, 0, "fewest"),
        lambda M: pc.promote(M, 0, within=9),
        lambda M: pc.equate(M, 0, 1, ranking="eigenvector"),
        lambda M: pc.complete(M.with_entry(0, 2, None), "eigenvalue"),
        lambda M: pc.frobenius_distance(M, pc.from_upper([1, 2, 3], arithmetic="float")),
    ],
)
def test_what_needs_numbers_says_so(call):
    with pytest.raises(pc.ArgumentError, match="subs"):
        call(pc.from_upper([x, 4, 2]))
