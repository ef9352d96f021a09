import math
from fractions import Fraction

import numpy as np
import pytest
from theorems import NEAR_MISSES, THIN, L, about_ratios

import exactpc as pc
from exactpc.proving.domain import Domain
from exactpc.proving.guards.by_value import wrapped_operators
from exactpc.proving.search.refuting import CLIMB, SWEEP, Refuter
from exactpc.proving.statements.tracing import claim_as_data
from exactpc.proving.trial import Conjecture


def refutes(theorem, verdict):
    found = verdict.counterexample
    arguments = found if isinstance(found, tuple) else (found,)
    return theorem.options.get("assuming", lambda *_: True)(*arguments) and not theorem.claim(*arguments)


def smallest(theorem, sizes, budget):
    """The search alone, without the proofs that `prove` would try first."""
    options = theorem.options
    conjecture = Conjecture(theorem.claim, options.get("assuming"))
    domain = Domain(2, options["kind"], within=options.get("within") and Fraction(options["within"]))
    statement = claim_as_data(conjecture, domain, None)
    with wrapped_operators():
        return Refuter(conjecture, domain, lambda n: statement, math.inf).smallest(sizes, budget)[0]


@pytest.mark.parametrize("name", NEAR_MISSES)
def test_a_near_miss_is_refuted_at_its_least_size(name):
    theorem, size = NEAR_MISSES[name]
    M = smallest(theorem, range(max(2, size - 1), size + 2), CLIMB)
    assert M.n == size
    assert theorem.options.get("assuming", lambda _: True)(M)
    assert not theorem.claim(M)


@pytest.mark.parametrize("name", THIN)
def test_a_thin_set_of_counterexamples_is_found(name):
    verdict = pc.prove(THIN[name].claim, 8, **THIN[name].options)
    assert verdict.status == "refuted"
    assert refutes(THIN[name], verdict)


def test_the_least_size_may_be_large():
    # By Aupetit and Genest's bound, lambda_max <= 1 + 23 * 41/9 < 106 up to n = 24.
    M = smallest(about_ratios(lambda M: L(M) <= 106, within=9), [24, 32], SWEEP)
    assert (M.n, M.pairs_outside(9)) == (25, ())
    assert np.linalg.eigvals(M.to_numpy()).real.max() > 106


def test_a_claim_with_loops_of_its_own_is_searched_size_by_size():
    verdict = pc.prove(lambda A: sum(A[0, j] for j in range(A.n)) < 5, "all", 1)
    assert (verdict.status, verdict.counterexample.n) == ("refuted", 6)


def test_a_claim_that_floats_cannot_follow_is_run_on_samples():
    verdict = pc.prove(lambda A: len(pc.promote(A, 0, "greedy").steps) < 2, "all")
    assert (verdict.status, verdict.counterexample.n) == ("refuted", 3)
