"""Signed answers, in which a minus says that one side wins and a plus that the other does."""

from dataclasses import replace

from exactpc.arithmetic.base import Kind
from exactpc.errors import MatrixError, quote
from exactpc.reading.raw_judgments import Grid
from exactpc.reading.sources.cells import BLANK, Cell

ASK_FOR_SIGN = (
    'If a minus sign favours the first of the two, give negative="left", and if the second, negative="right".'
)


def without_signs(grid: Grid, labels: tuple[str, ...], negative: str, kind: Kind | None) -> Grid:
    """The grid with each answer as the winner's strength over the loser."""
    if grid.directed:
        return replace(grid, notes=[*grid.notes, "The file tells the preferred side itself, so no sign was read."])
    n = len(labels)
    cells = [[cell if i == j else BLANK for j, cell in enumerate(row)] for i, row in enumerate(grid.cells)]
    source: dict[tuple[int, int], tuple[int, int]] = {}
    for i, j in ((i, j) for i in range(n) for j in range(n) if i != j and grid.cells[i][j].type != "blank"):
        cell = grid.cells[i][j]
        if abs(cell.value) < 1 and kind != "additive":
            raise MatrixError(
                f"{described(grid, labels, i, j)}, but a signed answer is at least 1 in size. Write 1 where the two "
                "are equal, and leave a pair without an answer blank."
            )
        place = (i, j) if cell.type != "number" or (cell.value < 0) == (negative == "left") else (j, i)
        size = Cell(cell.text, "number", cell.plain.lstrip("+-"), abs(cell.value)) if cell.type == "number" else cell
        if cell.value < 0 and not cell.plain.startswith("-"):
            size = size._replace(plain=f"-({cell.plain})")
        differs = place in source and cells[place[0]][place[1]].value != size.value
        if differs or (place[::-1] in source and size.value * cells[place[1]][place[0]].value > 1):
            raise MatrixError(f"{described(grid, labels, i, j)}, which its mirror contradicts. Keep one of them.")
        cells[place[0]][place[1]], source[place] = size, (i, j)
    side = "first" if negative == "left" else "second"
    note = f"Read a minus sign as in favour of the {side} alternative, and a plus as in favour of the other."
    return Grid(cells, grid.labels, [*grid.notes, note], True, lambda i, j: grid.address(*source.get((i, j), (i, j))))


def described(grid: Grid, labels: tuple[str, ...], i: int, j: int) -> str:
    where = f" in cell {address}" if (address := grid.address(i, j)) else ""
    return f"{quote(labels[i])} against {quote(labels[j])} is {quote(grid.cells[i][j].text)}{where}"
