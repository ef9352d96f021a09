"""Pairs that were not compared."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from exactpc.arithmetic.base import Kind
from exactpc.arithmetic.intake import is_missing
from exactpc.errors import MatrixError, quote_all
from exactpc.matrix.cells.shapes import CellGrid, is_array
from exactpc.support.connectivity import components

if TYPE_CHECKING:
    from exactpc.arithmetic.laplacian import Graph


def split_off_missing(grid: CellGrid, kind: Kind, labels: tuple[str, ...]) -> tuple[CellGrid, Callable[[bool], Graph]]:
    """The grid with neutral values for its missing pairs, and a maker of their graph."""
    import numpy as np

    from exactpc.arithmetic.laplacian import Graph

    empty = np.isnan(grid) if is_array(grid) else np.array([[is_missing(cell) for cell in row] for row in grid])
    known = ~(empty & empty.T | np.eye(len(grid), dtype=bool))
    require_connected(labels, Graph(known, exact=False).pairs())
    neutral = int(kind == "multiplicative")
    if is_array(grid):
        return np.where(known | np.eye(len(grid), dtype=bool), grid, neutral), partial(Graph, known)
    filled = [[cell if known[i, j] or i == j else neutral for j, cell in enumerate(row)] for i, row in enumerate(grid)]
    return filled, partial(Graph, known)


def require_connected(labels: tuple[str, ...], pairs: Iterable[tuple[int, int]]) -> None:
    groups = [sorted(part) for part in components(range(len(labels)), pairs)]
    if len(groups) > 1:
        listed = "; ".join("{" + quote_all([labels[k] for k in group]) + "}" for group in groups[:8])
        raise MatrixError(
            f"The alternatives fall into {len(groups)} groups that are never compared with each other: "
            f"{listed}{'; ...' * (len(groups) > 8)}. Add a judgment that links them."
        )
