import math
import random
from itertools import combinations, product

import numpy as np
import pytest
import sympy
from deciding import CASES, SYNTHESES, Oracle, case, random_group, random_hierarchy
from draws import SAATY

import exactpc as pc
from exactpc.decisions.overturning.bounds import least_count

LOGS = np.log([float(value) for value in SAATY])
OPTIONS = [{"synthesis": synthesis} for synthesis in SYNTHESES] + [{"weighting": "eigenvector"}]


def first_changes(leader, totals_at, steps):
    """By a fine scan, the last step that keeps the leader and the first that does not."""
    lost = np.flatnonzero(totals_at(steps).argmax(axis=1) != leader)
    return sorted((steps[lost[0] - 1], steps[lost[0]])) if len(lost) else None


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("seed", [1, 3, 7])
def test_tipping_points_are_the_nearest_and_none_is_missed(seed, options):
    H = random_hierarchy(seed, "abcd", gaps="weighting" not in options, **options)
    oracle, points = Oracle(H), H.tipping_points()
    leader = oracle.priorities()[0].argmax()
    assert [point.distance for point in points] == sorted(point.distance for point in points)
    moves = {}
    for point in points:
        path, member, i, j = oracle.judgment(point)
        new = math.log(point.approximate)
        totals = oracle.priorities({(path, member, i, j): new})[0]
        assert totals[H.labels.index(point.leader)] == pytest.approx(totals.max()) == totals[leader]
        move = (new - oracle.logs[path, member][i, j]) * (1 if i < j else -1)
        moves[(path, member, min(i, j), max(i, j)), move > 0] = move
    assert len(moves) == len(points)
    for key, side in product(oracle.judgments(), (1, -1)):
        old = oracle.logs[key[:2]][key[2:]]
        between = first_changes(
            leader, lambda x, key=key, old=old: oracle.priorities({key: old + x}), np.linspace(0, 12 * side, 61)
        )
        move = moves.get((key, side > 0), math.inf)
        assert abs(move) > 12 if between is None else between[0] <= move <= between[1]


def test_a_tipping_point_is_exact():
    # 3/4 t/(1 + t) + 1/4 * 1/5 = 1/2 at t = 3/2, and s 2/3 + (1 - s) 1/5 = 1/2 at s = 9/14.
    H = pc.Hierarchy(pc.from_pairs({("X", "Y"): 3}), {"X": pc.from_upper([2]), "Y": {"e1": 1, "e2": 4}})
    found = [(point.node, point.pair, point.old, point.new, point.leader) for point in H.tipping_points()]
    R = sympy.Rational
    assert found == [("X", ("e1", "e2"), 2, R(3, 2), "e2"), (None, ("X", "Y"), 3, R(9, 5), "e2")]
    assert {point.node: point.new for point in H.share_tipping_points()} == {"X": R(9, 14), "Y": R(5, 14)}


@pytest.mark.parametrize("synthesis", SYNTHESES)
def test_an_exact_tipping_point_ties_to_fifty_digits(synthesis):
    H = case("leader", synthesis=synthesis)
    point = next(point for point in H.tipping_points() if point.node)
    assert not point.new.has(sympy.Float)
    children = H.children | {point.node: H.children[point.node].with_entry(*point.pair, str(point.new.evalf(60)))}
    first, second = sorted(x.evalf(70) for x in pc.Hierarchy(H.criteria, children, synthesis=synthesis).priorities())[
        -2:
    ]
    assert abs(first - second) < 1e-50


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_a_present_tie_tips_at_once(options):
    points = case("belton-gear", **options).without("A").tipping_points()
    at_once = {(point.node, point.pair) for point in points if point.distance == 0}
    assert at_once == set(product("abc", [("B", "C"), ("B", "D"), ("C", "D")]))


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_tipping_shares_agree_with_a_scan(options):
    for seed in (1, 3, 7):
        H = random_hierarchy(seed, **options)
        oracle, points = Oracle(H), H.share_tipping_points()
        found = {(point.path, point.approximate > float(point.old)): point.approximate for point in points}
        for path, (labels, inner, *_) in oracle.nodes.items():
            for k, end in product(range(len(labels) * inner), (1e-6, 1 - 1e-6)):
                old = oracle.local(path)

                def totals_at(shares, old=old, k=k, path=path, oracle=oracle):
                    local = np.outer(1 - shares, old / (1 - old[k]))
                    local[:, k] = shares
                    return oracle.priorities(shares={path: local})

                between = first_changes(oracle.priorities()[0].argmax(), totals_at, np.linspace(old[k], end, 500))
                share = found.get(((*path, labels[k]), end > 0.5))
                assert share is None if between is None else between[0] <= share <= between[1]


