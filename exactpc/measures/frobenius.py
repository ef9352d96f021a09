"""The Frobenius product, norm and distance, always of additive forms."""

from typing import Any

from exactpc.arithmetic.base import Number
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.table import Table
from exactpc.errors import AlternativeError, IncompleteError, MatrixError
from exactpc.matrix.build import additive
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.matrix.words import followed, is_traced


def frobenius_product(A: Any, B: Any) -> Number:
    """<A, B>, the sum of a_kl * b_kl. A plain grid, such as a basis matrix, counts as additive.

    The result is exact if both matrices are.

    >>> import exactpc as pc
    >>> E, F3 = pc.tie_basis(4)[1:3]
    >>> frobenius_product(E, F3)
    4
    """
    if is_traced(A, B):
        return followed(frobenius_product, _as_matrix(A), _as_matrix(B))
    first, second = _comparable_tables(A, B)
    return first.arithmetic.export(first.product(second))


def frobenius_norm(A: Any) -> Number:
    """The square root of <A, A>.

    >>> frobenius_norm([[0, 3], [-3, 0]])
    3*sqrt(2)
    """
    if is_traced(A):
        return followed(frobenius_norm, A)
    table = table_of(_as_matrix(A))
    return table.arithmetic.export(table.arithmetic.root(table.product(table)))


def frobenius_distance(A: Any, B: Any) -> Number:
    """The norm of A - B.

    >>> frobenius_distance([[0, 3], [-3, 0]], [[0, 1], [-1, 0]])
    2*sqrt(2)
    """
    if is_traced(A, B):
        return followed(frobenius_distance, _as_matrix(A), _as_matrix(B))
    first, second = _comparable_tables(A, B)
    return first.arithmetic.export(first.arithmetic.root(first.distance_squared(second)))


def _as_matrix(value: Any) -> Matrix:
    return value if isinstance(value, Matrix) else additive(value)


def _comparable_tables(A: Any, B: Any) -> tuple[Table, Table]:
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
