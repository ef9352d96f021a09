"""The weightings. To add one, write its score for alternative i of a multiplicative matrix and list it at the end."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import cast

from exactpc import limits
from exactpc.arithmetic import functions
from exactpc.arithmetic.base import Number, Result
from exactpc.errors import LimitError
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.matrix.on_values import run_on_values
from exactpc.matrix.positions import sqrt, total
from exactpc.matrix.words import Word, named
from exactpc.measures import definitions
from exactpc.measures.catalogue.measure import Weighting, catalogue
from exactpc.measures.rankings import rational_ratios
from exactpc.measures.spectra import numeric
from exactpc.measures.spectra.exact import Solution, exact_eigenpair, solution_of
from exactpc.measures.spectra.in_integers import TranscendentalError


def _scaled(score: Word[Number], symbol: str) -> Word[Number]:
    """The scores over their sum."""

    def share(M: Matrix, i: int) -> Number:
        return score(M, i) / total(lambda j: score(M, j), M.n)

    return Word(share, f"share_of_{score.name}", f"{symbol}_#1(#0)", rf"\operatorname{{{symbol}}}_{{#1}}(#0)")


@named("c_#1(#0)", "c_{#1}(#0)")
def column_sum(M: Matrix, j: int) -> Number:
    return total(lambda i: M[i, j], M.n)


@named("s_#1(#0)", "s_{#1}(#0)")
def row_sum(M: Matrix, i: int) -> Number:
    return total(lambda j: M[i, j], M.n)


@named("q_#1(#0)", "q_{#1}(#0)")
def inverse_column_sum(M: Matrix, i: int) -> Number:
    return 1 / column_sum(M, i)


@named("len_#1(#0)", r"\ell_{#1}(#0)")
def column_length(M: Matrix, j: int) -> Number:
    return sqrt(total(lambda i: M[i, j] ** 2, M.n))


@named("r_#1(#0)", "r_{#1}(#0)")
def cosine_score(M: Matrix, i: int) -> Number:
    return total(lambda j: M[i, j] / column_length(M, j), M.n)


@named("ev_#1(#0)", r"\operatorname{ev}_{#1}(#0)")
def eigenvector_entry(M: Matrix, i: int) -> Number:
    return exact_eigenpair(M).vector[i]


@named("y_#1(#0)", "y_{#1}(#0)")
def inverse_left_entry(M: Matrix, i: int) -> Number:
    return 1 / exact_eigenpair(M.transposed()).vector[i]


def exact_solution(M: Matrix) -> Solution | None:
    """None where only floats can give the eigenpair: past the limits, or for a transcendental triad."""
    if M.arithmetic == "float":
        return None
    try:
        return solution_of(exact_eigenpair(M))
    except (LimitError, TranscendentalError):
        if M.arithmetic == "symbolic":
            raise
        return None


def _eigenvector(M: Matrix) -> Sequence[Result]:
    solution = exact_solution(M)
    return numeric.eigenvector(M) if solution is None else solution.shares


def _left_eigenvector(M: Matrix) -> Sequence[Result]:
    return _shares([1 / entry for entry in _eigenvector(M.transposed())])


def _shares(scores: Sequence[Result]) -> list[Result]:
    whole = functions.total(scores)
    return [functions.simplest(score / whole) for score in scores]


def _normal_equations(rows: Sequence[Sequence[Number]]) -> list[list[Number]]:
    """The matrix B of the sum of squares, u'Bu. Its least value on the simplex is where Bu has equal entries."""
    n = len(rows)
    diagonal = [sum(rows[k][j] ** 2 for k in range(n)) + n - 2 for j in range(n)]
    return [[diagonal[i] if i == j else -rows[i][j] - rows[j][i] for j in range(n)] for i in range(n)]


def weighted_least_squares(M: Matrix) -> list[Number]:
    """Cramer's rule without its divisor, so that it holds for a consistent matrix too, whose B is singular."""
    n = M.n
    if n > limits.MAX_COFACTOR_SIZE:
        raise LimitError(f"Weighted least squares has a formula up to n = {limits.MAX_COFACTOR_SIZE}. Give numbers.")
    B = _normal_equations([[M[i, j] for j in range(n)] for i in range(n)])

    @cache
    def minor(rows: tuple[int, ...], columns: tuple[int, ...]) -> Number:
        """Row n is all ones."""
        first = [1] * n if rows[0] == n else B[rows[0]]
        if len(rows) == 1:
            return first[columns[0]]
        rests = (minor(rows[1:], columns[:k] + columns[k + 1 :]) for k in range(len(columns)))
        return sum((-1) ** k * first[columns[k]] * rest for k, rest in enumerate(rests))

    return [minor(tuple(n if k == i else k for k in range(n)), tuple(range(n))) for i in range(n)]


def _weighted_least_squares(M: Matrix) -> Sequence[Result]:
    """Adding ones to B keeps the direction of the solution, and makes it invertible."""
    ratios = rational_ratios(M) if M.arithmetic == "exact" and M.n <= limits.MAX_EXACT_MEASURE_SIZE else None
    if ratios is not None:
        from flint import fmpq_mat

        system = fmpq_mat(cast(list[list[int]], _normal_equations(ratios.tolist()))) + fmpq_mat(M.n, M.n, [1] * M.n**2)
        return _shares([Fraction(int(x.p), int(x.q)) for x in system.solve(fmpq_mat(M.n, 1, [1] * M.n)).entries()])
    if M.arithmetic == "symbolic" or (M.arithmetic == "exact" and M.n <= limits.MAX_COFACTOR_SIZE):
        return _shares(run_on_values(weighted_least_squares, M))
    import numpy as np

    # With a unit diagonal, small weights keep their digits.
    floats = M.to_numpy()
    B = np.diag((floats**2).sum(axis=0) + M.n) - floats - floats.T
    scale = B.diagonal() ** -0.5
    side = scale / np.linalg.norm(scale)
    return _shares((scale * np.linalg.solve(B * np.outer(scale, scale) + np.outer(side, side), side)).tolist())


_LEAST_SQUARES = (
    "wls(M) = the u with sum_i u_i = 1 that minimises sum_{i,j} (m_ij u_j - u_i)^2",
    r"\operatorname{wls}(M) = \operatorname*{arg\,min}_{u:\,\sum_i u_i = 1} \sum_{i,j} (m_{ij} u_j - u_i)^2",
)

weightings = catalogue(
    [
        Weighting(
            "geometric-mean",
            "Crawford and Williams (1985)",
            definitions.priority,
            lambda M: table_of(M).priorities(),
            True,
        ),
        Weighting("eigenvector", "Saaty (1977)", eigenvector_entry, _eigenvector),
        Weighting(
            "left-eigenvector", "Johnson, Beine and Wang (1979)", _scaled(inverse_left_entry, "lev"), _left_eigenvector
        ),
        Weighting("column-means", "Saaty (1980)", definitions.column_mean),
        Weighting("row-sums", "Saaty (1980)", _scaled(row_sum, "rs")),
        Weighting("inverse-column-sums", "Saaty (1980)", _scaled(inverse_column_sum, "ics")),
        Weighting("cosine", "Kou and Lin (2014)", _scaled(cosine_score, "cw")),
        Weighting(
            "weighted-least-squares",
            "Chu, Kalaba and Spingarn (1979)",
            named("wls", "wls")(weighted_least_squares),
            _weighted_least_squares,
            _notation=_LEAST_SQUARES,
        ),
    ]
)
