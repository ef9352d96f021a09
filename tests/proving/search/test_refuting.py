import numpy as np
import pytest
from theorems import NEAR_MISSES, THIN, L

import exactpc as pc


def refutes(theorem, verdict):
    found = verdict.counterexample
    arguments = found if isinstance(found, tuple) else (found,)
    return theorem.options.get("assuming", lambda *_: True)(*arguments) and not theorem.claim(*arguments)


@pytest.mark.parametrize("name", NEAR_MISSES)
def test_a_near_miss_is_refuted_at_its_least_size(name):
    theorem, size = NEAR_MISSES[name]
    verdict = pc.prove(theorem.claim, "all", **theorem.options)
    assert (verdict.status, verdict.counterexample.n) == ("refuted", size)
    assert refutes(theorem, verdict)


@pytest.mark.parametrize("name", THIN)
def test_a_thin_set_of_counterexamples_is_found(name):
    verdict = pc.prove(THIN[name].claim, 8, **THIN[name].options)
    assert verdict.status == "refuted"
    assert refutes(THIN[name], verdict)


def test_the_least_size_may_be_large():
    # By Aupetit and Genest's bound, lambda_max <= 1 + 23 * 41/9 < 106 up to n = 24.
    M = pc.prove(lambda M: L(M) <= 106, "all", 9, kind="multiplicative").counterexample
    assert (M.n, M.pairs_outside(9)) == (25, ())
    assert np.linalg.eigvals(M.to_numpy()).real.max() > 106


def test_a_claim_with_loops_of_its_own_is_searched_size_by_size():
    verdict = pc.prove(lambda A: sum(A[0, j] for j in range(A.n)) < 5, "all", 1)
    assert (verdict.status, verdict.counterexample.n) == ("refuted", 6)


def test_a_claim_that_floats_cannot_follow_is_run_on_samples():
    verdict = pc.prove(lambda A: len(pc.promote(A, 0, "greedy").steps) < 2, "all")
    assert (verdict.status, verdict.counterexample.n) == ("refuted", 3)
