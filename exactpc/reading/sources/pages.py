"""A sheet's cells, with a record of what each was taken for.

A layout marks the cells that it uses or recognises. Whatever stays unmarked is reported, so nothing is lost in silence.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from itertools import chain, groupby, zip_longest

from exactpc.reading.sources.cells import BLANK, Cell
from exactpc.reading.sources.sheets import Sheet, column_letters, column_number

_MOST_SPANS = 6


class Use(IntEnum):
    UNEXPLAINED = 0
    JUDGMENT = 1
    LABEL = 2
    HEADING = 3
    NAME = 4
    TITLE = 5
    REMARK = 6
    SUMMARY = 7
    DERIVED = 8
    # Not used, and a layout's own note says so.
    IGNORED = 9


@dataclass
class CellBlock:
    """A rectangle whose filled cells have one use. `text` is that of the first."""

    use: Use
    rows: range
    columns: range
    text: str
    filled: int


class Page:
    """A sheet's cells, without its blank rows, and the use of each."""

    def __init__(self, sheet: Sheet, cells: list[list[Cell]]) -> None:
        self.sheet, self.cells = sheet, cells
        self._uses = [bytearray(len(row)) for row in cells]
        self.width = max(map(len, cells), default=0)
        self.row_at = {line: r for r, line in enumerate(sheet.lines)}
        self.upright = self

    @cached_property
    def turned(self) -> "Page":
        return Turned(self)

    @cached_property
    def distinct(self) -> set[Cell]:
        return set({cell.text: cell for cell in chain.from_iterable(self.cells)}.values())

    def at(self, r: int, c: int) -> Cell:
        return self.cells[r][c] if 0 <= r < len(self.cells) and 0 <= c < len(self.cells[r]) else BLANK

    def use(self, r: int, c: int) -> Use:
        return Use(self._uses[r][c])

    def mark(
        self, use: Use, rows: Iterable[int], columns: Sequence[int] | None = None, over: Use = Use.UNEXPLAINED
    ) -> None:
        """Only cells that have the mark `over` get the new one. Without `columns`, the whole of each row is meant."""
        swap = bytes(use if old == over else old for old in range(256))
        spans = (
            [slice(None)]
            if columns is None
            else [slice(run[0], run[-1] + 1) for run in _runs(c for c in columns if c >= 0)]
        )
        for uses in (self._uses[r] for r in rows if r >= 0):
            for span in spans:
                uses[span] = uses[span].translate(swap)

    def unexplained(self, r: int) -> list[int]:
        """The columns of a row's filled cells that nothing has marked."""
        return (
            [c for c, use in enumerate(self._uses[r]) if not use and self.cells[r][c].text]
            if 0 in self._uses[r]
            else []
        )

    def row_name(self, r: int) -> str:
        return str(self.sheet.lines[r])

    def column_name(self, c: int) -> str:
        return column_letters(self.sheet.first_column + c)

    def address(self, r: int, c: int) -> str:
        return self.column_name(c) + self.row_name(r) if r >= 0 else ""

    def row_number(self, name: str) -> int:
        """A number that grows with the row, or -1 if no row can have this name."""
        return int(name) if re.fullmatch("[1-9][0-9]{0,8}", name) else -1

    def column_at(self, name: str) -> int:
        """Below 0 if no column has this name."""
        return column_number(name) - self.sheet.first_column

    def span(self, rows: Iterable[int], columns: Iterable[int]) -> str:
        """The cells as a spreadsheet would name them, such as "B2:D4, B8:D9"."""
        spans = []
        for down in _runs(rows):
            for across in _runs(columns := list(columns)):
                corners = dict.fromkeys([self.address(down[0], across[0]), self.address(down[-1], across[-1])])
                spans.append(":".join(corners))
            if len(spans) > _MOST_SPANS:
                return ", ".join([*spans[:_MOST_SPANS], "..."])
        return ", ".join(spans)

    def regions(self, *wanted: Use) -> list[CellBlock]:
        """The filled cells of these uses, joined into rectangles, in reading order."""
        found: list[CellBlock] = []
        above: dict[tuple[int, range], CellBlock] = {}
        for r, (row, uses) in enumerate(zip(self.cells, self._uses, strict=True)):
            here = {}
            if any(use in uses for use in wanted):
                for use, run in groupby(range(len(row)), uses.__getitem__):
                    if use in wanted and (filled := [c for c in run if row[c].text]):
                        key = use, range(filled[0], filled[-1] + 1)
                        if key not in above:
                            found.append(CellBlock(Use(use), range(r, r), key[1], row[filled[0]].text, 0))
                        region = here[key] = above.get(key) or found[-1]
                        region.rows, region.filled = range(region.rows.start, r + 1), region.filled + len(filled)
            above = here
        return found


class Turned(Page):
    """A page with its rows as columns. Marks and addresses are those of the page itself."""

    def __init__(self, page: Page) -> None:
        super().__init__(page.sheet, [list(column) for column in zip_longest(*page.cells, fillvalue=BLANK)])
        self.upright = page

    def mark(
        self, use: Use, rows: Iterable[int], columns: Sequence[int] | None = None, over: Use = Use.UNEXPLAINED
    ) -> None:
        self.upright.mark(use, range(self.width) if columns is None else columns, list(rows), over)

    def row_name(self, r: int) -> str:
        return self.upright.column_name(r)

    def column_name(self, c: int) -> str:
        return self.upright.row_name(c)

    def address(self, r: int, c: int) -> str:
        return self.upright.address(c, r)

    def row_number(self, name: str) -> int:
        return column_number(name)

    def column_at(self, name: str) -> int:
        return self.upright.row_at.get(self.upright.row_number(name), -1)


def _runs(numbers: Iterable[int]) -> Iterator[list[int]]:
    for _, run in groupby(enumerate(sorted(set(numbers))), lambda item: item[1] - item[0]):
        yield [number for _, number in run]
