"""The numbers that no grid has taken."""

from collections.abc import Callable, Iterator, Sequence, Set
from functools import partial
from typing import NoReturn

from exactpc.errors import MatrixError, quote_all
from exactpc.reading.grids.free_cells import FreeCells, neutral
from exactpc.reading.sources.cells import has_number, label_key


def _has_numbers(free: FreeCells, r: int) -> bool:
    return has_number(free.row(r, 0, len(free.cells[r])))


def ignored_numbers(free: FreeCells, lines: Sequence[int], grid_rows: Set[int]) -> list[str]:
    """A note that says where they are, if there are any."""
    spare = [r for r in range(len(lines)) if _has_numbers(free, r)]
    apart = [lines[r] for r in spare if r not in grid_rows]
    places = ["beside the matrix"] * (len(apart) < len(spare))
    if apart:
        places.append(
            f"on line {apart[0]}" if len(apart) == 1 else f"on {len(apart)} lines from {apart[0]} to {apart[-1]}"
        )
    return [f"Ignored the numbers {', and '.join(places)}."] if places else []


def damaged_grids(free: FreeCells, lines: Sequence[int]) -> Iterator[tuple[int, int, int, Callable[[], NoReturn]]]:
    """Labelled grids that have their diagonal but lack a row, each with its top, left, size and error."""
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
            yield top, side + 1, n, partial(_refuse, lines[top], [header[c].text for c in absent.values()])


def _refuse(line: int, absent: Sequence[str]) -> NoReturn:
    raise MatrixError(
        f"The matrix is not square: the grid from line {line} has no row for {quote_all(absent)}. Add it."
    )
