"""Numbers that touch a grid must be explained, or a missing row would pass as a smaller matrix."""

from collections.abc import Sequence
from typing import NamedTuple

from exactpc.errors import MatrixError, quote
from exactpc.reading.grids.free_cells import FreeCells
from exactpc.reading.grids.totals import summarises
from exactpc.reading.sources.cells import Cell
from exactpc.reading.sources.summary_words import is_summary_word


class _Edge(NamedTuple):
    description: str
    cells: list[Cell]
    heading: Cell
    along: Sequence[Sequence[Cell]]
    # So few figures, such as the size or CR, cannot be judgments.
    harmless: int


def require_explained(free: FreeCells, lines: Sequence[int], top: int, left: int, n: int, header_shift: int) -> None:
    rows = [(free.cells[r][left : left + n] + [free.at(-1, -1)] * n)[:n] for r in range(top, top + n)]
    few, edges = min(n, 3) - 1, []
    for side, c in (("before", left - 1), ("after", left + n)):
        cells, heading = free.column(c, top, n), free.at(top - 1, c + header_shift)
        bare = not heading.text and cells[0].type == "number"
        edges.append(_Edge(f"an extra column {side} it", cells, heading, rows, 0 if bare else few))
    for r, neighbour in ((top - 1, top), (top + n, top + n - 1)):
        if 0 <= r < len(lines) and abs(lines[r] - lines[neighbour]) <= lines[top + 1] - lines[top]:
            columns = list(zip(*rows, strict=True))
            edges.append(
                _Edge(f"an extra row on line {lines[r]}", free.row(r, left, n), free.at(r, left - 1), columns, few)
            )
    for edge in edges:
        numbers = sum(cell.type == "number" for cell in edge.cells)
        if numbers > edge.harmless and not is_summary_word(edge.heading) and not summarises(edge.cells, edge.along):
            name = f", {quote(edge.heading.text)}," if edge.heading.text else ""
            raise MatrixError(
                f"The matrix is not square: the {n}x{n} grid from line {lines[top]} has {edge.description}{name} that "
                "holds no totals or weights. Add what is missing, correct the diagonal, or set it apart by a blank."
            )
