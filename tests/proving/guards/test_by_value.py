"""No false "refuted": a counterexample fails by value, and no rounded number decides that."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

import exactpc as pc
from exactpc.proving import counterexamples

N = pc.frobenius_norm


def expanded_and_not(A):
    return N(A) * (N(A) + 1), N(A) ** 2 + N(A)


def test_an_identity_that_sympy_writes_in_two_ways_is_proved():
    def claim(A):
        return A[0, 1] == 0 or N(A) * (N(A) + 1) == N(A) ** 2 + N(A)

    assert not claim(pc.additive([[0, 1], [-1, 0]]))
    assert pc.prove(claim, 2).status == "proved"


def test_a_claim_that_holds_only_as_written_is_refuted():
    verdict = pc.find_counterexample(lambda A: A[0, 1] == 0 or N(A) * (N(A) + 1) != N(A) ** 2 + N(A), 2)
    assert verdict.status == "refuted"


def total(M):
    return sum(M.priorities())


@pytest.mark.parametrize(
    "claim",
    [
        lambda M: total(M) == 1,
        lambda M: 1 == total(M),  # noqa: SIM300
        lambda M: not total(M) != Fraction(1),  # noqa: SIM202
        lambda M: total(M) <= 1 <= total(M),
        lambda M: not total(M) - 1,
        lambda M: (total(M), 2) == (1, 2),
        lambda M: total(M) in [1],
        lambda M: total(M) in {1},
        lambda M: len({total(M) * sp.sqrt(2), sp.sqrt(2)}) == 1,
        lambda M: sp.Matrix([total(M)]) == sp.Matrix([1]),
        lambda M: sp.Tuple(total(M)) == sp.Tuple(1),
        lambda M: sp.Symbol("x") * total(M) == sp.Symbol("x"),
        lambda M: sp.Pow(total(M) - 1, sp.S.Half, evaluate=False) == 0,
        lambda M: sum(sp.log(w) for w in M.weights()) == 0,
        lambda M: all(sp.exp(a) == w for a, w in zip(M.to_additive().weights(), M.weights(), strict=True)),
        lambda M: pc.promote(M, 0).distance ** 2 == N(M) ** 2 - N(M) ** 2 + pc.promote(M, 0).distance_squared,
        lambda M: M[0, 1] * 0.1 * 10 == M[0, 1],
        lambda M: M[0, 1] / 10 - 0.1 * M[0, 1] == 0,
        lambda M: M[0, 1] / (2 * M[0, 1]) == 0.5,
        lambda M: M[0, 1] / (3 * M[0, 1]) <= 1 / 3,
        lambda M: sum(map(float, M.priorities())) == 1,
        lambda M: math.sqrt(M[0, 1]) ** 2 == M[0, 1],
        lambda M: total(M).evalf() == 1,
        lambda M: len(M.labels) * 0.1 * 10 <= 3,
        lambda M: 1 - 1 / M.n <= len(M.labels[1:]) / M.n,
        lambda M: float(Fraction(M[0, 1].p, M[0, 1].q)) * 0.1 * 10 == M[0, 1],
        lambda M: bool((sp.log(6 * M[0, 1]) - sp.log(2 * M[0, 1]) - sp.log(3)).is_zero),
        lambda M: pc.exact_eigenpair(M).vector == M.priorities(),
        lambda M: (M.to_numpy() * 0.1 * 10 == M.to_numpy()).all(),
        lambda M: sum(pc.eigenvector(M)) == 1,
        lambda M: sum(pc.eigenvector(M, digits=5)) == 1,
        lambda M: pc.eigenvector(M) == M.priorities(),
        lambda M: pc.principal_eigenvalue(M).high <= pc.principal_eigenvalue(M.transposed()).low,
        lambda M: pc.consistency_index(M) * 2 + 3 == pc.principal_eigenvalue(M).low,
        lambda M: pc.promote(M, 0, ranking="eigenvector").distance_squared == pc.promote(M, 0).distance_squared,
    ],
)
def test_true_claims_are_not_refuted(claim):
    verdict = pc.find_counterexample(claim, 3, "saaty", tries=6)
    assert (verdict.status, verdict.tries) == ("undecided", 6)


@pytest.mark.parametrize(
    ("claim", "advice"),
    [
        (lambda A: pc.eigenvector(A) == A.priorities(), "exact_eigenpair(M).vector"),
        (lambda A: pc.consistency_index(A) * 2 + 3 == pc.principal_eigenvalue(A).low, "exact_eigenpair(M)."),
        (lambda A: (A.to_numpy() * 0.1 * 10 == A.to_numpy()).all(), "to_list()"),
        (lambda A: A[0, 1] * 0.1 == A[0, 1] / 10, "Fraction"),
    ],
)
def test_the_reason_names_the_exact_function(claim, advice):
    assert advice in pc.find_counterexample(claim, 3, tries=10).reason


def test_a_proof_names_the_exact_function():
    verdict = pc.prove(lambda A: pc.eigenvector(A) == A.priorities(), 3)
    assert verdict.status == "undecided"
    assert "exact_eigenpair" in verdict.reason


def largest_eigenvalue(M):
    return max(np.linalg.eigvals(M.to_numpy()).real)


def floats(values):
    return [float(value) for value in values]


@pytest.mark.parametrize(
    "claim",
    [
        lambda M: pc.consistency_index(M) < 0.1,
        lambda M: pc.consistency_index(M) > 0,
        lambda M: pc.consistency_index(M, digits=3) < sp.Rational(1, 10),
        lambda M: pc.consistency_index(M) / pc.random_index(4) < 0.1,
        lambda M: pc.consistency_ratio(M, "saaty-1980") <= 1.1 * pc.consistency_index(M),
        lambda M: float(pc.consistency_ratio(M)) < 0.1,
        lambda M: math.sqrt(pc.consistency_index(M)) < 0.5,
        lambda M: pc.principal_eigenvalue(M).high < 5,
        lambda M: pc.eigenvector(M)[0] == max(pc.eigenvector(M)),
        lambda M: np.argmax(pc.eigenvector(M)) == 0,
        lambda M: abs(pc.eigenvector(M)[0] - M.priorities()[0]) < 1e-3,
        lambda M: math.isclose(pc.eigenvector(M)[0], M.priorities()[0]),
        lambda M: np.allclose(pc.eigenvector(M), floats(M.priorities())),
        lambda M: np.allclose(pc.eigenvector(M), np.array(M.priorities(), dtype=float), atol=1e-6),
        lambda M: M.priorities()[0] < 0.5,
        lambda M: M[0, 1] * 0.1 < 0.25,
        lambda M: len(M.ranking()) / M.n < 0.9,
        lambda M: len(set(M.weights())) > 1,
    ],
)
def test_a_failure_beyond_rounding_is_refuted(claim, monkeypatch):
    monkeypatch.setattr(counterexamples, "shrink", lambda picks, *_: picks)  # which would take most of the time
    verdict = pc.find_counterexample(claim, 4, "saaty")
    assert verdict.status == "refuted"
    assert not claim(verdict.counterexample)


def test_a_rounded_assumption_counts_only_where_it_is_clear():
    def search(assuming):
        return pc.find_counterexample(lambda M: M[0, 1] < 2, 4, "saaty", assuming=assuming, tries=8)

    found = search(lambda M: pc.consistency_index(M) > 0.1).counterexample
    assert (largest_eigenvalue(found) - 4) / 3 > 0.1
    assert search(lambda M: sum(pc.eigenvector(M)) != 1).status == "undecided"


@pytest.mark.parametrize("claim", [lambda A: A[0, 1] / A[0, 1] == 1, lambda A: 0 / (A[0, 1] - 7) == 0])
def test_a_division_by_zero_is_no_counterexample(claim):
    verdict = pc.prove(claim, 2)
    assert verdict.status == "undecided"
    assert "divides by zero" in verdict.reason


def test_eigenpairs_of_equal_matrices_are_equal():
    pair, ratios = pc.exact_eigenpair, {"kind": "multiplicative"}
    assert pc.prove(lambda M: pair(M) == pair(M.transposed().transposed()), 3, **ratios).status == "proved"
    assert pc.prove(lambda M: pair(M) != pair(M.with_entry(0, 1, 7)), 2, **ratios).counterexample[0, 1] == 7


TENTH = 0.1


class Scaled:
    def __call__(self, A):
        return A.n * 0.1 == 0.3


@pytest.mark.parametrize(
    "claim",
    [
        lambda A: A.n * 0.1 == 0.3,
        lambda A: A.n * TENTH == 0.3,
        Scaled(),
        lambda A: sum([0.1] * 3) == 0.3,
        lambda A: (A.n + 46) ** -1 * 49 == 1,
        lambda A: math.sqrt(A.n) ** 2 == A.n,
        lambda A: A[0, 0].p / (49 * A[0, 0].q) * 49 == 1,
        lambda A: Decimal(1) / A.n * A.n == 1,
        lambda A: Decimal(A.n).sqrt() ** 2 == A.n,
    ],
)
def test_rounding_in_plain_numbers_refutes_nothing(claim):
    assert "is rounded" in pc.find_counterexample(claim, 3, "saaty", tries=2).reason


@pytest.mark.parametrize(
    "claim",
    [
        lambda A: A[0, 1] < A.n / 2,
        lambda A: A[0, 1] < A.n * 0.1,
        lambda A: all(A[0, k] <= k / A.n for k in range(A.n)),
        lambda A: A[0, 1] < Decimal("0.5"),
    ],
)
def test_plain_arithmetic_does_not_hide_a_clear_failure(claim):
    assert not claim(pc.find_counterexample(claim, 3).counterexample)


def test_the_reason_names_a_float_at_the_bound():
    assert "the float 0.1" in pc.prove(lambda A: A[0, 1] <= 0.1, 2, within=0.1).reason
