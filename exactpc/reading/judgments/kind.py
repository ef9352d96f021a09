"""Tell whether raw judgments are ratios or differences."""

import math
from itertools import combinations

from exactpc.arithmetic.base import Kind
from exactpc.arithmetic.floating import TIE_TOLERANCE
from exactpc.errors import MatrixError, quote
from exactpc.matrix.cells import no_kind_message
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
        return "multiplicative"
    negative = [(i, j) for i, row in enumerate(cells) for j, cell in enumerate(row) if cell.value < 0]
    if negative:
        i, j = negative[0]
        raise MatrixError(
            f"{quote(labels[i])} against {quote(labels[j])} is {quote(cells[i][j].text)}, which is no ratio. If -x "
            f"means that the second is preferred x times, write 1/x instead. {_ASK_FOR_KIND}"
        )
    raise MatrixError(_ASK_FOR_KIND)
