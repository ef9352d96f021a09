"""Find the square grids on a sheet, and their labels.

A grid shows itself by the same labels on top and at the side, or else by its diagonal of ones or zeros.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from exactpc.errors import quote, quote_all
from exactpc.reading.guessing.grids.squares import Corner, FreeCells, Square, mirrors, neutral
from exactpc.reading.guessing.grids.surroundings import (
    damaged_grids,
    is_by_chance,
    is_in_list,
    is_side_table,
    mark_normalised,
    mark_totals,
    stray_refusal,
    unexplained_edge,
)
from exactpc.reading.guessing.grids.titles import Titles
from exactpc.reading.maps.tables import GridTable
from exactpc.reading.names import only_heads_labels
from exactpc.reading.sources.cells import BLANK, Cell, has_number, label_key
from exactpc.reading.sources.pages import Page, Use

_TITLE_WORDS = {"by", "of", "for", "the", "and", "in", "on", "to", "vs", "matrix", "comparison", "pairwise"}


def _key(cell: Cell) -> str:
    return label_key(cell.text)


def _are_numeric_labels(cells: Sequence[Cell]) -> bool:
    return all(cell.text.isdigit() for cell in cells) and len(set(cells)) == len(cells)


def _mirror_exactly(row: Sequence[Cell], column: Sequence[Cell]) -> bool:
    return row != column and all(mirrors([a], [b]) for a, b in zip(row, column, strict=True))


def _has_diagonal(diagonal: Sequence[Cell]) -> bool:
    return 2 * sum(cell.type == "blank" or neutral(cell) is not None for cell in diagonal) > len(diagonal)


class Finder:
    """`is_sure` tells whether some square is no side table."""

    def __init__(self, page: Page) -> None:
        self._page, self._sheet, self._cells = page, page.sheet, page.cells
        self._free = FreeCells(page)
        matched = [*self._by_labels(), *self._by_labels_after()]
        self._squares: list[Square] = []
        self._side_tables: list[Square] = []
        self._empty: list[Square] = []
        for square in [*matched, *self._by_diagonal()]:
            square.has_ratios = neutral(page.at(square.rows[0], square.columns[0])) == 1
            if is_in_list(page, square):
                continue
            if not square.is_filled(page.cells) and (square.matched or not square.has_ratios):
                self._empty.append(square)
            elif is_side_table(self._free, page, square, matched):
                self._side_tables.append(square)
            else:
                self._squares.append(square)
        self.is_sure = bool(self._squares)
        self.has_ratios = any(square.has_ratios for square in self._squares)

    def find(self, is_last_hope: bool, among_ratios: bool) -> list[GridTable]:
        """Side tables and empty grids count only in a file with nothing better. Zeros alone can be differences."""
        page, free = self._page, self._free
        doubtful = [square for square in self._side_tables if is_last_hope and not is_by_chance(free, page, square)]
        squares, self._free = self._squares + doubtful, FreeCells(self._page)
        for square in self._empty:
            are_ties = not among_ratios and page.at(square.rows[0], square.columns[0]).value == 0
            if (is_last_hope and square.matched) or (are_ties and not is_side_table(free, page, square, self._squares)):
                squares.append(square)
            else:  # its labels are no titles of the next grid
                self._free.take(square.top - square.matched, square.left - 1, square.n + square.matched, square.n + 1)
        for square in squares:
            self._take(square)
        grids = [(square, "") for square in squares]
        for square, error in list(damaged_grids(self._free)) if squares else ():
            self._take(square)
            grids.append((square, error))
        grids.sort(key=lambda item: (item[0].top, item[0].left))
        titles = Titles(self._free, page, [square for square, _ in grids])
        for square in squares:
            mark_totals(self._free, page, square)
        mark_normalised(page, squares)
        return [
            replace(self._table(square, error), name=name, short_name=titles.nearest(square))
            for (square, error), name in zip(grids, titles.names(), strict=True)
        ]

    def _take(self, square: Square) -> None:
        top, left, n, height = square.top, square.left, square.n, len(square.rows)
        blocks = [(Use.JUDGMENT, top, left, height, n)]
        if square.side is not None:
            blocks.append((Use.LABEL, top, square.side, height, 1))
        if square.header_start is not None:
            blocks.append((Use.LABEL, top - 1, square.header_start, 1, n))
        for use, r, c, down, across in blocks:
            self._free.take(r, c, down, across)
            self._page.mark(use, range(r, r + down), range(c, c + across))
        if square.side is not None and square.header_start is not None:
            heading = only_heads_labels(self._page.at(top - 1, square.side))
            self._page.mark(Use.HEADING if heading else Use.NAME, [top - 1], [square.side])
            self._free.take(top - 1, square.side, square.matched, 1)

    def _by_labels(self) -> Iterator[Square]:
        for r in range(1, len(self._cells) - 1):
            above = {_key(cell) for cell in self._cells[r - 1] if cell.text}
            for side, cell in enumerate(self._cells[r]):
                if cell.text and _key(cell) in above and any(c.type != "text" for c in self._free.row(r, side + 1, 2)):
                    square = self._match_labels(r, side, side + 1) or self._match_labels(r, side, side)
                    if square is not None:
                        self._free.take(r - 1, side, square.n + 1, square.n + 1)
                        yield square
                        yield from self._further_down(square)

    def _further_down(self, first: Square) -> Iterator[Square]:
        """The grids that repeat the labels at the side, in any order, under the same labels on top."""
        keys, n, side = [label_key(label) for label in first.labels or ()], first.n, first.left - 1
        top = first.top + n
        while True:
            rows = {_key(self._free.at(r, side)): r for r in range(top, top + n)}
            if set(rows) != set(keys):
                return
            order = [rows[key] for key in keys]
            if not all(neutral(self._free.at(r, first.left + k)) is not None for k, r in enumerate(order)):
                return
            self._free.take(top, side, n, n + 1)
            yield Square(top, first.left, n, order, first.labels, side=side, matched=True, under=first)
            top += n

    def _by_labels_after(self) -> Iterator[Square]:
        """Grids with their labels at the right, as on a sheet that runs from right to left. The rows give the order."""
        at = self._free.at
        for r in range(1, len(self._cells) - 1):
            for side, cell in enumerate(self._cells[r]):
                if cell.type != "text" or not at(r, side).text or at(r, side - 1).type == "text":
                    continue
                columns: dict[str, int] = {}
                rows: list[Cell] = []
                while (over := at(r - 1, side - 1 - len(rows))).type == at(r + len(rows), side).type == "text":
                    if _key(over) in columns:
                        break
                    columns[_key(over)] = side - 1 - len(rows)
                    rows.append(at(r + len(rows), side))
                n = len(rows)
                if n < 2 or set(map(_key, rows)) != set(columns):
                    continue
                order = [columns[_key(label)] for label in rows]
                if _has_diagonal([at(r + k, c) for k, c in enumerate(order)]):
                    self._free.take(r - 1, side - n, n + 1, n + 1)
                    labels = [at_top.text for at_top in (self._cells[r - 1][c] for c in order)]
                    yield Square(r, side - n, n, range(r, r + n), labels, side - n, side, True, shuffled=order)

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
        first = Corner(self._free, top, side + 1, labelled=True)
        while len(sizes) > 2 and first.is_padding(sizes[-1] - 1):
            sizes.pop()
        for n in reversed(sizes[-3:]):  # the last labels may be those of totals
            header = list(columns.values())[:n]
            square = Square(
                top,
                side + 1,
                n,
                [rows[_key(cell)] for cell in header],
                [cell.text for cell in header],
                start,
                side,
                True,
            )
            diagonal = [self._free.at(r, side + 1 + k) for k, r in enumerate(square.rows)]
            if n < 2 or not _has_diagonal(diagonal) or (start == side and has_number(header)):
                continue
            # Among missing pairs, a few judgments can pass for a grid with numbers as its labels.
            if has_number(header) and any(other.contains(square) for other in self._by_diagonal_alone):
                continue
            if not first.sums_up(n - 1) and not first.continues(n):
                return square
        return None

    @cached_property
    def _by_diagonal_alone(self) -> list[Square]:
        free, self._free = self._free, FreeCells(self._page)
        squares, self._free = list(self._by_diagonal()), free
        return squares

    def _by_diagonal(self) -> Iterator[Square]:
        for r, row in enumerate(self._cells):
            for c in range(len(row)):
                if neutral(self._free.at(r, c)) is None or self._is_numbering(r, c):
                    continue
                if (n := Corner(self._free, r, c).size()) > 1:
                    # The first cell of the diagonal may be blank or faulty.
                    above, before = self._free.row(r - 1, c, n), self._free.column(c - 1, r, n)
                    lost = all(cell.type == "number" for cell in above + before) and _mirror_exactly(above, before)
                    square = Square(r - lost, c - lost, n + lost, range(r - lost, r + n))
                    self._free.take(square.top, square.left, square.n, square.n)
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
            square.side = left - 1
            self._free.take(top, left - 1, n, 1)
        square.numbered_once = not (header and side) and (header or side or [""])[0].isdigit()
        # Columns are often only numbered or abbreviated.
        square.labels = header if header and (not side or all(map(str.isdigit, side))) else side

    def _table(self, square: Square, fault: str) -> GridTable:
        page, labels = self._page, square.labels or ()
        fault = fault or unexplained_edge(self._free, page, square) or ""
        fault = fault or (square in self._side_tables and stray_refusal(page, square)) or ""
        notes = [f"Read the numbers {quote_all(labels, 4)} as labels."] * square.numbered_once
        if any(list(lines) != sorted(lines) for lines in (square.rows, square.columns)):
            notes.append("Matched the rows to the columns by their labels.")
        elif labels and square.header_start is not None and not square.matched:
            header = page.cells[square.top - 1][square.header_start : square.header_start + square.n]
            differing = [(x, cell) for x, cell in zip(labels, header, strict=True) if label_key(x) != _key(cell)]
            if differing and not _are_numeric_labels(header) and not header[0].text.startswith("# "):
                row, column = quote(differing[0][0]), quote(differing[0][1].text)
                notes.append(f"Took the labels from the rows, where {column} is {row}.")
                if any(_key(cell) in map(label_key, labels) for _, cell in differing):
                    fault = fault or f"Row {row} meets column {column} on the diagonal. Use the same labels for both."
        return GridTable(
            page=page, rows=square.rows, columns=square.columns, labels=square.labels, notes=notes, fault=fault
        )
