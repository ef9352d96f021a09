"""`multiplicative`, which can treat a table in memory as the reader treats one in a file."""

import warnings
from collections.abc import Iterable
from dataclasses import replace
from itertools import permutations

from exactpc.arithmetic import intake
from exactpc.errors import ArgumentError, MatrixError, ReadingWarning, quote
from exactpc.matrix.build import ArithmeticChoice, build
from exactpc.matrix.cells.shapes import as_grid
from exactpc.matrix.core import Matrix
from exactpc.matrix.labels import checked_labels
from exactpc.reading.judgments.raw import RawMatrix
from exactpc.reading.judgments.reconciling import reconcile
from exactpc.reading.options import Options
from exactpc.reading.sources.cells import Cell
from exactpc.reading.sources.spelling import read_cell


def _as_cell(value: object) -> Cell:
    if intake.has_symbols(value):
        return Cell("a formula", "text")
    return read_cell("" if intake.is_missing(value) else str(value).strip())


def multiplicative(
    rows: object,
    labels: Iterable[object] | None = None,
    arithmetic: ArithmeticChoice = "auto",
    *,
    rounded: bool = False,
    symbols: object = None,
) -> Matrix:
    """Build a multiplicative matrix, in which m_ji = 1/m_ij.

    Parameters
    ----------
    rows, labels, arithmetic, symbols
        As for `additive`. Text cells may hold radicals, such as "2^(3/4)".
    rounded
        Read a table that is not reciprocal as a file would be read: 0.333 opposite 3 is 1/3.

    Returns
    -------
    The matrix. What `rounded` had to infer is in its `notes` and in a `ReadingWarning`.

    Examples
    --------
    >>> multiplicative([[1, 2, 4], [1/2, 1, 3], [1/4, 1/3, 1]]).weights()[0]
    2
    """
    if not isinstance(rounded, bool):
        raise ArgumentError(f"rounded must be True or False, not {quote(rounded)}.")
    if not rounded or isinstance(rows, Matrix):
        return build(rows, "multiplicative", labels, arithmetic, symbols)
    grid, own_labels = as_grid(rows)
    names = checked_labels(own_labels if labels is None else labels, len(grid))
    try:
        return build(grid, "multiplicative", names, arithmetic, symbols)
    except MatrixError:
        cells = [[_as_cell(value) for value in row] for row in grid]
    # A pair with a formula is not rounded, so it is set aside while the others are settled.
    formulas = [
        place
        for i, j in permutations(range(len(grid)), 2)
        if intake.has_symbols(grid[i][j]) or (symbols is not None and cells[i][j].type == "text")
        for place in ((i, j), (j, i))
    ]
    for i, j in formulas:
        cells[i][j] = read_cell("1")
    settled = reconcile(RawMatrix(cells, names), Options("multiplicative", arithmetic))
    for i, j in formulas:
        settled.rows[i][j] = grid[i][j]
    matrix = replace(build(settled.rows, "multiplicative", names, arithmetic, symbols), notes=tuple(settled.notes))
    if matrix.notes:
        warnings.warn(" ".join(matrix.notes), ReadingWarning, stacklevel=2)
    return matrix
