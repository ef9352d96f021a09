"""Ratios, eigenpairs, several matrices and scalars. The notebook of classic results holds more such claims."""

import pickle
import re
import statistics
from fractions import Fraction
from itertools import combinations
from math import prod

import numpy as np
import pytest
import sympy as sp
from draws import SAATY
from rechecking import rechecked

import exactpc as pc

HALF = Fraction(1, 2)
CI, GCI, KI = pc.consistency_index, pc.geometric_consistency_index, pc.koczkodaj_index
RATIOS = {"kind": "multiplicative"}
TWO, SCALAR = RATIOS | {"matrices": 2}, RATIOS | {"scalars": 1}


def L(M):
    return pc.exact_eigenpair(M).value


def v(M):
    return pc.exact_eigenpair(M).vector


def entrywise(function, *matrices):
    pairs = combinations(range(matrices[0].n), 2)
    return pc.from_upper([function(*(M[pair] for M in matrices)) for pair in pairs], kind=matrices[0].kind)


def power(M, k):
    return entrywise(lambda x: x**k, M)


def row_sums(M):
    return [sum(row) for row in M.to_list()]


def mixed(A, B, t):
    return entrywise(lambda x, y: t * x + (1 - t) * y, A, B)


def mean(M, N):
    return pc.Group([M, N]).matrix


def odds(weights):
    return weights[0] / weights[1]


TRUE = {
    "weights multiply to 1": (lambda M: prod(M.weights()) == 1 == sum(M.priorities()), 4, RATIOS),
    "means": (lambda M: M.weights()[0] <= row_sums(M)[0] / M.n, 5, RATIOS),
    "a square": (lambda M: M[0, 1] + 4 * M[1, 0] >= 4, 2, RATIOS),
    "harmonic index": (lambda M: sum(1 / c for c in row_sums(M.transposed())) <= 1, 3, RATIOS),
    "radicals": (lambda M: (M[0, 1] > sp.sqrt(2)) == (M[0, 1] ** 2 > 2), 2, RATIOS),
    "logarithms": (lambda M: (M.to_additive()[0, 1] > sp.log(3)) == (M[0, 1] > 3), 2, RATIOS),
    "scale": (lambda M: M.weights()[0] < 9 and v(M)[0] <= 81 * v(M)[1], 4, RATIOS | {"within": 9}),
    "equation": (lambda M: sum(M[0, j] * v(M)[j] for j in range(4)) == L(M) * v(M)[0], 4, RATIOS),
    "transpose": (lambda M: CI(M.transposed()) == CI(M), 4, RATIOS),
    "reordering": (lambda M: v(M.reordered([2, 0, 3, 1]))[0] == v(M)[2], 4, RATIOS),
    "submatrix": (lambda M: L(M.without(1)) < L(M), 5, RATIOS),
    "equating": (lambda M: L(pc.equate(M, 0, 1)) == L(M), 4, RATIOS),
    "one judgment": (lambda M: odds(v(M.with_entry(0, 1, 2 * M[0, 1]))) > odds(v(M)), 4, RATIOS),
    "Koczkodaj's bound": (lambda M: L(M) <= 1 + 3 / (1 - KI(M)), 4, RATIOS),
    "log-convexity": (lambda M, N: L(mean(M, N)) ** 2 <= L(M) * L(N), 4, TWO),
    "acceptable": (
        lambda M, N: max(map(pc.consistency_ratio, (M, N))) > 0.1 or pc.consistency_ratio(mean(M, N)) <= 0.1,
        4,
        TWO,
    ),
    "unknown power": (lambda M, t: t < 1 or CI(power(M, t)) >= CI(M), 4, SCALAR),
    "unknown factor": (
        lambda M, t: t < 1 or M.with_entry(0, 1, t * M[0, 1]).priorities()[0] >= M.priorities()[0],
        4,
        SCALAR,
    ),
    "unknown weight": (lambda M, t: t <= 0 or pc.from_weights([t, 2, 1]).priorities()[0] == t / (t + 3), 2, SCALAR),
    "three members": (
        lambda *group: GCI(pc.Group(group, shares=[1, 2, 4]).matrix) <= max(map(GCI, group)),
        4,
        RATIOS | {"matrices": 3},
    ),
    "convex": (
        lambda A, B, t: not 0 <= t <= 1 or GCI(mixed(A, B, t)) <= t * GCI(A) + (1 - t) * GCI(B),
        4,
        {"matrices": 2, "scalars": 1},
    ),
    "relative error": (lambda A: 0 <= pc.relative_error(A) <= 1, 5, {}),
    "box": (lambda A: pc.frobenius_norm(A) ** 2 <= 20, 5, {"within": 1}),
    "triangle": (
        lambda A, B: pc.frobenius_distance(A, B) <= pc.frobenius_norm(A) + pc.frobenius_norm(B),
        4,
        {"matrices": 2},
    ),
    "indices agree": (lambda M, N: (GCI(M) <= GCI(N)) == (CI(M) <= CI(N)), 3, TWO),
    "SymPy's roots": (lambda M: sp.sqrt(M[0, 1]) ** 2 == sp.cbrt(M[0, 1]) ** 3 == sp.root(M[0, 1], 5) ** 5, 2, RATIOS),
    "SymPy's log": (lambda M: 3 * GCI(M) == sp.log(M[0, 1] * M[1, 2] / M[0, 2]) ** 2, 3, RATIOS),
    "a base": (lambda M: (sp.log(M[0, 1], 2) > 3) == (M[0, 1] > 8), 2, RATIOS),
    "SymPy's exp": (lambda A: sp.exp(A[0, 1]) == A.to_multiplicative()[0, 1], 2, {}),
    "SymPy's extremes": (lambda A: sp.Max(A[0, 1], 1) - sp.Min(1, A[0, 1]) == sp.Abs(A[0, 1] - 1), 2, {}),
    "row sums on the scale": (lambda M: L(M) <= 1 + 4 * 9, 5, RATIOS | {"within": 9}),
    "total on the scale": (lambda M: sum(row_sums(M)) <= 6 + 15 * (9 + Fraction(1, 9)), 6, RATIOS | {"within": 9}),
    "efficient means": (lambda M: pc.efficiency(M, M.priorities()).efficient, 3, RATIOS),
    "efficient column": (lambda A: pc.efficiency(A, [A[0, 2], A[1, 2], 0]).efficient, 3, {}),
    "additive CI": (lambda A: CI(A) >= 0, 4, {}),
}


