"""Answers by cases, against the same function on numbers, with the boundaries among them."""

import json
import pickle
from itertools import combinations, product

import pytest
import sympy as sp
from draws import LABELS
from hypothesis import given, settings
from hypothesis import strategies as st
from typesetting import compiled, needs_tex

import exactpc as pc
from exactpc import limits

R = sp.Rational
x, y, t = sp.symbols("x y t")
M = pc.from_upper([x, 4, 2])


def additive(*upper):
    return pc.from_upper(upper, kind="additive")


def leads_alone(A):
    return A.ranking()[0] == ("e1",)


def at(formula, point):
    return formula.subs(point) if formula.has(sp.CRootOf) else formula.xreplace(sp.S(point))


def assert_commutes(f, A, points):
    """At each point exactly one case applies, with f's value there. Each case is met at some point."""
    cases, met = pc.piecewise(f, A), set()
    for values in points:
        point = dict(zip(A.symbols, values, strict=True))
        (k,) = (k for k, (condition, _) in enumerate(cases) if at(condition, point))
        met.add(k)
        found, expected = cases[k].value, f(A.subs(point))
        if isinstance(found, pc.Promotion):
            assert found.matrix.subs(point) == expected.matrix
        elif isinstance(found, sp.Expr):
            assert abs((at(found, point) - expected).evalf(30, chop=1e-25)) < 1e-25
        else:
            assert found == expected
    assert all(first.value != second.value for first, second in combinations(cases, 2))
    return len(met) == len(cases)


def test_the_leader_of_three():
    # The weights' cubes are 4x, 2/x and 1/8.
    assert pc.where(leads_alone, M) == (x > sp.sqrt(2) / 2)
    assert [condition for condition, _ in pc.piecewise(pc.Matrix.ranking, M)][:3] == [
        x < R(1, 32),
        sp.Eq(x, R(1, 32)),
        (x > R(1, 32)) & (x < sp.sqrt(2) / 2),
    ]


@pytest.mark.parametrize(
    "f",
    [
        pc.Matrix.ranking,
        pc.rsi,
        pc.koczkodaj_index,
        lambda A: pc.promote(A, 2),
        lambda A: pc.promote(A, 2, "greedy").distance_squared,
        lambda A: pc.promote(A, 0, "bubble", margin=2).distance,
    ],
)
def test_one_ratio(f):
    ends = [R(1, 32), R(1, 9), R(1, 4), sp.sqrt(2) / 2, 2, 9, 16]
    assert assert_commutes(f, M, [[v] for v in (*ends, R(1, 99), R(1, 20), R(1, 5), R(1, 2), 1, 3, 12, 50)])


@settings(max_examples=3)
@given(st.lists(st.sampled_from([x, -x, 2 * x + 1, x**2, 0, 1, -2]), min_size=6, max_size=6))
def test_one_difference(upper):
    A = additive(x, *upper[1:])
    cases = pc.piecewise(pc.Matrix.ranking, A)
    ends = {end for condition, _ in cases for c in condition.atoms(sp.Rel) if (end := c.rhs).is_Rational}
    assert_commutes(pc.Matrix.ranking, A, [[v] for v in {*ends, *(R(k, 2) for k in range(-5, 6))}])


@pytest.mark.parametrize(
    ("kind", "grid"), [("additive", [-2, -1, 0, 1, 2]), ("multiplicative", [R(1, 4), R(1, 2), 1, 2, 4])]
)
@pytest.mark.parametrize("f", [pc.Matrix.ranking, lambda A: pc.promote(A, 0).distance_squared])
def test_the_general_matrix(f, kind, grid):
    assert assert_commutes(f, pc.generic(3, kind), product(grid, grid, grid[1:-1]))


def test_sums_in_ratios_and_constants():
    grid = [R(1, 4), R(1, 2), 1, 2]
    assert_commutes(pc.Matrix.ranking, pc.from_upper([x + y, y, 2]), product(grid, grid))
    assert_commutes(lambda A: pc.rsi(A, 0, 1, bound=9), pc.from_upper([x, y, 2]), product(grid, grid))


