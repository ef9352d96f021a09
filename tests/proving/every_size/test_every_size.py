import pickle
import random
from fractions import Fraction
from itertools import combinations

import pytest
import sympy as sp
from rechecking import rechecked

import exactpc as pc
from exactpc import equate, nudge
from exactpc import frobenius_distance as distance
from exactpc import frobenius_norm as norm
from exactpc import frobenius_product as product

RATIOS = {"kind": "multiplicative"}


def w(A, k):
    return A.weights()[k]


def theorem_9(A):
    old, new = A.weights(), equate(A, 0, 1).weights()
    return new[0] == new[1] == (old[0] + old[1]) / 2 and new[2] == old[2]


def is_monotone(A, t):
    B = A.with_entry(0, 1, A[0, 1] + t)
    return t < 0 or w(B, 0) - w(B, 2) >= w(A, 0) - w(A, 2)


def is_monotone_in_ratios(M, t):
    return t < 1 or w(N := M.with_entry(0, 1, M[0, 1] * t), 0) / w(N, 2) >= w(M, 0) / w(M, 2)


def is_nearest(A, B):
    return w(B, 0) != w(B, 1) or distance(A, equate(A, 0, 1)) <= distance(A, B)


TRUE = {
    "theorem 9": (theorem_9, {}, 3),
    "theorem 9 in ratios": (lambda M: w(equate(M, "e1", "e2"), 0) ** 2 == w(M, 0) * w(M, 1), RATIOS, 2),
    "transposing inverts": (lambda M: w(M.transposed(), 0) == 1 / w(M, 0), RATIOS, 2),
    "monotone": (is_monotone, {"scalars": 1}, 3),
    "monotone in ratios": (is_monotone_in_ratios, {"scalars": 1, **RATIOS}, 3),
    "a nudge is shared by n": (lambda A: w(nudge(A, 0, 1, 1), 0) == w(A, 0) + sp.Integer(1) / A.n, {}, 2),
    "n as an exponent": (lambda M: (w(nudge(M, 0, 1, 2), 0) / w(M, 0)) ** M.n == 2, RATIOS, 2),
    "the cost of a tie": (lambda A: distance(A, equate(A, 0, 1)) ** 2 == A.n * (w(A, 0) - w(A, 1)) ** 2, {}, 2),
    "EQ is the nearest": (is_nearest, {"matrices": 2}, 2),
    "EQ is idempotent": (lambda A: equate(equate(A, 0, 1), 0, 1) == equate(A, 1, 0), {}, 2),
    "no distance": (lambda A, B: distance(A, B) > 0 or A == B, {"matrices": 2}, 2),
    "RSI": (lambda A: pc.rsi(A, 0, 1, bound=1) <= A.n - 1, {"within": 1}, 2),
    "a weight stays inside the scale": (lambda M: w(M, 0) < 9, {"within": 9, **RATIOS}, 2),
    "the norm on a scale": (lambda A: norm(A) ** 2 <= A.n * (A.n - 1), {"within": 1}, 2),
    "the last one": (lambda A: w(equate(A, 1, A.n - 1), -1) == sum(A.weights()[1:2], w(A, -1)) / 2, {}, 3),
    "n is whole": (lambda A: (A.n - 4) * (A.n - 5) >= 0, {}, 2),
    "no other": (lambda A: w(A, 0) == -w(A, 1), {"assuming": lambda A: A.n == 2}, 2),
    "one other": (lambda A: A.n != 3 or norm(A) ** 2 == 2 * (A[0, 1] ** 2 + others_squared(A)), {}, 2),
    "far positions": (lambda A: A[0, 30] == -A[30, 0], {}, 31),
    "large ones only": (lambda A: A.n > 4, {"assuming": lambda A: A.n >= 5}, 5),
}


def others_squared(A):
    return (3 * w(A, 0) - A[0, 1]) ** 2 + (3 * w(A, 1) + A[0, 1]) ** 2


