"""What touches a grid must be explained, or a missing row would pass as a smaller matrix."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exactpc.errors import quote
from exactpc.reading.account import Page, Use
from exactpc.reading.grids.free_cells import FreeCells
from exactpc.reading.grids.square import Square
from exactpc.reading.grids.totals import summarises
from exactpc.reading.sources.cells import Cell
from exactpc.reading.sources.summary_words import is_summary_word

_DIRECTION = re.compile(r"direction|sign|side|revers(?:e|ed)|inver(?:se|t|ted)|flip(?:ped)?|preferred|winner", re.I)


class _Edge(NamedTuple):
    """A line that touches the grid. Its `rows` and `columns` take in its heading."""

    description: str
    cells: list[Cell]
    heading: Cell
    rows: Sequence[int]
    columns: Sequence[int]
    # So few figures, such as the size or CR, cannot be judgments.
    harmless: int


def _edges(free: FreeCells, lines: Sequence[int], square: Square) -> Iterator[_Edge]:
    top, left, n = square.top, square.left, square.n
    first = square.under or square
    shift = 0 if first.header_start is None else first.header_start - left
    few = min(n, 3) - 1
    for side, c in (("before", left - 1), ("after", left + n)):
        cells, heading = free.column(c, top, n), free.at(first.top - 1, c + shift)
        bare = not heading.text and cells[0].type == "number"
        rows = [first.top - 1] * bool(heading.text) + list(range(top, top + n))
        yield _Edge(f"an extra column {side} it", cells, heading, rows, [c], 0 if bare else few)
    for r, neighbour in ((top - 1, top), (top + n, top + n - 1)):
        if 0 <= r < len(lines) and abs(lines[r] - lines[neighbour]) <= lines[top + 1] - lines[top]:
            cells, heading = free.row(r, left, n), free.at(r, left - 1)
            yield _Edge(f"an extra row on line {lines[r]}", cells, heading, [r], range(left - 1, left + n + 1), few)


def _sums_up(edge: _Edge, page: Page, square: Square) -> bool:
    if is_summary_word(edge.heading):
        return True
    rows = square.cells(page.cells)
    lines: Sequence[Sequence[Cell]] = rows if len(edge.columns) == 1 else list(zip(*rows, strict=True))
    places, start = (square.rows, square.top) if len(edge.columns) == 1 else (square.columns, square.left)
    return summarises([edge.cells[k - start] for k in places], lines)


def _is_crowded(edge: _Edge) -> bool:
    return sum(cell.type == "number" for cell in edge.cells) > edge.harmless


def mark_totals(free: FreeCells, page: Page, square: Square) -> None:
    for edge in _edges(free, page.sheet.lines, square):
        if _is_crowded(edge) and _sums_up(edge, page, square):
            page.mark(Use.SUMMARY, edge.rows, edge.columns)


def unexplained_edge(free: FreeCells, page: Page, square: Square) -> str | None:
    """The error for a row or column that touches the grid, and could be part of it or change its meaning."""
    lines, n = page.sheet.lines, square.n
    for edge in _edges(free, lines, square):
        name = f", {quote(edge.heading.text)}," if edge.heading.text else ""
        if _DIRECTION.fullmatch(edge.heading.text.rstrip("?")) and all(cell.text for cell in edge.cells):
            return (
                f"The grid from line {lines[square.top]} has {edge.description}{name} that may change what its "
                "judgments mean. Write them as row over column, and remove it."
            )
        if _is_crowded(edge) and not _sums_up(edge, page, square):
            return (
                f"The matrix is not square: the {n}x{n} grid from line {lines[square.top]} has "
                f"{edge.description}{name} that holds no totals or weights. Add what is missing, correct the diagonal, "
                "or set it apart by a blank."
            )
    return None
