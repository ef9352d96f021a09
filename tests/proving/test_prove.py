import copy
import math
import operator
import random
import sys
from fractions import Fraction
from itertools import count, product

import numpy as np
import pytest
import sympy as sp
from draws import from_upper

import exactpc as pc

R = sp.Rational


def negated(A):
    return pc.additive([[-x for x in row] for row in A.to_list()])


@pytest.mark.parametrize(
    "claim",
    [
        lambda A: sum(A.weights()) == 0,
        lambda A: ~(A[0, 1] > 0) | (A[1, 0] < 0),
        lambda A: pc.promote(A, 0).steps == pc.promote(A, "e1").steps,
        lambda A: len(pc.promote(A, 0, method="greedy").steps) <= 3,
        lambda A: "e2" in pc.promote(A, "e2", "bubble").matrix.ranking()[0],
        lambda A: pc.promote(A, 0, margin=R(1, 3)).matrix.ranking()[0] == ("e1",),
        lambda A: pc.promote(A, 0, margin=abs(A[0, 1]) + 1).matrix.ranking()[0] == ("e1",),
        lambda A: pc.equate(A, 0, 2) == pc.equate(A, 2, 0, "gram-schmidt"),
        lambda A: pc.rsi(A) <= pc.rsi(A, 0, 1) <= 3,
        lambda A: pc.arsi(A) <= R(5, 9),
        lambda A: sorted(A.weights())[-1] == max(A.weights()) >= 0 >= min(A.weights()),
        lambda A: R(1, 2) * A[0, 1] + sp.Integer(1) - Fraction(1, 2) * A[0, 1] == sp.S.One,
        lambda A: R(1, 3) < abs(A[0, 1]) + 0 * A[1, 2] + 1 > 0.5,
        lambda A: 1 / (1 + A[0, 1] ** 2) <= 1,
        lambda A: pc.promote(A, 0).distance <= pc.promote(A, 0, "greedy").distance,
        lambda A: pc.frobenius_norm(pc.equate(A, 0, 1)) <= pc.frobenius_norm(A),
        lambda A: pc.frobenius_product(pc.tie_basis(4)[0], A) == 2 * A[2, 3],
        lambda A: negated(A).ranking() == A.ranking()[::-1],
        lambda A: copy.deepcopy(A.weights()) == A.weights() and A.weights()[0] is not None,
    ],
)
def test_true_claims_are_proved(claim):
    verdict = pc.prove(claim, 4)
    assert (verdict.status, verdict.counterexample, verdict.reason) == ("proved", None, None)
    assert verdict.cases >= 1


def test_the_cases_of_a_ranking_are_the_weak_orders():
    # The Fubini numbers, OEIS A000670.
    assert [pc.prove(lambda A: len(A.ranking()) > 0, n).cases for n in (2, 3, 4)] == [3, 13, 75]


@pytest.mark.parametrize("point", [(0, 0, 0), (R(355, 113), -17, 10**30), (R(1, 10**12), R(-2, 7), 1), (5, 5, 5)])
def test_a_claim_that_fails_at_one_point(point):
    for claim in (
        lambda A: (A[0, 1], A[0, 2], A[1, 2]) != point,
        lambda A: point != (A[0, 1], A[0, 2], A[1, 2]),
        lambda A: abs(A[0, 1] - point[0]) + abs(A[0, 2] - point[1]) + abs(A[1, 2] - point[2]) > 0,
        lambda A: pc.frobenius_distance(A, from_upper(3, point)) > 0,
        lambda A: pc.additive(from_upper(3, point)) != A,
    ):
        assert pc.prove(claim, 3).counterexample == pc.additive(from_upper(3, point))


def random_claim(seed):
    generator = random.Random(seed)
    quantities = [
        lambda A: A[0, 1],
        lambda A: abs(A[1, 2]) - 1,
        lambda A: max(A.weights()),
        lambda A: sorted(A.weights())[1],
        lambda A: pc.equate(A, 0, 2)[0, 1],
        lambda A: pc.promote(A, 1, "bubble").weights[1],
        lambda A: pc.promote(A, 2).distance_squared / 6,
        lambda A: len(pc.promote(A, 0, "greedy").steps),
        lambda A: len(A.ranking()) - 1,
        pc.rsi,
        pc.arsi,
    ]
    relations = [operator.le, operator.lt, operator.ne, operator.eq]
    parts = [
        (generator.choice(relations), *generator.sample(quantities, 2), generator.choice([0, 0, R(1, 3), 1, 2]))
        for _ in range(2)
    ]
    return lambda A: any(relation(left(A), right(A) + offset) for relation, left, right, offset in parts)


def test_verdicts_agree_with_an_exhaustive_grid():
    grid = [pc.additive(from_upper(3, upper)) for upper in product([-1, R(-1, 2), 0, R(1, 2), 1], repeat=3)]
    statuses = []
    for seed in range(50):
        claim = random_claim(seed)
        verdict = pc.prove(claim, 3, within=1)
        statuses.append(verdict.status)
        if verdict.status == "proved":
            assert all(map(claim, grid)), seed
        elif verdict.status == "refuted":
            assert not claim(verdict.counterexample), seed
            assert verdict.counterexample.bound() <= 1
    assert min(statuses.count("proved"), statuses.count("refuted")) >= 10
    assert statuses.count("undecided") <= 2


def swallowing(A):
    try:
        return float(A[0, 1]) != 7
    except BaseException:
        return True


def is_seven(x):
    return type(x) is sp.Integer and x == 7


def raising(A):
    if A[0, 1] == 7:
        raise KeyError("seven")
    return True


