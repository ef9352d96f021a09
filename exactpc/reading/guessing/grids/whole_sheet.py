"""The last resort: a sheet that is one matrix and nothing else."""

from itertools import combinations

from exactpc.errors import MatrixError
from exactpc.matrix.cells.shapes import as_grid
from exactpc.reading.guessing.grids.squares import mirrors, neutral
from exactpc.reading.maps.tables import GridTable
from exactpc.reading.names import only_heads_labels
from exactpc.reading.sources.cells import BLANK, Cell, has_number, label_key
from exactpc.reading.sources.pages import Page, Use


def whole_sheet(page: Page) -> GridTable | None:
    """The sheet as one grid with optional labels, for a blank or faulty diagonal. None if it is not plainly one."""
    cells = page.cells
    first = next((r for r, row in enumerate(cells) if has_number(row)), len(cells))
    rows = [r for r in range(first, len(cells)) if has_number(cells[r]) or len(cells[r]) > 1]
    while len(rows) > 2 and cells[rows[-1]][0].text.upper() in ("CR", "CI"):
        rows.pop()
    if not rows:
        return None
    side = all(cells[r][0].type == "text" for r in rows)
    labels = [cells[r][0].text for r in rows] if side else []
    body = [cells[r][side:] for r in rows]
    header = [cell.text for cell in cells[first - 1] if cell.type == "text"] if first else []
    if not side and len(body[0]) == len(body) + 1 and not any(has_number(row[: k + 1]) for k, row in enumerate(body)):
        body, rows = [*body, [BLANK] * len(body[0])], [*rows, -1]  # a triangle's last row may be empty
    n, top, fault = len(body), header[-len(body) :], ""
    for row in body:
        while len(row) > n and not row[-1].text:
            row.pop()
    try:
        as_grid(body)
    except MatrixError as error:
        fault = str(error)
    is_labelled = len(set(map(label_key, labels)) & set(map(label_key, header))) > (n > 2)
    both = [
        (body[i][j], body[j][i]) for i, j in combinations(range(min(n, 30)), 2) if j < len(body[i]) and i < len(body[j])
    ]
    both = [pair for pair in both if pair[0].type == pair[1].type == "number"]
    is_mirrored = mirrors([upper for upper, _ in both], [lower for _, lower in both])
    if fault:
        is_plain = _has_diagonal(body) and (is_mirrored or not both)
    else:
        is_plain = _has_diagonal(body) or is_mirrored or (n == 2 and not side)
    if not (is_labelled or is_plain):
        return None
    if labels and len(top) == n > 1 and (top[:-1] == labels[1:] or top[1:] == labels[:-1]) and set(top) != set(labels):
        fault = fault or (
            "The labels on top and at the side are one place apart, as in a triangle without its diagonal. Add the "
            "missing row and column, with ones on the diagonal."
        )
    if labels and sorted(top) == sorted(labels):
        rows, labels = [rows[labels.index(label)] for label in top], top
    labels = labels or header * (len(header) == n)
    return GridTable(page=page, rows=rows, columns=range(side, side + n), labels=labels or None, fault=fault)


def _has_diagonal(body: list[list[Cell]]) -> bool:
    """Tell whether rows of numbers start with a diagonal, and it runs through most of them."""
    filled = [cell for row in body for cell in row if cell.text]
    diagonal = ["" if row[k].type == "blank" else neutral(row[k]) for k, row in enumerate(body) if k < len(row)]
    length = diagonal.count(diagonal[0]) if diagonal and diagonal[0] is not None else 0
    are_numbers = 4 * sum(cell.type == "text" for cell in filled) <= len(filled)
    return are_numbers and 2 * length >= max(len(body), *map(len, body)) and 2 * length > len(diagonal)


def marked(table: GridTable) -> GridTable:
    """The whole sheet's table, once it is taken."""
    page, labels = table.page, table.labels or ()
    side, above = table.columns[0], min(r for r in table.rows if r >= 0) - 1
    page.mark(Use.JUDGMENT, table.rows, range(side, page.width))
    page.mark(Use.LABEL, table.rows, [0] * side)
    if above >= 0 and set(labels) & {cell.text for cell in page.cells[above]}:
        corner = page.at(above, 0)
        page.mark(Use.NAME, [above], [0] * (corner.text not in labels and not only_heads_labels(corner)))
        page.mark(Use.LABEL, [above])
    return table


def with_empty_diagonal(page: Page) -> list[GridTable]:
    """The whole sheet, if it is a square with nothing on its diagonal. Ones beside that would pass for a diagonal."""
    first = next((row for row in page.cells if has_number(row)), None)
    if first is None or "blank" not in (first[0].type, first[min(1, len(first) - 1)].type):
        return []
    if (table := whole_sheet(page)) is None or table.fault:
        return []
    if any(page.at(r, c).type != "blank" for r, c in zip(table.rows, table.columns, strict=True)):
        return []
    top = [page.at(table.rows[0], c) for c in table.columns[1:]]
    side = [page.at(r, table.columns[0]) for r in table.rows[1:]]
    numbered = top == side and len(set(top)) == len(top) > 1  # the blank was the corner of numeric labels
    return [] if numbered else [marked(table)]
