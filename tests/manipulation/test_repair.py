import json
import random
from fractions import Fraction
from itertools import combinations

import brute_force
import numpy as np
import pytest
import sympy as sp
from draws import SAATY, from_upper, random_saaty

import exactpc as pc
from exactpc.manipulation.under_limit import cuts

HOUSE = pc.sample("house")
CULPRIT = ("Neighborhood", "General condition")
SAATY_1980 = {3: 0.58, 4: 0.9, 5: 1.12, 8: 1.41, 12: 1.48}


def allowed(n, limit=0.1):
    return n + (n - 1) * float(limit) * SAATY_1980[n]


def lambda_max(M):
    return np.linalg.eigvals(M.to_multiplicative().to_numpy()).real.max()


def ratios(upper):
    return pc.from_upper(upper)


def test_one_judgment_of_the_house_will_do_and_no_other():
    result = pc.repair(HOUSE)
    assert [change.pair for change in result.changes] == [CULPRIT]
    assert result.minimality[:2] == (True, 1)
    assert result.eigenvalue.low <= lambda_max(result.matrix) + 1e-12 <= result.eigenvalue.high + 2e-12 <= allowed(8)
    assert result.ranking_changed
    assert brute_force.fewest(HOUSE.to_numpy(), allowed(8), 1, locked=[(2, 6)]) is None
    assert pc.repair(HOUSE, locked=[CULPRIT[::-1]]).minimality.lower_bound > 1


