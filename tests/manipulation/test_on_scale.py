from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from math import prod

import numpy as np
import oracles
import pytest
import sympy as sp
import z3
from draws import SAATY, additive_rows, from_upper, matrices, random_saaty, saaty_rows, with_gaps, with_pair
from hypothesis import given, settings
from hypothesis import strategies as st

import exactpc as pc
from exactpc.manipulation.solvers import active_set, integer_program

R = sp.Rational
TIGHT = pc.additive(from_upper(3, [-1, 1, 1]))


def test_the_scale_costs_distance():
    result = pc.promote(TIGHT, "e1", within=1)
    assert (result.distance_squared, pc.promote(TIGHT, "e1").distance_squared) == (R(8, 5), R(4, 3))
    assert (result.left_scale, result.within, result.steps) == (False, 1, ())
    assert result.changes == ((("e1", "e2"), -1, R(-1, 5)), (("e2", "e3"), 1, R(3, 5)))


def cases():
    additive = (additive_rows(5) | with_gaps(additive_rows(5))).map(pc.additive)
    return with_pair(additive | saaty_rows().map(pc.multiplicative) | with_gaps(saaty_rows()).map(pc.multiplicative))


def scale_and_margin(A, share):
    form = A.to_additive()
    bound = form.bound() or sp.S.One
    return form, bound, bound * share


@settings(max_examples=80)
@given(cases(), st.sampled_from([0, 0, R(1, 3), 1]), st.booleans())
def test_the_result_meets_its_kkt_conditions(case, share, cold):
    """The gradients come from the pseudoinverse here, and a cold start makes the exact method do all the work."""
    A, p, _ = case
    form, bound, margin = scale_and_margin(A, share)
    with pytest.MonkeyPatch.context() as patch:
        if cold:
            patch.setattr(active_set, "propose", lambda program: ([], np.zeros(len(program.given), dtype=int)))
        result = pc.promote(form, p, margin=margin, within=bound)
    leads = {A.labels.index(q): value for q, value in result.certificate.leads.items()}
    old, new, inverse = form.to_list(), result.matrix.to_list(), oracles.laplacian(form.to_list()).pinv()
    weights = oracles.least_squares(new)
    for i, j in oracles.known_pairs(old):
        ends = [result.certificate.scale.get((A.labels[a], A.labels[b]), 0) for a, b in ((i, j), (j, i))]
        pull = sum(x * (inverse[p, i] - inverse[p, j] - inverse[q, i] + inverse[q, j]) for q, x in leads.items())
        assert sp.expand(new[i][j] - old[i][j] - pull + ends[0] - ends[1]) == 0
        assert abs(float(new[i][j])) <= float(bound) + 1e-14
        assert all(not end or (end > 0 and side * new[i][j] == bound) for end, side in zip(ends, (1, -1), strict=True))
    assert all(float(weights[p] - weights[q] - margin) > -1e-14 for q in range(A.n) if q != p)
    assert all(x > 0 and sp.expand(weights[p] - weights[q] - margin) == 0 for q, x in leads.items())
    assert pc.check_optimality(form, result.matrix, p, result.certificate, margin=margin, within=bound)


@given(cases(), st.sampled_from([0, R(1, 3), 1]))
def test_float_agrees_with_exact(case, share):
    A, p, _ = case
    form, bound, margin = scale_and_margin(A, share)
    exact = pc.promote(form, p, margin=margin, within=bound)
    floats = pc.additive(form, arithmetic="float")
    rounded = pc.promote(floats, p, margin=margin, within=bound)
    assert rounded.matrix.to_numpy() == pytest.approx(exact.matrix.to_numpy(), abs=1e-9, nan_ok=True)
    assert rounded.ranking == exact.ranking
    assert pc.check_optimality(floats, rounded.matrix, p, rounded.certificate, margin=margin, within=bound)


@given(with_pair(matrices()))
def test_a_wide_scale_changes_nothing(case):
    A, p, _ = case
    free = pc.promote(A, p)
    assert pc.promote(A, p, within=10**6).matrix == free.matrix
    assert pc.check_optimality(A, free.matrix, p, free.certificate)


def test_floats_end_exactly_on_the_scale():
    M = pc.multiplicative(random_saaty(60, seed=5), arithmetic="float")
    result = pc.promote(M, M.ranking()[-1][0], margin=3, within=9)
    assert result.matrix.to_numpy().max() == 9
    assert result.ranking[0] == (result.alternative,)


def test_the_checker_refuses_what_is_not_a_proof():
    result = pc.promote(TIGHT, 0, within=1)
    proof = result.certificate
    for matrix, certificate, within in [
        (result.matrix, replace(proof, scale={}), 1),
        (result.matrix, replace(proof, leads={"e2": 1}), 1),
        (result.matrix, proof, 2),
        (result.matrix, proof, None),
        (TIGHT, pc.Certificate({}, {}), 1),
        (pc.promote(TIGHT, 0).matrix, pc.promote(TIGHT, 0).certificate, 1),
        (pc.additive(from_upper(3, [0, 0, 0])), pc.Certificate({"e2": 2, "e3": -2}, {}), 1),
    ]:
        assert not pc.check_optimality(TIGHT, matrix, 0, certificate, within=within)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"within": "1/2"}, "outside the scale.*row 'e2', column 'e1'"),
        ({"within": 1, "margin": "1.01"}, "largest is 1"),
        ({"within": 1, "method": "greedy"}, "cannot keep to a scale"),
        ({"within": 1, "method": "bubble"}, "cannot keep to a scale"),
        ({"within": 1, "ranking": "eigenvector"}, "only shifts"),
        ({"saaty": True}, "fewest"),
        ({"saaty": True, "method": "fewest"}, "additive"),
        ({"method": "fewest", "timeout": -1}, "seconds"),
    ],
)
def test_impossible_requests(options, message):
    with pytest.raises(pc.ArgumentError, match=message):
        pc.promote(TIGHT, 0, **options)


