"""Where a grid is on its sheet, and how far it reaches: is the next row an alternative's, or totals, or weights?"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from exactpc.limits import require_size
from exactpc.reading.sources.cells import BLANK, Cell, is_dashes, is_sum_word, is_summary_word, label_key
from exactpc.reading.sources.pages import Page


@dataclass
class Square:
    """Its first cell, its size, and the sheet's row for each of its rows."""

    top: int
    left: int
    n: int
    rows: Sequence[int]
    labels: Sequence[str] | None = None
    # Where the labels on top start, which is one column early if the corner cell is missing.
    header_start: int | None = None
    # The column of the labels at the side.
    side: int | None = None
    # The same labels stand on top and at the side, so it is surely meant as a matrix.
    matched: bool = False
    # Numbers on one side only could also be the remains of a damaged matrix.
    numbered_once: bool = False
    # The grid further up whose labels on top serve this one too.
    under: "Square | None" = None
    # The sheet's column for each of its columns, if they are in another order.
    shuffled: Sequence[int] | None = None
    # Its diagonal starts with 1.
    has_ratios: bool = False

    @property
    def columns(self) -> Sequence[int]:
        return self.shuffled or range(self.left, self.left + self.n)

    def shares_rows(self, other: "Square") -> bool:
        return self.top < other.top + other.n and other.top < self.top + self.n

    def contains(self, other: "Square") -> bool:
        """Tell whether the other's cells, and its labels before them, are all among this one's cells."""
        starts = (self.top, other.top), (self.left, other.left)
        return all(own < start and start + other.n <= own + self.n for own, start in starts)

    def is_filled(self, sheet: Sequence[list[Cell]]) -> bool:
        """Tell whether judgments stand off the diagonal, and not only a template's zeros or a legend's x and 1/x."""
        rows = self.cells(sheet)
        cells = [cell for i, row in enumerate(rows) for j, cell in enumerate(row) if i != j and cell.type != "blank"]
        if not _has_numbers(cells) and any(cell.text.startswith("1/") for cell in cells):
            return False
        spare = (0, 1) if rows[0][0].value == 0 and not self.matched else (0,)
        return any(cell.value not in spare for cell in cells)

    def cells(self, sheet: Sequence[list[Cell]]) -> list[list[Cell]]:
        rows = [(sheet[r][self.left : self.left + self.n] + [BLANK] * self.n)[: self.n] for r in self.rows]
        return [[row[c - self.left] for c in self.shuffled] for row in rows] if self.shuffled else rows


_DIAGONAL_MARKS = {"x", "X", "*"}


def neutral(cell: Cell) -> int | str | None:
    """0 or 1 for a cell that could be on a diagonal, or "-" for a mark that stands in for one."""
    if cell.text in _DIAGONAL_MARKS or is_dashes(cell.text):
        return "-"
    return next((value for value in (0, 1) if abs(cell.value - value) < 1e-12), None)


class FreeCells:
    def __init__(self, page: Page) -> None:
        self.cells, self.lines = page.cells, page.sheet.lines
        self._taken = [bytearray(len(row)) for row in self.cells]

    def at(self, r: int, c: int) -> Cell:
        """A cell that no grid has taken yet, and otherwise a blank."""
        inside = 0 <= r < len(self.cells) and 0 <= c < len(self.cells[r])
        return self.cells[r][c] if inside and not self._taken[r][c] else BLANK

    def row(self, r: int, left: int, n: int) -> list[Cell]:
        return [self.at(r, c) for c in range(left, left + n)]

    def column(self, c: int, top: int, n: int) -> list[Cell]:
        return [self.at(r, c) for r in range(top, top + n)]

    def take(self, top: int, left: int, height: int, width: int) -> None:
        for r in range(max(top, 0), top + height):
            stop = min(left + width, len(self._taken[r]))
            self._taken[r][max(left, 0) : stop] = b"\1" * max(0, stop - max(left, 0))


def _has_numbers(line: Sequence[Cell]) -> bool:
    return any(cell.type in ("number", "date") for cell in line)


