"""Every file that is written must check in Coq. Without EXACTPC_COQ=all only a few are checked."""

from fractions import Fraction

import coq
import pytest
import sympy
from theorems import CI, GCI, NEAR_MISSES, THEOREMS, K, L, about_differences, about_ratios, power, v

import exactpc as pc
from exactpc import limits
from exactpc.errors import ExportError
from exactpc.matrix.words import named
from exactpc.proving.export import coq_library


def decided(theorem, n):
    return pc.prove(theorem.claim, n, **theorem.options)


def theorem_in(text):
    """The statement of `Theorem claim`, on one line."""
    assert text.rstrip().endswith("Qed.")
    return " ".join(text[text.rindex("Theorem claim") : text.rindex("Proof.")].split())


def spread(A):
    return pc.largest(lambda i: A.weights()[i], A.n) - pc.least(lambda i: A.weights()[i], A.n)


def tied_and_apart(A):
    return A.weights()[0] == A.weights()[1] and 7 * A[0, 1] == 100


LINEAR = {
    "weights add up to 0": (about_differences(lambda A: sum(A.weights()) == 0), 5),
    "EQ ties": (about_differences(lambda A: pc.equate(A, 0, 2).weights()[0] == pc.equate(A, 0, 2).weights()[2]), 4),
    "bounded weights": (about_differences(lambda A: max(A.weights()) <= Fraction(27, 4), within=9), 4),
    "spread": (about_differences(lambda A: spread(A) <= 12, within=9), 3),
    "some weight is not negative": (about_differences(lambda A: any(w >= 0 for w in A.weights())), 4),
    "absolute values": (about_differences(lambda A: abs(A[0, 1] + A[1, 2]) <= abs(A[1, 0]) + abs(A[2, 1])), 3),
    "a count": (about_differences(lambda A: pc.count(lambda i, j: A[i, j] > 0, A.n) <= 3), 3),
    "stability": (about_differences(lambda A: 0 <= pc.rsi(A, bound=9) <= 1, within=9), 3),
    "equations as premises": (about_differences(lambda A: A[0, 2] < A[1, 2], assuming=tied_and_apart), 3),
    "the last position": (about_differences(lambda A, s: A[0, A.n - 1] + s == s - A[2, 0], scalars=1), 3),
    "a large size": (about_differences(lambda A: A.weights()[0] < 9, within=9), 15),
    "loops written out": (
        about_differences(lambda A: max(A.weights()) - min(A.weights()) <= Fraction(27, 2), within=9),
        4,
    ),
    "L >= n": (THEOREMS[10], 8),
    "linear in logarithms": (about_ratios(lambda M: M.weights()[0] <= Fraction(433, 100), within=9), 3),
    "transitive": (
        about_ratios(lambda M: M[0, 2] > 1, assuming=lambda M: pc.is_consistent(M) and min(M[0, 1], M[1, 2]) > 1),
        3,
    ),
}

FALSE_CLAIMS = {
    "an entry": (about_differences(lambda A: A[0, 1] < 7), 3),
    "a tie of geometric means": (
        about_ratios(lambda M: M.weights()[0] != M.weights()[1], assuming=lambda M: M[0, 1] > 1),
        3,
    ),
    "priorities": (about_ratios(lambda M: M.priorities()[0] > M.priorities()[1], assuming=lambda M: M[0, 1] > 2), 4),
    "logarithms": (about_ratios(lambda M: GCI(M) < Fraction(37, 100)), 4),
    "Koczkodaj": (about_ratios(lambda M: K(M) <= GCI(M)), 5),
    "a large size": (about_ratios(lambda M: K(M) < GCI(M) or (GCI(M) < 1 and M.priorities()[7] < Fraction(1, 2))), 8),
    "a full matrix": (about_ratios(lambda M: GCI(M) < 5 * K(M), within=9), 7),
    "roots": (about_differences(lambda A: pc.frobenius_norm(A) <= 1 + abs(A[0, 1]) + sympy.sqrt(2)), 3),
    "exp": (about_differences(lambda A: A.to_multiplicative()[0, 1] <= 20 + A[0, 1] ** 2), 2),
    "a scalar power": (about_ratios(lambda M, b: K(power(M, b)) >= K(M), scalars=1, assuming=lambda M, b: b > 0), 3),
    "a divisor": (about_differences(lambda A: 1 / A[0, 1] < 2, assuming=lambda A: A[0, 1] != 0), 2),
    "two matrices": (about_differences(lambda A, B: pc.frobenius_distance(A, B) < 3, matrices=2), 3),
    "an eigenpair in closed form": (about_ratios(lambda M: CI(M) < Fraction(1, 10)), 3),
    "one power of 1 - K": (NEAR_MISSES["one power of 1 - K"][0], "all"),
    "the diagonal": (NEAR_MISSES["the diagonal"][0], "all"),
}

