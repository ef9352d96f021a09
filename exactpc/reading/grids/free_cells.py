"""A sheet's cells, as grids are taken from it one by one."""

from exactpc.reading.sources.cells import BLANK, Cell, is_dashes

_DIAGONAL_MARKS = {"x", "X", "*"}


def neutral(cell: Cell) -> int | str | None:
    """0 or 1 for a cell that could be on a diagonal, or "-" for a mark that stands in for one."""
    if cell.text in _DIAGONAL_MARKS or is_dashes(cell.text):
        return "-"
    return next((value for value in (0, 1) if abs(cell.value - value) < 1e-12), None)


class FreeCells:
    def __init__(self, cells: list[list[Cell]]) -> None:
        self.cells = cells
        self._taken = [bytearray(len(row)) for row in cells]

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
