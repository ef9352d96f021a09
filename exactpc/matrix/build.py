"""Build matrices from users' data."""

from collections.abc import Iterable
from fractions import Fraction

from exactpc.arithmetic import forms, intake, logarithms
from exactpc.arithmetic.algebra import BadNumberError
from exactpc.arithmetic.base import KINDS, UNKNOWNS, Kind
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.floating import TIE_TOLERANCE
from exactpc.arithmetic.table import Table
from exactpc.errors import ArgumentError, require_choice
from exactpc.matrix.cells.grid import Cells, NotReciprocalError, no_kind_message
from exactpc.matrix.cells.shapes import CellGrid, as_grid
from exactpc.matrix.cells.tables import ARITHMETICS as ARITHMETICS
from exactpc.matrix.cells.tables import ArithmeticChoice as ArithmeticChoice
from exactpc.matrix.cells.tables import read_table
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import from_table, has_missing_pairs, table_of, with_table
from exactpc.matrix.labels import checked_labels
from exactpc.matrix.words import followed, is_traced
from exactpc.support.remembering import IN_A_CASE


def additive(
    rows: object,
    labels: Iterable[object] | None = None,
    arithmetic: ArithmeticChoice = "auto",
    *,
    symbols: object = None,
) -> Matrix:
    """Build an additive matrix, in which a_ji = -a_ij.

    Parameters
    ----------
    rows
        A list of rows, a SymPy matrix, a NumPy array or a DataFrame. Cells are numbers, SymPy expressions, or text
        such as "1/3", "0.625" or "log(2)". A pair that is None or NaN on both sides is missing.
    labels
        The names of the alternatives, by default e1, e2, ...
    arithmetic
        "auto", "exact", "float" or "symbolic". "auto" is symbolic if a cell has symbols, and exact if every entry
        is an exact number and n <= 200. A float counts as exact if it stands for a short decimal or a simple
        fraction.
    symbols
        The names that text may hold, with their assumptions, as in "x,y:positive".

    Returns
    -------
    The matrix.

    Examples
    --------
    >>> additive([[0, 0.1], ["-1/10", 0]]).weights()
    (1/20, -1/20)
    """
    return build(rows, "additive", labels, arithmetic, symbols)


def is_reciprocal(rows: object, kind: Kind | None = None) -> bool:
    """Tell whether a_ji = -a_ij, or m_ji = 1/m_ij, throughout a square grid.

    Parameters
    ----------
    rows
        The cells, as for `additive`.
    kind
        "multiplicative" or "additive". By default the diagonal tells.

    Returns
    -------
    True or False. A cell that is no number is an error.

    Examples
    --------
    >>> is_reciprocal([[1, 3], ["1/3", 1]]), is_reciprocal([[1, 3], [0.33, 1]])
    (True, False)
    """
    try:
        build(rows, kind, None, "auto")
    except NotReciprocalError:
        return False
    return True


def build(
    rows: object,
    kind: Kind | None,
    labels: Iterable[object] | None = None,
    arithmetic: ArithmeticChoice = "auto",
    symbols: object = None,
) -> Matrix:
    require_choice("arithmetic", arithmetic, ARITHMETICS)
    if kind is not None:
        require_choice("kind", kind, KINDS)
    if isinstance(rows, Matrix):
        return _rebuild(rows, kind, labels, arithmetic)
    grid, own_labels = as_grid(rows)
    names = checked_labels(own_labels if labels is None else labels, len(grid))
    kind = kind or kind_from_diagonal(grid, names)
    matrix = Matrix(read_table(grid, kind, names, arithmetic, symbols), kind, names)
    return followed(build, matrix) if is_traced(matrix) else matrix


def from_fractions(n: int, upper: Iterable[Fraction], kind: Kind) -> Matrix:
    """An exact matrix from the package's own judgments above the diagonal, row by row."""
    values = iter(upper if kind == "additive" else map(logarithms.log, upper))
    return from_table(Table(EXACT, range(n)).from_upper(lambda i, j: next(values)), kind)


def _rebuild(
    matrix: Matrix, kind: Kind | None, labels: Iterable[object] | None, arithmetic: ArithmeticChoice
) -> Matrix:
    if kind not in (None, matrix.kind):
        raise ArgumentError(f"This matrix is {matrix.kind}. Convert it with its to_{kind}() method.")
    names = matrix.labels if labels is None else labels
    if arithmetic in ("auto", matrix.arithmetic):
        return matrix.with_labels(names)
    if arithmetic == "symbolic":
        from exactpc.matrix.cells.formulas import lifted

        return with_table(matrix.with_labels(names), lifted(table_of(_rebuild(matrix, kind, None, "exact"))))
    as_array = not has_missing_pairs(matrix) and matrix.arithmetic != "symbolic"
    return build(matrix.to_numpy() if as_array else matrix.to_list(), matrix.kind, names, arithmetic)


def kind_from_diagonal(grid: CellGrid, labels: tuple[str, ...]) -> Kind:
    """The kind that the first cell suggests. Building then checks the rest of the diagonal."""
    if (unknowns := UNKNOWNS.get()) is not None and unknowns.is_unknown(grid[0][0]):
        return "additive" if grid[0][0] == 0 else "multiplicative"
    if intake.has_symbols(grid[0][0]):
        from exactpc.matrix.cells.formulas import read_formula

        for kind, neutral in zip(KINDS, (0, 1), strict=True):
            if IN_A_CASE.get() and read_formula("first cell", grid[0][0], "additive") == neutral:
                return kind
        raise NotReciprocalError(no_kind_message(labels, 0, grid[0][0]))
    try:
        number = intake.read_number(grid[0][0])
    except BadNumberError as problem:
        raise Cells(grid, "additive", labels).bad_cell(0, 0, problem) from None
    corner = forms.to_float(number)
    for kind, neutral in zip(KINDS, (0, 1), strict=True):
        if abs(corner - neutral) <= TIE_TOLERANCE:
            return kind
    raise NotReciprocalError(no_kind_message(labels, 0, grid[0][0]))