def can_lead(oracle, p, count, values=LOGS, margin=1):
    grid = np.array(list(product(values, repeat=count))).T
    for chosen in combinations(oracle.judgments(), count):
        totals = oracle.priorities(dict(zip(chosen, grid, strict=True)))
        if (totals[:, [p]] >= np.delete(totals, p, axis=1) * margin - 1e-12).all(axis=1).any():
            return True
    return False


def require_sound(result, p, margin=1):
    before, after = Oracle(result.original), Oracle(result.decision)
    totals = after.priorities()[0]
    assert totals[p] >= np.delete(totals, p).max() * margin - 1e-12
    gaps = [np.nan_to_num(after.logs[key] - before.logs[key]) for key in before.logs]
    assert sum((np.abs(gap) > 1e-12).sum() for gap in gaps) == 2 * len(result.changes)
    assert float(result.distance_squared) == pytest.approx(sum((gap**2).sum() for gap in gaps))
    for change in result.changes[:4]:
        path, member, i, j = after.judgment(change)
        assert np.log([float(change.old), float(change.new)]) == pytest.approx(
            [o.logs[path, member][i, j] for o in (before, after)]
        )


@pytest.mark.parametrize("name", ["house", "leader"])
def test_the_published_fewest_judgments(name):
    H = case(name)
    for p, count in enumerate(CASES[name]["fewest_judgments_to_lead"]):
        result = H.promote(p, method="fewest", saaty=True)
        assert (len(result.changes), result.minimality[:2]) == (count, (True, count))
        assert all(change.new in map(sympy.Rational, SAATY) for change in result.changes)
        require_sound(result, p)


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("beam", [True, False])
def test_no_fewer_judgments_will_do_by_brute_force(options, beam, monkeypatch):
    if not beam:  # branch and bound must then find each way itself
        monkeypatch.setattr("exactpc.decisions.overturning.fewest_judgments.beam_search", lambda *_: None)
        monkeypatch.setattr("exactpc.decisions.overturning.fewest_judgments.steepest_changes", lambda _: None)
    for seed in (0, 4, 9):
        H = random_hierarchy(seed, gaps="weighting" not in options, **options)
        p = H.labels.index(H.ranking()[-1][0])
        result = H.promote(p, margin="11/10", timeout=600)
        require_sound(result, p, 1.1)
        assert result.minimality.established
        assert not any(can_lead(Oracle(H), p, count, margin=1.1) for count in range(1, min(len(result.changes), 3)))


def test_within_a_bound_a_value_between_saatys_can_save_a_change():
    # Only a middling share of X suits b, and the scale's 1 and 2 fall on either side of it.
    scores = {"X": {"a": 60, "b": 35, "c": 5}, "Y": {"a": 1, "b": 34, "c": 65}}
    H = pc.Hierarchy(pc.from_pairs({("X", "Y"): 9}), scores)
    (change,) = H.promote("b", within=9).changes
    assert 31 / 30 <= change.new <= 33 / 25
    with pytest.raises(pc.ArgumentError, match="No judgments on the scale make 'b' lead"):
        H.promote("b", saaty=True)


