"""Choose the arithmetic for a user's cells, and read them into a table."""

from fractions import Fraction
from typing import Any, Literal, TypeAlias

from exactpc import limits
from exactpc.arithmetic import intake
from exactpc.arithmetic.algebra import BadNumberError
from exactpc.arithmetic.base import UNKNOWNS, Kind
from exactpc.arithmetic.table import Table
from exactpc.errors import ArgumentError, LimitError
from exactpc.matrix.cells.exact_cells import exact_table, table_of_unknowns
from exactpc.matrix.cells.grid import Cells, EmptyCellError, SymbolCellError
from exactpc.matrix.cells.missing import split_off_missing
from exactpc.matrix.cells.shapes import CellGrid

ArithmeticChoice: TypeAlias = Literal["auto", "exact", "float", "symbolic"]
ARITHMETICS: tuple[ArithmeticChoice, ...] = ("auto", "exact", "float", "symbolic")


def read_table(
    grid: CellGrid, kind: Kind, labels: tuple[str, ...], arithmetic: ArithmeticChoice, symbols: object = None
) -> Table:
    """`symbols` declares the names that text may hold."""
    try:
        return _table(Cells(grid, kind, labels), arithmetic, symbols)
    except EmptyCellError:  # looking for blanks only now keeps complete matrices fast
        filled, graph = split_off_missing(grid, kind, labels)
    table = _table(Cells(filled, kind, labels), arithmetic, symbols)
    table.graph = graph(table.arithmetic is UNKNOWNS.get() or table.arithmetic.name != "float")
    return table


def _table(cells: Cells, arithmetic: ArithmeticChoice, symbols: object = None) -> Table:
    if symbols is not None and arithmetic in ("exact", "float"):
        raise ArgumentError(f"Symbols need symbolic arithmetic, not {arithmetic}. Leave the arithmetic out.")
    if symbols is None and arithmetic != "symbolic":
        try:
            return _table_of_numbers(cells, arithmetic)
        except SymbolCellError:
            if arithmetic != "auto":
                raise
    from exactpc.matrix.cells.formulas import symbolic_table

    return symbolic_table(cells, symbols, forced=arithmetic == "symbolic")


def _table_of_numbers(cells: Cells, arithmetic: ArithmeticChoice) -> Table:
    n = len(cells.grid)
    unknowns = UNKNOWNS.get()
    if unknowns is not None and any(unknowns.is_unknown(cell) for row in cells.grid for cell in row):
        if arithmetic == "float":
            unknowns.require_numbers("a float matrix")
        return table_of_unknowns(cells, unknowns)
    if arithmetic == "exact" and n > limits.MAX_EXACT_SIZE:
        raise LimitError(
            f'Exact arithmetic takes up to {limits.MAX_EXACT_SIZE:,} alternatives, not {n:,}. Use arithmetic="float".'
        )
    if arithmetic == "exact" or (arithmetic == "auto" and n <= limits.AUTO_EXACT_SIZE):
        table = exact_table(cells, forced=arithmetic == "exact")
        if table is not None:
            return table
    from exactpc.matrix.cells.float_cells import float_table

    return float_table(cells)


def read_judgment(value: object, kind: Kind, labels: tuple[str, str], arithmetic: ArithmeticChoice) -> Table:
    """The 2 x 2 table of one judgment, which errors place between the two labels."""
    neutral = int(kind == "multiplicative")
    return _table(Cells([[neutral, value], [mirror_cell(value, kind), neutral]], kind, labels), arithmetic)


def mirror_cell(cell: object, kind: Kind) -> object:
    """The cell that goes opposite a user's cell. A faulty one is repeated, for `read_table` to report."""
    if intake.is_missing(cell):
        return None
    if intake.has_symbols(cell):  # evaluating it comes after its size is checked
        import sympy

        return sympy.Mul(-1, cell, evaluate=False) if kind == "additive" else sympy.Pow(cell, -1, evaluate=False)
    unknowns = UNKNOWNS.get()
    try:
        value: Any = cell if (unknowns and unknowns.is_unknown(cell)) or intake.is_irrational(cell) else _plain(cell)
        if not isinstance(value, str):
            return -value if kind == "additive" else 1 / value
    except (BadNumberError, ArithmeticError, TypeError):
        if not isinstance(cell, str):
            return cell
    return f"-({cell})" if kind == "additive" else f"1/({cell})"


def _plain(cell: object) -> object:
    """The number in a type whose negative and reciprocal lose nothing that reading would keep."""
    number = intake.read_number(cell)
    if isinstance(number, intake.Narrowed) or not isinstance(number, Fraction | float):
        return cell
    return (intake.simple_rational(number) or number) if isinstance(number, float) else number