OTHER_THEOREMS = {
    "the sum of all ratios": about_ratios(lambda M: pc.total(lambda i, j: M[i, j], M.n) >= M.n**2),
    "the product of the weights": about_ratios(lambda M: pc.product(lambda i: M.weights()[i], M.n) == 1),
    "the least row sum": about_ratios(lambda M: L(M) >= pc.least(lambda i: pc.total(lambda j: M[i, j], M.n), M.n)),
    "K is below 1": about_ratios(lambda M: 0 <= K(M) < 1),
    "CI is positive": about_ratios(lambda M: not pc.is_consistent(M), assuming=lambda M: CI(M) > 0),
    "consistent eigenvectors": about_ratios(lambda M: v(M)[0] == M[0, 1] * v(M)[1], assuming=pc.is_consistent),
    "EQ ties": about_differences(lambda A: pc.equate(A, 0, 1).weights()[0] == pc.equate(A, 0, 1).weights()[1]),
    "EQ keeps GCI": about_differences(lambda A: GCI(pc.equate(A, 0, A.n - 1)) == GCI(A)),
    "the pairs": about_differences(lambda A: 2 * pc.count(lambda i, j: i < j, A.n) == A.n * (A.n - 1)),
    "a given ratio": about_ratios(lambda M: M[1, 0] * M[1, 2] < 1, assuming=lambda M: M[0, 1] == 7 == 11 * M[1, 2]),
    "the triples": about_differences(
        lambda A: 6 * pc.count(lambda i, j, k: i < j < k, A.n) == A.n * (A.n - 1) * (A.n - 2)
    ),
    "the upper triangle": about_differences(
        lambda A: (
            pc.total(lambda i, j: A[i, j] + A[i, j] ** 2, A.n, increasing=True)
            == pc.total(lambda i, j: A[j, i] if j < i else A[i, j] ** 2, A.n)
        )
    ),
    "few entries are positive": about_differences(lambda A: 2 * pc.count(lambda i, j: A[i, j] > 0, A.n) <= A.n**2),
    "bounded weights": about_differences(lambda A: pc.every(lambda i: A.weights()[i] < 9, A.n), within=9),
    "a leader": about_differences(lambda A: pc.some(lambda i: A.weights()[i] >= 0, A.n)),
    "the relative error": about_differences(lambda A: 0 <= pc.relative_error(A) <= 1),
    "ARSI": about_differences(lambda A: pc.arsi(A, bound=9) >= 0),
}

NOT_EXPORTED = {23}
CASES = {
    **{f"row {k}": (theorem, "all", "proved") for k, theorem in THEOREMS.items() if k not in NOT_EXPORTED},
    **{f"every n: {name}": (theorem, "all", "proved") for name, theorem in OTHER_THEOREMS.items()},
    **{f"one size: {name}": (*case, "proved") for name, case in LINEAR.items()},
    **{f"false: {name}": (*case, "refuted") for name, case in FALSE_CLAIMS.items()},
}


def exported(name):
    theorem, n, status = CASES[name]
    verdict = decided(theorem, n)
    assert verdict.status == status
    return verdict.to_coq()


@coq.needs_coq
def test_coq_accepts_a_proof_and_a_refutation():
    coq.check_together([exported("row 10"), exported("false: an entry")])


@coq.every_file
@pytest.mark.parametrize("name", CASES)
def test_coq_accepts_every_file(name):
    text = exported(name)
    coq.check(text, ["claim", "counterexample" if name.startswith("false") else "premises_can_be_met"])


@coq.every_file
@pytest.mark.parametrize(
    ("name", "true", "false"),
    [("row 10", "L >= INR n", "L > INR n"), ("false: an entry", "A 0%nat 1%nat < 7", "A 0%nat 1%nat < 700")],
)
def test_coq_refuses_a_file_whose_claim_is_changed(name, true, false):
    text = exported(name)
    assert true in theorem_in(text)
    assert coq.run(text.replace(true, false)).returncode


