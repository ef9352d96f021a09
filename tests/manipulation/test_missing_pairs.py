import json

import numpy as np
import oracles
import pytest
import sympy as sp
from draws import PUBLISHED, additive_rows, from_upper, saaty_rows, with_gaps, with_pair
from hypothesis import given
from hypothesis import strategies as st

import exactpc as pc
from exactpc.arithmetic.laplacian import Graph

GAPS = pc.sample("gaps")
incomplete = with_gaps(additive_rows()).map(pc.additive) | with_gaps(saaty_rows()).map(pc.multiplicative)


def test_the_published_example():
    expected = PUBLISHED["bozoki_incomplete_4x4.csv"]
    assert (GAPS.missing_pairs(), GAPS["c", "d"], GAPS.arithmetic) == ((("c", "d"),), None, "exact")
    assert list(map(float, GAPS.priorities())) == pytest.approx(expected["recomputed"]["geometric_mean"], abs=5e-7)
    filled = pc.complete(GAPS, "eigenvalue")
    assert filled["c", "d"] == pytest.approx(expected["recomputed"]["completion"]["c,d"], abs=5e-7)
    assert pc.eigenvector(filled) == pytest.approx(expected["recomputed"]["eigenvector"], abs=5e-7)
    assert (filled.arithmetic, filled["a", "c"]) == ("float", 5)


@given(with_pair(incomplete))
def test_weights_and_the_cost_of_a_tie(case):
    A, i, j = case
    rows = A.to_additive().to_list()
    weights, inverse = oracles.least_squares(rows), oracles.laplacian(rows).pinv()
    assert list(A.to_additive().weights()) == weights
    tied = pc.equate(A, i, j)
    after = oracles.least_squares(tied.to_additive().to_list())
    assert (after[i], list(tied.to_additive().weights()), tied.missing_pairs()) == (after[j], after, A.missing_pairs())
    resistance = inverse[i, i] + inverse[j, j] - 2 * inverse[i, j]
    assert sp.expand(pc.frobenius_distance(A, tied) ** 2 - 2 * (weights[i] - weights[j]) ** 2 / resistance) == 0


@given(with_pair(incomplete), st.sampled_from([None, 2]))
def test_promotion_is_optimal_in_both_arithmetics(case, margin):
    A, p, _ = case
    result = pc.promote(A, p, margin=margin)
    assert pc.check_optimality(A, result.matrix, p, result.certificate, margin=margin)
    assert result.matrix == pc.promote(A, p, margin=margin, within=10**9).matrix
    rounded = pc.promote(getattr(pc, A.kind)(A, arithmetic="float"), p, margin=margin)
    assert rounded.matrix.to_numpy() == pytest.approx(result.matrix.to_numpy(), abs=1e-10, nan_ok=True)
    assert rounded.ranking == result.ranking


@given(with_pair(additive_rows()), st.sampled_from([None, 1]))
def test_with_every_pair_known_the_same_code_gives_the_usual_results(case, margin):
    rows, i, j = case
    A, general = pc.additive(rows), pc.additive(rows)
    general._table.graph = Graph(~np.eye(A.n, dtype=bool), exact=True)
    assert general.weights() == A.weights()
    assert pc.equate(general, i, j).to_list() == pc.equate(A, i, j).to_list()
    assert pc.promote(general, i, margin=margin).matrix.to_list() == pc.promote(A, i, margin=margin).matrix.to_list()


@given(with_gaps(saaty_rows(6)))
def test_completions(rows):
    M = pc.multiplicative(rows)
    by_squares, by_eigenvalue = pc.complete(M), pc.complete(M, "eigenvalue").to_numpy()
    assert (by_squares.weights(), by_squares.missing_pairs()) == (M.weights(), ())
    known = ~np.isnan(M.to_numpy())
    assert by_squares.to_numpy()[known].tolist() == by_eigenvalue[known].tolist() == M.to_numpy()[known].tolist()
    least = np.linalg.eigvals(by_eigenvalue).real.max()
    for i, j in np.argwhere(~known):
        moved = by_eigenvalue.copy()
        moved[i, j], moved[j, i] = moved[i, j] * 1.001, moved[j, i] / 1.001
        assert np.linalg.eigvals(moved).real.max() > least


@given(incomplete, st.sampled_from([".csv", ".json"]), st.sampled_from(["exact", "float"]))
def test_it_survives_saving_and_reordering(tmp_path, A, ending, arithmetic):
    A = getattr(pc, A.kind)(A, arithmetic=arithmetic)
    pc.write(A, tmp_path / f"a{ending}")
    assert pc.read(tmp_path / f"a{ending}") == A == A.reordered(A.labels[::-1]).reordered(A.labels)


@pytest.mark.parametrize(
    "call",
    [
        pc.rsi,
        pc.arsi,
        pc.consistency_index,
        pc.consistency_ratio,
        pc.eigenvector,
        pc.principal_eigenvalue,
        pc.koczkodaj_index,
        pc.geometric_consistency_index,
        pc.relative_error,
        pc.column_means,
        pc.TieSpace(4).project,
        lambda A: pc.promote(A, 2, "greedy"),
        lambda A: pc.promote(A, 2, "bubble"),
        lambda A: pc.promote(A, 2).arsi,
        lambda A: pc.promote(A, 2, ranking="eigenvector"),
        lambda A: pc.equate(A, 0, 1, "gram-schmidt"),
        lambda A: pc.nudge(A, 2, 3, 2),
        lambda A: pc.frobenius_distance(A, pc.complete(A)),
    ],
)
def test_what_has_no_meaning_says_so(call):
    with pytest.raises(pc.IncompleteError):
        call(GAPS)


def test_bad_gaps():
    with pytest.raises(pc.MatrixError, match=r"\{'e1', 'e2'\}; \{'e3', 'e4'\}"):
        pc.additive([[0, 1, None, None], [-1, 0, None, None], [None, None, 0, 2], [None, None, -2, 0]])
    rows = from_upper(3, [1, 2, 3])
    rows[0][1] = None
    with pytest.raises(pc.MatrixError, match=r"row 'e1', column 'e2'.*mirror"):
        pc.additive(rows)


@pytest.mark.parametrize(
    "command", ["promote gaps c", "promote gaps c --within 9", "equate gaps a c", "audit gaps", "complete gaps"]
)
def test_commands(run, command):
    assert json.loads(run(*command.split(), "--format", "json").stdout)["format"] == 1
    for form in ("text", "latex", "markdown"):
        assert "1 pair missing" in run(*command.split(), "--format", form).stdout


@pytest.mark.parametrize("method", ["least-squares", "eigenvalue"])
@pytest.mark.parametrize(("ratio", "said"), [(2, "stays on the scale"), (4, "in 1 pair: a vs c")])
def test_completion_says_when_it_leaves_the_scale(run, method, ratio, said):
    assert said in run("complete", "-", "--method", method, stdin=f"a,b,{ratio}\nb,c,{ratio}").stdout
