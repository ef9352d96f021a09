"""Tables with a judgment changed, or with fewer alternatives."""

from collections.abc import Sequence

from exactpc.arithmetic import intake
from exactpc.arithmetic.base import UNKNOWNS, Kind
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.table import Table
from exactpc.errors import MatrixError
from exactpc.matrix.cells.missing import require_connected
from exactpc.matrix.cells.tables import mirror_cell, read_judgment, read_table


def with_judgment(table: Table, kind: Kind, labels: tuple[str, ...], i: int, j: int, value: object) -> Table:
    if table.arithmetic.name == "symbolic" or (table.arithmetic is EXACT and intake.has_symbols(value)):
        return _with_formula(table, kind, labels, i, j, value)
    missing = intake.is_missing(value)
    floats = table.arithmetic.name == "float"
    if floats and intake.has_symbols(value):
        raise MatrixError('A matrix in floats cannot hold a formula. Rebuild it with arithmetic="symbolic" first.')
    if not missing:
        judgment = read_judgment(value, kind, (labels[i], labels[j]), "float" if floats else "auto")
        if table.arithmetic is judgment.arithmetic is EXACT and not table.is_missing(i, j):
            return table.replaced([i], [j], [judgment.entry(0, 1)])
        if table.arithmetic is UNKNOWNS.get() and judgment.arithmetic.name == "exact" and not table.is_missing(i, j):
            entry = judgment.entry(0, 1)
            return table.replaced(
                [i], [j], [table.arithmetic.from_exact(entry) if judgment.arithmetic is EXACT else entry]
            )
        value = judgment.export(judgment.shown(0, 1, kind)) if floats else value
    if floats:
        import numpy as np

        array = table.to_numpy(kind)
        array[[i, j], [j, i]] = np.nan if missing else np.array([value, mirror_cell(value, kind)], dtype=float)
        return read_table(array, kind, labels, "float")
    rows: list[list[object]] = [[table.export(entry) for entry in row] for row in table.shown_rows(kind)]
    rows[i][j], rows[j][i] = value, mirror_cell(value, kind)
    stays_exact = table.arithmetic is EXACT and (missing or judgment.arithmetic is EXACT)
    return read_table(rows, kind, labels, "exact" if stays_exact else "auto")


def _with_formula(table: Table, kind: Kind, labels: tuple[str, ...], i: int, j: int, value: object) -> Table:
    from exactpc.matrix.cells.formulas import Held, symbols_in

    places = range(table.n)
    rows: list[list[object]]
    rows = [[None if table.is_missing(k, m) else Held(table.entry(k, m)) for m in places] for k in places]
    rows[i][j], rows[j][i] = value, mirror_cell(value, kind)
    return read_table(rows, kind, labels, "auto", symbols_in(table))


def restricted(table: Table, labels: tuple[str, ...], kept: Sequence[int]) -> Table:
    """The judgments among the alternatives `kept`, whose `labels` are given."""
    if len(kept) < 2:
        raise MatrixError(f"A comparison needs at least 2 alternatives, and that would leave {len(kept)}.")
    smaller = table.reordered(kept)
    if smaller.missing():
        require_connected(labels, smaller.pairs())
    else:
        smaller.graph = None
    if table.arithmetic.name == "symbolic":
        from exactpc.matrix.cells.formulas import exact_if_possible, symbols_in

        return exact_if_possible(smaller) if symbols_in(table) else smaller
    return smaller
