"""Find the square grids on a sheet, and their labels.

A grid shows itself by the same labels on top and at the side, or else by its diagonal of ones or zeros.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from exactpc.errors import MatrixError, quote, quote_all
from exactpc.reading.grids.adjacent_numbers import require_explained
from exactpc.reading.grids.free_cells import FreeCells, neutral
from exactpc.reading.grids.grid_size import Corner
from exactpc.reading.grids.unused_numbers import damaged_grids, ignored_numbers
from exactpc.reading.names import named
from exactpc.reading.raw_judgments import Found, Grid
from exactpc.reading.sources.cells import BLANK, Cell, has_number, label_key
from exactpc.reading.sources.sheets import Sheet
from exactpc.reading.sources.summary_words import is_summary_word

_TITLE_WORDS = {"by", "of", "for", "the", "and", "in", "on", "to", "vs", "matrix", "comparison", "pairwise"}


@dataclass
class Square:
    """Where a grid is: its first cell, its size, and the sheet's row for each of its rows."""

    top: int
    left: int
    n: int
    rows: Sequence[int]
    labels: Sequence[str] | None = None
    # Where the labels on top start, which is one column early if the corner cell is missing.
    header_start: int | None = None
    # Numbers on one side only could also be the remains of a damaged matrix.
    numbered_once: bool = False


def _key(cell: Cell) -> str:
    return label_key(cell.text)


def _are_numeric_labels(cells: Sequence[Cell]) -> bool:
    return all(cell.text.isdigit() for cell in cells) and len(set(cells)) == len(cells)


