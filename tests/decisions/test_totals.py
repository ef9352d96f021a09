import math
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
import sympy
from deciding import CASES, SYNTHESES, WEIGHTINGS, Oracle, case, random_group, random_hierarchy, random_matrix

import exactpc as pc
from exactpc import limits

M = pc.from_upper([3, 5, 2], labels=["a", "b", "c"])
N = pc.from_upper(["1/2", 4, 7], labels=["a", "b", "c"])
EVEN = pc.from_upper([1], labels=["X", "Y"])


def floats(values):
    return [float(value) for value in values]


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_published_priorities(name, arithmetic):
    for options, expected in CASES[name]["priorities"].items():
        weighting, synthesis = options.split(", ")
        H = case(name, arithmetic, weighting=weighting, synthesis=synthesis)
        assert floats(H.priorities()) == pytest.approx(expected, abs=6e-7)
        assert H.arithmetic == ("float" if weighting == "eigenvector" else arithmetic)
        places = [[H.labels[k] for k in range(len(expected)) if expected[k] == x] for x in sorted(set(expected))]
        assert list(map(list, H.ranking())) == places[::-1]


def test_belton_and_gear_reverse_in_fractions():
    H = case("belton-gear")
    assert H.priorities() == tuple(sympy.Rational(k, 810) for k in (296, 234, 46, 234))
    assert H.without("D").ranking() == (("B",), ("A",), ("C",))


@pytest.mark.parametrize("weighting", WEIGHTINGS)
@pytest.mark.parametrize("synthesis", SYNTHESES)
def test_mixed_trees_agree_with_numpy(weighting, synthesis):
    for seed in range(4):
        H = random_hierarchy(seed, "abcd", gaps=weighting != "eigenvector", weighting=weighting, synthesis=synthesis)
        expected = Oracle(H).priorities()[0]
        assert floats(H.priorities()) == pytest.approx(expected, abs=1e-11)
        assert [group[0] for group in H.ranking()] == [H.labels[k] for k in np.argsort(-expected)]


@pytest.mark.parametrize("synthesis", SYNTHESES)
def test_contributions_make_up_the_priorities(synthesis):
    H = random_hierarchy(1, synthesis=synthesis)
    parts = np.array([floats(H.contributions()[label]) for label in H.children])
    whole = parts.prod(axis=0) / parts.prod(axis=0).sum() if synthesis == "multiplicative" else parts.sum(axis=0)
    assert whole == pytest.approx(Oracle(H).priorities()[0])


def test_global_weights_multiply_down_the_tree_and_recurring_labels_get_paths():
    below = pc.Hierarchy({"X": 1, "v": 3}, {"X": M, "v": N}, synthesis="ideal", weighting="eigenvector")
    H = pc.Hierarchy({"X": 1, "Y": 2}, {"X": N, "Y": below})
    third = sympy.Rational(1, 3)
    assert H.global_weights() == {"X": third, "Y": 2 * third, "Y / X": third / 2, "v": 3 * third / 2}
    assert (H.arithmetic, H.children["Y"].synthesis) == ("exact", "distributive")
    assert H.consistency_ratios() == pytest.approx(
        {"X": pc.consistency_ratio(N), "Y / X": pc.consistency_ratio(M), "v": pc.consistency_ratio(N)}
    )


@pytest.mark.parametrize("synthesis", SYNTHESES)
def test_ties_by_symmetry_are_exact_in_a_large_tree(synthesis):
    rng, labels = random.Random(0), list("abcdefg")
    values = [Fraction(rng.randrange(10**11, 10**13), 10**12) for _ in range(30)]
    leaves = [random_matrix(rng, labels, values=values) for _ in range(2)]
    leaves += [leaf.with_labels([{"a": "b", "b": "a"}.get(x, x) for x in leaf.labels]) for leaf in leaves]
    criteria = pc.from_upper([2, 1, 2, "1/2", 1, 2], labels=list("WXYZ"))
    H = pc.Hierarchy(criteria, dict(zip("WXYZ", leaves, strict=True)), synthesis=synthesis)
    assert {"a", "b"} in map(set, H.ranking())
    nudged = pc.Hierarchy(
        {"W": 2 * 10**400 + 1, "X": 10**400, "Y": 2 * 10**400, "Z": 10**400}, H.children, synthesis=synthesis
    )
    ahead = [label for (label,) in leaves[0].ranking() if label in "ab"]
    assert [label for (label,) in nudged.ranking() if label in "ab"] == ahead