@pytest.mark.parametrize("name", TRUE)
def test_a_true_claim_is_proved_and_rechecked(name):
    claim, n, options = TRUE[name]
    verdict = pc.prove(claim, n, **options)
    assert verdict.status == "proved"
    assert rechecked(verdict.to_smtlib()) == "unsat"


def in_floats(M):
    values, vectors = np.linalg.eig(M.to_multiplicative().to_numpy())
    return values.real.max(), np.abs(vectors[:, values.real.argmax()])


# Each is just beyond a true claim. Beside it stands its failure, as NumPy or plain Fractions see it.
FALSE = {
    "strict": (lambda M: L(M) > 4, lambda M: in_floats(M)[0] < 4 + 1e-9),
    "submatrix": (
        lambda M: L(M.without(1)) + 1 <= L(M),
        lambda M: in_floats(M.without(1))[0] + 1 > in_floats(M)[0] + 1e-9,
    ),
    "root": (lambda M: L(power(M, HALF)) >= L(M), lambda M: in_floats(power(M, HALF))[0] < in_floats(M)[0] - 1e-9),
    "methods": (
        lambda M: v(M)[0] == M.priorities()[0],
        lambda M: abs(in_floats(M)[1][0] / in_floats(M)[1].sum() - float(M.priorities()[0])) > 1e-9,
    ),
    "consistent": (
        lambda M: L(M) > 4 or M[0, 1] != 2 or M[1, 2] != 3,
        lambda M: in_floats(M)[0] < 4 + 1e-9 and M[0, 2] == 6,
    ),
    "sum": (lambda M: M[0, 1] + M[0, 2] != Fraction(36, 7), lambda M: {M[0, 1], M[0, 2]} == {5, sp.Rational(1, 7)}),
}


@pytest.mark.parametrize("name", FALSE)
def test_a_false_claim_is_refuted_on_saatys_scale(name):
    claim, fails = FALSE[name]
    verdict = pc.prove(claim, 4, **RATIOS)
    assert verdict.status == "refuted"
    assert fails(verdict.counterexample)
    assert all(entry in SAATY for entry in verdict.counterexample.to_sympy())
    assert rechecked(verdict.to_smtlib()) == "sat"


@pytest.mark.parametrize("ratio", [sp.Rational(355, 113), sp.Integer(10) ** 12 + 1, sp.sqrt(2)])
def test_a_counterexample_off_the_scale(ratio):
    assert pc.prove(lambda M: M[0, 1] != ratio, 3, **RATIOS).counterexample[0, 1] == ratio


def test_within_is_in_the_kind_of_the_matrix():
    def claim(M):
        return M[0, 1] * M[1, 2] < 10

    assert repr(pc.prove(claim, 3, 3, **RATIOS)).startswith(
        "proved for every multiplicative 3x3 matrix with entries in [1/3, 3]"
    )
    found = pc.prove(claim, 3, "10/3", **RATIOS).counterexample
    assert not claim(found)
    assert not found.pairs_outside("10/3")
    with pytest.raises(pc.ArgumentError, match="above 1"):
        pc.prove(claim, 3, "1/2", **RATIOS)


