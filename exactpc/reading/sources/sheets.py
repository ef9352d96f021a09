"""Rows of text, which is what every kind of source becomes."""

from dataclasses import dataclass, field

from exactpc import limits
from exactpc.errors import LimitError

# Room for labels, totals and further matrices beside the largest one.
_WIDEST_ROW = 4 * limits.MAX_SIZE


@dataclass
class Sheet:
    """Rows of text. `spaced` means that only spaces separated the cells, so there are no empty ones."""

    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    name: str | None = None
    spaced: bool = False
    decimal: str | None = None
    _cells: int = 0

    def add(self, line: int, row: list[str]) -> None:
        """Keep the row unless it is blank."""
        self._cells += len(row)
        if len(row) > _WIDEST_ROW or self._cells > limits.MAX_CELLS or len(self.rows) >= limits.MAX_ROWS:
            raise LimitError(
                f"Line {line:,} is past the limits of {_WIDEST_ROW:,} cells in a row, {limits.MAX_ROWS:,} "
                f"rows and {limits.MAX_CELLS:,} cells in all. Give a smaller file."
            )
        if any(row):
            self.rows.append(row)
            self.lines.append(line)