def test_the_largest_entry_takes_one_case_for_each_candidate():
    assert len(pc.piecewise(pc.Matrix.bound, pc.generic(4))) == 12
    assert assert_commutes(pc.Matrix.bound, pc.generic(3), product([-1, 0, 1], repeat=3))


def test_there_are_as_many_rankings_as_weak_orders():
    assert len(pc.piecewise(pc.Matrix.ranking, pc.generic(4))) == 75  # the Fubini number


def test_joined_cases_have_a_short_condition():
    A = pc.generic(4)
    w = A.weights()
    condition = pc.where(leads_alone, A)
    assert isinstance(condition, sp.And)
    assert {sp.expand(c.gts - c.lts) for c in condition.args} == {sp.expand(4 * (w[0] - other)) for other in w[1:]}
    assert isinstance(pc.where(lambda A: not leads_alone(A), A), sp.Or)
    assert pc.where(lambda A: pc.rsi(A, 0, 1) >= 0, pc.generic(3)) is sp.true
    assert pc.where(lambda A: sum(A.weights()) > 0, A) is sp.false


@pytest.mark.parametrize(
    ("claim", "A", "expected"),
    [
        (lambda A: A.weights()[0] == A.weights()[1], M, sp.Eq(x, sp.sqrt(2) / 2)),
        (lambda A: sp.Eq(A[0, 1], 3) or A[0, 1] > 5, M, sp.Eq(x, 3) | (x > 5)),
        (lambda A: max(A.weights()) == A.weights()[0], M, x >= sp.sqrt(2) / 2),
        (lambda A: A.subs({x: 2})[0, 1] < A[0, 1], M, x > 2),
        (pc.is_consistent, M, sp.Eq(x, 2)),
        (lambda A: abs(A[0, 1]) <= 0.1, additive(x), (x >= R(-1, 10)) & (x <= R(1, 10))),
        (lambda A: not A[0, 1], additive(x), sp.Eq(x, 0)),
        (lambda A: sp.Max(A[0, 1], 2) > 2, additive(x), x > 2),
        (lambda A: pc.frobenius_norm(A) < 2, additive(x, 1, 0), (x > -1) & (x < 1)),
        (lambda A: A[0, 1] > 0, additive(1 / x), x > 0),
        (lambda A: A[0, 1] != 0, additive(1 / x), (x < 0) | (x > 0)),
        (leads_alone, additive(x**5 - x - 1), x > sp.CRootOf(x**5 - x - 1, 0)),
        (leads_alone, additive(x - sp.pi), x > sp.pi),
        (leads_alone, additive(sp.exp(x) - 3), x > sp.log(3)),
        (lambda A: A.to_additive()[0, 1] ** 2 < 1, M, (x > sp.exp(-1)) & (x < sp.E)),
        (lambda A: A.priorities()[0] > R(2, 3), additive(x), x > sp.log(2)),
    ],
)
def test_exact_intervals(claim, A, expected):
    assert pc.where(claim, A) == expected


@pytest.mark.parametrize(
    ("A", "claim"),
    [
        (M, lambda A: A.priorities()[0] > R(1, 2)),
        (pc.from_upper([x + 1, 4, x]), lambda A: A.priorities()[0] > R(1, 2)),
        (M, lambda A: pc.promote(A, 2).distance < R(21, 10)),
        (M, lambda A: pc.exact_eigenpair(A).consistency_index <= R(29, 500)),
    ],
)
def test_the_claim_changes_at_each_irrational_end(A, claim):
    condition = pc.where(claim, A)
    assert condition.atoms(sp.Rel)
    for comparison in condition.atoms(sp.Rel):
        near = [R(str(comparison.rhs.evalf(9))) * (1 + side * R(1, 10**6)) for side in (-1, 1)]
        truths = [bool(claim(A.subs({x: value}))) for value in near]
        assert truths == [bool(at(condition, {x: value})) for value in near]
        assert truths[0] != truths[1]