@pytest.mark.parametrize("seed", range(36))
def test_counts_and_distances_match_brute_force(seed):
    generator = random.Random(seed)
    n, mode, limit = generator.choice([3, 4, 4, 5]), seed % 3, generator.choice(["0.1", "0.1", "0.03", "0", "0.4"])
    values = SAATY + [Fraction(25, 2), Fraction(2, 5)] * (mode < 2)
    rows = from_upper(n, generator.choices(values, k=n * (n - 1) // 2), "multiplicative")
    M = pc.multiplicative(rows, arithmetic="float" if seed % 4 == 0 else "exact")
    locked = generator.sample(list(combinations(range(n), 2)), generator.choice([0, 1, 2]) * (mode < 2))
    first = [M.labels.index(label) for label in M.ranking()[0]]

    def wanted(weights):
        on_top = weights >= weights.max(axis=1, keepdims=True) - 1e-9
        return [on_top.any(axis=1), (on_top == np.isin(range(n), first)).all(axis=1), on_top[:, -1]][mode]

    expected = brute_force.fewest(rows, allowed(n, limit), 3, locked, wanted)
    try:
        if mode < 2:
            result = pc.repair(M, limit=limit, locked=locked, keep_leader=mode == 1)
        else:
            result = pc.promote(M, n - 1, "fewest", saaty=True, limit=limit)
    except pc.ArgumentError:
        assert expected is None
        return
    assert result.minimality[:2] == (True, len(result.changes))
    assert lambda_max(result.matrix) <= allowed(n, limit) + 1e-9
    assert wanted(result.matrix.to_additive().to_numpy().mean(axis=1)[None])
    if expected is None:
        assert len(result.changes) > 3
    else:
        assert (len(result.changes), float(result.distance_squared)) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(5))
def test_a_cut_from_any_flow_is_a_lower_bound(seed):
    generator = np.random.default_rng(seed)
    entries = generator.uniform(-2, 2, (200, 6))
    task = cuts.Problem(4, entries[0], None, np.array([-2.0, 2.0]), False, 0.0, np.zeros((0, 6)), 0.0)
    truth = np.log(np.linalg.eigvals(np.exp(task.matrices(entries))).real.max(axis=1))
    own = cuts.eigen_flows(task, entries)[1]
    disturbed = own * generator.uniform(0.9, 1.1, own.shape)
    for flows in (own, disturbed / disturbed.sum(axis=(1, 2), keepdims=True)):
        offset, slope = cuts.cuts_from(task, flows)
        assert (offset[:, None] + slope @ entries.T <= truth).all()
    offset, slope = cuts.cuts_from(task, own)
    assert offset + (slope * entries).sum(axis=1) == pytest.approx(truth, abs=1e-4)


@pytest.mark.parametrize("method", ["fewest", "keep-weights"])
def test_a_matrix_that_passes_comes_back_unchanged(method):
    result = pc.repair(M := pc.sample("leader"), method=method)
    assert (result.matrix, result.changes, result.ranking_changed) == (M, (), False)
    assert "Nothing needs to change" in pc.report(result).to_text()


def test_a_ratio_equal_to_the_limit_passes():
    # The triad's product is 8, so lambda_max is 1 + 2 + 1/2, and CR is (1/4) / 0.58.
    M, limit = ratios([2, 1, 4]), Fraction(25, 58)
    assert pc.repair(M, limit=limit).changes == ()
    assert len(pc.repair(M, limit=limit - Fraction(1, 10**300)).changes) == 1


def test_the_table_decides():
    M = ratios([2, 3, 4])  # CR is 0.093 by the first table, and 0.104 by the second
    assert [len(pc.repair(M, table=table).changes) for table in ("saaty-1980", "saaty-2005")] == [0, 1]
    assert pc.repair(M, table="saaty-2005").consistency_ratios[0] == pytest.approx(0.104, abs=5e-4)


def test_locks_can_leave_no_repair():
    M = ratios([9, "1/9", 1, 9, 1, 1])
    for locked in ([(0, 1), (0, 2), (1, 2)], combinations(range(4), 2)):
        with pytest.raises(pc.ArgumentError, match="No repair exists"):
            pc.repair(M, locked=locked)


def test_running_out_of_time_gives_an_answer_and_a_lower_bound():
    counts = []
    result = pc.repair(pc.multiplicative(random_saaty(12, 0)), timeout=1e-6, progress=counts.append)
    assert not result.minimality.established
    assert 1 <= result.minimality.lower_bound < len(result.changes)
    assert lambda_max(result.matrix) <= allowed(12)
    assert "may do. At least" in " ".join(pc.report(result).to_text().split())
    pc.repair(HOUSE, progress=counts.append)
    assert counts == sorted(counts) != []


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize("limit", ["0.1", "1e-9", 0])
def test_keeping_the_weights(arithmetic, limit):
    M = pc.multiplicative(HOUSE, arithmetic=arithmetic)
    result = pc.repair(M, method="keep-weights", limit=limit)
    assert result.matrix.weights() == (M.weights() if arithmetic == "exact" else pytest.approx(M.weights()))
    assert lambda_max(result.matrix) - 8 == pytest.approx(allowed(8, limit) - 8, rel=1e-4, abs=1e-13)
    assert result.consistency_ratios[1] <= float(limit)
    assert (result.minimality, result.ranking_changed) == (None, False)


def test_an_additive_matrix_is_repaired_as_its_ratios():
    result = pc.repair(HOUSE.to_additive())
    assert result.matrix == pc.repair(HOUSE).matrix.to_additive()
    A = pc.from_upper([2, -2, 2], kind="additive")
    assert pc.repair(A, method="keep-weights").matrix[0, 1].is_Rational
    assert lambda_max(pc.promote(A, 0, "fewest", 1, limit="0.1").matrix) <= allowed(3)


def test_a_promotion_that_passes_the_test_needs_more_changes():
    plain, hidden = (pc.promote(HOUSE, "Size", "fewest", saaty=True, limit=limit) for limit in (None, "0.1"))
    assert lambda_max(plain.matrix) > allowed(8) >= lambda_max(hidden.matrix)
    assert "Size" in hidden.ranking[0]
    assert len(hidden.changes) == hidden.minimality.lower_bound > len(plain.changes)
    assert hidden.limit == sp.Rational(1, 10)


def test_values_between_the_scales_can_save_a_change():
    # Only 5/2 for the last pair closes the triad.
    M = ratios([2, 5, 9])
    assert pc.promote(M, 0, "fewest", limit="0.0001").changes[0].new == pytest.approx(2.5, abs=0.1)
    assert len(pc.promote(M, 0, "fewest", limit="0.0001", saaty=True).changes) == 2


def test_a_margin_that_the_scale_cannot_give():
    with pytest.raises(pc.ArgumentError, match="No such promotion exists"):
        pc.promote(ratios([2, 2, 2]), 2, "fewest", "2.4", within="2.5", saaty=True, limit="0.1")


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: pc.repair(pc.sample("gaps")), pc.IncompleteError, "complete"),
        (lambda: pc.promote(pc.sample("gaps"), 0, "fewest", limit=0.1), pc.IncompleteError, "complete"),
        (lambda: pc.repair(HOUSE, limit="10%"), pc.ArgumentError, "such as 0.1"),
        (lambda: pc.repair(HOUSE, limit=-1), pc.ArgumentError, "from 0"),
        (lambda: pc.repair(HOUSE, locked=CULPRIT), pc.ArgumentError, "list of pairs"),
        (lambda: pc.repair(HOUSE, locked=[("Size", "Sise")]), pc.AlternativeError, "Sise"),
        (lambda: pc.repair(HOUSE, method="keep-weights", locked=[CULPRIT]), pc.ArgumentError, "every judgment"),
        (lambda: pc.repair(pc.multiplicative(random_saaty(31, 0))), pc.LimitError, "keep-weights"),
        (lambda: pc.repair(ratios([10**9, 1, 1])), pc.LimitError, "ratios up to"),
        (lambda: pc.promote(HOUSE, 0, limit=0.1), pc.ArgumentError, "fewest"),
        (lambda: pc.promote(HOUSE, 0, "fewest", table="simulated"), pc.ArgumentError, "only with a limit"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_the_command(run, tmp_path):
    data = json.loads(run("repair", "house", "--format", "json", "--output", "r.csv").stdout)
    assert [tuple(change["pair"]) for change in data["changes"]] == [CULPRIT]
    assert data["lambda_max"]["high"]["value"] <= data["lambda_max_allowed"]["value"] == 8.987
    assert data["ranking_changed"]
    assert pc.read(tmp_path / "r.csv") == pc.repair(HOUSE).matrix
    assert "CAUTION: the repair changes the ranking" in run("repair", "house").stdout
    assert r"\lambda_{\max}" in run("repair", "house", "--format", "latex").stdout


def test_a_search_without_time_still_bounds_the_count():
    # Two triads that share no alternative each have lambda_max = 10.1, far past what n = 6 allows.
    M = ratios([9, "1/9", 1, 1, 1, 9, 1, 1, 1, 1, 1, 1, 9, "1/9", 9])
    assert 2 <= pc.repair(M, timeout=1e-9).minimality.lower_bound <= len(pc.repair(M).changes)
