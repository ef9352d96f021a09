import json
import pickle
import random

import pytest
import sympy
from deciding import CASES, SYNTHESES, case, random_group, random_hierarchy
from draws import LABELS

import exactpc as pc

SURVEY = "Who,a vs b,a vs c,b vs c\nIda,9,9,1\nOle,9,9,1\nEva,9,9,1\nUlf,9,9,1\n"


def flat(text):
    return " ".join(text.split())


def test_the_report_opens_with_the_winner_the_margin_and_the_cheapest_change(run):
    opening = flat(run("decide", "leader-decision").stdout.split("\n\n")[0])
    assert "Dick wins with ≈0.4922, a margin of ≈0.1341 over Tom" in opening
    assert "Tom would lead if 1 judgment changed on Saaty's scale" in opening


def test_the_json_holds_the_published_figures_and_reads_back(run, tmp_path):
    output = run("decide", "house-decision", "--format", "json").stdout
    data, published = json.loads(output), CASES["house"]
    expected = published["priorities"]["geometric-mean, distributive"]
    assert [number["value"] for number in data["priorities"]] == pytest.approx(expected, abs=1e-6)
    assert [float(sympy.sympify(number["exact"])) for number in data["priorities"]] == pytest.approx(expected, abs=1e-6)
    assert [item["count"] for item in data["challenges"]] == published["fewest_judgments_to_lead"][1:]
    assert data["nodes"][0]["consistency_ratio"] == pytest.approx(0.1691, abs=1e-4)
    (tmp_path / "d.json").write_text(output)
    assert pc.read_decision("d.json") == case("house")


def test_rounded_totals_say_so(run):
    assert "The totals are rounded" in flat(run("decide", "leader-decision", "--weighting", "eigenvector").stdout)
    data = json.loads(run("decide", "leader-decision", "--weighting", "eigenvector", "--format", "json").stdout)
    assert {number["exact"] for number in data["priorities"]} == {None}


def test_a_reversal_and_a_tie_are_told():
    assert "without D, first place goes to B" in flat(pc.report(case("belton-gear")).to_text())
    assert "B and D share first place, each with 19/59" in flat(
        pc.report(case("belton-gear", synthesis="ideal")).to_text()
    )


def test_a_group_on_the_command_line(run, file):
    text = flat(run("decide", file(SURVEY)).stdout)
    assert "would lead if 2 members judged otherwise" in text
    assert "Ulf 1/4" in text
    data = json.loads(
        run("promote", file(SURVEY), "b", "--coalition", "Ida", "--coalition", 4, "--format", "json").stdout
    )
    assert (data["coalition"], data["after"]["ranking"][0]) == (["Ida", "Ulf"], ["a", "b"])
    shares = [part for name in ("Ida=3", "Ole=1", "Eva=1", "Ulf=1") for part in ("--share", name)]
    assert "by 1 member: Ida" in flat(run("promote", file(SURVEY), "b", "--method", "fewest-members", *shares).stdout)
    assert "3 alternatives, multiplicative" in run("promote", file(SURVEY), "b", "--pick", "Ida").stdout


def test_promote_saves_the_whole_decision(run):
    run("promote", "leader-decision", "Harry", "--saaty", "--output", "new.json")
    assert "Harry" in pc.read_decision("new.json").ranking()[0]
    run("promote", "new.json", "Tom", "--output", "new.json")
    assert "Tom" in pc.read_decision("new.json").ranking()[0]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("promote m b --output m", "lose"),
        ("promote m b --output x.csv", "JSON"),
        ("promote m b --steps", "--pick"),
        ("promote m b --coalition Zed", "no member 'Zed'"),
        ("promote leader-decision Tom --method greedy", "'fewest'"),
        ("promote leader Age --synthesis ideal", "whole decision"),
        ("decide m --share Ida", "equals sign"),
        ("decide m --share Ida=1", "no share for 'Ole'"),
        ("decide m --pick 1", "audit"),
    ],
)
def test_refusals(arguments, words, run, file):
    path = file(SURVEY)
    assert words in run(*arguments.split(), status=2).stderr
    assert path.read_text() == SURVEY


@pytest.mark.parametrize("synthesis", SYNTHESES)
def test_the_worked_synthesis_shows_each_term(synthesis):
    text = flat(pc.worked_example(case("belton-gear", synthesis=synthesis).without("D")).to_text())
    lines = {
        "distributive": "A: (1/3)(1/11) + (1/3)(9/11) + (1/3)(4/9), which is 134/297.",
        "ideal": "A: (1/3)(1/9) + (1/3)(1) + (1/3)(8/9), which is 2/3, and when scaled 9/20.",
        "multiplicative": "A: (1/11)^(1/3) * (9/11)^(1/3) * (4/9)^(1/3), which is",
    }
    assert lines[synthesis] in text