def test_assumptions_bound_the_cases():
    p, k = sp.Symbol("p", positive=True), sp.Symbol("k", integer=True)
    assert pc.where(leads_alone, additive(p**2 - 4)) == (p > 2)
    assert [value for _, value in pc.piecewise(lambda A: A.ranking()[0], additive(2 * k - 1))] == [("e2",), ("e1",)]
    assert pc.where(leads_alone, additive(1)) is sp.true


def test_a_margin_may_bring_its_own_symbol():
    p = sp.Symbol("p", positive=True)
    cases = pc.piecewise(lambda A: pc.promote(A, 0, margin=p).distance_squared, additive(3))
    assert [(c, sp.expand(v)) for c, v in cases] == [(p <= 3, 0), (p > 3, sp.expand(2 * (p - 3) ** 2))]


def test_a_case_leaves_nothing_behind():
    A = additive(x, 1, 2)
    assert len(pc.piecewise(lambda _: A.bound(), A)) == 3
    with pytest.raises(pc.UndecidedError):
        A.bound()
    assert (x + 1 == x) is False
    with pytest.raises(TypeError):
        bool(x > 1)


def test_merged_promotions_keep_only_the_steps_that_they_share():
    for _, result in pc.piecewise(lambda A: pc.promote(A, 2), M):
        pooled = sum(w == result.weights[2] for w in result.weights) - 1
        assert len(result.steps) == (1 if pooled == 1 else 0)


