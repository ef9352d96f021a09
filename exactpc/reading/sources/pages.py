"""A sheet's cells, with a record of what each was taken for.

A layout marks the cells that it uses or recognises. Whatever stays unmarked is reported, so nothing is lost in silence.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import groupby, zip_longest

from exactpc.reading.sources.cells import BLANK, Cell
from exactpc.reading.sources.sheets import Sheet, column_letters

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
class Region:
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

    def at(self, r: int, c: int) -> Cell:
        return self.cells[r][c] if 0 <= r < len(self.cells) and 0 <= c < len(self.cells[r]) else BLANK

    def use(self, r: int, c: int) -> Use:
        return Use(self._uses[r][c])

    def mark(self, use: Use, rows: Iterable[int], columns: Sequence[int] | None = None) -> None:
        """The first mark on a cell stays. Without `columns`, the whole of each row is meant."""
        for r in rows:
            uses = self._uses[r]
            for c in range(len(uses)) if columns is None else columns:
                if 0 <= c < len(uses) and not uses[c]:
                    uses[c] = use

    def unexplained(self, r: int) -> list[int]:
        """The columns of a row's filled cells that nothing has marked."""
        return [c for c, use in enumerate(self._uses[r]) if not use and self.cells[r][c].text]

    def address(self, r: int, c: int) -> str:
        return f"{column_letters(self.sheet.first_column + c)}{self.sheet.lines[r]}"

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

    def regions(self, *wanted: Use) -> list[Region]:
        """The filled cells of these uses, joined into rectangles, in reading order."""
        found: list[Region] = []
        above: dict[tuple[int, range], Region] = {}
        for r, (row, uses) in enumerate(zip(self.cells, self._uses, strict=True)):
            here = {}
            if any(use in uses for use in wanted):
                for use, run in groupby(range(len(row)), uses.__getitem__):
                    if use in wanted and (filled := [c for c in run if row[c].text]):
                        key = use, range(filled[0], filled[-1] + 1)
                        if key not in above:
                            found.append(Region(Use(use), range(r, r), key[1], row[filled[0]].text, 0))
                        region = here[key] = above.get(key) or found[-1]
                        region.rows, region.filled = range(region.rows.start, r + 1), region.filled + len(filled)
            above = here
        return found


class Turned(Page):
    """A page with its rows as columns. Marks and addresses are those of the page itself."""

    def __init__(self, page: Page) -> None:
        super().__init__(page.sheet, [list(column) for column in zip_longest(*page.cells, fillvalue=BLANK)])
        self._page = page

    def mark(self, use: Use, rows: Iterable[int], columns: Sequence[int] | None = None) -> None:
        self._page.mark(use, range(len(self._page.cells)) if columns is None else columns, list(rows))

    def address(self, r: int, c: int) -> str:
        return self._page.address(c, r)


def _runs(numbers: Iterable[int]) -> Iterator[list[int]]:
    for _, run in groupby(enumerate(sorted(set(numbers))), lambda item: item[1] - item[0]):
        yield [number for _, number in run]
