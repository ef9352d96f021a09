"""Every file that is written must check in Coq. Without EXACTPC_COQ=all only a few are checked."""

from fractions import Fraction

import sympy
from theorems import CI, GCI, NEAR_MISSES, K, L, about_differences, about_ratios, power, v

import exactpc as pc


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
    "few entries are positive": about_differences(lambda A: 2 * pc.count(lambda i, j: A[i, j] > 0, A.n) <= A.n**2),
    "bounded weights": about_differences(lambda A: pc.every(lambda i: A.weights()[i] < 9, A.n), within=9),
    "a leader": about_differences(lambda A: pc.some(lambda i: A.weights()[i] >= 0, A.n)),
    "the relative error": about_differences(lambda A: 0 <= pc.relative_error(A) <= 1),
    "ARSI": about_differences(lambda A: pc.arsi(A, bound=9) >= 0),
}
