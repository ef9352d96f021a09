import json
import math
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
import sympy as sp
from draws import PUBLISHED, from_upper, published, random_saaty, saaty_rows, three_decimal_ratios
from hypothesis import given

import exactpc as pc


def koczkodaj(rows, i, j, k):
    return min(abs(1 - rows[i][k] / (rows[i][j] * rows[j][k])), abs(1 - rows[i][j] * rows[j][k] / rows[i][k]))


@given(saaty_rows(6))
def test_indices_follow_their_definitions(rows):
    n, logs = len(rows), np.log(np.array(rows, dtype=float))
    errors = logs - np.subtract.outer(logs.mean(axis=1), logs.mean(axis=1))
    worst = max((koczkodaj(rows, *triad) for triad in combinations(range(n), 3)), default=0)
    means = [sum(x / sum(column) for x, column in zip(row, zip(*rows, strict=True), strict=True)) / n for row in rows]
    assert (pc.koczkodaj_index(pc.multiplicative(rows)), list(pc.column_means(pc.multiplicative(rows)))) == (
        worst,
        means,
    )
    for arithmetic in ("exact", "float"):
        M = pc.multiplicative(rows, arithmetic=arithmetic)
        found = [pc.koczkodaj_index(M), pc.geometric_consistency_index(M), pc.relative_error(M), *pc.column_means(M)]
        expected = [
            worst,
            (errors**2).sum() / max(1, (n - 1) * (n - 2)),
            (errors**2).sum() / ((logs**2).sum() or 1),
            *means,
        ]
        assert list(map(float, found)) == pytest.approx(list(map(float, expected)), abs=1e-12)


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_the_worst_triad_of_a_large_matrix(arithmetic):
    rows = random_saaty(16, seed=2)
    found = pc.audit(pc.multiplicative(rows, arithmetic=arithmetic), timeout=1e-9)
    worst = max(combinations(range(16), 3), key=lambda triad: koczkodaj(rows, *triad))
    assert found.worst_triad == tuple(f"e{k + 1}" for k in worst)
    assert (found.table, len(found.fewest)) == ("simulated", 15)


def test_koczkodaj_of_an_additive_matrix():
    assert pc.koczkodaj_index(pc.additive(from_upper(3, [1, 0, 1]))) == 1 - sp.exp(-2)


@pytest.mark.parametrize("name", ["saaty_house.csv", "saaty_drinks.csv", "wikipedia_leader_criteria.csv"])
def test_published_ratios(name):
    table = "saaty-1980" if "drinks" not in name else "saaty-2005"
    assert pc.consistency_ratio(published(name), table) == pytest.approx(PUBLISHED[name]["published"]["CR"], abs=5e-4)


# Tables 1 to 3 of Escobar, Aguarón and Moreno-Jiménez (2015), doi:10.1016/j.dss.2015.04.005.
@pytest.mark.parametrize(
    ("upper", "priorities", "index"),
    [
        ("3 5 8 6 3 5 4 3 2 1/3", [0.513, 0.251, 0.115, 0.042, 0.079], 0.143),
        ("3 7 9 5 3 7 1 5 1/5 1/5", [0.520, 0.195, 0.072, 0.030, 0.182], 0.303),
        ("5 7 7 5 1 5 1 5 1/3 1/5", [0.560, 0.135, 0.101, 0.035, 0.168], 0.298),
        ("1/2 1/5 1/8 1/7 1/4 1/6 1/5 1/4 1/3 3", [0.038, 0.059, 0.149, 0.480, 0.274], 0.203),
    ],
)
def test_published_geometric_indices(upper, priorities, index):
    M = pc.multiplicative(from_upper(5, map(Fraction, upper.split()), "multiplicative"))
    assert list(map(float, M.priorities())) == pytest.approx(priorities, abs=5e-4)
    assert float(pc.geometric_consistency_index(M)) == pytest.approx(index, abs=5e-4)


