"""What stands around a grid, and tables of results that have ones on a diagonal by chance.

What touches a grid must be explained, or a missing row would pass as a smaller matrix.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from exactpc.errors import quote, quote_all
from exactpc.reading.guessing.grids.squares import FreeCells, Square, mirrors, neutral, on_saaty_scale, summarises
from exactpc.reading.sources.cells import Cell, has_number, is_summary_word, label_key
from exactpc.reading.sources.pages import Page, Use

_DIRECTION = re.compile(r"direction|sign|side|revers(?:e|ed)|inver(?:se|t|ted)|flip(?:ped)?|preferred|winner", re.I)


class _Edge(NamedTuple):
    """A line that touches the grid. Its `rows` and `columns` take in its heading."""

    description: str
    cells: list[Cell]
    heading: Cell
    rows: Sequence[int]
    columns: Sequence[int]
    # So few figures, such as the size or CR, cannot be judgments.
    harmless: int
    is_beside_labels: bool
    # Zeros beside ratios, with no other number after them, are a template's spare cells.
    is_padding: bool


def _edges(free: FreeCells, square: Square) -> Iterator[_Edge]:
    top, left, n, lines = square.top, square.left, square.n, free.lines
    first = square.under or square
    shift = 0 if first.header_start is None else first.header_start - left
    few = min(n, 3) - 1

    def pads(cells: list[Cell]) -> bool:
        return square.has_ratios and all(cell.value == 0 for cell in cells if cell.type == "number")

    for side, c in (("before", left - 1), ("after", left + n)):
        cells, heading = free.column(c, top, n), free.at(first.top - 1, c + shift)
        bare = not heading.text and cells[0].type == "number"
        rows = [first.top - 1] * bool(heading.text) + list(range(top, top + n))
        padding = pads(cells + free.column(c + 1, top, n))
        yield _Edge(
            f"an extra column {side} it", cells, heading, rows, [c], 0 if bare else few, square.matched, padding
        )
    for r, neighbour in ((top - 1, top), (top + n, top + n - 1)):
        if 0 <= r < len(lines) and abs(lines[r] - lines[neighbour]) <= lines[top + 1] - lines[top]:
            cells, heading = free.row(r, left, n), free.at(r, left - 1)
            yield _Edge(
                f"an extra row on line {lines[r]}",
                cells,
                heading,
                [r],
                range(left - 1, left + n + 1),
                few,
                square.matched,
                pads(cells + free.row(r + 1, left, n)),
            )


def _sums_up(edge: _Edge, page: Page, square: Square) -> bool:
    if is_summary_word(edge.heading):
        return True
    rows = square.cells(page.cells)
    lines: Sequence[Sequence[Cell]] = rows if len(edge.columns) == 1 else list(zip(*rows, strict=True))
    places, start = (square.rows, square.top) if len(edge.columns) == 1 else (square.columns, square.left)
    return summarises([edge.cells[k - start] for k in places], lines)


def _is_crowded(edge: _Edge) -> bool:
    """Tell whether a line may hold judgments. Under a label, even one or two do if they look like them."""
    numbers = [cell for cell in edge.cells if cell.type == "number"]
    is_labelled = edge.is_beside_labels and edge.heading.type == "text" and all(x.type != "text" for x in edge.cells)
    if is_labelled and all(on_saaty_scale(abs(cell.value)) for cell in numbers):
        return len(numbers) > 1 or any(cell.plain.startswith("1/") for cell in numbers)
    return len(numbers) > edge.harmless and not edge.is_padding


def mark_totals(free: FreeCells, page: Page, square: Square) -> None:
    for edge in _edges(free, square):
        if _is_crowded(edge) and _sums_up(edge, page, square):
            page.mark(Use.SUMMARY, edge.rows, edge.columns)


def unexplained_edge(free: FreeCells, page: Page, square: Square) -> str | None:
    """The error for a row or column that touches the grid, and could be part of it or change its meaning."""
    lines, n = page.sheet.lines, square.n
    for edge in _edges(free, square):
        name = f", {quote(edge.heading.text)}," if edge.heading.text else ""
        if _DIRECTION.fullmatch(edge.heading.text.rstrip("?")) and all(cell.text for cell in edge.cells):
            return (
                f"The grid from line {lines[square.top]} has {edge.description}{name} that may change what its "
                "judgments mean. Write them as row over column, and remove it."
            )
        if _is_crowded(edge) and not _sums_up(edge, page, square):
            return (
                f"The matrix is not square: the {n}x{n} grid from line {lines[square.top]} has "
                f"{edge.description}{name} that holds no totals or weights. Add what is missing, correct the diagonal, "
                "or set it apart by a blank."
            )
    return None


_LARGEST_BY_CHANCE = 30
_CODE = re.compile(r"\W*(?:[a-z]|ii|\D*[0-9]{1,2})\W*")
_NUMBERED = re.compile(r"[a-z][0-9]{1,2}")


def is_side_table(free: FreeCells, page: Page, square: Square, matched: Sequence[Square]) -> bool:
    """Tell whether a square has nothing of a matrix but its diagonal, and something of another table."""
    if square.matched or square.n > _LARGEST_BY_CHANCE:
        return False
    if square.n == 2 and unexplained_edge(free, page, square) and _is_in_long_table(page, square):
        return True
    is_stranger = square.labels and matched and not any(_keys(x.labels) & _keys(square.labels) for x in matched)
    cells = square.cells(page.cells)
    if square.n == 2 and square.header_start is None and is_stranger and cells[0][1].value > 1 < cells[1][0].value:
        return True
    pairs = [(cells[i][j], cells[j][i]) for i, j in combinations(range(square.n), 2)]
    telling = [pair for pair in pairs if any(neutral(cell) is None and cell.type == "number" for cell in pair)]
    upper, lower = ([pair[side] for pair in telling] for side in (0, 1))
    triangle = bool(telling) and any(all(cell.type == "blank" or cell.value == 0 for cell in x) for x in (upper, lower))
    if foreign := _foreign_headings(page, square):
        reciprocal = bool(telling) and not triangle and mirrors(upper, lower)
        if not reciprocal or any(map(is_summary_word, foreign)):
            return True
    if (telling and mirrors(upper, lower)) or (triangle and len(telling) > 1):
        return False
    if all(cell.type == "blank" for pair in pairs for cell in pair):
        return square.labels is None
    identity = not telling and neutral(cells[0][0]) == 1 and any(a.value == b.value == 0 for a, b in pairs)
    if identity or unexplained_edge(free, page, square):
        return True
    sound = triangle or len({neutral(cell) for row in cells for cell in row if cell.text}) == 1
    start = square.header_start
    headings = [] if start is None else page.cells[square.top - 1][start : start + square.n]
    if any(map(is_summary_word, headings)) and not (sound and square.side is None and len(headings) > 2):
        return True
    beside = [other for other in matched if other.shares_rows(square)] if square.side is None else []
    same_labels = any(_keys(other.labels) == _keys(square.labels) for other in beside)
    return bool(beside) and not same_labels and not (sound and any(other.n == square.n for other in beside))


def is_by_chance(free: FreeCells, page: Page, square: Square) -> bool:
    """Tell whether a side table is only some cells among other numbers, so that no error should be about it."""
    has_others = any(_has_numbers(free, r) for r in range(len(page.cells)))
    return bool(unexplained_edge(free, page, square)) or (has_others and _clashes(page, square))


def is_in_list(page: Page, square: Square) -> bool:
    """Tell whether a 2x2 square that cannot be a matrix has two names before each row, as a list of pairs has."""
    if square.n > 2 or square.matched or not square.labels:
        return False
    is_sound = len(set(square.labels)) == 2 and not _clashes(page, square)
    return not is_sound and all(page.at(r, square.left - 2).type == "text" for r in square.rows)


def _clashes(page: Page, square: Square) -> bool:
    cells = square.cells(page.cells)
    pairs = ((cells[i][j], cells[j][i]) for i, j in combinations(range(square.n), 2))
    return all(a.value * b.value > 0 and not mirrors([a], [b]) for a, b in pairs)


def _is_in_long_table(page: Page, square: Square) -> bool:
    """Tell whether numbers go on for two more rows or columns."""

    def are_numbers(rows: Iterable[int], columns: Sequence[int]) -> bool:
        return all(page.at(r, c).type == "number" for r in rows for c in columns)

    top, left = square.top, square.left
    down = (are_numbers(range(top + k, top + k + 4), square.columns) for k in (-2, -1, 0))
    return any(down) or any(are_numbers(square.rows, range(left + k, left + k + 4)) for k in (-2, -1, 0))


def _foreign_headings(page: Page, square: Square) -> list[Cell]:
    """The headings of a 2x2 square, if they have nothing to do with its rows. Four cells prove little on their own."""
    if square.n != 2 or square.header_start is None or square.side is None:
        return []
    headings = [page.at(square.top - 1, square.header_start + k) for k in range(2)]
    top = [label_key(cell.text) for cell in headings]
    side = [label_key(page.at(r, square.side).text) for r in square.rows]
    coded = all(map(_CODE.fullmatch, top)) or all(map(str.isdigit, side))
    coded = coded or (all(map(_NUMBERED.fullmatch, side)) and not any(map(is_summary_word, headings)))
    shortened = all(_shortens(a, b) or _shortens(b, a) for a, b in zip(top, side, strict=True))
    return [] if coded or shortened or set(top) & set(side) else headings


def _shortens(short: str, full: str) -> bool:
    letters = iter(full)
    return short in full.split() or (short[:1] == full[:1] and all(x in letters for x in short if x.isalnum()))


def stray_refusal(page: Page, square: Square) -> str | None:
    """The error for a side table that is the only square, while other numbers may be the judgments."""
    rows = (r for r in range(len(page.cells)) if has_number(page.at(r, c) for c in page.unexplained(r)))
    if not (headings := _foreign_headings(page, square)) or (r := next(rows, None)) is None:
        return None
    return (
        f"{page.span(square.rows, square.columns)} seems to be a side table, since its headings "
        f"{quote_all([cell.text for cell in headings])} are not the labels of its rows, and the numbers on line "
        f"{page.sheet.lines[r]} were not understood. If it is the matrix, use the same labels for both."
    )


def _keys(labels: Sequence[str] | None) -> set[str]:
    return set(map(label_key, labels or ()))


def mark_normalised(page: Page, squares: Sequence[Square]) -> None:
    """Recognise the table in which each column of a matrix is scaled to sum to 1."""
    sizes = {label_key(square.labels[0]): square.n for square in squares if square.labels}
    for top in range(len(page.cells)):
        for side in page.unexplained(top):
            n = sizes.get(label_key(page.at(top, side).text), 0)
            rows, columns = range(top, top + n), range(side + 1, side + 1 + n)
            if n and all(_sums_to_one([page.at(r, c) for r in rows]) for c in columns):
                headed = top > 0 and not has_number([page.at(top - 1, c) for c in columns])
                page.mark(Use.DERIVED, range(top - headed, top + n), range(side, side + 1 + n))


def _sums_to_one(column: Sequence[Cell]) -> bool:
    return math.isclose(sum(cell.value for cell in column), 1, abs_tol=0.021)


def _has_numbers(free: FreeCells, r: int) -> bool:
    return has_number(free.row(r, 0, len(free.cells[r])))


def damaged_grids(free: FreeCells) -> Iterator[tuple[Square, str]]:
    """Each with the rows that it has, and its error."""
    for top in range(1, len(free.lines)):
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
            error = f"The matrix is not square: the grid from line {free.lines[top]} has no row for {labels}. Add it."
            yield Square(top, side + 1, n, range(top, r), header_start=side + 1, side=side), error
