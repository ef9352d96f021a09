"""The Frobenius product, norm and distance, always of additive forms."""

from exactpc.arithmetic.base import Number
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.table import Table
from exactpc.errors import AlternativeError, IncompleteError, MatrixError
from exactpc.matrix.build import additive
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.matrix.words import followed, is_traced


def frobenius_product(A: object, B: object) -> Number:
    """<A, B>, the sum of a_kl * b_kl over all cells of the additive forms.

    Parameters
    ----------
    A, B
        Matrices of one size that lack the same pairs. A plain grid, such as a basis matrix, counts as additive.

    Returns
    -------
    An exact SymPy number or formula, or a float if either matrix is in floats.

    References
    ----------
    Szybowski, Kułakowski, Mazurek and Ernst, Establishing a leader in a pairwise comparisons method,
    arXiv:2403.14885.

    Examples
    --------
    >>> import exactpc as pc
    >>> E, F3 = pc.tie_basis(4)[1:3]
    >>> frobenius_product(E, F3)
    4
    """
    if is_traced(A, B):
        return followed(frobenius_product, _as_matrix(A), _as_matrix(B))
    first, second = _comparable_tables(A, B)
    return first.export(first.product(second))


def frobenius_norm(A: object) -> Number:
    """The square root of <A, A>, the sum of the squares of the additive form's cells.

    Parameters
    ----------
    A
        A matrix, or a plain grid, which counts as additive.

    Returns
    -------
    An exact SymPy number or formula, or a float for a float matrix.

    Examples
    --------
    >>> frobenius_norm([[0, 3], [-3, 0]])
    3*sqrt(2)
    """
    if is_traced(A):
        return followed(frobenius_norm, A)
    table = table_of(_as_matrix(A))
    return table.export(table.arithmetic.root(table.product(table)))


def frobenius_distance(A: object, B: object) -> Number:
    """The Frobenius norm of A - B, between additive forms.

    Parameters
    ----------
    A, B
        As for `frobenius_product`.

    Returns
    -------
    An exact SymPy number or formula, or a float if either matrix is in floats.

    Examples
    --------
    >>> frobenius_distance([[0, 3], [-3, 0]], [[0, 1], [-1, 0]])
    2*sqrt(2)
    """
    if is_traced(A, B):
        return followed(frobenius_distance, _as_matrix(A), _as_matrix(B))
    first, second = _comparable_tables(A, B)
    return first.export(first.arithmetic.root(first.distance_squared(second)))


def _as_matrix(value: object) -> Matrix:
    return value if isinstance(value, Matrix) else additive(value)


def _comparable_tables(A: object, B: object) -> tuple[Table, Table]:
    first, second = _as_matrix(A), _as_matrix(B)
    if first.n != second.n:
        raise MatrixError(f"The matrices have {first.n} and {second.n} alternatives. Give two of one size.")
    if table_of(first).graph != table_of(second).graph:
        raise IncompleteError("The matrices lack different pairs, so they cannot be compared. Complete them first.")
    labelled = first is A and second is B
    if labelled and first.labels != second.labels and set(first.labels) == set(second.labels):
        raise AlternativeError(
            "The matrices list the same alternatives in different orders. Match them by name with "
            "B.reordered(A.labels), or by position with B.with_labels(A.labels)."
        )
    if first.arithmetic == second.arithmetic == "symbolic":
        from exactpc.arithmetic.symbolic.declarations import require_distinct

        require_distinct((*first.symbols, *second.symbols))
    if "float" in (first.arithmetic, second.arithmetic):
        from exactpc.arithmetic.float_table import as_floats

        return as_floats(table_of(first)), as_floats(table_of(second))
    # Unknowns and symbols absorb exact numbers but not the reverse, and both measures are symmetric.
    swap = table_of(first).arithmetic is EXACT
    return (table_of(second), table_of(first)) if swap else (table_of(first), table_of(second))
