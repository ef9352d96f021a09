"""Bring lists, arrays, SymPy matrices and data frames into one square shape."""

import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, TypeAlias

from exactpc.errors import AlternativeError, MatrixError, quote, quote_all
from exactpc.limits import require_size
from exactpc.matrix.labels import checked_labels

# A list of lists, or a two-dimensional NumPy array of numbers.
CellGrid: TypeAlias = Any


def is_array(value: object) -> bool:
    return "numpy" in sys.modules and isinstance(value, sys.modules["numpy"].ndarray)


def as_grid(rows: Any) -> tuple[CellGrid, Sequence[str] | None]:
    """The square grid of cells, and the labels that the input carries."""
    if hasattr(rows, "columns") and hasattr(rows, "to_numpy"):
        return _from_frame(rows)
    if is_array(rows):
        if rows.ndim != 2:
            raise MatrixError(f"The array has {rows.ndim} dimensions. A matrix needs 2: rows and columns.")
        _require_square(len(rows), [rows.shape[1]])
        if rows.dtype.kind in "iuf" and not hasattr(rows, "mask"):
            return sys.modules["numpy"].asarray(rows), None
        return rows.tolist(), None
    if hasattr(rows, "tolist") and hasattr(rows, "cols"):  # SymPy and mpmath
        _require_square(rows.rows, [rows.cols])
        return rows.tolist(), None
    grid = [_as_list(row, f"Row {k}") for k, row in enumerate(_as_list(rows, "The matrix"), 1)]
    _require_square(len(grid), [len(row) for row in grid])
    return grid, None


def _as_list(items: object, name: str) -> list[object]:
    if type(items) is list:
        return items
    if isinstance(items, str | bytes | Mapping | Set) or not isinstance(items, Iterable):
        raise MatrixError(
            f"{name} is {quote(items)}, not a list. Give a list of rows, such as [[0, 1], [-1, 0]], "
            "or read a file with exactpc.read."
        )
    return list(items)


def _require_square(n: int, lengths: Sequence[int]) -> None:
    require_size(n)
    for k, length in enumerate(lengths, 1):
        if length != n and n:
            raise MatrixError(
                f"The matrix is not square: the number of rows is {n}, but row {k} has length {length}. "
                "Give one row and one column for each alternative."
            )
    if n < 2:
        raise MatrixError(f"A comparison needs at least 2 alternatives, not {n}. Give a 2x2 matrix or larger.")


def _from_frame(frame: Any) -> tuple[CellGrid, Sequence[str] | None]:
    # Converting mixed columns to one type would round large integers.
    if len({str(dtype) for dtype in frame.dtypes}) > 1 and hasattr(frame, "items"):
        grid, _ = as_grid(zip(*(column.to_numpy() for _, column in frame.items()), strict=True))
    else:
        grid, _ = as_grid(frame.to_numpy())
    n = len(grid)
    top, side = list(frame.columns), list(getattr(frame, "index", range(n)))
    counting = list(range(n))
    if sorted(map(str, top)) != sorted(map(str, side)) and counting in (top, side):
        return grid, checked_labels(side if top == counting else top, n)
    labels = checked_labels(top, n)
    order = row_order(checked_labels(side, n), labels)
    return grid[order] if is_array(grid) else [grid[k] for k in order], None if top == counting else labels


def row_order(side: Sequence[str], top: Sequence[str]) -> list[int]:
    """For each column label, the position of the row with the same label."""
    rows = {label: k for k, label in enumerate(side)}
    if missing := [label for label in top if label not in rows]:
        spare = sorted(rows.keys() - set(top), key=rows.__getitem__)
        raise AlternativeError(
            f"Rows and columns have different labels: the rows have {quote_all(spare)} where the "
            f"columns have {quote_all(missing)}. Use the same names for both."
        )
    return [rows[label] for label in top]
