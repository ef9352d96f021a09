"""Tell whether raw judgments are ratios or differences."""

import math
from itertools import combinations

from exactpc.arithmetic.base import Kind
from exactpc.arithmetic.floating import TIE_TOLERANCE
from exactpc.errors import MatrixError
from exactpc.matrix.cells.grid import no_kind_message
from exactpc.reading.judgments.signs import ASK_FOR_SIGN, described
from exactpc.reading.raw_judgments import Grid

_ASK_FOR_KIND = 'Is it additive or multiplicative? Give the kind: kind="additive" or kind="multiplicative".'


def inferred_kind(grid: Grid, labels: tuple[str, ...], strict: bool) -> Kind:
    cells = grid.cells
    diagonal = [row[k].value for k, row in enumerate(cells) if row[k].type == "number"]
    ones, zeros = (sum(abs(value - neutral) <= TIE_TOLERANCE for value in diagonal) for neutral in (1, 0))
    if ones and ones >= zeros:
        return "multiplicative"
    if diagonal and not zeros:
        k = next(k for k, row in enumerate(cells) if row[k].type == "number")
        raise MatrixError(no_kind_message(labels, k, cells[k][k].text))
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
            f"blank if there is no answer. {_ASK_FOR_KIND}"
        )
    if any(cell.type == "text" for i, row in enumerate(cells) for j, cell in enumerate(row) if i != j):
        return "multiplicative"  # no kind would help, and the cell that is no number gets its own error
    raise MatrixError(_ASK_FOR_KIND)


def require_no_sign(grid: Grid) -> None:
    """Among signed answers even a row without a minus cannot be read, since a plus may favour either side."""
    if grid.signed and not grid.directed:
        raise MatrixError(
            f"The table has signed answers, such as {grid.signed}, and does not say which sign favours which side. "
            f'{ASK_FOR_SIGN} If they are differences, give kind="additive".'
        )