@pytest.mark.parametrize("n", [5, 22, 150])
def test_the_simulated_index_matches_a_fresh_sample(n):
    count = 100_000 // n**2
    mean = np.mean(
        [np.linalg.eigvals(np.array(random_saaty(n, seed), dtype=float)).real.max() for seed in range(count)]
    )
    assert pc.random_index(n, "simulated") == pytest.approx((mean - n) / (n - 1), abs=0.025)


def test_a_short_table_is_not_stretched():
    with pytest.raises(pc.ArgumentError, match="ends at n = 15"):
        pc.random_index(16, "saaty-2005")


def test_the_verdict_can_depend_on_the_table(run):
    text = " ".join(run("audit", "-", stdin="1 2 3\n1/2 1 4\n1/3 1/4 1").stdout.split())
    assert "CR ≈0.0930 passes" in text
    assert "depends on the table. By saaty-2005, CR is ≈0.1037" in text
    assert not pc.audit(pc.sample("drinks")).verdict_depends_on_table


def test_methods_that_disagree_are_flagged():
    found = pc.audit(published("methods_disagree_4x4.csv"))
    assert (found.rankings["geometric-mean"][0], found.rankings["eigenvector"][0]) == (("A1",), ("A2",))
    assert "different leaders: by eigenvector it is A2" in " ".join(repr(found).split())
    assert not pc.audit(pc.sample("leader")).methods_disagree


def test_eigenvector_ties_are_exact():
    # The first two rows differ only by swapping two alternatives that mirror each other.
    upper = [1, 2, 5, 3, 5, 2, 3, 1, 7, 7]
    found = pc.audit(pc.multiplicative(from_upper(5, upper, "multiplicative")))
    assert found.rankings["eigenvector"][:2] == (("e1", "e2"), ("e3", "e4"))
    upper[0] = 1 + Fraction(1, 10**70)
    found = pc.audit(pc.multiplicative(from_upper(5, upper, "multiplicative")))
    assert found.rankings["eigenvector"][:2] == (("e1",), ("e2",))


def test_the_judgment_to_revisit_lowers_gci_most():
    M = pc.sample("house")
    array = M.to_numpy()

    def revised(i, j):
        new = array.copy()
        new[i, j] = math.prod(array[i, k] * array[k, j] for k in range(8) if k not in (i, j)) ** (1 / 6)
        new[j, i] = 1 / new[i, j]
        return pc.geometric_consistency_index(pc.multiplicative(new, arithmetic="float")), new[i, j]

    i, j = min(combinations(range(8), 2), key=lambda pair: revised(*pair))
    pair, old, new = pc.audit(M).revisit
    assert (pair, old, float(new)) == ((M.labels[i], M.labels[j]), M[i, j], pytest.approx(revised(i, j)[1]))


def test_the_papers_example(run):
    found = pc.audit(pc.sample("paper"))
    assert (found.nearest["e4"].distance, found.rsi["e1", "e4"], found.arsi) == (20, 2, sp.Rational(28, 81))
    assert (found.eigenvalue, found.consistency_ratio, found.revisit) == ((4, 4), 0, None)
    assert {label: len(result.changes) for label, result in found.fewest.items()} == {"e2": 1, "e3": 1, "e4": 2}
    data = json.loads(run("audit", "paper", "--format", "json").stdout)
    assert (data["closest"], data["to_lead"][3]["distance"]["exact"], len(data["rsi"])) == ("e2", "20", 6)


def test_the_sentence_for_a_committee(run):
    # Financing's row product is 2^8 times that of Size, and one judgment moves both.
    text = " ".join(run("audit", "house").stdout.split())
    assert (
        "Size is closest, and would share first place if 1 judgment changed: Size against Financing, from 1/4 to 4."
        in text
    )


@pytest.mark.parametrize(
    "text", ["1 1\n1 1", "0 0\n0 0", "0 1e6 0\n-1e6 0 0\n0 0 0", "1 sqrt(2) 3 1\n2^-0.5 1 2 1\n1/3 1/2 1 5\n1 1 1/5 1"]
)
@pytest.mark.parametrize("form", ["text", "json", "markdown"])
def test_unusual_matrices(run, text, form):
    assert "e1" in run("audit", "-", "--format", form, stdin=text).stdout


