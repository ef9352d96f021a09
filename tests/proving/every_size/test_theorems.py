"""The field's results and others of their kinds are proved for every n, and their near misses are not."""

from fractions import Fraction

import pytest
from theorems import CI, GCI, NEAR_MISSES, THEOREMS, C, G, K, L, about_differences, about_ratios, has_triads, v

import exactpc as pc
from exactpc.proving.every_size import trail
from exactpc.proving.every_size.sizes import prove_statement
from exactpc.proving.statements.tracing import trace


def covered(theorem, n=None, work=10):
    options = dict(theorem.options)
    return prove_statement(trace(theorem.claim, options.pop("assuming", None), n, **options), 100, work)


def is_in_scope(step, assumed):
    """Each assumption that a step uses is made further out."""
    match step:
        case trail.Assumed():
            return step in assumed
        case trail.Subproof():
            return is_in_scope(step.proof, assumed | {step.denial})
        case trail.Witness():
            return is_in_scope(step.fact, assumed) and is_in_scope(step.proof, assumed | {step.found})
        case trail.CaseSplit():
            assert [case.formula for case, _ in step.branches] == list(trail.disjuncts(step.fact.formula))
            branches = (is_in_scope(proof, assumed | {case}) for case, proof in step.branches)
            return is_in_scope(step.fact, assumed) and all(branches)
    return all(is_in_scope(part, assumed) for part in trail.inside(step))


def row_sum(M, i):
    return pc.total(lambda j: M[i, j], M.n)


def error(M, i, j):
    return M[i, j] * M.weights()[j] / M.weights()[i]


def by_triads(M):
    def worst(i, j, k):
        return min(abs(1 - M[i, k] / (M[i, j] * M[j, k])), abs(1 - M[i, j] * M[j, k] / M[i, k]))

    return pc.largest(worst, M.n, increasing=True)


VARIANTS = {
    "least row sum": about_ratios(lambda M: L(M) >= pc.least(lambda i: row_sum(M, i), M.n)),
    "AM-GM": about_ratios(lambda M: pc.every(lambda i: M.weights()[i] <= row_sum(M, i) / M.n, M.n)),
    "a row and its column": about_ratios(lambda M: row_sum(M, 0) * row_sum(M.transposed(), 0) >= M.n**2),
    "GCI = 0": about_ratios(lambda M: (GCI(M) == 0) == pc.is_consistent(M), assuming=has_triads),
    "K bounds the errors": about_ratios(
        lambda M: pc.every(lambda i, j: error(M, i, j) * (1 - K(M)) <= 1, M.n), assuming=has_triads
    ),
    "Koczkodaj's own formula": about_ratios(lambda M: by_triads(M) == K(M), assuming=has_triads),
    "two weights": about_ratios(lambda M: v(M)[0] + v(M)[1] <= 1),
    "some priority is large": about_ratios(lambda M: M.n * pc.largest(lambda i: M.priorities()[i], M.n) >= 1),
    "half the pairs": about_differences(lambda A: 2 * pc.count(lambda i, j: A[i, j] > 0, A.n) <= A.n * (A.n - 1)),
    "Cauchy-Schwarz": about_differences(
        lambda A, B: pc.frobenius_product(A, B) <= pc.frobenius_norm(A) * pc.frobenius_norm(B), matrices=2
    ),
    "a cubic": about_ratios(
        lambda M, x: L(C(M, x)) ** 2 * (L(C(M, x)) - M.n) == (M.n - 2) * (x + 1 / x - 2),
        scalars=1,
        assuming=lambda M, x: x > 0,
    ),
    "one judgment": about_ratios(
        lambda M, x: L(M.with_entry(0, 1, x * M[0, 1])) <= M.n + x / M.n,
        scalars=1,
        assuming=lambda M, x: x >= 1 and pc.is_consistent(M),
    ),
    "a float": about_ratios(lambda M: CI(M) > -0.1),
}


@pytest.mark.parametrize("name", [*THEOREMS, *VARIANTS])
def test_it_is_proved_for_every_size(name):
    coverage = covered((THEOREMS | VARIANTS)[name])
    assert not coverage.open
    assert coverage.goals[-1].sizes.most is None
    assert all(is_in_scope(goal.proof, {goal.denial, *goal.premises}) for goal in coverage.goals)


def test_one_size_is_answered_by_the_same_steps():
    verdict = pc.prove(THEOREMS[26].claim, 20, kind="multiplicative")
    assert (verdict.status, verdict.n, verdict.cases, verdict.least_n) == ("proved", 20, 1, None)


# Each with a size at which it fails. No search runs here, so the proof alone must fail.
FALSE = {
    "the diagonal": NEAR_MISSES["the diagonal"],
    "L > n": (about_ratios(lambda M: L(M) > M.n), 7),
    "coinciding positions": (about_ratios(lambda M: pc.every(lambda i, j: v(M)[i] + v(M)[j] <= 1, M.n)), 7),
    "an empty range": (about_ratios(lambda M: pc.total(lambda i, j, k: M[i, k], M.n, increasing=True) > 0), 2),
    "no triad": (about_ratios(lambda M: pc.some(lambda i, j, k: M[i, j] > 0, M.n, increasing=True)), 2),
    "no other": (about_ratios(lambda M: v(M)[0] + v(M)[1] < 1), 2),
    "the last is the second": (about_differences(lambda A: pc.count(lambda i: i in (1, A.n - 1), A.n) == 2), 2),
    "the last may be the third": (
        about_differences(
            lambda A: A[0, A.n - 1] > 0,
            assuming=lambda A: A.n >= 3 and pc.every(lambda i: i == A.n - 1 or A[i, A.n - 1] >= 0, A.n),
        ),
        3,
    ),
    "n - 2": (about_differences(lambda A: A[0, 1] * (A.n - 2) / (A.n - 2) == A[0, 1]), 2),
    "2n - 7": (about_ratios(lambda M: M[0, 1] / (2 * M.n - 7) > 0), 3),
    "a zero divisor": (about_differences(lambda A: pc.total(lambda j: A[0, j] / A[0, j], A.n) <= A.n), 7),
    "a root of a square": (about_differences(lambda A: (A[0, 1] ** 2) ** Fraction(1, 2) == A[0, 1]), 7),
    "an order matters": (about_differences(lambda A: pc.total(lambda i, j: A[i, j], A.n, increasing=True) == 0), 7),
    "a float is no fraction": (about_differences(lambda A: A[0, 1] * 10 != 1 or A[0, 1] >= 0.1), 7),
    "strictly convex": (about_ratios(lambda M, N: GCI(G(M, N)) < (GCI(M) + GCI(N)) / 2, matrices=2), 7),
}


@pytest.mark.parametrize("name", FALSE)
def test_a_near_miss_stays_open(name):
    theorem, size = FALSE[name]
    assert any(sizes.has(size) for sizes in covered(theorem, work=0.3).open)