def test_labels_stay_text_in_every_report():
    G = random_group(random.Random(0), LABELS[:3], 2, gaps=True)
    H = pc.Hierarchy({LABELS[3]: 1, LABELS[5]: 2}, {LABELS[3]: G, LABELS[5]: pc.Group({LABELS[1]: G.members["p0"]})})
    for report in (pc.report(H), pc.report(G), pc.worked_example(H), pc.report(H.promote(H.ranking()[-1][0]))):
        assert LABELS[0] in report.to_text()
        assert LABELS[0] not in report.to_latex() + report.to_markdown()
        assert r"\input{" not in report.to_latex()


def test_symbols_give_formulas_and_cases():
    x = sympy.Symbol("x")

    def decision(M, **options):
        return pc.Hierarchy({"X": 3, "Y": 1}, {"X": M, "Y": {"e1": 1, "e2": 4}}, **options)

    M = pc.from_upper([x])
    for synthesis in SYNTHESES[::2]:
        formulas, values = (
            decision(M, synthesis=synthesis).priorities(),
            decision(M.subs({x: 2}), synthesis=synthesis).priorities(),
        )
        assert [float(formula.subs(x, 2)) for formula in formulas] == pytest.approx(list(map(float, values)))
    with pytest.raises(pc.UndecidedError, match="piecewise"):
        decision(M).ranking()
    assert decision(pc.from_upper([2 + sympy.Symbol("t", positive=True)])).ranking() == (("e1",), ("e2",))
    assert "depends on the symbols" in pc.report(decision(M)).to_text()
    with pytest.raises(pc.ArgumentError, match="subs"):
        decision(M).tipping_points()
    a = sympy.Symbol("a", positive=True)
    G = pc.Group([pc.from_upper([a], kind="additive"), pc.from_upper([3], kind="additive")], shares=[2, 1])
    assert sympy.expand(G.promote(1).distance_squared - 2 * (2 * a + 3) ** 2 / 5) == 0


def test_plots_show_the_contributions_and_the_crossings():
    H = case("belton-gear").without("D")
    top, *panels = [axes for axes in pc.plot(H).axes if axes.get_visible()]
    assert [bar.get_width() for bar in top.patches[:3]] == pytest.approx([9 / 33, 1 / 33, 1 / 33])
    for axes in panels:
        first, second = (line.get_ydata() for line in axes.lines[:2])
        for mark in axes.lines[4:]:
            share = mark.get_xdata()[0]
            assert first[0] + share * (first[-1] - first[0]) == pytest.approx(
                second[0] + share * (second[-1] - second[0])
            )
    assert sum(len(axes.lines[4:]) for axes in panels) == len(H.share_tipping_points()) > 0
    G = random_group(random.Random(0), "abc", 2)
    assert sorted(bar.get_width() for bar in pc.plot(G).axes[0].patches) == pytest.approx(
        sorted(map(float, G.priorities()))
    )
    assert len(pc.plot(random_hierarchy(1).promote(0)).axes[0].patches) == 6


def test_a_ranking_with_a_symbol_is_answered_by_cases():
    x = sympy.Symbol("x", positive=True)

    def ranking(M):
        return pc.Hierarchy({"X": 3, "Y": 1}, {"X": M, "Y": {"e1": 1, "e2": 4}}).ranking()

    # 3/4 x/(1 + x) + 1/20 = 1/2 at x = 3/2.
    cases = {value: condition.as_set() for condition, value in pc.piecewise(ranking, pc.from_upper([x]))}
    assert cases[(("e1", "e2"),)] == sympy.FiniteSet(sympy.Rational(3, 2))
    assert cases[("e1",), ("e2",)] == sympy.Interval.open(sympy.Rational(3, 2), sympy.oo)


def test_a_long_exact_value_acts_as_a_constant():
    point = case("house").tipping_points()[0]
    assert not point.new.has(sympy.Float)
    assert pickle.loads(pickle.dumps(point.new)) == point.new
    assert 5 < point.new < 6
    assert float(point.new) == pytest.approx(point.approximate, rel=1e-15)
    priority = case("house", synthesis="ideal").priorities()[0]
    assert float(priority.doit()) == pytest.approx(0.343398, abs=1e-6)