def test_a_tie_that_no_symmetry_explains():
    # With r = sqrt(2), each leaf has a divisor of its own.
    first = pc.from_weights({"a": 1, "b": "2^(1/2)"})
    second = pc.from_weights({"a": "2^(3/2)", "b": 1})
    gaps = [sympy.radsimp(leaf.priorities()[0] - leaf.priorities()[1]) for leaf in (first, second)]
    assert sympy.expand(gaps[0]) == 2 * sympy.sqrt(2) - 3
    assert sympy.expand(gaps[1]) == (9 - 4 * sympy.sqrt(2)) / 7
    # 2 (2r - 3) + 7 (9 - 4r)/7 + 9 (-1/3) = 0
    children = {"X": first, "Y": second, "Z": {"a": 1, "b": 2}}
    H = pc.Hierarchy({"X": 2, "Y": 7, "Z": 9}, children)
    assert (H.ranking(), H.priorities()) == ((("a", "b"),), (sympy.S.Half,) * 2)
    assert pc.Hierarchy({"X": 2, "Y": 7, "Z": 9 + Fraction(1, 10**900)}, children).ranking() == (("b",), ("a",))


def test_large_bases_are_matched_across_matrices():
    p, q = 2**61 - 1, 2**89 - 1
    one = pc.from_weights({"a": f"{p * q}^(1/2)", "b": 1})
    other = pc.from_weights({"a": f"{p}^(-1/2)", "b": f"{q}^(1/2)"})
    for synthesis in SYNTHESES:
        assert pc.Hierarchy(EVEN, {"X": one, "Y": other}, synthesis=synthesis).ranking() == (("a", "b"),)


def test_a_tie_past_the_limits_is_refused_and_not_guessed(monkeypatch):
    monkeypatch.setattr(limits, "MAX_TIE_TERMS", 1)
    monkeypatch.setattr(limits, "MAX_TIE_DIGITS", 100)
    with pytest.raises(pc.LimitError, match="no proof that they tie"):
        pc.Hierarchy(EVEN, {"X": M, "Y": M.with_labels(["b", "a", "c"])}).ranking()


def test_a_group_averages_each_pair_over_those_who_judged_it():
    partial = pc.from_pairs({("c", "b"): 8, ("b", "a"): 9})
    G = pc.Group({"Ann": M, "Bo": partial}, shares={"Bo": 1, "Ann": 2})
    assert G.matrix == pc.from_upper([1, 5, "2^(-1/3)"])
    assert G.shares == {"Ann": sympy.Rational(2, 3), "Bo": sympy.Rational(1, 3)}
    assert G.consistency_ratios() == {"Ann": pytest.approx(pc.consistency_ratio(M)), "Bo": None}
    assert float(G.distances()["Bo"]) == pytest.approx(math.sqrt(2) * math.hypot(math.log(9), 8 / 3 * math.log(2)))
    for member in (partial, pc.multiplicative(partial, arithmetic="float")):
        assert pc.Group([member, member]).matrix.missing_pairs() == (("c", "a"),)


@pytest.mark.parametrize("aggregate", ["judgments", "priorities"])
def test_groups_agree_with_numpy_exactly_and_in_floats(aggregate):
    for seed in range(4):
        G = random_group(random.Random(seed), "abcd", 3, gaps=True, aggregate=aggregate)
        rounded = pc.Group(
            G.members, shares=[float(share) * math.pi for share in G.shares.values()], aggregate=aggregate
        )
        assert (G.arithmetic, rounded.arithmetic) == ("exact", "float")
        for group in (G, rounded):
            assert floats(group.priorities()) == pytest.approx(Oracle(G).priorities()[0])


@pytest.mark.parametrize("weighting", WEIGHTINGS)
def test_the_priorities_of_float_members_are_averaged_at_once(weighting):
    G = random_group(random.Random(0), "abcde", 6, aggregate="priorities", weighting=weighting)
    members = {name: pc.multiplicative(M, arithmetic="float") for name, M in G.members.items()}
    rounded = pc.Group(members, shares=G.shares, aggregate="priorities", weighting=weighting)
    assert rounded.priorities() == pytest.approx(Oracle(G).priorities()[0], abs=1e-13)


def test_consensus_runs_from_opposed_to_agreed():
    opposed = [pc.from_weights([9 if k == best else 1 for k in range(3)]) for best in range(3)]
    assert pc.Group(opposed).consensus() == pytest.approx(0, abs=1e-12)
    assert pc.Group([M, M], shares=[1, 5]).consensus() == 1
    p, q = np.array(floats(M.priorities())), np.array(floats(N.priorities()))
    diversity = np.prod(p**p) ** 0.25 * np.prod(q**q) ** 0.75 / np.prod(((p + 3 * q) / 4) ** ((p + 3 * q) / 4))
    least = 11 / 9 ** (9 / 11) / 3
    assert pc.Group([M, N], shares=[1, 3]).consensus() == pytest.approx((1 / diversity - least) / (1 - least))


def test_decisions_compare_hash_and_pickle():
    H = random_hierarchy(1)
    H.ranking()
    assert pickle.loads(pickle.dumps(H)) == H == pc.Hierarchy(H.criteria, H.children)
    assert len({H, random_hierarchy(1), random_hierarchy(1, synthesis="ideal"), random_hierarchy(2)}) == 3