@dataclass(frozen=True)
class Corner:
    """A grid's first cell. If `labelled`, its rows and columns have been seen to share their labels."""

    free: FreeCells
    top: int
    left: int
    labelled: bool = False

    def _row(self, k: int, length: int) -> list[Cell]:
        return self.free.row(self.top + k, self.left, length)

    def _column(self, k: int, length: int) -> list[Cell]:
        return self.free.column(self.left + k, self.top, length)

    def _diagonal(self, k: int) -> int | str | None:
        return neutral(self.free.at(self.top + k, self.left + k))

    def size(self) -> int:
        n = 1
        while self.continues(n):
            require_size(n := n + 1)
        return n

    def continues(self, k: int) -> bool:
        """Tell whether the row and column after the first k are another alternative's."""
        row, column = self._row(k, k), self._column(k, k)
        if self.is_padding(k) or (self._follows_gap(k) and not _has_numbers(column)):
            return False
        if not mirrors(row, column):
            if self._diagonal(k) is None or self._diagonal(k) != self._diagonal(k - 1) or self._starts_another(k):
                return False
            if self._diagonal(k) == "-" and not _has_numbers(row + column):
                return False
        return not self.sums_up(k)

    def _follows_gap(self, k: int) -> bool:
        lines = self.free.lines[self.top : self.top + k + 1]
        is_gap = len(lines) > k > 1 and lines[k] - lines[k - 1] > lines[1] - lines[0]
        return is_gap and _has_numbers(self._column(k - 1, k - 1))

    def is_padding(self, k: int) -> bool:
        """Tell whether the row and column after the first k are a template's spare ones, which hold only zeros."""
        cells = self._row(k, k) + self._column(k, k)
        if self._diagonal(0) != 1 or any(cell.type != "blank" and cell.value != 0 for cell in cells):
            return False
        first, own = (self.free.at(self.top + r, self.left - 1) for r in (0, k))
        return self._diagonal(k) != 1 or (first.type == "text" and (own.type == "blank" or own.value == 0))

    def _starts_another(self, k: int) -> bool:
        """A side that was filled so far is empty now, and a new diagonal starts on the other."""
        at, top, left = self.free.at, self.top, self.left
        sides = (
            (self._column(k - 1, k - 1), self._column(k, k), at(top + k, left), at(top + k + 1, left + 1)),
            (self._row(k - 1, k - 1), self._row(k, k), at(top, left + k), at(top + 1, left + k + 1)),
        )
        return any(
            _has_numbers(before) and not _has_numbers(now) and neutral(first) == neutral(second) == self._diagonal(k)
            for before, now, first, second in sides
        )

    def sums_up(self, k: int) -> bool:
        """Tell whether the row and column after the first k hold totals or weights."""
        if k < 2:
            return False
        row, column = self._row(k, k), self._column(k, k)
        over, beside = self.free.at(self.top - 1, self.left + k), self.free.at(self.top + k, self.left - 1)
        named = is_summary_word(over) or is_summary_word(beside)
        ratios = self._diagonal(0) != 0
        columns = (line_sums(self._column(c, k), self._row(c, k), c, ratios) for c in range(k))
        column_sums = all(is_one_of(cell, sums) for cell, sums in zip(row, columns, strict=True))
        # Weights are nearly the reciprocals of the column sums, so the two can pass for an alternative.
        if column_sums:
            same_label = over.type == "text" and label_key(over.text) == label_key(beside.text)
            off_scale = ratios and k > 2 and not all(on_saaty_scale(cell.value) for cell in row)
            if (named and (not same_label or is_sum_word(over))) or (not same_label and (self.labelled or off_scale)):
                return True
        if mirrors(row, column):
            return False
        if self._diagonal(k) is None:
            return named or column_sums
        # Weights sum to 1, which looks like the diagonal. In a triangle, so would an empty row.
        only_the_corner = not _has_numbers(row) and _has_numbers(self._row(k - 1, k - 1)) and named
        block = [self._row(r, k) for r in range(k)] if column_sums or only_the_corner else []
        return bool(block) and summarises(column, block)


def mirrors(row: Sequence[Cell], column: Sequence[Cell]) -> bool:
    """Tell whether most of a row and a column are roughly reciprocal, as one alternative's are."""
    pairs = [(a.value, b.value) for a, b in zip(row, column, strict=True) if a.type == b.type == "number"]
    agreeing = sum(abs(a * b - 1) < 0.13 or abs(a + b) <= 0.02 * abs(a) for a, b in pairs)
    return 2 * agreeing > len(pairs)


def on_saaty_scale(value: float) -> bool:
    size = max(value, 1 / value) if value > 0 else math.inf
    return size < 9.2 and abs(size - round(size)) < 0.021 * size


def _with_mirrors(line: Sequence[Cell], across: Sequence[Cell], k: int, ratios: bool) -> list[float]:
    """Line k of a grid, with its gaps filled from the diagonal and the mirror cells."""

    def value(place: int, cell: Cell, mirror: Cell) -> float:
        if place == k:
            return float(ratios)
        if cell.type == "number" and (cell.value or not ratios):
            return cell.value
        return -mirror.value if not ratios else 1 / mirror.value if mirror.value else math.nan

    return [value(place, *cells) for place, cells in enumerate(zip(line, across, strict=True))]


def line_sums(line: Sequence[Cell], across: Sequence[Cell], k: int, ratios: bool) -> tuple[float, float]:
    """The sum of a line as a spreadsheet would give it, and as the whole matrix would."""
    return sum(cell.value for cell in line if cell.type == "number"), sum(_with_mirrors(line, across, k, ratios))


def is_one_of(cell: Cell, values: Iterable[float]) -> bool:
    return any(math.isclose(cell.value, value, rel_tol=0.02, abs_tol=0.006) for value in values)


def summarises(line: Sequence[Cell], lines: Sequence[Sequence[Cell]]) -> bool:
    """Tell whether `line` holds weights, or the sum, mean or geometric mean of each of a grid's `lines`."""
    values, n = [cell.value for cell in line], len(lines)
    if any(cell.type != "number" for cell in line):
        return False
    share = sum(values) / (100 if sum(values) > 50 else 1)
    if min(values) > 0 and abs(share - 1) <= 0.021 and not all(map(on_saaty_scale, values)):
        return True
    ratios, across = lines[0][0].value != 0, list(zip(*lines, strict=True))
    candidates = [
        list(sums) for sums in zip(*(line_sums(lines[k], across[k], k, ratios) for k in range(n)), strict=True)
    ]
    candidates.append([total / n for total in candidates[-1]])
    whole = [_with_mirrors(lines[k], across[k], k, ratios) for k in range(n)]
    if all(0 < value < 1e100 for other in whole for value in other):
        means = [math.exp(sum(map(math.log, other)) / n) for other in whole]
        candidates += [means, [mean / sum(means) for mean in means]]
    return any(all(is_one_of(cell, [x]) for cell, x in zip(line, expected, strict=True)) for expected in candidates)