def test_out_of_time_the_count_is_not_claimed():
    H = random_hierarchy(2, "abcdef", mixed=False)
    p = H.labels.index(H.ranking()[-1][0])
    result = H.promote(p, margin=2, timeout=1e-9)
    require_sound(result, p, 2)
    assert not result.minimality.established
    assert result.minimality.lower_bound < len(result.changes)


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("aggregate", ["judgments", "priorities"])
def test_the_bound_for_surveys_is_never_above_a_way_that_works(options, aggregate, monkeypatch):
    bounds = []

    def recorded(*arguments):
        bounds.append(least_count(*arguments))
        return 1

    monkeypatch.setattr("exactpc.decisions.overturning.fewest_judgments.least_count", recorded)
    monkeypatch.setattr("exactpc.limits.MAX_SEARCHED_JUDGMENTS", 0)
    rng = random.Random(5)
    criteria, x, y = (random_group(rng, labels, 8, aggregate=aggregate) for labels in ("XY", "abc", "abc"))
    H = pc.Hierarchy(criteria, {"X": x, "Y": y}, **options)
    p = H.labels.index(H.ranking()[-1][0])
    result = H.promote(p, margin=2)
    require_sound(result, p, 2)
    assert 1 < bounds[0] <= len(result.changes)


@pytest.mark.parametrize("limit", ["MAX_TIPPING_EQUATIONS", "MAX_DECISION_SIZE"])
def test_past_a_limit_the_report_says_what_it_left_out(limit, monkeypatch):
    monkeypatch.setattr(f"exactpc.limits.{limit}", 7)
    with pytest.raises(pc.LimitError, match=" 7"):
        case("leader").tipping_points()
    text = " ".join(pc.report(case("leader")).to_text().split())
    assert "Dick wins" in text
    assert " 7. " in text


def test_dropping_a_loser():
    assert case("belton-gear").reversals() == {"B": ("D",), "D": ("B",)}
    assert case("belton-gear", synthesis="multiplicative").reversals() == {}
    chain = pc.Group([pc.from_pairs({("a", "b"): 2, ("b", "c"): 2})])
    assert chain.reversals() == {"b": None}


def linear_parts(G, members, p):
    """p's lead over each rival, as an affine function of the members' judgments."""
    oracle = Oracle(G)
    keys = [key for key in oracle.judgments() if key[1] in members]
    given = np.array([oracle.logs[key[:2]][key[2:]] for key in keys])

    def leads(changes):
        logs = np.log(oracle.priorities(changes)[0])
        return logs[p] - np.delete(logs, p)

    return given, leads({}), np.array([leads({key: x + 1}) - leads({}) for key, x in zip(keys, given, strict=True)]).T


def least_cost(given, leads, rates, bound):
    """By Hildreth's method, which maximises the dual one multiplier at a time."""
    multipliers = np.zeros(len(leads))
    for _ in range(3000):
        before = multipliers.copy()
        for q in range(len(leads)):
            moves = np.clip(given + multipliers @ rates, -bound, bound) - given
            multipliers[q] = max(0, multipliers[q] - (leads[q] + rates[q] @ moves) / (rates[q] @ rates[q]))
        if np.abs(multipliers - before).max() < 1e-10:
            return 2 * moves @ moves
    return None


@pytest.mark.parametrize("gaps", [False, True])
@pytest.mark.parametrize("coalition", [None, ["p0", 2]])
def test_the_least_change_of_a_coalition(gaps, coalition):
    for seed in range(3):
        G = random_group(random.Random(seed), "abcd", 3, gaps=gaps)
        p = G.labels.index(G.ranking()[-1][0])
        result = G.promote(p, coalition=coalition)
        require_sound(result, p)
        assert result.coalition == (("p0", "p2") if coalition else ("p0", "p1", "p2"))
        assert {change.node for change in result.changes} == set(result.coalition)
        assert float(result.distance_squared) == pytest.approx(
            least_cost(*linear_parts(G, result.coalition, p), math.inf)
        )


