"""The internal interface to a matrix: its values in its own arithmetic, before they become SymPy's.

These are functions, not members, so that they do not become part of the public `Matrix`.
"""

from exactpc.arithmetic.base import Kind, Number, Result, Scalar
from exactpc.arithmetic.table import Table
from exactpc.matrix.amounts import admitting
from exactpc.matrix.core import Matrix
from exactpc.matrix.labels import default_labels


def table_of(M: Matrix) -> Table:
    """The entries in additive form."""
    return M._table


def from_table(table: Table, kind: Kind) -> Matrix:
    return Matrix(table, kind, default_labels(table.n))


def with_table(M: Matrix, table: Table) -> Matrix:
    """Other entries, of the same kind and under the same labels."""
    return Matrix(table, M.kind, M.labels)


def with_room_for(M: Matrix, **amounts: object) -> Matrix:
    """M itself, or M in symbolic arithmetic if a margin or another amount has symbols."""
    table = admitting(M._table, M.kind, **amounts)
    return M if table is M._table else with_table(M, table)


def has_missing_pairs(M: Matrix) -> bool:
    return M._table.graph is not None


def declarations(M: Matrix) -> list[str]:
    """Each symbol with its assumptions, such as "x:positive"."""
    if M.arithmetic != "symbolic":
        return []
    from exactpc.matrix.cells.formulas import declarations_of

    return declarations_of(M._table, M.kind)


def in_kind(M: Matrix, value: Scalar) -> Result:
    """An additive value as M shows it."""
    return M._table.arithmetic.in_kind(value, M.kind)


def shown_rows(M: Matrix) -> list[list[Result | None]]:
    return M._table.shown_rows(M.kind)


def shown_weights(M: Matrix) -> list[Result]:
    return M._table.shown_weights(M.kind)


def headline_weights(M: Matrix) -> list[Result]:
    """What people compare alternatives by: weights if M is additive, and otherwise priorities."""
    return shown_weights(M) if M.kind == "additive" else M._table.priorities()


def export(M: Matrix, value: Result | None) -> Number:
    """A value of M's arithmetic as users get it."""
    return M._table.export(value)
