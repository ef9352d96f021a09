"""The inconsistency indices. To add one, write its function of a multiplicative matrix and list it at the end.

An index over triads has its least value for n = 2, where there are none and every matrix is consistent.
"""

from collections.abc import Sequence
from fractions import Fraction

from exactpc.arithmetic.base import Number, Result
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.matrix.positions import absolute, exp, largest, least, sqrt, total
from exactpc.matrix.words import named
from exactpc.measures import definitions
from exactpc.measures.catalogue.measure import Index, catalogue, evaluated
from exactpc.measures.catalogue.weightings import column_sum, cosine_score, exact_solution
from exactpc.measures.consistency import consistency_index
from exactpc.measures.inconsistency import error_share, geometric_index, worst_triad


def _triads(n: int) -> int:
    return n * (n - 1) * (n - 2) // 6


@named("t_#1,#2,#3(#0)", "t_{#1#2#3}(#0)")
def triad(M: Matrix, i: int, j: int, k: int) -> Number:
    return M[i, j] * M[j, k] / M[i, k]


@named("e_#1,#2,#3(#0)", "e_{#1#2#3}(#0)")
def triad_gap(M: Matrix, i: int, j: int, k: int) -> Number:
    """The logarithm of max(t, 1/t)."""
    A = M.to_additive()
    return absolute(A[i, j] + A[j, k] - A[i, k])


@named("PL(#0)", r"\operatorname{PL}(#0)")
def pelaez_lamata(M: Matrix) -> Number:
    if M.n < 3:
        return 0
    return total(lambda i, j, k: (t := triad(M, i, j, k)) + 1 / t - 2, M.n, increasing=True) / _triads(M.n)


@named("HCI(#0)", r"\operatorname{HCI}(#0)")
def harmonic(M: Matrix) -> Number:
    n = M.n
    return (n / total(lambda j: 1 / column_sum(M, j), n) - n) * (n + 1) / (n * (n - 1))


@named("GW(#0)", r"\operatorname{GW}(#0)")
def golden_wang(M: Matrix) -> Number:
    p = M.priorities()
    return total(lambda i, j: abs(M[i, j] / column_sum(M, j) - p[i]), M.n) / M.n


@named("h_#1,#2(#0)", "h_{#1#2}(#0)")
def highest_path(M: Matrix, i: int, j: int) -> Number:
    return largest(lambda k: M[i, k] * M[k, j], M.n)


@named("l_#1,#2(#0)", "l_{#1#2}(#0)")
def lowest_path(M: Matrix, i: int, j: int) -> Number:
    return least(lambda k: M[i, k] * M[k, j], M.n)


@named("SH(#0)", r"\operatorname{SH}(#0)")
def salo_hamalainen(M: Matrix) -> Number:
    def ambiguity(i: int, j: int) -> Number:
        high, low = highest_path(M, i, j), lowest_path(M, i, j)
        return (high - low) / ((1 + high) * (1 + low))

    return 2 * total(ambiguity, M.n, increasing=True) / (M.n * (M.n - 1))


@named("CD(#0)", r"\operatorname{CD}(#0)")
def cavallo_dapuzzo(M: Matrix) -> Number:
    if M.n < 3:
        return 1
    return exp(total(lambda i, j, k: triad_gap(M, i, j, k), M.n, increasing=True) / _triads(M.n))


@named("WX(#0)", r"\operatorname{WX}(#0)")
def wu_xu(M: Matrix) -> Number:
    w = M.weights()
    return total(lambda i, j: M[i, j] * w[j] / w[i], M.n) / M.n**2


@named("CCI(#0)", r"\operatorname{CCI}(#0)")
def cosine_index(M: Matrix) -> Number:
    return 1 - sqrt(total(lambda i: cosine_score(M, i) ** 2, M.n)) / M.n


@named("ATI(#0)", r"\operatorname{ATI}(#0)")
def average_triad(M: Matrix) -> Number:
    if M.n < 3:
        return 0
    return total(lambda i, j, k: 1 - exp(-triad_gap(M, i, j, k)), M.n, increasing=True) / _triads(M.n)


def _saaty(M: Matrix) -> list[Result]:
    solution = exact_solution(M)
    return [consistency_index(M) if solution is None else solution.index]


def _koczkodaj(M: Matrix) -> Sequence[Result]:
    if M.arithmetic == "symbolic":  # the kernel must know which triad is worst
        return evaluated(definitions.koczkodaj, M, by_position=False)
    return [table_of(M).arithmetic.shortfall(worst_triad(table_of(M))[1])]


def _cosine(M: Matrix) -> Sequence[Result]:
    """For a consistent matrix the roots cancel, which exact arithmetic cannot always show."""
    is_zero = M.arithmetic != "float" and table_of(M).is_always_consistent()
    return [Fraction(0)] if is_zero else evaluated(cosine_index, M, by_position=False)


indices = catalogue(
    [
        Index("saaty", "Saaty (1977)", definitions.ci, _saaty),
        Index("koczkodaj", "Koczkodaj (1993)", definitions.koczkodaj, _koczkodaj),
        Index(
            "geometric", "Aguarón and Moreno-Jiménez (2003)", definitions.gci, lambda M: [geometric_index(table_of(M))]
        ),
        Index("relative-error", "Barzilai (1998)", definitions.relative_error, lambda M: [error_share(table_of(M))]),
        Index("pelaez-lamata", "Peláez and Lamata (2003)", pelaez_lamata),
        Index("harmonic", "Stein and Mizzi (2007)", harmonic),
        Index("golden-wang", "Golden and Wang (1989)", golden_wang),
        Index("salo-hamalainen", "Salo and Hämäläinen (1995)", salo_hamalainen),
        Index("cavallo-dapuzzo", "Cavallo and D'Apuzzo (2009)", cavallo_dapuzzo),
        Index("wu-xu", "Wu and Xu (2012)", wu_xu),
        Index("cosine", "Kou and Lin (2014)", cosine_index, _cosine),
        Index("average-triad", "Grzybowski (2016)", average_triad),
    ]
)
