"""The last resort: a sheet that is one matrix and nothing else."""

from exactpc.errors import MatrixError
from exactpc.matrix.cells.shapes import as_grid
from exactpc.reading.judgments.raw import Found, Grid
from exactpc.reading.names import only_heads_labels
from exactpc.reading.sources.cells import BLANK, has_number
from exactpc.reading.sources.pages import Page, Use


def whole_sheet(page: Page) -> Found:
    """The sheet as one grid with optional labels, for a blank or faulty diagonal."""
    cells, (rows, side) = page.cells, _body(page)
    across = range(side, max(len(cells[r]) for r in rows))
    page.mark(Use.JUDGMENT, rows, across)
    page.mark(Use.LABEL, rows, [0] * side)
    try:
        labels = _grid(page).labels or ()
    except MatrixError:
        labels = ()
    if rows[0] and set(labels) & {cell.text for cell in cells[rows[0] - 1]}:
        corner = page.at(rows[0] - 1, 0)
        page.mark(Use.NAME, [rows[0] - 1], [0] * (corner.text not in labels and not only_heads_labels(corner)))
        page.mark(Use.LABEL, [rows[0] - 1])
    return Found((), len(rows), lambda: _grid(page), page.span(rows, across))


def _body(page: Page) -> tuple[list[int], bool]:
    """The grid's rows, and whether they start with labels."""
    cells = page.cells
    first = next(r for r, row in enumerate(cells) if has_number(row))
    rows = [r for r in range(first, len(cells)) if has_number(cells[r]) or len(cells[r]) > 1]
    while len(rows) > 2 and cells[rows[-1]][0].text.upper() in ("CR", "CI"):
        rows.pop()
    return rows, all(cells[r][0].type == "text" for r in rows)


def _grid(page: Page) -> Grid:
    cells, (rows, side) = page.cells, _body(page)
    labels = [cells[r][0].text for r in rows] if side else None
    body = [cells[r][side:] for r in rows]
    header = [cell.text for cell in cells[rows[0] - 1] if cell.type == "text"] if rows[0] else []
    upper = not any(has_number(row[: k + 1]) for k, row in enumerate(body))
    n = len(body) + (upper and not side and len(body[0]) == len(body) + 1)
    body += [[BLANK] * n] * (n - len(body))  # with a blank diagonal, a triangle's last row is empty
    for row in body:
        while len(row) > n and not row[-1].text:
            row.pop()
    as_grid(body)
    if side and all(row[0].type == "text" for row in body):
        raise MatrixError("The rows start with two names each, and not with one label and numbers.")
    top = header[-n:]
    if labels and len(top) == n > 1 and (top[:-1] == labels[1:] or top[1:] == labels[:-1]) and set(top) != set(labels):
        raise MatrixError(
            "The labels on top and at the side are one place apart, as in a triangle without its diagonal. Add the "
            "missing row and column, with ones on the diagonal."
        )
    if labels and sorted(header[-n:]) == sorted(labels):
        order = [labels.index(label) for label in header[-n:]]
        body, rows, labels = [body[k] for k in order], [rows[k] for k in order], header[-n:]
    labels = labels or (header if len(header) == n else None)
    return Grid(body, labels, address=lambda i, j: page.address(rows[i], side + j) if i < len(rows) else "")


def with_empty_diagonal(page: Page) -> list[Found]:
    """The whole sheet, if it is a square with nothing on its diagonal. Ones beside that would pass for a diagonal."""
    first = next((row for row in page.cells if has_number(row)), None)
    if first is None or "blank" not in (first[0].type, first[min(1, len(first) - 1)].type):
        return []
    try:
        rows = _grid(page).cells
    except MatrixError:
        return []
    if len(rows) < 2 or any(row[k].type != "blank" for k, row in enumerate(rows)):
        return []
    top, side = rows[0][1:], [row[0] for row in rows[1:]]
    numbered = top == side and len(set(top)) == len(top) > 1  # the blank was the corner of numeric labels
    return [] if numbered else [whole_sheet(page)._replace(size=len(rows))]
