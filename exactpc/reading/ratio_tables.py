"""`multiplicative`, which can treat a table in memory as the reader treats one in a file."""

import warnings
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from exactpc.arithmetic import intake
from exactpc.errors import ArgumentError, MatrixError, ReadingWarning, quote
from exactpc.matrix.build import ArithmeticChoice, build
from exactpc.matrix.core import Matrix
from exactpc.matrix.labels import checked_labels
from exactpc.matrix.shapes import as_grid
from exactpc.reading.judgments.reconciling import reconcile
from exactpc.reading.options import Options
from exactpc.reading.raw_judgments import Grid
from exactpc.reading.sources.spelling import read_cell


def multiplicative(
    rows: Any,
    labels: Iterable[object] | None = None,
    arithmetic: ArithmeticChoice = "auto",
    *,
    rounded: bool = False,
    symbols: object = None,
) -> Matrix:
    """Build a multiplicative matrix, in which m_ji = 1/m_ij.

    The arguments are those of `additive`. Text cells may hold radicals, such as "2^(3/4)". With `rounded`,
    a table that is not reciprocal is read as a file would be: 0.333 opposite 3 is 1/3. What was
    inferred is then in the matrix's `notes` and in a `ReadingWarning`.

    >>> multiplicative([[1, 2, 4], [1/2, 1, 3], [1/4, 1/3, 1]]).weights()[0]
    2
    """
    if not isinstance(rounded, bool):
        raise ArgumentError(f"rounded must be True or False, not {quote(rounded)}.")
    if not rounded or isinstance(rows, Matrix) or symbols is not None:
        return build(rows, "multiplicative", labels, arithmetic, symbols)
    grid, own_labels = as_grid(rows)
    names = checked_labels(own_labels if labels is None else labels, len(grid))
    try:
        return build(grid, "multiplicative", names, arithmetic)
    except MatrixError:
        cells = [[read_cell("" if intake.is_missing(value) else str(value).strip()) for value in row] for row in grid]
    settled = reconcile(Grid(cells, names), Options("multiplicative", arithmetic))
    matrix = replace(build(settled.rows, "multiplicative", names, arithmetic), notes=tuple(settled.notes))
    if matrix.notes:
        warnings.warn(" ".join(matrix.notes), ReadingWarning, stacklevel=2)
    return matrix