def test_the_committee_can_type_the_value_in():
    # e2 draws level at the square root of 3/2, which is 1.2247...
    found = pc.audit(pc.multiplicative(from_upper(3, [Fraction(5, 2), 3, 2], "multiplicative")))
    assert "e2 against e1, from 2/5 to 123/100" in " ".join(repr(found).split())
    assert found.closest.ranking[0] == ("e2",)


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize("missing", [0, 0.5])
def test_without_time_every_rival_has_bounds_that_hold(arithmetic, missing):
    M = pc.multiplicative(pc.from_upper(three_decimal_ratios(7, missing=missing)), arithmetic=arithmetic)
    hurried, searched = pc.audit(M, timeout=1e-9), pc.audit(M, timeout=60)
    assert list(hurried.judgments_needed) == [label for (label,) in M.ranking()[1:]]
    for label, (least, most) in hurried.judgments_needed.items():
        witness = hurried.fewest[label]
        assert least <= len(searched.fewest[label].changes) <= most == len(witness.changes)
        assert label in witness.ranking[0]
        assert not witness.left_scale


def test_a_closest_that_may_not_be_says_so():
    # One change gives e1 an exact tie for the lead, which floats cannot tell from a near miss.
    found = pc.audit(pc.additive(from_upper(4, [0, 0, 0, 0, 1, 1])), timeout=1e-9)
    assert found.judgments_needed["e1"] == (1, 2)
    assert "closest of those examined" in " ".join(repr(found).split())


def test_bounds_past_the_size_of_the_search_and_progress():
    counts, M = [], pc.multiplicative(pc.random_matrices(120, 1, 2)[0])
    found = pc.audit(M, progress=counts.append)
    assert (len(found.judgments_needed), found.fewest, counts[-1]) == (119, {}, 120)
    assert all(1 <= least <= most < 120 for least, most in found.judgments_needed.values())


def test_distances_with_missing_pairs_keep_to_the_time():
    found = pc.audit(pc.sample("gaps"), timeout=1e-9)
    assert list(found.nearest) == ["b"]
    assert "distance to lead is left out for 3" in " ".join(repr(found).split())


def test_ties_of_a_circulant_matrix():
    first = [Fraction(k % 8 + 1) for k in range(16)]
    first += [1 / x for x in first[:0:-1]]
    M = pc.multiplicative([[first[(j - i) % 31] for j in range(31)] for i in range(31)])
    assert pc.audit(M).rankings["eigenvector"] == (M.labels,)


def test_a_tie_that_no_symmetry_explains():
    # Any matrix can be rescaled to have a chosen eigenvector, here (2, 2, 1, 3, 5).
    circulant, vector = [1, 2, 7, Fraction(1, 7), Fraction(1, 2)], [2, 2, 1, 3, 5]
    rows = [[Fraction(circulant[(j - i) % 5] * vector[i], vector[j]) for j in range(5)] for i in range(5)]
    assert pc.audit(pc.multiplicative(rows)).rankings["eigenvector"] == (("e5",), ("e4",), ("e1", "e2"), ("e3",))


def test_entries_too_large_or_small_for_floats():
    assert pc.audit(pc.additive(from_upper(4, [1000, 2, -5, 700, 3, -900]))).left_out == ()
    with pytest.raises(pc.LimitError, match="too small"):
        pc.additive(from_upper(2, [1e-200]), arithmetic="float")


@pytest.mark.filterwarnings("error:Glyph")
def test_a_plot_spells_out_what_its_font_lacks(tmp_path):
    figure = pc.plot(pc.promote(pc.additive([[0, 1], [-1, 0]], ["价", "Łódź"]), 0), tmp_path / "a.png")
    assert [tick.get_text() for tick in figure.axes[0].get_yticklabels()] == ["[U+4EF7]", "Łódź"]
    assert figure.get_suptitle() == "[U+4EF7] leads already"
