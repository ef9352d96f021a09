"""Where a grid is on its sheet."""

from collections.abc import Sequence
from dataclasses import dataclass

from exactpc.reading.sources.cells import BLANK, Cell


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

    @property
    def columns(self) -> Sequence[int]:
        return self.shuffled or range(self.left, self.left + self.n)

    def shares_rows(self, other: "Square") -> bool:
        return self.top < other.top + other.n and other.top < self.top + self.n

    def contains(self, other: "Square") -> bool:
        """Tell whether the other's cells, and its labels before them, are all among this one's cells."""
        starts = (self.top, other.top), (self.left, other.left)
        return all(own < start and start + other.n <= own + self.n for own, start in starts)

    def cells(self, sheet: Sequence[list[Cell]]) -> list[list[Cell]]:
        rows = [(sheet[r][self.left : self.left + self.n] + [BLANK] * self.n)[: self.n] for r in self.rows]
        return [[row[c - self.left] for c in self.shuffled] for row in rows] if self.shuffled else rows
