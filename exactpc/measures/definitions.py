"""The package's measures, each written once over entries and sums.

They are the words of a claim's statement. For numbers the public functions use tuned kernels, which the tests hold
equal to these. Each takes a matrix of either kind, and `bound` is in additive form.
"""

from exactpc.arithmetic.base import Number
from exactpc.matrix.core import Matrix
from exactpc.matrix.positions import absolute, antisymmetric, delta, every, exp, largest, least, log, sqrt, total
from exactpc.matrix.words import named
from exactpc.measures.spectra.exact import exact_eigenpair


@named("w_#1(#0)", "w_{#1}(#0)")
def weight(M: Matrix, i: int) -> Number:
    A = M.to_additive()
    return total(lambda j: A[i, j], A.n) / A.n


@named("p_#1(#0)", "p_{#1}(#0)")
def priority(M: Matrix, i: int) -> Number:
    w = M.to_multiplicative().weights()
    return w[i] / total(lambda j: w[j], M.n)


@named("cm_#1(#0)", r"\operatorname{cm}_{#1}(#0)")
def column_mean(M: Matrix, i: int) -> Number:
    R = M.to_multiplicative()
    return total(lambda j: R[i, j] / total(lambda k: R[k, j], R.n), R.n) / R.n


@named("#0^T", r"#0^{\top}")
def transpose(M: Matrix) -> Matrix:
    A = M.to_additive()
    return antisymmetric(lambda i, j: A[j, i], A.n)


@named("EQ(#0, #1, #2)", r"\operatorname{EQ}(#0, #1, #2)")
def equated(M: Matrix, p: int, q: int) -> Matrix:
    A = M.to_additive()
    w = A.weights()
    half = (w[q] - w[p]) / 2
    return antisymmetric(lambda i, j: A[i, j] + half * (delta(i, p) - delta(i, q) - delta(j, p) + delta(j, q)), A.n)


@named("#0 is consistent", r"#0\text{ is consistent}")
def consistent(M: Matrix) -> bool:
    A = M.to_additive()
    return every(lambda i, j, k: A[i, j] + A[j, k] == A[i, k], A.n)


@named("GCI(#0)", r"\operatorname{GCI}(#0)")
def gci(M: Matrix) -> Number:
    A, n = M.to_additive(), M.n
    if n < 3:
        return 0
    w = A.weights()
    return 2 * total(lambda i, j: (A[i, j] - w[i] + w[j]) ** 2, n, increasing=True) / ((n - 1) * (n - 2))


@named("K(#0)", "K(#0)")
def koczkodaj(M: Matrix) -> Number:
    A, n = M.to_additive(), M.n
    if n < 3:
        return 0
    return 1 - exp(-largest(lambda i, j, k: absolute(A[i, j] + A[j, k] - A[i, k]), n, increasing=True))


@named("RE(#0)", r"\operatorname{RE}(#0)")
def relative_error(M: Matrix) -> Number:
    A, n = M.to_additive(), M.n
    w, whole = A.weights(), total(lambda i, j: A[i, j] ** 2, n)
    if whole == 0:
        return 0
    return total(lambda i, j: (A[i, j] - w[i] + w[j]) ** 2, n) / whole


@named("CI(#0)", r"\operatorname{CI}(#0)")
def ci(M: Matrix) -> Number:
    return (exact_eigenpair(M).value - M.n) / (M.n - 1)


@named("CR(#0; #1)", r"\operatorname{CR}(#0; #1)")
def cr(M: Matrix, r: Number) -> Number:
    return ci(M) / r


@named("<#0, #1>", r"\langle #0, #1\rangle")
def inner_product(M: Matrix, N: Matrix) -> Number:
    A, B = M.to_additive(), N.to_additive()
    return total(lambda i, j: A[i, j] * B[i, j], A.n)


@named("||#0||", r"\lVert #0\rVert")
def norm(M: Matrix) -> Number:
    A = M.to_additive()
    return sqrt(total(lambda i, j: A[i, j] ** 2, A.n))


@named("d(#0, #1)", "d(#0, #1)")
def distance(M: Matrix, N: Matrix) -> Number:
    A, B = M.to_additive(), N.to_additive()
    return sqrt(total(lambda i, j: (A[i, j] - B[i, j]) ** 2, A.n))


def scale(M: Matrix) -> Number:
    """`M.bound()` in additive form."""
    A = M.to_additive()
    top = largest(lambda i, j: A[i, j], A.n)
    return top if M.kind == "additive" else max(top, 2 * log(3))  # log 9, written as an entry would be


@named("RSI_#1,#2(#0; #3)", r"\operatorname{RSI}_{#1,#2}(#0; #3)")
def pair_stability(M: Matrix, i: int, j: int, b: Number) -> Number:
    w = M.to_additive().weights()
    return M.n * abs(w[i] - w[j]) / (2 * b) if b > 0 else 0


@named("RSI(#0; #1)", r"\operatorname{RSI}(#0; #1)")
def stability(M: Matrix, b: Number) -> Number:
    return least(lambda i, j: pair_stability(M, i, j, b), M.n, increasing=True)


@named("ARSI(#0; #1)", r"\operatorname{ARSI}(#0; #1)")
def average_stability(M: Matrix, b: Number) -> Number:
    n = M.n
    return 2 * total(lambda i, j: pair_stability(M, i, j, b), n, increasing=True) / (n * (n - 1) ** 2)