def test_fewest_on_the_papers_example():
    A = pc.sample("paper")
    assert [len(pc.promote(A, p, "fewest", within=9).changes) for p in range(4)] == [0, 1, 1, 2]
    assert pc.promote(A, "e3", "fewest", within=9).changes == ((("e1", "e3"), 2, -2),)


def fewest_by_brute_force(rows, p, bound, margin):
    """Try every set of pairs, with z3 deciding exactly whether changing those can be enough."""
    pairs, inverse = oracles.known_pairs(rows), oracles.laplacian(rows).pinv()
    x = {pair: z3.Real(f"x{pair}") for pair in pairs}
    solver = z3.Solver()
    solver.add([z3.Abs(value) <= z3.RealVal(str(bound)) for value in x.values()])
    for q in set(range(len(rows))) - {p}:
        gains = {(i, j): inverse[p, i] - inverse[p, j] - inverse[q, i] + inverse[q, j] for i, j in pairs}
        solver.add(z3.Sum([z3.RealVal(str(gain)) * x[pair] for pair, gain in gains.items()]) >= z3.RealVal(str(margin)))
    kept = {(i, j): x[i, j] == z3.RealVal(str(rows[i][j])) for i, j in pairs}
    for count in range(len(pairs) + 1):
        if any(solver.check([kept[e] for e in pairs if e not in s]) == z3.sat for s in combinations(pairs, count)):
            return count


@settings(max_examples=60)
@given(with_pair(additive_rows(5) | with_gaps(additive_rows(5))), st.sampled_from([0, 0, R(1, 4), 1]))
def test_fewest_matches_brute_force(case, share):
    rows, p, _ = case
    A, bound, margin = scale_and_margin(pc.additive(rows), share)
    result = pc.promote(A, p, "fewest", margin, within=bound)
    weights = oracles.least_squares(result.matrix.to_list())
    assert all(weights[p] - weights[q] >= margin for q in range(A.n) if q != p)
    assert result.matrix.bound() <= bound
    assert len(result.changes) == result.minimality.lower_bound == fewest_by_brute_force(rows, p, bound, margin)
    assert result.minimality.established


@settings(max_examples=25)
@given(with_pair(saaty_rows(4)))
def test_fewest_on_saatys_scale_matches_brute_force(case):
    rows, p, _ = case
    n, pairs = len(rows), list(combinations(range(len(rows)), 2))

    def leads(changes):
        new = from_upper(n, [changes.get(pair, rows[pair[0]][pair[1]]) for pair in pairs], "multiplicative")
        return prod(new[p]) == max(map(prod, new))

    result = pc.promote(pc.multiplicative(rows), p, "fewest", saaty=True)
    count = len(result.changes)
    labels = result.original.labels
    assert leads({tuple(map(labels.index, pair)): Fraction(new.p, new.q) for pair, _, new in result.changes})
    assert all(change.new in SAATY for change in result.changes)
    fewer = combinations(pairs, count - 1) if count else []
    assert not any(
        leads(dict(zip(s, values, strict=True))) for s in fewer for values in product(SAATY, repeat=count - 1)
    )


def test_a_miss_below_the_solvers_tolerance_is_caught():
    # One change can bring e3 to within 10^-12 of the lead, and no closer.
    for shortfall, expected in ((0, 1), (Fraction(1, 10**12), 2)):
        A = pc.additive(from_upper(3, [1 - shortfall, 1, 1]))
        rows = A.to_list()
        result = pc.promote(A, 2, "fewest", within=1)
        assert len(result.changes) == fewest_by_brute_force(rows, 2, 1, 0) == expected
        assert "e3" in result.ranking[0]


def test_out_of_time_the_best_found_comes_with_its_bound(monkeypatch):
    monkeypatch.setattr(integer_program.IntegerProgram, "solve", lambda self, seconds: (None, 0))
    M = pc.sample("drinks")
    for saaty in (False, True):
        result = pc.promote(M, "Wine", "fewest", margin=1.5, saaty=saaty)
        assert result.ranking[0] == ("Wine",)
        assert result.minimality.lower_bound <= len(result.changes)
    A = pc.additive(from_upper(4, [0, 0, 1, 0, 1, 1]))
    result = pc.promote(A, 3, "fewest")
    assert (result.minimality.established, result.minimality.by) == (False, "exact bound")
    assert "Time ran out" in pc.report(result).to_text()


def test_the_report_gives_cr_before_and_after(run):
    text = run("promote", "house", "Size", "--method", "fewest", "--saaty").stdout
    after = pc.nudge(pc.sample("house"), "Size", "Financing", 16).to_numpy()
    assert f"CR goes from ≈0.1691 to ≈{(np.linalg.eigvals(after).real.max() - 8) / 7 / 1.41:.4f}" in text
    assert "No fewer than 1 judgment" in text
