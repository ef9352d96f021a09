"""Decisions with too many judgments to search, and the members' own priorities."""

import json
import math
import random
from itertools import combinations

import numpy as np
import pytest
import sympy
from click.testing import CliRunner
from deciding import Oracle, random_group
from surveys import survey

import exactpc as pc
from exactpc.cli import main

R = sympy.Rational


def committee(seed, size=4, **options):
    rng = random.Random(seed)
    gaps = "weighting" not in options
    criteria, x, y = (random_group(rng, labels, size, gaps=gaps) for labels in ("XY", "abcd", "abcd"))
    return pc.Hierarchy(criteria, {"X": x, "Y": y}, **options)


def decided(path):
    result = CliRunner().invoke(main, ["decide", str(path), "--format", "json", "--timeout", "0.1"])
    return json.loads(result.stdout)


@pytest.mark.parametrize("options", [{}, {"synthesis": "multiplicative"}, {"weighting": "eigenvector"}], ids=str)
def test_the_fewest_members_reach_a_groups_tipping_point(options):
    H = committee(3, **options)
    oracle, points, leader = Oracle(H), H.group_tipping_points(), H.labels.index(H.ranking()[0][0])
    assert any(point.coalition for point in points)
    for point in points:
        path, _, i, j = oracle.judgment(point)
        group = H.children[path[0]] if path else H.criteria
        judges = [name for name in group.members if not np.isnan(oracle.logs[path, name][i, j])]
        assert float(point.old) == pytest.approx(float(group.matrix[point.pair]))
        new = math.log(point.approximate)
        totals = oracle.priorities({(path, name, i, j): new for name in judges})[0]
        assert totals[H.labels.index(point.leader)] == pytest.approx(totals.max()) == totals[leader]
        side = math.copysign(1, new - math.log(point.old))

        def is_enough(chosen, side=side, cell=(path, i, j), judges=judges, group=group, new=new):
            values = [side * math.log(9) if name in chosen else oracle.logs[cell[0], name][cell[1:]] for name in judges]
            return side * (np.average(values, weights=[float(group.shares[name]) for name in judges]) - new) >= 0

        assert point.coalition is None or is_enough(point.coalition)
        assert not any(map(is_enough, combinations(judges, len(point.coalition or [*judges, None]) - 1)))


@pytest.mark.parametrize("options", [{}, {"synthesis": "ideal"}, {"weighting": "eigenvector"}], ids=str)
def test_a_survey_of_averaged_priorities_has_points_for_moves_of_all_members(monkeypatch, options):
    monkeypatch.setattr("exactpc.limits.MAX_SEARCHED_JUDGMENTS", 10)
    rng, gaps = random.Random(2), "weighting" not in options
    top, x, y = (random_group(rng, labels, 4, gaps=gaps, aggregate="priorities") for labels in ("XY", "abcd", "abcd"))
    H = pc.Hierarchy(top, {"X": x, "Y": y}, **options)
    oracle, points, winner = Oracle(H), H.group_tipping_points(), H.labels.index(H.ranking()[0][0])
    assert any(point.coalition for point in points)
    assert not points.established
    for point in points:
        (path, _, i, j), rival = oracle.judgment(point), H.labels.index(point.leader)
        move = math.log(point.approximate / point.old)
        olds = {key: oracle.logs[key[:2]][i, j] for key in oracle.judgments() if key[0] == path and key[2:] == (i, j)}
        totals = oracle.priorities({key: old + move for key, old in olds.items()})[0]
        assert totals[rival] == pytest.approx(totals.max()) == totals[winner]
        if point.coalition:
            end = math.copysign(math.log(9), move)
            totals = oracle.priorities({(path, name, i, j): end for name in point.coalition})[0]
            assert totals[rival] > totals[winner]


@pytest.mark.parametrize(("last", "coalition"), [(3, ("m1",)), (f"{3 * 10**20 + 1}/{10**20}", ("m1", "m3"))])
def test_a_coalition_that_only_just_reaches_the_point(last, coalition):
    # With the first at 1/9, the product of the three is 1 if the last is 3.
    (point,) = pc.Group([pc.from_upper([x]) for x in (9, 3, last)]).group_tipping_points()
    assert (point.new, len(point.coalition)) == (1, len(coalition))


def test_each_members_own_priorities_and_who_disagrees_most(tmp_path):
    def group(first, second, **ratios):
        return pc.Group({name: pc.from_pairs({(first, second): ratio}) for name, ratio in ratios.items()})

    children = {"X": group("a", "b", Ann=4, Bo=4, Cy="1/2"), "Y": group("a", "b", Ann=4, Bo=1)}
    H = pc.Hierarchy(group("X", "Y", Ann=1, Bo=1, Cy=1), children)
    # Under Y, Cy has the group's 2 to 1.
    assert H.member_priorities() == {"Ann": (R(4, 5), R(1, 5)), "Bo": (R(13, 20), R(7, 20)), "Cy": (R(1, 2), R(1, 2))}
    assert "Cy disagrees most" in " ".join(pc.report(H).to_text().split())
    pc.write(H, tmp_path / "d.json")
    data = decided(tmp_path / "d.json")
    assert data["disagree_most"] == ["Cy"]
    assert [member["priorities"][0]["exact"] for member in data["respondents"]] == ["4/5", "13/20", "1/2"]
    assert [member["disagreement"] for member in data["respondents"]] == pytest.approx([2 / 15, 1 / 60, 1 / 6])


@pytest.mark.parametrize("options", [{}, {"synthesis": "ideal"}, {"weighting": "eigenvector"}], ids=str)
def test_a_surveys_rounded_figures_are_those_of_a_small_decision(options, tmp_path, monkeypatch):
    pc.write(committee(1, 3, **options), tmp_path / "d.json")
    exact = decided(tmp_path / "d.json")
    monkeypatch.setattr("exactpc.limits.MAX_SEARCHED_JUDGMENTS", 0)
    rounded = decided(tmp_path / "d.json")

    def figures(data):
        own = [value["value"] for member in data["respondents"] for value in member["priorities"]]
        return own + [member["distance"]["value"] for member in data["members"]]

    assert figures(rounded) == pytest.approx(figures(exact))
    assert all(member["distance"]["exact"] is None for member in rounded["members"])


def test_a_survey_gets_tipping_points_and_a_checked_way(tmp_path):
    (tmp_path / "s.csv").write_text(survey(40, criteria=3, below=3, alternatives=6))
    H = pc.read_decision(tmp_path / "s.csv")
    oracle, runner_up = Oracle(H), H.ranking()[1][0]
    result = H.promote(runner_up, timeout=0.1)
    assert 1 < result.minimality.lower_bound <= len(result.changes)
    changes = {oracle.judgment(change): math.log(change.new) for change in result.changes}
    assert H.labels[oracle.priorities(changes)[0].argmax()] == runner_up
    point = H.tipping_points()[0]
    totals = np.sort(oracle.priorities({oracle.judgment(point): math.log(point.approximate)})[0])
    assert totals[-1] == pytest.approx(totals[-2])