def test_the_deepest_tree_works_and_a_deeper_one_is_refused():
    H = M
    for _ in range(limits.MAX_DEPTH):
        H = pc.Hierarchy(pc.from_upper([2], labels=["X", "Y"]), {"X": H, "Y": M})
    assert floats(H.priorities()) == pytest.approx(floats(M.priorities()))
    with pytest.raises(pc.LimitError, match=r"'X'.*levels"):
        pc.Hierarchy(EVEN, {"X": H, "Y": M})


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: pc.Group([]), "empty"),
        (lambda: pc.Group(M), "list of matrices"),
        (lambda: pc.Group({"Ann": M, "Bo": [[1]]}), "'Bo'"),
        (lambda: pc.Group({"Ann": M, "Bo": N.with_labels("abd"[k] for k in range(3))}), "'Bo'.*lacks 'c'.*'d'"),
        (lambda: pc.Group({"Ann": M, "Bo": N.to_additive()}), "'Bo' is additive"),
        (lambda: pc.Group({"Ann": M, "Bo": N}, shares=[1, 0]), "share of 'Bo'.*not positive"),
        (lambda: pc.Group({"Ann": M, "Bo": N}, shares=[-0.5, 1]), "share of 'Ann'.*not positive"),
        (lambda: pc.Group({"Ann": M, "Bo": N}, shares=[1, math.nan]), "share of 'Bo'"),
        (lambda: pc.Group({"Ann": M, "Bo": N}, shares={"Ann": 1}), "no share for 'Bo'"),
        (lambda: pc.Group({"Ann": M}, shares={"Ann": 1, "Cy": 1}), "share for 'Cy'"),
        (lambda: pc.Group([M, N], shares=[1]), "1 shares for 2"),
        (lambda: pc.Group([M], aggregate="votes"), "votes"),
        (lambda: pc.Hierarchy(EVEN, {"X": M}), "no child for 'Y'"),
        (lambda: pc.Hierarchy(EVEN, {"X": M, "Y": M, "Z": M}), "child 'Z'"),
        (lambda: pc.Hierarchy(EVEN, [M, M]), "dict"),
        (lambda: pc.Hierarchy(EVEN, {"X": M, "Y": M.without("b")}), "'Y'.*lacks 'b'"),
        (lambda: pc.Hierarchy(EVEN, {"X": M, "Y": {"a": 1, "b": -1, "c": 0}}), "'Y'.*'b'.*not positive"),
        (lambda: pc.Hierarchy(EVEN, {"X": M, "Y": dict.fromkeys("abc", 0)}), "'Y'.*All the scores are 0"),
        (lambda: pc.Hierarchy(EVEN, {"X": M, "Y": {"a": 1, "b": 0, "c": 2}}, synthesis="multiplicative"), "'Y'.*is 0"),
        (lambda: pc.Hierarchy(EVEN, {"X": M, "Y": pc.from_upper([1, 2, 3])}), "'Y'.*lacks 'a'"),
        (lambda: pc.Hierarchy(EVEN, {"X": pc.Hierarchy(EVEN, {"X": M, "Y": M}), "Y": None}), "'X'.*or none"),
        (lambda: pc.Hierarchy(EVEN, {"X": M, "Y": M}, shared=["X"]), "'X' is no criterion that stands in two"),
        (lambda: pc.Hierarchy(EVEN).without("X"), "is a criterion"),
        (lambda: pc.Hierarchy(EVEN, {"X": M, "Y": {}}), "'Y'"),
        (lambda: pc.Hierarchy(EVEN, {"X": M, "Y": {"u": M, "v": N}}), "'Y'.*Hierarchy"),
        (lambda: pc.Hierarchy({"X": -1}, {"X": M}), "criteria.*'X'"),
        (lambda: pc.Hierarchy({"X": 1}, {"X": pc.sample("gaps")}, weighting="eigenvector").ranking(), "'X'.*missing"),
    ],
)
def test_bad_input_names_its_place(build, words):
    with pytest.raises(pc.ExactPCError, match=words):
        build()


def test_a_claim_can_use_a_group():
    def mean_of_weights(A, B):
        return pc.Group([A, B], shares=[1, 2]).matrix.weights()[0] * 3 == A.weights()[0] + 2 * B.weights()[0]

    fixed = pc.from_upper([1, 2, 3], kind="additive")
    assert pc.prove(lambda A: mean_of_weights(A, fixed), 3).status == "proved"
    assert pc.prove(lambda A: pc.Group([A, fixed]).ranking() == A.ranking(), 3).status == "refuted"


@pytest.mark.parametrize(("ratio", "order"), [(2, (("e1", "e2"),)), (f"{2 * 10**80 + 1}/{10**80}", (("e2",), ("e1",)))])
def test_a_multiplicative_tie_through_aggregated_priorities(ratio, order):
    # Each member gives e1 twice the priority of e2, and the other criterion gives e2 twice that of e1.
    group = pc.Group([pc.from_upper([2, 6, 3]), pc.from_upper([1, 24, 3])], aggregate="priorities")
    scores = {"e1": 1, "e2": ratio, "e3": "1/100"}
    H = pc.Hierarchy({"x": 1, "y": 1}, {"x": group, "y": scores}, synthesis="multiplicative")
    assert H.ranking() == (*order, ("e3",))