def test_the_cost_is_the_groups_over_the_sum_of_squared_shares():
    A = pc.sample("paper")
    G = pc.Group([A, A, A], shares=[1, 2, 3])
    assert G.promote("e4").distance_squared == sympy.Rational(400 * 36, 14)
    assert G.promote("e4", coalition=["m3"]).distance_squared == 1600
    assert G.promote("e4", margin=1).decision.ranking()[0] == ("e4",)


@pytest.mark.parametrize("gaps", [False, True])
@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_the_fewest_members_by_brute_force(gaps, arithmetic):
    for seed in range(3):
        G = random_group(random.Random(seed), "abcd", 6, gaps=gaps)
        G = pc.Group(
            {name: pc.multiplicative(M, arithmetic=arithmetic) for name, M in G.members.items()}, shares=G.shares
        )
        p = G.labels.index(G.ranking()[-1][0])
        result = G.promote(p, "fewest-members", margin=2, within=9)
        require_sound(result, p, 2)
        assert result.minimality[:2] == (True, len(result.coalition))
        assert all(not M.pairs_outside(9) for M in result.decision.members.values())
        given, leads, rates = linear_parts(G, result.coalition, p)
        assert float(result.distance_squared) == pytest.approx(
            least_cost(given, leads - math.log(2), rates, math.log(9))
        )
        for fewer in combinations(G.members, len(result.coalition) - 1) if len(result.coalition) > 1 else ():
            given, leads, rates = linear_parts(G, fewer, p)
            # Some mixture of the rivals stays ahead, whatever these members do.
            mixtures = np.array([x for x in product(range(11), repeat=3) if sum(x) == 10]) / 10
            best = np.abs(mixtures @ rates).sum(axis=1) * math.log(9) + mixtures @ (leads - rates @ given)
            assert best.min() < math.log(2)


def test_out_of_time_a_coalition_is_still_sound():
    G = pc.Group([pc.from_upper([9])] * 4)
    result = G.promote(1, "fewest-members", margin="1.000000000001", timeout=1e-9)
    assert (len(result.coalition), result.minimality) == (3, (False, 2, "exact bound"))


def test_a_groups_tipping_point_is_a_plain_power():
    # Both treat e3 alike, so e1 and e2 tie when their mean judgment, sqrt(8 t), is 1.
    G = pc.Group([pc.from_upper([2, 5, 5]), pc.from_upper([8, 5, 5])])
    assert [point.new for point in G.tipping_points() if (point.node, point.pair) == ("m1", ("e1", "e2"))] == [
        sympy.Rational(1, 8)
    ]


def test_a_member_who_can_just_reach_a_tie_is_enough():
    G = pc.Group([pc.from_upper([9])] * 4)
    assert G.promote(1, "fewest-members").minimality == (True, 2, "exact bound")
    assert len(G.promote(1, "fewest-members", margin="1.000000000001").coalition) == 3
    assert G.promote(0, "fewest-members").coalition == ()


@pytest.mark.parametrize("options", [{"aggregate": "priorities"}, {"weighting": "eigenvector"}], ids=str)
def test_other_groups_are_overturned_by_judgments(options):
    G = random_group(random.Random(0), "abcd", 2, **options)
    p = G.labels.index(G.ranking()[-1][0])
    require_sound(G.promote(p, "fewest"), p)
    with pytest.raises(pc.ArgumentError, match='method="fewest"'):
        G.promote(p, "fewest-members")
    if "weighting" in options:
        require_sound(G.promote(p), p)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"coalition": []}, "empty"),
        ({"coalition": ["Zed"]}, "no member 'Zed'"),
        ({"coalition": [0, "m1"]}, "'m1' twice"),
        ({"coalition": [0], "within": 9}, "'m1' cannot make 'e2' lead"),
        ({"method": "fewest-members", "within": 5}, "'m1'.*outside the scale"),
        ({"method": "fewest-members", "margin": 10}, "No matrix on the scale has that margin"),
        ({"method": "fewest-members", "coalition": [0]}, "chooses the members"),
        ({"method": "greedy"}, "Unknown method"),
        ({"saaty": True}, "Saaty"),
    ],
)
def test_what_a_group_refuses(options, words):
    with pytest.raises(pc.ArgumentError, match=words):
        pc.Group([pc.from_upper([9])] * 4).promote(1, **options)


