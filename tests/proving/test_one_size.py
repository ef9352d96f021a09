"""Published results that need one formula, missing pairs, polynomials or unknown shares, and their near misses."""

import time
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
import sympy as sp
from rechecking import rechecked
from theorems import CI, GCI, L, about_differences, about_ratios

import exactpc as pc
from exactpc.proving.domain import Domain
from exactpc.proving.exploration import Exploration
from exactpc.proving.exploring.spaces import OneSize
from exactpc.proving.guards.by_value import wrapped_operators
from exactpc.proving.statements.tracing import trace
from exactpc.proving.trial import Conjecture
from exactpc.proving.verdict import with_claim

x = sp.Symbol("x")
polynomial = pc.characteristic_polynomial


def by_one_formula(theorem, n):
    """Without the search and the proof for every size, which `prove` tries first."""
    options = dict(theorem.options)
    assuming = options.pop("assuming", None)
    statement, domain = trace(theorem.claim, assuming, n, **options), Domain(n, **options)
    assert not statement.is_opaque
    conjecture, blank = Conjecture(theorem.claim, assuming), with_claim(pc.Verdict("undecided", n), statement)
    with wrapped_operators():
        return Exploration(conjecture, blank, OneSize(domain), 60, lambda _: None, statement=statement).run()


def triads(least):
    def claim(A):
        count = pc.count(lambda i, j, k: A[i, j] + A[j, k] != A[i, k], A.n, increasing=True)
        return count == 0 or count >= least

    return about_differences(claim)


def without(A, pairs):
    for pair in pairs:
        A = A.with_entry(*pair, None)
    return A


def mean_over_trees(A):
    """The graph is a square with one diagonal. Three of its pairs are a tree unless they are a triangle."""
    pairs = set(combinations(range(4), 2))
    trees = [tree for tree in combinations(sorted(pairs - {(0, 1)}), 3) if len(set(sum(tree, ()))) == 4]
    weights = [without(A, pairs - set(tree)).weights() for tree in trees]
    return all(8 * w == sum(own[i] for own in weights) for i, w in enumerate(without(A, [(0, 1)]).weights()))


def third_coefficient(read, two=2):
    def claim(M):
        def term(i, j, k):
            t = M[i, j] * M[j, k] / M[i, k]
            return two - t - 1 / t

        return read(M) == pc.total(term, M.n, increasing=True)

    return about_ratios(claim)


def group(claim, assuming):
    return about_ratios(
        lambda M, N, s: claim(CI(pc.Group([M, N], shares=[s, 1 - s]).matrix), s * CI(M) + (1 - s) * CI(N)),
        matrices=2,
        scalars=1,
        assuming=lambda M, N, s: assuming(s),
    )


def chain(M):
    return pc.from_upper([M[0, 1], None, M[1, 2]], kind=M.kind)


BEST_COMPLETION = about_ratios(lambda M: L(pc.complete(without(M, [(0, 1)]))) <= L(M))
TRUE = {
    "Bozóki, Fülöp and Poesz": (triads(4), 6),
    "Bozóki and Tsyganok": (about_differences(mean_over_trees), 4),
    "Csató, Ágoston and Bozóki": (BEST_COMPLETION, 4),
    "Shiraishi, Obata and Daigo": (third_coefficient(lambda M: polynomial(M).all_coeffs()[3]), 5),
    "by its power": (third_coefficient(lambda M: polynomial(M).nth(M.n - 3)), 4),
    "by its monomial": (third_coefficient(lambda M: polynomial(M, x).coeff_monomial(x ** (M.n - 3))), 4),
    "a value": (about_ratios(lambda M: polynomial(M).eval(0) == polynomial(M)(3)), 3),
    "shares": (group(lambda own, mean: own <= mean, lambda s: 0 < s < 1), 4),
    "Ábele-Nagy and Bozóki": (
        about_ratios(
            lambda M, t: pc.efficiency(M.with_entry(0, 1, t)).efficient,
            scalars=1,
            assuming=lambda M, t: t > 0 and pc.is_consistent(M),
        ),
        5,
    ),
    "a chain": (about_ratios(lambda M: pc.is_consistent(pc.complete(chain(M))) and chain(M)[2, 0] is None), 3),
    "least squares": (about_ratios(lambda M: GCI(pc.complete(without(M, [(0, 1), (2, 3)]))) <= GCI(M)), 4),
    "a guarded divisor": (about_differences(lambda A: A[0, 1] == 0 or A[0, 2] / A[0, 1] * A[0, 1] == A[0, 2]), 3),
    "extremes": (about_differences(lambda A: pc.largest(lambda i, j: abs(A[i, j]), A.n) >= max(A.weights())), 4),
}
FALSE = {
    "one triad more": (triads(5), 6),
    "five alternatives": (BEST_COMPLETION, 5),
    "another constant": (third_coefficient(lambda M: polynomial(M).nth(M.n - 3), two=3), 4),
    "concave": (group(lambda own, mean: own >= mean, lambda s: s == Fraction(1, 2)), 3),
    "weights stay": (about_differences(lambda A: without(A, [(0, 1)]).weights() == A.weights()), 3),
    "one point": (about_differences(lambda A: pc.count(lambda i, j: A[i, j] == Fraction(17, 3), A.n) < 3), 3),
}


@pytest.mark.parametrize("name", TRUE)
def test_a_true_claim_is_proved_and_rechecked(name):
    verdict = by_one_formula(*TRUE[name])
    assert verdict.status == "proved"
    assert rechecked(verdict.to_smtlib()) == "unsat"


@pytest.mark.parametrize("name", FALSE)
def test_a_false_claim_is_refuted(name):
    theorem, n = FALSE[name]
    example = by_one_formula(theorem, n).counterexample
    assert not theorem.claim(*(example if isinstance(example, tuple) else [example]))


def test_every_coefficient_is_numpys():
    upper = [2, 3, Fraction(1, 5), 4, 7, Fraction(1, 2)]
    expected = [Fraction(c).limit_denominator(10**5) for c in np.poly(pc.from_upper(upper).to_numpy()).real]
    theorem = about_ratios(
        lambda M: polynomial(M).all_coeffs() == expected,
        assuming=lambda M: [M[pair] for pair in combinations(range(4), 2)] == upper,
    )
    assert by_one_formula(theorem, 4).status == "proved"


@pytest.mark.parametrize(
    ("claim", "reason"),
    [
        (lambda A: 0 * (1 / A[0, 1]) == 0, "divides by zero"),
        (lambda A: without(A, [(0, 1), (0, 2)]).n == 3, "never compared"),
        (lambda A: without(A, [(0, 1)])[0, 1] + 1 > 0, "TypeError"),
        (lambda A: CI(without(A, [(0, 1)])) >= 0, "pairs are missing"),
        (lambda A: pc.complete(without(A, [(0, 1)]), "eigenvalue").n == 3, "in floats"),
    ],
)
def test_a_claim_that_has_no_value_is_not_proved(claim, reason):
    assert reason in pc.prove(claim, 3).reason


def test_missing_pairs_are_followed_by_cases_too():
    assert pc.prove(lambda A: "e1" in pc.promote(without(A, [(1, 2)]), 0).ranking[0], 3).status == "proved"


def test_a_root_of_high_order_does_not_block_the_time_limit():
    """SymPy would work on 2 ** 99,999,999 in one step, which takes minutes."""
    start = time.monotonic()
    pc.prove(lambda M: (M[0, 0] * 12) ** Fraction(10**8 - 1, 10**8) < 0, 2, kind="multiplicative", timeout=1)
    assert time.monotonic() - start < 60
