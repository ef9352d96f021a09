"""Trees with no alternatives, with shared sub-criteria, and with scores of 0."""

import json
import math
import pickle
import random
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
import sympy
from deciding import Oracle, random_group, random_matrix
from draws import DATA, SAATY

import exactpc as pc

R = sympy.Rational
LOGS = np.log([float(value) for value in SAATY])
OPTIONS = [{}, {"synthesis": "ideal"}, {"synthesis": "multiplicative"}, {"weighting": "eigenvector"}]


def pair(first, second, value):
    return pc.from_pairs({(first, second): value})


def garden():
    return pc.Hierarchy(pair("Cost", "Look", 3), {"Cost": pair("Buy", "Prune", 4), "Look": pair("Leaf", "Bark", "1/2")})


def with_sharing(seed, **options):
    """u stands under X and under Y."""
    rng = random.Random(seed)
    u = random_matrix(rng, "abcd")
    children = {
        parent: pc.Hierarchy(random_matrix(rng, "u" + own), {"u": u, own: random_matrix(rng, "abcd")})
        for parent, own in ("Xv", "Yw")
    }
    return pc.Hierarchy(random_matrix(rng, "XY"), children, shared=["u"], **options)


def in_all_places(changes):
    """The oracle knows no sharing, so it is told of each copy."""
    return {
        (place, *key[1:]): value
        for key, value in changes.items()
        for place in ([("X", "u"), ("Y", "u")] if key[0][-1:] == ("u",) else [key[0]])
    }


def test_a_tree_without_alternatives_gives_global_weights():
    H = garden()
    assert dict(zip(H.labels, H.priorities(), strict=True)) == {
        "Buy": R(3, 5), "Prune": R(3, 20), "Leaf": R(1, 12), "Bark": R(1, 6)
    }  # fmt: skip
    assert H.weights_only
    assert H.global_weights()["Bark"] == R(1, 6)
    assert pc.Hierarchy(H.criteria, H.children) == H
    assert H.reversals() == {}


def test_what_would_change_the_first_criterion():
    # Buy and Prune tie when they are judged equal. Buy and Bark tie at t 4/5 = 2/3.
    points = {point.pair: (point.new, point.leader) for point in garden().tipping_points()}
    assert points == {("Buy", "Prune"): (1, "Prune"), ("Cost", "Look"): (R(5, 6), "Bark")}
    result = garden().promote("Leaf")
    assert (len(result.changes), result.minimality.established) == (2, True)
    assert "Leaf" in result.decision.ranking()[0]


def test_a_slip_in_one_branch_does_not_turn_alternatives_into_criteria():
    branch = pc.Hierarchy(pair("u", "v", 1), {"u": pair("a", "b", 2), "v": pair("A", "B", 2)})
    with pytest.raises(pc.ExactPCError, match="Under 'Y' the lowest matrices compare 'a', 'b'"):
        pc.Hierarchy(pair("X", "Y", 1), {"X": branch, "Y": pair("a", "b", 3)})


def test_a_lowest_criterion_under_two_parents_gets_both_weights():
    below = {"X": pc.Hierarchy(pair("u", "v", 1)), "Y": pc.Hierarchy(pair("u", "w", 3))}
    H = pc.Hierarchy(pair("X", "Y", 1), below)
    assert (H.labels, H.priorities()) == (("u", "v", "w"), (R(5, 8), R(1, 4), R(1, 8)))


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_a_shared_judgment_tips_in_all_its_places(options):
    count = 0
    for seed in range(3):
        H = with_sharing(seed, **options)
        oracle = Oracle(H)
        assert np.array(H.priorities(), dtype=float) == pytest.approx(oracle.priorities()[0])
        for point in H.tipping_points():
            totals = oracle.priorities(in_all_places({oracle.judgment(point): math.log(point.approximate)}))[0]
            assert totals[H.labels.index(point.leader)] == pytest.approx(totals.max())
            assert totals[H.labels.index(H.ranking()[0][0])] == pytest.approx(totals.max())
            count += point.node == "u"
    assert count