def endless(A):
    x = abs(A[0, 1])
    while x > 1:
        x = x / 2
    return True


@pytest.mark.parametrize(
    "claim",
    [
        lambda A: float(A[0, 1]) != 7,
        lambda A: not math.isclose(A[0, 1], 7),
        lambda A: int(A[0, 1]) != 7,
        lambda A: round(A[0, 1]) != 7,
        lambda A: A[0, 1] % 9 != 7,
        lambda A: A[0, 1] not in {7},
        lambda A: len({A, pc.additive(from_upper(2, [7]))}) == 2,
        lambda A: str(A[0, 1]) != "7",
        lambda A: "7" not in f"{A}",
        lambda A: "7" not in pc.report(A).to_latex(),
        lambda A: A.to_sympy() != sp.Matrix(from_upper(2, [7])),
        lambda A: sp.Matrix([A[0, 1]]) != sp.Matrix([7]),
        lambda A: sp.Tuple(A[0, 1]) != sp.Tuple(7),
        lambda A: not sp.Integer(7).equals(A[0, 1]),
        lambda A: not sp.FiniteSet(7).has(A[0, 1]),
        lambda A: not (isinstance(A[0, 1], sp.Integer) and A[0, 1] == 7),
        lambda A: not (getattr(A[0, 1], "is_prime", False) and A[0, 1] > 5),
        lambda A: A[0, 1] is not sp.S.One,
        lambda A: bool(~(A[0, 1] > 0)) or A[0, 1] < 100,
        lambda A: (A[0, 1] > 0) is True or A[0, 1] < 100,
        lambda A: not is_seven(A[0, 1]),
        lambda A: not np.isclose(A.to_numpy()[0, 1], 7),
        lambda A: A[0, 1] * 0.1 != 0.7,
        lambda A: (A[0, 1] - 7) / (A[0, 1] - 7) == 1,
        lambda A: A[0, 1] ** 2 != 2,
        lambda A: A.priorities()[0] < 0.999,
        lambda A: A.to_multiplicative()[0, 1] < 1000,
        lambda A: pc.consistency_index(A, digits=5) >= 0,
        lambda A: (x > 7 for x in A.weights()),
        lambda A: [A[0, 1] > 7],
        lambda A: None,
        lambda A: A[0, 1] ** 2 + 1,
        lambda A: pc.prove(lambda B: True, 2).status == "proved",
        swallowing,
        raising,
        endless,
    ],
)
def test_what_escapes_the_solver_is_never_proved(claim):
    verdict = pc.prove(claim, 2, timeout=1)
    assert verdict.status != "proved"
    assert verdict.reason if verdict.status == "undecided" else not claim(verdict.counterexample)


def test_a_claim_with_a_memory_is_not_proved():
    ticks, kept = count(), []
    assert "each time" in pc.prove(lambda A: bool(A[0, 1] > next(ticks)) or True, 2).reason
    assert pc.prove(lambda A: kept.append(A[0, 1]) or bool(kept[0] > 0) or True, 2).status == "undecided"
    with pytest.raises(pc.ExactPCError, match="no meaning outside"):
        kept[0] + 1


def test_assumptions_and_scales():
    def claim(A):
        return abs(A[0, 1]) < 2

    assert pc.prove(claim, 3, within="3/2").status == "proved"
    assert abs(pc.prove(claim, 3, within=2).counterexample[0, 1]) == 2
    assert pc.prove(claim, 3, assuming=lambda A: pc.frobenius_norm(A) < 2).status == "proved"
    assert pc.prove(claim, 3, assuming=lambda A: A[0, 2] == 5).counterexample[0, 2] == 5
    for impossible in (lambda A: A[0, 1] > 1, lambda A: False, lambda A: A[0, 1] ** 2 < 0):
        verdict = pc.prove(claim, 3, within=1, assuming=impossible)
        assert (verdict.status, verdict.cases) == ("undecided", 0)
        assert "no matrix meets" in verdict.reason


def test_counterexamples_are_small():
    found = pc.prove(lambda A: len(pc.promote(A, 0, "greedy").steps) <= 3, 5).counterexample
    assert all(x.is_Integer and abs(x) <= 3 for x in found.to_sympy())


def test_time_budget_and_progress(capsys):
    assert "time budget" in pc.prove(lambda A: len(A.ranking()) > 0, 9, timeout=0.05).reason
    seen = []
    pc.prove(lambda A: len(A.ranking()) > 0, 2, progress=seen.append)
    assert seen == [1, 2, 3]
    pc.prove(lambda A: True, 2, progress=True)
    assert capsys.readouterr().err == "1 cases\n"


def test_a_verdict_has_no_truth_value():
    with pytest.raises(pc.VerdictError, match="status"):
        bool(pc.prove(lambda A: True, 2))


@pytest.mark.parametrize(
    "arguments", [{"claim": True}, {"n": 1}, {"n": 99}, {"within": -1}, {"timeout": 0}, {"assuming": False}]
)
def test_bad_arguments(arguments):
    with pytest.raises((pc.ArgumentError, pc.LimitError)):
        pc.prove(**{"claim": lambda A: True, "n": 2} | arguments)


def test_a_missing_extra_says_what_to_install(monkeypatch):
    for name in ("exactpc.proving.solving.solver", "exactpc.proving.exploration", "exactpc.proving.deciding"):
        monkeypatch.delitem(sys.modules, name, raising=False)
    monkeypatch.setitem(sys.modules, "z3", None)
    with pytest.raises(pc.MissingExtraError, match=r"\.\[prove\]"):
        pc.prove(lambda A: True, 2)
