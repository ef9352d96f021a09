"""Tell whether raw judgments are ratios, differences, or signed answers in which the sign tells the winner."""

import math
from dataclasses import replace
from itertools import combinations

from exactpc.arithmetic.base import Kind
from exactpc.arithmetic.floating import TIE_TOLERANCE
from exactpc.errors import MatrixError, quote
from exactpc.matrix.cells.grid import no_kind_message
from exactpc.reading.judgments.raw import MAP_HINT, RawMatrix
from exactpc.reading.sources.cells import BLANK, Cell

_ASK_FOR_KIND = 'Is it additive or multiplicative? Give the kind: kind="additive" or kind="multiplicative".'


def inferred_kind(grid: RawMatrix, labels: tuple[str, ...], strict: bool) -> Kind:
    cells = grid.cells
    diagonal = [row[k].value for k, row in enumerate(cells) if row[k].type == "number"]
    ones, zeros = (sum(abs(value - neutral) <= TIE_TOLERANCE for value in diagonal) for neutral in (1, 0))
    if ones and ones >= zeros:
        return "multiplicative"
    if diagonal and not zeros:
        k = next(k for k, row in enumerate(cells) if row[k].type == "number")
        raise MatrixError(no_kind_message(labels, k, cells[k][k].text) + grid.see((k, k)))
    values = [
        cell.value for i, row in enumerate(cells) for j, cell in enumerate(row) if i != j and cell.type == "number"
    ]
    pairs = [(cells[i][j].value, cells[j][i].value) for i, j in combinations(range(len(cells)), 2)]
    mirrored = [(a, b) for a, b in pairs if not math.isnan(a + b) and (a or b)]
    if zeros:
        # Some programs leave the diagonal of a ratio matrix at 0.
        ratios = (
            mirrored
            and not any(value < 0 for value in values)
            and all(a * b == 0 or abs(a * b - 1) < 0.13 for a, b in mirrored)
        )
        if not ratios:
            return "additive"
    elif strict and not grid.listed:
        raise MatrixError(f"The diagonal is empty, and strict reading infers nothing. {_ASK_FOR_KIND}")
    elif any(a == -b for a, b in mirrored):
        return "additive"
    elif (grid.listed or mirrored) and all(not value <= 0 for value in values):
        require_no_sign(grid)
        return "multiplicative"
    faulty = [(i, j) for i, row in enumerate(cells) for j, cell in enumerate(row) if i != j and cell.value <= 0]
    if negative := [(i, j) for i, j in faulty if cells[i][j].value < 0]:
        raise MatrixError(
            f"{described(grid, labels, *negative[0])}, which is no ratio. {ASK_FOR_SIGN} Or write 1/x where the second "
            f"is preferred x times. {_ASK_FOR_KIND}"
        )
    if faulty and grid.listed:
        raise MatrixError(
            f"{described(grid, labels, *faulty[0])}, which is no ratio. Write 1 if the two are equal, or leave it "
            f"blank if there is no answer. {MAP_HINT}"
        )
    if any(cell.type == "text" for i, row in enumerate(cells) for j, cell in enumerate(row) if i != j):
        return "multiplicative"  # no kind would help, and the cell that is no number gets its own error
    raise MatrixError(_ASK_FOR_KIND)


def require_no_sign(grid: RawMatrix) -> None:
    """Among signed answers even a row without a minus cannot be read, since a plus may favour either side."""
    if grid.signed and not grid.directed:
        raise MatrixError(
            f"The table has signed answers, such as {grid.signed}, and does not say which sign favours which side. "
            f'{ASK_FOR_SIGN} If they are differences, give kind="additive".'
        )


ASK_FOR_SIGN = (
    'If a minus sign favours the first of the two, give negative="left", and if the second, negative="right".'
)


def without_signs(grid: RawMatrix, labels: tuple[str, ...], negative: str, kind: Kind | None) -> RawMatrix:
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
    return RawMatrix(
        cells, grid.labels, [*grid.notes, note], True, lambda i, j: grid.address(*source.get((i, j), (i, j)))
    )


def described(grid: RawMatrix, labels: tuple[str, ...], i: int, j: int) -> str:
    where = f" in cell {address}" if (address := grid.address(i, j)) else ""
    return f"{quote(labels[i])} against {quote(labels[j])} is {quote(grid.cells[i][j].text)}{where}"