@pytest.mark.parametrize("seed", range(4))
def test_a_shared_judgment_counts_once(seed):
    H = with_sharing(seed)
    oracle, p = Oracle(H), H.labels.index(H.ranking()[-1][0])
    result = H.promote(p)
    after = result.decision.children
    assert after["X"].children["u"] == after["Y"].children["u"]
    assert Oracle(result.decision).priorities()[0].argmax() == p
    assert result.minimality.established
    fewer = min(len(result.changes) - 1, 2)
    grid = np.array(list(product(LOGS, repeat=fewer))).T
    for chosen in combinations([key for key in oracle.judgments() if key[0] != ("Y", "u")], fewer):
        totals = oracle.priorities(in_all_places(dict(zip(chosen, grid, strict=True))))
        assert (totals[:, p] < totals.max(axis=1)).all()


def test_the_places_of_a_shared_criterion_must_agree():
    H = with_sharing(0)
    other = pc.Hierarchy(H.children["Y"].criteria, H.children["Y"].children | {"u": H.children["X"].children["v"]})
    with pytest.raises(pc.ArgumentError, match="'X / u' and 'Y / u' differ"):
        pc.Hierarchy(H.criteria, H.children | {"Y": other}, shared=["u"])
    assert pc.Hierarchy(H.criteria, H.children) != H


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize("synthesis", ["distributive", "ideal"])
def test_scores_of_zero(arithmetic, synthesis):
    criteria = pc.from_pairs({("X", "Y"): 3}, arithmetic=arithmetic)
    scores = {"X": {"a": 0, "b": 1, "c": "0.0", "d": 0}, "Y": {"a": 3, "b": 1, "c": 0, "d": Fraction(0)}}
    H = pc.Hierarchy(criteria, scores, synthesis=synthesis)
    expected = [3 / 16, 13 / 16, 0, 0] if synthesis == "distributive" else [3 / 13, 10 / 13, 0, 0]
    assert np.array(H.priorities(), dtype=float) == pytest.approx(expected)
    assert H.ranking() == (("b",), ("a",), ("c", "d"))
    assert H.tipping_points()[0].approximate == pytest.approx(1 / 2 if synthesis == "distributive" else 2 / 3)
    assert len(H.promote("a").changes) == 1
    with pytest.raises(pc.ArgumentError, match="No judgments"):
        H.promote("c")
    assert H.reversals() == {}
    assert "never" in pc.report(H).to_text()


def test_a_criterion_that_scores_zero_has_no_say():
    H = pc.Hierarchy({"X": 1, "Y": 0}, {"X": pair("a", "b", 2), "Y": pair("a", "b", "1/4")})
    assert H.priorities() == (R(2, 3), R(1, 3))
    assert [point.node for point in H.tipping_points()] == ["X"]
    # (1 - s) 2/3 + s 1/5 = 1/2
    assert [(point.node, point.new) for point in H.share_tipping_points()] == [("Y", R(5, 14))]


def shapes():
    x = sympy.Symbol("x", positive=True)
    zeros = pc.Hierarchy(pair("X", "Y", 3), {"X": {"a": 0, "b": 1, "c": 2}, "Y": {"a": 1, "b": 0, "c": 0}})
    formulas = pc.Hierarchy(pair("X", "Y", 3), {"X": {"a": 0, "b": 1, "c": x}, "Y": {"a": 1, "b": 1, "c": 0}})
    rng = random.Random(0)
    groups = pc.Hierarchy(random_group(rng, "XY", 2), {"X": random_group(rng, "uv", 3), "Y": None})
    return [garden(), with_sharing(1), zeros, formulas, groups]


@pytest.mark.parametrize("H", shapes(), ids=repr)
def test_each_shape_is_saved_and_reported(H, tmp_path):
    pc.write(H, tmp_path / "saved.json")
    assert pc.read_decision(tmp_path / "saved.json") == H == pickle.loads(pickle.dumps(H))
    assert json.loads((tmp_path / "saved.json").read_text())["format"] in (101, 211)
    for report in (pc.report(H), pc.worked_example(H)):
        assert H.labels[0] in report.to_text()
        assert H.labels[0] in report.to_latex()
    if H.arithmetic != "symbolic":
        assert pc.plot(H).axes


def test_format_211_opens():
    H = pc.read_decision(DATA / "saved" / "format-211-decision.json")
    assert (H.shared, H.weights_only) == (("Use",), True)
    # Use has 3/4 * 1/2 + 1/4 * 1, which its two parts share 2 to 1.
    assert dict(zip(H.labels, H.priorities(), strict=True)) == {
        "Day": R(5, 12),
        "Night": R(5, 24),
        "Buy": R(3, 8),
        "Hue": 0,
    }