@pytest.mark.parametrize("name", TRUE)
def test_a_true_claim_is_proved_from_the_least_size_that_has_its_positions(name):
    claim, options, least = TRUE[name]
    verdict = pc.prove(claim, "all", **options)
    assert (verdict.status, verdict.n, verdict.least_n) == ("proved", "all", least), verdict
    assert f"of size {least} or more" in repr(verdict)


# Each with the least size at which it fails.
FALSE = {
    "at the smallest size": (lambda A: A.n > 2 and A[0, 2] == -A[2, 0], {}, 2),
    "with no other": (lambda A: w(A, 0) + w(A, 1) != 0 or A[0, 1] != 3 or A.n > 2, {}, 2),
    "with one other": (lambda A: w(A, 0) + w(A, 1) + w(A, 2) == 0, {}, 4),
    "at one size": (lambda A: A.n != 37 or A[0, 1] != 5, {}, 37),
    "a nudge fades": (lambda A: w(nudge(A, 0, 1, 1), 0) - w(A, 0) > Fraction(1, 30), {}, 30),
    "a weight nears the scale": (lambda A: w(A, 0) <= Fraction(9, 10), {"within": 1}, 11),
    "and so in ratios": (lambda M: w(M, 0) <= 8, {"within": 9, **RATIOS}, 19),
    "the norm grows": (lambda A: norm(A) ** 2 <= 100, {"within": 1}, 11),
    "the others differ": (lambda A: A.n < 7 or A[0, 1] != 0 or w(A, 0) or w(A, 1) or A.transposed() == A, {}, 7),
    "two directions": (lambda A, B: A.n < 6 or product(A, B) ** 2 == (norm(A) * norm(B)) ** 2, {"matrices": 2}, 6),
}


@pytest.mark.parametrize("name", FALSE)
def test_a_false_claim_is_refuted_by_a_real_matrix_of_the_least_size(name):
    claim, options, size = FALSE[name]
    verdict = pc.prove(lambda *arguments: bool(claim(*arguments)), "all", **options)
    assert verdict.status == "refuted", verdict
    matrices = verdict.counterexample if "matrices" in options else [verdict.counterexample]
    assert not claim(*matrices)
    for M in matrices:
        assert (M.n, M.kind) == (size, options.get("kind", "additive"))
        assert "within" not in options or not M.pairs_outside(options["within"])


def matches_a_pair(A):
    match A.weights():
        case (_, *_):
            return A.n < 100
    return True


OUTSIDE = [
    (lambda A: all(A[0, k] == -A[k, 0] for k in range(A.n)), "range(A.n)"),
    (lambda A: len(A) < 100, "len(A)"),
    (lambda A: sum(A.weights()) == 0, "all the weights"),
    (lambda A: len(A.weights()[1:]) < 100, "all the weights"),
    (lambda A: len(A.labels) < 100, "all the alternatives"),
    (lambda A: A.labels[-1] != "e100", "depends on n"),
    (lambda A: A.n < 100 or not isinstance(A.weights(), tuple), "all the weights"),
    (matches_a_pair, "all the weights"),
    (lambda A: len(pc.promote(A, 0, "greedy").steps) < 100, "no definition in sums"),
    (lambda A: len(A.ranking()) < 100, "no definition in sums"),
    (lambda A: A.without(0).n < 100, "every size"),
    (lambda A: 1 / A.n * A.n == 1, "gives a float"),
    (lambda A: Fraction(1, A.n) > 0, "Fraction(1) / A.n"),
    (lambda A: A.n % 100 != 99, "remainder"),
    (lambda A: A.n < 10**6, "only beyond n = 1,000"),
    (lambda A: A[0, 1] / (A.n - 2) == -A[1, 0] / (A.n - 2), "for n = 2"),
]


@pytest.mark.parametrize(("claim", "reason"), OUTSIDE)
def test_anything_else_is_undecided_with_the_reason(claim, reason, monkeypatch):
    monkeypatch.setattr("exactpc.proving.deciding.Decider._searched", lambda *_: None)  # it would only take time
    monkeypatch.setattr("exactpc.proving.deciding._SIZES_ONE_BY_ONE", (2,))
    verdict = pc.prove(claim, "all")
    assert verdict.status == "undecided"
    assert reason in verdict.reason


