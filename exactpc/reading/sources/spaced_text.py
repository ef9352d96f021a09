"""Put back the empty cells that spaced text cannot show."""

from exactpc.reading.sources.cells import BLANK, Cell, has_number


def align_triangles(cells: list[list[Cell]]) -> None:
    """Move rows that each shrink by one to the right, so that they start on the diagonal."""
    starts = [int(row[0].type == "text") for row in cells]
    counts = [len(row) - start if has_number(row) else 0 for row, start in zip(cells, starts, strict=True)]
    for last, count in enumerate(counts):
        if count != 1 or cells[last][-1].value not in (0, 1):
            continue
        first = last
        while (
            first
            and counts[first - 1] == counts[first] + 1
            and cells[first - 1][starts[first - 1]].value == cells[last][-1].value
        ):
            first -= 1
        for indent, r in enumerate(range(first, last + 1)):
            cells[r][starts[r] : starts[r]] = [BLANK] * indent


def align_headers(cells: list[list[Cell]]) -> None:
    """Give a corner cell to a row that lists the labels of the rows below it."""
    for r, row in enumerate(cells):
        below = (cells[k] if k < len(cells) else [] for k in range(r + 1, r + 1 + len(row)))
        if len(row) > 1 and all(
            len(other) == len(row) + 1 and other[0] == label for label, other in zip(row, below, strict=True)
        ):
            row.insert(0, BLANK)
