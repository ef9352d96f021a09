"""Measures of inconsistency that have exact values."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations
from typing import TYPE_CHECKING

from exactpc.arithmetic.base import Number, ProofArithmetic, Result, Scalar
from exactpc.arithmetic.table import Table
from exactpc.errors import LimitError
from exactpc.matrix.core import Matrix, require_complete
from exactpc.matrix.entries import export, table_of
from exactpc.matrix.words import followed, is_traced
from exactpc.support.remembering import IN_A_CASE

if TYPE_CHECKING:
    from exactpc.measures.spectra.perron import Array

Triad = tuple[int, int, int]

_SEARCHED_WHOLE = 12


def koczkodaj_index(M: Matrix) -> Number:
    """Koczkodaj's index: the largest, over all triads, of 1 - min(t, 1/t), where t = m_ij m_jk / m_ik.

    Parameters
    ----------
    M
        A matrix of either kind, with no missing pairs.

    Returns
    -------
    An exact SymPy number or formula, or a float for a float matrix.

    References
    ----------
    Koczkodaj (1993). Not checked against the article.

    Examples
    --------
    >>> import exactpc as pc
    >>> koczkodaj_index(pc.multiplicative([[1, 2, 3], ["1/2", 1, 4], ["1/3", "1/4", 1]]))
    5/8
    """
    if is_traced(M):
        return followed(koczkodaj_index, M)
    table = table_of(require_complete(M, "Koczkodaj's index"))
    if isinstance(table.arithmetic, ProofArithmetic) and table.n > 2:
        gaps = (
            table.entry(i, j) + table.entry(j, k) - table.entry(i, k) for i, j, k in combinations(range(table.n), 3)
        )
        return table.arithmetic.shortfall(table.arithmetic.largest_size(gaps))
    return export(M, table.arithmetic.shortfall(worst_triad(table)[1]))


def geometric_consistency_index(M: Matrix) -> Number:
    """GCI = 2 / ((n - 1)(n - 2)) times the sum over i < j of (a_ij - w_i + w_j)^2, in additive form.

    Parameters
    ----------
    M
        A matrix of either kind, with no missing pairs.

    Returns
    -------
    An exact SymPy number or formula, or a float for a float matrix.

    References
    ----------
    Escobar, Aguarón and Moreno-Jiménez (2015), doi:10.1016/j.dss.2015.04.005, equation (1).

    Examples
    --------
    >>> import exactpc as pc
    >>> geometric_consistency_index(pc.multiplicative([[1, 2, 2], ["1/2", 1, 2], ["1/2", "1/2", 1]]))
    log(2)**2/3
    """
    if is_traced(M):
        return followed(geometric_consistency_index, M)
    return export(require_complete(M, "GCI"), geometric_index(table_of(M)))


def relative_error(M: Matrix) -> Number:
    """Barzilai's relative error: the sum of (a_ij - w_i + w_j)^2 over the sum of a_ij^2, in additive form.

    It is the share of the squared norm that no consistent matrix explains, and 0 for the zero matrix.

    Parameters
    ----------
    M
        A matrix of either kind, with no missing pairs.

    Returns
    -------
    An exact SymPy number or formula, or a float for a float matrix.

    References
    ----------
    Barzilai (1998). Not checked against the article.

    Examples
    --------
    >>> import exactpc as pc
    >>> relative_error(pc.additive([[0, 1, 1], [-1, 0, 1], [-1, -1, 0]]))
    1/9
    """
    if is_traced(M):
        return followed(relative_error, M)
    return export(require_complete(M, "The relative error"), error_share(table_of(M)))


def geometric_index(table: Table) -> Result:
    residuals = table.residuals()
    if table.n == 2 if isinstance(table.arithmetic, ProofArithmetic) else table.is_always_consistent():
        return table.arithmetic.zero
    return residuals.product(residuals, Fraction(1, (table.n - 1) * (table.n - 2)))


def error_share(table: Table) -> Result:
    if table.product(table) == 0 if isinstance(table.arithmetic, ProofArithmetic) else table.is_always_consistent():
        return table.arithmetic.zero
    if IN_A_CASE.get() and table.arithmetic.all_equal((table.entry(i, j), table.entry(i, i)) for i, j in table.pairs()):
        return table.arithmetic.zero  # the formula does not hold at the zero matrix
    residuals = table.residuals()
    return table.arithmetic.quotient(residuals.product(residuals), table.product(table))


def worst_triad(table: Table) -> tuple[Triad | None, Scalar]:
    """The first triad with the largest |a_ij + a_jk - a_ik|, and that value."""
    worst, gap = None, table.arithmetic.zero
    if not table.is_always_consistent():
        for i, j, k in _candidate_triads(table):
            size = abs(table.entry(i, j) + table.entry(j, k) - table.entry(i, k))
            if worst is None or table.arithmetic.exceeds(size, gap):
                worst, gap = (i, j, k), size
    return worst, gap


def _candidate_triads(table: Table) -> Iterable[Triad]:
    """All triads, or for a large matrix those that floats cannot tell from the worst."""
    n = table.n
    if n <= _SEARCHED_WHOLE or table.arithmetic.name == "symbolic":
        return combinations(range(n), 3)
    import numpy as np

    residuals, error = table.residuals().estimated()
    if error > 1e-6 * residuals.max():
        try:
            residuals, error = table.residuals().to_numpy("additive"), 0
        except LimitError:
            return combinations(range(n), 3)

    def sizes(i: int) -> "Array":
        row = residuals[i, i + 1 :]
        block = np.subtract.outer(row, row)
        block += residuals[i + 1 :, i + 1 :]
        return block

    tops = [sizes(i).max() for i in range(n - 2)]  # each block is antisymmetric
    least = max(tops) * (1 - 1e-12) - 6 * error
    near = (
        (i, i + 1 + j, i + 1 + k)
        for i, top in enumerate(tops)
        if top >= least
        for j, k in np.argwhere(np.triu(np.abs(sizes(i)) >= least)).tolist()
    )
    return [next(near)] if table.arithmetic.name == "float" else near


def most_inconsistent_pairs(table: Table) -> list[tuple[int, int]]:
    """The pairs with the largest residual. Revising one of them lowers GCI the most."""
    residuals = table.residuals()
    if table.is_consistent():
        return []
    return residuals.pairs_reaching(residuals.largest)


def implied_judgment(table: Table, i: int, j: int) -> Scalar:
    """The mean of the indirect comparisons a_ik + a_kj."""
    return table.entry(i, j) - table.residuals().entry(i, j) * table.n / (table.n - 2)
