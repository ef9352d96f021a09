"""The last resort: a sheet that is one matrix and nothing else."""

from exactpc.errors import MatrixError
from exactpc.matrix.shapes import as_grid
from exactpc.reading.raw_judgments import Found, Grid
from exactpc.reading.sources.cells import BLANK, Cell, has_number


def whole_sheet(cells: list[list[Cell]]) -> Found:
    """The sheet as one grid with optional labels, for a blank or faulty diagonal."""

    def grid() -> Grid:
        first = next(k for k, row in enumerate(cells) if has_number(row))
        body = [row for row in cells[first:] if has_number(row) or len(row) > 1]
        while len(body) > 2 and body[-1][0].text.upper() in ("CR", "CI"):
            body.pop()
        side = all(row[0].type == "text" for row in body)
        labels = [row[0].text for row in body] if side else None
        body = [row[side:] for row in body]
        header = [cell.text for cell in cells[first - 1] if cell.type == "text"] if first else []
        upper = not any(has_number(row[: k + 1]) for k, row in enumerate(body))
        n = len(body) + (upper and not side and len(body[0]) == len(body) + 1)
        body += [[BLANK] * n] * (n - len(body))  # with a blank diagonal, a triangle's last row is empty
        for row in body:
            while len(row) > n and not row[-1].text:
                row.pop()
        as_grid(body)
        if labels and sorted(header[-n:]) == sorted(labels):
            body, labels = [body[labels.index(label)] for label in header[-n:]], header[-n:]
        return Grid(body, labels or (header if len(header) == n else None))

    return Found((), len(cells), grid)


def with_empty_diagonal(cells: list[list[Cell]]) -> list[Found]:
    """The whole sheet, if it is a square with nothing on its diagonal. Ones beside that would pass for a diagonal."""
    first = next((row for row in cells if has_number(row)), None)
    if first is None or "blank" not in (first[0].type, first[min(1, len(first) - 1)].type):
        return []
    try:
        grid = (found := whole_sheet(cells)).grid()
    except MatrixError:
        return []
    rows = grid.cells
    if len(rows) < 2 or any(row[k].type != "blank" for k, row in enumerate(rows)):
        return []
    top, side = rows[0][1:], [row[0] for row in rows[1:]]
    numbered = top == side and len(set(top)) == len(top) > 1  # the blank was the corner of numeric labels
    return [] if numbered else [found]
