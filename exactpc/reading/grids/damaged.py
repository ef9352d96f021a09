"""Labelled grids that have their diagonal but lack a row."""

from collections.abc import Iterator, Sequence

from exactpc.errors import quote_all
from exactpc.reading.grids.free_cells import FreeCells, neutral
from exactpc.reading.grids.square import Square
from exactpc.reading.sources.cells import has_number, label_key


def _has_numbers(free: FreeCells, r: int) -> bool:
    return has_number(free.row(r, 0, len(free.cells[r])))


def damaged_grids(free: FreeCells, lines: Sequence[int]) -> Iterator[tuple[Square, str]]:
    """Each with the rows that it has, and its error."""
    for top in range(1, len(lines)):
        if not _has_numbers(free, top) or _has_numbers(free, top - 1):
            continue
        side = next(c for c in range(len(free.cells[top])) if free.at(top, c).text)
        header = free.row(top - 1, 0, len(free.cells[top - 1]))
        absent = {label_key(cell.text): c for c, cell in enumerate(header) if cell.text and c > side}
        n, r = len(absent), top
        while (key := label_key(free.at(r, side).text)) in absent and neutral(free.at(r, absent[key])) is not None:
            del absent[key]
            r += 1
        if absent and r - top > 1 and key not in absent:
            labels = quote_all([header[c].text for c in absent.values()])
            error = f"The matrix is not square: the grid from line {lines[top]} has no row for {labels}. Add it."
            yield Square(top, side + 1, n, range(top, r), header_start=side + 1, side=side), error