def test_an_assumption_that_no_size_meets_proves_nothing():
    assert "no matrix meets" in pc.prove(lambda A: False, "all", assuming=lambda A: A.n < 2).reason


@pytest.mark.parametrize("seed", range(2))
def test_the_sums_follow_a_real_matrix(seed):
    draws, named = random.Random(seed), [0, 1, -1]
    real = pc.from_upper([draws.randint(-5, 5) for _ in range(21)], kind="additive")
    edits = [(edit, *draws.sample(named, 2)) for edit in draws.sample(range(4), 4)]

    def seen(A):
        at = {k: k if k >= 0 else A.n + k for k in named}
        return [A.n, *(A[at[i], at[j]] for i, j in combinations(named, 2)), *(w(A, k) for k in named), product(A, A)]

    def after(A):
        B = A
        for edit, *pair in edits:
            i, j = (k if k >= 0 else A.n + k for k in pair)
            B = (equate(B, i, j), nudge(B, i, j, 2), B.with_entry(i, j, "1/3"), B.transposed())[edit]
        return [*seen(B), product(A, B), distance(A, B) ** 2]

    given, expected = seen(real), after(real)
    verdict = pc.prove(lambda A: after(A) == expected, "all", assuming=lambda A: A.n == 7 and seen(A) == given)
    assert verdict.status == "proved", verdict


def test_a_script_names_its_sizes_and_is_rechecked():
    verdict = pickle.loads(pickle.dumps(pc.prove(lambda A: w(A, 0) - w(A, 1) <= 2, "all", within=1)))
    script = verdict.to_smtlib()
    assert "For n >= 2: These facts" in script
    assert rechecked(script) == "unsat"
    assert rechecked(pc.prove(is_monotone, "all", scalars=1).to_smtlib()) == "unsat"
    assert rechecked(pc.prove(lambda A: w(A, 0) <= Fraction(9, 10), "all", within=1).to_smtlib()) == "sat"


@pytest.mark.parametrize(
    "claim",
    [
        lambda A: (A.n > 50.5) is not True,
        lambda A: A.n < 45 or not ~(Fraction(5, 2) <= A.n),
        lambda A: (Fraction(1) / A.n < Fraction(1, 50)) is not True,
        lambda A: (A.n**2 > 2500) is not True,
        lambda A: A.n < 45 or (A.with_entry(0, 1, A.n)[0, 1] > 0) is True,
    ],
)
def test_the_size_compares_as_pythons_numbers_do(claim):
    verdict = pc.prove(claim, "all")
    assert verdict.status == "refuted"
    assert not claim(verdict.counterexample)


@pytest.mark.filterwarnings("ignore::SyntaxWarning")
@pytest.mark.parametrize(
    "text",
    [
        "lambda A: A.n is not 77",
        "lambda A: 1 / A.n**2 * A.n**2 == 1",
        "lambda A: A.n < 45 or (pc.from_upper([A.n], kind='additive')[0, 1] > 0) is True",
    ],
)
def test_identity_and_floats_of_the_size_are_not_proved(text):
    assert pc.prove(eval(text), "all", timeout=1).status == "undecided"  # noqa: S307


@pytest.mark.parametrize("n", [2, "all"])
def test_a_proof_shows_that_its_assumption_can_be_met(n):
    def verdict(condition):
        return pc.prove(lambda A, t: t > 0, n, scalars=1, assuming=lambda A, t: A.n < 3 and t > 0 and condition(t))

    assert verdict(lambda t: t * t == 2).status == "proved"
    # By Taylor's theorem no t > 0 meets it.
    assert "no matrix meets" in verdict(lambda t: sp.exp(t) < 1 + t + t**2 / 2).reason


def test_comparing_with_a_position_from_the_end_skips_no_size():
    verdict = pc.prove(lambda A: pc.count(lambda i: i < A.n - 3, A.n) == A.n - 3, "all")
    assert verdict.counterexample.n == 2
    assert pc.prove(lambda A: pc.count(lambda i: i == A.n - 3, A.n) <= 1, "all").least_n == 2