class Finder:
    def __init__(self, sheet: Sheet, cells: list[list[Cell]]) -> None:
        self._sheet, self._cells = sheet, cells
        self._free = FreeCells(cells)

    def find(self) -> list[Found]:
        squares = [*self._by_labels(), *self._by_diagonal()]
        squares.sort(key=lambda square: (square.top, square.left))
        damaged = [
            (top, Found(named(self._title(Square(top, left, n, (), header_start=left))), n, grid))
            for top, left, n, grid in (damaged_grids(self._free, self._sheet.lines) if squares else ())
        ]
        notes = ignored_numbers(self._free, self._sheet.lines, {r for square in squares for r in square.rows})
        whole = [(s.top, Found(named(self._title(s)), s.n, partial(self._grid, s, notes))) for s in squares]
        return [found for _, found in sorted(whole + damaged, key=lambda item: item[0])]

    def _by_labels(self) -> Iterator[Square]:
        for r in range(1, len(self._cells) - 1):
            above = {_key(cell) for cell in self._cells[r - 1] if cell.text}
            for side, cell in enumerate(self._cells[r]):
                if cell.text and _key(cell) in above and any(c.type != "text" for c in self._free.row(r, side + 1, 2)):
                    square = self._match_labels(r, side, side + 1) or self._match_labels(r, side, side)
                    if square is not None:
                        self._free.take(r - 1, side, square.n + 1, square.n + 1)
                        yield square

    def _match_labels(self, top: int, side: int, start: int) -> Square | None:
        corner = self._free.at(top - 1, side) if start > side else BLANK
        columns: dict[str, Cell] = {}
        rows: dict[str, int] = {}
        unmatched: set[str] = set()
        sizes = []
        while (over := self._free.at(top - 1, start + len(rows))).text and (
            beside := self._free.at(top + len(rows), side)
        ).text:
            numeric = over.type == "number" or beside.type == "number"
            if _key(over) in columns or _key(beside) in rows or (numeric and corner.type == "number"):
                break
            if numeric and not (over.text + beside.text).isdigit() and _key(over) != _key(beside):
                break
            columns[_key(over)], rows[_key(beside)] = over, top + len(rows)
            unmatched ^= {_key(over)} ^ {_key(beside)}
            if not unmatched:
                sizes.append(len(rows))
        for n in reversed(sizes[-3:]):  # the last labels may be those of totals
            header = list(columns.values())[:n]
            square = Square(
                top, side + 1, n, [rows[_key(cell)] for cell in header], [cell.text for cell in header], start
            )
            diagonal = [self._free.at(r, side + 1 + k) for k, r in enumerate(square.rows)]
            fits = [cell.type == "blank" or neutral(cell) is not None for cell in diagonal]
            if n < 2 or 2 * sum(fits) <= n or (start == side and has_number(header)):
                continue
            first = Corner(self._free, top, side + 1, labelled=True)
            if not first.sums_up(n - 1) and not first.continues(n):
                return square
        return None

    def _by_diagonal(self) -> Iterator[Square]:
        for r, row in enumerate(self._cells):
            for c in range(len(row)):
                if neutral(self._free.at(r, c)) is None or self._is_numbering(r, c):
                    continue
                if (n := Corner(self._free, r, c).size()) > 1:
                    square = Square(r, c, n, range(r, r + n))
                    self._free.take(r, c, n, n)
                    self._attach_labels(square)
                    yield square

    def _is_numbering(self, r: int, c: int) -> bool:
        """Tell whether a 0 or 1 starts the labels 1, 2, 3, ... of a grid below or beside it."""
        start = self._free.at(r, c).value
        for down, right in ((1, 0), (0, 1)):
            if (
                neutral(self._free.at(r + down, c + right)) is not None
                and self._free.at(r + right, c + down).value == start + 1
            ):
                n = Corner(self._free, r + down, c + right).size()
                line = self._free.row(r, c, n) if down else self._free.column(c, r, n)
                if (
                    n > 1
                    and [cell.value for cell in line] == [start + k for k in range(n)]
                    and n >= Corner(self._free, r, c).size()
                ):
                    return True
        return False

    def _attach_labels(self, square: Square) -> None:
        top, left, n = square.top, square.left, square.n

        def labels_in(line: list[Cell]) -> list[str] | None:
            words = (
                all(cell.text and cell.text not in "-*" for cell in line)
                and 2 * sum(cell.type != "number" for cell in line) >= n
            )
            return [cell.text for cell in line] if words or _are_numeric_labels(line) else None

        side = labels_in(self._free.column(left - 1, top, n))
        start = left - 1 if side and not self._free.at(top - 1, left + n - 1).text else left
        header = labels_in(self._free.row(top - 1, start, n))
        if header and self._sheet.spaced and not side:
            sentence = header[0].istitle() and all(word.islower() for word in header[1:])
            longer = self._free.at(top - 1, left + n).text and self._free.at(top, left + n).type == "blank"
            header = None if sentence or longer or _TITLE_WORDS & set(header) else header
        if header:
            if not side and not header[0].startswith("# of"):  # NumPy writes a header as a comment
                header[0] = header[0].removeprefix("# ")
            square.header_start = start
            self._free.take(top - 1, start, 1, n)
        if side:
            self._free.take(top, left - 1, n, 1)
        square.numbered_once = not (header and side) and (header or side or [""])[0].isdigit()
        # Columns are often only numbered or abbreviated.
        square.labels = header if header and (not side or all(map(str.isdigit, side))) else side

    def _title(self, square: Square) -> str | None:
        above = square.top - (1 if square.header_start is None else 2)
        for r in (above, square.top - 1):
            cells = [cell for cell in self._free.row(r, square.left - 1, square.n + 1) if cell.text]
            if self._sheet.spaced and r >= 0 and cells:
                cells = [Cell(" ".join(self._sheet.rows[r]), cells[0].type)]
            if len(cells) == 1 and cells[0].type == "text" and not is_summary_word(cells[0]):
                return cells[0].text.rstrip(" :=")
        corner = self._cells[square.top - 1][square.left - 1] if square.header_start == square.left > 0 else BLANK
        return corner.text if corner.type == "text" else None

    def _grid(self, square: Square, notes: list[str]) -> Grid:
        left, n = square.left, square.n
        cells = [(self._cells[r][left : left + n] + [BLANK] * n)[:n] for r in square.rows]
        shift = 0 if square.header_start is None else square.header_start - left
        require_explained(self._free, self._sheet.lines, square.top, left, n, shift)
        if square.numbered_once:
            notes = [*notes, f"Read the numbers {quote_all(square.labels or (), 4)} as labels."]
        if list(square.rows) != sorted(square.rows):
            notes = [*notes, "Matched the rows to the columns by their labels."]
        elif square.labels and square.header_start is not None:
            notes = [*notes, *self._label_notes(square, square.labels, square.header_start)]
        return Grid(cells, square.labels, list(notes))

    def _label_notes(self, square: Square, labels: Sequence[str], start: int) -> Iterator[str]:
        header = self._cells[square.top - 1][start : start + square.n]
        keys = [label_key(label) for label in labels]
        differing = [(label, cell) for label, key, cell in zip(labels, keys, header, strict=True) if key != _key(cell)]
        if differing and not _are_numeric_labels(header) and not header[0].text.startswith("# "):
            label, cell = differing[0]
            if any(_key(other) in keys for _, other in differing):
                raise MatrixError(
                    f"Row {quote(label)} meets column {quote(cell.text)} on the diagonal. Use the same labels for both."
                )
            yield f"Took the labels from the rows, where {quote(cell.text)} is {quote(label)}."