def test_a_scan_finds_a_narrow_lead_and_claims_no_proof():
    # Under x, c's priority peaks at 2/5 against d's 1/5 when a and b are even. That alone closes the gap under y.
    x = pc.from_upper([3, "1/2", 1, "1/2", 1, 2], labels=list("abcd"))
    y = {"a": "0.05", "b": "0.05", "c": "0.3500001", "d": "0.5499999"}
    H = pc.Hierarchy({"x": 1, "y": 1}, {"x": x, "y": y}, weighting="eigenvector")
    points = H.tipping_points()
    point = next(point for point in points if point.pair == ("a", "b") and point.new < 3)
    assert (point.leader, point.established, points.established) == ("c", False, False)
    assert 1 < point.new < 1.01
    assert "not proved" in " ".join(str(pc.report(H)).split())
    assert case("leader").tipping_points().established


def test_a_scan_is_refused_where_floats_cannot_see_the_lead():
    children = {"x": pc.from_pairs({("a", "b"): 2, ("b", "c"): 3}), "y": pc.from_pairs({("b", "a"): 2, ("a", "c"): 3})}
    with pytest.raises(pc.LimitError, match="too narrow"):
        pc.Hierarchy({"x": 10**30 + 1, "y": 10**30}, children).tipping_points()


def test_members_who_are_named_by_numbers():
    G = pc.Group({1: pc.from_upper([2]), 0: pc.from_upper([3])}, shares={0: 1, 1: 3})
    assert G.shares == {"1": sympy.Rational(3, 4), "0": sympy.Rational(1, 4)}
    with pytest.warns(pc.PositionWarning, match="the member '1'"):
        G.promote("e2", coalition=[0])


def test_symbols_take_values_throughout_a_decision():
    def decision(x, y):
        group = pc.Group([pc.from_upper([y], labels=["b", "a"]), pc.from_upper([3], labels=["a", "b"])])
        return pc.Hierarchy(pc.from_upper([x]), {"e1": {"a": x, "b": 1}, "e2": group})

    x, y = sympy.symbols("x y", positive=True)
    H = decision(x, y).subs("x", 2).subs({y: 5})
    assert (H, H.arithmetic, H.tipping_points()) == (decision(2, 5), "exact", decision(2, 5).tipping_points())
    with pytest.raises(pc.ArgumentError, match="no symbol 'z'"):
        decision(x, y).subs("z", 1)


def test_a_label_that_reads_as_a_path_hides_no_weight():
    A = pc.from_upper([2])
    below = pc.Hierarchy({"q": 1, "r": 1}, {"q": A, "r": A})
    assert len(pc.Hierarchy({"p": 1, "p / q": 1, "q": 2}, {"p": below, "p / q": A, "q": A}).global_weights()) == 5


def test_an_additive_tipping_point_that_is_a_whole_number_is_one():
    # g and i share their parent's weight, and are far ahead of the rest, so they tie when judged alike.
    parts = {"c": ("efh", [1, 2, 2]), "d": ("gi", [2])}
    below = {
        name: pc.from_upper(upper, kind="additive", labels=list(labels)) for name, (labels, upper) in parts.items()
    }
    H = pc.Hierarchy(pc.from_upper([-2], kind="additive", labels=["c", "d"]), below)
    assert (H.tipping_points()[0].pair, H.tipping_points()[0].new) == (("g", "i"), 0)