@pytest.mark.parametrize("find", [pc.prove, pc.find_counterexample])
def test_several_arguments_make_a_tuple(find):
    verdict = find(lambda A, B, t: A[0, 1] + B[0, 1] < t, 3, matrices=2, scalars=1, assuming=lambda A, B, t: t > 2)
    A, B, t = verdict.counterexample
    assert A[0, 1] + B[0, 1] >= t > 2
    assert rechecked(verdict.to_smtlib()) == "sat"
    assert pickle.loads(pickle.dumps(verdict)).to_smtlib() == verdict.to_smtlib()
    assert pc.report(verdict).to_latex().count("begin{array}") == 2
    assert all(name in verdict._repr_latex_() for name in ("A =", "B =", str(t)))


def test_the_search_refutes_what_the_solver_cannot_follow():
    verdict = pc.prove(lambda M: M.to_sympy().det() == 0, 3, **RATIOS)
    assert not pc.is_consistent(verdict.counterexample)
    assert rechecked(verdict.to_smtlib()) == "sat"


@pytest.mark.parametrize(
    ("claim", "reason"),
    [
        (lambda M, t: sp.atan(M[0, 1]) > 0, "use only sqrt"),
        (lambda M, t: sp.Pow(M[0, 1], 2, evaluate=False) > 0, "use only sqrt"),
        (lambda M, t: sp.sqrt(t) ** 2 == t, "negative"),
        (lambda M, t: t == 0 or sp.exp(sp.log(t)) == t, "not positive"),
        (lambda M, t: M[0, 1] ** 0.5 > 0, "Fraction"),
        (lambda M, t: M.with_entry(0, 1, t).n == 2, "not positive"),
        (lambda M, t: (t**HALF) ** 2 == t, "negative"),
    ],
)
def test_what_cannot_be_followed_says_why(claim, reason):
    assert reason in pc.prove(claim, 2, **SCALAR).reason


def test_sympy_makes_its_own_number_of_the_size():
    # The complement of Python's True is -2, which is true.
    assert pc.prove(lambda A: bool(~(sp.Abs(A.n) > 1)), "all").status == "refuted"
    assert pc.prove(lambda A: sp.sqrt(A.n) * sp.sqrt(A.n) == A.n, "all").status == "proved"


def test_a_bound_that_the_scale_attains_is_not_strict():
    verdict = pc.prove(lambda M: sum(row_sums(M)) < 3 + 3 * (9 + Fraction(1, 9)), 3, within=9, **RATIOS)
    assert {verdict.counterexample[pair] for pair in combinations(range(3), 2)} <= {9, sp.Rational(1, 9)}


def test_squared_weights_need_not_be_efficient():
    def claim(M):
        return pc.efficiency(M, [w**2 for w in M.weights()]).efficient

    assert not claim(pc.prove(claim, 3, **RATIOS).counterexample)


@pytest.mark.parametrize("find", [pc.prove, pc.find_counterexample])
def test_a_mean_that_statistics_truncates_refutes_nothing(find):
    verdict = find(lambda A: 2 * statistics.mean([A[0, 1] ** 2 + 2, A[0, 1] ** 2 + 3]) == 2 * A[0, 1] ** 2 + 5, 2)
    assert verdict.status == "undecided"


def test_a_float_is_not_taken_for_the_decimal_that_it_rounds():
    assert pc.prove(lambda A: A[0, 1] > Fraction(1, 10) or A[0, 1] <= 0.1, 2).status == "undecided"
    assert pc.prove(lambda A: A[0, 1] > Fraction(1, 11) or A[0, 1] <= 0.1, 2).status == "proved"


def test_an_assumption_that_no_eigenvalue_meets():
    assert "no matrix meets" in pc.prove(lambda M: False, 4, assuming=lambda M: L(M) < 4, **RATIOS).reason


def test_a_script_needs_its_lemmas_and_says_what_they_are():
    # len(M) ties the claim to one size, so that it is proved by cases.
    script = pc.prove(lambda M: L(M) >= len(M), 4, **RATIOS).to_smtlib()
    assert "; Lemma: the eigenvalue equation" in script
    assert rechecked(script) == "unsat"
    assert rechecked(re.sub(r"(define-fun lemma\d+ \(\) Bool).*", r"\1 true)", script)) == "sat"


def test_a_script_checks_an_identity_as_it_was_written():
    script = pc.prove(lambda A: (A[0, 1] + 7) ** 2 == A[0, 1] ** 2 + 7 * len(A) * A[0, 1] + 49, 2).to_smtlib()
    assert rechecked(script) == "unsat"
    assert rechecked(script.replace("49", "48")) == "sat"


def test_an_undecided_claim_has_no_script():
    with pytest.raises(pc.VerdictError, match="undecided"):
        pc.find_counterexample(lambda A: True, 2, tries=1).to_smtlib()


@pytest.mark.parametrize("find", [pc.prove, pc.find_counterexample])
@pytest.mark.parametrize("options", [{"matrices": 0}, {"matrices": 99}, {"scalars": -1}, {"kind": "ratios"}])
def test_bad_arguments(find, options):
    with pytest.raises((pc.ArgumentError, pc.LimitError)):
        find(lambda *_: True, 2, **options)
