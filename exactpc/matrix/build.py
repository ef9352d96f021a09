"""Build matrices from users' data."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from exactpc import limits
from exactpc.arithmetic import forms, intake, logarithms
from exactpc.arithmetic.algebra import BadNumberError
from exactpc.arithmetic.base import KINDS, UNKNOWNS, Kind
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.floating import TIE_TOLERANCE
from exactpc.arithmetic.table import Table
from exactpc.errors import ArgumentError, LimitError, require_choice
from exactpc.matrix.cells import Cells, EmptyCellError, NotReciprocalError, no_kind_message
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import from_table, has_missing_pairs
from exactpc.matrix.exact_cells import exact_table, table_of_unknowns
from exactpc.matrix.labels import checked_labels
from exactpc.matrix.missing import split_off_missing
from exactpc.matrix.shapes import Grid, as_grid

ArithmeticChoice: TypeAlias = Literal["auto", "exact", "float"]
ARITHMETICS: tuple[ArithmeticChoice, ...] = ("auto", "exact", "float")


def additive(rows: Any, labels: Iterable[object] | None = None, arithmetic: ArithmeticChoice = "auto") -> Matrix:
    """Build an additive matrix, in which a_ji = -a_ij.

    `rows` is a list of rows, a SymPy matrix, a NumPy array or a DataFrame. Cells are numbers
    or text such as "1/3", "0.625" or "log(2)". "auto" arithmetic is exact when every entry is
    an exact number and n <= 200; a float counts if it stands for a short decimal or a simple
    fraction. A pair that is None on both sides is missing.

    >>> additive([[0, 0.1], ["-1/10", 0]]).weights()
    (1/20, -1/20)
    """
    return build(rows, "additive", labels, arithmetic)


def multiplicative(rows: Any, labels: Iterable[object] | None = None, arithmetic: ArithmeticChoice = "auto") -> Matrix:
    """Build a multiplicative matrix, in which m_ji = 1/m_ij.

    The arguments are those of `additive`. Text cells may hold radicals, such as "2^(3/4)".

    >>> multiplicative([[1, 2, 4], [1/2, 1, 3], [1/4, 1/3, 1]]).weights()[0]
    2
    """
    return build(rows, "multiplicative", labels, arithmetic)


def is_reciprocal(rows: Any, kind: Kind | None = None) -> bool:
    """Tell whether a square grid of numbers is reciprocal. By default the diagonal tells the kind.

    >>> is_reciprocal([[1, 3], ["1/3", 1]]), is_reciprocal([[1, 3], [0.33, 1]])
    (True, False)
    """
    try:
        build(rows, kind, None, "auto")
    except NotReciprocalError:
        return False
    return True


def build(rows: Any, kind: Kind | None, labels: Iterable[object] | None, arithmetic: ArithmeticChoice) -> Matrix:
    require_choice("arithmetic", arithmetic, ARITHMETICS)
    if kind is not None:
        require_choice("kind", kind, KINDS)
    if isinstance(rows, Matrix):
        return _rebuild(rows, kind, labels, arithmetic)
    grid, own_labels = as_grid(rows)
    names = checked_labels(own_labels if labels is None else labels, len(grid))
    kind = kind or kind_from_diagonal(grid, names)
    try:
        return Matrix(_table(Cells(grid, kind, names), arithmetic), kind, names)
    except EmptyCellError:  # looking for blanks only now keeps complete matrices fast
        filled, graph = split_off_missing(grid, kind, names)
    table = _table(Cells(filled, kind, names), arithmetic)
    table.graph = graph(table.arithmetic.name == "exact")
    return Matrix(table, kind, names)


def from_upper(n: int, upper: Iterable[Fraction], kind: Kind) -> Matrix:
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
    return build(
        matrix.to_numpy() if not has_missing_pairs(matrix) else matrix.to_list(), matrix.kind, names, arithmetic
    )


def _table(cells: Cells, arithmetic: ArithmeticChoice) -> Table:
    n = len(cells.grid)
    unknowns = UNKNOWNS.get()
    if unknowns is not None and any(unknowns.is_unknown(cell) for row in cells.grid for cell in row):
        if cells.kind != "additive" or arithmetic == "float":
            unknowns.require_numbers("a multiplicative or float matrix")
        return table_of_unknowns(cells, unknowns)
    if arithmetic == "exact" and n > limits.MAX_EXACT_SIZE:
        raise LimitError(
            f'Exact arithmetic takes up to {limits.MAX_EXACT_SIZE:,} alternatives, not {n:,}. Use arithmetic="float".'
        )
    if arithmetic == "exact" or (arithmetic == "auto" and n <= limits.AUTO_EXACT_SIZE):
        table = exact_table(cells, forced=arithmetic == "exact")
        if table is not None:
            return table
    from exactpc.matrix.float_cells import float_table

    return float_table(cells)


def kind_from_diagonal(grid: Grid, labels: tuple[str, ...]) -> Kind:
    """The kind that the first cell suggests. Building then checks the rest of the diagonal."""
    if (unknowns := UNKNOWNS.get()) is not None and unknowns.is_unknown(grid[0][0]):
        return "additive" if grid[0][0] == 0 else "multiplicative"
    try:
        number = intake.read_number(grid[0][0])
    except BadNumberError as problem:
        raise Cells(grid, "additive", labels).bad_cell(0, 0, problem) from None
    corner = forms.to_float(number)
    for kind, neutral in zip(KINDS, (0, 1), strict=True):
        if abs(corner - neutral) <= TIE_TOLERANCE:
            return kind
    raise NotReciprocalError(no_kind_message(labels, 0, grid[0][0]))
