"""Symmetry shortens a proof only for a claim that cannot tell the rivals apart."""

from itertools import product

import pytest
from draws import from_upper

import exactpc as pc
from exactpc.proving import trial


@pytest.fixture(autouse=True)
def from_three_rivals_on(monkeypatch):
    monkeypatch.setattr(trial, "_SMALLEST_FOR_SYMMETRY", 4)


def steps(A, p=0, method="greedy"):
    return pc.promote(A, p, method).steps


def test_the_step_bound_needs_one_case_for_each_count_of_rivals_and_steps():
    # Nobody is ahead, or k are and 1 to k of them take a step.
    verdict = pc.prove(lambda A: len(pc.promote(A, 0, "greedy").steps) <= A.n - 1, 10, timeout=60)
    assert (verdict.status, verdict.cases) == ("proved", 1 + sum(range(10)))


def test_a_bound_that_is_one_too_low_is_refuted():
    found = pc.prove(lambda A: len(steps(A, "e3")) <= A.n - 2, 6).counterexample
    assert len(steps(found, "e3")) == 5


def in_order(values):
    return list(values) == sorted(values, reverse=True)


def rivals(A):
    return [step.rival for step in steps(A)]


def inner_rivals(A):
    return list(pc.promote(A, 0, "greedy")._working.path.rivals)


# Each holds when the rivals' weights descend, and fails for some other matrix.
@pytest.mark.parametrize(
    "claim",
    [
        lambda A: len(steps(A)) < 9 and in_order(A.weights()[1:]),
        lambda A: len(steps(A)) < 3 or in_order([sum(row) for row in A.to_list()][1:]),
        lambda A: not steps(A) or steps(A)[0].rival == "e2",
        lambda A: rivals(A) == sorted(rivals(A)),
        lambda A: inner_rivals(A) == sorted(inner_rivals(A)),
        lambda A: len(steps(A)) != 1 or pc.promote(A, 0, "greedy").weights[1] == pc.promote(A, 0, "greedy").weights[0],
        lambda A: len(steps(A)) != 1 or pc.promote(A, 0, "greedy").matrix == pc.equate(A, 0, 1),
        lambda A: len(steps(A)) < 9 and len(steps(A, 1)) <= 1,
        lambda A: len(steps(A)) < 9 and pc.rsi(A, 1, 2) <= pc.rsi(A, 1, 3),
        lambda A: not steps(A) or "e2" in A.ranking()[0],
        lambda A: not steps(A) or "'e2'" in repr(steps(A)[0]),
        lambda A: not steps(A) or "e2" in pc.Matrix.ranking(pc.promote(A, 0).original)[0],
    ],
)
def test_a_claim_that_tells_the_rivals_apart_is_refuted(claim):
    verdict = pc.prove(claim, 4)
    assert verdict.status == "refuted"
    assert not claim(verdict.counterexample)


def test_an_assumption_that_tells_them_apart_keeps_its_matrices():
    def reversed_order(A):
        return len(steps(A)) > 0 and A.weights()[1] < A.weights()[2]

    assert pc.prove(lambda A: len(steps(A)) == 1, 4, assuming=reversed_order).status == "refuted"
    assert pc.prove(lambda A: len(steps(A)) <= 3, 4, assuming=reversed_order).status == "proved"


def test_ties_go_by_position():
    def tied(A):
        return len(steps(A)) > 0 and A.weights()[2] == A.weights()[3]

    assert pc.prove(lambda A: steps(A)[0].rival != "e4", 4, assuming=tied).status == "proved"
    assert pc.prove(lambda A: steps(A)[0].rival != "e3", 4, assuming=tied).status == "refuted"


def blind_quantities(A):
    results = [pc.promote(A, 1, method, margin) for method in ("greedy", "bubble", "optimal") for margin in (None, 1)]
    outcomes = [outcome for result in results for outcome in (result, *result.steps)]
    measures = pc.is_consistent, pc.frobenius_norm, pc.rsi, pc.arsi, pc.relative_error, pc.geometric_consistency_index
    return (
        [(outcome.distance_squared, outcome.arsi) for outcome in outcomes],
        [(len(result.steps), result.bound) for result in results],
        [measure(A) for measure in (*measures, pc.koczkodaj_index, pc.Matrix.bound)],
    )


def test_what_a_claim_may_read_survives_renumbering_even_with_ties():
    for upper in list(product([-1, 0, 1], repeat=6))[::97]:
        A = pc.additive(from_upper(4, upper))
        for order in ([2, 1, 0, 3], [2, 1, 3, 0]):
            assert blind_quantities(A.reordered(order)) == blind_quantities(A)


@pytest.mark.parametrize(
    "claim",
    [
        lambda A: len(steps(A, 2)) <= len(steps(A, 2, "bubble")),
        lambda A: len(steps(A, 2)) >= len(steps(A, 2, "bubble")),
        lambda A: pc.promote(A, 3).distance <= pc.promote(A, 3, "bubble").distance,
    ],
)
def test_the_verdict_is_that_of_the_plain_exploration(claim, monkeypatch):
    short = pc.prove(claim, 4)
    monkeypatch.setattr(trial, "_SMALLEST_FOR_SYMMETRY", 99)
    plain = pc.prove(claim, 4)
    assert short.status == plain.status != "undecided"
    assert short.status == "refuted" or short.cases < plain.cases
