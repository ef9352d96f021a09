"""Consistency, and Saaty's measures of how far a matrix is from it."""

from fractions import Fraction

from exactpc.arithmetic.base import Number, ProofArithmetic, Result
from exactpc.arithmetic.exact import EXACT
from exactpc.matrix.core import Matrix, require_complete, require_matrix
from exactpc.matrix.entries import table_of
from exactpc.matrix.words import followed, is_traced
from exactpc.measures.random_indices import DEFAULT_TABLE, TableChoice, index_for
from exactpc.measures.spectra import numeric
from exactpc.measures.spectra.stand_ins import correct_to_its_digits


def is_consistent(A: Matrix) -> bool:
    """Tell whether a_ij + a_jk = a_ik, or m_ij m_jk = m_ik, for every triad.

    An incomplete matrix is consistent if every cycle of its known pairs closes.

    Parameters
    ----------
    A
        A matrix of either kind.

    Returns
    -------
    True or False. Floats are compared to their tie tolerance.

    Examples
    --------
    >>> import exactpc as pc
    >>> is_consistent(pc.sample("paper")), is_consistent(pc.sample("house"))
    (True, False)
    """
    if is_traced(A):
        return followed(is_consistent, A)
    return table_of(require_matrix(A)).is_consistent()


@correct_to_its_digits
def consistency_index(M: Matrix, digits: int | None = None) -> Number:
    """Saaty's CI = (lambda_max - n) / (n - 1), of the multiplicative form. For its exact value, see `exact_eigenpair`.

    Parameters
    ----------
    M
        A matrix of numbers, of either kind, with no missing pairs.
    digits
        How many significant digits to give. The entries of a float matrix are then taken at face value.

    Returns
    -------
    A float, or with `digits` a SymPy Float that is off by less than a unit in its last digit. A consistent matrix
    gives exactly zero.

    References
    ----------
    Saaty, A scaling method for priorities in hierarchical structures (1977). Not checked against the article.

    Examples
    --------
    >>> import exactpc as pc
    >>> consistency_index(pc.sample("house"), digits=6)
    0.238412
    """
    if digits is None and is_traced(M):
        return followed(consistency_index, M)
    if digits is None and isinstance(arithmetic := table_of(require_complete(M, "CI")).arithmetic, ProofArithmetic):
        return arithmetic.eigenpair(table_of(M)).index
    n = numeric.eigen_table(M, "CI").n
    if digits is None and M.arithmetic == "float":
        return numeric.in_floats(M)[0] / (n - 1)
    solved = numeric.precise(M, numeric.FLOAT_DIGITS if digits is None else numeric.checked_digits(digits))
    return numeric.rounded((solved.low - n) / (n - 1), digits)


@correct_to_its_digits
def consistency_ratio(M: Matrix, table: TableChoice = DEFAULT_TABLE) -> float:
    """CR = CI / RI. The table of random indices can decide whether it passes 0.1.

    Parameters
    ----------
    M
        A matrix of numbers, of either kind, with no missing pairs.
    table
        The table of random indices: "auto", "saaty-1980", "saaty-2005", "donegan-dodd" or "simulated".

    Returns
    -------
    A float, which is 0 for n = 2.

    References
    ----------
    Saaty, A scaling method for priorities in hierarchical structures (1977). Not checked against the article.

    Examples
    --------
    >>> import exactpc as pc
    >>> M = pc.multiplicative([[1, 2, 3], ["1/2", 1, 4], ["1/3", "1/4", 1]])
    >>> [round(consistency_ratio(M, table), 3) for table in ("saaty-1980", "saaty-2005")]
    [0.093, 0.104]
    """
    if is_traced(M):
        return followed(consistency_ratio, M, table)
    _, index = index_for(require_matrix(M).n, table)
    ci: float = consistency_index(M)
    if isinstance(table_of(M).arithmetic, ProofArithmetic):
        return ci / Fraction(repr(index or 1))
    return ci / index if index else 0.0


def shown_ratio(M: Matrix, ratio: float) -> Result:
    """CI or CR for a report: the exact 0 where it is one, so that it is not marked as rounded."""
    is_zero = M.n <= 2 or (ratio < 1e-6 and table_of(M).arithmetic is EXACT and table_of(M).is_consistent())
    return Fraction(0) if is_zero else ratio