@coq.every_file
def test_the_definitions_give_the_values_of_the_package():
    """At a counterexample to "x is not its value", Coq proves that its definition of x has that value."""
    M = pc.multiplicative([[1, 2, 8], ["1/2", 1, "1/4"], ["1/8", 4, 1]])
    measures = [K, GCI, pc.relative_error, lambda N: N.priorities()[2], lambda N: pc.arsi(N, bound=9)]
    values = [measure(M) for measure in measures]
    verdict = pc.prove(
        lambda N: any(f(N) != x for f, x in zip(measures, values, strict=True)),
        3,
        assuming=lambda N: (N[0, 1], N[0, 2], N[2, 1]) == (2, 8, 4),
        kind="multiplicative",
    )
    assert verdict.counterexample == M
    coq.check(verdict.to_coq())


def test_a_theorem_reads_in_the_librarys_words():
    text = exported("row 9")
    assert theorem_in(text) == (
        "Theorem claim : forall (n : nat) (M N : matrix), (2 <= n)%nat -> multiplicative n M -> multiplicative n N -> "
        "gci n (fun i j : nat => (ln (M i j) + ln (N i j)) / 2) <= (gci n (logarithms M) + gci n (logarithms N)) / 2."
    )
    assert "Definition weight (n : nat) (A : matrix) (p1 : nat) :=\n  total n (fun i => A p1 i) / INR n." in text
    assert "Definition eigenpair" not in text


def test_a_refuted_claim_is_negated_with_all_its_premises():
    verdict = pc.prove(lambda A, s: A[0, 1] + s > 0, 2, within=5, scalars=1, assuming=lambda A, s: s > 1)
    assert theorem_in(verdict.to_coq()) == (
        "Theorem claim : ~ forall (n : nat) (A : matrix) (s : R), (n = 2)%nat -> additive n A -> "
        "every n (fun i => every n (fun j => A i j <= 5)) -> s > 1 -> A 0%nat 1%nat + s > 0."
    )


def test_a_divisor_is_shown_not_to_be_zero():
    """In Coq x / 0 is a number, so the file must rule out what would be an error in Python."""
    text = pc.prove(lambda A: A[0, 1] / A[0, 1] == 1, 2, assuming=lambda A: A[0, 1] > 1).to_coq()
    assert "A 0%nat 1%nat <= 1 \\/ A 0%nat 1%nat <> 0." in text[text.index("Lemma well_defined") :]


def test_a_measures_name_hides_nothing_and_its_text_stays_a_comment():
    def exp(M):
        return M[0, 1] ** 2

    word = named('*) Axiom no : False. (* "#0', "x")(exp)
    text = pc.prove(lambda A: word(A) >= 0, "all").to_coq()
    assert theorem_in(text).endswith("exp' A >= 0.")
    assert "Axiom" not in coq_library.words(text)


@pytest.mark.parametrize(
    ("verdict", "cause"),
    [
        (lambda: pc.find_counterexample(lambda A: A[0, 1] < 10, 2, tries=2), "undecided"),
        (lambda: pc.prove(lambda A: len(pc.promote(A, 0, "greedy").steps) <= 1, 2), "no exact statement"),
        (lambda: pc.prove(lambda A: pc.promote(A, 0, "greedy").distance_squared >= 0, 2), "promote.*no definition"),
        (
            lambda: pc.prove(
                lambda M: L(M) < 5, 4, kind="multiplicative", assuming=lambda M: M[0, 1] == M[0, 2] == M[1, 2] == 1
            ),
            "eigenpair",
        ),
        (
            lambda: pc.prove(lambda A: A[0, 1] > 0, 2, assuming=lambda A: A[0, 1] > 1 and A[0, 1] ** 2 == 2),
            "no example",
        ),
    ],
)
def test_what_cannot_be_written_is_named(verdict, cause):
    with pytest.raises(ExportError, match=cause):
        verdict().to_coq()


def test_a_step_without_a_certificate_is_named():
    """Motzkin's polynomial is not negative, but is no sum of squares."""

    def claim(A):
        x, y = A[0, 1], A[0, 2]
        return x**4 * y**2 + x**2 * y**4 + 1 >= 3 * x**2 * y**2

    with pytest.raises(ExportError, match=r"no certificate.*A 0%nat 1%nat \^ 4"):
        pc.prove(claim, 3).to_coq()


def test_a_file_that_would_take_long_to_check_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_COQ_STEPS", 20)
    with pytest.raises(ExportError, match="steps"):
        exported("row 1")
