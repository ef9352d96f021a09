"""How far a grid reaches: is the next row and column another alternative, or something else?"""

from collections.abc import Sequence
from dataclasses import dataclass

from exactpc.limits import require_size
from exactpc.reading.grids import totals
from exactpc.reading.grids.free_cells import FreeCells, neutral
from exactpc.reading.sources.cells import Cell, label_key
from exactpc.reading.sources.summary_words import is_sum_word, is_summary_word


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
        if not totals.mirrors(row, column):
            if self._diagonal(k) is None or self._diagonal(k) != self._diagonal(k - 1) or self._starts_another(k):
                return False
            if self._diagonal(k) == "-" and not _has_numbers(row + column):
                return False
        return not self.sums_up(k)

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
        columns = (totals.line_sums(self._column(c, k), self._row(c, k), c, ratios) for c in range(k))
        column_sums = all(totals.is_one_of(cell, sums) for cell, sums in zip(row, columns, strict=True))
        # Weights are nearly the reciprocals of the column sums, so the two can pass for an alternative.
        if column_sums:
            same_label = over.type == "text" and label_key(over.text) == label_key(beside.text)
            off_scale = ratios and k > 2 and not all(totals.on_saaty_scale(cell.value) for cell in row)
            if (named and (not same_label or is_sum_word(over))) or (not same_label and (self.labelled or off_scale)):
                return True
        if totals.mirrors(row, column):
            return False
        if self._diagonal(k) is None:
            return named or column_sums
        # Weights sum to 1, which looks like the diagonal. In a triangle, so would an empty row.
        only_the_corner = not _has_numbers(row) and _has_numbers(self._row(k - 1, k - 1)) and named
        block = [self._row(r, k) for r in range(k)] if column_sums or only_the_corner else []
        return bool(block) and totals.summarises(column, block)