def test_as_a_piecewise():
    cases = pc.piecewise(lambda A: pc.rsi(A, 0, 1, bound=9), additive(x, 0, 0))
    assert [cases.to_sympy().subs(x, value) for value in (-9, 0, 3)] == [1, 0, R(1, 3)]
    leaders = pc.piecewise(lambda A: A.ranking()[0], M.with_labels(["x", "1/0", "c"]))
    assert str(leaders.to_sympy().subs(x, 1)) == "(x,)"
    assert pickle.loads(pickle.dumps(leaders)) == leaders
    assert pc.piecewise(lambda A: pc.promote(A, 0), M).to_sympy().subs(x, 3) == M.subs({x: 3}).to_sympy()


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: pc.where(pc.Matrix.ranking, M), pc.ArgumentError, "True or False"),
        (lambda: pc.piecewise(M, pc.rsi), pc.ArgumentError, "function"),
        (lambda: pc.piecewise(lambda A: pc.where(leads_alone, A), M), pc.ArgumentError, "inside each other"),
        (lambda: pc.piecewise(pc.consistency_ratio, M), pc.ArgumentError, "symbolic"),
        (lambda: pc.where(lambda A: len(set(A.weights())) == 3, M), pc.UndecidedError, "in a set"),
        (lambda: pc.where(lambda A: A[0, 1] in {1, 2}, M), pc.UndecidedError, "in a set"),
        (lambda: pc.where(lambda A: x > sp.log(x) + 2, M), pc.UndecidedError, "mixes logarithms"),
        (lambda: pc.where(lambda A: sp.sin(x) > 0, M), pc.UndecidedError, "sin"),
        (lambda: pc.where(lambda A: 1 / (x - 1) > 0, M), pc.UndecidedError, "divides by zero"),
        (lambda: pc.where(leads_alone, additive(x**70 - x - 1)), pc.UndecidedError, "limit of 60"),
        (lambda: pc.where(leads_alone, additive(sp.exp(x) + x - y)), pc.UndecidedError, "polynomial neither"),
        (lambda: pc.piecewise(pc.Matrix.ranking, pc.generic(5), timeout=1e-3), pc.LimitError, "timeout"),
    ],
)
def test_refusals(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_too_many_cases(monkeypatch):
    monkeypatch.setattr(limits, "MAX_CASES", 12)
    with pytest.raises(pc.LimitError, match="more than 12 cases"):
        pc.piecewise(pc.Matrix.ranking, pc.generic(3))


def test_an_error_names_its_case():
    with pytest.raises(pc.ArgumentError, match="in the case t < 0"):
        pc.piecewise(lambda A: pc.promote(A, 0, margin=t), additive(1))
    with pytest.raises(IndexError) as caught:
        pc.piecewise(lambda A: A.ranking()[1], additive(x))
    assert caught.value.__notes__ == ["This happened in the case Eq(x, 0)."]


def test_the_command(run, tmp_path):
    path = tmp_path / "m.csv"
    path.write_text("1,x,4\n1/x,1,2\n1/4,1/2,1\n")
    assert "If sqrt(2)/2 < x < 16: e1 > e2 > e3" in run("cases", str(path), "--symbols", "x").stdout
    data = json.loads(run("cases", str(path), "--symbols", "x", "--of", "leaders", "--format", "json").stdout)
    assert [case["value"] for case in data["cases"]] == [["e2"], ["e1", "e2"], ["e1"]]
    ((comparison,),) = data["cases"][2]["any_of"]
    assert (comparison["relation"], comparison["right"]["value"]) == (">", pytest.approx(0.5**0.5))
    data = json.loads(run("cases", str(path), "--symbols", "x", "--promote", "1", "--format", "json").stdout)
    assert data["cases"][1]["value"]["distance_squared"]["exact"] == "0"


@needs_tex
def test_reports_compile(tmp_path):
    A = pc.from_upper([sp.Symbol("a%"), y, 2], labels=LABELS[:3])
    answers = [pc.piecewise(f, A) for f in (pc.Matrix.ranking, lambda A: pc.promote(A, 0))]
    answers.append(pc.piecewise(leads_alone, additive(x**5 - x - 1)))
    opening, _, ending = pc.report(answers[0]).to_latex(standalone=True).rpartition("\\end{document}")
    fragments = "".join(pc.report(answer).to_latex() for answer in answers[1:])
    assert "R&D_50%" in compiled(f"{opening}{fragments}\\end{{document}}{ending}", tmp_path)


def test_the_relative_error_of_the_zero_matrix_is_a_case():
    found = pc.piecewise(pc.relative_error, additive(x, 0, 0))
    assert list(found) == [((x < 0) | (x > 0), R(1, 3)), (sp.Eq(x, 0), 0)]


def test_consistency_is_a_condition_on_triads():
    A = pc.generic(4, "multiplicative")
    triads = [sp.Eq(A[0, i] * A[i, j], A[0, j]) for i, j in combinations((1, 2, 3), 2)]
    assert pc.where(pc.is_consistent, A) == sp.And(*triads)


@pytest.mark.parametrize(
    ("kind", "low", "high", "feasible"),
    [("even", 0, 2, False), ("odd", 0, 2, True), ("prime", 23, 29, False), ("prime", 23, 30, True)],
)
def test_a_case_needs_a_number_of_the_symbols_kind(kind, low, high, feasible):
    A = additive(sp.Symbol("k", **{kind: True}))
    assert (pc.where(lambda A: low < A[0, 1] < high, A) is not sp.false) == feasible
    assert pc.where(lambda A: A[0, 1] ** 2 == 2, additive(sp.Symbol("q", rational=True))) is sp.false


def test_a_boundary_may_hold_both_pi_and_a_root():
    tie = pc.where(lambda A: A.weights()[0] == A.weights()[1], additive(sp.pi * x, sp.sqrt(2), 1))
    assert sp.expand(tie.rhs - (1 - sp.sqrt(2)) / (2 * sp.pi)) == 0
    assert len(pc.piecewise(lambda A: A.ranking(), additive(sp.pi * x, sp.sqrt(2), 1))) == 7


def test_every_boundary_can_be_substituted():
    A = pc.from_upper([x + 1, x, 2])
    ties = [case for case in pc.piecewise(lambda A: A.ranking(), A) if isinstance(case.condition, sp.Eq)]
    assert sum(condition.has(sp.CRootOf) for condition, _ in ties) == 2
    assert all(A.subs({x: condition.rhs}).ranking() == ranking for condition, ranking in ties)


def test_a_claim_cannot_bring_in_a_namesake():
    with pytest.raises(pc.MatrixError, match="Two different symbols"):
        pc.where(lambda A: A[0, 1] > sp.Symbol("x", positive=True), additive(x))
